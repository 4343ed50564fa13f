"""What denies a clause from inside it: "not", a negative adverb or a negative argument."""

from ...query import negation
from ...query.roles import is_exclusion
from ..english import lexicon
from ..english.lexicon import word_set
from ..propositions.roles import Role, Roles
from ..syntax.clauses import Clause, Construction, is_emphasis
from ..syntax.kinds import NOUN, PREPOSITION, VERB
from ..syntax.tree import CORE, NO_WORD, Tree

_AFTER_NOT = word_set("once even yet always ever quite")
# "At no time did he call" denies the call. "He called in no time", or "for no reason", does not.
_DENYING_PHRASES = word_set(
    "at_time at_point at_stage at_moment by_means in_way in_sense in_case in_event in_respect"
    " under_circumstances under_circumstance under_condition under_conditions on_account"
    " on_occasion"
)
_GOAL_PREPOSITIONS = word_set("to at on about from into of in by")
_IDIOM_NOUNS = word_set("time cost charge avail end fault reason purpose surprise effect")
_BREAKS = word_set(', ; : " and but that')
_DISJUNCTIONS = ("_or_c", "_nor_c")
CUES = (
    negation.ADVERBS | negation.PRONOUNS | negation.DETERMINERS | negation.NEAR_MISSES | lexicon.NOT
)
CUES |= word_set("far anything yet rather instead except little non")


class Denials:
    """Finds the word that denies a clause or an argument."""

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self._has_cues = not CUES.isdisjoint(tree.words)
        self._of_group: dict[int, int] = {}
        self._of_subject: dict[int, int] = {}
        self._joins: dict[int, set[str]] = {}
        self._of_role: dict[int, int] = {}

    def of_clause(self, clause: Clause, roles: Roles) -> int:
        """The denying word, or NO_WORD. Two in one clause are one denial: "didn't see nothing"."""
        if not self._has_cues:
            return NO_WORD
        rule, word = "negation", self._in_verb_group(clause)
        if word == NO_WORD:
            rule, word = "denied-conjunct", self._from_conjunct(clause)
        self._of_group[clause.word] = word
        for role in (roles.subject, *roles.others):
            if word == NO_WORD and role is not None:
                rule, word = "negative-argument", self._from_role(clause, role)
        if rule == "negative-argument" and NO_WORD < word < clause.opener:
            self._of_subject[clause.word] = word
        elif word == NO_WORD and clause.leader:
            # "No party may sue or be paid"
            rule, word = "denied-conjunct", self._of_subject.get(clause.leader.word, NO_WORD)
        elif word == NO_WORD and roles.subject and self.tree.words[clause.opener - 1] == "or":
            # The same, where the parser has not joined the verbs.
            rule, word = "denied-conjunct", self.of_role(roles.subject.head)
        if word != NO_WORD:
            self.tree.log.add(rule, clause.word, word)
        return word

    def of_argument(self, head: int) -> int:
        """The word that makes one conjunct negative, or NO_WORD."""
        if not self._has_cues:
            return NO_WORD
        tree = self.tree
        first = tree.first_conjunct[head]
        if "_nor_c" in self._labels(first):
            return self._word_before(tree.conjuncts[first][-1], ("nor",))
        if head in tree.joined:
            label = tree.joined[head][1]
            if is_exclusion(label):
                return self._word_before(head, ("not", "rather", "instead", "except"))
            if (denial := self.of_later_conjuncts(first, head)) != NO_WORD:
                return denial
            articles = {tree.words[i] for i, _, name, _ in tree.incoming[head] if name == "BV"}
            if "_or_c" in self._labels(first) and articles <= {"any"}:
                # "no tea or coffee", "no party or any of its agents"
                return self._negative_word(first)
        return self._negative_word(head)

    def of_later_conjuncts(self, first: int, head: int) -> int:
        """The "not" of "are partners, not agents, servants or employees", if it covers `head`."""
        tree = self.tree
        heads = tree.conjuncts[first]
        if tree.kinds[first] != NOUN or not self._labels(first) <= {
            "conj",
            "_or_c",
            "_nor_c",
            *filter(is_exclusion, self._labels(first)),
        }:
            return NO_WORD
        between = range(first + 1, min(head, heads[-1]))
        return next(
            (
                i
                for i in between
                if tree.words[i - 1 : i + 1] == [",", "not"]
                and negation.negates(tree.words, i, i)
                and tree.words[i + 1] not in negation.COMPARATIVES
            ),
            NO_WORD,
        )

    def of_role(self, first: int) -> int:
        """The denying word if every conjunct is negative."""
        if first not in self._of_role:
            words = [self.of_argument(head) for head in self.tree.conjuncts.get(first, (first,))]
            self._of_role[first] = NO_WORD if NO_WORD in words else words[0]
        return self._of_role[first]

    def _in_verb_group(self, clause: Clause) -> int:
        tree, word = self.tree, clause.word
        words = tree.words
        negations = [
            i
            for i in clause.group
            if (words[i] in lexicon.NOT or "neg" in tree.targets[i])
            and negation.negates(words, i, word)
        ]
        if negations:
            # "can't not go"
            return negations[0] if len(negations) % 2 else NO_WORD
        for head, _, label, _ in tree.incoming[word]:
            if label in ("ARG1", "loc") and self._is_negative_adverb(head, clause):
                return head
        first = min([word, *clause.group])
        for i in range(max(first - 2, word - 8, 0), word):
            if i >= first - 1 or words[first - 1] in lexicon.ADVERBS:
                is_loose = not tree.outgoing[i] or words[i] in ("nor", "longer")
                if is_loose and self._is_negative_adverb(i, clause):
                    return i
        if first < tree.targets[word].get("ARG1", NO_WORD) < word:
            # "Never in my life have I seen it"
            start = next((i + 1 for i in range(first - 2, -1, -1) if words[i] in _BREAKS), 0)
            if start < first and self._is_negative_adverb(start, clause):
                return start
        for i in range(first + 1, word - 1):
            if words[i] == "no" and f"{words[i - 1]} {words[i + 1]}" in _DENYING_PHRASES:
                # "is by no means certain", whatever edges the parser gave it.
                return i
        if words[word - 2 : word] == ["yet", "to"]:
            return word - 2
        return NO_WORD

    def _is_negative_adverb(self, i: int, clause: Clause) -> bool:
        tree = self.tree
        words = tree.words
        if words[i] in ("nor", "neither"):
            return tree.targets[i].get("ARG2", clause.word) == clause.word and i < clause.word
        if words[i] == "little":
            return i + 1 == clause.opener and words[i + 1] in lexicon.DO and i == 0
        if negation.is_denying_adverb(words, i) and not (words[i] == "from" and i > clause.word):
            # "He had hardly left when it rained"
            return words[i] not in ("hardly", "scarcely") or "when" not in words[clause.word :]
        # "not once", "not even", "not yet", "not always"
        return (
            words[i - 1] in lexicon.NOT
            and i < clause.word
            and tree.kinds[i] != PREPOSITION
            and words[i] in _AFTER_NOT
            and i - 1 not in clause.group
            and not is_emphasis(self.tree, i - 1)
        )

    def _from_conjunct(self, clause: Clause) -> int:
        tree, word = self.tree, clause.word
        first = tree.first_conjunct[word]
        labels = self._labels(first)
        if word not in tree.joined:
            return self._word_before(word, ("neither",)) if "_nor_c" in labels else NO_WORD
        previous, label = tree.joined[word]
        if label == "_nor_c" or is_exclusion(label):
            return self._word_before(word, ("nor", "not", "rather", "instead", "except"))
        denial = self._of_group.get(previous, NO_WORD)
        if (
            denial == NO_WORD
            or tree.targets[word].get("ARG1", NO_WORD) > previous < word
            and (tree.targets[word]["ARG1"] < word)
        ):
            return NO_WORD
        if label == "_or_c" or (label == "conj" and not labels.isdisjoint(_DISJUNCTIONS)):
            is_own_clause = clause.group and not clause.leader
            return NO_WORD if is_own_clause else denial
        # "did not stop and look", but not "was not clean and very noisy".
        if label == "_and_c" and clause.leader and clause.construction is Construction.VERB:
            is_series = "conj" in labels and tree.kinds[first] == VERB
            return denial if (word - previous <= 3 or is_series) and not clause.group else NO_WORD
        if label == "conj" and clause.leader and clause.construction is Construction.VERB:
            return NO_WORD if clause.group or "_but_c" in labels else denial
        return NO_WORD

    def _from_role(self, clause: Clause, role: Role) -> int:
        tree, head = self.tree, role.head
        if tree.is_clause(head) or role.name == "than":
            return NO_WORD
        holder = tree.parent[head if role.marker == NO_WORD else role.marker]
        # "Nobody who came left" does not deny the coming.
        if tree.first_conjunct[holder] != tree.first_conjunct[clause.word]:
            return NO_WORD
        if clause.construction is Construction.IDENTITY and role.name == "ARG2":
            return NO_WORD
        denial = self.of_role(head)
        if denial == NO_WORD or role.name in CORE:
            return denial
        noun = tree.words[head]
        if role.marker == NO_WORD:
            return (
                denial
                if noun in negation.ADVERBS or noun in lexicon.TIMES or noun == "way"
                else NO_WORD
            )
        if f"{role.name} {noun}" in _DENYING_PHRASES:
            # "in no event later than May" sets a limit.
            return NO_WORD if tree.words[head + 1] in negation.COMPARATIVES else denial
        if noun in negation.PRONOUNS or noun == "one":
            return (
                NO_WORD
                if noun in ("nothing", "nowhere") and role.name not in ("on", "about", "at")
                else denial
            )
        return denial if role.name in _GOAL_PREPOSITIONS and noun not in _IDIOM_NOUNS else NO_WORD

    def _negative_word(self, head: int) -> int:
        tree = self.tree
        words = tree.words
        if (
            words[head] in negation.PRONOUNS
            or words[head] == "one"
            and "no" in words[max(0, head - 2) : head]
        ):
            # In "It returns None", the word is a name.
            is_name = tree.text.forms[head] == "None" and head and words[head - 1][-1].isalpha()
            return head if negation.is_denying_pronoun(words, head) and not is_name else NO_WORD
        if words[head : head + 2] == ["anything", "but"] and words[head - 1] in lexicon.BE:
            return head
        if words[head - 1] == "neither" and "nor" not in words[head:]:
            return head - 1
        if words[head] in negation.COMPARATIVES and words[head + 1] == "than":
            return NO_WORD
        if words[head - 1] in lexicon.NOT and words[head - 2] not in lexicon.AUXILIARIES:
            return head - 1 if negation.negates(words, head - 1, head) else NO_WORD
        for modifier, _, label, _ in tree.incoming[head]:
            if modifier > head or tree.kinds[modifier] == VERB:
                continue
            if (
                label == "poss"
                and tree.kinds[modifier] == NOUN
                and words[modifier] in negation.PRONOUNS
            ):
                return modifier
            if words[modifier] in negation.DETERMINERS and label in ("BV", "ARG1"):
                return modifier if negation.is_denying_determiner(words, modifier) else NO_WORD
            # "not a word", "not one guest", "not all birds", "hardly any rain"
            before = modifier if label == "neg" else modifier - 1
            if words[before] in ("not", "hardly", "scarcely") and not is_emphasis(
                self.tree, before
            ):
                is_bound = words[before + 1] in negation.COMPARATIVES
                if not is_bound and words[before - 1] not in lexicon.AUXILIARIES:
                    return before
        is_barely = words[head - 1] in ("hardly", "scarcely") and words[head].startswith("any")
        return head - 1 if is_barely else NO_WORD

    def _labels(self, first: int) -> set[str]:
        """The labels that join a list of conjuncts."""
        if first not in self._joins:
            later = self.tree.conjuncts.get(first, ())[1:]
            self._joins[first] = {self.tree.joined[word][1] for word in later}
        return self._joins[first]

    def _word_before(self, word: int, wanted: tuple[str, ...]) -> int:
        """The nearest of these words on the left, or else the word itself."""
        nearby = range(word - 1, max(word - 12, -1), -1)
        return next((i for i in nearby if self.tree.words[i] in wanted), word)
