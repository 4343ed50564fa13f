"""Joins the graph of a predicted tree with edges that were scored one by one."""

from collections import Counter
from collections.abc import Collection, Iterable
from itertools import starmap
from operator import itemgetter

from ..graph import Edge, SemGraph

# Head, dependent, label and score.
Candidate = tuple[int, int, str, float]

# A rule of a treebank holds if so few of its words break it.
_MAX_EXCEPTIONS = 0.01
_head, _dep = itemgetter(0), itemgetter(1)


def single_roles(graphs: Iterable[SemGraph]) -> list[str]:
    """The labels that a word gives to one dependent at most, as a verb does with ARG1."""
    used: Counter[str] = Counter()
    repeated: Counter[str] = Counter()
    for graph in graphs:
        for (_, label), count in Counter((e.head, e.label) for e in graph.edges).items():
            used[label] += 1
            repeated[label] += count > 1
    return sorted(label for label in used if repeated[label] <= _MAX_EXCEPTIONS * used[label])


def every_word_has_a_head(graphs: Iterable[SemGraph], lengths: Iterable[int]) -> bool:
    """As in Universal Dependencies, and unlike in DM. A top counts as having one."""
    headed = sum(len({*graph.tops, *(edge.dep for edge in graph.edges)}) for graph in graphs)
    return headed >= (1 - _MAX_EXCEPTIONS) * sum(lengths)


def join(
    candidates: list[Candidate],
    tops: list[int],
    min_score: float,
    single: Collection[str],
    needs_heads: bool = False,
) -> list[Edge]:
    """The best candidates that fill no single role twice, and give a pair of words one label.

    Those below `min_score` are taken only where they connect parts of the graph, or with
    `needs_heads` give a word its first head.
    """
    return list(starmap(Edge, join_rows(candidates, tops, min_score, single, needs_heads)))


def join_rows(
    candidates: list[Candidate],
    tops: list[int],
    min_score: float,
    single: Collection[str],
    needs_heads: bool,
) -> list[Candidate]:
    edges: list[Candidate] = []
    taken: set[tuple[int, int | str]] = set()

    def take(edge: Candidate) -> bool:
        head, dep, label, _ = edge
        pair, role = (head, dep), (head, label)
        if pair in taken or role in taken:
            return False
        taken.add(pair)
        if label in single:
            taken.add(role)
        edges.append(edge)
        return True

    unsure = []
    for candidate in sorted(candidates, key=itemgetter(3), reverse=True):
        if candidate[3] >= min_score:
            take(candidate)
        else:
            unsure.append(candidate)
    if needs_heads:
        headed = {*tops, *map(_dep, edges)}
        for candidate in unsure:
            if candidate[1] not in headed and take(candidate):
                headed.add(candidate[1])
    if unsure:
        sure = {*tops, *map(_head, edges), *map(_dep, edges)}
        parts, count = _Parts(edges), len(edges)
        if len(sure) - parts.unions > 1:
            for edge in unsure:
                if parts.find(edge[0]) != parts.find(edge[1]) and take(edge):
                    parts.unite([edge])
            edges[count:] = _without_dead_ends(edges[count:], sure)
    return edges


def _without_dead_ends(forest: list[Candidate], needed: set[int]) -> list[Candidate]:
    """The edges that lie on a path between two needed words."""
    while True:
        degree = Counter(end for edge in forest for end in edge[:2])
        loose = {word for word, count in degree.items() if count == 1} - needed
        if not loose:
            return forest
        forest = [edge for edge in forest if loose.isdisjoint(edge[:2])]


class _Parts:
    """The connected parts of a graph, each known by one of its words."""

    def __init__(self, edges: list[Candidate]) -> None:
        self._parent: dict[int, int] = {}
        self.unite(edges)

    @property
    def unions(self) -> int:
        return len(self._parent)

    def unite(self, edges: list[Candidate]) -> None:
        parent = self._parent
        for a, b, _, _ in edges:
            while a in parent:
                a = parent[a]
            while b in parent:
                b = parent[b]
            if a != b:
                parent[b] = a

    def find(self, word: int) -> int:
        while word in self._parent:
            word = self._parent[word]
        return word
