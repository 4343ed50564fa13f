"""Whether a thing that the text names is there, is denied or is only possible: `sem_status`.

A cue in the wording counts first. Then the fact that holds the word does: "may need surgery".
"""

from collections.abc import Sequence

from ..english import lexicon
from ..english.labels import AFFIRMED, COMMAND, DENIED, POSSIBLE, REPORTED
from ..english.lexicon import DEFINITE, word_set
from ..propositions import record
from ..propositions.record import Proposition
from ..syntax.kinds import NOUN, PREPOSITION
from ..syntax.tree import CORE, NO_WORD
from .cues import EVIDENCE, FOUND
from .standing import Judge

# With these, even a name is only a kind of thing: "does not have HIV".
_HAVING = word_set(
    "have show reveal demonstrate take use experience suffer develop report contain be need require"
    " receive get detect note indicate suggest support associate complain diagnose"
)
# With these, it is there whatever becomes of the verb: "did not relieve pain".
_TREATING = word_set("relieve improve help treat cure like love hate mind stop ease affect")
_BELIEVING = word_set("think believe suspect allege claim feel accuse suppose expect rumor")
_GUESSES = word_set("may might perhaps maybe possibly")


class Presence:
    def __init__(self, judge: Judge, propositions: list[Proposition]) -> None:
        self.judge, self.statuses, self.propositions = judge, judge.statuses, propositions
        self.tree, self.words, self.lemmas = judge.tree, judge.tree.words, judge.tree.lemmas
        self.cues = judge.statuses.cues

    def of(self, span: Sequence[int]) -> str:
        """The status of a run of words is that of its head."""
        tree, clauses, first, last = self.tree, self.statuses.clauses, span[0], span[-1]
        tops = (i for i in span if tree.placed[i] and not first <= tree.parent[i] <= last)
        head = next((i for i in tops if tree.kinds[i] == NOUN or i in clauses), last)
        if head in clauses and self.cues.is_cue(head):
            # "denies pain" is about the pain.
            head = last
        marked = self.cues.marked.get(head) or self.cues.marked.get(
            head if head in clauses else first
        )
        if own := self._proposition(head):
            status = self._of_proposition(own, is_predicate=True)
            is_clause = own.extents is None and own.clause.finite and tree.kinds[head] != NOUN
            if marked != POSSIBLE and (status != AFFIRMED or is_clause):
                return status
        return marked or self._by_fact(head) or self._by_heading() or AFFIRMED

    def _proposition(self, word: int) -> Proposition | None:
        """That a noun stands in an apposition does not say whether it is there."""
        found = (each for each in self.propositions if each.kind != record.APPOSITION)
        return next((each for each in found if word in (each.predicate, each.clause.word)), None)

    def _of_proposition(self, proposition: Proposition, is_predicate: bool) -> str:
        standing = self.judge.standing(proposition)
        cue = standing.status.cue
        if standing.negated:
            is_guess = cue is not None and self.words[cue[1]] in _GUESSES
            return POSSIBLE if is_guess and not standing.deontic else DENIED
        if cue is None:
            return (
                POSSIBLE if standing.heading or (is_predicate and standing.quotation) else AFFIRMED
            )
        # What a speaker says that they have, they have.
        is_told = cue[0] == REPORTED and self.lemmas[cue[1]] not in _BELIEVING
        return AFFIRMED if not is_predicate and (is_told or cue[0] == COMMAND) else POSSIBLE

    def _by_fact(self, word: int) -> str | None:
        """An indefinite noun shares the status of the clause that it is a part of."""
        tree, words = self.tree, self.words
        if self.statuses.denials.of_argument(word) != NO_WORD and tree.kinds[word] != PREPOSITION:
            return DENIED
        noun, marker, verb = self._argument_of(word)
        found = self._proposition(verb) if verb != NO_WORD else None
        if found is None or tree.parent[verb] == tree.first_conjunct[noun]:
            return None
        roles, status = found.roles, self._of_proposition(found, is_predicate=False)
        is_subject = roles.subject is not None and roles.subject.head == tree.first_conjunct[noun]
        if is_subject and found.kind != record.EXISTENCE:
            has_object = not roles.passive and any(each.name in CORE for each in roles.others)
            return status if self.lemmas[verb] in FOUND and not has_object else None
        if (
            self.lemmas[verb] in _TREATING
            or words[noun] in lexicon.TIMES
            or words[noun] in lexicon.PRONOUNS
        ):
            return None
        is_adjunct = marker != NO_WORD and marker != verb + 1 and tree.name(marker) != "of"
        is_known = self._is_definite(noun) or (
            tree.text.is_name(noun) and self.lemmas[verb] not in _HAVING
        )
        # In "has a cough and no fever", the "no" says nothing of the cough.
        denial = self.judge.standing(found).status.denial
        is_elsewhere = denial > verb and words[denial] == "no"
        return None if is_adjunct or is_known or is_elsewhere else status

    def _argument_of(self, noun: int) -> tuple[int, int, int]:
        """The argument that the word stands for, its preposition and its clause, if it has one.

        A modifier stands for its noun, and "asthma" for the history in "a history of asthma".
        """
        tree, words, clauses = self.tree, self.words, self.statuses.clauses
        while True:
            first = tree.first_conjunct[noun]
            above, marker = tree.parent[first], NO_WORD
            if tree.kinds[above] == PREPOSITION and above not in clauses:
                above, marker = tree.parent[above], above
            if above == NO_WORD or above in clauses:
                return noun, marker, above
            is_modifier = marker == NO_WORD and first < above and "poss" not in tree.targets[first]
            is_of = (
                words[self.statuses.phrases.start(first) - 1] == "of"
                or self.lemmas[above] in EVIDENCE
            )
            if not is_modifier and (not is_of or self._is_definite(noun)):
                return noun, marker, NO_WORD
            noun = above

    def _is_definite(self, noun: int) -> bool:
        first = self.statuses.phrases.of(noun)[0]
        return not DEFINITE.isdisjoint(
            (self.words[first], self.words[first - 1] if first == noun else "")
        )

    def _by_heading(self) -> str | None:
        heading = self.judge.heading
        return DENIED if heading and heading.denied and not self.statuses.clauses else None
