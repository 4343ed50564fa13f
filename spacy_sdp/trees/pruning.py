"""Dropping edges: Schluter et al. (Copenhagen, SemEval 2014, sections 3.1 and 4.3)."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from ..graph import SemGraph
from .components import chain_rightward, component_roots, neighbours_of
from .conversion import Conversion
from .labelling import Link, label_tree, links_of
from .search import breadth_first, depth_first
from .tree import Tree


class LongestEdgeConversion(Conversion):
    """Breaks each undirected cycle at its longest edge, then reverses the flow as needed."""

    def convert(self, graphs: Sequence[SemGraph], lengths: Sequence[int]) -> list[Tree]:
        return list(map(self._tree, graphs, lengths))

    def _best_first(self, links: list[Link]) -> list[Link]:
        return sorted(links, key=_span)

    def _tree(self, graph: SemGraph, length: int) -> Tree:
        links = links_of(graph)
        roots = component_roots(neighbours_of(links, graph.tops), graph.tops)
        kept = _without_cycles(self._best_first(links), length)
        neighbours = neighbours_of(kept, roots)
        forest = {w: head for root in roots for w, head in depth_first(root, neighbours).items()}
        return label_tree(chain_rightward(forest, length), kept, graph.tops)


class PruningConversion(LongestEdgeConversion):
    """Breaks each cycle at the longest edge from its word with the fewest predecessors."""

    def _best_first(self, links: list[Link]) -> list[Link]:
        heads: dict[int, list[int]] = defaultdict(list)
        for link in links:
            heads[link.dep].append(link.head)
        depth = {word: len(breadth_first(word, heads)) for word in {link.head for link in links}}
        return sorted(links, key=lambda link: (-depth[link.head], _span(link)))


class SimplePruneConversion(Conversion):
    """The shared task's baseline: a word keeps its shortest incoming edge, and none is reversed.

    Words left without a head hang from the root, so a forest keeps its heads and labels.
    """

    def convert(self, graphs: Sequence[SemGraph], lengths: Sequence[int]) -> list[Tree]:
        return list(map(self._tree, graphs, lengths))

    def _tree(self, graph: SemGraph, length: int) -> Tree:
        links = links_of(graph)
        kept = _without_cycles(sorted(links, key=_span), length, one_head=True)
        forest = dict.fromkeys(neighbours_of(links, graph.tops), -1)
        forest.update((link.dep, link.head) for link in kept)
        return label_tree(chain_rightward(forest, length), kept, graph.tops)


def _span(link: Link) -> int:
    return abs(link.head - link.dep)


def _without_cycles(links: Iterable[Link], length: int, one_head: bool = False) -> list[Link]:
    """Take the links that close no cycle: as if dropping each cycle's last link (Kruskal)."""
    leaders = list(range(length))

    def leader(word: int) -> int:
        while leaders[word] != word:
            leaders[word] = leaders[leaders[word]]
            word = leaders[word]
        return word

    kept, has_head = [], set()
    for link in links:
        one, other = leader(link.head), leader(link.dep)
        if one != other and not (one_head and link.dep in has_head):
            leaders[other] = one
            kept.append(link)
            has_head.add(link.dep)
    return kept
