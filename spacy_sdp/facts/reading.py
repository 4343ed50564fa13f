"""The stages for one passage: its tree, its clauses, their roles, their status, its propositions.

Wording comes later, and only for the facts whose words are asked for.
"""

from collections.abc import Iterator
from operator import attrgetter

from . import record
from .arguments import conjuncts_of
from .denial import Denials
from .events import find_events
from .fragments import Fragments
from .kinds import NOUN, VERB
from .lexicon import word_set
from .nominals import NounPhrases
from .phrases import Phrases
from .predicates import Clause, Construction, find_clauses
from .record import Frame, Proposition
from .roles import Role, find_roles
from .status import Statuses
from .text import Text
from .tree import CORE, NO_WORD, Tree
from .words import TITLES

_ASKING = word_set("what why how when where who which whether")


class Reading:
    def __init__(self, text: Text, heading: Frame | None = None, own_from: int = 0) -> None:
        """A lead-in's own facts go with its first item alone: those from the token `own_from`."""
        tree = self.tree = Tree(text)
        self.heading = heading
        self.clauses = find_clauses(tree)
        self.phrases, self.denials = Phrases(tree), Denials(tree)
        self.roles = find_roles(tree, self.clauses)
        self.statuses = Statuses(self.clauses, self.roles, self.phrases, self.denials)
        found = of_clauses(self.statuses)
        found += NounPhrases(self.phrases, self.denials)
        found += find_events(self.phrases, self.statuses)
        if not self.clauses or "no" in tree.words:
            found += Fragments(self.phrases, self.denials, self.clauses)
        if text._item:
            found = self._of_item(found, own_from)
        if heading:
            self._put_under(heading, found)
        self.propositions = sorted(found, key=attrgetter("predicate"))

    def _of_item(self, found: list[Proposition], own_from: int) -> list[Proposition]:
        """Without the lead-in's "agrees" of "agrees to:", which the item's own fact holds."""
        tree, item = self.tree, self.tree.text._item
        word = tree.text._notes[0][1]
        is_governed = word in self.clauses
        governors: set[int] = set()
        above: set[int] = set()
        while (parent := tree.parent[word]) != NO_WORD:
            is_governed = is_governed and (parent in self.clauses or tree.kinds[parent] == NOUN)
            (governors if is_governed else above).add(word := parent)
        return [
            each
            for each in found
            if each.clause.word in item
            or each.clause.word in above
            or (
                tree.text.tokens[each.clause.word] >= own_from and each.clause.word not in governors
            )
        ]

    def keep_only_headline(self) -> None:
        """For a heading. "Acme Buys Zenith" says something, and "Lessons Learned" does not."""
        words = self.tree.words
        is_question = next((word for word in words if word.isalpha()), "") in _ASKING
        if is_question or not any(
            each.status.negated or (each.kind != record.FRAGMENT and _is_clause(each, words))
            for each in self.propositions
        ):
            self.propositions = []

    def _put_under(self, heading: Frame, found: list[Proposition]) -> None:
        """A heading such as "Prohibited uses:" covers what has no subject and no modal."""
        for each in found:
            first = self.tree.first_conjunct[each.clause.word]
            is_top = self.tree.parent[first] == NO_WORD or self.tree.text._item
            is_bare = each.roles.subject is None and not each.status.negated
            if each.kind == record.VERB and is_top and is_bare:
                each.heading = heading


def _is_clause(proposition: Proposition, words: list[str]) -> bool:
    """A subject, a verb and more, in that order. "Shares held by staff" is a label."""
    word, subject, others = (
        proposition.clause.word,
        proposition.roles.subject,
        proposition.roles.others,
    )
    if subject is None or subject.head > word or proposition.kind == record.APPOSITION:
        return False
    has_more = proposition.kind != record.VERB or any(role.head > word for role in others)
    return has_more and proposition.clause.finite and not words[word].endswith("ing")


def of_clauses(statuses: Statuses) -> list[Proposition]:
    return [each for clause in statuses.clauses.values() for each in of_clause(statuses, clause)]


def of_clause(statuses: Statuses, clause: Clause) -> list[Proposition]:
    tree, word = statuses.tree, clause.word
    roles, status = statuses.roles[word], statuses[word]
    if clause.construction is Construction.IDENTITY:
        return list(_identities(statuses, clause))
    if clause.construction is Construction.PLACE:
        place = tree.targets[word]["ARG2"]
        kind, word = record.PREPOSITION, place if tree.kinds[place] == NOUN else word
    elif tree.kinds[word] != VERB:
        kind = record.ADJECTIVE
    elif roles.subject or roles.others or clause.finite or clause.group or status.cue:
        kind = record.EXISTENCE if clause.construction is Construction.EXISTENCE else record.VERB
        word = tree._gaps.get(word, word)
    else:
        return []
    return [Proposition(kind, word, clause, roles, status)]


def _identities(statuses: Statuses, clause: Clause) -> Iterator[Proposition]:
    """One for each noun of "is a doctor and a poet"."""
    tree, roles = statuses.tree, statuses.roles[clause.word]
    whole: Role = next(
        role for role in (roles.subject, *roles.others) if role and role.name == CORE[1]
    )
    if tree.is_clause(whole.head):
        # In "The trouble is that he left", "left" has a fact of its own.
        subject = NO_WORD if roles.subject is None else roles.subject.head
        predicate = subject if tree.kinds[subject] == NOUN else clause.word
        yield Proposition(
            record.NOUN, predicate, clause, roles, statuses.of_noun(clause.word, whole.head)
        )
        return
    nouns = conjuncts_of(tree, whole.head, clause.word)
    if len(nouns) > 1 and tree.joined[nouns[-1]][1] == "conj":
        # With no "and", "was afebrile, pulse 55" goes on to other things.
        nouns = [
            nouns[0],
            *(i for i in nouns[1:] if tree.has_incoming(i, "BV") or tree.words[i] in TITLES),
        ]
    for noun in nouns:
        yield Proposition(record.NOUN, noun, clause, roles, statuses.of_noun(clause.word, noun))
