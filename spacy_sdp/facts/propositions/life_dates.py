"""A birth and a death in brackets: "Carl Weiss (March 4, 1920 – May 9, 1999)"."""

import re
from collections.abc import Iterator

from ..english.lexicon import MONTHS, TITLES
from ..syntax.clauses import Clause, Construction
from ..syntax.phrases import Extent, Phrases
from ..syntax.tree import NO_WORD, Tree
from . import record
from .record import Proposition
from .roles import Role, Roles

_YEAR = re.compile(r"\b[12]\d{3}\b")
# Shorter spans are those of offices, wars and marriages more often than those of lives.
_YEARS = range(18, 120)
_PERSON = re.compile(r".*(er|or|ist|ian|man|ess|ect|eur|ete|ant|ent)")
_NEXT_NOUNS = 8


def find_life_dates(phrases: Phrases) -> Iterator[Proposition]:
    tree = phrases.tree
    for opening, closing in tree.asides.items():
        name, dash = opening - 1, closing - 1
        while dash > opening and tree.words[dash] != "-":
            dash -= 1
        birth, death = _date_before(tree, dash), _date_before(tree, closing)
        if name < 0 or not birth or not death or death[0] != dash + 1:
            continue
        first, last = (int(tree.words[date[1] - 1]) for date in (birth, death))
        start = phrases.of(name, opening)[0]
        while not tree.text.forms[start][0].isupper() and start < name:
            start += 1
        is_name = tree.text.is_name(name) and not tree.has_incoming(name, "BV")
        # Years alone may be a firm's or a reign's.
        is_life = birth[1] - birth[0] > 1 or _is_called_person(tree, closing)
        is_bare = tree.words[birth[0] - 1] in ("(", ";", "born")
        if is_name and is_life and is_bare and last - first in _YEARS:
            yield _event(tree, "bear", name, (start, opening), birth)
            yield _event(tree, "die", name, (start, opening), death)


def _date_before(tree: Tree, end: int) -> Extent | None:
    words, start = tree.words, end - 1
    if not _YEAR.fullmatch(words[start]):
        return None
    while (
        words[start - 1] in MONTHS or words[start - 1] in (",", "‚") or words[start - 1].isdigit()
    ):
        start -= 1
    return start, end


def _is_called_person(tree: Tree, closing: int) -> bool:
    """As in "was a Danish chemist"."""
    after = tree.words[closing + 1 : closing + _NEXT_NOUNS]
    copula = next((closing + 1 + i for i, word in enumerate(after[:2]) if word == "was"), NO_WORD)
    noun = tree.words[tree.targets[copula].get("ARG2", NO_WORD)]
    return noun in TITLES or bool(_PERSON.fullmatch(noun)) and noun not in _NO_PERSONS


_NO_PERSONS = frozenset({"manufacturer", "carrier", "newspaper", "movement", "retailer", "cruiser"})


def _event(tree: Tree, verb: str, name: int, who: Extent, date: Extent) -> Proposition:
    year, is_born = date[1] - 1, verb == "bear"
    has_day = date[1] - date[0] > 2
    when = Role("on" if has_day else "in", year, 1.0, is_supplied=True)
    roles = Roles(Role("ARG2" if is_born else "ARG1", name, 1.0), [when], is_born)
    tree.log.add("life-dates", year, year)
    clause = Clause(year, Construction.VERB)
    return Proposition(record.EVENT, year, clause, roles, {name: who, year: date}, verb)
