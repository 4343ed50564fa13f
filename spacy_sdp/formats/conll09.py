"""CoNLL-2009: a syntax tree, and a column of semantic roles for each predicate."""

from collections.abc import Iterable, Iterator
from typing import TextIO

from ..graph import SemGraph, Sentence
from . import conllu, role_columns, tables
from .decoding import Lines
from .losses import Losses
from .recovery import OnError, one_record
from .tables import BLANK, Block

# Each of these is followed by a column with a tagger's or a parser's guess at it.
_LEMMA, _POS, _FEAT, _HEAD, _DEPREL = _DOUBLED = range(2, 12, 2)
_FILLPRED, _PRED, _FIRST_ROLE = 12, 13, 14


def fits(rows: list[list[str]]) -> bool:
    """Whether the first rows of a file have this layout."""
    usual = [
        len(row) > _FILLPRED
        and row[_FILLPRED] in (role_columns.IS_PREDICATE, BLANK)
        and all(head == BLANK or head.isdigit() for head in row[_HEAD:_DEPREL])
        # In Universal PropBank, these hold the head and the predicate's own mark.
        and not row[_FEAT].isdigit()
        for row in rows
    ]
    has_own_mark = any(role_columns.ITSELF in row[_DEPREL + 1 : _PRED] for row in rows)
    return usual[0] and 2 * sum(usual) > len(rows) and not has_own_mark


def read(lines: Lines, name: str, on_error: OnError = None) -> Iterator[Sentence]:
    had_graph = False
    for block in tables.read_blocks(lines, name):
        with one_record(on_error):
            sentence = _parse(block)
            if had_graph and sentence.graph is None and block.ends_abruptly:
                raise block.error(0, "the columns of the roles are missing")
            had_graph = bool(sentence.graph and sentence.graph.nodes)
            yield sentence


def _parse(block: Block) -> Sentence:
    width = len(block.rows[0])
    if width < _PRED:
        raise block.error(0, f"expected at least {_PRED} columns, found {width}")
    block.check_width(width)
    for i, row in enumerate(block.rows):
        block.check_word(i, i + 1)
        if row[_FILLPRED] not in (role_columns.IS_PREDICATE, BLANK):
            cause = f"expected Y or _ in FILLPRED, found {tables.quote(row[_FILLPRED])}"
            raise block.error(i, cause)
    sentence, places = role_columns.words_of(_syntax(block))
    sentence.spaces = None
    sentence.extras["conll09"] = {"lines": block.text()}
    if width == _PRED:
        return sentence
    senses = {i: row[_PRED] for i, row in enumerate(block.rows) if row[_PRED] not in (BLANK, "")}
    predicates = [i for i, row in enumerate(block.rows) if i in senses or row[_FILLPRED] != BLANK]
    # The shared task's input for systems marks the predicates, and gives nothing else.
    if senses or width > _FIRST_ROLE or not predicates:
        edges = role_columns.read_columns(block, places, predicates, _FIRST_ROLE)
        sentence.graph = SemGraph(edges, (), senses)
    return sentence


def _syntax(block: Block) -> Block:
    """As CoNLL-U. Where the gold column is empty, the guess stands in."""
    lemmas, tags, features, heads, labels = (
        [row[column + _is_empty(block, column)] or BLANK for row in block.rows]
        for column in _DOUBLED
    )
    rows = [
        [*row[:2], lemma, BLANK, tag, feature, head, BLANK if head == BLANK else label, *"__"]
        for row, lemma, tag, feature, head, label in zip(
            block.rows, lemmas, tags, features, heads, labels
        )
    ]
    return Block(block.name, block.comments, rows, block.numbers, block.ends_abruptly)


def _is_empty(block: Block, column: int) -> bool:
    return all(row[column] in (BLANK, "") for row in block.rows)


def write(sentences: Iterable[Sentence], stream: TextIO, losses: Losses) -> None:
    for sentence in sentences:
        losses.add_spacing(sentence)
        block = tables.stored_block(sentence, "conll09")
        stored = _parse(block) if block else None
        comments = block.comments if block else []
        if tables.sent_id(comments) != sentence.id:
            comments = tables.without_sent_id(comments)
            losses.add("sentence ids", sentence.id is not None)
        if block and stored and tables.same_annotation(stored, sentence):
            tables.write_block(stream, comments, block.rows)
            continue
        rows = _start_rows(sentence, losses)
        if block and stored and stored.words == sentence.words:
            changed = [_LEMMA] * (stored.lemmas != sentence.lemmas)
            changed += [_POS] * (stored.tags != sentence.tags)
            for row, old in zip(rows, block.rows):
                for column in set(_DOUBLED) - set(changed):
                    row[column : column + 2] = old[column : column + 2]
        else:
            count_extras(sentence, losses)
        tables.write_block(stream, comments, _with_roles(rows, sentence.graph, losses))


def _start_rows(sentence: Sentence, losses: Losses) -> list[list[str]]:
    """The columns before FILLPRED. Systems read the guesses, so these repeat the gold values."""
    syntax = [[BLANK] * 3] * len(sentence)
    if stored := conllu.stored_rows(sentence):
        if stored.sentence.words == sentence.words:
            syntax = [row[conllu.FEATS : conllu.DEPS] for row in stored.word_rows]
        else:
            losses.add("basic trees", any(row[conllu.HEAD] != BLANK for row in stored.word_rows))
    return [
        [*cells[:2], *(cell for cell in [*cells[2:], *more] for _ in range(2))]
        for cells, more in zip(tables.word_cells(sentence, losses), syntax)
    ]


def _with_roles(rows: list[list[str]], graph: SemGraph | None, losses: Losses) -> list[list[str]]:
    if graph is None:
        return [[*row, BLANK] for row in rows]
    roles = role_columns.from_graph(graph, losses)
    return [
        [
            *row,
            role_columns.IS_PREDICATE if word in roles else BLANK,
            role_columns.roleset(graph, word, losses),
            *role_columns.cells(roles, word),
        ]
        for word, row in enumerate(rows)
    ]


def count_extras(sentence: Sentence, losses: Losses) -> None:
    if block := tables.stored_block(sentence, "conll09"):
        _parse(block)
        for column in _DOUBLED:
            if not _is_empty(block, column):
                differing = sum(row[column + 1] not in (BLANK, row[column]) for row in block.rows)
                losses.add("predicted lemmas, tags, features, heads and relations", differing)
