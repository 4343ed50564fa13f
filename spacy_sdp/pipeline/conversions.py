"""The conversions and decoders that a config can name, in spaCy's `misc` registry."""

from spacy.util import registry

from ..decoding import Decoder, chu_liu_edmonds, eisner
from ..errors import SdpError
from ..trees import (
    CONVERSIONS,
    Conversion,
    LongestEdgeConversion,
    PackingConversion,
    PruningConversion,
    ReversibleConversion,
    SimplePruneConversion,
    TraversalConversion,
    WeightedConversion,
)
from ..trees.packing import CHAIN_LABELS, MEMBER_LABELS


@registry.misc("spacy_sdp.ChuLiuEdmonds.v1")
def make_chu_liu_edmonds() -> Decoder:
    return chu_liu_edmonds


@registry.misc("spacy_sdp.Eisner.v1")
def make_eisner() -> Decoder:
    return eisner


@registry.misc("spacy_sdp.Conversion.v1")
def make_named_conversion(name: str) -> Conversion:
    """A conversion by the name that `roundtrip` prints."""
    if name not in CONVERSIONS:
        raise SdpError(f"There is no conversion '{name}'. Choose from: {', '.join(CONVERSIONS)}.")
    return CONVERSIONS[name]()


@registry.misc("spacy_sdp.WeightedConversion.v1")
def make_weighted(projective: bool = False, extensions: bool = True) -> Conversion:
    return WeightedConversion(projective, extensions)


@registry.misc("spacy_sdp.TraversalConversion.v1")
def make_traversal(
    search: str = "depth", extensions: bool = False, reverse: bool = False
) -> Conversion:
    return TraversalConversion(search, extensions, reverse)


@registry.misc("spacy_sdp.ReversibleConversion.v1")
def make_reversible(order: str = "distance", reverse: bool = False) -> Conversion:
    return ReversibleConversion(order, reverse)


@registry.misc("spacy_sdp.PruningConversion.v1")
def make_pruning() -> Conversion:
    return PruningConversion()


@registry.misc("spacy_sdp.PackingConversion.v1")
def make_packing(
    chain_labels: str = CHAIN_LABELS, member_labels: str = MEMBER_LABELS
) -> Conversion:
    return PackingConversion(chain_labels, member_labels)


@registry.misc("spacy_sdp.LongestEdgeConversion.v1")
def make_longest_edge() -> Conversion:
    return LongestEdgeConversion()


@registry.misc("spacy_sdp.SimplePruneConversion.v1")
def make_simple_prune() -> Conversion:
    return SimplePruneConversion()
