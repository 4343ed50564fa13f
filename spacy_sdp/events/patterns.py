"""From parsed examples to patterns: the word that tells of the event, and the way to each slot."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from spacy.tokens import Span, Token

from ..facts import Argument
from .examples import Example, ExampleError, slot_names
from .kinds import THING, has_name, is_name, type_of
from .meaning import IS, OF, Link, Meaning, Word

_REQUIRED_SLOTS = 2
_MAX_DEPTH = 3
_SIDE_STATEMENT = 0.3
# Unmarked, these say nothing of the kind of event.
_INCIDENTAL = ("ARG1", IS, "manner", "adverb", "place", "clause")


@dataclass
class Node:
    """A word that the text must have, or else a place for slots: one for each conjunct."""

    role: str = ""
    numbered: str = ""
    name: str = ""
    roleset: str = ""
    modifiers: list[str] = field(default_factory=list)
    negated: bool = False
    slots: list[str] = field(default_factory=list)
    kind: str = THING
    type: str = ""
    named: bool = False
    required: bool = True
    children: list["Node"] = field(default_factory=list)

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Node":
        return replace(cls(**data), children=list(map(cls.from_data, data["children"])))

    @property
    def is_core(self) -> bool:
        return self.role.startswith("ARG") or self.role in (IS, OF)

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def __str__(self) -> str:
        """As in "buy(ARG1: [buyer], ARG2: [target], for: [price]?)"."""
        words = " ".join([*["not"] * self.negated, *self.modifiers, self.name]).strip()
        word = f"[{', '.join(self.slots)}]" if self.slots else words
        parts = ", ".join(f"{each.role or each.numbered}: {each}" for each in self.children)
        return word + f"({parts})" * bool(parts) + "?" * (not self.required)

    def all_slots(self) -> list[str]:
        return [slot for node in self.walk() for slot in node.slots]


def make_patterns(parsed: list[tuple[Example, Meaning]], asserted: bool) -> list[Node]:
    """Those of one type. Each may also fill the slots that only the others show."""
    order = slot_names([example for example, _ in parsed])
    patterns = []
    for example, meaning in parsed:
        required = sorted(example.slots, key=order.index)[:_REQUIRED_SLOTS]
        patterns += _Builder(example, meaning, required).patterns(asserted)
    adjuncts = [child for each in patterns for child in each.children if not child.is_core]
    for pattern in patterns:
        for node in adjuncts:
            is_taken = any((c.role, c.kind) == (node.role, node.kind) for c in pattern.children)
            is_new = node.slots and set(node.all_slots()).isdisjoint(pattern.all_slots())
            if is_new and not is_taken:
                pattern.children.append(replace(node, numbered="", required=False))
    return patterns


class _Builder:
    def __init__(self, example: Example, meaning: Meaning, required: list[str]) -> None:
        self.example, self.meaning, self.required = example, meaning, required
        self._open: dict[str, Span] = {}

    def patterns(self, asserted: bool) -> list[Node]:
        """Those of the word that links all slots most directly. "Founder" has a verb's too."""
        found = [(self._from(word), word) for word in self.meaning.triggers()]
        linked = [(node, word) for node, word in found if node.all_slots()]
        if not linked:
            raise self._refusal("no slot is the argument of a word. Write a whole sentence.")
        best, trigger = min(linked, key=lambda each: _rank(*each))
        if missing := [slot for slot in self.example.slots if slot not in best.all_slots()]:
            raise self._refusal(
                f"the parse does not link the slot {missing[0]!r} to {trigger.token.text!r}. "
                "Mark a whole phrase without its preposition, or write a simpler sentence."
            )
        if not best.name and not best.children:
            raise self._refusal("no word outside its slot tells of the event.")
        if asserted and trigger.fact and not trigger.fact.asserted:
            status = "denied" if trigger.fact.negated else f"only {trigger.fact.modality}"
            raise self._refusal(
                f"{trigger.token.text!r} is {status} there, and only asserted events are wanted. "
                "Write a plain statement, or set `asserted` to false (--no-asserted)."
            )
        slots = set(best.all_slots())
        same = (node for node, word in linked if word.token == trigger.token)
        return [node for node in same if set(node.all_slots()) == slots]

    def _refusal(self, reason: str) -> ExampleError:
        return ExampleError(self.example.marked, reason)

    def _from(self, trigger: Word) -> Node:
        doc = self.meaning.doc
        spans = {
            name: doc.char_span(*bounds, alignment_mode="expand")
            for name, bounds in self.example.slots.items()
        }
        self._open = {name: span for name, span in spans.items() if span is not None}
        root = self._word(trigger)
        # In "[Ann](person) is the [CEO](post) of [Acme](firm)", the noun is a slot itself.
        is_noun = any(link.role == IS for link in trigger.links)
        if is_noun and any(trigger.token in span for span in self._open.values()):
            itself = self.meaning.phrases.at(trigger.token.i)
            root = Node(slots=self._take([itself]), type=type_of(itself), negated=root.negated)
        root.children = self._children(trigger, _MAX_DEPTH)
        # The parser may hang "against Zenith" on "filed" or on "a lawsuit", so both count.
        for child in [each for each in root.children if each.name and each.is_core]:
            root.children += [each for each in child.children if not each.is_core]
            child.children = [each for each in child.children if each.is_core]
        return root

    def _children(self, word: Word, depth: int, above: Token | None = None) -> list[Node]:
        links = [link for link in word.links if link.arguments[0].head != above]
        # First all of this word's own, so that each slot gets its shortest way.
        taken = [
            self._take([*link.arguments, *map(self.meaning.named, link.arguments)])
            for link in links
        ]
        nodes = []
        for link, slots in zip(links, taken):
            argument = link.arguments[0]
            inner = next(self.meaning.words_at(argument.head), None)
            node = self._slot(link, slots) if slots else self._word(inner) if inner else Node()
            node.role, node.numbered = link.role, link.numbered
            is_plain = not is_name(argument) and argument.head.pos_ != "PRON"
            if inner and inner.token != word.token and depth > 1 and (slots or is_plain):
                node.children = self._children(inner, depth - 1, word.token)
            if slots or any(child.all_slots() for child in node.children):
                is_needed = not set(self.required).isdisjoint(node.all_slots())
                node.required = is_needed or (not slots and node.is_core)
                node.children = [each for each in node.children if each.all_slots() or not slots]
                nodes.append(node)
            elif node.name and is_plain and link.kinds == (THING,) and link.role not in _INCIDENTAL:
                nodes.append(replace(node, children=[]))
        return nodes

    def _word(self, word: Word) -> Node:
        return Node(
            name=word.name,
            roleset=word.roleset,
            modifiers=self.meaning.modifiers(word.token),
            negated=word.negated,
        )

    def _slot(self, link: Link, slots: list[str]) -> Node:
        filler = self.meaning.named(link.arguments[0])
        return Node(
            slots=slots, kind=(*link.kinds, THING)[0], type=type_of(filler), named=has_name(filler)
        )

    def _take(self, arguments: list[Argument]) -> list[str]:
        slots = [
            name for name, span in self._open.items() if any(a.head in span for a in arguments)
        ]
        for name in slots:
            del self._open[name]
        return slots


def _rank(node: Node, word: Word) -> tuple[int, ...]:
    """An example with "agreed to buy" is about the agreement, as the purchase is not asserted."""
    assert word.fact is not None
    doubts = not word.fact.asserted, word.fact.score < _SIDE_STATEMENT
    size = len(list(node.walk()))
    return -len(node.all_slots()), not node.name, *doubts, size, word.token.pos_ != "VERB"
