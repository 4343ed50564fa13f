"""What an edge label means to a frame: a role, a coordination, a negation, or none of them."""

import re
from functools import lru_cache

from ..graph import Edge
from .glossary import SEMEVAL_ROLES

# The core arguments of DM, PAS, PSD and Enhanced UD.
_CORE = re.compile(
    r"ARG\d?|(verb|adj|prep)_ARG\d|[A-Z]+-arg|([nc]subj|i?obj|[cx]comp)(:.+)?|obl:agent"
)
_COORDINATION = re.compile(r"conj(:.+)?|_.+_c|eCoo|eSelt")
# "Ann but not Bo", "tea rather than coffee": the second conjunct is denied.
_EXCLUSION = re.compile(r"_((and|but|though)\+not|not|rather\+than|instead\+of|except|minus)_c")

NEGATIVE_DETERMINERS = frozenset({"no", "neither"})
NEGATIVE_PRONOUNS = frozenset({"nobody", "nothing", "none", "neither", "noone", "no-one"})
# "ca" and "wo" are what the tokenizer leaves of "can't" and "won't".
MODALS = frozenset(
    {"can", "ca", "could", "may", "might", "must", "need", "ought", "shall", "sha", "should"}
    | {"will", "wo", "would", "'d"}
)


def as_role(edge: Edge) -> Edge | None:
    """The edge from predicate to argument that `edge` stands for, if it is a role."""
    label = edge.label
    if _CORE.fullmatch(label) or label.removeprefix("d") in SEMEVAL_ROLES:
        return edge
    if label.startswith("r") and label[1:] in SEMEVAL_ROLES:
        return Edge(edge.dep, edge.head, label[1:], edge.score)
    return None


@lru_cache(maxsize=1 << 10)
def is_coordination(label: str) -> bool:
    return _COORDINATION.fullmatch(label) is not None


def may_modify(label: str) -> bool:
    """A determiner, a conjunct or a part of a multi-word entry is no modifier."""
    return label not in ("BV", "mwe", "det_ARG1") and not is_coordination(label)


def is_exclusion(label: str) -> bool:
    return _EXCLUSION.fullmatch(label) is not None


def is_verb_sense(sense: str | None) -> bool:
    return sense is not None and sense.startswith(("v:", "v_"))
