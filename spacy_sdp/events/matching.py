"""Finds the words of a Doc that fit a pattern, and fills its slots."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

from ..facts import Argument
from .event import Event
from .kinds import AMOUNT, THING, has_name, is_name, type_of
from .meaning import IS, MEASURE, OF, Link, Meaning, Word
from .patterns import Node
from .phrases import without

# What is left of a score where the text differs from the example in this way.
_NO_NAME, _OTHER_SENSE, _NO_PERSON, _OTHER_TYPE = 0.55, 0.7, 0.7, 0.9
_AT = ("in", "at", "on")


@dataclass
class _Match:
    slots: dict[str, list[Argument]] = field(default_factory=dict)
    likeness: float = 1.0
    # Those that are still free.
    links: list[Link] = field(default_factory=list)


def find_events(meaning: Meaning, patterns: dict[str, list[Node]], asserted: bool) -> list[Event]:
    """One for each type and word that tells of it."""
    by_word: dict[str, list[tuple[str, Node]]] = defaultdict(list)
    for type, roots in patterns.items():
        for root in roots:
            for key in {root.name, root.roleset or root.name}:
                by_word[key].append((type, root))
    matcher = _Matcher(meaning, asserted)
    found: dict[tuple[int, int, str], list[Event]] = defaultdict(list)
    for word in meaning.triggers():
        assert word.fact is not None
        for key in dict.fromkeys([word.name, word.roleset, ""]):
            for type, root in by_word.get(key, ()):
                match = matcher.root(root, word) if word.fact.asserted or not asserted else None
                if match and _are_distinct(match.slots):
                    event = Event(type, word.fact, word.fact.score * match.likeness, match.slots)
                    found[word.token.i, id(word.fact), type].append(event)
    # "Acme has its seat in Oslo" says it twice: with "has" and with "its".
    distinct: dict[Hashable, Event] = {}
    for event in sorted(map(_merged, found.values()), key=lambda event: -event.score):
        slots = frozenset(
            (name, a.entity or a.head.i) for name, each in event.slots.items() for a in each
        )
        distinct.setdefault((event.type, event.fact.sentence.start, slots), event)
    return list(distinct.values())


def _merged(events: list[Event]) -> Event:
    """The fullest, with what other examples add, and its slots in the order of the text."""
    best, *others = sorted(events, key=lambda event: (-len(event.slots), -event.score))
    for name, arguments in (slot for event in others for slot in event.slots.items()):
        if _are_distinct({name: arguments} | best.slots):
            best.slots.setdefault(name, arguments)
    slots = sorted(best.slots.items(), key=lambda slot: slot[1][0].head.i)
    firsts = [arguments[0] for _, arguments in slots]
    best.slots = {name: [without(each, firsts) for each in arguments] for name, arguments in slots}
    return best


def _are_distinct(slots: dict[str, list[Argument]]) -> bool:
    """One phrase or name in two slots shows a wrong parse."""
    things = [
        {(is_name(each) and each.entity) or each.head.i for each in arguments}
        for arguments in slots.values()
    ]
    return len(set().union(*things)) == sum(map(len, things))


class _Matcher:
    def __init__(self, meaning: Meaning, asserted: bool) -> None:
        self.meaning, self.asserted = meaning, asserted

    def root(self, node: Node, word: Word) -> _Match | None:
        if node.negated and not word.negated:
            return None
        if node.name:
            return self._word(node, word)
        # The word is a slot itself, so only the types can carry the meaning.
        itself = self.meaning.phrases.at(word.token.i)
        match = self._children(node, word) if type_of(itself) == node.type else None
        if match is None or match.likeness < 1:
            return None
        match.slots[node.slots[0]] = [itself]
        return match

    def _word(self, node: Node, word: Word) -> _Match | None:
        has_rolesets = bool(node.roleset and word.roleset)
        is_same_sense = has_rolesets and node.roleset == word.roleset
        # The labeler may give "step in" and "step down" one roleset.
        is_other_word = node.name.partition(" ")[0] != word.name.partition(" ")[0]
        if node.name != word.name and not (is_same_sense and is_other_word):
            return None
        if not set(node.modifiers) <= set(self.meaning.modifiers(word.token)):
            return None
        match = self._children(node, word, is_same_sense)
        if match is None and is_same_sense:
            return self._children(node, word)
        if match and has_rolesets and not is_same_sense:
            match.likeness *= _OTHER_SENSE
        return match

    def _children(self, node: Node, word: Word, by_number: bool = False) -> _Match | None:
        """Of links that agree equally well, the nearest."""
        match = _Match(
            links=sorted(word.links, key=lambda link: abs(link.arguments[0].head.i - word.token.i))
        )
        for child in sorted(node.children, key=lambda each: (not each.name, not each.required)):
            ranked = [(_agreement(child, link, by_number), link) for link in match.links]
            for agreement, link in sorted(ranked, key=lambda each: -each[0]):
                if agreement and (found := self._fill(child, link)):
                    match.slots |= found.slots
                    match.likeness *= found.likeness if child.required else 1
                    match.links = [each for each in match.links if each is not link]
                    match.links += _shared_links(child, link, found.links)
                    break
            else:
                if child.required:
                    return None
        return match

    def _fill(self, node: Node, link: Link) -> _Match | None:
        arguments = [each for each in link.arguments if not (each.negated and self.asserted)]
        words = (word for each in arguments for word in self.meaning.words_at(each.head))
        if node.name:
            # "Agreed not to buy" is not "agreed to buy". A noun has no denial of its own.
            alike = (w for w in words if w.token.pos_ != "VERB" or w.negated == node.negated)
            return next(filter(None, (self._word(node, word) for word in alike)), None)
        named = arguments if link.role == IS else map(self.meaning.named, arguments)
        fillers = [each for each in named if _fits(node, link, each)]
        word = next(words, None)
        match = self._children(node, word) if word else _Match()
        is_unmet = not word and any(child.required for child in node.children)
        if match is None or is_unmet or len(fillers) < len(node.slots):
            return None
        # In "[Acme](first) and [Zenith](second) merged", the last slot takes the rest.
        *firsts, last = node.slots
        match.slots |= {name: [each] for name, each in zip(firsts, fillers)}
        match.slots[last] = fillers[len(firsts) :]
        match.likeness *= max(_likeness(node, each) for each in fillers)
        return match


def _shared_links(node: Node, link: Link, inner: list[Link]) -> Iterator[Link]:
    """The parser may hang "for $5 million" on the verb or on its object, so both count."""
    head = link.arguments[0].head.i
    for each in inner if node.is_core and node.role != "ARG1" else ():
        is_later_sum = each.arguments[0].head.i > head and AMOUNT in each.kinds
        if not each.role.startswith("ARG") and (node.name or is_later_sum):
            yield each._replace(numbered="")


def _agreement(node: Node, link: Link, by_number: bool) -> int:
    """From 0, where the link is not the node's, to 4, where facts and PropBank both say it is."""
    is_numbered = by_number and bool(node.numbered and link.numbered)
    # The labeler may take "moved from" for "moved to".
    one, other = sorted([node.role, link.role], key=len)
    is_other_word = (
        one.islower() and other.islower() and one not in other and OF not in (one, other)
    )
    if is_numbered and node.numbered == link.numbered and not is_other_word:
        return 3 + (node.role == link.role)
    if node.role and node.role == link.role:
        return 0 if is_numbered and node.is_core else 2
    is_sum = link.role == MEASURE and node.kind == AMOUNT
    is_place = node.role == "in" and node.type == "place" and link.role in _AT
    return int(is_sum or (is_place and type_of(link.arguments[0]) == "place"))


def _fits(node: Node, link: Link, argument: Argument) -> bool:
    # "Died in a crash" does not say where.
    wants_place = node.kind == THING and node.type == "place" and node.role in _AT
    is_place = is_name(argument) or type_of(argument) in ("place", "")
    return node.kind in link.kinds and (is_place or not wants_place)


def _likeness(node: Node, argument: Argument) -> float:
    if node.kind != THING:
        return 1.0
    if node.named and not has_name(argument):
        return _NO_NAME
    types = {node.type, type_of(argument)}
    if len(types) == 1 or "" in types:
        return 1.0
    return _NO_PERSON if "person" in types else _OTHER_TYPE
