"""A fact without its status and its words."""

from typing import NamedTuple

from ..syntax.clauses import Clause
from ..syntax.phrases import Extent
from ..syntax.tree import NO_WORD
from .roles import Roles

VERB, ADJECTIVE, NOUN, PREPOSITION = "verb", "adjective", "noun", "preposition"
EXISTENCE, APPOSITION, POSSESSIVE = "existence", "apposition", "possessive"
EVENT, FRAGMENT = "event", "fragment"
KINDS = (VERB, ADJECTIVE, NOUN, PREPOSITION, EXISTENCE, APPOSITION, POSSESSIVE, EVENT, FRAGMENT)


class Proposition(NamedTuple):
    """Indices count the words of one passage."""

    kind: str
    predicate: int
    clause: Clause
    roles: Roles
    # Without a verb in the text, the rule that found it gives the phrases of its roles, by head.
    extents: dict[int, Extent] | None = None
    # The base form of the verb that the text leaves unsaid.
    verb: str = ""
    # The word that says that a fragment's thing is not there.
    absence: int = NO_WORD
