"""Who must, may, must not and need not: `fact.deontic`."""

from ..english import duty_words as table
from ..english import lexicon
from ..english.inflection import is_gerund
from ..english.labels import (
    COMMAND,
    CONDITIONAL,
    EXEMPTION,
    OBLIGATION,
    PERMISSION,
    POSSIBLE,
    PROHIBITION,
    QUESTION,
)
from ..english.lexicon import PARTIES, word_set
from ..propositions import record
from ..propositions.record import Proposition
from ..syntax.clauses import Clause
from ..syntax.kinds import NOUN, VERB
from ..syntax.tree import NO_WORD
from .clauses import Statuses

# A duty, and the word that says so.
Duty = tuple[str, int]

_HALF_MODALS = lexicon.HAVE | lexicon.BE | {"got"}
_NO_DUTIES = word_set("could might would 'd had was were")
_STATES = word_set("be remain become")
_CALLING = word_set("hold deem consider")
_GUESSED_ABOUT = word_set("it that this he she they there i")
_PERSONS = word_set("he she they i either neither each other both")
_SUPPOSING = word_set("if unless when where whether until")
_JOINTS = word_set(", and or but")
# They only say how a contract works: "Nothing in this Agreement shall limit".
_TEXTS = word_set("nothing agreement contract lease section provision clause waiver acceptance")
_MAX_DEPTH = 3
# How many words may stand between "the right" and its "to".
_REACH = 25


class Duties:
    def __init__(self, statuses: Statuses) -> None:
        self.statuses, self.clauses, self.tree = statuses, statuses.clauses, statuses.tree
        self.words, self.lemmas = self.tree.words, self.tree.lemmas
        self.is_rulebook = self.tree.text.is_rulebook
        self._has_governors = not table.GOVERNORS.keys().isdisjoint(self.lemmas)

    def of(self, proposition: Proposition) -> Duty | None:
        word = proposition.clause.word
        if proposition.extents is not None or self._is_supposed(word) or self._hands_on(word):
            return None
        if proposition.kind == record.EXISTENCE and not self.is_rulebook:
            return None
        if duty := self._of_clause(proposition.clause, 0):
            self.tree.log.add("duty", word, duty[1])
        return duty

    def _is_supposed(self, word: int) -> bool:
        """Whether it is asked about, or only says which case or thing is meant."""
        tree, status = self.tree, self.statuses[word]
        first = tree.first_conjunct[word]
        if status.cue is not None and status.cue[0] == QUESTION or first not in self.clauses:
            return first in self.clauses
        marker, start = tree.parent[first], self.statuses.phrases.start(first)
        if self.words[marker] in _SUPPOSING or status.place == "condition":
            # A contract's "provided that" lays down a rule.
            context = status.context or ("", NO_WORD)
            return context[0] == CONDITIONAL and self.words[context[1]] != "provided"
        # "such data as the Buyer may request", "any claim that you may have"
        is_open = status.cue is not None and self.words[status.cue[1]] in ("may", "can")
        is_relative = status.place == "relative" and _JOINTS.isdisjoint(
            self.words[max(start - 2, 0) : start]
        )
        return is_open and (is_relative or "as" in (self.words[marker], self.words[start - 1]))

    def _hands_on(self, word: int) -> bool:
        """Whether the duty belongs to a verb further down: "is required to pay"."""
        for lower in self.clauses if self._has_governors else ():
            governor = self._governor(lower) if lower > word else NO_WORD
            if self.lemmas[governor] not in table.GOVERNORS or self._holder(governor) != word:
                continue
            if governor != word:
                return self.lemmas[word] in table.HOLDING
            # "We may require you to pay" has a duty for each.
            is_own = self._subject(lower) in (NO_WORD, self._subject(word))
            return is_own or self._modal(self.clauses[word]) == NO_WORD
        return False

    def _holder(self, word: int) -> int:
        """The word's own clause, or else the one that it stands in."""
        while word != NO_WORD and word not in self.clauses:
            word = self.tree.parent[self.tree.first_conjunct[word]]
        return word

    def _governor(self, word: int) -> int:
        """The word whose complement this verb without a tense is, also through a preposition."""
        tree, words, clause = self.tree, self.words, self.clauses[word]
        first = tree.first_conjunct[word]
        lead = clause if clause.group and not clause.leader else self.clauses.get(first)
        if lead is None or lead.finite or (tree.kinds[word] != VERB and not lead.group):
            return NO_WORD
        if self.is_rulebook and (found := self._governor_before(lead.opener)) != NO_WORD:
            return found
        above = tree.parent[first]
        if words[above] in ("for", "from", "to") and above not in self.clauses:
            is_selected = words[above] == "from" or self.lemmas[above - 1] in table.GOVERNORS
            return tree.parent[above] if is_selected else NO_WORD
        is_infinitive = tree.kinds[above] == NOUN and words[lead.opener] == "to"
        return above if tree.is_complement(first) or is_infinitive else NO_WORD

    def _governor_before(self, opener: int) -> int:
        """By the order of the words: "the right, but not the obligation, at any time to enter"."""
        words, lemmas = self.words, self.lemmas
        to = opener + (words[opener] in lexicon.NOT)
        if words[to] != "to" or not self._has_governors:
            return NO_WORD
        is_next = (
            words[opener - 1] in ("and", "or") or words[opener - 1] == "," and "to" in words[:to]
        )
        for i in range(opener - 1, -1 if is_next else max(opener - _REACH, -1), -1):
            is_aside = "not" in words[max(i - 2, 0) : i] and "but" in words[max(i - 3, 0) : i]
            is_aside |= any(left < i < right < to for left, right in self.tree.asides.items())
            if is_aside:
                continue
            is_open = not is_next or "to" in words[i + 1 : i + 3] or words[i + 1] == ","
            if lemmas[i] in table.GOVERNORS and is_open:
                is_held = i in self.clauses or words[i - 1] not in ("its", "their", "any", "all")
                is_near = i + 1 == opener or words[i + 1] in (",", "(", "and", "or", "not")
                is_far = words[i] in table.RIGHTS and is_held
                return i if is_near or is_far or is_next else NO_WORD
            clause = self.clauses.get(i)
            if words[i] == ";" or clause and (clause.finite if is_next else bool(clause.group)):
                break
        return NO_WORD

    def _of_clause(self, clause: Clause, depth: int) -> Duty | None:
        word, status = clause.word, self.statuses[clause.word]
        modal = self._modal(clause)
        thing = None if self.words[modal] == "would" else self._of_object(word)
        if duty := self._of_own_word(clause, modal) or thing:
            is_denied = status.negated or self._is_called(word) and self._is_denied(word)
            return table.DENIED[duty] if is_denied else duty, word
        if modal != NO_WORD:
            duty = self._of_modal(clause, modal)
            return None if duty is None else (duty, modal)
        is_top = self.tree.parent[self.tree.first_conjunct[word]] == NO_WORD
        if status.cue is not None and status.cue[0] == COMMAND and is_top:
            is_ban = status.negated and self.words[word] not in table.REASSURANCES
            return (PROHIBITION, status.denial) if is_ban else None
        return self._of_governed(word, depth) if depth < _MAX_DEPTH else None

    def _is_called(self, word: int) -> bool:
        return self.lemmas[self.tree.parent[word]] in _CALLING

    def _is_denied(self, word: int) -> bool:
        """Whether the clause above is denied, as in "shall not be held liable"."""
        holder = self._holder(self.tree.parent[word])
        return holder != NO_WORD and self.statuses[holder].negated

    def _of_own_word(self, clause: Clause, modal: int) -> str | None:
        """As in "is not allowed" and "we prohibit spam"."""
        word, name, lemma = clause.word, self.words[clause.word], self.lemmas[clause.word]
        is_linked = self.lemmas[self.tree.parent[word]] in _STATES or self._is_called(word)
        is_stated = clause.finite or is_linked or word in self.tree.joined and self.is_rulebook
        if not is_stated or name == "due" and self.words[word + 1] == "to":
            return None
        is_binding = self.is_rulebook or self._has_party(word)
        if lemma in table.PLEDGES and not (is_binding or self.words[modal] == "will"):
            return None
        is_passive = self.statuses.roles[word].passive or self.tree.kinds[word] != VERB
        if name in table.ALONE and is_passive:
            is_open = self.words[modal] in ("may", "can", "might", "could")
            return None if is_open else table.GOVERNORS.get(lemma, OBLIGATION)
        if lemma in table.ALONE_ACTIVE and modal == NO_WORD and is_binding:
            duty = table.GOVERNORS.get(lemma, PERMISSION)
            return duty if (duty == PERMISSION) == self.statuses[word].negated else None
        return None

    def _of_object(self, word: int) -> str | None:
        """As in "shall have no liability" and "shall not be held liable"."""
        if self.lemmas[word] not in table.HOLDING or not self.is_rulebook:
            return None
        if self.words[word] == "held" and self.words[word + 1] in ("liable", "responsible"):
            return OBLIGATION
        thing = self.statuses.roles[word].named("ARG2")
        if thing is None and self.words[word + 1] == "under":
            thing = self.statuses.roles[word].named("under")
        noun = self.lemmas[thing.head] if thing else ""
        is_burden = noun in table.BURDENS or noun in table.RIGHTS and self.lemmas[word] == "have"
        return table.GOVERNORS[noun] if is_burden and self.clauses[word].finite else None

    def _modal(self, clause: Clause) -> int:
        """The last one counts: "will have to"."""
        words, found = self.words, NO_WORD
        for i in clause.group + clause.leader.group if clause.leader else clause.group:
            after = words[i + 1 + (words[i + 1] in lexicon.NOT)]
            is_half = words[i] == "need" or words[i] in _HALF_MODALS and after == "to"
            if (words[i] in lexicon.MODALS or is_half) and found < i < clause.word:
                found = i
        return found if found in self.tree.served else NO_WORD

    def _of_modal(self, clause: Clause, at: int) -> str | None:
        words, word = self.words, clause.word
        modal, verb, negated = words[at], self.lemmas[word], self.statuses[word].negated
        after = [words[i] for i in (clause.leader or clause).group if i > at]
        is_guess = "have" in after or (is_gerund(words[word]) and "be" in after)
        is_condition = self.statuses[word].cue == (CONDITIONAL, at)
        is_own_act = self._has_party(word) and verb not in ("mean", "deem", "inure", "refer")
        is_own_act &= self.tree.kinds[word] == VERB and not self.statuses.roles[word].passive
        defines = verb in table.DEFINING and not is_own_act
        is_text = self.lemmas[self._subject(word)] in _TEXTS
        defines |= (
            is_text and not self.statuses.roles[word].passive and (negated or modal == "will")
        )
        context = self.statuses[word].context
        context = context or self.statuses[word].cue
        is_guess |= modal == "will" and context is not None and context[0] == POSSIBLE
        if is_guess or is_condition or defines or modal in _NO_DUTIES:
            return None
        if modal in ("may", "can"):
            return (PROHIBITION if negated else PERMISSION) if self._permits(word, modal) else None
        if not (self._promises(word) if modal == "will" else self._binds(word, modal)):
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
        verb, subject = self.lemmas[word], self.lemmas[self._subject(word)]
        negated, is_passive = self.statuses[word].negated, self.statuses.roles[word].passive
        if modal == "can" and self.words[self.tree.parent[self.tree.first_conjunct[word]]] == "so":
            # "so we can charge you" gives a purpose.
            return False
        is_arranged = self.is_rulebook and self.statuses.roles[word].named("ARG3") is not None
        if not self._is_act(word) or verb == "have" and not (negated or is_arranged):
            return self.is_rulebook and negated and self._has_party(word) and verb in _STATES
        if modal == "can" and verb in table.ABILITIES:
            return verb == "have" and negated and self.is_rulebook
        if is_passive:
            is_listed = verb in table.ACTS and (self.is_rulebook or negated)
            return is_listed or self.is_rulebook and modal == "may"
        if self.is_rulebook:
            is_able = modal == "can" and subject == "we" and verb not in table.ACTS
            # "The software may delete your data" is a warning, and "may not" a rule.
            is_ban = negated and modal == "may" and verb not in table.ABILITIES
            return not is_able and (self._has_party(word) or is_ban)
        is_ours = subject == "we" and not {"you", "your"}.isdisjoint(self.words)
        is_allowed = verb in table.ACTS or modal == "may" and verb != "have"
        return (subject in PARTIES or subject == "you" or is_ours) and is_allowed

    def _promises(self, word: int) -> bool:
        """In a contract, "will" binds."""
        verb, roles = self.lemmas[word], self.statuses.roles[word]
        if not self.is_rulebook or not self._is_act(word) or verb in table.ABILITIES:
            return False
        return verb not in table.OUTCOMES and (roles.passive or self._has_party(word))

    def _binds(self, word: int, modal: str) -> bool:
        verb, subject = self.lemmas[word], self.lemmas[self._subject(word)]
        if modal in lexicon.BE:
            return self._is_act(word) and (self.is_rulebook or self._has_party(word))
        if verb == "have" and modal == "shall":
            thing = self.statuses.roles[word].named("ARG2")
            is_defined = thing is not None and self.words[thing.head].startswith(
                ("meaning", "effect", "force")
            )
            return self._has_party(word) and not is_defined
        if self._is_state(word):
            if modal == "shall":
                return self._has_party(word) or verb not in _STATES
            return self.is_rulebook or subject not in _GUESSED_ABOUT
        if self._is_act(word) or (modal == "must" and self.is_rulebook):
            return True
        is_own = self._has_party(word) and verb not in table.MENTAL
        return is_own or modal != "shall" and verb in table.ALSO_ACTS

    def _of_governed(self, word: int, depth: int) -> Duty | None:
        governor = self._governor(word)
        if governor == NO_WORD:
            return self._of_purpose(word, depth)
        holder, duty = self._holder(governor), table.GOVERNORS.get(self.lemmas[governor])
        if holder == word:
            holder = NO_WORD
        if holder != NO_WORD and self._is_supposed(holder):
            return None
        if duty is None:
            if holder != governor or self.lemmas[governor] not in table.SAME_DUTY:
                return None
            above = self._of_clause(self.clauses[holder], depth + 1)
            is_refrained = self.statuses[word].negated and not self.statuses[holder].negated
            return (
                above and (table.OF_DENIED_ACT.get(above[0], above[0]), above[1])
                if is_refrained
                else above
            )
        if word < governor or not self._governs(governor, holder, word):
            return None
        is_denied = holder != NO_WORD and self.statuses[holder].negated
        is_denied &= self.words[holder] != "excuse"
        if is_denied or "no" in self.words[max(governor - 2, 0) : governor]:
            return table.DENIED[duty], governor
        if holder != governor and self.statuses.denials.of_argument(governor) != NO_WORD:
            return table.DENIED[duty], governor
        # By its own "not", and not that of "the right, but not the obligation, to".
        status = self.statuses[word]
        is_refrained = status.negated and (not status.implied or self.lemmas[governor] == "refrain")
        return table.OF_DENIED_ACT.get(
            duty, duty
        ) if is_refrained and duty != PROHIBITION else duty, governor

    def _governs(self, governor: int, holder: int, word: int) -> bool:
        """Not in "Ann agreed to come", "waives the right to sue" or "it allows you to sync"."""
        lemma = self.lemmas[governor]
        duty = table.GOVERNORS[lemma]
        if holder == NO_WORD:
            return self.is_rulebook
        is_personal = self._has_party(word) or self._subject(word) == self._subject(holder)
        if not (self.is_rulebook or is_personal or duty == PROHIBITION):
            return False
        if holder != governor:
            is_held = self.lemmas[holder] in table.HOLDING or self.words[holder] == "under"
            return is_held or holder > governor
        is_party, roles = self._has_party(holder), self.statuses.roles[holder]
        thing = roles.named("ARG2")
        if (
            lemma == "need"
            and thing
            and self.tree.kinds[thing.head] == NOUN
            and thing.head < holder
        ):
            # "the rights that we need to run it"
            return False
        if not self.clauses[holder].finite and lemma in ("need", "require", "necessary"):
            # "the tools required to do the work", "as needed to run it"
            return False
        if lemma in table.PLEDGES:
            return self.is_rulebook or is_party and not self.words[governor].endswith("ed")
        is_active = self.tree.kinds[governor] == VERB and not roles.passive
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
        lemma = self.lemmas[subject]
        if lemma in PARTIES or lemma in ("you", "we", "one"):
            return True
        if not self.is_rulebook or subject == NO_WORD:
            # "(ii) will conduct business" goes on from a party, and "it may take time" does not.
            clause = self.clauses[word]
            goes_on = clause.finite and not self.words[clause.opener - 1].isalpha()
            return self.is_rulebook and (bool(self.tree.text.item) or goes_on)
        is_term = self.tree.text.forms[subject][0].isupper() and lemma not in table.THINGS
        # As in "Acme agrees that it will".
        is_party_again = lemma == "it" and self.words[subject - 1] in ("that", ",", ")", "and")
        return lemma in _PERSONS or is_party_again or (is_term and lemma not in _GUESSED_ABOUT)
