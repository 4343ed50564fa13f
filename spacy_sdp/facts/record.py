"""The one record that the stages fill in: first a proposition, then its status, then its words."""

from dataclasses import dataclass
from typing import NamedTuple

from .embedding import ASSERTED, Status
from .phrases import Extent
from .predicates import Clause
from .roles import Roles

VERB, ADJECTIVE, NOUN, PREPOSITION = "verb", "adjective", "noun", "preposition"
EXISTENCE, APPOSITION, POSSESSIVE = "existence", "apposition", "possessive"
EVENT, FRAGMENT = "event", "fragment"
KINDS = (VERB, ADJECTIVE, NOUN, PREPOSITION, EXISTENCE, APPOSITION, POSSESSIVE, EVENT, FRAGMENT)


class Phrase(NamedTuple):
    """An argument that may stand in another sentence, by the Doc's token indices."""

    head: int
    start: int
    end: int
    # Its words, if a list's lead-in holds some of them.
    text: str | None = None


class Frame(NamedTuple):
    """What a quotation, or the heading of a list, says of the facts under it."""

    rule: str
    modality: str | None
    # The Doc's token that says so.
    token: int
    denied: bool = False
    deontic: str | None = None
    source: Phrase | None = None


@dataclass(slots=True)
class Proposition:
    """A fact without its words. Indices count the words of one passage."""

    kind: str
    predicate: int
    clause: Clause
    roles: Roles
    status: Status = ASSERTED
    # Without a verb in the text, the rule that found it gives the phrases of its roles, by head.
    extents: dict[int, Extent] | None = None
    # The base form of the verb that the text leaves unsaid.
    verb: str = ""
    heading: Frame | None = None
    quotation: Frame | None = None
