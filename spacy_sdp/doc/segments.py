"""Cuts a Doc into the sentences that the parsers work on."""

from collections.abc import Iterator
from dataclasses import dataclass

from spacy.attrs import SPACY
from spacy.tokens import Doc

from ..boundaries import sentence_starts
from ..boundaries.marks import PAUSES
from .words import token_texts, visible

MAX_LENGTH = 200


@dataclass(slots=True)
class Segment:
    """A sentence, or a part of a very long one, without its whitespace tokens."""

    doc: Doc
    indices: list[int]
    words: list[str]

    def __len__(self) -> int:
        return len(self.indices)


def segment_doc(doc: Doc, max_length: int = MAX_LENGTH) -> list[Segment]:
    """Follow the Doc's sentence boundaries, or find them if it has none. The Doc stays as it is."""
    words = token_texts(doc)
    return cut_segments(doc, words, sentence_bounds(doc, words), max_length)


def cut_segments(
    doc: Doc, words: list[str], bounds: list[tuple[int, int]], max_length: int
) -> list[Segment]:
    segments = []
    for start, end in bounds:
        if end - start <= max_length and not any(map(str.isspace, words[start:end])):
            segments.append(Segment(doc, list(range(start, end)), words[start:end]))
            continue
        indices = [i for i in range(start, end) if not words[i].isspace()]
        for part in _cut(indices, words, max_length):
            segments.append(Segment(doc, part, [words[i] for i in part]))
    return segments


def sentence_bounds(doc: Doc, words: list[str]) -> list[tuple[int, int]]:
    """Token ranges that cover the Doc, whose token texts are `words`."""
    if not words:
        return []
    if doc.has_annotation("SENT_START") or "sents" in doc.user_hooks:
        return [(sentence.start, sentence.end) for sentence in doc.sents]
    starts = [0, *sentence_starts(_as_seen(doc, words), is_english=doc.lang_ == "en")]
    return list(zip(starts, [*starts[1:], len(words)]))


def _as_seen(doc: Doc, words: list[str]) -> list[str]:
    """Each token with the space after it, and without invisible characters."""
    spaces = doc.to_array(SPACY).tolist()
    pieces = [f"{word} " if space else word for word, space in zip(words, spaces)]
    text = "".join(pieces)
    if text.isascii() or visible(text) == text:
        return pieces
    return [
        f"{visible(words[i])}-" if _shows_soft_hyphen(words, i) else visible(piece)
        for i, piece in enumerate(pieces)
    ]


def _shows_soft_hyphen(words: list[str], i: int) -> bool:
    """It does where it breaks a word at the end of a line."""
    if not words[i].endswith("\xad") or i + 2 >= len(words):
        return False
    before, after = words[i][-2:-1], words[i + 2][0]
    is_line_end = words[i + 1].lstrip(" \t")[:1] in ("\r", "\n")
    return is_line_end and before.isalpha() and before.islower() == after.islower()


def _cut(indices: list[int], words: list[str], max_length: int) -> Iterator[list[int]]:
    """Cut at the last comma or the like in the second half of the limit, or else at the limit."""
    start = 0
    while len(indices) - start > max_length:
        ends = range(start + max_length, start + max_length // 2, -1)
        end = next((end for end in ends if words[indices[end - 1]] in PAUSES), ends.start)
        yield indices[start:end]
        start = end
    if indices:
        yield indices[start:]
