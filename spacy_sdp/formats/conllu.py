"""CoNLL-U. The graph is the enhanced one in DEPS, between the syntactic words.

Edges from and to empty nodes are not in the graph, just as the UD evaluation script leaves them
out of ELAS. A sentence without any DEPS has its basic tree as its graph.
"""

import re
import warnings
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple, TextIO

from ..errors import FormatError
from ..graph import Sentence
from . import attachments, tables
from .attachments import ROOT, Attachments
from .decoding import Lines
from .losses import Losses
from .recovery import OnError, one_record
from .tables import BLANK, Block

_ID, _FORM, _LEMMA, UPOS, _XPOS, FEATS, HEAD, _DEPREL, DEPS, _MISC = range(10)
_RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")
_EMPTY_NODE = re.compile(r"[0-9]+\.[0-9]+")
_TEXT = re.compile(r"#\s*text\s*=")
_NO_SPACE = "SpaceAfter=No"
# Without this comment, a graph with no edge and no top would be read as the basic tree.
_EMPTY_GRAPH = "# enhanced_graph = empty"


class _Parsed(NamedTuple):
    sentence: Sentence
    block: Block
    word_rows: list[list[str]]
    heads: Attachments


def read(
    lines: Lines, name: str, words_only: bool = False, on_error: OnError = None
) -> Iterator[Sentence]:
    """With `words_only`, a tree or graph that cannot be read is left out, with one warning."""
    has_warned = False
    for block in tables.read_blocks(lines, name):
        with one_record(on_error):
            try:
                sentence = parse_block(block).sentence
            except FormatError as error:
                if not words_only:
                    raise
                sentence = _parse_words(block)
                if not has_warned:
                    warnings.warn(f"{error}. Such cells are left out of the output.", stacklevel=2)
                    has_warned = True
            sentence.extras["conllu"] = {"lines": block.text()}
            yield sentence


def _parse_words(block: Block) -> Sentence:
    """Blank the graph, and if that is not enough the tree."""
    block.check_width(10)
    for row in block.rows:
        row[_FORM], row[DEPS] = row[_FORM] or BLANK, BLANK
    # At an abrupt end, a head out of range is the sign that words are missing.
    if not block.ends_abruptly:
        with suppress(FormatError):
            return parse_block(block).sentence
        for row in block.rows:
            row[HEAD] = row[_DEPREL] = BLANK
    return parse_block(block).sentence


def parse_block(block: Block) -> _Parsed:
    if len(block.rows[0]) > 10:
        cause = f"expected 10 columns, found {len(block.rows[0])}"
        raise block.error(0, f"{cause}. For Universal PropBank, use --from up")
    block.check_width(10)
    places: list[int] = []
    for i, row in enumerate(block.rows):
        if row[_ID].isdigit() or not (
            _RANGE.fullmatch(row[_ID]) or _EMPTY_NODE.fullmatch(row[_ID])
        ):
            block.check_word(i, len(places) + 1)
            places.append(i)
    if not places:
        raise block.error(0, "the sentence has no words")
    rows = [block.rows[i] for i in places]
    sentence = Sentence(
        words=[row[_FORM] for row in rows],
        id=tables.sent_id(block.comments),
        lemmas=tables.read_column(row[_LEMMA] for row in rows),
        tags=tables.read_column(row[_XPOS] for row in rows)
        or tables.read_column(row[UPOS] for row in rows),
        spaces=spaces_of(block, rows),
    )
    basic = [
        [(block.head(i, row[HEAD], len(rows)), row[_DEPREL] or BLANK)]
        if (row[HEAD], row[_DEPREL]) != (BLANK, BLANK)
        else []
        for i, row in zip(places, rows)
    ]
    empty_nodes = {row[_ID] for row in block.rows if "." in row[_ID]}
    enhanced = [_parse_deps(block, i, len(rows), empty_nodes) for i in range(len(block.rows))]
    heads = [enhanced[i] for i in places] if _has_deps(block) else basic
    if _has_deps(block) or any(basic):
        sentence.graph = attachments.to_graph(heads)
    return _Parsed(sentence, block, rows, heads)


def _has_deps(block: Block) -> bool:
    return any(row[DEPS] not in (BLANK, "") for row in block.rows) or (
        _EMPTY_GRAPH in block.comments
    )


def _parse_deps(block: Block, i: int, length: int, empty_nodes: set[str]) -> list[tuple[int, str]]:
    cell = block.rows[i][DEPS]
    heads = []
    for item in [] if cell in (BLANK, "") else cell.split("|"):
        head, _, label = item.partition(":")
        if not label:
            raise block.error(i, f"expected head:label in DEPS, found {tables.quote(item)}")
        if "." not in head:
            heads.append((block.head(i, head, length), label))
        elif head not in empty_nodes:
            raise block.error(i, f"the head {tables.quote(head)} is no empty node of the sentence")
    return heads


def spaces_of(block: Block, word_rows: list[list[str]]) -> list[bool]:
    spaces = [_NO_SPACE not in row[_MISC].split("|") for row in word_rows]
    for i, row in enumerate(block.rows):
        if "-" in row[_ID] and (match := _RANGE.fullmatch(row[_ID])):
            start, end = int(match[1]) - 1, int(match[2])
            if not 0 <= start < end <= len(spaces):
                cause = (
                    f"the token {row[_ID]} is out of range: the sentence has {len(spaces)} words"
                )
                raise block.error(i, cause)
            # "do" and "n't" join up as they stand; "de" and "el" for "del" do not.
            joined = "".join(word[_FORM] for word in word_rows[start:end]) == row[_FORM]
            spaces[start:end] = [not joined] * (end - start)
            spaces[end - 1] = _NO_SPACE not in row[_MISC].split("|")
    return spaces


def stored_rows(sentence: Sentence) -> _Parsed | None:
    block = tables.stored_block(sentence, "conllu")
    return parse_block(block) if block else None


def write(sentences: Iterable[Sentence], stream: TextIO, losses: Losses) -> None:
    for sentence in sentences:
        stored = with_words(sentence, losses)
        if not _holds_graph(stored, sentence):
            _replace_graph(stored, sentence, losses)
        losses.add_senses(sentence)
        tables.write_block(stream, stored.block.comments, stored.block.rows)


def with_words(sentence: Sentence, losses: Losses) -> _Parsed:
    """The lines that the sentence was read from, or new ones, up to date in all but the graph."""
    stored = stored_rows(sentence)
    if stored is None or not same_tokens(stored.sentence, sentence):
        count_extras(sentence, losses)
        stored = _from_tokens(sentence, losses)
    elif (stored.sentence.lemmas, stored.sentence.tags) != (sentence.lemmas, sentence.tags):
        _update_words(stored, sentence, losses)
    if stored.sentence.id != sentence.id:
        ids = [] if sentence.id is None else tables.id_comments(sentence.id, losses)
        stored.block.comments = ids + tables.without_sent_id(stored.block.comments)
    return stored


def same_tokens(old: Sentence, new: Sentence) -> bool:
    same_spaces = new.spaces is None or (old.spaces or [])[:-1] == new.spaces[:-1]
    return old.words == new.words and same_spaces


def _holds_graph(stored: _Parsed, sentence: Sentence) -> bool:
    old, new = stored.sentence.graph, sentence.graph
    if old is None or new is None:
        return old is new
    # A parser's graph, which has scores, belongs in DEPS even if it equals the basic tree.
    is_written = _has_deps(stored.block) or all(edge.score == 1 for edge in new.edges)
    return is_written and (old.edges, old.tops) == (new.edges, new.tops)


def _from_tokens(sentence: Sentence, losses: Losses) -> _Parsed:
    spaces = sentence.spaces or [True] * len(sentence)
    rows = [
        [number, word, lemma, BLANK, tag, *[BLANK] * 4, BLANK if space else _NO_SPACE]
        for (number, word, lemma, tag), space in zip(tables.word_cells(sentence, losses), spaces)
    ]
    kept = sentence.extras.get("conllu", {})  # From a Doc that has universal tags.
    if kept.get("words") == sentence.words:
        for row, upos in zip(rows, kept["upos"]):
            row[UPOS] = upos or BLANK
        if sentence.tags == kept["upos"]:
            for row in rows:
                row[_XPOS] = BLANK
    text = "".join(row[_FORM] + " " * space for row, space in zip(rows, spaces))
    block = Block("", [f"# text = {text}".strip()], rows)
    return _Parsed(Sentence(sentence.words), block, rows, [])


def _update_words(stored: _Parsed, sentence: Sentence, losses: Losses) -> None:
    for row, (_, _, lemma, tag) in zip(stored.word_rows, tables.word_cells(sentence, losses)):
        row[_LEMMA] = lemma
        if stored.sentence.tags != sentence.tags:
            row[_XPOS] = tag


def _replace_graph(stored: _Parsed, sentence: Sentence, losses: Losses) -> None:
    """Empty nodes go with the old graph. A basic tree stays: it is another layer."""
    block, rows, graph = stored.block, stored.word_rows, sentence.graph
    _count_empty_nodes(block, losses)
    block.rows = [row for row in block.rows if "." not in row[_ID]]
    block.comments = [comment for comment in block.comments if comment != _EMPTY_GRAPH]
    if graph is None:
        for row in rows:
            row[HEAD:_MISC] = [BLANK] * 3
        return
    root_label = attachments.root_spelling(stored.heads, "root")
    heads = attachments.from_graph(graph, len(rows), root_label, losses)
    for row, pairs in zip(rows, heads):
        losses.add("labels changed (| became /)", sum("|" in label for _, label in pairs))
        deps = [f"{head - ROOT}:{label.replace('|', '/')}" for head, label in pairs]
        row[DEPS] = "|".join(deps) or BLANK
    if not any(heads):
        block.comments.append(_EMPTY_GRAPH)
    if any(row[HEAD] == BLANK for row in rows):
        for row, (head, label) in zip(rows, _spanning_tree(heads)):
            row[HEAD], row[_DEPREL] = str(head - ROOT), label


def _spanning_tree(heads: Attachments) -> list[tuple[int, str]]:
    """A tree with one root, as UD's tools need one: the graph's edges, and `dep` to join them."""
    children: list[list[tuple[int, str]]] = [[] for _ in heads]
    tops = []
    for dep, pairs in enumerate(heads):
        for head, label in pairs:
            if head == ROOT:
                tops.append(dep)
            else:
                children[head].append((dep, label))
    others = sorted(range(len(heads)), key=lambda word: (bool(heads[word]), not children[word]))
    starts = [*tops, *others]
    tree: dict[int, tuple[int, str]] = {}
    for start in starts:
        if start in tree:
            continue
        tree[start] = (starts[0], "dep") if tree else (ROOT, "root")
        queue = deque([start])
        while queue:
            head = queue.popleft()
            for dep, label in children[head]:
                if dep not in tree:
                    tree[dep] = (head, label)
                    queue.append(dep)
    return [tree[word] for word in range(len(heads))]


def _count_empty_nodes(block: Block, losses: Losses) -> None:
    for row in block.rows:
        is_empty = "." in row[_ID]
        heads = [item.partition(":")[0] for item in row[DEPS].split("|") if item != BLANK]
        losses.add("empty nodes", is_empty)
        losses.add("edges of empty nodes", sum(is_empty or "." in head for head in heads))


def count_extras(sentence: Sentence, losses: Losses) -> None:
    stored = stored_rows(sentence)
    if stored is None:
        return
    block, rows = stored.block, stored.word_rows
    comments = tables.without_sent_id(block.comments)
    losses.add("comments", sum(not _TEXT.match(c) and c != _EMPTY_GRAPH for c in comments))
    losses.add("multi-word tokens", sum("-" in row[_ID] for row in block.rows))
    _count_empty_nodes(block, losses)
    losses.add("basic trees", _has_deps(block) and any(row[HEAD] != BLANK for row in rows))
    if stored.sentence.graph == sentence.graph:
        attachments.count_root_labels(stored.heads, losses)
    for row, tag in zip(rows, stored.sentence.tags or [""] * len(rows)):
        losses.add("coarse tags", row[UPOS] not in (BLANK, tag))
        losses.add("words' features", row[FEATS] != BLANK)
        losses.add("MISC values", row[_MISC] not in (BLANK, _NO_SPACE))
