"""Cuts a worded proposition into subject-relation-object triples: one a conjunct and role."""

from collections.abc import Iterator
from typing import NamedTuple

from . import lexicon, record
from .arguments import Filler, fill, marker_of
from .kinds import NOUN, PREPOSITION
from .lexicon import word_set
from .phrases import Extent
from .reading import of_clause
from .record import Proposition
from .roles import Role
from .tree import CORE, NO_WORD
from .wording import QUALITY, Quote, Worded, Wording
from .words import is_name

# With more pairs of a subject and an object than this, the subjects stay together.
_MAX_PAIRS = 64
_JOINT = word_set("between among")
_ADVERBS = word_set("adverb manner clause detail")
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

    def __iter__(self) -> Iterator[tuple[Slot, str, Slot]]:
        subject = self.worded.subject
        ends = list(self.ends())
        if isinstance(subject, str):
            subjects = [Slot(subject, None)] if subject else []
        else:
            is_many = len(subject.conjuncts) * len(ends) > max(_MAX_PAIRS, len(subject.conjuncts))
            subjects = self._slots(subject, is_subject=True, whole=is_many)
        for each in subjects:
            for relation, end in ends:
                yield each, relation, end

    def ends(self) -> Iterator[End]:
        """A relation for a later role holds the object: (Ann; sold the house in; May)."""
        tree, stem, rest = self.tree, self._verb(), self.worded.rest
        if rest and (lower := list(self._lower_ends(rest[0]))):
            yield from lower
            return
        if self.proposition.status.negated and len(rest) > 1:
            yield from self._denied_ends(stem)
            return
        has_object = False
        for filler in rest:
            role, marker = filler.role, self._marker(filler)
            is_object = not marker and (role.name in CORE or role.name == QUALITY)
            if role.name in _ADVERBS and len(rest) > 1:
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
            and not clause.governors
            and first in lexicon.BE
            and first != self.tree.words[self.word]
        )
        return rest if is_supplied and rest and not self.proposition.status.negated else verb

    def _lower_ends(self, filler: Filler) -> Iterator[End]:
        """Those of the verb that this one governs: (Ann; wants to buy; a car)."""
        statuses = self.wording.statuses
        for head, _ in filler.conjuncts if filler.role.name in CORE else ():
            clause = self.clauses.get(head)
            if (
                clause is not None
                and clause.governors
                and self.tree.parent[filler.role.head] == self.word
            ):
                for lower in of_clause(statuses, clause):
                    yield from Triples(
                        self.wording, lower, self.wording.of(lower), self.quote
                    ).ends()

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
        phrase = (
            slot.conjunct
            and not self.proposition.status.negated
            and self._first_phrase(*slot.conjunct)
        )
        if not phrase or slot.conjunct is None or depth > 1:
            yield relation, slot
            return
        (head, (start, _)), (marker, role) = slot.conjunct, phrase
        noun = self.quote(start, marker)
        is_kept = tree.words[marker] == "of" or tree.words[head] in _EMPTY_HEADS
        yield relation, slot if is_kept else Slot(noun, (head, (start, marker)))
        inner = fill(self.phrases, role, self.word)
        if tree.words[head] not in _EMPTY_HEADS and (not is_kept or is_name(tree.text, role.head)):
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
            is_name(tree.text, head)
            and tree.words[marker] in ("of", "for")
            or tree.words[marker + 1] == "-"
        ):
            return None
        things = [tree.targets[marker].get("ARG2", NO_WORD), *tree.children[head]]
        inside = (i for i in things if marker < i < extent[1] and tree.kinds[i] == NOUN)
        thing = next((i for i in inside if self.phrases.of(i)[0] == marker + 1), None)
        return None if thing is None else (marker, Role("", thing, 1.0))

    def _slots(self, filler: Filler, is_subject: bool = False, whole: bool = False) -> list[Slot]:
        tree, denials, status = self.tree, self.wording.statuses.denials, self.proposition.status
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
            if whole or is_choice or label == "_nor_c" or tree.is_clause(filler.role.head):
                return [Slot(spell(filler.start, filler.end), conjuncts[0])]
        slots = []
        for head, extent in conjuncts:
            start, end = self._core(head, *extent)
            text = spell(start, end)
            if (tail := self.phrases._shared_tail(head)) and tail[0] >= end == extent[1]:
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
        is_restricted = self.proposition.status.negated or tree.words[head] in _EMPTY_HEADS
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
