"""Keeps graphs in `Doc.user_data`, in a shape that spaCy carries through its own operations.

Each word has a record under its character offset, as the value of `Token._.sem_data`. The record
holds the word and its edges in both directions, as distances in characters. spaCy shifts such
entries when it joins or slices Docs, and retokenizing moves no character, so reading a graph means
finding the token that each record's word is part of now.
"""

import warnings
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any, NamedTuple

from spacy.tokens import Doc, Span, Token

from ..errors import SdpError
from ..graph import Edge, SemGraph

MAIN = "main"
EXTENSION = "sem_data"
RECORD_VERSION = 1
# Of a word that was split into more pieces, only the first ones can take over its edges.
MAX_PIECES = 32

# Records are plain tuples, for msgpack. A link is (distance in characters, label, score).
Record = Sequence[Any]
VERSION, WORD, TOP, SENSE, HEADS, CHILDREN = range(6)


class Placed(NamedTuple):
    token: int
    record: Record


def set_graph(doc: Doc, graph: SemGraph | None, key: str = MAIN) -> None:
    """Store `graph` under the name `key`, or remove that graph if it is None."""
    if graph is None:
        _remove(doc, key)
        return
    for node in graph.nodes:
        if not isinstance(node, Integral) or not 0 <= node < len(doc):
            raise SdpError(f"The graph refers to token {node!r}, in a Doc of {len(doc)} tokens.")
    for name in [key, *graph.senses.values(), *(edge.label for edge in graph.edges)]:
        if not isinstance(name, str):
            raise SdpError(f"Graph names, labels and senses are strings, but one is {name!r}.")
    set_sentence_graphs(doc, [(range(len(doc)), graph)], key)


def set_sentence_graphs(
    doc: Doc, parts: Iterable[tuple[Sequence[int], SemGraph]], key: str = MAIN
) -> None:
    """Store one graph from parts. In `(indices, graph)`, word `i` is token `indices[i]`."""
    tokens = list(doc)
    # An empty Doc gets one record too, which says that it has a graph.
    offsets = [token.idx for token in tokens] or [0]
    words = [token.text for token in tokens] or [""]
    heads: list[tuple] = [()] * len(words)
    children: list[tuple] = [()] * len(words)
    tops: set[int] = set()
    senses: dict[int, str] = {}
    for indices, graph in parts:
        for edge in graph.edges:
            head, dep, score = indices[edge.head], indices[edge.dep], float(edge.score)
            distance = offsets[head] - offsets[dep]
            heads[dep] += ((distance, edge.label, score),)
            children[head] += ((-distance, edge.label, score),)
        tops.update(indices[top] for top in graph.tops)
        senses.update((indices[i], sense) for i, sense in graph.senses.items())
    _remove(doc, key)
    data = doc.user_data
    for i, (offset, word) in enumerate(zip(offsets, words)):
        record = (RECORD_VERSION, word, i in tops, senses.get(i), heads[i], children[i])
        slot = ("._.", EXTENSION, offset, None)
        others = data.get(slot)
        # A new dict, because a copy of the Doc may share the old one.
        data[slot] = {**others, key: record} if others else {key: record}


def get_graph(source: Doc | Span, key: str = MAIN) -> SemGraph | None:
    """The graph named `key`, with the edges inside `source` and the indices of the whole Doc."""
    doc = source.doc
    start, end = (source.start, source.end) if isinstance(source, Span) else (0, len(doc))
    if not doc.user_data:
        return None
    if start == end:
        return SemGraph() if _record_at(doc, 0, key) else None
    words = {token.i: token.text for token in doc[start:end]}
    placed = _place_records(doc, start, end, key)
    if not placed:
        return None
    edges = []
    senses: dict[int, str] = {}
    for offset, (dep, record) in placed.items():
        for distance, label, score in record[HEADS]:
            head = placed.get(offset + distance)
            if head and _is_intact(dep, head, CHILDREN, distance, label):
                edges.append(Edge(head.token, dep, label, score))
        if record[SENSE] is not None:
            merged = dep in senses
            senses[dep] = (get_sense(doc[dep], key) if merged else None) or record[SENSE]
    graph = SemGraph(edges, [token for token, record in placed.values() if record[TOP]], senses)
    graph.words = words
    return graph


def get_links(token: Token, side: int, key: str = MAIN) -> list[tuple[Token, str]]:
    """The token's HEADS or CHILDREN with their labels, in time independent of the Doc's length."""
    doc = token.doc
    other_side = CHILDREN if side == HEADS else HEADS
    links = set()
    for offset, (_, record) in _place_records(doc, token.i, token.i + 1, key).items():
        for distance, label, _score in record[side]:
            other = _place(doc, offset + distance, key)
            if other and _is_intact(token.i, other, other_side, distance, label):
                links.add((other.token, label))
    return [(doc[i], label) for i, label in sorted(links)]


def get_sense(token: Token, key: str = MAIN) -> str | None:
    """A merged token has the sense of its word with the most edges to other tokens."""
    placed = _place_records(token.doc, token.i, token.i + 1, key)
    candidates = []
    for offset, (_, record) in placed.items():
        if record[SENSE] is not None:
            links = (*record[HEADS], *record[CHILDREN])
            outside = sum(offset + link[0] not in placed for link in links)
            candidates.append((outside, offset, record[SENSE]))
    return max(candidates)[2] if candidates else None


def has_graph(doc: Doc, key: str = MAIN) -> bool:
    if not len(doc) or not doc.user_data:
        return _record_at(doc, 0, key) is not None
    return any(_place_records(doc, i, i + 1, key) for i in range(len(doc)))


def graph_keys(doc: Doc) -> list[str]:
    keys = {key: None for slot in _slots(doc) for key in doc.user_data[slot]}
    return [key for key in keys if has_graph(doc, key)]


def _slots(doc: Doc) -> list[tuple]:
    return [
        slot
        for slot, value in doc.user_data.items()
        if isinstance(slot, tuple) and slot[:2] == ("._.", EXTENSION) and value
    ]


def _remove(doc: Doc, key: str) -> None:
    for slot in _slots(doc):
        records = doc.user_data[slot]
        if key in records:
            others = {name: record for name, record in records.items() if name != key}
            if others:
                doc.user_data[slot] = others
            else:
                del doc.user_data[slot]


def _record_at(doc: Doc, offset: int, key: str) -> Record | None:
    records = doc.user_data.get(("._.", EXTENSION, offset, None))
    record = records.get(key) if records else None
    if record is not None and record[VERSION] != RECORD_VERSION:
        raise SdpError(
            f"The Doc's graph has storage format {record[VERSION]!r}, and this spacy-sdp reads "
            f"format {RECORD_VERSION}. Upgrade spacy-sdp."
        )
    return record


def _is_intact(token: int, other: Placed, side: int, distance: int, label: str) -> bool:
    """Whether the far end knows of the edge too, and is not merged with the near end."""
    if other.token == token and distance:
        return False
    return any(link[0] == -distance and link[1] == label for link in other.record[side])


def _place_records(doc: Doc, start: int, end: int, key: str) -> dict[int, Placed]:
    """The records that belong to tokens `start` to `end`, by character offset."""
    first = start
    # A piece of a split word has its record under the first piece.
    while (
        first > max(0, start - MAX_PIECES)
        and not doc[first - 1].whitespace_
        and _record_at(doc, doc[first].idx, key) is None
    ):
        first -= 1
    placed = {}
    for token in doc[first:end]:
        idx, text = token.idx, token.text
        record = _record_at(doc, idx, key)
        if record is not None and record[WORD] == text:
            if token.i >= start:
                placed[idx] = Placed(token.i, record)
            continue
        for offset in range(idx, idx + len(text)):
            found = _place(doc, offset, key)
            if found and start <= found.token < end:
                placed[offset] = found
    return placed


def _place(doc: Doc, offset: int, key: str) -> Placed | None:
    """The record at `offset`, with the token that now stands for its word."""
    record = _record_at(doc, offset, key)
    if record is None or not record[WORD] or offset < 0:
        return None
    word = record[WORD]
    pieces = doc.char_span(offset, offset + len(word), alignment_mode="expand")
    if not pieces:
        return None
    if not pieces.text.startswith(word, offset - pieces.start_char):
        if offset + len(word) <= pieces.end_char + 1:
            warnings.warn(
                "A part of a semantic graph does not fit the text of its Doc and is left out. "
                "This happens when Docs from Span.as_doc are joined in a new order: set each "
                "one's graph anew first, with `doc._.sem_graph = doc._.sem_graph`.",
                stacklevel=2,
            )
        return None
    return Placed(pieces.start if len(pieces) == 1 else pieces[:MAX_PIECES].root.i, record)
