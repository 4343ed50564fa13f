"""What the tab-separated formats share: sentences as blocks of rows, and safe cells."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TextIO
from urllib.parse import quote as percent_encode

from ..errors import FormatError
from ..graph import Sentence
from . import limits
from .losses import Losses

BLANK = "_"
CUT_SHORT = "Is the file cut short?"

FIRST_ID = re.compile(r"1|1-\d+|0\.1")
_BREAKS_ROW = re.compile(r"[\t\n\r\0]")
_ROW_AS_COMMENT = re.compile(r"(#\S+)(?:\t[^\t]+){5}")  # Such as a spreadsheet's #N/A.
_SENT_ID = re.compile(r"#\s*sent_id(?:\s*=\s*|\s+)(.+)")
# As in SDP. SuPar and the converters to its format leave these in CoNLL-U.
_BARE_ID = re.compile(r"#(?!newdoc|newpar)(\w[^\s=]*)")
# UD allows neither blanks nor slashes in a sent_id, so the id as it was gets a comment of its own.
_SOURCE_ID = re.compile(r"# source_id = (.+)")
_NOT_IN_SENT_ID = re.compile(r"[\s/]")


@dataclass
class Block:
    """The comments and rows of one sentence. `numbers` has the line of each row."""

    name: str
    comments: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    ends_abruptly: bool = False  # The file ends here, without the closing blank line.

    def error(self, row: int, cause: str) -> FormatError:
        if self.ends_abruptly:
            cause = f"{cause}. {CUT_SHORT}"
        return FormatError(self.name, self.numbers[row], cause)

    def check_width(self, width: int) -> None:
        for i, row in enumerate(self.rows):
            if len(row) != width:
                raise self.error(i, f"expected {width} columns, found {len(row)}")

    def check_word(self, row: int, number: int) -> None:
        """Make sure that the row is that of word `number`, counted from 1."""
        given, form = self.rows[row][:2]
        if given != str(number):
            raise self.error(row, f"expected word number {number}, found {quote(given)}")
        if not form:
            raise self.error(row, "the word is empty")
        if number > limits.MAX_SENTENCE_WORDS:
            raise FormatError(self.name, self.numbers[row], limits.too_many_words())

    def head(self, row: int, cell: str, length: int) -> int:
        """The index of the word that a cell names; -1 is the root."""
        if not (cell.isascii() and cell.removeprefix("-").isdigit()):
            raise self.error(row, f"the head {quote(cell)} is not a word number")
        if len(cell) > 9 or not 0 <= int(cell) <= length:
            cause = f"the head {quote(cell)} is out of range: the sentence has {length} words"
            raise self.error(row, cause)
        return int(cell) - 1

    def text(self) -> str:
        return format_block(self.comments, self.rows)


def quote(cell: str) -> str:
    return repr(cell if len(cell) <= 40 else f"{cell[:40]}...")


def split_row(line: str) -> list[str]:
    """Tabs separate the cells, or spaces where the line has no tab. Other blanks can be words."""
    if "\t" not in line:
        return [cell for cell in line.split(" ") if cell]
    if " " in line:
        # A word, and so its lemma, may be a space.
        cells = enumerate(line.split("\t"))
        return [cell.strip(" ") or (cell[:1] if i in (1, 2) else "") for i, cell in cells]
    return line.split("\t")


def read_blocks(
    lines: Iterable[tuple[int, str]],
    name: str,
    *,
    repeats: bool = False,
    ignore_last: re.Pattern[str] | None = None,
) -> Iterator[Block]:
    """Group lines into sentences. Word 1 opens one, so blank lines may be missing or spare.

    With `repeats`, a word may have several rows. Comments at the very end are an error, unless
    they match `ignore_last`.
    """
    block = Block(name)
    comments: list[str] = []
    separated = False
    first = last_comment = size = 0
    row_gap = 1  # How far apart a sentence's rows are: 2 in a double-spaced file.
    for number, line in lines:
        size += len(line)
        if size > limits.MAX_SENTENCE_CHARS or number - first > limits.MAX_SENTENCE_LINES:
            raise FormatError(name, number, limits.too_much_text())
        line = line.strip()
        if not line:
            separated = True
        elif line[0] == "#":
            if row_like := _ROW_AS_COMMENT.match(line):
                cause = f"expected a word number, found {quote(row_like[1])}"
                raise FormatError(name, number, cause)
            comments.append(line)
            separated, last_comment = True, number
        else:
            row = split_row(line)
            # Most rows just follow the one before, and need no closer look.
            if block.rows and (row[0] < "2" or separated or row_gap > 1):
                gap = number - block.numbers[-1]
                if _opens_sentence(row, block.rows[-1], repeats, gap > row_gap):
                    yield block
                    block, first, size = Block(name), number, len(line)
                else:
                    row_gap = min(gap, 2)
            if comments:
                block.comments += comments
                comments = []
            block.rows.append(row)
            block.numbers.append(number)
            separated = False
    if block.rows:
        block.ends_abruptly = not separated
        yield block
    if not all(ignore_last and ignore_last.fullmatch(comment) for comment in comments):
        raise FormatError(name, last_comment, f"no words follow this comment. {CUT_SHORT}")


def _opens_sentence(row: list[str], previous: list[str], repeats: bool, set_apart: bool) -> bool:
    if not FIRST_ID.fullmatch(row[0]) or previous[0].startswith(("0.", "1-")):
        return False
    if not repeats or row[:2] != previous[:2]:
        return True
    # Word 1 comes again: for another head, unless the row before was a whole sentence.
    head = previous[6:7]
    could_be_whole = head in ([], [BLANK], ["-1"], ["0"], ["1"])
    return could_be_whole and (set_apart or (row[6:7] == head and head != ["1"]))


def stored_block(sentence: Sentence, format_name: str) -> Block | None:
    """The lines that a sentence was read from, if that format's reader kept them."""
    lines = sentence.extras.get(format_name, {}).get("lines", "")
    name = f"the {format_name} lines kept with sentence {sentence.id}"
    return next(read_blocks(enumerate(lines.split("\n"), 1), name, repeats=True), None)


def read_column(cells: Iterable[str]) -> list[str] | None:
    values = ["" if cell in (BLANK, " ") else cell for cell in cells]
    return values if any(values) else None


def sent_id(comments: Iterable[str]) -> str | None:
    return _find_id(list(comments))[0]


def without_sent_id(comments: Iterable[str]) -> list[str]:
    comments = list(comments)
    used = _find_id(comments)[1]
    return [c for c in comments if c != used and not _SENT_ID.fullmatch(c)]


def id_comments(id: str, losses: Losses) -> list[str]:
    id = safe_cell(id, "ids", losses)
    escaped = _escape_id(id)
    return [f"# sent_id = {escaped}"] + [f"# source_id = {id}"] * (escaped != id)


def _escape_id(id: str) -> str:
    return _NOT_IN_SENT_ID.sub(lambda match: percent_encode(match[0], safe=""), id)


def _find_id(comments: list[str]) -> tuple[str | None, str | None]:
    """The id, and the comment that gives it."""
    if official := next(filter(None, map(_SENT_ID.fullmatch, comments)), None):
        sources = filter(None, map(_SOURCE_ID.fullmatch, comments))
        match = next((each for each in sources if _escape_id(each[1]) == official[1]), official)
        return match[1], match[0]
    bare = next(filter(None, map(_BARE_ID.fullmatch, reversed(comments))), None)
    return (bare[1], bare[0]) if bare else (None, None)


def same_annotation(first: Sentence, second: Sentence) -> bool:
    return all(
        getattr(first, part) == getattr(second, part)
        for part in ("words", "lemmas", "tags", "graph")
    )


def safe_cell(value: str, kind: str, losses: Losses) -> str:
    """The value as a cell that is not empty and breaks no row."""
    cell = _BREAKS_ROW.sub(" ", value)
    # A word, and so its lemma, may be a wide space. The other kinds can end a line.
    cell = (cell.strip(" ") if kind in ("words", "lemmas") else cell.strip()) or BLANK
    if cell != value:
        losses.add(f"{kind} changed (empty, or with tabs, line breaks or outer spaces)")
    return cell


def word_cells(sentence: Sentence, losses: Losses) -> list[list[str]]:
    """Number, word, lemma and tag of each word."""
    rows = [[str(i), safe_cell(word, "words", losses)] for i, word in enumerate(sentence.words, 1)]
    for kind, values in (("lemmas", sentence.lemmas), ("tags", sentence.tags)):
        for row, value in zip(rows, values or [""] * len(rows)):
            row.append(safe_cell(value, kind, losses) if value else BLANK)
            losses.add(f"{kind} that are _", value == BLANK and row[1] != BLANK)
    return rows


def format_block(comments: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join([*comments, *map("\t".join, rows)])


def write_block(stream: TextIO, comments: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    stream.write(f"{format_block(comments, rows)}\n\n")
