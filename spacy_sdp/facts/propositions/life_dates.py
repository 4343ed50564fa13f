"""Life dates in brackets: "Carl Weiss (4 March 1920, Bonn – 9 May 1999)", "Ann (born 1950)"."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..english.lexicon import MONTHS, TITLES, word_set
from ..syntax.clauses import Clause, Construction
from ..syntax.phrases import Extent, Phrases
from ..syntax.tree import NO_WORD, Tree
from . import record
from .record import Proposition
from .roles import Role, Roles

_YEAR = re.compile(r"\b[12]\d{3}\b")
# Shorter spans are those of offices, wars and marriages more often than those of lives.
_YEARS = range(18, 120)
# Without "was a chemist", so are those of reigns and careers.
_YEARS_ALONE = range(40, 120)
_PERSON = re.compile(r".*(er|or|ist|ian|man|ess|ect|eur|ete|ant|ent)")
_NO_PERSONS = word_set("manufacturer carrier newspaper movement retailer cruiser")
_NEXT_NOUNS = 8
_COMMAS = (",", "‚")


class _Point(NamedTuple):
    date: Extent
    place: Extent | None


def find_life_dates(phrases: Phrases) -> Iterator[Proposition]:
    tree, words = phrases.tree, phrases.tree.words
    for opening, closing in tree.asides.items():
        years = [i for i in range(opening, closing) if _YEAR.fullmatch(words[i])]
        # A comma, or brackets with the name's spelling, may stand before these.
        name = opening - 1 - (words[opening - 1] in _COMMAS)
        name = tree.openings.get(name, name + 1) - 1
        if not years or name < 0 or not tree.text.is_name(name) or tree.has_incoming(name, "BV"):
            continue
        start = phrases.of(name, name + 1)[0]
        while not tree.text.forms[start][0].isupper() and start < name:
            start += 1
        for verb, point in _points(tree, years, name, closing):
            yield _event(tree, verb, name, (start, name + 1), point)


def _points(tree: Tree, years: list[int], name: int, closing: int) -> list[tuple[str, _Point]]:
    words = tree.words
    if len(years) == 1:
        birth = _point(tree, years[0], closing)
        return [("bear", birth)] if words[birth.date[0] - 1] == "born" else []
    dashes = [i for i in range(years[0], years[1]) if words[i] == "-"]
    if len(years) != 2 or not dashes:
        return []
    birth, death = _point(tree, years[0], dashes[-1]), _point(tree, years[1], closing)
    before = birth.date[0] - 1
    is_bare = words[before - (words[before] in _COMMAS)] in ("(", ";", "born")
    age = int(words[years[1]]) - int(words[years[0]])
    # Years alone may be a firm's or a reign's.
    is_life = birth.date[1] - birth.date[0] > 1 or _is_called_person(tree, closing)
    is_life |= tree.text.persons[name] and age in _YEARS_ALONE
    is_found = is_life and is_bare and death.date[0] == dashes[-1] + 1 and age in _YEARS
    return [("bear", birth), ("die", death)] if is_found else []


def _point(tree: Tree, year: int, end: int) -> _Point:
    """The date that ends in this year, and the name of a place if that is all the rest."""
    words, start = tree.words, year
    while words[start - 1] in MONTHS or words[start - 1] in _COMMAS or words[start - 1].isdigit():
        start -= 1
    start += words[start] in _COMMAS
    first = year + 1 + (words[year + 1] in _COMMAS)
    first += words[first] == "in"
    rest = [i for i in range(first, end) if words[i] not in ("-", *_COMMAS)]
    is_place = rest and all(tree.text.forms[i][0].isupper() for i in rest)
    return _Point((start, year + 1), (first, rest[-1] + 1) if is_place else None)


def _is_called_person(tree: Tree, closing: int) -> bool:
    """As in "was a Danish chemist"."""
    after = tree.words[closing + 1 : closing + _NEXT_NOUNS]
    copula = next((closing + 1 + i for i, word in enumerate(after[:2]) if word == "was"), NO_WORD)
    noun = tree.words[tree.targets[copula].get("ARG2", NO_WORD)]
    return noun in TITLES or bool(_PERSON.fullmatch(noun)) and noun not in _NO_PERSONS


def _event(tree: Tree, verb: str, name: int, who: Extent, point: _Point) -> Proposition:
    year, is_born = point.date[1] - 1, verb == "bear"
    has_day = point.date[1] - point.date[0] > 2
    others = [Role("on" if has_day else "in", year, 1.0, is_supplied=True)]
    extents = {name: who, year: point.date}
    if point.place:
        others.append(Role("in", point.place[1] - 1, 1.0, is_supplied=True))
        extents[point.place[1] - 1] = point.place
    roles = Roles(Role("ARG2" if is_born else "ARG1", name, 1.0), others, is_born)
    tree.log.add("life-dates", year, year)
    return Proposition(record.EVENT, year, Clause(year, Construction.VERB), roles, extents, verb)
