"""Cuts words into a transformer's pieces, and sentences into windows that it can hold."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

# A longer word keeps its first pieces and its last two.
MAX_PIECES = 10
_MAX_CHARACTERS = 100
_MAX_CACHED_WORDS = 100_000
# Scripts with no space between words: Thai, Lao, Burmese, Khmer, Chinese and Japanese.
_UNSPACED = re.compile(
    "[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3001-\u30ff\u3400-\u9fff\uff01-\uff9f"
    "\U00020000-\U0003ffff]"
)
_SENTENCEPIECE_SPACE = "\u2581"
# Shows which features are large. They are the same ones for any text.
SAMPLE = (
    "The firm , which makes pumps , said on Friday that its sales rose 4 % to $ 12 million .",
    "I did n't know whether you wanted to stay , so I booked a room for two nights !",
    "Why are most of the old bridges in Norway being replaced ?",
)


class _Masked(str):
    """In training, it stands for a word that the model must guess. No user's word is one."""


MASKED = _Masked()


class Windows(NamedTuple):
    """Windows one after another. A word's vector is the mean of its pieces' in one window."""

    ids: np.ndarray
    lengths: np.ndarray
    word_of_piece: np.ndarray  # -1 for special pieces, and for words that only give context


class Cutter:
    def __init__(self, tokenizer: Any, unknown: int, window: int) -> None:
        """`tokenizer` is one of the `tokenizers` library."""
        tokenizer.no_padding()
        tokenizer.no_truncation()
        # A user's "<s>" is text.
        tokenizer.encode_special_tokens = True
        self.tokenizer, self.unknown, self.window = tokenizer, unknown, window
        example = tokenizer.encode("a")
        text = [i for i, special in enumerate(example.special_tokens_mask) if not special]
        self._before, self._after = example.ids[: text[0]], example.ids[text[-1] + 1 :]
        self._room = window - len(self._before) - len(self._after)
        self._known: dict[str, list[int]] = {}
        self.spaces_every_word = False

    def pieces(self, word: str) -> list[int]:
        if word is MASKED:
            masks = map(self.tokenizer.token_to_id, ("<mask>", "[MASK]"))
            return [next(filter(None, masks), self.unknown)]
        ids = self._known.get(word)
        if ids is None:
            text = word[:_MAX_CHARACTERS].encode(errors="replace").decode()
            ids = self._cut(text) or [self.unknown]
            if len(ids) > MAX_PIECES:
                ids = ids[: MAX_PIECES - 2] + ids[-2:]
            ids = ids[: self._room]
            if len(self._known) >= _MAX_CACHED_WORDS:
                self._known.clear()
            self._known[word] = ids
        return ids

    def _cut(self, word: str) -> list[int]:
        """As the word stands in running text, which is what the model was pretrained on."""
        tokenizer = self.tokenizer
        if self.spaces_every_word or not _UNSPACED.match(word):
            return tokenizer.encode(" " + word, add_special_tokens=False).ids
        if tokenizer.normalizer:
            word = tokenizer.normalizer.normalize_str(word)
        parts = [word]
        if tokenizer.pre_tokenizer:
            parts = [part for part, _ in tokenizer.pre_tokenizer.pre_tokenize_str(word)]
        # SentencePiece puts a space before any text.
        parts[:1] = [part.removeprefix(_SENTENCEPIECE_SPACE) for part in parts[:1]]
        return [piece.id for part in parts if part for piece in tokenizer.model.tokenize(part)]

    def windows(self, sentences: list[list[str]]) -> Windows:
        ids: list[int] = []
        lengths, owners, first_row = [], [], 0
        for words in sentences:
            pieces = list(map(self.pieces, words))
            for shown, own in _spans(list(map(len, pieces)), self._room):
                start = len(ids)
                ids += self._before
                owners += [-1] * len(self._before)
                for i in shown:
                    ids += pieces[i]
                    owners += [first_row + i if i in own else -1] * len(pieces[i])
                ids += self._after
                owners += [-1] * len(self._after)
                lengths.append(len(ids) - start)
            first_row += len(words)
        return Windows(*(np.array(column, dtype=np.int64) for column in (ids, lengths, owners)))


def cut_chunks(windows: Windows, size: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The ids and lengths of whole windows, about `size` pieces at a time."""
    ends = np.cumsum(windows.lengths)
    count = -(-int(ends[-1]) // size)
    chunk_of_window = (ends - 1) * count // ends[-1]
    for chunk in np.unique(chunk_of_window):
        chosen = np.flatnonzero(chunk_of_window == chunk)
        lengths, end = windows.lengths[chosen], ends[chosen[-1]]
        yield windows.ids[end - lengths.sum() : end], lengths


def _spans(sizes: list[int], room: int) -> list[tuple[range, range]]:
    """The words that each window shows, and those in its middle that get their vectors there."""
    if sum(sizes) <= room:
        return [(range(len(sizes)), range(len(sizes)))]
    offsets = np.cumsum([0, *sizes])
    spans, start = [], 0
    while start < len(sizes):
        context = min(room // 4, room - sizes[start])
        first = int(np.searchsorted(offsets, offsets[start] - context))
        last = int(np.searchsorted(offsets, offsets[first] + room, side="right")) - 1
        end = int(np.searchsorted(offsets, offsets[last] - room // 4))
        end = last if last == len(sizes) else max(end, start + 1)
        spans.append((range(first, last), range(start, end)))
        start = end
    return spans
