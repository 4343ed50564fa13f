"""Reads a Doc's passages, each with what its list or its quotation says about it."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import Any
from weakref import WeakKeyDictionary

from spacy.tokens import Doc, Span

from ..doc.storage import EXTENSION, get_plain_graph, user_data
from .gaps import Gap, find_gaps
from .lists import splice
from .modality import REPORTED
from .outline import Outline
from .reading import Reading
from .record import Frame
from .sources import speaker_near
from .text import Text

# How many tokens may stand between two quotations that share a speaker.
_MAX_INTERRUPTION = 30
_MAX_BLANKS = 12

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
            if not (items and self._read(items[0]).tree.text._item):
                reading = self.reading(position)
                if reading.propositions:
                    yield reading

    def with_items(self, positions: Iterable[int]) -> list[int]:
        found = list(positions)
        for position in found:
            found += self.outline.passages[position].items
        return sorted(set(found))

    def reading(self, position: int) -> Reading:
        reading = self._read(position)
        if self.outline.quotations:
            self._quote(reading)
        return reading

    def _read(self, position: int) -> Reading:
        if position not in self._readings:
            passages = self.outline.passages
            item = position
            while (lead := passages[item].lead) is not None and passages[lead].items[0] == item:
                item = lead
            reading = Reading(
                self._text(position), passages[position].heading, passages[item].start
            )
            passage = passages[position]
            is_free = passage.lead is None and passage.heading is None and not passage.items
            if is_free and self.outline.layout.is_heading(passage.start, passage.end):
                reading.keep_only_headline()
            self._readings[position] = reading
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

    def _quote(self, reading: Reading) -> None:
        """Marks what is said inside quotation marks, and not only worded by them."""
        quotations, tokens = self.outline.quotations, reading.tree.text.tokens
        for proposition in reading.propositions:
            token = tokens[proposition.predicate]
            number = bisect_right(quotations, (token,)) - 1
            if number < 0 or token > quotations[number].end:
                continue
            subject = proposition.roles.subject
            if (
                subject is None
                or quotations[number].start < tokens[subject.head] < quotations[number].end
            ):
                proposition.quotation = self._frame(number)

    def _frame(self, number: int) -> Frame:
        """A quotation with no speaker of its own goes on from the one just before it."""
        pending = []
        while number not in self.frames:
            frame = self._own_frame(number)
            if frame is None and self._goes_on(number):
                pending.append(number)
                number -= 1
            else:
                start = self.outline.quotations[number].start
                self.frames[number] = frame or Frame("quotation", REPORTED, start)
        self.frames.update(dict.fromkeys(pending, self.frames[number]))
        return self.frames[number]

    def _goes_on(self, number: int) -> bool:
        """Whether it opens a sentence, and only words such as "Ann said." lie before it."""
        outline = self.outline
        start = outline.quotations[number].start
        if not number or outline.sentence(start)[0] != start:
            return False
        gap = range(outline.quotations[number - 1].end, start)
        return 2 < len(gap) <= _MAX_INTERRUPTION and all("\n" not in outline.forms[i] for i in gap)

    def _own_frame(self, number: int) -> Frame | None:
        outline = self.outline
        quotation = start, end = outline.quotations[number]
        near = [(start, start), (end, end), (end + 1, end)]
        # "Ann said:" may be a sentence and a line of its own.
        before = start - 1
        while before > max(0, start - _MAX_BLANKS) and not outline.forms[before].strip():
            before -= 1
        if start and outline.forms[before] in (":", ","):
            near.insert(0, (before, start))
        elif (
            start and outline.sentence(start)[0] == start and not outline.forms[start - 1].isspace()
        ):
            # 'Ann said that it was safe. "Nobody was hurt."'
            near.append((start - 1, start))
        for token, mark in near:
            if token < len(outline.forms):
                reading = self._read(outline.overlapping(token, token + 1)[0])
                if found := speaker_near(reading, mark, quotation, is_next=token == end + 1):
                    return Frame("quotation", REPORTED, found[0], source=found[1])
        return None
