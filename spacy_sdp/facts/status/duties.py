"""Who must, may, must not and need not: `fact.deontic`."""

from ..english import duty_words as table
from ..english import lexicon
from ..english.inflection import is_gerund, singular
from ..english.labels import (
    COMMAND,
    CONDITIONAL,
    EXEMPTION,
    OBLIGATION,
    PERMISSION,
    PROHIBITION,
    QUESTION,
)
from ..english.lexicon import PARTIES, word_set
from ..propositions import record
from ..propositions.record import Proposition
from ..syntax.clauses import Clause, Construction
from ..syntax.kinds import NOUN, VERB
from ..syntax.tree import CORE, NO_WORD
from .clauses import Statuses

# A duty, and the word that says so.
Duty = tuple[str, int]

_HALF_MODALS = lexicon.HAVE | lexicon.BE | {"got"}
_NO_DUTIES = word_set("could might would 'd had was were")
_STATES = word_set("be remain become")
_GUESSED_ABOUT = word_set("it that this he she they there i")
_MENTAL = word_set("think feel know want wish like believe wonder notice find")
_MAX_DEPTH = 3


class Duties:
    def __init__(self, statuses: Statuses) -> None:
        self.lemmas, self.is_rulebook = statuses.tree.lemmas, statuses.tree.text.is_rulebook
        self.tree, self.words = statuses.tree, statuses.tree.words
        self.statuses, self.clauses = statuses, statuses.clauses

    def of(self, proposition: Proposition) -> str | None:
        word = proposition.clause.word
        if proposition.extents is not None or self._is_supposed(word) or self._hands_on(word):
            return None
        if proposition.kind == record.EXISTENCE and not self.is_rulebook:
            return None
        if duty := self._of_clause(proposition.clause, 0):
            self.tree.log.add("duty", word, duty[1])
        return duty and duty[0]

    def _is_supposed(self, word: int) -> bool:
        """Whether it is asked about, or stands inside a condition: "if you must leave"."""
        tree, status = self.tree, self.statuses[word]
        if status.cue is not None and status.cue[0] == QUESTION:
            return True
        marker = tree.parent[tree.first_conjunct[word]]
        is_marked = self.words[marker] in ("if", "unless", "when", "where", "whether")
        return is_marked and status.context is not None and status.context[0] == CONDITIONAL

    def _hands_on(self, word: int) -> bool:
        """Whether the duty belongs to a verb further down: "is required to pay"."""
        tree = self.tree
        for child in tree.children[word]:
            for lower in [child] if child in self.clauses else tree.children[child]:
                governor = (
                    self._governor(lower) if word < lower and lower in self.clauses else NO_WORD
                )
                if governor in (word, child) and self.lemmas[governor] in table.GOVERNORS:
                    if governor != word:
                        return self.lemmas[word] in table.HOLDING
                    # "We may require you to pay" has a duty for each.
                    is_own = self._subject(lower) in (NO_WORD, self._subject(word))
                    return is_own or self._modal(self.clauses[word]) == NO_WORD
        return False

    def _governor(self, word: int) -> int:
        """The word whose complement this verb without a tense is, also through a preposition."""
        tree, words = self.tree, self.words
        first = tree.first_conjunct[word]
        above, tie, clause = tree.parent[first], tree.tie[first], self.clauses.get(first)
        if (
            clause is None
            or clause.finite
            or tie is None
            or tree.kinds[word] != VERB
            and not clause.group
        ):
            return NO_WORD
        if words[above] in ("for", "from", "to") and above not in self.clauses:
            is_selected = words[above] == "from" or self.lemmas[above - 1] in table.GOVERNORS
            return tree.parent[above] if is_selected else NO_WORD
        is_complement = tie[1] == first and tie[2] in CORE
        is_infinitive = tree.kinds[above] == NOUN and words[clause.opener] == "to"
        return above if is_complement or is_infinitive else NO_WORD

    def _of_clause(self, clause: Clause, depth: int) -> Duty | None:
        word, status = clause.word, self.statuses[clause.word]
        modal = self._modal(clause)
        if duty := self._of_own_word(clause, modal):
            return table.DENIED[duty] if status.negated else duty, word
        if modal != NO_WORD:
            duty = self._of_modal(clause, modal)
            return None if duty is None else (duty, modal)
        if (
            status.cue is not None
            and status.cue[0] == COMMAND
            and self.tree.parent[self.tree.first_conjunct[word]] == NO_WORD
        ):
            is_ban = status.negated and self.words[word] not in table.REASSURANCES
            return (PROHIBITION, status.denial) if is_ban else None
        return self._of_governed(word, depth) if depth < _MAX_DEPTH else None

    def _of_own_word(self, clause: Clause, modal: int) -> str | None:
        """As in "is not allowed" and "we prohibit spam"."""
        word, name, lemma = clause.word, self.words[clause.word], self.lemmas[clause.word]
        is_stated = clause.finite or self.lemmas[self.tree.parent[word]] in _STATES
        if not is_stated or name == "due" and self.words[word + 1] == "to":
            return None
        if lemma in table.PLEDGES and not (self.is_rulebook or self._has_party(word)):
            return None
        if name in table.ALONE and (
            self.statuses.roles[word].passive or self.tree.kinds[word] != VERB
        ):
            return table.GOVERNORS.get(lemma, OBLIGATION)
        if (
            lemma in table.ALONE_ACTIVE
            and modal == NO_WORD
            and (self.is_rulebook or self._has_party(word))
        ):
            duty = table.GOVERNORS.get(lemma, PERMISSION)
            return duty if (duty == PERMISSION) == self.statuses[word].negated else None
        return None

    def _modal(self, clause: Clause) -> int:
        """The last one counts: "will have to"."""
        words, found = self.words, NO_WORD
        for i in clause.group + clause.leader.group if clause.leader else clause.group:
            after = words[i + 1 + (words[i + 1] in lexicon.NOT)]
            is_half = words[i] in _HALF_MODALS and after == "to"
            if (
                words[i] in lexicon.MODALS or words[i] == "need" or is_half
            ) and found < i < clause.word:
                found = i
        return found if found in self.tree.served else NO_WORD

    def _of_modal(self, clause: Clause, at: int) -> str | None:
        words, word = self.words, clause.word
        modal, verb, negated = words[at], self.lemmas[word], self.statuses[word].negated
        after = [words[i] for i in (clause.leader or clause).group if i > at]
        is_guess = "have" in after or (is_gerund(words[word]) and "be" in after)
        is_condition = self.statuses[word].cue == (CONDITIONAL, at)
        is_done = self.tree.kinds[word] == VERB and not self.statuses.roles[word].passive
        defines = verb in table.DEFINING and not (is_done and self._has_party(word))
        if is_guess or is_condition or defines or modal in _NO_DUTIES:
            return None
        if modal in ("may", "can"):
            return (PROHIBITION if negated else PERMISSION) if self._permits(word, modal) else None
        if not (self._promises(word) if modal == "will" else self._binds(clause, modal)):
            return None
        if not negated:
            return OBLIGATION
        return EXEMPTION if modal == "need" or modal in lexicon.HAVE else PROHIBITION

    def _is_state(self, word: int) -> bool:
        return self.tree.kinds[word] != VERB or self.lemmas[word] in _STATES

    def _is_act(self, word: int) -> bool:
        """Whether it is something that a party does, though a passive may not say who."""
        verb = self.lemmas[word]
        is_done = self._has_party(word) or self.statuses.roles[word].passive
        is_happening = verb in table.HAPPENINGS and not (is_done and verb in table.ALSO_ACTS)
        return not is_happening and not self._is_state(word)

    def _permits(self, word: int, modal: str) -> bool:
        verb, subject = self.lemmas[word], self.words[self._subject(word)]
        negated, is_passive = self.statuses[word].negated, self.statuses.roles[word].passive
        if modal == "can" and self.words[self.tree.parent[self.tree.first_conjunct[word]]] == "so":
            # "so we can charge you" gives a purpose.
            return False
        if not self._is_act(word):
            return self.is_rulebook and negated and self._has_party(word) and verb in _STATES
        if modal == "can" and verb in table.ABILITIES:
            return verb == "have" and negated and self.is_rulebook
        if is_passive:
            return (
                verb in table.ACTS
                and (self.is_rulebook or negated)
                or self.is_rulebook
                and modal == "may"
            )
        if self.is_rulebook:
            is_able = modal == "can" and subject == "we" and verb not in table.ACTS
            # "The software may delete your data" is a warning, and "may not" a rule.
            is_ban = negated and modal == "may" and verb not in table.ABILITIES
            is_named = (
                self._subject(word) != NO_WORD
                and self.tree.text.forms[self._subject(word)][0].isupper()
            )
            is_agent = is_named and subject not in _GUESSED_ABOUT and verb in table.ACTS
            return not is_able and (self._has_party(word) or is_agent or is_ban)
        if subject == "you":
            return verb in table.ACTS or (modal == "may" and verb != "have")
        is_ours = subject == "we" and not {"you", "your"}.isdisjoint(self.words)
        return (singular(subject) in PARTIES or is_ours) and (
            verb in table.ACTS or modal == "may" and verb != "have"
        )

    def _promises(self, word: int) -> bool:
        """In a contract, "will" binds."""
        verb, roles = self.lemmas[word], self.statuses.roles[word]
        if not self.is_rulebook or not self._is_act(word) or verb in table.ABILITIES:
            return False
        return verb in table.ACTS if roles.passive else self._has_party(word)

    def _binds(self, clause: Clause, modal: str) -> bool:
        word = clause.word
        verb, subject = self.lemmas[word], self.words[self._subject(word)]
        if modal in lexicon.BE:
            return self._is_act(word) and (
                self.is_rulebook or singular(subject) in PARTIES or subject == "you"
            )
        if verb == "have" and modal == "shall":
            return self._has_party(word)
        if self._is_state(word):
            if modal == "shall":
                return self._has_party(word) or clause.construction is not Construction.IDENTITY
            return self.is_rulebook or subject not in _GUESSED_ABOUT
        if self._is_act(word) or (modal == "must" and self.is_rulebook):
            return True
        return (
            modal != "shall"
            and verb in table.ALSO_ACTS
            or self._has_party(word)
            and verb not in _MENTAL
        )

    def _of_governed(self, word: int, depth: int) -> Duty | None:
        tree, words = self.tree, self.words
        governor = holder = self._governor(word)
        if governor == NO_WORD:
            return self._of_purpose(word, depth)
        while holder != NO_WORD and holder not in self.clauses:
            holder = tree.parent[tree.first_conjunct[holder]]
        duty = table.GOVERNORS.get(self.lemmas[governor])
        if holder == NO_WORD or self._is_supposed(holder):
            return None
        if duty is None:
            is_same = self.lemmas[governor] in table.SAME_DUTY and holder == governor
            return self._of_clause(self.clauses[holder], depth + 1) if is_same else None
        is_personal = (
            self.is_rulebook
            or self._has_party(word)
            or self._subject(word) == self._subject(holder)
        )
        if (
            word < governor
            or not self._governs(governor, holder, duty)
            or not is_personal
            and duty != PROHIBITION
        ):
            return None
        is_denied = self.statuses[holder].negated and words[holder] != "excuse"
        if is_denied or (
            holder != governor and self.statuses.denials.of_argument(governor) != NO_WORD
        ):
            return table.DENIED[duty], governor
        is_refrained = self.statuses[word].negated and (duty != PROHIBITION and duty != EXEMPTION)
        return table.OF_DENIED_ACT[duty] if is_refrained else duty, governor

    def _governs(self, governor: int, holder: int, duty: str) -> bool:
        """Not in "Ann agreed to come", "waives the right to sue" or "it allows you to sync"."""
        if holder != governor:
            return (
                self.lemmas[holder] in table.HOLDING
                or self.words[holder] == "under"
                or holder > governor
            )
        is_party, roles = self._has_party(holder), self.statuses.roles[holder]
        if self.words[governor].startswith("need") and any(
            role.name == "ARG2" and self.tree.kinds[role.head] == NOUN and role.head < holder
            for role in roles.others
        ):
            # "the rights that we need to run it"
            return False
        if self.lemmas[governor] in table.PLEDGES:
            return self.is_rulebook or is_party and not self.words[governor].endswith("ed")
        is_active = self.tree.kinds[governor] == VERB and not self.statuses.roles[holder].passive
        return duty != PERMISSION or not is_active or is_party or self.statuses[holder].negated

    def _of_purpose(self, word: int, depth: int) -> Duty | None:
        """The sending of "You must not use it to send spam"."""
        tree = self.tree
        marker = tree.parent[tree.first_conjunct[word]]
        if self.words[marker] != "to" or tree.parent[marker] not in self.clauses:
            return None
        above = self._of_clause(self.clauses[tree.parent[marker]], depth + 1)
        return above if above and above[0] == PROHIBITION and self.statuses[word].negated else None

    def _subject(self, word: int) -> int:
        subject = self.statuses.roles[word].subject
        return NO_WORD if subject is None else subject.head

    def _has_party(self, word: int) -> bool:
        subject = self._subject(word)
        if self.lemmas[subject] in PARTIES or self.words[subject] in ("you", "we", "one"):
            return True
        if not self.is_rulebook or subject == NO_WORD:
            return False
        is_named = self.tree.text.is_name(subject) and not self.tree.has_incoming(subject, "BV")
        return is_named or self.words[subject] in (
            "he",
            "she",
            "they",
            "i",
            "either",
            "neither",
            "each",
        )
