"""The extensions that hold entities. Importing this module registers them."""

from bisect import bisect
from collections.abc import Iterable, Mapping
from typing import Any

from spacy.tokens import Doc, Span, Token

from ..doc.words import token_texts
from ..errors import SdpError
from . import storage
from .entity import Entity, get_entities, get_entity
from .mention import NO_NAME, Chain, Mention, choose_naming, mention_of
from .words import NOUN, pronoun_kind


def set_entities(doc: Doc, entities: Iterable[Any] | None) -> None:
    """Each is a list of mentions, whose first label is its type, or an Entity or its JSON form."""
    if entities is None:
        storage.set_chains(doc, None)
        return
    words, chains, heads = token_texts(doc), [], set()
    for entity in entities:
        if isinstance(entity, Entity | Mapping):
            data = entity.toDict() if isinstance(entity, Entity) else entity
            chains.append(_from_json(doc, words, data))
        else:
            chains.append(_from_spans(doc, words, entity))
        for mention in chains[-1].mentions:
            if mention.head in heads:
                raise SdpError(f"Two mentions have token {mention.head} as their head.")
            heads.add(mention.head)
    storage.set_chains(doc, chains)


def _from_spans(doc: Doc, words: list[str], cluster: Any) -> Chain:
    spans = list(cluster) if isinstance(cluster, Iterable) else [cluster]
    if not all(isinstance(span, Span) and span.doc is doc and len(span) for span in spans):
        raise SdpError("Each entity is given as a list of Spans of this Doc, none empty.")
    mentions = sorted({mention_of(words, span.start, span.end) for span in spans})
    kind = next((span.label_ for span in spans if span.label_), "")
    is_noun = [pronoun_kind(words[mention.head]) == NOUN for mention in mentions]
    return Chain(mentions, choose_naming(mentions, is_noun), kind)


def _from_json(doc: Doc, words: list[str], data: Mapping[str, Any]) -> Chain:
    def span_of(place: Mapping[str, Any]) -> Span:
        span = doc.char_span(place["start_char"], place["end_char"])
        if span is None or span.text != place["text"]:
            raise SdpError(f"The mention {place['text']!r} is not at its place in this Doc.")
        return span

    def mention(place: Mapping[str, Any]) -> Mention:
        span = span_of(place)
        if "head_char" not in place:
            return mention_of(words, span.start, span.end)._replace(score=place["score"])
        offsets = [token.idx for token in span]
        head, name = (place[key] for key in ("head_char", "name_start_char"))
        head, name = (
            NO_NAME if at is None else span.start + bisect(offsets, at) - 1 for at in (head, name)
        )
        return Mention(head, span.start, span.end, name, place["score"])

    try:
        # Merged tokens may have made two mentions one.
        mentions = sorted({each.head: each for each in map(mention, data["mentions"])}.values())
        naming = span_of(data["span"])
        position = [each[1:3] for each in mentions].index((naming.start, naming.end))
        return Chain(mentions, position, data["type"])
    except (KeyError, TypeError) as error:
        raise SdpError(f"Not the JSON form of an Entity: {error!r}") from error


Doc.set_extension("sem_entities", getter=get_entities, setter=set_entities, force=True)
Token.set_extension("sem_entity", getter=get_entity, force=True)
Token.set_extension(storage.EXTENSION, default=None, force=True)
