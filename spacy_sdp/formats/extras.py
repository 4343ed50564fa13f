"""What a sentence keeps in `extras` for the format that it was read from."""

from ..graph import Sentence
from . import conll, conll09, conllu, mrp, role_columns, sdp, up
from .losses import Losses

_COUNTERS = {
    "sdp": sdp.count_extras,
    "conll": conll.count_extras,
    "conllu": conllu.count_extras,
    "mrp": mrp.count_extras,
    "conll09": conll09.count_extras,
    "up": up.count_extras,
}
_VERSIONS = {"sdp2014": "sdp", "sdp2015": "sdp", "up1": "up", "up2": "up"}


def count_foreign(sentence: Sentence, format: str, losses: Losses) -> None:
    """Count what the sentence keeps for formats other than `format`."""
    format = _VERSIONS.get(format, format)
    has_roles = any(name == format or name in sentence.extras for name in role_columns.FORMATS)
    for name in sentence.extras.keys() & _COUNTERS.keys():
        if name == "conllu" and has_roles:
            role_columns.count_syntax(sentence, format, losses)
        elif name != format:
            _COUNTERS[name](sentence, losses)


def check(sentence: Sentence) -> None:
    """Parse all that is kept, so that damage shows on reading and not in some later writer."""
    count_foreign(sentence, "docbin", Losses())
