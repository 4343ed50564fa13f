"""What a treebank's graphs are like."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

from ..graph import SemGraph


@dataclass
class Description:
    """An argument is a word with a head, and a shared one has several."""

    labels: Counter[str] = field(default_factory=Counter)
    arguments: int = 0
    shared: int = 0
    cyclic: int = 0
    topless: int = 0


def describe(graphs: Iterable[SemGraph]) -> Description:
    found = Description()
    for graph in graphs:
        heads: dict[int, set[int]] = {}
        for edge in graph.edges:
            found.labels[edge.label] += 1
            heads.setdefault(edge.dep, set()).add(edge.head)
        found.arguments += len(heads)
        found.shared += sum(len(each) > 1 for each in heads.values())
        found.topless += not graph.tops
        try:
            TopologicalSorter(heads).prepare()
        except CycleError:
            found.cyclic += 1
    return found
