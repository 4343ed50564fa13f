"""Reads a Doc's passages, each with what its list or its quotation says about it."""

from collections.abc import Iterable, Iterator
from typing import Any
from weakref import WeakKeyDictionary

from spacy.tokens import Doc, Span

from ..doc.storage import EXTENSION, get_plain_graph, user_data
from .passages.frames import Frame
from .passages.gaps import Gap, find_gaps
from .passages.lists import splice
from .passages.outline import Outline
from .passages.text import Text
from .reading import Reading
from .status.quotations import Quotations
from .status.standing import Quoted

# A Span's facts depend on text far outside it. So that a loop over Spans takes linear time, each
# Doc's outline is kept while the Doc lives, with what shows whether it is still true.
_kept: WeakKeyDictionary[Doc, tuple[Any, tuple[str, int], Outline, dict[int, Frame]]]
_kept = WeakKeyDictionary()


def open_document(source: Doc | Span, key: str) -> "Document | None":
    """None if the Doc has no graph."""
    doc = source.doc
    # Setting a graph replaces this record.
    record, version = user_data(doc).get(("._.", EXTENSION, 0, None)), (key, len(doc))
    if isinstance(source, Span) and record is not None and (kept := _kept.get(doc)):
        is_same = kept[0] is record and kept[1] == version
        if is_same and _fits(source, kept[2]):
            return Document(*kept[2:])
    graph = get_plain_graph(doc, key) if len(doc) else None
    if graph is None:
        return None
    document = Document(Outline(doc, graph, key), {})
    if isinstance(source, Span):
        _kept[doc] = record, version, document.outline, document.frames
    return document


def _fits(span: Span, outline: Outline) -> bool:
    """A merge and a split leave the number of tokens as it was, but move those between them."""
    doc, positions = span.doc, outline.overlapping(span.start, span.end)
    passages = outline.passages[positions.start : positions.stop]
    tokens = (i for passage in passages for i in range(passage.start, passage.end))
    return all(outline.offsets[i] == doc[i].idx for i in tokens)


class Document:
    def __init__(self, outline: Outline, frames: dict[int, Frame]) -> None:
        """`frames` has those of the quotations whose speakers have been looked for."""
        self.outline, self.frames = outline, frames
        self._leads: dict[int, tuple[Text, list[Gap]]] = {}
        self._readings: dict[int, Reading] = {}

    def readings(self, positions: Iterable[int]) -> Iterator[Reading]:
        """Those that have facts. A lead-in's facts are in the readings of its items."""
        passages = self.outline.passages
        for position in positions:
            items = passages[position].items
            if not (items and self.reading(items[0]).tree.text.item):
                reading = self.reading(position)
                if reading.propositions:
                    yield reading

    def with_items(self, positions: Iterable[int]) -> list[int]:
        found = list(positions)
        for position in found:
            found += self.outline.passages[position].items
        return sorted(set(found))

    def quoted(self) -> Quoted | None:
        if not self.outline.quotations:
            return None
        return Quotations(self.outline, self.frames, lambda i: self.reading(i).statuses).frame_at

    def reading(self, position: int) -> Reading:
        if position not in self._readings:
            passages, item = self.outline.passages, position
            while (lead := passages[item].lead) is not None and passages[lead].items[0] == item:
                item = lead
            own = passages[position]
            is_free = own.lead is None and own.heading is None and not own.items
            is_heading = is_free and self.outline.layout.is_heading(own.start, own.end)
            text = self._text(position)
            self._readings[position] = Reading(text, own.heading, passages[item].start, is_heading)
        return self._readings[position]

    def _text(self, position: int) -> Text:
        passage = self.outline.passages[position]
        text = self.outline.text(passage.start, passage.end)
        if passage.lead is None or not text.length:
            return text
        if passage.lead not in self._leads:
            lead = self._text(passage.lead)
            self._leads[passage.lead] = lead, find_gaps(lead)
        return splice(*self._leads[passage.lead], text) or text
