"""Whether each clause is denied or left open, from its own words and from the clauses above it."""

from functools import cached_property

from ..english.labels import CONDITIONAL, DENIED, NECESSARY, POSSIBLE, QUESTION, REPORTED
from ..propositions.arguments import restates
from ..propositions.roles import Roles
from ..syntax import Syntax
from ..syntax.clauses import Clause
from ..syntax.tree import NO_WORD
from . import modality
from .cues import Cues
from .denial import Denials
from .embedding import Embeddings, Status
from .modality import Cue
from .mood import Moods


class Statuses(dict[int, Status]):
    """The status of each clause, by its word."""

    def __init__(self, syntax: Syntax, roles: dict[int, Roles]) -> None:
        self.tree, self.clauses, self.phrases = _, clauses, phrases = syntax
        self.roles, self.denials = roles, Denials(self.tree)
        self._embeddings = Embeddings(clauses, roles, phrases, self.denials, self)
        self._moods = Moods(self.tree)
        # For the first clause of each list of conjuncts.
        self._outer: dict[int, Status] = {}
        self._conditions: dict[int, Cue | None] = {}
        for word, clause in clauses.items():
            self[word] = self._status(clause)
        # It refers back to this, and the cycle would leave each sentence to the garbage collector.
        del self._embeddings

    @cached_property
    def cues(self) -> Cues:
        return Cues(self.tree, self.clauses, self.roles)

    def is_absent(self, head: int, start: int) -> bool:
        """Whether the thing that a phrase from `start` on names is denied."""
        denial = self.denials.of_argument(head)
        if denial == NO_WORD:
            return self.cues.marked.get(head) == DENIED
        # The "no" of "No guest who complained left" is no part of who complained.
        return denial != start - 1 or self.tree.words[denial] != "no"

    def of_noun(self, copula: int, noun: int) -> Status:
        """The status of one noun after a copula, as in "is not a bug but a feature"."""
        tree, status = self.tree, self[copula]
        if noun in tree.joined and tree.joined[noun][1].startswith("_but") and not status.implied:
            status = status._replace(denial=NO_WORD)
        if not status.negated:
            status = status._replace(denial=self.denials.of_argument(noun))
        if status.cue is None and not status.negated:
            status = status._replace(cue=self._disjunction(tree.first_conjunct[noun]))
        return status

    def _status(self, clause: Clause) -> Status:
        tree, word, roles = self.tree, clause.word, self.roles[clause.word]
        condition = modality.of_condition(tree, roles)
        first = tree.first_conjunct[word]
        if first in self._outer:
            outer = self._outer[first]
            condition = condition or self._shared_condition(word, first)
        else:
            first = word
            outer = self._outer[word] = self._embeddings.of(clause)
            self._conditions[word] = condition
        mood = self._moods.of(clause, roles) if outer.is_main else None
        own = modality.of_verb_group(tree, clause, roles)
        if outer.cue is not None:
            if outer.cue[0] == CONDITIONAL:
                condition = condition or outer.cue
            # "He said he would come" has "would" for its tense.
            if own is not None and own[0] == CONDITIONAL:
                own = None
        denial = self.denials.of_clause(clause, roles)
        if own is not None and not condition and modality.is_narrative(tree, clause, own):
            own = None
        # A condition does not hide a "must" or a "may": the fact lists it apart.
        binds = own is not None and own[0] in (NECESSARY, POSSIBLE) and condition is not outer.cue
        if outer.cue is not None and outer.cue[0] == QUESTION:
            mood = outer.cue
        cue = mood or (own if binds else condition) or own or outer.cue
        if cue is None and denial == NO_WORD and first in tree.conjuncts:
            cue = self._disjunction(first)
            if cue is not None:
                tree.log.add("choice", word, cue[1])
        if mood or condition or own:
            for rule, fired in (("mood", mood), ("condition", condition), ("modal", own)):
                if fired is not None:
                    tree.log.add(rule, word, fired[1])
        context = outer.context or condition or (own if own and own[0] == REPORTED else None)
        if denial == NO_WORD:
            return Status(outer.denial, cue, context, outer.negated, place=outer.place)
        # "It is not true that he did not call"
        return Status(NO_WORD if outer.negated else denial, cue, context, place=outer.place)

    def _shared_condition(self, word: int, first: int) -> Cue | None:
        """In "If it rains, we stay and read", the graph ties "if" to "stay" alone."""
        condition = self._conditions[first]
        is_contrast = self.tree.joined[word][1] == "_but_c"
        if condition is None or is_contrast or first < condition[1] < word:
            return None
        return condition

    def _disjunction(self, first: int) -> Cue | None:
        """Neither half of "He is at home or at work" is asserted."""
        tree = self.tree
        last = tree.conjuncts.get(first, (first,))[-1]
        if last == first or tree.joined[last][1] != "_or_c":
            return None
        is_contrast = self.denials.of_later_conjuncts(first, last) != NO_WORD
        if is_contrast or restates(tree, tree.joined[last][0], last):
            return None
        between = range(last, tree.joined[last][0], -1)
        return next(((POSSIBLE, i) for i in between if tree.words[i] == "or"), None)
