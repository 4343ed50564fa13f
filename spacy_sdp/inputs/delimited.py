"""Splits the lines of a CSV or TSV file into cells."""

import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import islice

from ..errors import FormatError
from ..formats import limits
from ..formats.recovery import OnError, report

# A row's first line, and its cells.
Cells = tuple[int, list[str]]

DELIMITERS = "\t,;|"
# For a file of one column. Decoding has refused any text that has it.
NO_DELIMITER = "\0"
_UNQUOTED = ("\t", NO_DELIMITER)
_OPENING = re.compile(' *"')
# Excel reads this first line, and some programs write it.
DELIMITER_LINE = re.compile(r'"?sep=(.)"?[\s,;]*', re.IGNORECASE)
_REMARKS = re.compile(r"\A(?:\s*(?:# |```)[^\t\n]*\n)+")


class _BrokenRow(Exception):
    """Quotation marks that make no cells."""


def split_rows(
    lines: Iterable[tuple[int, str]], delimiter: str, name: str, on_error: OnError = None
) -> Iterator[Cells]:
    """The rows that are not empty. If the lines come with their ends, a cell keeps those.

    Spreadsheets quote the cells of TSV, and most programs do not. So there, and in a single
    column, a quotation mark is text unless it makes a well-formed cell.
    """
    lines = iter(lines)
    again: deque[tuple[int, str]] = deque()
    width = 0
    while entry := again.popleft() if again else next(lines, None):
        number, line = entry
        cells = line.rstrip("\r\n").split(delimiter)
        if '"' in line:
            taken = [entry]
            try:
                cells, used = _quoted_row(_recorded(taken, again, lines), delimiter, number)
            except _BrokenRow as error:
                used = 1
                if delimiter not in _UNQUOTED:
                    report(FormatError(name, number, str(error)), on_error)
                    cells = []
            if delimiter == "\t" and _are_rows(taken[:used], width or len(cells)):
                cells, used = line.rstrip("\r\n").split(delimiter), 1
            again.extendleft(reversed(taken[used:]))
        if any(map(str.strip, cells)):
            width = max(width, len(cells))
            yield number, cells


def sample_rows(opening: str, delimiter: str, most: int = 50) -> list[list[str]]:
    """The first rows of a file's opening that are well formed."""
    lines = enumerate(opening.split("\n"), 1)
    rows = split_rows(lines, delimiter, "", on_error=lambda error: None)
    return [cells for _, cells in islice(rows, most)]


def without_remarks(opening: str) -> str:
    return _REMARKS.sub("", opening, count=1)


def usual_width(rows: list[list[str]]) -> tuple[int, float]:
    """The commonest number of cells, and the share of the rows that have it."""
    counts = Counter(map(len, rows))
    width = max(counts, key=lambda width: (counts[width], width), default=0)
    return width, counts[width] / max(1, len(rows))


def _recorded(
    taken: list[tuple[int, str]], again: deque[tuple[int, str]], lines: Iterator[tuple[int, str]]
) -> Callable[[int], str | None]:
    """Gives a row's line by its index, with its end. What it reads is added to `taken`."""
    size = len(taken[0][1])

    def line_at(index: int) -> str | None:
        nonlocal size
        if index == len(taken):
            if not (entry := again.popleft() if again else next(lines, None)):
                return None
            taken.append(entry)
            size += len(entry[1])
            if size > limits.MAX_LINE_CHARS:
                limit = f"{limits.MAX_LINE_CHARS:,} characters"
                raise _BrokenRow(f"a quoted cell is longer than the limit of {limit}")
        line = taken[index][1]
        return line if line.endswith(("\r", "\n")) else f"{line}\n"

    return line_at


def _quoted_row(
    line_at: Callable[[int], str | None], delimiter: str, number: int
) -> tuple[list[str], int]:
    """The cells, and how many lines they take.

    `csv` reads well-formed rows just so. But it cannot both allow blanks around a quoted cell and
    keep those of other cells, nor keep the marks of a cell such as `"Yes" she said.`
    """
    plain, cell_end = _cell_patterns(delimiter)
    cells: list[str] = []
    index = start = 0
    while line := line_at(index):
        cell = match = None
        if opening := _OPENING.match(line, start):
            cell, last, end = _quoted_cell(line_at, index, opening.end())
            match = None if cell is None else cell_end.match(line_at(last) or "", end)
            if match:
                index = last
            elif (
                cell
                and last == index
                and delimiter not in _UNQUOTED
                and _is_speech(cell, line, end)
            ):
                match = plain.match(line, end)
                cell = match and line[start : match.start(1)]
            elif opening[0] == '"' and delimiter not in _UNQUOTED:
                raise _BrokenRow(_describe(cell is not None, number + last))
        if not match:
            match = plain.match(line, start)
            cell = match and line[start : match.start(1)]
        assert match and cell is not None
        cells.append(cell)
        if match[1] != delimiter:
            break
        start = match.end()
    return cells, index + 1


@cache
def _cell_patterns(delimiter: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """For the rest of a cell without quoting, and for what may follow a closing mark."""
    mark = re.escape(delimiter)
    return re.compile(rf"[^{mark}\r\n]*(.)", re.DOTALL), re.compile(rf"[ \xa0]*?([{mark}\r\n])")


def _quoted_cell(
    line_at: Callable[[int], str | None], index: int, start: int
) -> tuple[str | None, int, int]:
    """The text up to the closing mark, or None, with the line and the place where it ends."""
    parts: list[str] = []
    while line := line_at(index):
        end = line.find('"', start)
        while end >= 0 and line[end + 1] == '"':
            end = line.find('"', end + 2)
        if end >= 0:
            return "".join([*parts, line[start:end]]).replace('""', '"'), index, end + 1
        parts.append(line[start:])
        index, start = index + 1, 0
    return None, index, 0


def _is_speech(quoted: str, line: str, end: int) -> bool:
    """Whether the mark before `end` closes a quotation, and does not open an inner one."""
    return not quoted[-1].isspace() and not line[end].isalnum()


def _are_rows(lines: list[tuple[int, str]], width: int) -> bool:
    """Whether lines that two quotation marks seem to join are each a whole row of TSV."""
    rows = [line.split("\t") for _, line in lines if line.strip()]
    return width > 1 and len(rows) > 1 and all(len(row) == width and row[0] for row in rows)


def _describe(is_closed: bool, last_line: int) -> str:
    if not is_closed:
        return "a quotation mark opens a cell that is never closed. Is the file cut short?"
    return (
        f"a quoted cell is broken on line {last_line}: text follows its closing quotation mark. "
        'Inside such a cell, a quotation mark is written twice: "".'
    )
