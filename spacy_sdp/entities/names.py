"""Whether two proper names can be those of one thing."""

from collections.abc import Sequence
from typing import NamedTuple

from .passage import FEMALE, MALE
from .words import BREAKS, DETERMINERS, TITLES, form_of, word_set

_LEGAL_FORMS = word_set("inc corp corporation co company ltd limited llc plc gmbh ag sa")
_GENERATIONS = frozenset(["jr", "sr", "junior", "senior", "ii", "iii", "iv"])


class Name(NamedTuple):
    """Its words without titles and function words, and the gender of any title."""

    words: tuple[str, ...]
    title: int = 0


def read_name(words: Sequence[str], title: int) -> Name:
    forms = [form_of(word) for word in words if any(map(str.isalnum, word))]
    kept = [form for form in forms if form not in BREAKS and form not in DETERMINERS]
    while title and len(kept) > 1 and kept[0] in TITLES:
        del kept[0]
    while len(kept) > 1 and kept[-1] in _LEGAL_FORMS:
        del kept[-1]
    return Name(tuple(kept or forms), title if title in (MALE, FEMALE) else 0)


def may_be_same(one: Name, other: Name, is_person: bool) -> bool:
    """One must be a short form of the other: some of its words in order, or its initials."""
    if one.title and other.title and one.title != other.title:
        return False
    short, full = sorted([one.words, other.words], key=len)
    if is_person and len(short) > 1:
        if _GENERATIONS.intersection(short) != _GENERATIONS.intersection(full):
            return False
        return _abbreviates(short, full) or _abbreviates(full, short)
    return _is_part(short, full) or (len(short) == 1 and _are_initials(short[0], full))


def narrows(later: Name, earlier: Name) -> bool:
    """As "White House" does "House". Unless it is a person's, such a name is of another thing."""
    size = len(earlier.words)
    return len(later.words) > size and later.words[-size:] == earlier.words


def _is_part(short: Sequence[str], full: Sequence[str]) -> bool:
    rest = iter(full)
    return all(word in rest for word in short)


def _abbreviates(short: Sequence[str], full: Sequence[str]) -> bool:
    """As "A. Berg" and "Ann Berg" do for "Ann Marie Berg"."""
    rest = iter(full)
    return all(
        any(word == whole or (len(word) == 1 and whole[0] == word) for whole in rest)
        for word in short
    )


def _are_initials(letters: str, words: Sequence[str]) -> bool:
    initials = [word[0] for word in words]
    return (
        len(words) > 1
        and len(letters) > 1
        and (
            _is_part(initials, letters)
            and len(letters) <= len(words) + 2
            and len(letters) < 7
            or _is_part(letters, initials)
        )
    )
