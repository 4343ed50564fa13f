"""Mentions and chains as plain data, and what can be told of them from their words alone."""

from collections.abc import Sequence
from typing import NamedTuple

from .words import BREAKS, CONJUNCTIONS, DETERMINERS, NOUN, form_of, pronoun_kind

NO_NAME = -1
CLITICS = ("'s", "’s", "'", "’")
_IN_NAMES = frozenset(["of", "for", "the", "de", "del", "la", "van", "von", "der", "&", "-", "–"])
_NOT_FIRST = DETERMINERS | {"mr", "mrs", "ms", "miss", "dr", "prof"}


class Mention(NamedTuple):
    """Token indices. A proper name runs from `name_start` to the mention's end."""

    head: int
    start: int
    end: int
    name_start: int = NO_NAME
    score: float = 1.0

    def shifted(self, by: int) -> "Mention":
        name_start = NO_NAME if self.name_start == NO_NAME else self.name_start + by
        return Mention(self.head + by, self.start + by, self.end + by, name_start, self.score)


class Chain(NamedTuple):
    """Mentions in the order of their heads. `naming` is None if all of them are pronouns."""

    mentions: list[Mention]
    naming: int | None
    type: str


def mention_of(words: Sequence[str], start: int, end: int) -> Mention:
    """For a span that comes without a head: the last word before any preposition or clause."""
    last = end - 1
    while last > start and (words[last] in CLITICS or not any(map(str.isalnum, words[last]))):
        last -= 1
    after = (i for i in range(start + 1, last + 1) if words[i].lower() in BREAKS)
    head = next(after, last + 1) - 1
    while head > start and not any(map(str.isalnum, words[head])):
        head -= 1
    if not words[head][:1].isupper() or pronoun_kind(words[head]) != NOUN:
        return Mention(head, start, end)
    joints = [i for i in range(start + 1, head) if words[i] in CONJUNCTIONS - {"&"}]
    if joints and words[joints[-1] - 1][:1].isupper():
        return Mention(joints[-1], start, end)
    return Mention(
        head, start, end_of_name(words, head, last + 1), start_of_name(words, head, start)
    )


def start_of_name(words: Sequence[str], head: int, limit: int) -> int:
    first = head
    while first > limit and (words[first - 1][:1].isupper() or words[first - 1] in _IN_NAMES):
        first -= 1
    while first < head and (form_of(words[first]) in _NOT_FIRST or words[first] in _IN_NAMES):
        first += 1
    return first


def end_of_name(words: Sequence[str], head: int, limit: int) -> int:
    """A name goes on after its head in "Bank of England" and "Apollo 11"."""
    end = head + 1
    for i in range(head + 1, limit):
        if words[i][:1].isupper() or words[i][:1].isdigit():
            end = i + 1
        elif words[i] not in _IN_NAMES and words[i] != "and":
            break
    return end


def choose_naming(mentions: Sequence[Mention], is_noun: Sequence[bool]) -> int | None:
    """The first proper name of several words, or else of one, or else the first noun."""
    names = [
        (mention.end - mention.name_start == 1, i)
        for i, mention in enumerate(mentions)
        if mention.name_start != NO_NAME
    ]
    if names:
        return min(names)[1]
    return is_noun.index(True) if any(is_noun) else None
