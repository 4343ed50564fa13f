"""What a sentence keeps in `extras` for the format that it was read from."""

from ..sentence import Sentence
from . import conll, conllu, mrp, sdp
from .losses import Losses

_COUNTERS = {
    "sdp": sdp.count_extras,
    "conll": conll.count_extras,
    "conllu": conllu.count_extras,
    "mrp": mrp.count_extras,
}


def count_foreign(sentence: Sentence, format: str, losses: Losses) -> None:
    """Count what the sentence keeps for formats other than `format`."""
    for name in sentence.extras.keys() & _COUNTERS.keys():
        if name != format.removesuffix("2014").removesuffix("2015"):
            _COUNTERS[name](sentence, losses)


def check(sentence: Sentence) -> None:
    """Parse all that is kept, so that damage shows on reading and not in some later writer."""
    count_foreign(sentence, "docbin", Losses())
