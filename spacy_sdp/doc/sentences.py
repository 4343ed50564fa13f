"""Treebank sentences as Docs, and Docs as treebank sentences."""

import json
from itertools import pairwise
from typing import Any

from spacy.parts_of_speech import IDS as UNIVERSAL_TAGS
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..errors import SdpError
from ..graph import Sentence
from .marks import seal, unseal
from .segments import sentence_bounds
from .storage import MAIN, get_graph, get_sentence_starts, set_graph, user_data
from .words import token_texts

# What a Doc has no place for is kept on its first token, so that it survives `Doc.from_docs`.
SOURCE_EXTENSION = "sem_source"
SOURCE_VERSION = 2


def sentence_to_doc(vocab: Vocab, sentence: Sentence) -> Doc:
    """A Doc of one sentence, with its tokens as they stand, its tags, lemmas and graph."""
    tags = sentence.tags
    doc = Doc(
        vocab,
        words=sentence.words,
        spaces=sentence.spaces,
        tags=tags,
        pos=tags if tags and all(tag in UNIVERSAL_TAGS for tag in tags) else None,
        lemmas=sentence.lemmas,
        sent_starts=[-1 if i else 1 for i in range(len(sentence))],
    )
    if sentence.graph is not None:
        set_graph(doc, sentence.graph)
    columns = [name for name in ("lemmas", "tags", "spaces") if getattr(sentence, name) is not None]
    source = json.dumps({"id": sentence.id, "extras": sentence.extras, "columns": columns})
    user_data(doc)[("._.", SOURCE_EXTENSION, 0, None)] = json.dumps(
        {"version": SOURCE_VERSION, "sealed": seal(source, sentence.words)}
    )
    return doc


def doc_to_sentence(doc: Doc, key: str = MAIN) -> Sentence:
    """The whole Doc as one sentence, without its whitespace tokens."""
    return _to_sentence(doc, 0, len(doc), key)


def doc_to_sentences(doc: Doc, key: str = MAIN) -> list[Sentence]:
    """The sentences that have words. Those with an edge between them stay together."""
    bounds = parsed_bounds(doc, key)
    graph = get_graph(doc, key) if len(bounds) > 1 else None
    reach = list(range(len(doc)))
    for edge in graph.edges if graph else ():
        left, right = sorted((edge.head, edge.dep))
        reach[left] = max(reach[left], right)
    sentences, first, furthest = [], 0, 0
    for start, end in bounds:
        furthest = max(furthest, *reach[start:end])
        if furthest < end:
            sentences.append(_to_sentence(doc, first, end, key))
            first = end
    return [sentence for sentence in sentences if sentence.words]


def parsed_bounds(doc: Doc, key: str = MAIN) -> list[tuple[int, int]]:
    """The sentences that the graph's parser saw, or else the ones that it would see."""
    starts = get_sentence_starts(doc, key)
    if starts is None:
        return sentence_bounds(doc, token_texts(doc))
    return list(pairwise([*starts, len(doc)]))


def _to_sentence(doc: Doc, start: int, end: int, key: str) -> Sentence:
    graph = get_graph(doc[start:end], key)
    source = _source(doc, start, end)
    nodes = set(graph.nodes) if graph else set()
    tokens = [t for t in doc[start:end] if source or not t.is_space or t.i in nodes]
    lemmas = [token.lemma_ for token in tokens]
    tags = [token.tag_ or token.pos_ for token in tokens]
    spaces = [
        bool(t.whitespace_) or (not source and t.i + 1 < len(doc) and doc[t.i + 1].is_space)
        for t in tokens
    ]
    columns = source.get("columns", ["spaces"])
    words, upos = [token.text for token in tokens], [token.pos_ for token in tokens]
    # Only CoNLL-U has a column for a second kind of tag.
    extras = {"conllu": {"words": words, "upos": upos}} if any(upos) else {}
    return Sentence(
        words=words,
        graph=graph and graph.renumber({token.i: i for i, token in enumerate(tokens)}),
        id=source.get("id"),
        lemmas=lemmas if "lemmas" in columns or any(lemmas) else None,
        tags=tags if "tags" in columns or any(tags) else None,
        spaces=spaces if "spaces" in columns else None,
        extras=source.get("extras", extras),
    )


def _source(doc: Doc, start: int, end: int) -> dict[str, Any]:
    """What `sentence_to_doc` kept, if these tokens still are that sentence's words."""
    offset = doc[start].idx if start < end else 0
    packed = user_data(doc).get(("._.", SOURCE_EXTENSION, offset, None))
    if packed is None:
        return {}
    source, words = json.loads(packed), [token.text for token in doc[start:end]]
    if source["version"] == 1:
        return source if source["words"] == words else {}
    if source["version"] != SOURCE_VERSION:
        raise SdpError(
            f"The Doc has treebank data of format {source['version']!r}, and this spacy-sdp "
            f"reads formats up to {SOURCE_VERSION}. Upgrade spacy-sdp."
        )
    return json.loads(unseal(source["sealed"], words) or "{}")
