"""Universal PropBank: CoNLL-U with semantic roles, in three layouts.

Version 1.0 has a column of roles for each predicate. In English they follow CoNLL-U's ten columns
and the roleset. In the other languages, a `Y` and the roleset take the place of DEPS and MISC.
Version 2.0 is CoNLL-U Plus: a comment names the columns, and a predicate's row lists its roles.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, TextIO

from ..errors import FormatError
from ..graph import Edge, SemGraph, Sentence
from . import conllu, role_columns, tables
from .decoding import Lines
from .losses import Losses
from .recovery import OnError, one_record
from .tables import BLANK, Block

HEADER = re.compile(r"#\s*global\.columns\s*=\s*(.*\b(?:UP|GOLD):PRED.*)")

_ENGLISH, _FLAGGED = "english", "flagged"
_UD_COLUMNS = ["ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC"]
_PRED, _HEADS, _SPANS = "UP:PRED", "UP:ARGHEADS", "UP:ARGSPANS"
_OTHER_NAMES = {"UP:PREDS": _PRED, "FEAT": "FEATS"}
_FLAG = 8
_FIRST_ROLE = {_ENGLISH: 11, _FLAGGED: 10}
_ROLESET = re.compile(r".+\.(?:\d+|[A-Za-z]{2})|\?")
# Where only its roleset marks a predicate, one without a sense needs a stand-in.
_NO_ROLESET = "?"
_MOST_UNDECIDED = 1000

# One of the two layouts of version 1.0, or the names of the columns of version 2.0.
Layout = str | list[str]


def fits(rows: list[list[str]]) -> bool:
    """Whether the first rows of a file have a layout of version 1.0."""
    words = [row for row in rows if row[0].isdigit() and len(row) >= len(_UD_COLUMNS)]
    if not words or not all(row[6] == BLANK or row[6].isdigit() for row in words[:3]):
        return False
    wide = [row for row in words if len(row) > len(_UD_COLUMNS)]
    return any(
        row[_FLAG] == role_columns.IS_PREDICATE or (len(row) > 11 and _ROLESET.fullmatch(row[10]))
        for row in wide
    ) or (
        2 * len(wide) > len(words)
        and all(row[10] == BLANK or row[11:].count(role_columns.ITSELF) for row in wide)
    )


def read(lines: Lines, name: str, on_error: OnError = None) -> Iterator[Sentence]:
    padded: set[int] = set()

    def watched() -> Lines:
        for number, line in lines:
            if line.endswith("\t") and line[:1].isdigit():
                padded.add(number)
            yield number, line

    for block, layout in _with_layouts(tables.read_blocks(watched(), name, ignore_last=HEADER)):
        # The English files end a row that has no role column with empty cells.
        is_padded = layout == _ENGLISH and not padded.isdisjoint(block.numbers)
        padded.difference_update(block.numbers)
        with one_record(on_error):
            sentence = _parse(block, layout)
            sentence.extras["up"] = {"lines": block.text(), "layout": layout, "padded": is_padded}
            yield sentence


def _with_layouts(blocks: Iterable[Block]) -> Iterator[tuple[Block, Layout]]:
    """A sentence without predicates may not show the layout, and takes that of the others."""
    layout: Layout | None = None
    undecided: list[Block] = []
    for block in blocks:
        if header := next(filter(None, map(HEADER.fullmatch, block.comments)), None):
            block.comments.remove(header[0])
            layout = _checked_columns(header[1].split(), block)
        elif not isinstance(layout, list):
            layout = _shown_layout(block) or layout
        undecided.append(block)
        if layout or len(undecided) == _MOST_UNDECIDED:
            yield from ((each, layout or _ENGLISH) for each in undecided)
            undecided = []
    yield from ((each, _ENGLISH) for each in undecided)


def _shown_layout(block: Block) -> str | None:
    if any(row[_FLAG : _FLAG + 1] == [role_columns.IS_PREDICATE] for row in block.rows):
        return _FLAGGED
    return _ENGLISH if any(row[_FLAG:] != [BLANK, BLANK] for row in block.rows) else None


def _checked_columns(names: list[str], block: Block) -> list[str]:
    known = _known_names(names)
    if "FORM" not in known:
        cause = (
            "this file has the roles alone, without the words. Join it with its UD treebank "
            "first, with merge_ud_up.py from the Universal Propositions tools."
        )
    elif known[:2] != _UD_COLUMNS[:2] or not {_PRED, _HEADS} <= set(known):
        cause = f"global.columns must start with ID and FORM, and name {_PRED} and {_HEADS}"
    else:
        return names
    raise FormatError(block.name, block.numbers[0], cause)


def _known_names(names: list[str]) -> list[str]:
    """The gold Polish file names each column after its maker, as STANZA:FORM and GOLD:PRED."""
    plain = (name.removeprefix("STANZA:").replace("GOLD:", "UP:") for name in names)
    return [_OTHER_NAMES.get(name, name) for name in plain]


def _parse(block: Block, layout: Layout) -> Sentence:
    if isinstance(layout, list):
        return _parse_named(block, _known_names(layout))
    first = _FIRST_ROLE[layout]
    kept = _FLAG if layout == _FLAGGED else len(_UD_COLUMNS)
    for i, row in enumerate(block.rows):
        if len(row) < len(_UD_COLUMNS):
            raise block.error(i, f"expected at least 10 columns, found {len(row)}")
    syntax = [row[:kept] + [BLANK] * (len(_UD_COLUMNS) - kept) for row in block.rows]
    sentence, places = role_columns.words_of(replace(block, rows=syntax))
    rows = [block.rows[i] for i in places]
    if all(len(row) < first for row in rows):  # The sentence was not labelled.
        return sentence
    rolesets = {word: "".join(row[first - 1 : first]) or BLANK for word, row in enumerate(rows)}
    predicates = [
        word
        for word, row in enumerate(rows)
        if rolesets[word] != BLANK or row[_FLAG] == role_columns.IS_PREDICATE
    ]
    # Some programs leave a spare column in a sentence without predicates.
    is_blank = all(row[first - 1 :] == [BLANK, BLANK] for row in rows)
    edges = [] if is_blank else role_columns.read_columns(block, places, predicates, first)
    sentence.graph = SemGraph(edges, (), _senses(rolesets))
    return sentence


def _parse_named(block: Block, names: list[str]) -> Sentence:
    block.check_width(len(names))
    rows = [dict(zip(names, row)) for row in block.rows]
    syntax = [[row.get(name, BLANK) for name in _UD_COLUMNS] for row in rows]
    sentence, places = role_columns.words_of(replace(block, rows=syntax))
    edges = []
    for predicate, i in enumerate(places):
        for item in [] if rows[i][_HEADS] in (BLANK, "") else rows[i][_HEADS].split("|"):
            label, _, number = item.rpartition(":")
            if not label or number == "0":
                raise block.error(i, f"expected role:word in {_HEADS}, found {tables.quote(item)}")
            if label != role_columns.ITSELF:
                edges.append(Edge(predicate, block.head(i, number, len(places)), label))
    rolesets = {word: rows[i][_PRED] for word, i in enumerate(places)}
    sentence.graph = SemGraph(edges, (), _senses(rolesets))
    return sentence


def _senses(rolesets: dict[int, str]) -> dict[int, str]:
    return {word: name for word, name in rolesets.items() if name not in (BLANK, "", _NO_ROLESET)}


def write(
    sentences: Iterable[Sentence], stream: TextIO, losses: Losses, version: int | None = None
) -> None:
    """The file has the layout that its first sentence was read with, if that is of `version`."""
    layout: Layout | None = None
    for sentence in sentences:
        kept = sentence.extras.get("up", {})
        if layout is None:
            layout = _file_layout(kept, version)
            if isinstance(layout, list):
                stream.write(f"# global.columns = {' '.join(layout)}\n")
        block = tables.stored_block(sentence, "up")
        if not (
            block
            and kept["layout"] == layout
            and role_columns.is_unchanged(_parse(block, layout), sentence)
        ):
            count_extras(sentence, losses)
            block = _new_block(sentence, layout, losses)
        rows = block.rows
        if layout == _ENGLISH and kept.get("padded"):
            width = max(_FIRST_ROLE[_ENGLISH] + 1, *map(len, rows))
            rows = [row + [""] * (width - len(row)) for row in rows]
        tables.write_block(stream, block.comments, rows)


def _file_layout(kept: dict[str, Any], version: int | None) -> Layout:
    layout = kept.get("layout", _ENGLISH)
    if version == 2 and not isinstance(layout, list):
        return [*_UD_COLUMNS, _PRED, _HEADS, _SPANS]
    return _ENGLISH if version == 1 and isinstance(layout, list) else layout


def _new_block(sentence: Sentence, layout: Layout, losses: Losses) -> Block:
    block = conllu.with_words(sentence, losses).block
    graph = sentence.graph
    if graph is None and layout == _ENGLISH:
        return block
    losses.add("sentences without a graph, written as having no predicate", graph is None)
    graph = graph or SemGraph()
    roles = role_columns.from_graph(graph, losses)
    held = _known_names(layout) if isinstance(layout, list) else _UD_COLUMNS
    for column, name in enumerate(_UD_COLUMNS):
        if name not in held or (layout == _FLAGGED and column >= _FLAG):
            losses.add(f"{name} values", sum(row[column] != BLANK for row in block.rows))
    for i, row in enumerate(block.rows):
        word = int(row[0]) - 1 if row[0].isdigit() else -1
        roleset = role_columns.roleset(graph, word, losses)
        if layout == _FLAGGED:
            flag = role_columns.IS_PREDICATE if word in roles else BLANK
            block.rows[i] = [*row[:_FLAG], flag, roleset, *role_columns.cells(roles, word)]
            continue
        if word in roles and roleset == BLANK:
            roleset = _NO_ROLESET
        if layout == _ENGLISH:
            block.rows[i] = [*row, roleset, *role_columns.cells(roles, word, role_columns.ITSELF)]
        else:
            own = roles.get(word, {})
            heads = "|".join(f"{label}:{dep + 1}" for dep in own for label in own[dep])
            cells = dict(zip(_UD_COLUMNS, row)) | {_PRED: roleset, _HEADS: heads or BLANK}
            block.rows[i] = [cells.get(name, BLANK) for name in held]
    return block


def count_extras(sentence: Sentence, losses: Losses) -> None:
    block = tables.stored_block(sentence, "up")
    if block is None:
        return
    layout = sentence.extras["up"]["layout"]
    _parse(block, layout)
    for column, name in enumerate(_known_names(layout) if isinstance(layout, list) else []):
        if name not in (*_UD_COLUMNS, _PRED, _HEADS):
            losses.add(f"{name} values", sum(row[column] != BLANK for row in block.rows))
