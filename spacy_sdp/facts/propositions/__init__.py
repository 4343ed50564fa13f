"""The third stage: predicates with their roles."""

from operator import attrgetter

from ..syntax import Syntax
from .clausal import find_in_clauses
from .events import find_events
from .fragments import Fragments
from .life_dates import find_life_dates
from .nominals import NounPhrases
from .record import Proposition
from .roles import Roles


def find_propositions(syntax: Syntax, roles: dict[int, Roles]) -> list[Proposition]:
    tree, clauses, phrases = syntax
    found = [*find_in_clauses(syntax, roles), *NounPhrases(phrases), *find_events(phrases)]
    if "(" in tree.words:
        lives = list(find_life_dates(phrases))
        # They take the place of a "born" before their date.
        replaced = {x.extents[x.predicate][0] - 1 for x in lives if x.extents}
        found = [each for each in found if each.predicate not in replaced] + lives
    if not clauses or "no" in tree.words:
        found += Fragments(syntax)
    return sorted(found, key=attrgetter("predicate"))
