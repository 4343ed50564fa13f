"""Labelling a chosen tree with as much of the graph as a conversion's references can hold."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ..graph import SemGraph
from .codec import TOP, Part, encode
from .tree import Relatives, Tree


class Link(NamedTuple):
    """An edge on its way into a label."""

    head: int
    dep: int
    name: str
    spread: str = ""


# Given the tree, a word and another word: a nameless part by which the first finds the second.
Reference = Callable[[Relatives, int, int], Part | None]


def links_of(graph: SemGraph) -> list[Link]:
    return [Link(edge.head, edge.dep, edge.label) for edge in graph.edges]


def label_tree(
    heads: Sequence[int],
    links: Iterable[Link],
    tops: Iterable[int],
    references: Sequence[Reference] = (),
) -> Tree:
    """Put one edge on each arc, marked as reversed where it runs against the tree's flow.

    Every other edge goes to the first reference that can express it, on its dependent rather than
    on its head, or is lost. Tops are never lost.
    """
    arcs: list[list[Part]] = [[] for _ in heads]
    upward, remaining = [], []
    for link in sorted(links):
        if heads[link.dep] == link.head and not arcs[link.dep]:
            arcs[link.dep].append(Part(link.name, spread=link.spread))
        else:
            upward.append(link)
    for link in upward:
        if heads[link.head] == link.dep and not arcs[link.head]:
            arcs[link.head].append(Part(link.name, True, spread=link.spread))
        else:
            remaining.append(link)

    relatives = Relatives(heads, arcs)
    labels = [list(parts) for parts in arcs]
    for link in remaining:
        if placed := _place(link, relatives, references):
            word, part = placed
            labels[word].append(part)
    for top in tops:
        labels[top].append(TOP)
    return Tree(heads, [encode(parts) for parts in labels])


def _place(
    link: Link, relatives: Relatives, references: Sequence[Reference]
) -> tuple[int, Part] | None:
    for refer in references:
        for word, other, reverse in (link.dep, link.head, False), (link.head, link.dep, True):
            if part := refer(relatives, word, other):
                return word, part._replace(name=link.name, reverse=reverse, spread=link.spread)
    return None
