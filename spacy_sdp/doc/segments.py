"""Cuts a Doc into the sentences that the parsers work on."""

from collections.abc import Iterator
from dataclasses import dataclass

from spacy.pipeline import Sentencizer
from spacy.tokens import Doc

from .words import is_emoji, plain, token_texts

MAX_LENGTH = 200

_TERMINALS = "".join(Sentencizer.default_punct_chars)
_TERMINAL_SET = frozenset(_TERMINALS)
_CLOSERS = frozenset("\"')]}”’»）】」』》") | {"''"}
_PAUSES = frozenset(",;:，；：、")
# Tokenizers keep the full stop on these only when they are capitalised.
_ABBREVIATIONS = frozenset(
    {"mr", "mrs", "ms", "dr", "prof", "st", "jr", "sen", "gov", "inc", "corp", "ltd", "vs", "u.s"}
    | {"jan", "feb", "aug", "sept", "oct", "nov", "dec"}
)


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
    segments = []
    for start, end in sentence_bounds(doc, words):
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
    starts = [0, *_find_starts(doc, words)]
    return list(zip(starts, [*starts[1:], len(words)]))


def _find_starts(doc: Doc, words: list[str]) -> Iterator[int]:
    ended = quoted = blank_line = False
    for i, word in enumerate(words):
        if word.isspace():
            blank_line |= i > 0 and (word.count("\n") > 1 or word.count("\r") > 1)
            continue
        terminal = word[0] in _TERMINAL_SET and not word.strip(_TERMINALS)
        if ended and not blank_line:
            if terminal or is_emoji(word):
                continue
            if word in _CLOSERS and _is_closing(doc, i, word):
                quoted = plain(word) in "\"'"
                continue
            # As in: "Why?" she asked.
            ended = word not in _PAUSES and not (quoted and word[0].islower())
        if ended or blank_line:
            yield i
        ended = terminal and word != "..." and not (i and _is_abbreviation(words[i - 1], word))
        quoted = blank_line = False


def _is_closing(doc: Doc, i: int, word: str) -> bool:
    """A quote closes the sentence that it touches, or that it follows if it stands alone."""
    if plain(word) not in "\"'":
        return True
    before = doc[i - 1]
    return not (before.whitespace_ or before.is_space) or bool(doc[i].whitespace_)


def _is_abbreviation(word: str, mark: str) -> bool:
    return mark == "." and word in _ABBREVIATIONS


def _cut(indices: list[int], words: list[str], max_length: int) -> Iterator[list[int]]:
    """Cut at the last comma or the like in the second half of the limit, or else at the limit."""
    start = 0
    while len(indices) - start > max_length:
        ends = range(start + max_length, start + max_length // 2, -1)
        end = next((end for end in ends if words[indices[end - 1]] in _PAUSES), ends.start)
        yield indices[start:end]
        start = end
    if indices:
        yield indices[start:]
