"""The conversions and decoders that a config can name, in spaCy's `misc` registry."""

from spacy.util import registry

from ..decoding import Decoder, chu_liu_edmonds, eisner
from ..trees import Conversion, WeightedConversion


@registry.misc("spacy_sdp.ChuLiuEdmonds.v1")
def make_chu_liu_edmonds() -> Decoder:
    return chu_liu_edmonds


@registry.misc("spacy_sdp.Eisner.v1")
def make_eisner() -> Decoder:
    return eisner


@registry.misc("spacy_sdp.WeightedConversion.v1")
def make_weighted(projective: bool = False, extensions: bool = True) -> Conversion:
    return WeightedConversion(projective, extensions)
