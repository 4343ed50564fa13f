"""The CoNLL format of SemEval-2012 and SemEval-2016: a word's row is repeated for each head."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TextIO

from ..graph import Sentence
from . import attachments, tables
from .attachments import ROOT, Attachments
from .decoding import Lines
from .losses import Losses
from .recovery import OnError, one_record
from .tables import BLANK, Block

WIDTHS = (6, 8, 10)  # Tokens only; with HEAD and DEPREL; with PHEAD and PDEPREL too.

_LEMMA, _COARSE_TAG, _TAG, _FEATS, _HEAD, _LABEL = range(2, 8)
# Where no word has a head, this one tells an empty graph from a token-only sentence.
_NO_HEAD = "-1"


class _Parsed(NamedTuple):
    sentence: Sentence
    block: Block
    word_rows: list[list[str]]
    heads: Attachments


def read(lines: Lines, name: str, on_error: OnError = None) -> Iterator[Sentence]:
    width = 0
    for block in tables.read_blocks(lines, name, repeats=True):
        width = width or (len(block.rows[0]) if len(block.rows[0]) in WIDTHS else 10)
        with one_record(on_error):
            block.check_width(width)
            for row in block.rows:
                row += [BLANK] * (10 - width)
            sentence = _parse(block).sentence
            sentence.extras["conll"] = {"lines": block.text()}
            yield sentence


def _parse(block: Block) -> _Parsed:
    block.check_width(10)
    word_rows: list[list[str]] = []
    word_of_row = []
    for i, row in enumerate(block.rows):
        if not word_rows or row[0] != word_rows[-1][0]:
            block.check_word(i, len(word_rows) + 1)
            word_rows.append(row)
        elif row[1] != word_rows[-1][1]:
            raise block.error(i, f"word {row[0]} comes again, but as {tables.quote(row[1])}")
        word_of_row.append(len(word_rows) - 1)
    heads: Attachments = [[] for _ in word_rows]
    sentence = Sentence(
        words=[row[1] for row in word_rows],
        id=tables.sent_id(block.comments),
        lemmas=tables.read_column(row[_LEMMA] for row in word_rows),
        tags=tables.read_column(row[_TAG] for row in word_rows)
        or tables.read_column(row[_COARSE_TAG] for row in word_rows),
    )
    if any(row[_HEAD] not in (BLANK, "0") or row[_LABEL] != BLANK for row in block.rows):
        for i, (row, word) in enumerate(zip(block.rows, word_of_row)):
            if row[_HEAD] not in (BLANK, _NO_HEAD) or row[_LABEL] != BLANK:
                head = block.head(i, row[_HEAD], len(word_rows))
                heads[word].append((head, row[_LABEL] or BLANK))
        sentence.graph = attachments.to_graph(heads)
    return _Parsed(sentence, block, word_rows, heads)


def _stored(sentence: Sentence) -> _Parsed | None:
    block = tables.stored_block(sentence, "conll")
    return _parse(block) if block else None


def write(sentences: Iterable[Sentence], stream: TextIO, losses: Losses) -> None:
    for sentence in sentences:
        stored = _stored(sentence)
        if stored and stored.sentence.words != sentence.words:
            count_extras(sentence, losses)
            stored = None
        comments = stored.block.comments if stored else []
        if tables.sent_id(comments) != sentence.id:
            comments = tables.without_sent_id(comments)
            losses.add("sentence ids", sentence.id is not None)
        losses.add_senses(sentence)
        losses.add_spacing(sentence)
        if stored and tables.same_annotation(stored.sentence, sentence):
            tables.write_block(stream, comments, stored.block.rows)
        else:
            tables.write_block(stream, comments, _rows(sentence, stored, losses))


def _rows(sentence: Sentence, stored: _Parsed | None, losses: Losses) -> Iterator[list[str]]:
    heads: Attachments = [[] for _ in sentence.words]
    if stored and stored.sentence.graph == sentence.graph:
        heads = stored.heads
    elif sentence.graph is not None:
        root_label = attachments.root_spelling(stored.heads if stored else [], "Root")
        heads = attachments.from_graph(sentence.graph, len(sentence), root_label, losses)
    no_head = _NO_HEAD if sentence.graph is not None and not any(heads) else BLANK
    for i, (number, word, lemma, tag) in enumerate(tables.word_cells(sentence, losses)):
        start = [number, word, lemma, tag, tag, BLANK]
        if stored:
            old = stored.word_rows[i]
            start[_FEATS] = old[_FEATS]
            if stored.sentence.tags == sentence.tags:
                start[_COARSE_TAG:_FEATS] = old[_COARSE_TAG:_FEATS]
        arcs = [(str(head - ROOT), label) for head, label in heads[i]]
        for arc in arcs or [(no_head, BLANK)]:
            yield [*start, *arc, BLANK, BLANK]


def count_extras(sentence: Sentence, losses: Losses) -> None:
    stored = _stored(sentence)
    if stored is None:
        return
    losses.add("comments", len(tables.without_sent_id(stored.block.comments)))
    for row, tag in zip(stored.word_rows, stored.sentence.tags or [""] * len(stored.word_rows)):
        losses.add("coarse tags", row[_COARSE_TAG] not in (BLANK, tag))
        losses.add("words' features", row[_FEATS] != BLANK)
    if stored.sentence.graph == sentence.graph:
        attachments.count_root_labels(stored.heads, losses)
        projective = [row for row in stored.block.rows if row[-2:] != [BLANK, BLANK]]
        losses.add("PHEAD and PDEPREL values", len(projective))
