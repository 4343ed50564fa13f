"""What users get: an entity, as a view of the Doc."""

from functools import cached_property
from typing import Any

from spacy.tokens import Doc, Span, Token

from ..doc.layout import mended_text
from ..doc.marks import length_of
from . import storage
from .storage import END, HEAD, MENTIONS, NAME_START, POSITION, SCORE, START, TYPE, Record


class Entity:
    """A person or thing that a Doc speaks of. Two are equal if they are one entity of one Doc."""

    def __init__(self, doc: Doc, origin: int, record: Record) -> None:
        self.doc, self._origin, self._record = doc, origin, record
        self._naming = record[MENTIONS][record[POSITION]]

    @cached_property
    def name(self) -> str:
        """Its first full proper name, or else its first description, in mended words."""
        start, end = self._naming[NAME_START if self.named else START], self._naming[END]
        # Its tokens may have been merged with others since.
        return mended_text(self._span(start, end), self._origin + start, self._origin + end)

    @property
    def named(self) -> bool:
        """Whether `name` is a proper name, and not a description such as "a small firm"."""
        return self._naming[NAME_START] is not None

    @property
    def type(self) -> str:
        """Such as "person", "organization", "place" or "time"."""
        return self._record[TYPE]

    @property
    def span(self) -> Span:
        """The mention that names it."""
        return self._span(self._naming[START], self._naming[END])

    @property
    def head(self) -> Token:
        """The head of `span`. In a person's name that is the last word."""
        return self._span(0, length_of(self._record[storage.WORD])).root

    @property
    def mentions(self) -> list[Span]:
        """In the order of the text."""
        return [self._span(mention[START], mention[END]) for mention in self._stored]

    @property
    def scores(self) -> list[float]:
        """For each mention, the probability that it belongs to this entity."""
        return [mention[SCORE] for mention in self._stored]

    def to_json(self) -> dict[str, Any]:
        """Plain data. Character offsets count from the start of the Doc."""
        mentions = [
            {**_span_to_json(span), "score": score}
            for span, score in zip(self.mentions, self.scores)
        ]
        return {
            "name": self.name,
            "type": self.type,
            "named": self.named,
            "span": _span_to_json(self.span),
            "mentions": mentions,
        }

    def toDict(self) -> dict[str, Any]:
        """For `Doc.to_json` and srsly's writers: `to_json`, and the rest that restores it."""
        data = self.to_json()
        for mention, stored in zip(data["mentions"], self._stored):
            name = stored[NAME_START]
            mention["head_char"] = self._origin + stored[HEAD]
            mention["name_start_char"] = None if name is None else max(0, self._origin + name)
        return data

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Entity) and self.doc is other.doc and self._origin == other._origin

    def __hash__(self) -> int:
        return hash((id(self.doc), self._origin))

    def __repr__(self) -> str:
        return f"Entity({self.name!r}, {self.type!r})"

    @cached_property
    def _stored(self) -> list[Record]:
        mentions = [
            mention
            for position, mention in enumerate(self._record[MENTIONS])
            if storage.is_intact(self.doc, self._origin, self._record, position)
        ]
        return sorted(mentions, key=lambda mention: (mention[START], mention[END]))

    def _span(self, start: int, end: int) -> Span:
        span = storage.span_between(self.doc, self._origin + start, self._origin + end)
        assert span is not None  # It holds a head that was found in the text.
        return span


def get_entity(token: Token) -> Entity | None:
    found = storage.find_naming(token)
    return None if found is None else Entity(token.doc, found[0], found[1])


def get_mention(token: Token) -> tuple[Entity, Span, int | None] | None:
    """The token's entity, its mention, and the token at which a proper name starts in that."""
    found = storage.find_naming(token)
    if found is None:
        return None
    entity, stored = Entity(token.doc, found[0], found[1]), found[1][MENTIONS][found[2]]
    name = None if stored[NAME_START] is None else entity._span(stored[NAME_START], stored[END])
    return entity, entity._span(stored[START], stored[END]), name.start if name else None


def get_entities(doc: Doc) -> list[Entity] | None:
    """In the order of their first mentions. None if no component has looked for them."""
    if not storage.has_entities(doc):
        return None
    records = storage.naming_records(doc)
    records.sort(key=lambda each: each[0] + min(m[START] for m in each[1][MENTIONS]))
    return [Entity(doc, origin, record) for origin, record in records]


def _span_to_json(span: Span) -> dict[str, Any]:
    return {"text": span.text, "start_char": span.start_char, "end_char": span.end_char}
