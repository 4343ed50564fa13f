"""Whether one proper name can be a short form of another, by their spelling."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..layout.words import usual_case
from .passage import FEMALE, MALE
from .words import BREAKS, TITLES, form_of, word_set

# Each under the spelling that stands for it. Two firms with different ones are two.
_LEGAL_FORMS = {
    **{form: form for form in word_set("inc corp co ltd llc llp lp plc gmbh ag sa nv bv ab asa")},
    **{"incorporated": "inc", "corporation": "corp", "company": "co", "limited": "ltd"},
}
# What an organization's name may gain after the text has used it, and still be the same.
_GENERIC = word_set("group holdings university college")
_TRADES = _GENERIC | word_set("systems technologies industries communications electronics motors")
_GENERATIONS = {"jr": "jr", "junior": "jr", "sr": "sr", "senior": "sr"}
_NUMBER = re.compile(r".*\d.*|x{0,3}(ix|iv|v?i{1,3}|v|x)|first|second|third|fourth|fifth")
_JOINTS = BREAKS | {"the", "and"}


class Name(NamedTuple):
    """`words` are without titles, function words and legal form. The head is the last of `core`."""

    words: tuple[str, ...]
    # How many of them come before a preposition.
    core: int
    legal_form: str
    # How its initials may be written, and its letters if it looks like initials itself.
    initials: frozenset[str]
    letters: str
    has_article: bool
    # MALE or FEMALE by its title, and by that or else its first name.
    title: int
    gender: int


@lru_cache(maxsize=1 << 14)
def read_name(
    words: tuple[str, ...], title: int = 0, gender: int = 0, has_article: bool = False
) -> Name:
    written = [word for word in words if any(map(str.isalnum, word)) and word not in ("'s", "’s")]
    forms = list(map(form_of, written or words))
    has_article |= forms[0] == "the"
    while len(forms) > 1 and (forms[0] == "the" or (title and forms[0] in TITLES)):
        del forms[0]
    spellings, legal_form = [forms[:]], ""
    # A contract's "Provider and Company" are two parties.
    is_pair = forms[1:] == ["and", "company"] and usual_case(forms[0]) == "word"
    while len(forms) > 1 and forms[-1] in _LEGAL_FORMS and not is_pair:
        legal_form = legal_form or _LEGAL_FORMS[forms[-1]]
        del forms[-1]
    core = next((i for i, form in enumerate(forms) if i and form in BREAKS), len(forms))
    spellings += [forms, forms[:core]]
    spellings += [
        [form for form in each if form not in dropped]
        for each in spellings
        for dropped in (_JOINTS, _JOINTS - {"of"})
    ]
    kept = tuple(form for form in forms if form not in _JOINTS) or tuple(forms)
    capitals = sum(map(str.isupper, next((w for w in written if form_of(w) == kept[0]), "")))
    is_capitals = capitals > max(1, len(kept[0]) / 2) and len(kept) == 1
    title = title if title in (MALE, FEMALE) else 0
    return Name(
        kept,
        sum(form not in _JOINTS for form in forms[:core]),
        legal_form,
        frozenset("".join(form[0] for form in each) for each in spellings if len(each) > 1),
        "".join(filter(str.isalnum, kept[0])) if is_capitals else "",
        has_article,
        title,
        title or gender,
    )


def contradicts(one: Name, other: Name) -> bool:
    """As "Mr Berg" does "Ann Berg", and "Acme GmbH" does "Acme Ltd"."""
    if one.legal_form and other.legal_form and one.legal_form != other.legal_form:
        return True
    return bool(one.title or other.title) and {one.gender, other.gender} == {MALE, FEMALE}


def is_same_person(one: Name, other: Name) -> bool:
    """Either may be the shorter. It keeps the surname, or is the first name alone."""
    (short, short_marks), (full, full_marks) = sorted(map(_plain, (one, other)), key=_length)
    if contradicts(one, other) or one.letters or other.letters:
        return not contradicts(one, other) and (one.words == other.words or spells(one, other))
    if len(short) == 1 and not short_marks:
        brief, whole = sorted((one, other), key=lambda name: len(name.words))
        # "The Party" is nobody's surname, nor "Licensor" the first name of "Licensor of Acme".
        is_office = whole.core < len(whole.words) and usual_case(short[0]) == "word"
        is_term = brief.has_article and not whole.has_article
        return short[0] in (full[0], full[-1]) and not (is_office or is_term)
    if short_marks != full_marks or short[-1] != full[-1]:
        return False
    if len(short) == len(full):
        return all(map(_abbreviate, short, full))
    # "George W. Bush" is not "George H. W. Bush" with a middle name left out.
    is_ends = len(short) == 2 and _abbreviate(short[0], full[0])
    return is_ends or (short == full[-len(short) :] and len(short[0]) > 1)


def is_same_thing(later: Name, earlier: Name, is_place: bool, is_firm: bool) -> bool:
    """A short form has the name's numbers and letters, and its first words or else its head."""
    if contradicts(later, earlier):
        return False
    if later.words == earlier.words or spells(later, earlier):
        return True
    short, full = sorted([later, earlier], key=lambda name: len(name.words))
    size = len(short.words)
    if _marks(short) != _marks(full) or size == len(full.words) or short.legal_form:
        return False
    is_start = full.words[:size] == short.words
    if full is later:
        return is_start and not is_place and _GENERIC.issuperset(full.words[size:])
    has_head = any(
        size <= end and short.words == full.words[end - size : end]
        for end in ([full.core] if short.core == size else [len(full.words)])
    )
    if not is_firm:
        # "The Pacific" is the ocean, but "Kansas" is no city, nor "Acme" its Terms of Service.
        return short.has_article and (is_start or has_head)
    if short.letters:
        # "BBC" is not "BBC Worldwide".
        return drops_little(short, full)
    return is_start or (has_head and (short.has_article or bool(full.legal_form)))


def drops_little(short: Name, full: Name) -> bool:
    """Whether it is the start of a firm's registered name, or lacks only a word such as "Group"."""
    size = len(short.words)
    is_start = full.words[:size] == short.words
    return is_start and (bool(full.legal_form) or _TRADES.issuperset(full.words[size:]))


def spells(one: Name, other: Name) -> bool:
    return one.letters in other.initials or other.letters in one.initials


def _marks(name: Name) -> set[str]:
    """What tells "Hepatitis A" and "Apollo 11" from their kin."""
    is_letter = (word for word in name.words[1:] if len(word) == 1)
    return {*is_letter, *filter(_NUMBER.fullmatch, name.words)}


def _plain(name: Name) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """A person's name, and any "Jr" or "VIII" after it."""
    words, last = name.words, name.words[-1]
    if len(words) > 1 and (last in _GENERATIONS or _NUMBER.fullmatch(last)):
        return words[:-1], (_GENERATIONS.get(last, last),)
    return words, ()


def _length(parts: Sequence[Sequence[str]]) -> tuple[int, ...]:
    return tuple(map(len, parts))


def _abbreviate(one: str, other: str) -> bool:
    is_numbered = _NUMBER.fullmatch(one) and _NUMBER.fullmatch(other)
    return one == other or not is_numbered and (one == other[0] or other == one[0])
