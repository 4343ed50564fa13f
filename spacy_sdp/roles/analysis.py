"""All that `sdp_roles` says about a sentence, or that a corpus does."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..graph import SemGraph

# The entity type of a word that heads no mention.
NO_TYPE = "O"


@dataclass(slots=True)
class Analysis:
    """What is not known is "" in a column, None for the graph, and absent from `happened`.

    An edge's score is the probability that is to be learnt for it.
    """

    words: list[str]
    graph: SemGraph | None
    pos: list[str]
    tags: list[str]
    lemmas: list[str]
    happened: dict[int, float]
    types: list[str]

    @classmethod
    def blank(cls, words: list[str]) -> "Analysis":
        pos, tags, lemmas, types = ([""] * len(words) for _ in range(4))
        return cls(words, None, pos, tags, lemmas, {}, types)

    def __len__(self) -> int:
        return len(self.words)

    def moved(self, words: list[str], sources: Sequence[int]) -> "Analysis":
        """For other words, each of which stands for word `sources[i]` of these, or -1 for none."""
        place = {source: i for i, source in reversed(list(enumerate(sources))) if source >= 0}
        own = [source if place.get(source) == i else None for i, source in enumerate(sources)]
        pos, tags, lemmas, types = (
            ["" if source is None else column[source] for source in own]
            for column in (self.pos, self.tags, self.lemmas, self.types)
        )
        happened = {place[i]: chance for i, chance in self.happened.items() if i in place}
        graph = self.graph and self.graph.renumber(place)
        return Analysis(words, graph, pos, tags, lemmas, happened, types)

    def filled_from(self, other: "Analysis") -> "Analysis":
        """What is not known comes from another analysis of the same words."""
        pos, tags, lemmas, types = (
            [mine or theirs for mine, theirs in zip(getattr(self, name), getattr(other, name))]
            for name in ("pos", "tags", "lemmas", "types")
        )
        happened = {**other.happened, **self.happened}
        return Analysis(self.words, self.graph or other.graph, pos, tags, lemmas, happened, types)

    def to_data(self) -> list[Any]:
        graph = self.graph and [
            [(edge.head, edge.dep, edge.label, edge.score) for edge in self.graph.edges],
            list(self.graph.senses.items()),
        ]
        happened = list(self.happened.items())
        return [self.words, graph, self.pos, self.tags, self.lemmas, happened, self.types]

    @classmethod
    def from_data(cls, data: Sequence[Any]) -> "Analysis":
        words, graph, pos, tags, lemmas, happened, types = data
        graph = graph and SemGraph(graph[0], (), dict(graph[1]))
        return cls(words, graph, pos, tags, lemmas, dict(happened), types)
