"""The last stage: puts a proposition into words, as a relation and an Open IE tuple."""

from collections.abc import Callable
from typing import NamedTuple

from ..english import lexicon
from ..english.inflection import is_base, is_gerund, past, singular, third_person
from ..english.labels import EXEMPTION, OBLIGATION, PERMISSION, PROHIBITION, REPORTED
from ..propositions import record
from ..propositions.arguments import Filler, fill, marker_of
from ..propositions.clausal import is_one_list
from ..propositions.record import Proposition
from ..propositions.roles import Role, Roles
from ..status.clauses import Statuses
from ..status.embedding import Status
from ..status.standing import Standing
from ..syntax.clauses import Clause, Construction, is_emphasis
from ..syntax.kinds import NOUN
from ..syntax.phrases import Extent
from ..syntax.tree import CORE, NO_WORD
from .relations import Part, Relations


class Worded(NamedTuple):
    """A proposition's words. Its tuple and its triples are both made from these."""

    relation: str
    # Those that are roles of the fact.
    fillers: list[Filler]
    # A filler, or else "There", "It" or nothing.
    subject: Filler | str
    # The relation with the verbs above it and the adverbs inside it.
    verb: str
    # What follows it, in the order of the tuple.
    rest: list[Filler]
    # Whether the first of them may give its preposition to the verb, as in (Ann; lives in; Oslo).
    joins: bool = True


Quote = Callable[[int, int], str]
# The name of the filler that is an adjective itself.
QUALITY = "quality"
_MODALS = {OBLIGATION: "must", PERMISSION: "may", PROHIBITION: "must not", EXEMPTION: "need not"}
# Prepositions that say nothing without their object.
_BARE = lexicon.word_set("to of with for from at into")
_DO = {"is": "does", "are": "do", "am": "do", "was": "did", "were": "did"}


class Wording:
    def __init__(self, statuses: Statuses, propositions: list[Proposition]) -> None:
        self.tree, self.phrases, self.statuses = statuses.tree, statuses.phrases, statuses
        self.relations = Relations(self.tree, statuses.clauses)
        self.propositions = propositions
        self.quote = self.tree.text.quote
        self._fillers: dict[int, list[Filler]] = {}
        self._of_clause: dict[int, Worded] = {}

    def of(self, proposition: Proposition, standing: Standing) -> Worded:
        worded = self.plain(proposition, standing.status)
        is_bare = proposition.kind == record.VERB and not proposition.clause.finite
        is_bare = is_bare and not proposition.roles.governors
        if standing.deontic and (standing.heading or is_bare and standing.modality):
            return self._as_duty(worded, proposition, standing.deontic)
        return worded

    def plain(self, proposition: Proposition, status: Status) -> Worded:
        clause = proposition.clause
        if proposition.extents is not None:
            return self._verbless(proposition, status)
        if proposition.roles.governors:
            self._word_governor(clause)
        if proposition.kind == record.NOUN:
            return self._identity(clause, proposition.predicate, status)
        return self._clause(clause)

    def _as_duty(self, worded: Worded, proposition: Proposition, duty: str) -> Worded:
        """A verb with no tense gets the duty's modal: (Bo; may enter) for "Bo's right to enter"."""
        clause, verb = proposition.clause, self.tree.words[proposition.clause.word]
        if self.tree.words[clause.opener] in lexicon.DO:
            return worded
        form = f"be {verb}" if proposition.roles.passive else self.tree.lemmas[clause.word]
        prefix = self.quote(self.tree.first_word(clause.word), clause.word)
        modal, subject = _MODALS[duty], proposition.roles.subject
        if subject and self.statuses.denials.of_role(subject.head) != NO_WORD:
            # "Neither party need pay"
            modal = "may" if duty == PROHIBITION else modal.removesuffix(" not")
        relation = self.relations.spell([modal, prefix + form, *clause.particles])
        return worded._replace(relation=relation, verb=relation)

    def cells(self, worded: Worded, word: int, quote: Quote) -> tuple[str, ...]:
        """`word` is the clause's, and `quote` gives the text of an argument."""
        subject, verb = worded.subject, worded.verb
        cells: list[str] = []
        # Not (use in; any way; the mark).
        has_object = any(
            each.role.name == "ARG2" and not marker_of(self.phrases, each, word)
            for each in worded.rest[1:]
            if not self.tree.is_clause(each.role.head)
        )
        for filler in worded.rest:
            marker = marker_of(self.phrases, filler, word)
            text = self.text_of(filler, quote)
            is_first = (
                worded.joins
                and not has_object
                and not cells
                and (filler.start > word or filler.role.is_supplied)
            )
            if (
                is_first
                and lexicon.PREPOSITIONS.issuperset(marker.lower().split(" "))
                and not self.tree.is_clause(filler.role.head)
            ):
                verb, marker = f"{verb} {marker}", ""
            cells.append(f"{marker} {text}" if marker else text)
        if not isinstance(subject, str):
            subject = self.nominative(subject.start, subject.end, quote)
        return subject, verb, *cells

    def text_of(self, filler: Filler, quote: Quote) -> str:
        """A lone conjunct gets the words that it shares with the others."""
        text = quote(filler.start, filler.end)
        head = filler.conjuncts[0][0]
        if len(filler.conjuncts) == 1 and (tail := self.phrases.shared_tail(head)):
            text += " " + quote(*tail) if tail[0] >= filler.end else ""
        return "it" if text == "its" else text

    def nominative(self, start: int, end: int, quote: Quote) -> str:
        text = quote(start, end)
        is_pronoun = end - start == 1 and text == self.tree.text.forms[start]
        return lexicon.NOMINATIVES.get(self.tree.words[start], text) if is_pronoun else text

    def _word_governor(self, clause: Clause) -> None:
        """A verb's tuple holds the words of the verb above it: "forgot to lock"."""
        above = self.statuses.clauses[self.tree.parent[self.tree.first_conjunct[clause.word]]]
        if self.statuses.roles[above.word].governors:
            self._word_governor(above)
        if above.construction is not Construction.IDENTITY:
            self._clause(above)

    def _fill(self, roles: Roles, word: int) -> list[Filler]:
        """Without a modifier whose words another role's phrase holds already."""
        if word not in self._fillers:
            others = (
                role
                for role in roles.others
                if role.head >= self.phrases.opening or role.name in CORE
            )
            found = [fill(self.phrases, x, word) for x in (roles.subject, *others) if x]
            self._fillers[word] = [
                filler
                for number, filler in enumerate(found)
                if filler.role is roles.subject
                or filler.role.name == "ARG2"
                and self.tree.lemmas[word] == "be"
                or not any(
                    _holds(each, filler) and (before < number or not _holds(filler, each))
                    for before, each in enumerate(found)
                    if before != number
                )
            ]
        return self._fillers[word]

    def _clause(self, clause: Clause) -> Worded:
        word = clause.word
        if word not in self._of_clause:
            roles = self.statuses.roles[word]
            is_verb = clause.construction in (Construction.VERB, Construction.EXISTENCE)
            make = self._event if is_verb else self._property
            self._of_clause[word] = make(clause, roles, self._fill(roles, word))
        return self._of_clause[word]

    def _event(self, clause: Clause, roles: Roles, fillers: list[Filler]) -> Worded:
        relations, status = self.relations, self.statuses[clause.word]
        parts = relations.with_verb(self._auxiliaries(clause, roles, status, fillers), clause)
        longer = relations.for_tuple(parts, clause, roles)
        relation = self._spell(parts, clause, roles)
        verb = relation if longer is parts else self._spell(longer, clause, roles)
        subject, rest = self._split(clause, roles, fillers, longer)
        fillers = _outside(fillers, parts)
        if clause.construction is Construction.EXISTENCE:
            rest = rest if isinstance(subject, str) else [subject, *rest]
            return Worded(relation, fillers, self._expletive(clause, "there"), verb, rest, False)
        return Worded(relation, fillers, subject, verb, rest)

    def _spell(self, parts: list[Part], clause: Clause, roles: Roles) -> str:
        """A "not" that the rules supply needs a "do": "did not break"."""
        words, relations = self.tree.words, self.relations
        if clause.finite and isinstance(parts[0], int) and words[parts[0]] in lexicon.NOT:
            # "It was not Ann who left"
            parts = ["not", *parts[1:]]
        if parts[0] != "not" or clause.word not in parts or words[clause.word] in lexicon.BE:
            return relations.spell(parts)
        verb = words[clause.word]
        first = next(part for part in parts if isinstance(part, int))
        if is_gerund(verb) or words[first] in lexicon.AUXILIARIES and first != clause.word:
            return relations.spell(parts)
        if is_base(verb):
            do = _DO[relations.copula(roles.subject, clause.word)] if roles.subject else "do"
            # With a tense and a singular subject, "hurt" is in the past.
            do = "did" if clause.finite and do == "does" else do
        else:
            do = "does" if verb.endswith("s") else "did"
        base = self.tree.lemmas[clause.word]
        return relations.spell([do, *(base if part == clause.word else part for part in parts)])

    def _property(self, clause: Clause, roles: Roles, fillers: list[Filler]) -> Worded:
        tree, word, spell = self.tree, clause.word, self.relations.spell
        copula = self._auxiliaries(clause, roles, self.statuses[word], fillers)
        entry = range(tree.first_word(word), word + 1)
        verb = self.relations.for_tuple(copula, clause, roles, entry)
        subject, rest = self._split(clause, roles, fillers, verb)
        relation, own = spell([*copula, *entry]), _outside(fillers, copula)
        if clause.construction is Construction.PLACE:
            if tree.kinds[place := tree.targets[word]["ARG2"]] == NOUN:
                relation += " " + self.quote(self.phrases.of(place, word)[0], place + 1)
            return Worded(relation, own, subject, spell([*verb, *entry]), rest, False)
        start, end = self._quality(clause, fillers[0] if roles.subject else None, verb)
        rest = [filler for filler in rest if not start <= filler.role.head < end]
        if any(each.role.name in ("ARG2", "than") and each.start > word for each in rest):
            return Worded(relation, own, subject, f"{spell(verb)} {self.quote(start, end)}", rest)
        quality = Filler(Role(QUALITY, word, 1.0), [(word, (start, end))], start, end)
        return Worded(relation, own, subject, spell(verb), [quality, *rest], False)

    def _quality(self, clause: Clause, subject: Filler | None, verb: list[Part]) -> Extent:
        """An adjective with its degree: "very noisy", "three years old", "good enough"."""
        words, word = self.tree.words, clause.word
        start, low = word, self.phrases.of(word)[0]
        if subject is not None and subject.end <= word:
            low = max(low, subject.end)
        while start > low and start - 1 not in clause.group and start - 1 not in verb:
            if (opening := self.tree.openings.get(start - 1, 0)) > low:
                # "a mile (2 km) wide"
                start = opening
            is_word = self.tree.placed[start - 1] and words[start - 1] != ":"
            is_word |= words[start - 1] == "-"
            if not is_word or is_emphasis(self.tree, start - 2):
                break
            start -= 1
        return self.phrases.join(word, start, word + 1 + (words[word + 1] == "enough"))

    def _identity(self, clause: Clause, predicate: int, status: Status) -> Worded:
        word, relations, roles = clause.word, self.relations, self.statuses.roles[clause.word]
        fillers = self._fill(roles, word)
        complement = whole = next(filler for filler in fillers if filler.role.name == "ARG2")
        others = [filler for filler in fillers if filler is not whole]
        is_clause = self.tree.is_clause(whole.role.head)
        if not is_clause and not is_one_list(self.tree, word, whole.role.head):
            extent = self.phrases.of(predicate, word)
            complement = Filler(whole.role, [(predicate, extent)], *extent)
        copula = relations.with_verb(
            self._auxiliaries(clause, roles, status, [*others, complement]), clause
        )
        verb = relations.for_tuple(copula, clause, roles)
        subject, rest = self._split(clause, roles, others, verb)
        relation = relations.spell(copula)
        if not is_clause:
            relation += " " + self.quote(complement.start, predicate + 1)
        own = [*_outside(others, copula), complement]
        return Worded(relation, own, subject, relations.spell(verb), [complement, *rest], False)

    def _verbless(self, proposition: Proposition, status: Status) -> Worded:
        """The text has no verb for it, so the words supply one."""
        roles, word, extents = proposition.roles, proposition.predicate, proposition.extents or {}
        assert roles.subject is not None
        subject, *rest = fillers = [
            Filler(role, [(role.head, extents[role.head])], *extents[role.head])
            if role.head in extents
            else fill(self.phrases, role, word)
            for role in (roles.subject, *roles.others)
        ]
        denial = status.denial
        is_unsaid = denial != NO_WORD and not any(
            each.start <= denial < each.end for each in fillers
        )
        verb = self._supplied_verb(proposition, status, is_unsaid)
        if proposition.clause.construction is Construction.EXISTENCE:
            return Worded(verb, fillers, "There", verb, fillers, False)
        relation = (
            f"{verb} {self.quote(rest[0].start, word + 1)}" if proposition.verb == "be" else verb
        )
        return Worded(relation, fillers, subject, verb, rest, proposition.kind == record.EVENT)

    def _supplied_verb(self, proposition: Proposition, status: Status, denied: bool) -> str:
        roles, base, is_plural = proposition.roles, proposition.verb, self.relations.is_plural
        assert roles.subject is not None
        plural = is_plural(roles.subject.head)
        if proposition.clause.construction is Construction.EXISTENCE:
            plural = self.tree.words[roles.subject.head] != singular(
                self.tree.words[roles.subject.head]
            )
            return ("are" if plural else "is") + " no" * denied
        if base == "be":
            if proposition.kind == record.APPOSITION:
                plural &= is_plural(proposition.predicate)
            else:
                noun = self.tree.words[roles.subject.head]
                plural = noun != singular(noun)
            return ("are" if plural else "is") + " not" * denied
        plural |= self.tree.words[roles.subject.head] == "my"
        # Life dates are those of one name, though it may open a list.
        plural &= base != "bear"
        cue = status.cue
        is_past = proposition.kind == record.EVENT and (cue is None or cue[0] == REPORTED)
        is_past = is_past and self.tree.words[roles.subject.head] != "your"
        if roles.passive:
            copula = ("were" if plural else "was") if is_past else "are" if plural else "is"
            return f"{copula}{' not' * denied} {past(base, participle=True)}"
        if denied:
            return f"{'did' if is_past else 'do' if plural else 'does'} not {base}"
        return past(base) if is_past else base if plural else third_person(base)

    def _auxiliaries(
        self, clause: Clause, roles: Roles, status: Status, fillers: list[Filler]
    ) -> list[Part]:
        # The relation need not repeat a denial that an argument shows.
        shown = status.denial != NO_WORD and any(
            each.start <= status.denial < each.end
            and (
                each.role.name not in ("adverb", "time")
                or each.start > clause.word
                or NOUN in self.tree.kinds[each.start : each.end]
            )
            for each in fillers
        )
        return self.relations.auxiliaries(clause, roles, status, shown)

    def _split(
        self, clause: Clause, roles: Roles, fillers: list[Filler], relation: list[Part]
    ) -> tuple[Filler | str, list[Filler]]:
        """The subject, and the other fillers in the order of the tuple."""
        word = clause.word
        # A participle's clause, or one after a colon, is a statement beside this one.
        rest = [
            each
            for each in fillers
            if (role := each.role) is not roles.subject
            and role.head not in relation
            and not (each.end - each.start == 1 and self.tree.words[each.start] in _BARE)
            and (role.name != "clause" or role.marker != NO_WORD and not self._is_whole(role))
        ]
        if len(rest) > 1:
            rest.sort(key=lambda f: (f.start < word and f.role.name not in CORE, f.start))
        return self._expletive(clause, "it") if roles.subject is None else fillers[0], rest

    def _is_whole(self, role: Role) -> bool:
        clause = self.statuses.clauses.get(role.head)
        return clause is not None and clause.finite

    def _expletive(self, clause: Clause, wanted: str) -> str:
        """The "it" of "it rains" or the "there" of "there is", as it was typed."""
        tree = self.tree
        opener = (clause.leader or clause).opener
        after = opener + 1 + (tree.words[opener + 1] in lexicon.NOT)
        for i in (tree.word_before(opener), after):
            if tree.words[i] == wanted and (wanted == "there" or not tree.incoming[i]):
                return tree.text.forms[i]
        return ""


def _holds(outer: Filler, inner: Filler) -> bool:
    is_weaker = outer.role.name in CORE or inner.role.name not in CORE
    is_raised = inner.role.name in CORE and inner.role.head != outer.role.head
    return is_weaker and not is_raised and outer.start <= inner.role.head < outer.end


def _outside(fillers: list[Filler], relation: list[Part]) -> list[Filler]:
    """Without a word such as "hardly", which the relation holds."""
    if len(relation) < 2:
        return fillers
    return [filler for filler in fillers if filler.role.head not in relation]
