"""Spanning trees by search, as dicts from word to head. Neighbours are tried in the order given.

Searches ignore the direction of edges. Labelling then marks those that run against the flow.
"""

from collections.abc import Mapping, Sequence
from heapq import heappop, heappush

Neighbours = Mapping[int, Sequence[int]]


def depth_first(root: int, neighbours: Neighbours) -> dict[int, int]:
    heads = {root: -1}
    stack = [(root, iter(neighbours[root]))]
    while stack:
        word, untried = stack[-1]
        for other in untried:
            if other not in heads:
                heads[other] = word
                stack.append((other, iter(neighbours[other])))
                break
        else:
            stack.pop()
    return heads


def breadth_first(root: int, neighbours: Neighbours) -> dict[int, int]:
    heads = {root: -1}
    queue = [root]
    for word in queue:
        for other in neighbours[word]:
            if other not in heads:
                heads[other] = word
                queue.append(other)
    return heads


def shortest_first(root: int, neighbours: Neighbours) -> dict[int, int]:
    """Expands the tree by the shortest edge that leads out of it, wherever that is."""
    heads: dict[int, int] = {}
    offers = [(0, root, -1)]
    while offers:
        _, word, head = heappop(offers)
        if word not in heads:
            heads[word] = head
            for other in neighbours[word]:
                heappush(offers, (abs(other - word), other, word))
    return heads


def most_local(root: int, neighbours: Neighbours) -> dict[int, int]:
    """Breadth-first, keeping of parallel paths the one with the lowest average edge span."""
    heads = {root: -1}
    spans = {root: 0}  # For the current level, whose paths all have the same number of edges.
    while spans:
        offers = sorted(
            (span + abs(other - word), abs(other - word), word, other)
            for word, span in spans.items()
            for other in neighbours[word]
            if other not in heads
        )
        spans = {}
        for span, _, word, other in offers:
            if other not in heads:
                heads[other], spans[other] = word, span
    return heads
