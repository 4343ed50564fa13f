"""One direction for coordination chains (Artsymenia, Dounar and Yermakovich 2016, section 2.4).

In the Chinese graphs a chain of conjuncts mostly starts at the end that is nearer to its parent.
A left-to-right parser learns more easily when chains always start at the right, so training
graphs are normalised and parses are restored.

>>> graph = SemGraph([(0, 1, "Pat"), (1, 2, "eCoo")])
>>> normalise(graph, ["eCoo"])
SemGraph(edges=[(0, 2, 'Pat'), (2, 1, 'eCoo')], tops=[], senses={})
>>> restore(normalise(graph, ["eCoo"]), ["eCoo"]) == graph
True
"""

from collections import Counter
from collections.abc import Collection, Iterator

from .graph import Edge, SemGraph


def normalise(graph: SemGraph, labels: Collection[str]) -> SemGraph:
    """Turn each left-to-right chain of `labels` that is a top or hangs from a word to its left.

    Other left-to-right chains stay, since `restore` could not tell that they had been turned.
    """
    return _turn_chains(graph, labels, rightward=True)


def restore(graph: SemGraph, labels: Collection[str]) -> SemGraph:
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
