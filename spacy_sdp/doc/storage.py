"""Keeps graphs in `Doc.user_data`, in a shape that spaCy carries through its own operations.

Each word has a record under its character offset, as the value of `Token._.sem_data`. The record
holds the word's mark and its edges in both directions, as distances in characters. spaCy shifts
such entries when it joins or slices Docs, and retokenizing moves no character, so reading a graph
means finding the token that each record's word is part of now.

Where the sentences are known, a last field says whether the parser took the word for the start of
one. Formats 1 (without that field) and 2 (with it) have the word in the place of its mark.
"""

import warnings
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from itertools import count, repeat
from numbers import Integral
from typing import Any, NamedTuple

from spacy.attrs import IDX
from spacy.tokens import Doc, Span, Token

from ..errors import SdpError
from ..graph import SemGraph, sorted_rows
from .marks import fits, hide_sense, length_of, mark_of, show_sense
from .words import token_texts

MAIN = "main"
EXTENSION = "sem_data"
RECORD_VERSION = 3
_VERSIONS = (1, 2, 3)
# Of a word that was split into more pieces, only the first ones can take over its edges.
MAX_PIECES = 32

# Records are plain tuples, for msgpack. A link is (distance in characters, label, score).
Record = Sequence[Any]
VERSION, WORD, TOP, SENSE, HEADS, CHILDREN = range(6)
_STARTS_SENTENCE = 6
# A record, after the index of the token that now stands for its word.
Placed = tuple[int, Record]


def set_graph(doc: Doc, graph: SemGraph | None, key: str = MAIN) -> None:
    """Store `graph` under the name `key`, or remove that graph if it is None."""
    if graph is None:
        _remove(doc, key)
        return
    for node in graph.nodes:
        if not isinstance(node, (int, Integral)) or not 0 <= node < len(doc):
            raise SdpError(f"The graph refers to token {node!r}, in a Doc of {len(doc)} tokens.")
    for name in [key, *graph.senses.values(), *(edge.label for edge in graph.edges)]:
        if not isinstance(name, str):
            raise SdpError(f"Graph names, labels and senses are strings, but one is {name!r}.")
    set_sentence_graphs(doc, [(range(len(doc)), graph)], key)


def set_sentence_graphs(
    doc: Doc,
    parts: Iterable[tuple[Sequence[int], SemGraph]],
    key: str = MAIN,
    sentences_of: str | None = None,
) -> None:
    """Store one graph from parts. In `(indices, graph)`, word `i` is token `indices[i]`.

    It keeps the sentences of the graph that it replaces, or of the one named `sentences_of`, but
    joins those that an edge connects.
    """
    parts, starts = list(parts), get_sentence_starts(doc, sentences_of or key)
    if starts is not None and len(starts) > 1:
        pairs = ((at[row[0]], at[row[1]]) for at, graph in parts for row in graph.to_rows())
        starts = _uncrossed(starts, pairs)
    set_parse(doc, parts, starts, key)


def _uncrossed(starts: list[int], pairs: Iterable[tuple[int, int]]) -> list[int]:
    crossed: set[int] = set()
    for head, dep in pairs:
        a, b = bisect_right(starts, head), bisect_right(starts, dep)
        if a != b:
            crossed.update(starts[min(a, b) : max(a, b)])
    return [start for start in starts if start not in crossed]


def set_parse(
    doc: Doc,
    parts: Iterable[tuple[Sequence[int], SemGraph]],
    starts: Iterable[int] | None,
    key: str = MAIN,
) -> None:
    """As `set_sentence_graphs`, with the first token of each sentence, if that is known."""
    # An empty Doc gets one record too, which says that it has a graph.
    offsets = doc.to_array(IDX).tolist() or [0]
    words = token_texts(doc) or [""]
    heads: list[tuple] = [()] * len(words)
    children: list[tuple] = [()] * len(words)
    is_top = [False] * len(words)
    senses: list[Any] = [None] * len(words)
    for indices, graph in parts:
        for head, dep, label, score in graph.to_rows():
            head, dep, score = indices[head], indices[dep], float(score)
            distance = offsets[head] - offsets[dep]
            heads[dep] += ((distance, label, score),)
            children[head] += ((-distance, label, score),)
        for top in graph.tops:
            is_top[indices[top]] = True
        for i, sense in graph.senses.items():
            senses[indices[i]] = hide_sense(sense, words[indices[i]]) if "." in sense else sense
    columns: list[Iterable[Any]] = [repeat(RECORD_VERSION), map(mark_of, words)]
    columns += [is_top, senses, heads, children]
    if starts is not None:
        columns.append(map(set(starts).__contains__, range(len(words))))
    slots = zip(repeat("._."), repeat(EXTENSION), offsets, repeat(None))
    _remove(doc, key)
    data = user_data(doc)
    for slot, record in zip(slots, zip(*columns)):
        others = data.get(slot)
        # A new dict, because a copy of the Doc may share the old one.
        data[slot] = {**others, key: record} if others else {key: record}


def set_senses(doc: Doc, senses: Mapping[int, str], key: str = MAIN) -> None:
    """Replace the senses of the graph named `key`, which is made if the Doc lacks it."""
    data, changed = user_data(doc), {}
    for i, (offset, word) in enumerate(zip(doc.to_array(IDX).tolist(), token_texts(doc))):
        slot = ("._.", EXTENSION, offset, None)
        records = data.get(slot) or {}
        record = records.get(key)
        if record is None or record[VERSION] != RECORD_VERSION or record[WORD] != mark_of(word):
            break
        sense = hide_sense(senses[i], word) if i in senses else None
        changed[slot] = {**records, key: (*record[:SENSE], sense, *record[HEADS:])}
    # The edges can stay as they are if each token is still its word, and no word is left over.
    if changed and len(changed) == len(doc) == sum(key in data[slot] for slot in _slots(doc)):
        data.update(changed)
    else:
        graph = (get_graph(doc, key) or SemGraph()).replace(senses=senses)
        set_sentence_graphs(doc, [(range(len(doc)), graph)], key)


class PlainGraph(NamedTuple):
    """A graph as it is read, for a reader that needs no `Edge` objects."""

    edges: list[tuple[int, int, str, float]]
    tops: list[int]
    senses: dict[int, str]
    start: int
    words: list[str]


def require_graph(doc: Doc, key: str, wanted: str) -> None:
    """As `doc.sents` does, so that a Doc that lost its graph is not taken to say nothing."""
    if len(doc) and not has_graph(doc, key):
        raise SdpError(
            f"This Doc has no semantic graph{'' if key == MAIN else f' named {key!r}'}, which "
            f"{wanted} are read from. Run it through a pipeline with `sdp_graph`. A DocBin keeps "
            "graphs only with `store_user_data=True`, and `Span.as_doc` with `copy_user_data=True`."
        )


def get_graph(source: Doc | Span, key: str = MAIN) -> SemGraph | None:
    """The graph named `key`, with the edges inside `source` and the indices of the whole Doc."""
    plain = get_plain_graph(source, key)
    if plain is None:
        return None
    graph = SemGraph.from_rows(plain.edges, plain.tops, dict(sorted(plain.senses.items())))
    graph.words = dict(enumerate(plain.words, plain.start)) or None
    return graph


def get_plain_graph(source: Doc | Span, key: str = MAIN) -> PlainGraph | None:
    """Edges are in the order of a SemGraph's, and so are tops."""
    doc = source.doc
    start, end = (source.start, source.end) if isinstance(source, Span) else (0, len(doc))
    if not user_data(doc):
        return None
    if start == end:
        return PlainGraph([], [], {}, start, []) if _record_at(doc, 0, key) else None
    if end - start == len(doc):
        offsets, words = doc.to_array(IDX).tolist(), token_texts(doc)
    else:
        offsets, words = [t.idx for t in doc[start:end]], [t.text for t in doc[start:end]]
    placed = _place_records(doc, start, offsets, words, key)
    if not placed:
        return None
    edges, tops = [], set()
    senses: dict[int, str] = {}
    for offset, (dep, record) in placed.items():
        for distance, label, score in record[HEADS]:
            head = placed.get(offset + distance)
            # The first test is only a quicker way to the second one's usual answer.
            if head and (
                (head[0] != dep and (-distance, label, score) in head[1][CHILDREN])
                or _is_intact(dep, head, CHILDREN, distance, label)
            ):
                edges.append((head[0], dep, label, score))
        if record[SENSE] is not None:
            merged = dep in senses
            senses[dep] = (get_sense(doc[dep], key) if merged else None) or record[SENSE]
        if record[TOP]:
            tops.add(dep)
    # Merged tokens may have an edge twice.
    return PlainGraph(sorted_rows(edges), sorted(tops), senses, start, words)


def get_sentence_starts(doc: Doc, key: str = MAIN) -> list[int] | None:
    """The first token of each sentence that the parser saw, from 0 on.

    None unless all of the Doc has them: it may come from an earlier release, or a part of it may
    not be parsed. A sentence that was parsed in pieces, for its length, counts as one.
    """
    find = user_data(doc).get
    if not user_data(doc):
        return None
    if not len(doc):
        record = _record_at(doc, 0, key)
        return [] if record and len(record) > _STARTS_SENTENCE else None
    starts = [0]
    for i, offset in enumerate(doc.to_array(IDX).tolist()):
        records = find(("._.", EXTENSION, offset, None))
        record = records.get(key) if records else None
        if record is None or record[VERSION] not in _VERSIONS or len(record) <= _STARTS_SENTENCE:
            if _starts_sentence(doc, i, key) is None:
                return None
        elif record[_STARTS_SENTENCE] and i:
            starts.append(i)
    return starts


def _starts_sentence(doc: Doc, i: int, key: str) -> bool | None:
    first = _start_of_word(doc, i, key)
    record = _record_at(doc, first, key)
    if record is None or len(record) <= _STARTS_SENTENCE:
        return None
    # A later piece of a split word lies within its record's word.
    if first + length_of(record[WORD]) <= doc[i].idx:
        return None
    return bool(record[_STARTS_SENTENCE]) and first == doc[i].idx


def get_links(token: Token, side: int, key: str = MAIN) -> list[tuple[Token, str]]:
    """The token's HEADS or CHILDREN with their labels, in time independent of the Doc's length."""
    doc = token.doc
    other_side = CHILDREN if side == HEADS else HEADS
    links = set()
    for offset, (_, record) in _records_of(token, key).items():
        for distance, label, _score in record[side]:
            other = _place(doc, offset + distance, key)
            if other and _is_intact(token.i, other, other_side, distance, label):
                links.add((other[0], label))
    return [(doc[i], label) for i, label in sorted(links)]


def get_sense(token: Token, key: str = MAIN) -> str | None:
    """A merged token has the sense of its word with the most edges to other tokens."""
    placed = _records_of(token, key)
    candidates = []
    for offset, (_, record) in placed.items():
        if record[SENSE] is not None:
            links = (*record[HEADS], *record[CHILDREN])
            outside = sum(offset + link[0] not in placed for link in links)
            candidates.append((outside, offset, record[SENSE]))
    return max(candidates)[2] if candidates else None


def has_graph(doc: Doc, key: str = MAIN) -> bool:
    if not len(doc) or not user_data(doc):
        return _record_at(doc, 0, key) is not None
    return any(_records_of(token, key) for token in doc)


def user_data(doc: Doc) -> dict[Any, Any]:
    """spaCy declares string keys, but keys its own extension values by tuples."""
    return doc.user_data


def graph_keys(doc: Doc) -> list[str]:
    keys = {key: None for slot in _slots(doc) for key in user_data(doc)[slot]}
    return [key for key in keys if has_graph(doc, key)]


def _slots(doc: Doc) -> list[tuple]:
    return [
        slot
        for slot, value in user_data(doc).items()
        if isinstance(slot, tuple) and slot[:2] == ("._.", EXTENSION) and value
    ]


def _remove(doc: Doc, key: str) -> None:
    data = user_data(doc)
    # The cheap test comes first: a second graph is mostly new, and then no entry passes it.
    for slot in [slot for slot, value in data.items() if type(value) is dict and key in value]:
        if isinstance(slot, tuple) and slot[:2] == ("._.", EXTENSION):
            others = {name: record for name, record in data[slot].items() if name != key}
            if others:
                data[slot] = others
            else:
                del data[slot]


def _record_at(doc: Doc, offset: int, key: str) -> Record | None:
    records = user_data(doc).get(("._.", EXTENSION, offset, None))
    record = records.get(key) if records else None
    if record is not None and record[VERSION] not in _VERSIONS:
        raise SdpError(
            f"The Doc's graph has storage format {record[VERSION]!r}, and this spacy-sdp reads "
            f"formats up to {RECORD_VERSION}. Upgrade spacy-sdp."
        )
    return record


def _is_intact(token: int, other: Placed, side: int, distance: int, label: str) -> bool:
    """Whether the far end knows of the edge too, and is not merged with the near end."""
    for link in other[1][side]:
        if link[0] == -distance and link[1] == label:
            return other[0] != token or not distance
    return False


def _records_of(token: Token, key: str) -> dict[int, Placed]:
    return _place_records(token.doc, token.i, [token.idx], [token.text], key)


def _place_records(
    doc: Doc, start: int, offsets: list[int], words: list[str], key: str
) -> dict[int, Placed]:
    """The records that belong to a run of tokens from `start` on, by character offset."""
    placed = {}
    searched: list[int] = []
    find = user_data(doc).get
    found_at = map(find, zip(repeat("._."), repeat(EXTENSION), offsets, repeat(None)))
    for i, offset, word, mark, records in zip(
        count(start), offsets, words, map(mark_of, words), found_at
    ):
        record = records.get(key) if records else None
        # As `fits`, without a call for each word.
        if record is not None and record[VERSION] in _VERSIONS and record[WORD] in (mark, word):
            is_open = record[SENSE] is None or type(record[SENSE]) is str
            placed[offset] = (i, record if is_open else _opened(record, word))
        else:
            first = _start_of_word(doc, i, key) if i == start else offset
            searched += range(first, offset + len(word))
    for offset in searched:
        found = _place(doc, offset, key)
        if found and start <= found[0] < start + len(words):
            placed[offset] = found
    return placed


def _start_of_word(doc: Doc, i: int, key: str) -> int:
    """A piece of a split word has its record under the offset of the first piece."""
    limit = max(0, i - MAX_PIECES)
    while i > limit and not doc[i - 1].whitespace_ and not _record_at(doc, doc[i].idx, key):
        i -= 1
    return doc[i].idx


def _place(doc: Doc, offset: int, key: str) -> Placed | None:
    """The record at `offset`, with the token that now stands for its word."""
    record = _record_at(doc, offset, key)
    if record is None or not record[WORD] or offset < 0:
        return None
    end = offset + length_of(record[WORD])
    pieces = doc.char_span(offset, end, alignment_mode="expand")
    if not pieces:
        return None
    word = text_between(pieces, offset, end)
    if not fits(record[WORD], word):
        if end <= pieces.end_char + 1:
            warnings.warn(
                "A part of a semantic graph does not fit the text of its Doc and is left out. "
                "This happens when Docs from Span.as_doc are joined in a new order: set each "
                "one's graph anew first, with `doc._.sem_graph = doc._.sem_graph`.",
                stacklevel=2,
            )
        return None
    return pieces.start if len(pieces) == 1 else pieces[:MAX_PIECES].root.i, _opened(record, word)


def text_between(span: Span, start: int, end: int) -> str:
    """What the span has of these characters of its Doc."""
    return span.text[max(0, start - span.start_char) : end - span.start_char]


def _opened(record: Record, word: str) -> Record:
    sense = record[SENSE]
    if sense is None or type(sense) is str:
        return record
    return (*record[:SENSE], show_sense(sense, word), *record[HEADS:])
