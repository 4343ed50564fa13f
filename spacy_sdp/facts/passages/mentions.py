"""What `sdp_entities` says of each token, as plain values that are read once."""

from typing import NamedTuple

from spacy.tokens import Token

from ...entities.entity import Entity, get_mention


class Referent(NamedTuple):
    name: str
    type: str
    is_named: bool
    # The tokens of the mention that names it.
    start: int
    end: int


class Mention(NamedTuple):
    referent: Referent
    start: int
    end: int
    # Where a proper name starts in it.
    name_start: int | None


def read_mention(token: Token, known: dict[Entity, Referent]) -> Mention | None:
    """`known` gains the entity, if it is new."""
    found = get_mention(token)
    if found is None:
        return None
    entity, span, name_start = found
    if entity not in known:
        own = entity.span
        known[entity] = Referent(entity.name, entity.type, entity.named, own.start, own.end)
    return Mention(known[entity], span.start, span.end, name_start)
