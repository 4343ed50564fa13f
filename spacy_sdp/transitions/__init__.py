"""Transition systems with their oracles, and the features that scorers see of their states."""

from collections.abc import Callable

from ..graph import SemGraph
from .beam import MergingBeam
from .codecs import labels_by_arc
from .graph_systems import ListBased, Swap, TwoStack
from .system import TransitionSystem
from .tree_systems import ArcEager, ArcStandard

__all__ = [
    "SYSTEMS",
    "ArcEager",
    "ArcStandard",
    "ListBased",
    "MergingBeam",
    "Swap",
    "TransitionSystem",
    "TwoStack",
    "rebuild",
]

SYSTEMS: dict[str, Callable[[], TransitionSystem]] = {
    "swap": Swap,
    "swap-reverse": lambda: Swap(reverse=True),
    "list": ListBased,
    "two-stack": TwoStack,
    "arc-standard": ArcStandard,
    "arc-eager": ArcEager,
    "merging-beam": MergingBeam,
}


def rebuild(system: TransitionSystem, graph: SemGraph, length: int) -> SemGraph:
    """The edges and tops of `graph` that the system's oracle builds."""
    built = system.teach(labels_by_arc(graph), length)[1].arcs
    return graph.replace(
        edges=[edge for edge in graph.edges if (edge.head, edge.dep) in built],
        tops=[top for top in graph.tops if (-1, top) in built],
    )
