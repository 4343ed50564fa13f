"""The line of stages for one passage. Each takes the results before it, and changes none."""

from functools import cached_property

from .english.lexicon import QUESTION_WORDS
from .passages.frames import Frame
from .passages.text import Text
from .propositions import find_propositions, record
from .propositions.both_graphs import roles_of
from .propositions.record import Proposition
from .rules import Log
from .status.clauses import Statuses
from .status.standing import status_of
from .syntax import analyse
from .syntax.kinds import NOUN
from .syntax.tree import NO_WORD
from .wording.tuples import Wording


class Reading:
    def __init__(self, text: Text, heading: Frame | None, own_from: int, is_heading: bool) -> None:
        """A lead-in's own facts go with its first item alone: those from the token `own_from`."""
        self.heading, self.log = heading, Log()
        self.syntax = syntax = analyse(text, self.log)
        self.tree, roles = syntax.tree, roles_of(syntax)
        self._found = find_propositions(syntax, roles)
        self.statuses = Statuses(syntax, roles)
        found = list(filter(self._says_something, self._found))
        if text.item:
            found = self._of_item(found, own_from)
        self.propositions = [] if is_heading and not self._is_headline(found) else found

    @cached_property
    def wording(self) -> Wording:
        return Wording(self.statuses, self._found)

    def _says_something(self, proposition: Proposition) -> bool:
        clause, roles = proposition.clause, proposition.roles
        if roles.subject or roles.others or clause.finite or clause.group:
            return True
        return proposition.kind != record.VERB or bool(self.statuses[clause.word].cue)

    def _of_item(self, found: list[Proposition], own_from: int) -> list[Proposition]:
        """Without the lead-in's "agrees" of "agrees to:", which the item's own fact holds."""
        tree, text, clauses = self.tree, self.tree.text, self.syntax.clauses
        word = text.item_head
        is_governed = word in clauses
        governors: set[int] = set()
        above: set[int] = set()
        while (parent := tree.parent[word]) != NO_WORD:
            is_governed = is_governed and (parent in clauses or tree.kinds[parent] == NOUN)
            (governors if is_governed else above).add(word := parent)
        return [
            each
            for each in found
            if (word := each.clause.word) in text.item
            or word in above
            or (text.tokens[word] >= own_from and word not in governors)
        ]

    def _is_headline(self, found: list[Proposition]) -> bool:
        """Of headings, "Acme Buys Zenith" says something, and "Lessons Learned" does not."""
        first = next((word for word in self.tree.words if word.isalpha()), "")
        if first in QUESTION_WORDS or first == "whether":
            return False
        return any(status_of(self.statuses, x).negated or self._is_clause(x) for x in found)

    def _is_clause(self, proposition: Proposition) -> bool:
        """A subject, a verb and more, in that order. "Shares held by staff" is a label."""
        word, roles = proposition.clause.word, proposition.roles
        if roles.subject is None or roles.subject.head > word or not proposition.clause.finite:
            return False
        has_more = proposition.kind != record.VERB or any(role.head > word for role in roles.others)
        return has_more and not self.tree.words[word].endswith("ing")
