"""What the spelling of a name tells: which others may be its variants, and how far it holds."""

import re
import unicodedata
from typing import NamedTuple

from ..entities.names import Name, read_name
from ..entities.words import form_of
from ..layout.words import usual_case
from .words import BODIES, OFFICES, PARTIES

_WORD = re.compile(r"[^\s,\"“”()–-]+")
_NICKNAME = re.compile(r' ["“]\w+["”] ')
_NUMBERED = re.compile(
    r"(?:section|article|clause|exhibit|schedule|appendix|annex|chapter|part|table|figure|phase"
    r"|step|item)s? (?:\d.*|[ivx]+|\w)"
)
_GENERATIONS = ("jr", "sr", "ii", "iii", "iv")


class Key(NamedTuple):
    """Names with the same `words` are variants, unless one of the other fields contradicts."""

    words: tuple[str, ...]
    kind: str
    middle: tuple[str, ...] = ()
    legal_form: str = ""
    region: tuple[str, ...] = ()
    born: str = ""


def read(name: str) -> Name:
    plain = unicodedata.normalize("NFKC", name).replace("’", "'").replace("ß", "ss")
    # Version 1.3 is not version 13.
    plain = re.sub(r"(?<=\d)\.(?=\d)", "·", plain)
    return read_name(tuple(_WORD.findall(plain)) or (plain or "_",))


def key_of(name: str, type: str, region: str = "") -> Key:
    """The model often confuses the types other than people and places, so those are one kind."""
    parts = read(_NICKNAME.sub(" ", name))
    words = parts.words
    kind = type if type in ("person", "place") and not parts.legal_form else "thing"
    if kind == "person" and len(_untitled(words)) > 1:
        words = _untitled(words)
    end = len(words) - 1 - (words[-1] in _GENERATIONS)
    middle = words[1:end] if end > 1 and len(words[0]) > 1 else ()
    if middle and (kind == "person" or all(len(word) == 1 for word in middle)):
        return Key((words[0], *words[end:]), kind, middle, parts.legal_form)
    return Key(words, kind, (), parts.legal_form, read(region).words if region else ())


def agree(one: Key, other: Key) -> bool:
    """Whether two variants may be one thing: "Helen R. Foster" and "Helen Rose Foster"."""
    if one.kind == other.kind == "person" and one.words != other.words:
        return False
    if any(a and b and a != b for a, b in zip(one[3:], other[3:])):
        return False
    same_length = not (one.middle and other.middle) or len(one.middle) == len(other.middle)
    return same_length and all(
        a in (b, b[0]) or b == a[0] for a, b in zip(one.middle, other.middle)
    )


def is_short_for(short: str, full: str, is_person: bool) -> bool:
    """A surname, or "Steve Jobs" for "Steven Paul Jobs". Else initials or the first word."""
    one, other = read(short), read(full)
    if not is_person:
        is_start = len(one.words) == 1 and one.words == other.words[:1] and not one.has_article
        return not one.legal_form and (is_start or one.letters in other.initials)
    surname = next((word for word in reversed(other.words) if word not in _GENERATIONS), "")
    first, given = one.words[0], other.words[0]
    # Paula is not Paul. A middle name will not do, as it is often the father's.
    is_given = given == first or (given.startswith(first) and given[-1] not in "ae")
    is_known_as = len(one.words) == 2 and len(first) > 2 and is_given
    return one.words[-1] == surname and (len(one.words) == 1 or is_known_as)


def is_local(name: str, type: str, has_article: bool = False, is_term: bool = False) -> bool:
    """Whether it may mean another thing in the next document: "Dr. Berg", "the Landlord"."""
    parts = read(name)
    words, is_common = parts.words, all(usual_case(word) == "word" for word in parts.words)
    has_article |= parts.has_article
    if parts.legal_form:
        return is_term and is_common and name.endswith("Company")
    if (OFFICES | BODIES | PARTIES).issuperset(words) or _NUMBERED.fullmatch(" ".join(words)):
        return True
    head = words[parts.core - 1]
    if (is_common and head in BODIES | PARTIES | OFFICES) or (has_article and words[-1] in OFFICES):
        return True
    if type == "person":
        return (is_common and (has_article or is_term)) or len(_untitled(words)) < 2
    # Many things have the same initials, but few of them are spoken of as firms or countries.
    if parts.letters or len(name) < 2:
        is_firm = type == "organization" and len(parts.letters) > 2 and not name.endswith("s")
        return (is_term and is_common) or not (is_firm or (type == "place" and len(name) > 1))
    if type == "place":
        return is_common and len(words) == 1 and (has_article or is_term)
    return is_term or (is_common and type != "organization") or (len(words) == 1 and has_article)


def _untitled(words: tuple[str, ...]) -> tuple[str, ...]:
    """The last word may be a surname, as in "Stephen King"."""
    last = max((i for i, word in enumerate(words[:-1]) if form_of(word) in OFFICES), default=-1)
    return words[last + 1 :] if words[0] in OFFICES else words
