"""What a clause's place in its sentence says about it, whatever its own words are."""

from typing import NamedTuple

from ..english import lexicon
from ..english.duty_words import ALONE
from ..english.governors import (
    FAILS,
    GRANTED,
    HOLDS,
    IMPLICATIVE,
    Effect,
    Form,
    find_rule,
    is_known,
)
from ..english.inflection import is_gerund, is_surely_past
from ..english.labels import COMMAND, CONDITIONAL, INTENDED, NECESSARY, POSSIBLE, QUESTION, REPORTED
from ..english.lexicon import DEFINITE, word_set
from ..propositions.roles import Roles
from ..syntax.clauses import Clause
from ..syntax.kinds import CONJUNCTION, NOUN, OTHER, PREPOSITION, VERB
from ..syntax.phrases import Phrases
from ..syntax.tree import CORE, NO_WORD
from . import modality
from .denial import Denials
from .modality import Cue

_DENYING = word_set("without instead_of rather_than far_from short_of as_opposed_to")
_PURPOSES = word_set("to for in_order_to so_as_to so_that in_order_that in_order_for lest")
_PRETENCES = word_set("as_if as_though like")
_TIMES = word_set("when whenever once until till after before as_soon_as")
# In a contract, these open a case that may never come about.
_CASES = _TIMES | word_set("where while except")
_JOINERS = word_set("and but or nor so yet : ; -")
# The word that they modify says what becomes of their clause: "accused of", "kept from".
_GOVERNED = word_set("of from for about in into on against at to with")
_GRANTING = word_set("after despite since for because_of in_spite_of")
_INDEFINITE = word_set("a an any no anyone anybody anything someone somebody something")
_SAYING = word_set("say ask add write shout tell reply cry whisper")
_LIKING = word_set("like love hate")
_MAKING = word_set("make")
_GIVING = word_set("give")
_GOING = word_set("go")
_ASKING = word_set("ask")
_SEEKING = word_set("call ask plan look wait search hope proposal demand need")
_USING = word_set("use access employ exploit")
_HAVING = word_set("have get give grant see find be")
_PREVENTING = word_set("defuse foil thwart avert disarm intercept abort prevent extinguish")
_FORESTALLING = word_set(
    "stop catch cancel die kill destroy rescue save escape flee halt remove fix spot detect contain"
    " withdraw abandon seize block collapse intervene find discover uncover locate arrest shoot"
    " evacuate recall treat capture detain shut delete repair"
)
# One has these for what one did.
_DESERTS = word_set("award prize medal reputation praise credit fine penalty reason apology")
_FREE_RELATIVES = lexicon.QUESTION_WORDS - {"when"}


class Status(NamedTuple):
    # The word that denies the clause.
    denial: int = NO_WORD
    cue: Cue | None = None
    # A cue that also covers clauses which this one takes for granted, such as a "because" clause.
    context: Cue | None = None
    # Whether the denial stands outside the clause, as "forgot" does.
    implied: bool = False
    # Whether it may be a question or a command.
    is_main: bool = False
    # How it is tied to the sentence, such as "relative".
    place: str = ""

    @property
    def negated(self) -> bool:
        return self.denial != NO_WORD


ASSERTED = Status()


def _under(cue: Cue | None, denial: int = NO_WORD) -> Status:
    return Status(denial, cue, cue)


class Embeddings:
    def __init__(
        self,
        clauses: dict[int, Clause],
        roles: dict[int, Roles],
        phrases: Phrases,
        denials: Denials,
        statuses: dict[int, Status],
    ) -> None:
        """`statuses` has the clauses above each one that is asked about."""
        self.tree, self.clauses, self.roles = phrases.tree, clauses, roles
        self.lemmas = phrases.tree.lemmas
        self.phrases, self.denials, self.statuses = phrases, denials, statuses

    def of(self, clause: Clause) -> Status:
        rule, cue, status = self._judge(clause)
        if cue != NO_WORD:
            self.tree.log.add(rule, clause.word, cue)
        return Status(*status[:-1], rule)

    def _judge(self, clause: Clause) -> tuple[str, int, Status]:
        """The rule for the clause's place, the word that it goes by, and what it says."""
        tree, words, word = self.tree, self.tree.words, clause.word
        parent, tie = tree.parent[word], tree.tie[word]
        start = self.phrases.start(word)
        is_loose = tie is None or tie[2] in ("parenthetical", "discourse") or word in tree.joined
        is_loose |= self._lacks_pronoun(clause, parent)
        is_complement = not is_loose and not tree.is_modifier(word) and tree.kinds[parent] == VERB
        if not is_complement and (first := modality.opening_condition(tree, start)) != NO_WORD:
            return "condition", first, _under((CONDITIONAL, first))
        if tie is None and word not in tree.roots and (status := self._of_loose(clause, start)):
            return "governor", max(status.denial, status.cue[1] if status.cue else NO_WORD), status
        if words[clause.opener - 2 : clause.opener] == ["rather", "than"]:
            return "subordinator", clause.opener - 2, Status(clause.opener - 2)
        is_free = is_loose or tie is not None and tie[2] not in CORE and not tree.is_modifier(word)
        if is_free and self._is_infinitive(clause):
            return "plan", clause.opener, _under((INTENDED, clause.opener))
        if tie is None or is_loose:
            cue = modality.of_sentence_opening(tree)
            return "opening", cue[1] if cue else NO_WORD, Status(NO_WORD, cue, cue, is_main=True)
        if tree.is_modifier(word):
            if tree.kinds[parent] == NOUN and parent not in self.clauses:
                return "relative", parent, self._of_relative(clause, parent)
            return "adjunct", parent, self._of_adjunct(clause)
        if tree.kinds[parent] in (PREPOSITION, CONJUNCTION) and tie[2] == "ARG2":
            return "subordinator", parent, self._of_marked(clause, parent)
        if tree.words[parent] in ("too", "enough", "so"):
            return "result", parent, self._of_result(parent)
        if tree.kinds[parent] in (PREPOSITION, OTHER) or tie[2] not in CORE:
            return "adjunct", parent, _under(self._above(word).context)
        return "governor", parent, self._of_complement(clause, parent, start)

    def _lacks_pronoun(self, clause: Clause, noun: int) -> bool:
        """ "Acme, at its option, may sell" has no relative clause, whatever its edges are."""
        tree, subject = self.tree, self.roles[clause.word].subject
        is_own = subject is not None and subject.head == noun < clause.opener < clause.word
        is_modal = tree.words[clause.opener] in lexicon.MODALS and tree.is_modifier(clause.word)
        return (
            is_own and is_modal and lexicon.RELATIVES.isdisjoint(tree.words[noun : clause.opener])
        )

    def _of_loose(self, clause: Clause, start: int) -> Status | None:
        """The parser left the clause without a governor, but the words before it may name one."""
        words = self.tree.words
        before = self.tree.word_before(start - (words[start - 1] == "that"))
        is_embedded = words[start - 1] == "that" or self._is_infinitive(clause)
        if (is_embedded or not clause.finite) and is_known(words[before], self._form(clause)):
            return self._of_complement(clause, before, start)
        if self._is_infinitive(clause):
            return _under((INTENDED, clause.opener))
        if words[before] in _DENYING or f"{words[before - 1]} {words[before]}" in _DENYING:
            return Status(before)
        return None

    def _above(self, word: int) -> Status:
        """The status of the nearest clause above a word."""
        return self.statuses.get(self._clause_above(word), ASSERTED)

    def _clause_above(self, word: int) -> int:
        tree = self.tree
        word = tree.parent[tree.first_conjunct[word]]
        while word != NO_WORD and word not in self.statuses:
            word = tree.parent[tree.first_conjunct[word]]
        return word

    def _is_infinitive(self, clause: Clause) -> bool:
        words = self.tree.words
        return words[clause.opener + (words[clause.opener] in lexicon.NOT)] in lexicon.TO

    def _of_relative(self, clause: Clause, noun: int) -> Status:
        """It is taken for granted, unless its noun may not exist: "we want a car that flies"."""
        tree, word = self.tree, clause.word
        if self._is_infinitive(clause):
            before = tree.words[max(noun - 4, 0) : noun]
            if any(each in ("first", "last", "only") or each.endswith("iest") for each in before):
                return _under(self._above(word).cue)
            return self._of_complement(clause, noun, clause.opener)
        start = self.phrases.start(word)
        above = self._above(word)
        if word < noun:
            return ASSERTED
        if tree.words[clause.opener] == "be" and tree.words[noun + 1] == "that":
            # "his order that it be closed"
            return _under((COMMAND, noun))
        marker = tree.parent[tree.first_conjunct[noun]]
        if (
            tree.words[marker] == "for"
            and tree.lemmas[marker - 1] in _SEEKING
            and not clause.finite
        ):
            # "calls for a bridge linking them"
            return _under((INTENDED, marker - 1))
        if "," in tree.words[max(noun, start - 2) : start]:
            # "She says that it leaked oil, which killed the fish": that is her claim too.
            is_told = (
                above.context is not None
                and above.context[0] == REPORTED
                and tree.parent[noun] < noun
            )
            return _under(above.context) if is_told and not tree.text.is_name(noun) else ASSERTED
        is_object = NO_WORD < tree.parent[noun] < noun
        denial = self.denials.of_argument(noun)
        if denial != NO_WORD and is_object:
            return _under(above.cue, denial)
        determiners = [tree.words[link[0]] for link in tree.incoming[noun] if link[2] == "BV"]
        is_wished = (
            not determiners
            and not clause.finite
            and above.cue is not None
            and above.cue[0] in (INTENDED, COMMAND)
        )
        if cue := self._of_kind(clause, noun, determiners):
            return _under(cue)
        if _INDEFINITE.isdisjoint([*determiners, tree.words[noun]]) and not (
            is_wished and is_object
        ):
            return ASSERTED
        is_known = "any" not in determiners and self._is_past(clause) and not above.negated
        if above.cue is not None and above.cue[0] in (INTENDED, COMMAND, NECESSARY) and is_known:
            # "to film a pilot, which was never shown" tells what became of it.
            return ASSERTED
        if above.negated and is_object and above.cue is None:
            return _under((POSSIBLE, above.denial))
        return _under(above.cue)

    def _of_kind(self, clause: Clause, noun: int, determiners: list[str]) -> Cue | None:
        """A rule on "accounts registered by bots" does not say that there are any."""
        tree, holder = self.tree, self._clause_above(clause.word)
        is_owned = tree.has_incoming(noun, "poss") or tree.text.is_name(noun)
        if holder == NO_WORD or is_owned or not DEFINITE.isdisjoint(determiners):
            return None
        above, upper = self.statuses[holder], self.clauses[holder]
        is_rule = tree.words[holder] in ALONE or any(tree.words[i] == "will" for i in upper.group)
        is_open = above.cue is not None and above.cue[0] not in (REPORTED, INTENDED, COMMAND)
        if self._is_past(upper) and not is_open or self._is_past(clause) and "a" in determiners:
            return None
        is_bare = not any(tree.words[link[0]][0].isdigit() for link in tree.incoming[noun])
        if is_bare and (is_rule or is_open or above.negated or tree.text.is_rulebook):
            return above.cue if is_open and above.cue[0] != NECESSARY else (POSSIBLE, noun)  # type: ignore[index]
        return None

    def _of_adjunct(self, clause: Clause) -> Status:
        if self._is_infinitive(clause):
            return _under((INTENDED, clause.opener))
        above = self._above(clause.word)
        goes_along = not clause.finite and is_gerund(self.tree.words[clause.word])
        return _under(above.cue if goes_along else above.context)

    def _of_marked(self, clause: Clause, marker: int) -> Status:
        """A clause after a preposition or a subordinator."""
        tree, words = self.tree, self.tree.words
        name, first, governor = tree.name(marker), tree.first_word(marker), tree.parent[marker]
        # The parser may miss the edge that joins two words into one marker.
        names = name, f"{words[first - 1]} {name}", f"{name} {words[marker + 1]}"
        above = self.statuses.get(marker) or self._above(marker)
        is_gerundive = not clause.finite and is_gerund(words[clause.opener])
        if (word := modality.condition_word(tree, marker)) != NO_WORD:
            return _under((CONDITIONAL, word))
        if not _DENYING.isdisjoint(names):
            if name == "without" and above.negated:
                # "He never leaves without paying"
                return _under(above.cue and (CONDITIONAL, marker))
            return Status(first, above.cue, above.context)
        if not _PRETENCES.isdisjoint(names):
            return _under((POSSIBLE, first))
        if not _PURPOSES.isdisjoint(names) and not is_gerundive:
            goes_on = words[marker - 1] == "on" and self.lemmas[governor] in _GOING
            is_outcome = goes_on or words[marker - 1] == "only" or (clause.finite and name == "for")
            if name == "to" and self._is_banned_use(governor, above):
                return Status(above.denial, above.cue, above.context)
            if is_outcome or (self._is_past(clause) and words[clause.opener] not in lexicon.MODALS):
                return _under(above.cue)
            return _under((INTENDED, first))
        if name in _JOINERS:
            return Status(NO_WORD, above.context, above.context, is_main=above.context is None)
        if not clause.finite and name in _GOVERNED and governor != NO_WORD:
            if is_known(words[governor], Form.GERUND) or name == "from":
                return self._of_complement(clause, governor, marker + 1)
            if name == "against":
                return _under((POSSIBLE, marker))
        if name == "before" and (status := self._of_before(clause, marker, above)):
            return status
        if (
            name == "for"
            and is_gerundive
            and tree.kinds[governor] == NOUN
            and governor not in self.clauses
        ) and self.lemmas[governor] not in _DESERTS:
            # "a tool for cutting pipes"
            return _under((INTENDED, marker))
        if (
            (name in _TIMES or words[first - 2 : first + 1] == ["as", "soon", "as"])
            and self._is_future(governor, above)
            and not self._is_past(clause)
        ):
            return _under((CONDITIONAL, first))
        if name in _CASES and tree.text.is_rulebook and not self._is_past(clause):
            return _under((CONDITIONAL, first))
        if clause.finite or name in _GRANTING:
            return _under(above.context)
        if above.cue is None and self._is_future(governor, above):
            # "We will tell you by posting a notice"
            return _under((INTENDED, marker))
        if name == "by" and above.negated:
            return _under(above.cue or (POSSIBLE, above.denial))
        return _under(above.cue)

    def _is_banned_use(self, verb: int, above: Status) -> bool:
        """Both are forbidden in "You must not use it to send spam"."""
        return above.negated and above.cue is not None and self.tree.lemmas[verb] in _USING

    def _of_before(self, clause: Clause, marker: int, above: Status) -> Status | None:
        """What "was defused before it exploded" was in time to prevent."""
        words, verb = self.tree.words, self.lemmas[self.tree.parent[marker]]
        if above.negated or self.tree.parent[marker] not in self.clauses:
            return None
        if verb in _PREVENTING or any(words[i] == "could" for i in clause.group):
            return Status(marker, above.cue, above.context)
        return _under(above.cue or (POSSIBLE, marker)) if verb in _FORESTALLING else None

    def _is_future(self, word: int, status: Status) -> bool:
        if status.cue is not None and status.cue[0] not in (REPORTED, QUESTION):
            return True
        clause = self.clauses.get(word)
        return clause is not None and any(self.tree.words[i] == "will" for i in clause.group)

    def _is_past(self, clause: Clause) -> bool:
        opener = self.tree.words[clause.opener]
        return clause.finite and is_surely_past(opener)

    def _of_result(self, degree: int) -> Status:
        """As in "too tired to go", "old enough to go" and "so tired that he slept"."""
        above, word = self._above(degree), self.tree.words[degree]
        if word == "so":
            return _under(above.cue)
        if (word == "too") != above.negated:
            return _under(above.cue, degree if word == "too" else above.denial)
        return _under(above.cue or (POSSIBLE, degree))

    def _of_complement(self, clause: Clause, governor: int, start: int) -> Status:
        tree, words, form = self.tree, self.tree.words, self._form(clause)
        is_noun = governor not in self.statuses
        above = self._above(governor) if is_noun else self.statuses[governor]
        denial = self._denial_of_noun(governor, above) if is_noun else above.denial
        if (cue := self._opening_cue(clause, start)) is not None:
            return _under(cue)
        if (
            clause.finite
            and words[start] in _FREE_RELATIVES
            and self.lemmas[governor] not in _SAYING
        ):
            # "I know what he did"
            return _under(above.context)
        if self.lemmas[governor] in _ASKING and not lexicon.QUESTION_WORDS.isdisjoint(
            words[governor : clause.opener]
        ):
            return _under((QUESTION, governor))
        if clause.word < governor and form is Form.GERUND:
            # "Swimming is fun"
            return _under(above.cue)
        if words[start - 1] == "that" and words[clause.opener] == "be":
            # "insisted that it be renamed"
            return _under((COMMAND, governor))
        if words[governor] in lexicon.BE:
            # "The plan is to leave", "The truth is that she left"
            nouns = (tree.targets[governor].get(label, NO_WORD) for label in ("ARG1", "ARG2"))
            noun = next((noun for noun in nouns if is_known(words[noun], form)), NO_WORD)
            if noun == NO_WORD:
                return _under((INTENDED, clause.opener) if form is Form.INFINITIVE else above.cue)
            governor, denial = noun, max(denial, self.denials.of_argument(noun))
        effect = self._effect(governor, form, words[start - 1], denial != NO_WORD)
        if effect.presupposed:
            is_hearsay = above.context is not None and above.context[0] == REPORTED
            return _under(above.context) if is_hearsay else ASSERTED
        cue = above.context if is_noun else above.cue
        cue = (effect.modality, governor) if effect.modality else cue
        if (
            effect.denies
            and is_noun
            and cue is None
            and self._is_future(self._clause_above(governor), above)
        ):
            # "will not be liable for your failure to pay"
            cue = POSSIBLE, governor
        if effect.denies:
            return _under(cue, governor if denial == NO_WORD else denial)
        return Status(NO_WORD, cue, cue, is_main=self.lemmas[governor] in _SAYING and '"' in words)

    def _denial_of_noun(self, noun: int, above: Status) -> int:
        """Both "there is no sign that" and "we did not see a sign that" deny the sign."""
        denial = self.denials.of_argument(noun)
        verb = self.tree.parent[noun]
        if denial != NO_WORD or not (verb < noun and verb in self.clauses):
            return denial
        # "does not excuse the duty to pay" leaves the duty standing.
        is_definite = any(
            self.tree.words[link[0]] in DEFINITE or link[2] == "poss"
            for link in self.tree.incoming[noun]
        )
        return NO_WORD if is_definite and self.tree.lemmas[verb] not in _HAVING else above.denial

    def _opening_cue(self, clause: Clause, start: int) -> Cue | None:
        words = self.tree.words
        if words[start - 2] == "as" and words[start - 1] in ("if", "though"):
            return POSSIBLE, start - 2
        for i in (start - 1, start, start - 3):
            if i >= 0 and (words[i] == "whether" or (words[i] == "if" and i == start - 1)):
                return QUESTION, i
        if words[start] in lexicon.QUESTION_WORDS and self._is_infinitive(clause):
            return QUESTION, start
        return None

    def _effect(self, governor: int, form: Form, marker: str, denied: bool) -> Effect:
        words = self.tree.words
        word, lemma = words[governor], self.lemmas[governor]
        rule = find_rule(word, form, marker)
        clause = self.clauses.get(governor)
        group = [words[i] for i in clause.group] if clause else []
        is_able = "can" in group or "could" in group
        if word == "able" and not {"was", "were", "been"}.isdisjoint(group):
            rule = IMPLICATIVE
        elif word in ("help", "resist", "stop") and denied and is_able and form is not Form.BARE:
            return GRANTED
        elif lemma in _LIKING and form is Form.INFINITIVE and {"would", "'d"}.isdisjoint(group):
            rule = IMPLICATIVE
        elif lemma in _GIVING and words[governor + 1] == "up":
            return HOLDS if denied else FAILS
        elif word == "note" and clause is not None and self.roles[governor].subject is None:
            return GRANTED
        elif word in ("sure", "certain") and self.lemmas[governor - 1] in _MAKING:
            return HOLDS
        elif word == "wonder" and clause is None:
            # "No wonder that he left"
            return GRANTED
        return rule.denied if denied else rule.affirmed

    def _form(self, clause: Clause) -> Form:
        words, lead = self.tree.words, clause.leader or clause
        if self._is_infinitive(lead):
            return Form.INFINITIVE
        if clause.finite:
            return Form.FINITE
        opener = lead.opener + (words[lead.opener] in lexicon.NOT)
        is_verbal = opener != clause.word or self.tree.kinds[opener] == VERB
        return Form.GERUND if is_verbal and is_gerund(words[opener]) else Form.BARE
