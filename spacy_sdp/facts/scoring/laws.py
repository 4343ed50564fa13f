"""What no right fact does. One that does is kept, but as no main statement."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...query import negation
from ..english import lexicon
from ..english.inflection import is_base, is_participle, singular
from ..english.labels import CONDITIONAL, OBLIGATION, PERMISSION
from ..propositions import record
from ..propositions.arguments import Filler
from ..propositions.record import Proposition
from ..status.clauses import Statuses
from ..status.standing import Standing
from ..syntax.kinds import NOUN, VERB
from ..syntax.tree import NO_WORD
from ..wording.tuples import Worded
from .wholeness import Wholeness

_BOUNDS = negation.COMPARATIVES | {"limited", "exceed", "exceeding"}
_OPEN_CLAUSES = lexicon.QUESTION_WORDS | lexicon.word_set("that whether whatever whoever")
_LABEL = re.compile(r"\d\d?\.\d\d?|\*")
_IN_THE_EVENT = ["in", "the", "event"]
_NUMBERED = ("section", "subsection", "article", "paragraph", "clause", "and", "or", ",", "$")
# The score of a role by which `sdp_roles` overrules the graph's subject.
_SURE = 0.8


class Laws:
    def __init__(self, statuses: Statuses) -> None:
        self.statuses, self.tree, self.words = statuses, statuses.tree, statuses.tree.words
        self.wholeness = Wholeness(statuses)
        # The denials and the modals that no clause has.
        self._denial, self._modal = (
            self._unused(lexicon.NOT | {"never"}),
            self._unused(lexicon.MODALS),
        )

    def breach(self, proposition: Proposition, standing: Standing, worded: Worded) -> str | None:
        """The name of a rule that the fact breaks."""
        parts = [worded.subject, *worded.rest]
        extents = sorted((each.start, each.end) for each in parts if not isinstance(each, str))
        if self._repeats(proposition, worded, extents):
            return "repeated-words"
        if self.wholeness.is_cut(proposition, worded):
            return "cut-phrase"
        if proposition.extents is not None:
            return None
        if self.wholeness.is_unfinished(proposition, worded):
            return "unfinished"
        if self._is_ill_formed(proposition, worded):
            return "ill-formed"
        if not standing.negated and self._escapes_denial(proposition, standing, worded):
            return "lost-denial"
        if standing.negated and self._hides_denial(standing, worded):
            return "lost-denial"
        if standing.modality is None and self._lacks_modal(proposition):
            return "lost-modal"
        if self._lacks_condition(proposition, standing):
            return "lost-condition"
        return "disputed-subject" if self._is_disputed(proposition, worded) else None

    def _unused(self, wanted: frozenset[str]) -> list[int]:
        tree, words = self.tree, self.words
        if wanted.isdisjoint(words):
            return []
        used = {i for clause in self.statuses.clauses.values() for i in clause.group}
        used.update(status.denial for status in self.statuses.values())
        found = [i for i, word in enumerate(words) if word in wanted and i not in used]
        if "not" not in wanted:
            return [i for i in found if tree.kinds[i] != NOUN and tree.text.forms[i] != "May"]
        return [
            i
            for i in found
            if negation.negates(words, i, i)
            and words[i - 1] != "or"
            and (words[i - 1] in lexicon.AUXILIARIES or not self._denies_phrase(i))
        ]

    def _denies_phrase(self, denial: int) -> bool:
        """As in "but not Bo" and "not less than ten"."""
        tree = self.tree
        is_local = tree.placed[denial] and tree.parent[denial] not in self.statuses.clauses
        is_contrast = self.words[denial - 1] in ("but", "and", ",", "(")
        is_contrast &= tree.kinds[denial + 1] != VERB and self.words[denial + 1] != "to"
        return is_local or is_contrast or self.words[denial + 1] in _BOUNDS

    def _repeats(
        self, proposition: Proposition, worded: Worded, extents: Sequence[tuple[int, int]]
    ) -> bool:
        if any(start < end for (_, end), (start, _) in pairwise(extents)):
            return True
        verb = worded.verb.lower().split()
        if any(
            a == b != "had" or a in lexicon.MODALS and b in lexicon.TENSED_AUXILIARIES
            for a, b in pairwise(verb)
        ):
            return True
        if worded.rest and verb[-1:] == worded.rest[0].role.name.split()[:1]:
            # A particle, and the same word as a preposition.
            return True
        word = proposition.clause.word
        return proposition.kind == record.VERB and any(
            start <= word < end for start, end in extents
        )

    def _is_ill_formed(self, proposition: Proposition, worded: Worded) -> bool:
        """As "will arising", "may if" and "the parties incorporates"."""
        tree, words, clause = self.tree, self.words, proposition.clause
        verb, subject = words[clause.word], proposition.roles.subject
        if not isinstance(worded.subject, str) and self._is_no_subject(worded.subject):
            return True
        group = [words[i] for i in sorted({*clause.group, *(clause.leader or clause).group})]
        last = next((word for word in reversed(group) if word not in lexicon.NOT), "")
        if last in lexicon.MODALS - {"'d"} and clause.word > (clause.leader or clause).opener:
            return verb != "be" and not (is_base(verb) and tree.kinds[clause.word] == VERB)
        is_verb = tree.kinds[clause.word] == VERB and clause.word > clause.opener
        if last in lexicon.BE and is_verb and not (is_participle(verb) or verb.endswith("ing")):
            return True
        if any(
            a in lexicon.BE and b in lexicon.TENSED_AUXILIARIES
            for a, b in pairwise(worded.verb.split())
        ):
            return True
        if last or subject is None or not clause.finite or tree.kinds[clause.word] != VERB:
            return False
        noun = words[subject.head]
        is_plural = noun != singular(noun) and tree.text.forms[subject.head].islower()
        is_relative = self.statuses[clause.word].place == "relative"
        return is_relative and is_plural and verb.endswith("s") and not is_base(verb)

    def _is_no_subject(self, subject: Filler) -> bool:
        """A whole sentence, a section's number, or words with a heading before them."""
        words, head = self.words[subject.start : subject.end], subject.role.head
        clause = self.statuses.clauses.get(head)
        is_sentence = clause is not None and clause.finite and words[0] not in _OPEN_CLAUSES
        is_glued = any(
            _LABEL.fullmatch(word) and not before.startswith(_NUMBERED)
            for before, word in pairwise(words)
        )
        is_glued &= self.tree.text.is_rulebook
        return is_sentence or is_glued or words[0] == "if" or head < self.statuses.phrases.opening

    def _lacks_condition(self, proposition: Proposition, standing: Standing) -> bool:
        """Whether a main clause knows nothing of the "if" or the lead-in before it."""
        tree, word = self.tree, proposition.clause.word
        first = tree.first_word_of_sentence
        first += 2 * (self.words[first + 1] == ")")
        is_opened = (
            self.words[first] in ("if", "unless") or self.words[first : first + 3] == _IN_THE_EVENT
        )
        is_known = standing.conditions or CONDITIONAL in (standing.modality, *standing.hidden)
        is_main = standing.status.place != "relative" and ";" not in self.words[first:word]
        return is_main and not is_known and (is_opened or self._is_loose_item(standing))

    def _is_loose_item(self, standing: Standing) -> bool:
        """In a contract, "(b) any change occurs;" goes on from a lead-in that was not found."""
        tree, text = self.tree, self.tree.text
        if not text.is_rulebook or text.item or standing.heading:
            return False
        marked = tree.asides.get(0, 1 if self.words[1] in (")", ".") else -1) + 1
        marked = marked or self.statuses.phrases.opening
        is_unended = self.words[tree.length - 1] in (";", ",", "or", "and")
        return marked < tree.length and (
            text.forms[marked].islower() or bool(marked) and is_unended
        )

    def _escapes_denial(self, proposition: Proposition, standing: Standing, worded: Worded) -> bool:
        clause, words = proposition.clause, self.words
        subject = worded.subject
        if not isinstance(subject, str) and self._is_denied(subject.start, standing):
            return True
        is_open = standing.modality is not None and standing.deontic not in (OBLIGATION, PERMISSION)
        if is_open:
            return False
        if self._denial and self._denial[0] < clause.word:
            return True
        # It shares the modal of "shall not", and no "but" says that it is spared the "not".
        shared = clause.leader.group if clause.leader else clause.group
        denials = [i + 1 for i in shared if words[i + 1] in lexicon.NOT and i < clause.word]
        is_shared = len(denials) == 1 and negation.negates(words, denials[0], clause.word)
        is_shared = is_shared and words[denials[0] - 1] in lexicon.MODALS
        is_cancelled = self.statuses[clause.word].place in ("governor", "subordinator")
        return is_shared and not is_cancelled and "but" not in words[denials[0] : clause.word]

    def _is_denied(self, subject: int, standing: Standing) -> bool:
        """Whether a "no" or "neither" opens it. The guest of "no guest who paid" did pay."""
        denials = (i for i in (subject - 1, subject) if self.words[i] in ("no", "neither"))
        is_denying = any(negation.is_denying_determiner(self.words, i) for i in denials)
        return is_denying and standing.status.place != "relative"

    def _hides_denial(self, standing: Standing, worded: Worded) -> bool:
        """Whether the "not" that denies the fact is nowhere in its tuple."""
        denial = standing.status.denial
        if self.words[denial] not in lexicon.NOT or "not" in worded.verb.lower():
            return False
        is_shown = any(each.start <= denial < each.end for each in worded.fillers)
        return not is_shown and not worded.verb.lower().replace("’", "'").count("n't")

    def _lacks_modal(self, proposition: Proposition) -> bool:
        """A bare verb after a modal that has none, or after a subject that it does not fit."""
        clause, subject, tree = proposition.clause, proposition.roles.subject, self.tree
        if (clause.leader or clause).group or not is_base(self.words[clause.word]):
            return False
        if proposition.kind != record.VERB or self.words[clause.word] != tree.lemmas[clause.word]:
            return False
        if self._modal and self._modal[0] < clause.word:
            return True
        if subject is None or not tree.text.is_rulebook or subject.head in tree.conjuncts:
            return False
        noun = self.words[subject.head]
        is_singular = noun == singular(noun) and noun not in lexicon.PRONOUNS
        return is_singular and not lexicon.MODALS.isdisjoint(self.words[: clause.word])

    def _is_disputed(self, proposition: Proposition, worded: Worded) -> bool:
        """Whether `sdp_roles` is sure of another agent, and gives the subject no role."""
        subject, theirs = worded.subject, self.tree.roles.get(proposition.predicate, {})
        if isinstance(subject, str) or proposition.kind != record.VERB or self.tree.text.item:
            return False
        if any(subject.start <= word < subject.end for word in theirs):
            return False
        return proposition.clause.finite and any(
            label == "ARG0"
            and score > _SURE
            and word < proposition.predicate
            and self.words[word] not in lexicon.RELATIVES
            and self.tree.parent[word] not in (NO_WORD, subject.role.head)
            for word, (label, score) in theirs.items()
        )
