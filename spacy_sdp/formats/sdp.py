"""The SemEval 2014 and 2015 SDP formats, and their token-only input files.

A row has number, word, lemma, tag, top, pred, in 2015 a sense, and then one column for each word
marked as pred, with the labels of that word's edges.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Any, TextIO

from ..graph import Edge, SemGraph, Sentence
from . import limits, tables
from .decoding import Lines
from .losses import Losses
from .recovery import OnError, one_record
from .tables import BLANK, Block

HEADER = re.compile(r"#\s*SDP\s*(2014|2015)", re.IGNORECASE)

_TOKEN_COLUMNS = 4
_FIXED_COLUMNS = {2014: 6, 2015: 7}
_TOP, _PRED, _SENSE = 4, 5, 6
_NUMBERS = tuple(map(str, range(1, limits.MAX_SENTENCE_WORDS + 1)))


def read(lines: Lines, name: str, on_error: OnError = None) -> Iterator[Sentence]:
    version = None
    had_graph = False
    for block in tables.read_blocks(lines, name, ignore_last=HEADER):
        for header in filter(None, map(HEADER.fullmatch, block.comments)):
            version = int(header[1])
            block.comments.remove(header[0])
        with one_record(on_error):
            sentence, version = _parse(block, version)
            if had_graph and sentence.graph is None and block.ends_abruptly:
                raise block.error(0, "the columns of the graph are missing")
            had_graph = sentence.graph is not None
            yield sentence


def _parse(block: Block, version: int | None) -> tuple[Sentence, int | None]:
    """The sentence, and the version: without a header, the first graph's columns settle it."""
    width = len(block.rows[0])
    if width < _FIXED_COLUMNS[2014] and width != _TOKEN_COLUMNS:
        raise block.error(0, f"expected 4 columns (tokens only) or at least 6, found {width}")
    columns = _columns(block, width)
    sentence = Sentence(
        words=list(columns[1]),
        id=_sentence_id(block.comments),
        lemmas=tables.read_column(columns[2]),
        tags=tables.read_column(columns[3]),
    )
    extras: dict[str, Any] = {}
    is_plain = block.comments in ([], [f"#{sentence.id}"])
    if width > _TOKEN_COLUMNS:
        sentence.graph, version = _parse_graph(block, columns, version)
        heads = {edge.head for edge in sentence.graph.edges}
        is_plain = is_plain and len(heads) == width - _FIXED_COLUMNS[version]
    if not is_plain:
        extras["lines"] = block.text()
    if version != 2015:
        extras["version"] = 2014
    if extras:
        sentence.extras["sdp"] = extras
    return sentence, version


def _columns(block: Block, width: int) -> list[tuple[str, ...]]:
    """The checked columns. Rows are looked at one by one only to find a fault, as that is slow."""
    columns = list(zip(*block.rows))
    is_even = len(columns) == width == max(map(len, block.rows))
    if not (is_even and columns[0] == _NUMBERS[: len(block.rows)] and all(columns[1])):
        for i, row in enumerate(block.rows):
            if len(row) != width:
                cause = f"found {len(row)} columns, but line {block.numbers[0]} has {width}"
                raise block.error(i, cause)
            block.check_word(i, i + 1)
    return columns


def _parse_graph(
    block: Block, columns: list[tuple[str, ...]], version: int | None
) -> tuple[SemGraph, int]:
    tops = _marked(block, columns[_TOP], "top")
    preds = _marked(block, columns[_PRED], "pred")
    fixed = len(columns) - len(preds)
    version = version or (2014 if fixed <= _FIXED_COLUMNS[2014] else 2015)
    if fixed != _FIXED_COLUMNS[version]:
        raise block.error(
            0,
            f"the sentence marks {len(preds)} words as pred, so SDP {version} needs "
            f"{_FIXED_COLUMNS[version] + len(preds)} columns, but it has {len(columns)}",
        )
    edges = [
        Edge(head, dep, label)
        for head, column in zip(preds, columns[fixed:])
        for dep, label in enumerate(column)
        if label != BLANK and label
    ]
    cells = columns[_SENSE] if version == 2015 else ()
    senses = {i: sense for i, sense in enumerate(cells) if sense != BLANK and sense}
    return SemGraph(edges, tops, senses), version


def _marked(block: Block, column: tuple[str, ...], kind: str) -> list[int]:
    marked = [i for i, cell in enumerate(column) if cell != "-"]
    for i in marked:
        if column[i] != "+":
            raise block.error(i, f"the {kind} column must be + or -, not {tables.quote(column[i])}")
    return marked


def _sentence_id(comments: list[str]) -> str | None:
    """The last comment, though `#id` comes before `# a remark`."""
    close = [comment for comment in comments if comment[1:2].strip()]
    return ((close or comments or ["#"])[-1][1:].strip()) or None


def write(
    sentences: Iterable[Sentence], stream: TextIO, losses: Losses, version: int | None = None
) -> None:
    """Without a `version`, sentences that were read as SDP 2014 and have no senses stay 2014."""
    number = 0
    for number, sentence in enumerate(sentences, 1):
        if number == 1:
            has_senses = sentence.graph and sentence.graph.senses
            was_2014 = sentence.extras.get("sdp", {}).get("version") == 2014
            version = version or (2014 if was_2014 and not has_senses else 2015)
            if version == 2015:
                stream.write("#SDP 2015\n")
        comments, idle = _kept(sentence)
        if not comments:  # The SDP toolkit needs an id.
            comments = [f"#{tables.safe_cell(sentence.id or str(number), 'ids', losses)}"]
        rows = tables.word_cells(sentence, losses)
        if sentence.graph is not None:
            _add_graph(rows, sentence.graph, idle, version == 2015, losses)
        losses.add_spacing(sentence)
        tables.write_block(stream, comments, rows)
    if number == 0 and version != 2014:
        stream.write("#SDP 2015\n")


def _kept(sentence: Sentence) -> tuple[list[str], set[int]]:
    """The comments, and the preds without edges, as far as they still hold for the sentence."""
    block = tables.stored_block(sentence, "sdp")
    if block is None:
        return [], set()
    original, _ = _parse(block, None)
    comments = block.comments if original.id == sentence.id else []
    if not original.graph or original.graph != sentence.graph or original.words != sentence.words:
        return comments, set()
    preds = {i for i, row in enumerate(block.rows) if row[_PRED] == "+"}
    return comments, preds - {edge.head for edge in original.graph.edges}


def _add_graph(
    rows: list[list[str]], graph: SemGraph, idle: set[int], with_senses: bool, losses: Losses
) -> None:
    labels: dict[tuple[int, int], str] = {}
    for edge in sorted(graph.edges, key=lambda edge: -edge.score):
        label = tables.safe_cell(edge.label, "labels", losses)
        if label == BLANK:
            losses.add("edges with the label _")
        elif (edge.head, edge.dep) in labels:
            losses.add("edges on a pair of words that has another label")
        else:
            labels[edge.head, edge.dep] = label
    preds = sorted({head for head, _ in labels} | idle)
    column = {head: i - len(preds) for i, head in enumerate(preds)}
    for i, row in enumerate(rows):
        row += ["+" if i in graph.tops else "-", "+" if i in column else "-"]
        sense = graph.senses.get(i)
        if with_senses:
            row.append(BLANK if sense is None else tables.safe_cell(sense, "senses", losses))
        losses.add("senses", sense is not None and (sense == BLANK or not with_senses))
        row += [BLANK] * len(preds)
    for (head, dep), label in labels.items():
        rows[dep][column[head]] = label


def count_extras(sentence: Sentence, losses: Losses) -> None:
    comments, idle = _kept(sentence)
    losses.add("comments", len(comments[1:]))
    losses.add("pred marks on words without edges", len(idle))
