"""Puts each clause into words, as a relation and an Open IE tuple."""

from collections.abc import Iterator
from dataclasses import dataclass

from . import lexicon
from .arguments import Filler, fill, marker_of
from .embedding import Status
from .kinds import NOUN, VERB
from .phrases import Extent, Phrases
from .predicates import Clause, Construction, is_emphasis
from .relations import Part, Relations
from .roles import Roles
from .status import Statuses
from .tree import CORE, NO_WORD


@dataclass(slots=True)
class Statement:
    """A fact, in the indices of its sentence."""

    predicate: int
    relation: str
    fillers: list[Filler]
    status: Status
    cells: tuple[str, ...]
    clause: Clause


class Statements:
    def __init__(self, phrases: Phrases, statuses: Statuses, relations: Relations) -> None:
        self.tree, self.phrases = phrases.tree, phrases
        self.statuses, self.relations = statuses, relations
        self.quote = self.tree.text.quote

    def __iter__(self) -> Iterator[Statement]:
        for word, clause in self.statuses.clauses.items():
            roles = self.statuses.roles[word]
            fillers = [fill(self.phrases, role, word) for role in roles.others]
            if roles.subject is not None:
                fillers.insert(0, fill(self.phrases, roles.subject, word))
            if clause.construction is Construction.IDENTITY:
                yield from self._identities(clause, roles, fillers)
            elif self.tree.kinds[word] != VERB:
                yield self._property(clause, roles, fillers)
            elif fillers or clause.finite or clause.group or self.statuses[word].cue:
                yield self._event(clause, roles, fillers)

    def _event(self, clause: Clause, roles: Roles, fillers: list[Filler]) -> Statement:
        word, relations, status = clause.word, self.relations, self.statuses[clause.word]
        parts = relations.with_verb(self._auxiliaries(clause, roles, status, fillers), clause)
        longer = relations.for_tuple(parts, clause, roles)
        relation = relations.spell(parts)
        verb = relation if longer is parts else relations.spell(longer)
        subject, rest = self._split(clause, roles, fillers, longer)
        if clause.construction is Construction.EXISTENCE:
            there = self._expletive(clause, "there")
            cells = there, verb, subject, *self._cells(rest, word)
        else:
            cells = subject, *self._with_preposition(verb, rest, word)
        return Statement(word, relation, _outside(fillers, parts), status, cells, clause)

    def _property(self, clause: Clause, roles: Roles, fillers: list[Filler]) -> Statement:
        tree, word, spell = self.tree, clause.word, self.relations.spell
        status = self.statuses[word]
        copula = self._auxiliaries(clause, roles, status, fillers)
        entry = range(tree.first_word(word), word + 1)
        verb = self.relations.for_tuple(copula, clause, roles, entry)
        subject, rest = self._split(clause, roles, fillers, verb)
        relation, predicate = spell([*copula, *entry]), word
        if clause.construction is Construction.PLACE:
            cells = subject, spell([*verb, *entry]), *self._cells(rest, word)
            if tree.kinds[place := tree.targets[word]["ARG2"]] == NOUN:
                relation += " " + self.quote(self.phrases.of(place, word)[0], place + 1)
                predicate = place
        else:
            start, end = self._quality(clause, fillers[0] if roles.subject else None, verb)
            rest = [filler for filler in rest if not start <= filler.role.head < end]
            quality = self.quote(start, end)
            if any(each.role.name in ("ARG2", "than") and each.start > word for each in rest):
                cells = subject, *self._with_preposition(f"{spell(verb)} {quality}", rest, word)
            else:
                cells = subject, spell(verb), quality, *self._cells(rest, word)
        return Statement(predicate, relation, _outside(fillers, copula), status, cells, clause)

    def _quality(self, clause: Clause, subject: Filler | None, verb: list[Part]) -> Extent:
        """An adjective with its degree: "very noisy", "three years old", "good enough"."""
        words, word = self.tree.words, clause.word
        start, low = word, self.phrases.of(word)[0]
        if subject is not None and subject.end <= word:
            low = max(low, subject.end)
        while start > low and start - 1 not in clause.group and start - 1 not in verb:
            is_word = self.tree.placed[start - 1] or words[start - 1] == "-"
            if not is_word or is_emphasis(self.tree, start - 2):
                break
            start -= 1
        return self.phrases.join(word, start, word + 1 + (words[word + 1] == "enough"))

    def _identities(
        self, clause: Clause, roles: Roles, fillers: list[Filler]
    ) -> Iterator[Statement]:
        """One for each noun of "is a doctor and a poet"."""
        tree, word, relations = self.tree, clause.word, self.relations
        whole = next(filler for filler in fillers if filler.role.name == "ARG2")
        others = [filler for filler in fillers if filler is not whole]
        is_clause = tree.is_clause(whole.role.head)
        nouns = [Filler(whole.role, [each], *each[1]) for each in whole.conjuncts]
        for complement in [whole] if is_clause else nouns:
            predicate = complement.conjuncts[0][0]
            status = self.statuses.of_noun(word, predicate)
            auxiliaries = self._auxiliaries(clause, roles, status, [*others, complement])
            copula = relations.with_verb(auxiliaries, clause)
            verb = relations.for_tuple(copula, clause, roles)
            subject, rest = self._split(clause, roles, others, verb)
            cells = subject, relations.spell(verb), *self._cells([complement, *rest], word)
            relation = relations.spell(copula)
            if not is_clause:
                relation += " " + self.quote(complement.start, predicate + 1)
            elif roles.subject is not None and tree.kinds[roles.subject.head] == NOUN:
                # In "The trouble is that he left", "left" has a fact of its own.
                predicate = roles.subject.head
            own = [*_outside(others, copula), complement]
            yield Statement(predicate, relation, own, status, cells, clause)

    def _auxiliaries(
        self, clause: Clause, roles: Roles, status: Status, fillers: list[Filler]
    ) -> list[Part]:
        # The relation need not repeat a denial that an argument shows.
        shown = status.denial != NO_WORD and any(
            each.start <= status.denial < each.end
            and (
                each.role.name not in ("adverb", "time")
                or each.start > clause.word
                or self.tree.kinds[each.role.head] == NOUN
            )
            for each in fillers
        )
        return self.relations.auxiliaries(clause, roles, status, shown)

    def _split(
        self, clause: Clause, roles: Roles, fillers: list[Filler], relation: list[Part]
    ) -> tuple[str, list[Filler]]:
        """The subject's text, and the other fillers in the order of the tuple."""
        word = clause.word
        # A participle's clause is a statement beside this one, and no part of it.
        rest = [
            each
            for each in fillers
            if (role := each.role) is not roles.subject
            and role.head not in relation
            and (role.name != "clause" or role.marker != NO_WORD)
        ]
        if len(rest) > 1:
            rest.sort(key=lambda f: (f.start < word and f.role.name not in CORE, f.start))
        if roles.subject is None:
            return self._expletive(clause, "it"), rest
        start, end = fillers[0].start, fillers[0].end
        pronoun = lexicon.NOMINATIVES.get(self.tree.words[start]) if end - start == 1 else None
        return pronoun or self.quote(start, end), rest

    def _expletive(self, clause: Clause, wanted: str) -> str:
        """The "it" of "it rains" or the "there" of "there is", as it was typed."""
        tree = self.tree
        opener = (clause.leader or clause).opener
        after = opener + 1 + (tree.words[opener + 1] in lexicon.NOT)
        for i in (tree.word_before(opener), after):
            if tree.words[i] == wanted and (wanted == "there" or not tree.incoming[i]):
                return tree.text.forms[i]
        return ""

    def _cells(self, fillers: list[Filler], word: int) -> list[str]:
        cells = []
        for filler in fillers:
            marker = marker_of(self.phrases, filler, word)
            text = self.quote(filler.start, filler.end)
            cells.append(f"{marker} {text}" if marker else text)
        return cells

    def _with_preposition(self, relation: str, fillers: list[Filler], word: int) -> list[str]:
        """Open IE has (Ann; lives in; Oslo), where no object comes first."""
        if not fillers:
            return [relation]
        first, rest = fillers[0], self._cells(fillers[1:], word)
        marker, text = marker_of(self.phrases, first, word), self.quote(first.start, first.end)
        if not marker:
            return [relation, text, *rest]
        is_movable = first.start > word and not self.tree.is_clause(first.role.head)
        if is_movable and marker.lower() in lexicon.PREPOSITIONS:
            return [f"{relation} {marker}", text, *rest]
        return [relation, f"{marker} {text}", *rest]


def _outside(fillers: list[Filler], relation: list[Part]) -> list[Filler]:
    """Without a word such as "hardly", which the relation holds."""
    if len(relation) < 2:
        return fillers
    return [filler for filler in fillers if filler.role.head not in relation]
