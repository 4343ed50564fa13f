"""How far a fact can be trusted, and how likely it is to have happened.

The weights are those that `python -m scripts.fact_scores` fits to labelled facts.
"""

from collections.abc import Mapping
from functools import cache
from math import exp, log
from pathlib import Path

import srsly

from . import record
from .arguments import Filler
from .inflection import is_gerund
from .kinds import PREPOSITION
from .modality import COMMAND, POSSIBLE, QUESTION
from .record import Proposition
from .tree import Tree
from .wording import Worded

_PLACEHOLDERS = ("what", "who", "which", "whatever", "whoever")
WEIGHTS = Path(__file__).parents[1] / "models" / "en_facts.json"
# A wrong fact costs as much as so many missed ones. So a score of 0.5 stands for these odds.
ODDS = 4
# A side statement stays below this, however sure it is.
_SIDE = 0.3

# How likely a fact of each standing is to have happened, and the most that a learnt value may be.
_HAPPENED = {
    "asserted": (0.85, 1.0),
    "reported": (0.7, 0.9),
    "open": (0.4, 0.8),
    "listed": (0.3, 0.4),
    "future": (0.2, 0.4),
    "negated": (0.1, 0.4),
}
# The share of the learnt value.
_TRUST = 0.8


@cache
def _weights() -> dict[str, dict[str, float]]:
    return srsly.read_json(WEIGHTS)  # type: ignore[return-value]


def score(risks: Mapping[str, float], has_roles: bool, is_main: bool) -> float:
    weights = _weights()["with roles" if has_roles else "graph alone"]
    logit = weights["bias"] - log(ODDS)
    for name, value in risks.items():
        logit += weights.get(name, 0.0) * value
    return (1 if is_main else _SIDE) / (1 + exp(-logit))


def is_main(tree: Tree, proposition: Proposition, worded: Worded) -> bool:
    """Not a possessive, nor a part of a larger fact, such as "to sing" or "the stolen car"."""
    clause, cue = proposition.clause, proposition.status.cue
    if proposition.extents is not None:
        is_open = proposition.kind == record.EVENT and cue is not None and cue[0] == POSSIBLE
        return proposition.kind != record.POSSESSIVE and not is_open
    subject = worded.subject
    is_question = cue is not None and cue[0] == QUESTION
    if (
        not isinstance(subject, str)
        and tree.words[subject.start] in _PLACEHOLDERS
        and not is_question
    ):
        # "what makes it great" is a part of the clause above.
        return False
    if not isinstance(subject, str) and _only_restricts(tree, proposition, subject):
        return False
    if clause.finite or proposition.heading:
        return bool(worded.subject or proposition.heading or cue and cue[0] == COMMAND)
    if cue is not None and cue[0] == COMMAND and not worded.subject:
        return True
    if clause.word in tree.roots and not isinstance(subject, str) and subject.start < clause.word:
        # A headline or a label: "Status: delayed".
        return True
    if isinstance(subject, str) or not worded.rest or proposition.kind != record.VERB:
        return False
    # "to save money" is in its verb's tuple, and "newly formed" in its noun's phrase.
    is_marked = tree.kinds[tree.parent[tree.first_conjunct[clause.word]]] == PREPOSITION
    is_marked = is_marked and not is_gerund(tree.words[clause.opener])
    is_before_noun = clause.word < subject.start and tree.parent[clause.word] == subject.role.head
    return not (clause.governors or is_marked or is_before_noun)


def _only_restricts(tree: Tree, proposition: Proposition, subject: Filler) -> bool:
    """Not every field holds data in "every field holding data". Nor is a clause in a year."""
    head = subject.role.head
    if proposition.kind == record.PREPOSITION and tree.is_clause(head):
        return not is_gerund(tree.words[head])
    is_relative = tree.parent[tree.first_conjunct[proposition.clause.word]] == head
    return is_relative and tree.words[subject.start] in ("any", "every", "each", "all")


def happened(status: str, learnt: float | None) -> float:
    """The rules see lists and quotations, which the model does not, so they bound its value."""
    prior, most = _HAPPENED[status]
    return prior if learnt is None else min(_TRUST * learnt + (1 - _TRUST) * prior, most)
