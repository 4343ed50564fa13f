"""The settings that come with a parser's weights, and that its config may overrule."""

from dataclasses import dataclass

from ..ml.direct_edges import TREE_WEIGHT


@dataclass(frozen=True)
class Settings:
    """A `precision` of None leaves each encoder to its own ways.

    `tree_weight` is the tree's share of an edge's score, beside that of a direct scorer.
    """

    normalise: bool = False
    precision: str | None = None
    min_score: float = 0.0
    tree_weight: float = TREE_WEIGHT
