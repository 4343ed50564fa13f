"""The edges of each sentence, as plain data with their place in the input."""

from collections.abc import Iterable, Iterator

from ..facts import Fact
from ..knowledge.edges import Edges, Filters
from .fact_finder import FactRow, ResolvingFinder
from .joining import Window
from .model import ModelSource


class EdgeFinder(ResolvingFinder):
    def __init__(
        self, source: ModelSource, filters: Filters, examples: dict[str, list[str]] | None = None
    ) -> None:
        super().__init__(source)
        self.filters = filters
        if examples:
            config = {"examples": examples, "asserted": not filters.deontic}
            # Under a name of its own, as the user's pipeline may have other events.
            self.nlp.add_pipe("sdp_events", "sdp_knowledge_events", config=config)

    def _found(self, window: Window) -> Iterator[tuple[Fact, Iterable[FactRow]]]:
        facts, first = window.doc._.sem_facts, window.pieces[window.context]
        edges = Edges(window.doc, facts, self.filters)
        scope = {"document": window.document, "doc": f"{first.number} {first.offset}"}
        return ((fact, (row | scope for row in edges.rows(fact))) for fact in facts)
