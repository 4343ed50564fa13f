"""The transition systems that a config can name, in spaCy's `misc` registry."""

from spacy.util import registry

from ..transitions import (
    ArcEager,
    ArcStandard,
    ListBased,
    MergingBeam,
    Swap,
    TransitionSystem,
    TwoStack,
)


@registry.misc("spacy_sdp.SwapSystem.v1")
def make_swap(reverse: bool = False, max_swaps: int = 8) -> TransitionSystem:
    return Swap(reverse, max_swaps)


@registry.misc("spacy_sdp.ListSystem.v1")
def make_list(reverse: bool = False) -> TransitionSystem:
    return ListBased(reverse)


@registry.misc("spacy_sdp.TwoStackSystem.v1")
def make_two_stack(reverse: bool = False) -> TransitionSystem:
    return TwoStack(reverse)


@registry.misc("spacy_sdp.ArcStandardSystem.v1")
def make_arc_standard(reverse: bool = False, single_root: bool = True) -> TransitionSystem:
    return ArcStandard(reverse, single_root)


@registry.misc("spacy_sdp.ArcEagerSystem.v1")
def make_arc_eager(reverse: bool = False, single_root: bool = True) -> TransitionSystem:
    return ArcEager(reverse, single_root)


@registry.misc("spacy_sdp.MergingBeamSystem.v1")
def make_merging_beam(
    reverse: bool = False, single_root: bool = True, width: int = 8
) -> TransitionSystem:
    return MergingBeam(reverse, single_root, width)
