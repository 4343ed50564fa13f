"""The facts of each sentence, as plain data with their place in the input."""

from bisect import bisect
from collections.abc import Iterable, Iterator
from typing import Any

from spacy.tokens import Span

from ..facts import Fact
from .entries import file_of
from .items import Item, Text
from .joining import PassageWorker, Window
from .model import ModelSource, sentence_ids
from .passages import NAMES

FactRow = dict[str, Any]


class FactFinder(PassageWorker[list[FactRow]]):
    _additions = {"sdp_roles": True}
    _resolves = False

    def __init__(
        self,
        source: ModelSource,
        min_score: float = 0,
        asserted: bool = False,
        deontic: bool = False,
    ) -> None:
        super().__init__(source)
        self.min_score, self.asserted, self.deontic = min_score, asserted, deontic

    def _results(self, window: Window, sentences: list[Span]) -> list[list[FactRow]]:
        found: list[list[FactRow]] = [[] for _ in sentences]
        starts = [sentence.start for sentence in sentences]
        for fact, rows in self._found(window):
            i = bisect(starts, fact.predicate.i) - 1
            if i < 0 or not self._keeps(fact):
                continue
            home, shift = window.locate(fact.predicate.idx)
            span = fact.sentence
            if any(
                window.locate(end)[0] is not home for end in (span.start_char, span.end_char - 1)
            ):
                span = sentences[i]
            place = {
                "sentence": span.text,
                "sentence_start_char": span.start_char + shift,
                "sentence_end_char": span.end_char + shift,
            }
            found[i] += (place | window.placed(row, home) | place for row in rows)
        return found

    def _found(self, window: Window) -> Iterator[tuple[Fact, Iterable[FactRow]]]:
        return ((fact, self._rows(fact, window)) for fact in window.doc._.sem_facts)

    def _keeps(self, fact: Fact) -> bool:
        if fact.score < self.min_score or (self.asserted and not fact.asserted):
            return False
        return not self.deontic or fact.deontic is not None

    def _rows(self, fact: Fact, window: Window) -> Iterator[FactRow]:
        yield fact.to_json(resolve=True) if self._resolves else fact.to_json()

    def label(self, item: Item, sentences: list[list[FactRow]]) -> None:
        line = item.line if isinstance(item, Text) and item.record is None else None
        counted = 0
        for sentence_id, rows in zip(sentence_ids(item.id or "", len(sentences)), sentences):
            if rows and line is not None and isinstance(item, Text):
                line += item.text.count("\n", counted, rows[0]["sentence_start_char"])
                counted = rows[0]["sentence_start_char"]
            ids = {"id": item.id, "sentence_id": sentence_id, "line": line}
            rows[:] = [
                ids | row | {"file": file_of(item), "page": _page(item, row)} for row in rows
            ]


def _page(item: Item, row: FactRow) -> int | None:
    """That of the predicate."""
    if not isinstance(item, Text) or not item.pages:
        return None
    return item.pages[item.text.count("\n", 0, row["predicate"]["start_char"])]


class ResolvingFinder(FactFinder):
    _additions = {"sdp_roles": True, "sdp_entities": False}
    _resolves = True
    reach = NAMES
