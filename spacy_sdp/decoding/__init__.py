"""Exact decoders of the best dependency tree: arrays in, arrays out.

`scores[b, dep, head]` is a padded batch in which index 0 is the root, and `lengths` count the
root. The result is `heads[b, dep]`, with 0 for the root itself and for padding. A score of `-inf`
forbids an arc; where every tree needs such arcs, one with the fewest is returned.
"""

from .arborescence import chu_liu_edmonds
from .batches import Decoder, group_by_length
from .projective import eisner

__all__ = ["Decoder", "chu_liu_edmonds", "eisner", "group_by_length"]
