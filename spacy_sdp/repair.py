"""Makes a graph meet a scheme's rules: heads, one top, no cycles, and chains that run one way."""

from collections import Counter
from collections.abc import Collection, Iterator

import numpy as np

from .graph import Edge, SemGraph

ADDED_EDGE_SCORE = 0.0


def repair(
    graph: SemGraph,
    length: int,
    *,
    connect: bool = False,
    acyclic: bool = False,
    fallback_label: str = "dep",
    arc_scores: np.ndarray | None = None,
) -> SemGraph:
    """Mend the graph of a sentence of `length` words. One that meets the rules stays as it is.

    `connect` leaves exactly one top and gives every other word a head, by edges with
    `fallback_label` and score 0. A headless word hangs from the top, or from its best head by
    `arc_scores[dep, head]` (words only, no root) that makes no cycle. `acyclic` drops the
    lowest-scored edge of each cycle. With both, every word is reached from the top, which
    therefore loses any heads.

    >>> repair(SemGraph([(1, 0, "Agt")]), 3, connect=True)
    SemGraph(edges=[(1, 0, 'Agt'), (1, 2, 'dep')], tops=[1], senses={})
    """
    if not length or not (connect or acyclic):
        return graph
    edges, tops = graph.edges, graph.tops
    if connect:
        tops = [_choose_top(graph, length)]
        if acyclic:
            edges = [edge for edge in edges if edge.dep != tops[0]]

    reach = _Reach(length)
    kept = []
    for edge in sorted(edges, key=lambda edge: -edge.score):
        if not (acyclic and reach.leads(edge.dep, edge.head)):
            reach.add(edge.head, edge.dep)
            kept.append(edge)

    if connect:
        attached = {edge.dep for edge in kept if edge.head != edge.dep} | {tops[0]}
        for word in sorted(set(range(length)) - attached):
            ranked = [] if arc_scores is None else np.argsort(-arc_scores[word, :length]).tolist()
            head = next((head for head in ranked if not reach.leads(word, head)), tops[0])
            reach.add(head, word)
            kept.append(Edge(head, word, fallback_label, ADDED_EDGE_SCORE))
    return graph.replace(edges=kept, tops=tops)


def _choose_top(graph: SemGraph, length: int) -> int:
    """Among the tops, or else all words: one with dependents, then headless, then with most."""
    headed = {edge.dep for edge in graph.edges}
    dependents = Counter(edge.head for edge in graph.edges)
    return max(
        graph.tops or range(length),
        key=lambda i: (dependents[i] > 0, i not in headed, dependents[i]),
    )


class _Reach:
    """Which words lead to which over the edges added so far, as one bit set a word."""

    def __init__(self, length: int) -> None:
        self._below = [1 << word for word in range(length)]

    def leads(self, start: int, end: int) -> bool:
        return bool(self._below[start] >> int(end) & 1)

    def add(self, head: int, dep: int) -> None:
        bit, gained = 1 << int(head), self._below[dep]
        self._below = [below | gained if below & bit else below for below in self._below]


def normalise_chains(graph: SemGraph, labels: Collection[str]) -> SemGraph:
    """Turn each left-to-right chain of `labels` that is a top or hangs from a word to its left.

    In the Chinese graphs a chain of conjuncts mostly starts at the end that is nearer to its
    parent, and a left-to-right parser learns more easily when all start at the right (Artsymenia,
    Dounar and Yermakovich 2016, section 2.4). Other left-to-right chains stay, since
    `restore_chains` could not tell that they had been turned.

    >>> normalise_chains(SemGraph([(0, 1, "Pat"), (1, 2, "eCoo")]), ["eCoo"])
    SemGraph(edges=[(0, 2, 'Pat'), (2, 1, 'eCoo')], tops=[], senses={})
    """
    return _turn_chains(graph, labels, rightward=True)


def restore_chains(graph: SemGraph, labels: Collection[str]) -> SemGraph:
    """Turn each right-to-left chain of `labels` that is a top or hangs from a word to its left."""
    return _turn_chains(graph, labels, rightward=False)


def _turn_chains(graph: SemGraph, labels: Collection[str], rightward: bool) -> SemGraph:
    links = [edge for edge in graph.edges if edge.label in labels]
    for chain in _chains(links, rightward):
        start, leftmost = chain[0], min(chain)
        if start in graph.tops or any(e.dep == start and e.head < leftmost for e in graph.edges):
            graph = _turn(graph, chain, labels)
    return graph


def _chains(links: list[Edge], rightward: bool) -> Iterator[list[int]]:
    """The words of each path of links that runs one way and has no branch."""
    degree = Counter(end for link in links for end in (link.head, link.dep))
    following = {link.head: link.dep for link in links if link.head != link.dep}
    for start in following:
        chain = [start]
        while chain[-1] in following and (following[chain[-1]] > chain[-1]) == rightward:
            chain.append(following[chain[-1]])
        if [degree[word] for word in chain] == [1, *[2] * (len(chain) - 2), 1]:
            yield chain


def _turn(graph: SemGraph, chain: list[int], labels: Collection[str]) -> SemGraph:
    """Reverse the links, and let the chain's two ends trade their outside heads."""
    other_end = {chain[0]: chain[-1], chain[-1]: chain[0]}
    edges = []
    for edge in graph.edges:
        if edge.head in chain and edge.label in labels:
            edge = Edge(edge.dep, edge.head, edge.label, edge.score)
        elif edge.dep in other_end and edge.head not in chain:
            edge = Edge(edge.head, other_end[edge.dep], edge.label, edge.score)
        edges.append(edge)
    return graph.replace(edges=edges, tops=[other_end.get(top, top) for top in graph.tops])
