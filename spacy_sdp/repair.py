"""Make a parser's graph meet an annotation scheme's rules: heads, one top, no cycles."""

from collections import Counter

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
