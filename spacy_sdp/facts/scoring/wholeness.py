"""Whether a fact stops short, or has only a piece of a phrase."""

from functools import cached_property

from ...query import negation
from ..english import lexicon
from ..english.inflection import is_gerund
from ..propositions.arguments import Filler
from ..propositions.record import Proposition
from ..status.clauses import Statuses
from ..syntax.kinds import NOUN
from ..syntax.tree import NO_WORD
from ..syntax.units import CURRENCIES
from ..wording.tuples import Worded

_BETWEEN_CLAUSES = lexicon.COORDINATORS | lexicon.ADVERBS | lexicon.word_set("that to hereby")
# What follows these only adds to a clause.
_CLAUSE_ENDS = lexicon.word_set("; . including which")
_LINKS = lexicon.word_set("in of to with by for from")


class Wholeness:
    def __init__(self, statuses: Statuses) -> None:
        self.statuses, self.tree, self.words = statuses, statuses.tree, statuses.tree.words

    def is_cut(self, proposition: Proposition, worded: Worded) -> bool:
        if any(self._is_piece(*extent) for each in worded.fillers for _, extent in each.conjuncts):
            return True
        return proposition.extents is None and (
            any(self._is_torn(each, proposition.clause.word) for each in worded.rest)
            or self._leaves_preposition(proposition, worded)
        )

    def _is_piece(self, start: int, end: int) -> bool:
        bound = self.statuses.phrases.bound
        if start in bound or end in bound or self.words[end - 1] in CURRENCIES and end == start + 1:
            return True
        text = "".join(self.tree.text.forms[start:end])
        return any(text.count(left) > text.count(right) for left, right in ("()", "[]", "“”"))

    def _is_torn(self, filler: Filler, verb: int) -> bool:
        """A clause without its subject, or a phrase that ends in the next clause's subject."""
        words, end = self.words, filler.end
        after = end + (words[end] == '"')
        is_verb = words[after] in lexicon.TENSED_AUXILIARIES or self.tree.text.tags[after] == "VERB"
        is_verb = is_verb and not is_gerund(words[after]) and words[end - 2] == "and"
        is_open = self.tree.text.is_rulebook and words[end - 1] in _LINKS and words[end] == ","
        is_open |= words[end] == "than" and words[end - 1] in negation.COMPARATIVES
        if is_open or is_verb and self.tree.parent[verb] == NO_WORD:
            return True
        clause = self.statuses.clauses.get(filler.role.head)
        subject = clause and clause.finite and self.statuses.roles[clause.word].subject
        return bool(subject and verb < subject.head < filler.start)

    def _leaves_preposition(self, proposition: Proposition, worded: Worded) -> bool:
        """As (It; is governed) does, for "is governed by, and construed under, the law"."""
        after = proposition.clause.word + 1
        is_stranded = self.words[after] in lexicon.PREPOSITIONS and self.words[after + 1] in (
            ",",
            "and",
            "or",
        )
        if self.words[after] == "that" and not any(each.end > after for each in worded.rest):
            return True
        if proposition.roles.passive and any(map(self._lacks_by, worded.rest)):
            return True
        said = worded.verb.lower().split()
        return (
            is_stranded
            and self.words[after] not in said
            and not any(x.role.marker == after for x in worded.rest)
        )

    def _lacks_by(self, filler: Filler) -> bool:
        is_agent = filler.role.name == "ARG1" and filler.role.marker == NO_WORD
        is_agent &= self.tree.kinds[filler.role.head] == NOUN
        return is_agent and "by" not in self.words[max(filler.start - 2, 0) : filler.start + 1]

    def is_unfinished(self, proposition: Proposition, worded: Worded) -> bool:
        """In a contract, every word that goes on with a clause may limit it."""
        tree, words, word = self.tree, self.words, proposition.clause.word
        if not tree.text.is_rulebook:
            return False
        end = max([word + 1, *(each.end for each in worded.rest)])
        if not worded.rest and words[end] != "." and not tree.text.item:
            return True
        if end >= tree.length - (words[tree.length - 1] in (",", ":")):
            is_open = words[end] == "," or words[end - 1] in lexicon.FUNCTION_WORDS
            return not tree.text.item and words[end] != "." and (is_open or words[end] == ":")
        stop = min(i for i in self._starts if i >= end)
        i = end
        while i < stop and words[i] not in _CLAUSE_ENDS:
            if words[i].isalnum() and words[i] not in _BETWEEN_CLAUSES:
                return True
            i = tree.asides.get(i, i) + 1
        return False

    @cached_property
    def _starts(self) -> list[int]:
        """Where each clause begins that is no part of another, and where the passage ends."""
        tree, starts = self.tree, [self.tree.length]
        for word, clause in self.statuses.clauses.items():
            is_part = not clause.finite or self.statuses[word].place == "relative"
            if word in tree.joined or tree.parent[word] == NO_WORD or not is_part:
                subject = self.statuses.roles[word].subject
                starts += [clause.opener, self.statuses.phrases.start(word)]
                starts += [self.statuses.phrases.start(subject.head)] if subject else []
        return starts
