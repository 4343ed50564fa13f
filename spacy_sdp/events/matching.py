"""Finds the words of a Doc that fit a pattern, and fills its slots."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..facts import Argument
from .event import Event
from .kinds import AMOUNT, THING, has_name, is_name, type_of
from .meaning import MEASURE, Link, Meaning, Word
from .patterns import Node

# What is left of a score where the text differs from the example in this way.
_NO_NAME, _OTHER_SENSE, _OTHER_TYPE = 0.55, 0.55, 0.9


@dataclass
class _Match:
    slots: dict[str, list[Argument]] = field(default_factory=dict)
    likeness: float = 1.0
    # Of the words that the pattern names. Their prepositional phrases count as the trigger's.
    links: list[Link] = field(default_factory=list)


def find_events(
    meaning: Meaning, patterns: dict[str, list[Node]], asserted: bool
) -> Iterator[Event]:
    """One for each type and word that tells of it, in the order of the text."""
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
                if (word.fact.asserted or not asserted) and (match := matcher.root(root, word)):
                    event = Event(type, word.fact, word.fact.score * match.likeness, match.slots)
                    found[word.token.i, id(word.fact), type].append(event)
    return map(_merged, found.values())


def _merged(events: list[Event]) -> Event:
    """The fullest, with what other examples add."""
    best, *others = sorted(events, key=lambda event: (-len(event.slots), -event.score))
    for name, arguments in (slot for event in others for slot in event.slots.items()):
        if all(arguments[0].head != each[0].head for each in best.slots.values()):
            best.slots.setdefault(name, arguments)
    return best


class _Matcher:
    def __init__(self, meaning: Meaning, asserted: bool) -> None:
        self.meaning, self.asserted = meaning, asserted

    def root(self, node: Node, word: Word) -> _Match | None:
        if node.name:
            return self._word(node, word, is_trigger=True)
        # No word carries the meaning, so the types must.
        itself = self.meaning.phrase(word.token)
        is_alike = type_of(itself) == node.type and word.token.lemma_.lower() in word.name
        match = self._children(node, word) if is_alike else None
        types = {child.slots[0]: child.type for child in node.children if child.slots}
        if match is None or any(
            type_of(match.slots[name][0]) != types[name] for name in types.keys() & match.slots
        ):
            return None
        match.slots[node.slots[0]] = [itself]
        return match

    def _word(self, node: Node, word: Word, is_trigger: bool = False) -> _Match | None:
        # One roleset may cover "step in" and "step down".
        is_other_word = node.name.split()[0] != word.name.split()[0]
        is_kin = is_other_word and node.roleset and node.roleset == word.roleset
        if node.name != word.name and not is_kin:
            return None
        is_negated = bool(
            word.fact and word.fact.negated and (is_trigger or word.fact.predicate == word.token)
        )
        if node.negated != is_negated and (node.negated or not is_trigger):
            return None
        if not set(node.modifiers) <= set(self.meaning.modifiers(word.token)):
            return None
        match = self._children(node, word)
        if match and node.roleset and word.roleset and node.roleset != word.roleset:
            match.likeness *= _OTHER_SENSE
        return match

    def _children(self, node: Node, word: Word) -> _Match | None:
        match = _Match(links=list(word.links))
        same_roles = bool(node.roleset) and node.roleset == word.roleset
        for child in sorted(node.children, key=lambda each: (not each.name, not each.required)):
            ranked = [(_agreement(child, link, same_roles), link) for link in match.links]
            for agreement, link in sorted(ranked, key=lambda each: -each[0]):
                if agreement and (found := self._fill(child, link)):
                    match.slots |= found.slots
                    match.likeness *= found.likeness if child.required else 1
                    match.links = [each for each in match.links if each is not link]
                    match.links += (each for each in found.links if child.name and not each.is_core)
                    break
            else:
                if child.required:
                    return None
        return match

    def _fill(self, node: Node, link: Link) -> _Match | None:
        arguments = [each for each in link.arguments if not (each.negated and self.asserted)]
        words = (word for each in arguments for word in self.meaning.words_at(each.head))
        if node.name:
            return next(filter(None, (self._word(node, word) for word in words)), None)
        fillers = [each for each in map(self.meaning.named, arguments) if _fits(node, link, each)]
        if len(fillers) < len(node.slots):
            return None
        word = next(words, None) if node.children else None
        match = self._children(node, word) if word else _Match()
        if match is None or (not word and any(child.required for child in node.children)):
            return None
        # In "[Acme](first) and [Zenith](second) merged", the last slot takes the rest.
        *firsts, last = node.slots
        match.slots |= {name: [each] for name, each in zip(firsts, fillers)}
        match.slots[last] = fillers[len(firsts) :]
        match.likeness *= max(_likeness(node, each) for each in fillers)
        return match


def _agreement(node: Node, link: Link, same_roles: bool) -> int:
    """From 0, where the link is not the node's, to 3, where facts and PropBank both say it is."""
    is_numbered = same_roles and bool(node.numbered and link.numbered)
    if is_numbered and node.numbered == link.numbered:
        return 3 + (node.role == link.role)
    if node.role == link.role:
        return 0 if is_numbered and link.is_core else 2
    is_sum = link.role == MEASURE and node.kind == AMOUNT
    is_place = node.role == "in" and node.type == "place" and link.role in ("at", "on")
    return int(is_sum or (is_place and type_of(link.arguments[0]) == "place"))


def _fits(node: Node, link: Link, argument: Argument) -> bool:
    if node.kind not in link.kinds:
        return False
    # "Died in a crash" says neither where nor when.
    wants_place = node.kind == THING and node.type == "place" and node.role in ("in", "at", "on")
    return not wants_place or is_name(argument) or type_of(argument) in ("place", "")


def _likeness(node: Node, argument: Argument) -> float:
    if node.kind != THING:
        return 1.0
    if node.named and not has_name(argument):
        return _NO_NAME
    return 1.0 if type_of(argument) == node.type else _OTHER_TYPE
