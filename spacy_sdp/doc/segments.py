"""Cuts a Doc into the sentences that the parsers work on."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from spacy.tokens import Doc

from ..boundaries import sentence_starts
from ..boundaries.marks import PAUSES
from ..layout.mended import Layout
from .layout import layout_of
from .words import token_texts, visible

MAX_LENGTH = 200


@dataclass(slots=True)
class Segment:
    """A sentence, or a part of a very long one, without its whitespace tokens."""

    doc: Doc
    indices: list[int]
    words: list[str]
    # For each word, whether a space follows. Only where the layout was mended.
    spaces: list[bool] | None = None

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
        if end - start <= max_length and all(map(str.strip, words[start:end])):
            segments.append(Segment(doc, list(range(start, end)), words[start:end]))
            continue
        indices = [i for i in range(start, end) if words[i].strip()]
        for part in _cut(indices, words, max_length):
            segments.append(Segment(doc, part, [words[i] for i in part]))
    return segments


def sentence_bounds(
    doc: Doc, words: list[str], layout: Layout | None = None
) -> list[tuple[int, int]]:
    """Token ranges that cover the Doc, whose token texts are `words`."""
    if not words:
        return []
    if doc.has_annotation("SENT_START") or "sents" in doc.user_hooks:
        return [(sentence.start, sentence.end) for sentence in doc.sents]
    lines = (layout or layout_of(doc, words)).lines
    starts = [0, *sentence_starts(_visible(lines), is_english=doc.lang_ == "en")]
    for number in range(1, len(starts)):
        # A line's quoting marks belong to its own sentence.
        while words[starts[number] - 1] == ">" and not lines[starts[number] - 1].strip():
            starts[number] -= 1
    return list(zip(starts, [*starts[1:], len(words)]))


def _visible(pieces: list[str]) -> list[str]:
    """A soft hyphen shows at the end of a line."""
    text = "".join(pieces)
    if text.isascii() or visible(text) == text:
        return pieces
    shown = [piece.endswith("\xad") and after.isspace() for piece, after in pairwise([*pieces, ""])]
    return [visible(piece) + "-" * has_hyphen for piece, has_hyphen in zip(pieces, shown)]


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
