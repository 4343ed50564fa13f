"""Words a clause's relation: its auxiliaries, denial, verb and particles."""

from collections.abc import Sequence

from ..english import lexicon
from ..english.inflection import is_base, is_gerund, is_participle, is_surely_past
from ..propositions.roles import Role, Roles
from ..status.embedding import Status
from ..syntax.clauses import Clause, is_emphasis
from ..syntax.kinds import ADJECTIVE, MODAL, VERB
from ..syntax.tree import NO_WORD, Tree

# The index of a word, or a word that the sentence leaves unsaid.
Part = int | str

_PLURALS = lexicon.word_set("we you they these those people men women children us them both many")
_TENSED = lexicon.AUXILIARIES | lexicon.GET
_BOUND = lexicon.word_set("n't not na ta -")
_DENIAL_OPENERS = lexicon.word_set("no far not anything nowhere")
_STATES = lexicon.word_set(
    "based located situated called named known used owned related associated connected linked"
    " involved required needed designed intended aimed composed valued"
)
HALF_PREPOSITIONS = lexicon.word_set(
    "including following concerning regarding excluding compared owing depending"
)
_CLAUSE_ADVERBS = lexicon.TIMES | {"also", "probably", "perhaps", "usually"}
_RAISED_VERBS = lexicon.BE | lexicon.HAVE


class Relations:
    def __init__(self, tree: Tree, clauses: dict[int, Clause]) -> None:
        self.tree, self.clauses = tree, clauses
        # What `for_tuple` gave each clause so far.
        self._worded: dict[int, list[Part]] = {}

    def auxiliaries(self, clause: Clause, roles: Roles, status: Status, shown: bool) -> list[Part]:
        """The words before the predicate. `shown` says that an argument shows the denial."""
        words, denial, group = self.tree.words, status.denial, clause.group
        if not group and not clause.leader and denial == NO_WORD:
            needs_copula = self._needs_copula(clause, roles)
            return [self.copula(roles.subject, clause.word)] if needs_copula else []
        if clause.leader:
            own = {words[i] for i in group}
            group = group + [i for i in clause.leader.group if words[i] not in own]
        # Not the "not" of "not only", nor that of another conjunct.
        group = [
            i for i in group if words[i] not in lexicon.NOT or self._is_meant(i, clause, denial)
        ]
        is_own = denial != NO_WORD and not shown and not status.implied
        if is_own and denial not in group and words[denial] not in ("neither", "nor", "rather"):
            group += range(denial - (words[denial - 1] in _DENIAL_OPENERS), denial + 1)
            if words[denial + 1] in ("from", "but", "near"):
                group.append(denial + 1)
        group = sorted(set(group))
        # Of "is valid, and is required", the parser may give both to the last.
        group = [
            i
            for i, j in zip(group, [*group[1:], NO_WORD])
            if words[i] != words[j] or words[i] in lexicon.NOT
        ]
        parts: list[Part] = [*group]
        if group and words[min(group)] in lexicon.TO:
            del parts[0]
        if len(parts) == 1 and self._word(parts[0]) == "being" and roles.subject is not None:
            parts, group = [], []
        if _TENSED.isdisjoint(words[i] for i in group) and self._needs_copula(clause, roles):
            parts.insert(0, self.copula(roles.subject, clause.word))
        if denial != NO_WORD and not shown and denial not in group:
            opener = self._word(parts[0]) if parts else ""
            parts.insert(int(opener in lexicon.FINITE_AUXILIARIES), "not")
        return parts

    def _is_meant(self, negation: int, clause: Clause, denial: int) -> bool:
        """Both are meant in "can't not go", though they cancel."""
        words = self.tree.words
        return negation == denial or sum(words[i] in lexicon.NOT for i in clause.group) > 1

    def _needs_copula(self, clause: Clause, roles: Roles) -> bool:
        """Without "was", "(the firm; founded; in 1990)" would read as an active."""
        if roles.passive or self.tree.kinds[clause.word] != VERB:
            return True
        word = self.tree.words[clause.word]
        return roles.subject is not None and is_gerund(word) and word not in HALF_PREPOSITIONS

    def with_verb(self, auxiliaries: list[Part], clause: Clause) -> list[Part]:
        verb = clause.word
        entry = range(self.tree.first_word(verb), verb + 1)
        if self.tree.words[verb] not in _RAISED_VERBS:
            return [*auxiliaries, *entry, *clause.particles]
        # "is not", against "does not go".
        is_tensed = self.tree.words[verb] in lexicon.FINITE_AUXILIARIES
        after = [
            part
            for part in auxiliaries
            if (part > verb if isinstance(part, int) else is_tensed and len(auxiliaries) == 1)
        ]
        return [*(part for part in auxiliaries if part not in after), verb, *after]

    def for_tuple(
        self, parts: list[Part], clause: Clause, roles: Roles, adjective: Sequence[int] = ()
    ) -> list[Part]:
        """With the verbs above it and the adverbs inside it, or else the same list."""
        if roles.governors:
            parts = self._with_governor(parts, clause)
        parts = self._with_adverbs(parts, clause, roles)
        self._worded[clause.word] = [*parts, *adjective]
        return parts

    def _with_governor(self, parts: list[Part], clause: Clause) -> list[Part]:
        """A table must not show "lock" for "forgot to lock"."""
        tree = self.tree
        first = tree.first_conjunct[clause.word]
        above = self._worded.get(tree.parent[first])
        if above is None or first not in self.clauses:
            return parts
        own = set(clause.group or self.clauses[first].group)
        if clause.leader and lexicon.TO.isdisjoint(tree.words[i] for i in own):
            own.update(clause.leader.group)
        own.update(i for i in parts if isinstance(i, int) and i >= tree.first_word(clause.word))
        before = self.clauses[first].opener - 1
        if tree.words[before] in lexicon.PREPOSITIONS and before not in above:
            own.add(before)
        return [*above, *sorted(own.difference(above))]

    def _with_adverbs(self, parts: list[Part], clause: Clause, roles: Roles) -> list[Part]:
        """An adverb between the subject and the verb stays there: "has also been sold"."""
        tree, word = self.tree, clause.word
        low = max(clause.opener - 1, 1, roles.subject.head + 1 if roles.subject else 0)
        for head, _, label, _ in tree.incoming[word]:
            if not low <= head < word or tree.kinds[head] != ADJECTIVE or tree.children[head]:
                continue
            adverb = tree.words[head]
            if label not in ("ARG1", "loc") or head in parts or is_emphasis(tree, head - 1):
                continue
            if tree.kinds[word] == VERB or adverb in _CLAUSE_ADVERBS:
                later = (i for i, part in enumerate(parts) if isinstance(part, int) and part > head)
                at = next(later, len(parts))
                parts = [*parts[:at], head, *parts[at:]]
        if tree.words[word - 1] == "less" and word - 1 not in parts and word in parts:
            # Without it, "is less developed" would say the opposite.
            parts = [*parts[: parts.index(word)], word - 1, *parts[parts.index(word) :]]
        return parts

    def copula(self, subject: Role | None, word: int) -> str:
        """The "is" that a participle leaves out, in the tense of the clause above `word`."""
        plural = subject is not None and self.is_plural(subject.head)
        if self._is_in_past(word):
            return "were" if plural else "was"
        if subject is not None and self.tree.words[subject.head] in ("i", "me", "my"):
            return "am"
        return "are" if plural else "is"

    def _is_in_past(self, word: int) -> bool:
        tree = self.tree
        if is_participle(tree.words[word]) and tree.words[word] not in _STATES:
            return (
                tree.kinds[word] == VERB
                and tree.kinds[tree.parent[word]] != VERB
                or "subord" in tree.targets[word]
            )
        for above in tree.ancestors(word):
            clause = self.clauses.get(above)
            if clause is not None and clause.finite:
                opener = tree.words[clause.opener]
                return is_surely_past(opener)
        return False

    def is_plural(self, head: int) -> bool:
        tree = self.tree
        word = lexicon.NOMINATIVES.get(tree.words[head], tree.words[head])
        if word in _PLURALS or (
            head in tree.conjuncts and tree.joined[tree.conjuncts[head][-1]][1] != "_or_c"
        ):
            return True
        is_name = tree.text.forms[head][0].isupper() and not tree.has_incoming(head, "BV")
        is_name = is_name and tree.text.tags[head] != "NOUN"
        return word.endswith("s") and not word.endswith(("ss", "us", "is")) and not is_name

    def spell(self, parts: list[Part]) -> str:
        """Joins the words, and spells out a clitic that has lost its host."""
        text, words = self.tree.text, self.tree.words
        if len(parts) == 1 and isinstance(parts[0], int):
            return self._whole(parts[0])
        spelled = ""
        for part in parts:
            if isinstance(part, str):
                spelled += part + " "
            elif (words[part + 1] in _BOUND or words[part] == "-") and part + 1 in parts:
                is_clitic = text.forms[part][0] in "'’´"
                spelled += self._whole(part) + " " if is_clitic else text.spaced[part]
            elif words[part] == "n't" and part - 1 not in parts:
                spelled += "not "
            else:
                spelled += self._whole(part) + " "
        return spelled.rstrip()

    def _word(self, part: Part) -> str:
        return part if isinstance(part, str) else self.tree.words[part]

    def _whole(self, i: int) -> str:
        tree = self.tree
        word, form = tree.words[i], tree.text.forms[i]
        if word not in lexicon.AUXILIARIES:
            return form
        verb = tree.served.get(i, i)
        if word == "'d":
            return "would" if tree.kinds[i] == MODAL or is_base(tree.words[verb]) else "had"
        if word == "'s":
            is_active = tree.targets[verb].get("ARG1", verb) < verb and tree.kinds[verb] == VERB
            is_perfect = is_active and is_participle(tree.words[verb])
            return "has" if is_perfect or tree.words[i + 1] == "been" else "is"
        return form if form.isalpha() and len(form) == len(word) else word
