"""The extensions that hold entities. Importing this module registers them."""

from collections.abc import Iterable

from spacy.tokens import Doc, Span, Token

from ..doc.words import token_texts
from ..errors import SdpError
from . import storage
from .entity import get_entities, get_entity
from .mention import Chain, choose_naming, mention_of
from .words import NOUN, pronoun_kind


def set_entities(doc: Doc, clusters: Iterable[Iterable[Span]] | None) -> None:
    """Each entity is given as its mentions. The first label among them is its type."""
    if clusters is None:
        storage.set_chains(doc, None)
        return
    words, chains, heads = token_texts(doc), [], set()
    for cluster in clusters:
        spans = list(cluster) if isinstance(cluster, Iterable) else [cluster]
        if not all(isinstance(span, Span) and span.doc is doc and len(span) for span in spans):
            raise SdpError("Each entity is given as a list of Spans of this Doc, none empty.")
        mentions = sorted({mention_of(words, span.start, span.end) for span in spans})
        for mention in mentions:
            if mention.head in heads:
                raise SdpError(f"Two mentions have token {mention.head} as their head.")
            heads.add(mention.head)
        kind = next((span.label_ for span in spans if span.label_), "")
        is_noun = [pronoun_kind(words[mention.head]) == NOUN for mention in mentions]
        chains.append(Chain(mentions, choose_naming(mentions, is_noun), kind))
    storage.set_chains(doc, chains)


Doc.set_extension("sem_entities", getter=get_entities, setter=set_entities, force=True)
Token.set_extension("sem_entity", getter=get_entity, force=True)
Token.set_extension(storage.EXTENSION, default=None, force=True)
