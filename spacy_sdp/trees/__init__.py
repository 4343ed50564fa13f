"""Conversions between graphs and trees, and the label codec that they share."""

from .conversion import Conversion
from .labels import TreeLabels
from .tree import Tree
from .weighted import WeightedConversion

__all__ = ["Conversion", "Tree", "TreeLabels", "WeightedConversion"]
