"""How far a fact can be trusted, and how likely it is to have happened.

The weights are those that `python -m scripts.fact_scores` fits to labelled facts.
"""

from functools import cache
from math import exp, log
from pathlib import Path

import srsly

from ..english.inflection import is_gerund
from ..english.labels import COMMAND, POSSIBLE, QUESTION
from ..propositions import record
from ..propositions.arguments import Filler
from ..propositions.record import Proposition
from ..status.standing import Standing
from ..syntax.kinds import PREPOSITION
from ..syntax.tree import Tree
from ..wording.tuples import Worded
from .risks import Assessor

_PLACEHOLDERS = ("what", "who", "which", "whatever", "whoever")
WEIGHTS = Path(__file__).parents[2] / "models" / "en_facts.json"
# A wrong fact costs as much as so many missed ones. So a score of 0.5 stands for these odds.
ODDS = 4
# A side statement stays below this, however sure it is.
_SIDE = 0.3


@cache
def _weights() -> dict[str, dict[str, float]]:
    return srsly.read_json(WEIGHTS)  # type: ignore[return-value]


def score(
    assessor: Assessor, proposition: Proposition, standing: Standing, worded: Worded
) -> float:
    risks, has_roles = (
        assessor.risks(proposition, standing, worded),
        bool(assessor.tree.text.tags[0]),
    )
    # Who must do what is a main statement, though "is required" stands above it.
    is_main = bool(standing.deontic and worded.subject and not proposition.clause.finite)
    is_main = is_main or _is_main(assessor.tree, proposition, standing, worded)
    weights = _weights()["with roles" if has_roles else "graph alone"]
    logit = weights["bias"] - log(ODDS)
    for name, value in risks.items():
        logit += weights.get(name, 0.0) * value
    return (1 if is_main else _SIDE) / (1 + exp(-logit))


def _is_main(tree: Tree, proposition: Proposition, standing: Standing, worded: Worded) -> bool:
    """Not a possessive, nor a part of a larger fact, such as "to sing" or "the stolen car"."""
    clause, cue = proposition.clause, standing.status.cue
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
    if clause.finite or standing.heading:
        return bool(worded.subject or standing.heading or cue and cue[0] == COMMAND)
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
    return not (proposition.roles.governors or is_marked or is_before_noun)


def _only_restricts(tree: Tree, proposition: Proposition, subject: Filler) -> bool:
    """Not every field holds data in "every field holding data". Nor is a clause in a year."""
    head = subject.role.head
    if proposition.kind == record.PREPOSITION and tree.is_clause(head):
        return not is_gerund(tree.words[head])
    is_relative = tree.parent[tree.first_conjunct[proposition.clause.word]] == head
    return is_relative and tree.words[subject.start] in ("any", "every", "each", "all")
