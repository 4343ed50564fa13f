"""From a Doc or a Span to its facts, and to the status of a Span."""

from operator import itemgetter

from spacy.tokens import Doc, Span

from ..doc.collector import collector_paused
from ..doc.storage import require_graph
from .batch import SIZE, Batch
from .doc_view import DocView
from .document import open_document
from .english.labels import AFFIRMED
from .fact import Fact, Facts
from .passage_view import PassageView
from .status.presence import Presence
from .status.standing import Judge
from .view import FactView


def get_facts(source: Doc | Span, key: str = "main") -> Facts:
    """The facts of the graph named `key`, in the order of their predicates.

    A Span has the facts whose predicate is in it, each as the whole Doc gives it.
    """
    start, end = (source.start, source.end) if isinstance(source, Span) else (0, len(source))
    # Readings are many small lists and hold no cycles, so collecting would only cost time.
    with collector_paused():
        return _facts_between(source, key, start, end) if start < end else Facts()


def _facts_between(source: Doc | Span, key: str, start: int, end: int) -> Facts:
    document = open_document(source, key)
    if document is None:
        require_graph(source.doc, key, "facts")
        return Facts()
    outline = document.outline
    positions = document.with_items(outline.overlapping(start, end))
    whole, quoted, found = DocView(source.doc, outline), document.quoted(), []
    for reading in document.readings(positions):
        passage = PassageView(whole, reading, quoted)
        for proposition in reading.propositions:
            token = passage.tokens[proposition.predicate]
            if start <= token < end:
                found.append((token, (passage, proposition)))
    items, facts = [item for _, item in sorted(found, key=itemgetter(0))], Facts()
    for first in range(0, len(items), SIZE):
        batch = Batch(items[first : first + SIZE])
        for number in range(len(batch.items)):
            facts.append(fact := object.__new__(Fact))
            fact._view = FactView(batch, number)
    return facts


def get_status(span: Span, key: str = "main") -> str | None:
    document = open_document(span, key)
    if document is None:
        return None
    forms = document.outline.forms
    first = next((i for i in range(span.start, span.end) if forms[i][:1].isalnum()), None)
    if first is None:
        return AFFIRMED
    reading = document.reading(document.outline.overlapping(first, first + 1)[0])
    words = [i for i, token in enumerate(reading.tree.text.tokens) if first <= token < span.end]
    judge = Judge(reading.statuses, reading.heading, document.quoted())
    return Presence(judge, reading.propositions).of(words) if words else AFFIRMED
