"""Conversions between graphs and trees, and the label codec that they share."""

from collections.abc import Callable
from functools import partial

from .conversion import Conversion
from .coverage import compare, roundtrip
from .labels import TreeLabels
from .packing import PackingConversion
from .pruning import LongestEdgeConversion, PruningConversion, SimplePruneConversion
from .traversal import ReversibleConversion, TraversalConversion
from .tree import Tree
from .weighted import WeightedConversion

__all__ = [
    "CONVERSIONS",
    "Conversion",
    "LongestEdgeConversion",
    "PackingConversion",
    "PruningConversion",
    "ReversibleConversion",
    "SimplePruneConversion",
    "TraversalConversion",
    "Tree",
    "TreeLabels",
    "WeightedConversion",
    "compare",
    "roundtrip",
]

CONVERSIONS: dict[str, Callable[[], Conversion]] = {
    "weighted": WeightedConversion,
    "weighted-plain": partial(WeightedConversion, extensions=False),
    "weighted-projective": partial(WeightedConversion, projective=True),
    "weighted-projective-plain": partial(WeightedConversion, projective=True, extensions=False),
    **{
        f"{search}-first{ending}": partial(TraversalConversion, search, **settings)
        for search in ("depth", "breadth", "shortest")
        for ending, settings in [
            ("", {}),
            ("-extended", {"extensions": True}),
            ("-reverse", {"reverse": True}),
        ]
    },
    "riga-distance": partial(ReversibleConversion, "distance"),
    "riga-distance-reverse": partial(ReversibleConversion, "distance", reverse=True),
    "riga-frequency": partial(ReversibleConversion, "frequency"),
    "riga-frequency-reverse": partial(ReversibleConversion, "frequency", reverse=True),
    "pruning": PruningConversion,
    "packing": PackingConversion,
    "longest-edge": LongestEdgeConversion,
    "simple-prune": SimplePruneConversion,
}
