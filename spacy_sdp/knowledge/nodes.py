"""Which arguments are one node. A wrong merge makes false paths, so in doubt they stay apart."""

import re
import unicodedata
from typing import Any

from ..entities import Entity
from ..entities.words import TITLES
from ..facts import Argument, Fact

# How far a node's key holds: in all documents, in one, or in the Doc that was parsed.
EVERYWHERE, IN_DOCUMENT, IN_DOC = range(3)
PHRASE, EVENT = "phrase", "event"

# Plain data: `name`, `type`, `scope` and `key`.
End = dict[str, Any]

_OFFICES = frozenset(
    """
    president senator sen governor gov mayor minister prime chancellor secretary judge justice
    general gen colonel col major lieutenant lt sergeant sgt officer bishop pope reverend emperor
    empress coach chairman chief vice mx jr sr
    """.split()  # noqa: SIM905
)
_JOINT = re.compile(r"\b(?:and|or|nor)\b")
_YEAR = re.compile(r"\b\d{4}\b")


def argument_node(text: str, argument: Argument | None, fact: Fact, other: Argument | None) -> End:
    """`text` is the triple's wording, with names put in. `other` is its other argument."""
    if argument is None:
        return _node(text, PHRASE, IN_DOC, f"{fact.predicate.i} {text}")
    entity = argument.entity
    if entity is None or not _stands_for(entity, text, argument, other):
        return _node(text, PHRASE, IN_DOC, f"{argument.head.i} {text}")
    if not entity.named:
        # The triple has "Ann's car" for "her car".
        name = text if _is_naming(argument, entity) else entity.name
        return _node(name, entity.type, IN_DOC, str(entity.span.start_char) + entity.name)
    scope = EVERYWHERE if _is_full_name(entity) else IN_DOCUMENT
    name = unicodedata.normalize("NFKC", entity.name).casefold().replace("’", "'")
    return _node(entity.name, entity.type, scope, f"{entity.type} {name}")


def event_node(fact: Fact) -> End:
    """An edge needs two ends, and "Ann sang" has one."""
    return _node(fact.predicate.text, EVENT, IN_DOC, f"event {fact.predicate.i}")


def _node(name: str, type: str, scope: int, key: str) -> End:
    return {"name": name, "type": type or PHRASE, "scope": scope, "key": key}


def _stands_for(entity: Entity, text: str, argument: Argument, other: Argument | None) -> bool:
    """In "Ann is a doctor" both are mentions of Ann, but the second is a node of its own."""
    # "Ann or Bo" comes with its first conjunct as the argument.
    if text != entity.name and len(_JOINT.findall(text)) > len(_JOINT.findall(argument.text)):
        return False
    if _is_naming(argument, entity) or text == entity.name:
        return True
    if other is not None and other.entity == entity:
        return False
    return not entity.named or entity.name in text


def _is_naming(argument: Argument, entity: Entity) -> bool:
    return entity.span.start <= argument.head.i < entity.span.end


def _is_full_name(entity: Entity) -> bool:
    """Not "Dr. Berg", "Monday" or a contract's "the Company"."""
    words = entity.name.split()
    if entity.type == "person":
        return sum(word.lower().rstrip(".") not in TITLES | _OFFICES for word in words) > 1
    if entity.type == "time":
        return _YEAR.search(entity.name) is not None
    return len(words) > 1 or entity.name.isupper() or entity.span[0].lower_ != "the"
