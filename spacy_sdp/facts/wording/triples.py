"""Cuts a worded proposition into subject-relation-object triples: one a conjunct and role."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from ..english import lexicon
from ..english.labels import CONDITIONAL, QUESTION, REPORTED
from ..english.lexicon import word_set
from ..propositions import record
from ..propositions.arguments import Filler, fill, marker_of, restates
from ..propositions.record import Proposition
from ..propositions.roles import Role
from ..status.standing import Standing, status_of
from ..syntax.kinds import NOUN, PREPOSITION
from ..syntax.phrases import Extent
from ..syntax.tree import CORE, NO_WORD
from .tuples import QUALITY, Quote, Worded, Wording

_JOINT = word_set("between among")
_ADVERBS = word_set("adverb manner clause detail")
_POINTERS = word_set("again there then too so")
_LISTING = word_set("denies denied deny include includes included")
# Without what follows them, these name nothing.
_EMPTY_HEADS = word_set(
    "those anyone anything someone something everyone all one what people some most many each part"
    " number lot lots kind sort type variety range series couple none any both several half %"
)
_OF_NOUNS = lexicon.PREPOSITIONS - word_set("than like as except without per versus unlike")


class Slot(NamedTuple):
    text: str
    conjunct: tuple[int, Extent] | None


End = tuple[str, Slot]


class Triples:
    def __init__(self, wording: Wording, proposition: Proposition, worded: Worded, quote: Quote):
        self.wording, self.tree, self.phrases = wording, wording.tree, wording.phrases
        self.proposition, self.worded, self.quote = proposition, worded, quote
        self.word, self.clauses = proposition.clause.word, wording.statuses.clauses
        self.status = status_of(wording.statuses, proposition)

    def __iter__(self) -> Iterator[tuple[Slot, str, Slot]]:
        subject = self.worded.subject
        ends = list(self.ends())
        if isinstance(subject, str):
            subjects = [Slot(subject, None)] if subject else []
        else:
            subjects = self._slots(subject, is_subject=True)
        if len(subjects) > 1 and "respectively" in self.tree.words[self.word :]:
            yield from self._respective(subjects, ends)
        else:
            yield from ((each, relation, end) for each in subjects for relation, end in ends)

    def _respective(
        self, subjects: list[Slot], ends: list[End]
    ) -> Iterator[tuple[Slot, str, Slot]]:
        """The first subject goes with the first of a role's conjuncts, and so on."""
        ends = [end for end in ends if end[1].text != "respectively"]
        by_relation = [list(group) for _, group in groupby(ends, key=itemgetter(0))]
        for group in by_relation:
            if len(group) == len(subjects):
                yield from ((each, *end) for each, end in zip(subjects, group))
                # The relation of a later role would hold all of these.
                return
            if len(group) == 1 and " and " not in group[0][1].text:
                yield from ((each, *group[0]) for each in subjects)

    def unsaid(self, standing: Standing, triple: str) -> tuple[str, ...]:
        """The modalities that no word of the triple shows."""
        modality, cue = standing.modality, standing.status.cue
        if modality is None:
            return tuple(standing.hidden)
        is_shown = bool(standing.deontic) and modality not in (REPORTED, CONDITIONAL)
        if cue is not None and cue[0] == modality and modality != QUESTION:
            text, word = self.tree.text, cue[1]
            is_near = word in (self.proposition.clause.leader or self.proposition.clause).group
            is_word = word != self.word and text.words[word] not in lexicon.TO
            is_word &= self.tree.kinds[word] != NOUN
            is_shown |= is_word and (is_near or f" {text.forms[word]} " in f" {triple} ")
        return (*[modality] * (not is_shown), *standing.hidden)

    def ends(self) -> Iterator[End]:
        """A relation for a later role holds the object: (Ann; sold the house in; May)."""
        tree, stem, rest = self.tree, self._verb(), self.worded.rest
        first = next((each for each in rest if each.role.name in CORE), None)
        if first and (lower := list(self._lower_ends(first))):
            yield from lower
            return
        if self.status.negated and len(rest) > 1:
            yield from self._denied_ends(stem)
            return
        has_object = False
        for filler in rest:
            role, marker = filler.role, self._marker(filler)
            is_object = not marker and (role.name in CORE or role.name == QUALITY)
            if role.name in _ADVERBS and len(rest) > 1 or self._is_empty(filler):
                continue
            clause = self.clauses.get(role.head) if role.name != QUALITY else None
            is_adjunct = role.name not in CORE and len(rest) > 1
            if clause is not None and tree.is_clause(role.head) and (clause.finite or is_adjunct):
                # It has triples of its own.
                continue
            slots = self._slots(filler, whole=marker.lower() in _JOINT)
            for slot in slots:
                yield from self._opened(f"{stem} {marker}".rstrip(), slot)
            if (is_object or filler is rest[0] and role.name in CORE) and not has_object and slots:
                has_object = True
                text = slots[0].text if len(slots) == 1 else self.quote(filler.start, filler.end)
                stem = " ".join(filter(None, [stem, marker, text]))

    def _is_empty(self, filler: Filler) -> bool:
        """A word such as "again" names nothing that a triple could end in."""
        return filler.end - filler.start == 1 and self.tree.words[filler.start] in _POINTERS

    def _marker(self, filler: Filler) -> str:
        """Without the capital that it has at a sentence's start."""
        marker = marker_of(self.phrases, filler, self.word)
        return marker.lower() if filler.start < self.word else marker

    def _verb(self) -> str:
        """A participle needs no "is" here: (the firm; founded by; Ann)."""
        verb, clause = self.worded.verb, self.proposition.clause
        first, _, rest = verb.partition(" ")
        is_bare = self.proposition.kind == record.VERB and not (clause.leader or clause).group
        is_supplied = (
            is_bare
            and not self.proposition.roles.governors
            and first in lexicon.BE
            and first != self.tree.words[self.word]
        )
        return rest if is_supplied and rest and not self.status.negated else verb

    def _lower_ends(self, filler: Filler) -> Iterator[End]:
        """Those of the verb that this one governs: (Ann; wants to buy; a car)."""
        statuses = self.wording.statuses
        for head, _ in filler.conjuncts:
            clause = self.clauses.get(head)
            if (
                clause is not None
                and statuses.roles[head].governors
                and self.tree.parent[filler.role.head] == self.word
            ):
                for lower in (each for each in self.wording.propositions if each.clause is clause):
                    worded = self.wording.plain(lower, status_of(statuses, lower))
                    yield from Triples(self.wording, lower, worded, self.quote).ends()

    def _denied_ends(self, verb: str) -> Iterator[End]:
        """Who did not sell the house in May may still have sold it, so no role is left out."""
        *before, last = self.worded.rest
        parts = [verb]
        for each in before:
            parts += (
                self._marker(each),
                self.wording.text_of(each, self.quote),
            )
        relation = " ".join(filter(None, [*parts, self._marker(last)]))
        whole = len(before) > 1 or any(len(each.conjuncts) > 1 for each in before)
        return ((relation, slot) for slot in self._slots(last, whole=whole))

    def _opened(self, relation: str, slot: Slot, depth: int = 0) -> Iterator[End]:
        """What a noun's own phrase names gets a triple too: (Ann; is the founder of; Acme)."""
        tree = self.tree
        phrase = slot.conjunct and not self.status.negated and self._first_phrase(*slot.conjunct)
        if not phrase or slot.conjunct is None or depth > 1:
            yield relation, slot
            return
        (head, (start, _)), (marker, role) = slot.conjunct, phrase
        noun = self.quote(start, marker)
        is_kept = tree.words[marker] == "of" or tree.words[head] in _EMPTY_HEADS
        yield relation, slot if is_kept else Slot(noun, (head, (start, marker)))
        inner = fill(self.phrases, role, self.word)
        if tree.words[head] not in _EMPTY_HEADS and (not is_kept or tree.text.is_name(role.head)):
            for each in self._slots(inner, whole=tree.words[marker] in _JOINT):
                yield from self._opened(
                    f"{relation} {noun} {tree.text.forms[marker]}", each, depth + 1
                )

    def _first_phrase(self, head: int, extent: Extent) -> tuple[int, Role] | None:
        """The preposition right after a noun, and its object, unless they are part of a name."""
        tree, marker = self.tree, head + 1
        if (
            tree.kinds[head] != NOUN
            or marker + 1 >= extent[1]
            or tree.words[marker] not in _OF_NOUNS
        ):
            return None
        if (
            tree.text.is_name(head)
            and tree.words[marker] in ("of", "for")
            or tree.words[marker + 1] == "-"
        ):
            return None
        things = [tree.targets[marker].get("ARG2", NO_WORD), *tree.children[head]]
        inside = (i for i in things if marker < i < extent[1] and tree.kinds[i] == NOUN)
        thing = next((i for i in inside if self.phrases.of(i)[0] == marker + 1), None)
        return None if thing is None else (marker, Role("", thing, 1.0))

    def _slots(self, filler: Filler, is_subject: bool = False, whole: bool = False) -> list[Slot]:
        tree, denials, status = self.tree, self.wording.statuses.denials, self.status
        conjuncts = filler.conjuncts

        def spell(start: int, end: int) -> str:
            return (
                self.wording.nominative(start, end, self.quote)
                if is_subject
                else self.quote(start, end)
            )

        if len(conjuncts) > 1:
            label = tree.joined[conjuncts[-1][0]][1]
            # "tea or coffee" does not say that it is tea.
            is_choice = label == "_or_c" and not status.negated and status.cue is None
            is_choice = is_choice and tree.words[self.word] not in _LISTING
            is_choice = is_choice and not restates(tree, conjuncts[0][0], conjuncts[-1][0])
            if whole or is_choice or label == "_nor_c" or tree.is_clause(filler.role.head):
                return [Slot(spell(filler.start, filler.end), conjuncts[0])]
        slots = []
        for head, extent in conjuncts:
            start, end = self._core(head, *extent)
            text = spell(start, end)
            if (tail := self.phrases.shared_tail(head)) and tail[0] >= end == extent[1]:
                text += " " + self.quote(*tail)
            denial = denials.of_argument(head) if len(conjuncts) > 1 else NO_WORD
            if denial != NO_WORD and not start <= denial < end:
                if tree.words[denial] != "no":
                    continue
                text = f"no {text}"
            slots.append(Slot(text, (head, (start, end))))
        return slots

    def _core(self, head: int, start: int, end: int) -> Extent:
        """A noun phrase without its clauses, which have facts of their own."""
        tree = self.tree
        is_restricted = self.status.negated or tree.words[head] in _EMPTY_HEADS
        if tree.kinds[head] != NOUN or is_restricted:
            return start, end
        for i in range(head + 1, end):
            is_clause = i in self.clauses and tree.is_modifier(i) and start <= tree.parent[i] < i
            if is_clause or tree.words[i] == "(":
                cut = max(self.phrases.start(i), tree.parent[i] + 1) if is_clause else i
                while cut - 1 > head and (
                    not tree.placed[cut - 1] or tree.kinds[cut - 1] == PREPOSITION
                ):
                    cut -= 1
                return self.phrases.join(head, start, max(cut, head + 1))
        return start, end
