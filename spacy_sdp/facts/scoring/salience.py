"""Tells the main statements of a text from those that are only parts of one."""

from ..english import lexicon
from ..english.inflection import is_gerund
from ..english.labels import COMMAND, POSSIBLE, QUESTION
from ..propositions import record
from ..propositions.arguments import Filler
from ..propositions.record import Proposition
from ..status.standing import Standing
from ..syntax.kinds import PREPOSITION
from ..syntax.tree import Tree
from ..wording.relations import HALF_PREPOSITIONS
from ..wording.tuples import Worded

_PLACEHOLDERS = ("what", "who", "which", "whatever", "whoever")
_QUANTIFIERS = ("any", "every", "each", "all", "most", "only", "almost", "nearly")
_RANKS = lexicon.word_set(
    "first second third last only most best largest biggest oldest youngest longest highest"
)


def is_main(tree: Tree, proposition: Proposition, standing: Standing, worded: Worded) -> bool:
    """Not a possessive, nor a part of a larger fact, such as "to sing" or "the stolen car"."""
    clause, cue = proposition.clause, standing.status.cue
    if tree.words[0].startswith("#") and not tree.text.item:
        # A heading in Markdown.
        return False
    if tree.text.is_rulebook and _is_label(tree, proposition):
        return False
    if proposition.extents is not None:
        is_open = proposition.kind == record.EVENT and cue is not None and cue[0] == POSSIBLE
        # Brackets may hold a list, a place or a date as well as another name.
        is_gloss = proposition.kind == record.APPOSITION and any(
            (start < worded.fillers[0].role.head < end) != (start < proposition.predicate < end)
            for start, end in tree.asides.items()
        )
        return proposition.kind != record.POSSESSIVE and not (is_open or is_gloss)
    subject = worded.subject
    is_question = cue is not None and cue[0] == QUESTION
    if not is_question and any(_is_placeholder(tree, each) for each in worded.rest):
        # "changes to how Acme uses it"
        return False
    if standing.deontic and (subject or standing.heading or cue and cue[0] == COMMAND):
        # Who must do what is a main statement, though "is required" stands above it.
        return True
    if tree.text.is_rulebook and _is_incidental(tree, proposition, standing, worded):
        return False
    is_noun = tree.words[clause.word + 1] == "of" and is_gerund(tree.words[clause.word])
    if not clause.finite and (is_noun or tree.words[clause.word] in HALF_PREPOSITIONS):
        return False
    if (
        not isinstance(subject, str)
        and tree.words[subject.start] in _PLACEHOLDERS
        and not is_question
    ):
        # "what makes it great" is a part of the clause above.
        return False
    if not isinstance(subject, str) and tree.words[subject.start - 1] == "whose":
        return False
    if any(_only_restricts(tree, proposition, each, each is subject) for each in worded.fillers):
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


def _is_label(tree: Tree, proposition: Proposition) -> bool:
    """As a line of a contract's table of contents: "License Grants 7"."""
    form = tree.text.forms[proposition.clause.word]
    is_titled = form.istitle() and proposition.kind == record.VERB and not proposition.clause.group
    return (
        is_titled and proposition.roles.subject is not None or proposition.kind == record.FRAGMENT
    )


def _only_restricts(tree: Tree, proposition: Proposition, filler: Filler, is_subject: bool) -> bool:
    """Not every field holds data in "every field holding data". Nor is a clause in a year."""
    head = filler.role.head
    if is_subject and proposition.kind == record.PREPOSITION and tree.is_clause(head):
        return not is_gerund(tree.words[head])
    is_relative = tree.parent[tree.first_conjunct[proposition.clause.word]] == head
    modifiers = tree.words[filler.start : head]
    # Nor is "the first car to have it" the first car.
    is_ranked = modifiers[:1] == ["the"] and not _RANKS.isdisjoint(modifiers)
    is_ranked &= "," not in tree.words[head : proposition.clause.word]
    is_ranked |= tree.words[head] in ("those", "anyone", "anybody", "anything", "everyone")
    return is_relative and (is_ranked or tree.words[filler.start] in _QUANTIFIERS)


def _is_placeholder(tree: Tree, filler: Filler) -> bool:
    return filler.end - filler.start == 1 and tree.words[filler.start] in ("what", "how", "why")


def _is_incidental(
    tree: Tree, proposition: Proposition, standing: Standing, worded: Worded
) -> bool:
    """In a contract, "the fees that are stated above" only says which fees are meant.

    What looks like a command or a headline there is a heading, or a piece of a sentence.
    """
    clause = proposition.clause
    if standing.status.place == "relative":
        return not clause.finite or tree.words[clause.opener - 2 : clause.opener] != [",", "which"]
    if tree.words[tree.parent[tree.first_conjunct[clause.word]]] == "as":
        return True
    if not worded.subject:
        return lexicon.PRONOUNS.isdisjoint(tree.words) and {"your", "our", "please"}.isdisjoint(
            tree.words
        )
    return not clause.finite
