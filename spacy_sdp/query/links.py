"""A graph's edges, looked up by word."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from ..graph import Edge, SemGraph


class Links:
    def __init__(self, graph: SemGraph) -> None:
        self.outgoing: dict[int, list[Edge]] = defaultdict(list)
        self.incoming: dict[int, list[Edge]] = defaultdict(list)
        for edge in graph.edges:
            self.outgoing[edge.head].append(edge)
            self.incoming[edge.dep].append(edge)


def reachable(starts: Iterable[int], step: Callable[[int], Iterable[int]]) -> set[int]:
    """The words that any number of steps lead to, `starts` included. Cycles are safe."""
    found = set(starts)
    pending = list(found)
    while pending:
        for word in step(pending.pop()):
            if word not in found:
                found.add(word)
                pending.append(word)
    return found
