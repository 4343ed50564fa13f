"""MRP JSON Lines (CoNLL 2019 and 2020) for bi-lexical graphs: each node is anchored on one word.

MRP lists only the words that are nodes. The others are taken from the text between the anchors,
or from the field `tokens`, which the writer adds so that the words come back as they were.
"""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from typing import Any, TextIO

from ..errors import FormatError
from ..graph import Edge, SemGraph, Sentence
from . import limits, tables
from .decoding import Lines
from .json_lines import load_line
from .losses import Losses
from .recovery import OnError, one_record

Span = tuple[int, int]
Record = dict[str, Any]

_GRAPH_FIELDS = ("tops", "nodes", "edges")
_PORTABLE_FIELDS = ("id", "flavor", "version", "input", "tokens", *_GRAPH_FIELDS)
_TYPE_NAMES = {str: "a string", int: "a whole number", list: "a list", dict: "an object"}
_CHUNK = re.compile(r"\S+")
_WORD_OR_MARK = re.compile(
    r"""\w+(?=n['’]t\b) | (?<=\S)['’]\w{1,2}\b | n['’]t\b   # do|n't, it|'s
      | \w+(?:(?:[-.,/&]|['’](?=\w{3}))\w+)*               # a word
      | (\S)\1*                                             # a mark, or a run such as ...
    """,
    re.VERBOSE,
)


class _Invalid(Exception):
    """The cause of a FormatError, raised where the line number is not at hand."""


def read(lines: Lines, name: str, on_error: OnError = None) -> Iterator[Sentence]:
    for number, line in lines:
        if line := line.strip():
            with one_record(on_error):
                sentence = _parse_line(line, name, number)[0]
                sentence.extras["mrp"] = {"lines": line}
                yield sentence


def _parse_line(line: str, name: str, number: int | None) -> tuple[Sentence, Record, list[Span]]:
    record, _ = load_line(line, name, number, "MRP has one graph a line.")
    try:
        sentence, spans = _parse(record)
    except _Invalid as error:
        raise FormatError(name, number, str(error)) from None
    return sentence, record, spans


def _field(record: Any, key: str, kind: type, default: Any = None) -> Any:
    if not isinstance(record, dict):
        raise _Invalid(f"expected an object with {key!r}, found {tables.quote(str(record))}")
    value = record.get(key)
    if value is None and default is not None:
        return default
    if type(value) is not kind:
        found = "is missing" if value is None else f"must be {_TYPE_NAMES[kind]}"
        raise _Invalid(f"the field {key!r} {found}")
    return value


def _parse(record: Any) -> tuple[Sentence, list[Span]]:
    text = _field(record, "input", str)
    if record.get("flavor") not in (None, 0):
        raise _Invalid(f"only bi-lexical graphs (flavor 0) can be read, not {record['flavor']!r}")
    nodes = _field(record, "nodes", list, [])
    anchors = {_field(node, "id", int): _anchor(node, text) for node in nodes}
    if len(anchors) < len(nodes):
        raise _Invalid("two nodes have the same id")
    tokens = _field(record, "tokens", list, [])
    spans = [_span(token, text) for token in tokens] or _find_words(text, anchors)
    if len(spans) > limits.MAX_SENTENCE_WORDS:
        raise _Invalid(limits.too_many_words())
    word_at = {span: i for i, span in enumerate(spans)}
    if (
        any(left[1] > right[0] for left, right in zip(spans, spans[1:]))
        or not word_at.keys() >= set(anchors.values())
        or len(set(anchors.values())) < len(anchors)
    ):
        raise _Invalid("anchors or tokens overlap: in a bi-lexical graph each node is one word")
    _check_alignment(text, spans, may_hold_blanks=bool(tokens))
    word_of = {node_id: word_at[span] for node_id, span in anchors.items()}

    lemmas = [_field(token, "lemma", str, "") for token in tokens] or [""] * len(spans)
    tags = [_field(token, "pos", str, "") for token in tokens] or [""] * len(spans)
    senses = {}
    for node in nodes:
        word, properties = word_of[node["id"]], _properties(node)
        lemmas[word] = _field(node, "label", str, lemmas[word])
        tags[word] = _field(properties, "pos", str, tags[word])
        if properties.get("frame") is not None:
            senses[word] = _field(properties, "frame", str)
    sentence = Sentence(
        words=[text[start:end] for start, end in spans],
        id=None if record.get("id") is None else str(record["id"]),
        lemmas=lemmas if any(lemmas) else None,
        tags=tags if any(tags) else None,
        spaces=[left[1] < right[0] for left, right in zip(spans, [*spans[1:], (len(text), 0)])],
    )
    if any(key in record for key in _GRAPH_FIELDS):
        sentence.graph = _parse_graph(record, word_of, senses)
    return sentence, spans


def _check_alignment(text: str, spans: list[Span], may_hold_blanks: bool) -> None:
    """Catch offsets that have shifted, as they do when a text is normalised after anchoring."""
    bounds = [0, *(bound for span in spans for bound in span), len(text)]
    for i, (start, end) in enumerate(zip(bounds, bounds[1:])):
        piece, is_word = text[start:end], i % 2 == 1
        if (piece != piece.strip() and not may_hold_blanks) if is_word else piece.strip():
            raise _Invalid(f"the anchors do not fit the input at {start}: {tables.quote(piece)}")


def _parse_graph(record: Record, word_of: dict[int, int], senses: dict[int, str]) -> SemGraph:
    def word(node_id: Any) -> int:
        if type(node_id) is not int or node_id not in word_of:
            raise _Invalid(f"an edge or a top names {tables.quote(str(node_id))}, which is no node")
        return word_of[node_id]

    edges = [
        Edge(
            word(_field(edge, "source", int)),
            word(_field(edge, "target", int)),
            _field(edge, "label", str),
        )
        for edge in _field(record, "edges", list, [])
    ]
    return SemGraph(edges, map(word, _field(record, "tops", list, [])), senses)


def _properties(node: Record) -> Record:
    names, values = _field(node, "properties", list, []), _field(node, "values", list, [])
    if len(names) != len(values):
        raise _Invalid(f"node {node['id']} has {len(names)} properties and {len(values)} values")
    return dict(zip(map(str, names), values))


def _span(anchor: Any, text: str) -> Span:
    start, end = _field(anchor, "from", int), _field(anchor, "to", int)
    if not 0 <= start < end <= len(text):
        raise _Invalid(f"the anchor {start}:{end} is out of range: input has length {len(text)}")
    return start, end


def _anchor(node: Record, text: str) -> Span:
    spans = sorted(_span(anchor, text) for anchor in _field(node, "anchors", list, []))
    if not spans or any(text[left[1] : right[0]].strip() for left, right in zip(spans, spans[1:])):
        raise _Invalid(f"node {node['id']} is not anchored on one word, as bi-lexical nodes are")
    return spans[0][0], max(end for _, end in spans)


def _find_words(text: str, anchors: dict[int, Span]) -> list[Span]:
    """The anchors, and the words between them.

    Punctuation is split off, unless the ids of the nodes around a gap, which count the words in
    the official files, say that it is not ("Mr.").
    """
    spans: list[Span] = []
    position, previous_id = 0, -1
    for node_id, (start, end) in sorted(anchors.items(), key=lambda item: item[1]):
        gap = _matches(_CHUNK, text, position, start)
        if len(gap) != node_id - previous_id - 1:
            gap = _matches(_WORD_OR_MARK, text, position, start)
        spans += [*gap, (start, end)]
        position, previous_id = end, node_id
    return spans + _matches(_WORD_OR_MARK, text, position, len(text))


def _matches(pattern: re.Pattern[str], text: str, start: int, end: int) -> list[Span]:
    matches = zip(range(limits.MAX_SENTENCE_WORDS + 1), pattern.finditer(text, start, end))
    return [match.span() for _, match in matches]


def _stored(sentence: Sentence) -> tuple[Sentence, Record, list[Span]] | None:
    line = sentence.extras.get("mrp", {}).get("lines")
    name = f"the MRP line kept with sentence {sentence.id}"
    return _parse_line(line, name, None) if line else None


def with_framework(sentence: Sentence, framework: str | None) -> Sentence:
    """The sentence with the kind of its graph, such as "dm". None disowns that of its source."""
    if framework is None and "mrp" not in sentence.extras:
        return sentence
    kept = {**sentence.extras.get("mrp", {}), "framework": framework}
    return replace(sentence, extras={**sentence.extras, "mrp": kept})


def framework_of(sentence: Sentence) -> str | None:
    kept = sentence.extras.get("mrp", {})
    if "framework" in kept or not kept.get("lines"):
        return kept.get("framework")
    return json.loads(kept["lines"]).get("framework")


def write(sentences: Iterable[Sentence], stream: TextIO, losses: Losses) -> None:
    today = date.today().isoformat()
    for number, sentence in enumerate(sentences, 1):
        stored, framework = _stored(sentence), framework_of(sentence)
        if stored and stored[0].id == sentence.id and tables.same_annotation(stored[0], sentence):
            if framework == stored[1].get("framework") and "time" in stored[1]:
                stream.write(f"{sentence.extras['mrp']['lines']}\n")
            else:
                time = stored[1].get("time", today)
                _write_record(stored[1] | {"framework": framework, "time": time}, stream)
            continue
        record: Record = {"id": None, "flavor": 0, "framework": None, "version": 1.1, "time": None}
        if stored:
            outdated = ("tokens", *_GRAPH_FIELDS)
            record |= {key: value for key, value in stored[1].items() if key not in outdated}
        record |= {"framework": framework, "time": today}
        record["id"] = str(number) if sentence.id is None else sentence.id
        if stored and stored[0].words == sentence.words:
            spans = stored[2]
        else:
            record["input"], spans = _join_words(sentence, losses)
        _write_record(record | _annotation(sentence, spans), stream)


def _write_record(record: Record, stream: TextIO) -> None:
    if record["framework"] is None:
        del record["framework"]
    stream.write(f"{json.dumps(record, ensure_ascii=False)}\n")


def _join_words(sentence: Sentence, losses: Losses) -> tuple[str, list[Span]]:
    text, spans = "", []
    spaces = sentence.spaces or [True] * (len(sentence) - 1) + [False]
    for word, space in zip(sentence.words, spaces):
        losses.add("empty words, written as _", not word)
        word = word or "_"
        spans.append((len(text), len(text) + len(word)))
        text += word + " " * space
    return text, spans


def _annotation(sentence: Sentence, spans: list[Span]) -> Record:
    anchors = [{"from": start, "to": end} for start, end in spans]
    lemmas, tags = sentence.lemmas or [""] * len(spans), sentence.tags or [""] * len(spans)
    fields: Record = {}
    if (graph := sentence.graph) is not None:
        fields["tops"], fields["nodes"] = graph.tops, []
        for i in graph.nodes:
            given = {"pos": tags[i] or None, "frame": graph.senses.get(i)}
            properties = {key: value for key, value in given.items() if value is not None}
            node = {
                "label": lemmas[i],
                "properties": [*properties],
                "values": [*properties.values()],
            }
            fields["nodes"].append({"id": int(i), **_filled(node), "anchors": [anchors[i]]})
        fields["edges"] = [
            {"source": int(edge.head), "target": int(edge.dep), "label": edge.label}
            for edge in graph.edges
        ]
    fields["tokens"] = [
        anchor | _filled({"lemma": lemma, "pos": tag})
        for anchor, lemma, tag in zip(anchors, lemmas, tags)
    ]
    return fields


def _filled(record: Record) -> Record:
    return {key: value for key, value in record.items() if value}


def count_extras(sentence: Sentence, losses: Losses) -> None:
    stored = _stored(sentence)
    if stored is None:
        return
    original, record, _ = stored
    losses.add("MRP fields, such as framework and time", len(record.keys() - set(_PORTABLE_FIELDS)))
    if original.graph == sentence.graph:
        for node in record.get("nodes") or []:
            losses.add("node properties", len(_properties(node).keys() - {"pos", "frame"}))
        for edge in record.get("edges") or []:
            losses.add("edge attributes", bool(edge.keys() - {"id", "source", "target", "label"}))
