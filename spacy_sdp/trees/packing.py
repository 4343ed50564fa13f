"""Graph packing: Schluter et al. (Copenhagen, SemEval 2014, section 3.2)."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from numpy.typing import ArrayLike

from ..errors import SdpError
from ..graph import Edge, SemGraph
from .codec import EACH_DEP, EACH_HEAD
from .components import chain_rightward, component_roots, neighbours_of
from .conversion import Conversion, read_labels
from .labelling import Link, Reference, label_tree, links_of
from .search import breadth_first, most_local
from .tree import Relatives, Tree

# From one conjunct to another, in DM, UD and the Chinese graphs.
CHAIN_LABELS = r"conj(:.*)?|_.+_c|eCoo"
# From a conjunction to its conjuncts, in PSD and PAS.
MEMBER_LABELS = r".+\.member|coord_ARG\d"

_REFERENCES: list[Reference] = [partial(Relatives.as_ancestor, limit=1), Relatives.as_path]


class PackingConversion(Conversion):
    """Factors out what conjuncts share, searches breadth-first, and labels parallel paths.

    A path that runs parallel to one arc of the tree goes into that arc's label. Of other parallel
    paths, only the most local is kept. The two regular expressions match whole edge labels.
    """

    def __init__(
        self, chain_labels: str = CHAIN_LABELS, member_labels: str = MEMBER_LABELS
    ) -> None:
        try:
            self._is_chain = re.compile(chain_labels).fullmatch
            self._is_member = re.compile(member_labels).fullmatch
        except re.error as error:
            raise SdpError(f"{error.pattern!r} is not a regular expression: {error}.") from error

    def convert(self, graphs: Sequence[SemGraph], lengths: Sequence[int]) -> list[Tree]:
        return list(map(self._tree, graphs, lengths))

    def to_graph(self, tree: Tree, scores: ArrayLike | None = None) -> SemGraph:
        edges, tops, shared = read_labels(tree, scores)
        if shared:
            conjuncts = self._coordinations(edges)
            for edge, spread in shared:
                edges += list(_spread(edge, spread, conjuncts)) or [edge]
        return SemGraph(edges, tops)

    def _tree(self, graph: SemGraph, length: int) -> Tree:
        links = self._factor(graph)
        neighbours = neighbours_of(links, graph.tops)
        roots = component_roots(neighbours, graph.tops)
        forest = {w: head for root in roots for w, head in most_local(root, neighbours).items()}
        return label_tree(chain_rightward(forest, length), links, graph.tops, _REFERENCES)

    def _coordinations(self, edges: Iterable[Edge]) -> dict[int, list[int]]:
        """The conjuncts under the root of each coordination."""
        following: dict[int, list[int]] = {}
        members: dict[int, list[int]] = {}
        for edge in edges:
            if self._is_member(edge.label):
                members.setdefault(edge.head, []).append(edge.dep)
            elif self._is_chain(edge.label):
                following.setdefault(edge.head, []).append(edge.dep)
                following.setdefault(edge.dep, [])
        chains = {word: list(breadth_first(word, following)) for word in following}
        return {root: words for root, words in (chains | members).items() if len(set(words)) > 1}

    def _factor(self, graph: SemGraph) -> list[Link]:
        """Replace the edges that all conjuncts share by one edge at the coordination's root."""
        links = set(links_of(graph))
        coordinations = self._coordinations(graph.edges)
        for root in sorted(coordinations, key=lambda root: (-len(coordinations[root]), root)):
            words = coordinations[root]
            for link in sorted(link for link in links if words[0] in link[:2]):
                head, dep, name, spread = link
                other = dep if head == words[0] else head
                if spread or other == root or other in words:
                    continue
                if self._is_chain(name) or self._is_member(name):
                    continue
                if other == dep:
                    copies = {Link(word, dep, name) for word in words}
                    factored = Link(root, dep, name, EACH_HEAD)
                else:
                    copies = {Link(head, word, name) for word in words}
                    factored = Link(head, root, name, EACH_DEP)
                if copies <= links:
                    links -= copies
                    links.add(factored)
        return sorted(links)


def _spread(edge: Edge, spread: str, conjuncts: dict[int, list[int]]) -> Iterator[Edge]:
    for word in conjuncts.get(edge.head if spread == EACH_HEAD else edge.dep, ()):
        head, dep = (word, edge.dep) if spread == EACH_HEAD else (edge.head, word)
        if head != dep:
            yield Edge(head, dep, edge.label, edge.score)
