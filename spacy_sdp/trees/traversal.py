"""Conversions by graph traversal: Peking's unweighted ones, and Riga's reversible one."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from ..errors import ModelError, SdpError
from ..graph import SemGraph
from .components import component_roots, link_to_nearest, neighbours_of
from .conversion import Conversion
from .labelling import label_tree, links_of
from .search import breadth_first, depth_first, shortest_first
from .tree import Relatives, Tree
from .weighted import EXTENSIONS

_SEARCHES = {"depth": depth_first, "breadth": breadth_first, "shortest": shortest_first}
_ORDERS = ("distance", "frequency")


class TraversalConversion(Conversion):
    """Keeps the edges that a search from the top walks along (Du et al. 2015, section 2.2).

    A word's own dependents are visited before its heads, and near words before far ones. With
    `extensions`, labels also hold the edges to ancestors and siblings, as the weighted
    conversion's do. With `reverse`, ties go to the right, and so do words without an edge.
    """

    single_root = True

    def __init__(
        self, search: str = "depth", extensions: bool = False, reverse: bool = False
    ) -> None:
        if extensions and reverse:
            raise SdpError("Siblings' labels have a direction: choose extensions or reverse.")
        if search not in _SEARCHES:
            raise SdpError(f"Unknown search {search!r}. Choose from: {', '.join(_SEARCHES)}.")
        self.search, self.extensions, self.reverse = search, extensions, reverse

    def convert(self, graphs: Sequence[SemGraph], lengths: Sequence[int]) -> list[Tree]:
        return list(map(_mirrored(self._tree) if self.reverse else self._tree, graphs, lengths))

    def _tree(self, graph: SemGraph, length: int) -> Tree:
        links = links_of(graph)
        neighbours = neighbours_of(links, graph.tops)
        pairs = {(link.head, link.dep) for link in links}
        for word, others in neighbours.items():
            others.sort(key=lambda other: (word, other) not in pairs)
        roots = component_roots(neighbours, graph.tops)
        fragments = [_SEARCHES[self.search](root, neighbours) for root in roots]
        references = EXTENSIONS if self.extensions else []
        return label_tree(link_to_nearest(fragments, length), links, graph.tops, references)


class ReversibleConversion(Conversion):
    """The lossless conversion of Barzdins, Paikens and Gosko (Riga, SemEval 2015, section 4.1).

    Every edge that a depth-first search leaves out joins a word to one of its ancestors, so the
    word's label can hold it. `order` says which neighbour is visited first: the nearest, or the
    one with the most frequent label and then the leftmost. With `reverse`, the tree is that of the
    mirrored sentence.
    """

    single_root = True

    def __init__(self, order: str = "distance", reverse: bool = False) -> None:
        if order not in _ORDERS:
            raise SdpError(f"Unknown order {order!r}. Choose from: {', '.join(_ORDERS)}.")
        self.order, self.reverse = order, reverse
        self.frequencies: Counter[str] = Counter()

    def fit(self, graphs: Iterable[SemGraph]) -> None:
        if self.order == "frequency":
            self.frequencies = Counter(edge.label for graph in graphs for edge in graph.edges)

    def convert(self, graphs: Sequence[SemGraph], lengths: Sequence[int]) -> list[Tree]:
        return list(map(_mirrored(self._tree) if self.reverse else self._tree, graphs, lengths))

    def _tree(self, graph: SemGraph, length: int) -> Tree:
        links = links_of(graph)
        neighbours = neighbours_of(links, graph.tops)
        if self.frequencies:
            priority: Counter[tuple[int, int]] = Counter()
            for head, dep, name, _ in links:
                best = max(priority[head, dep], self.frequencies[name])
                priority[head, dep] = priority[dep, head] = best
            for word, others in neighbours.items():
                others.sort(key=lambda other: (-priority[word, other], other))
        roots = component_roots(neighbours, graph.tops)
        heads = link_to_nearest([depth_first(root, neighbours) for root in roots], length)
        return label_tree(heads, links, graph.tops, [partial(Relatives.as_ancestor, limit=length)])

    def to_data(self) -> dict[str, Any]:
        return {**super().to_data(), "frequencies": dict(self.frequencies)}

    def from_data(self, data: Mapping[str, Any]) -> Conversion:
        super().from_data(data)
        if "frequencies" not in data:
            raise ModelError("The model was not trained with the reversible conversion.")
        self.frequencies = Counter(data["frequencies"])
        return self


def _mirrored(convert: Callable[[SemGraph, int], Tree]) -> Callable[[SemGraph, int], Tree]:
    def tree(graph: SemGraph, length: int) -> Tree:
        mirror = {word: length - 1 - word for word in range(length)}
        heads, labels = convert(graph.renumber(mirror), length)
        return Tree([mirror.get(head, -1) for head in reversed(heads)], labels[::-1])

    return tree
