"""Cuts a document into passages of bounded length, each with the earlier text that it may need.

An item of a list needs its lead-in, a quotation its speaker, and a pronoun a name.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ..graph import Sentence
from ..inputs.plain_text import blank_colour_codes, placed_pieces
from ..layout.markers import MARKER, is_open_item
from ..layout.pages import PARAGRAPH_END
from ..layout.passages import has_lead_in, open_mark
from .entries import Passage, Piece
from .items import BATCH_CHARS, Item, Text, grouped, size

_PARAGRAPH_GAP = f"\n{PARAGRAPH_END}\n"
# How many lead-ins of lists inside a list are remembered.
_LEAD_INS = 4
_NEW_DOCUMENT = re.compile(r"^#\s*newdoc\b", re.MULTILINE)


@dataclass(frozen=True)
class Reach:
    """In characters: a passage, and what it gets of the text before it and of the opening."""

    passage: int
    recent: int
    opening: int


LISTS = Reach(BATCH_CHARS, 1, 0)
# The opening is where a biography or a contract gives its full names.
NAMES = Reach(100_000, 10_000, 2_000)


class Context:
    """Chooses from the pieces of a document so far those that the next may depend on."""

    def __init__(self, reach: Reach, pieces: Iterable[Piece] = ()) -> None:
        self._reach = reach
        self._opening: list[Piece] = []
        self._recent: deque[Piece] = deque()
        self._opening_size = self._recent_size = 0
        # Where the list or quotation that may still go on began.
        self._opener: list[Piece] = []
        self._lead_ins: deque[Piece] = deque(maxlen=_LEAD_INS)
        self._is_unfinished = False
        self._quotation: re.Pattern[str] | None = None
        for piece in pieces:
            self.add(piece)

    def add(self, piece: Piece) -> None:
        if self._opening_size < self._reach.opening:
            self._opening.append(piece)
            self._opening_size += size(piece.part)
        self._recent.append(piece)
        self._recent_size += size(piece.part)
        while self._recent_size - size(self._recent[0].part) >= self._reach.recent:
            self._recent_size -= size(self._recent.popleft().part)
        if isinstance(piece.part, Text):
            self._follow(piece, piece.part.text)

    def pieces(self) -> list[Piece]:
        chosen = [*self._opening, *self._opener, *self._lead_ins, *self._recent]
        places = {(piece.number, piece.offset): piece for piece in chosen}
        return [places[place] for place in sorted(places)]

    def _follow(self, piece: Piece, text: str) -> None:
        is_item = MARKER.match(text) is not None or text[0].islower()
        if not (is_item or "\n" not in piece.gap or self._is_unfinished or self._quotation):
            self._opener = [piece]
            self._lead_ins.clear()
        quotation = open_mark(text, self._quotation)
        if has_lead_in(text) or quotation not in (None, self._quotation) or not self._opener:
            self._opener = self._opener or [piece]
            self._lead_ins.append(piece)
        self._is_unfinished, self._quotation = is_open_item(text), quotation


def item_pieces(item: Item, number: int, gap: str) -> Iterator[Piece]:
    if isinstance(item, Sentence):
        yield Piece(replace(item, extras={}), number, 0, gap)
        return
    text, end = blank_colour_codes(item.text), None
    for offset, part in placed_pieces(text):
        before = gap if end is None else text[end:offset]
        yield Piece(Text(item.id, part, item.is_sentence), number, offset, before)
        end = offset + len(part)


def windows(passage: Passage, reach: Reach) -> Iterator[tuple[list[Piece], list[Piece]]]:
    """The context and the pieces of each Doc. Only a very long item makes more than one."""
    numbered = enumerate(zip(passage.items, passage.gaps), passage.first)
    pieces = (piece for n, (item, gap) in numbered for piece in item_pieces(item, n, gap))
    before = passage.context
    context = None
    for group in grouped(pieces, lambda piece: size(piece.part), 2 * reach.passage):
        yield before, group
        if sum(size(piece.part) for piece in group) >= 2 * reach.passage:
            context = context or Context(reach, before)
            for piece in group:
                context.add(piece)
            before = context.pieces()


class Cutter:
    """Makes passages of the items of one file after another, and numbers their documents."""

    def __init__(self, reach: Reach) -> None:
        self.reach = reach
        self.document = 0

    def __call__(self, items: Iterable[Item], is_plain_text: bool) -> Iterator[Passage]:
        passage, context = None, None
        previous: Item | None = None
        number = length = 0
        for item in items:
            if previous is None or self._starts_document(item):
                if passage is not None:
                    yield passage
                self.document += 1
                passage, context, number = None, Context(self.reach), 0
            assert context is not None
            if passage is None:
                passage, length = Passage([], [], self.document, number, context.pieces()), 0
            gap = _gap(previous, item, is_plain_text)
            passage.items.append(item)
            passage.gaps.append(gap)
            is_alone = self._stands_alone(item)
            for piece in () if is_alone else item_pieces(item, number, gap):
                context.add(piece)
            previous, number, length = item, number + 1, length + size(item)
            if is_alone or length >= self.reach.passage:
                yield passage
                passage = None
        if passage is not None:
            yield passage

    def _stands_alone(self, item: Item) -> bool:
        """Lists of sentences are often shuffled, so they are joined only to find names."""
        if isinstance(item, Text) and (item.record is not None or item.is_alone):
            return True
        return not self.reach.opening and (isinstance(item, Sentence) or item.is_sentence)

    def _starts_document(self, item: Item) -> bool:
        if isinstance(item, Sentence):
            kept = (
                each.get("lines", "") for each in item.extras.values() if isinstance(each, dict)
            )
            if any(map(_NEW_DOCUMENT.search, kept)):
                return True
        return self._stands_alone(item)


def _gap(previous: Item | None, item: Item, is_plain_text: bool) -> str:
    if isinstance(item, Sentence) or not isinstance(previous, Text):
        return " "
    if not is_plain_text or previous.line is None or item.line is None:
        return _PARAGRAPH_GAP
    breaks = item.line - previous.line - previous.text.count("\n")
    return {0: " ", 1: "\n"}.get(breaks, _PARAGRAPH_GAP)
