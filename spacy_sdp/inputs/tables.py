"""CSV and TSV as records: finds the delimiter and the header, and checks each row against it."""

import re
import warnings
from bisect import bisect
from collections.abc import Iterator
from itertools import chain, islice, takewhile

from ..errors import FormatError
from ..formats.decoding import Lines, check_decoded
from ..formats.recovery import OnError, report
from . import fields
from .delimited import (
    DELIMITER_LINE,
    DELIMITERS,
    NO_DELIMITER,
    Cells,
    sample_rows,
    split_rows,
    usual_width,
    without_remarks,
)
from .records import Row, make_row

_SAMPLE_ROWS = 50
_MOST_TITLE_ROWS = 10
_USUAL_NAMES = frozenset(
    """
    name author user username speaker customer product label class category type sentiment rating
    filename score stars date time source url language lang topic
    """.split()  # noqa: SIM905
)
_NUMBER = re.compile(r"\W*\d[\W\d]*")
_DIGIT = re.compile(r"\d")


def read_table(
    lines: Lines, name: str, delimiter: str, text_field: str | None, on_error: OnError = None
) -> Iterator[Row]:
    """Columns without a name are called by their number, from 1."""
    lines = (entry for entry in lines if entry[0] > 1 or not DELIMITER_LINE.fullmatch(entry[1]))
    broken: list[int] = []  # The lines of rows that could not be split, which have a number too.

    def on_broken(error: FormatError) -> None:
        broken.append(error.line or 0)
        report(error, on_error)

    rows = split_rows(lines, delimiter, name, on_broken)
    for row in read_cells(rows, name, text_field, on_error, delimiter == "\t"):
        yield row._replace(number=row.number + bisect(broken, row.line)) if broken else row


def read_cells(
    rows: Iterator[Cells],
    name: str,
    text_field: str | None,
    on_error: OnError,
    is_tsv: bool = False,
) -> Iterator[Row]:
    first = list(islice(rows, _SAMPLE_ROWS))
    if not first:
        return
    place = _find_header([cells for _, cells in first], text_field)
    if place is None:
        while len(first) > 1 and _is_remark(first[0][1]) and any(len(row) > 1 for _, row in first):
            warnings.warn(f"{name}: skipping the remarks at the top.", stacklevel=2)
            del first[0]
        header = [""] * usual_width([cells for _, cells in first])[0]
    else:
        line, header = first[place]
        if place:
            warnings.warn(f"{name}: skipping the title above line {line}.", stacklevel=2)
        first = first[place + 1 :]
        below = [cells for _, cells in first]
        has_text = _names_text(header, text_field) or not all(map(_is_short, chain(*below)))
        if has_text and not _is_sure_header(header, below, text_field):
            _doubt_header(header, name, line)
    # Programs write lists of any length as TSV. Elsewhere, a spare cell is a part of the text.
    yield from _records(chain(first, rows), header, name, place is None and is_tsv, on_error)


def find_delimiter(opening: str, usual: str, text_field: str | None) -> str:
    """The one that gives the most even rows. `usual` is that of the file's extension."""
    if declared := DELIMITER_LINE.fullmatch(opening.partition("\n")[0]):
        return declared[1]
    opening = without_remarks(opening)

    def merit(delimiter: str) -> tuple[bool, float, float, bool]:
        rows = sample_rows(opening, delimiter)
        width, evenness = usual_width(rows)
        heads = [row for row in rows[:_MOST_TITLE_ROWS] if _names_text(row, text_field)]
        if any(len(row) > 1 for row in heads[:1]):
            return True, evenness, 1, delimiter == usual
        if width < 2:
            return False, 0, 0, False
        # In prose, a space follows.
        later = [cell for row in rows for cell in row[1:]]
        tight = 1 if delimiter == "\t" else sum(cell[:1] != " " for cell in later) / len(later)
        return False, evenness * (tight > 0.5 or _has_ids(rows)), tight, delimiter == usual

    whole = sample_rows(opening, NO_DELIMITER, 1)
    best = max(DELIMITERS, key=merit)
    has_one_name = whole and best not in whole[0][0] and _names_text(whole[0], text_field)
    is_named, evenness, *_ = merit(best)
    return best if is_named or (evenness > 0.5 and not has_one_name) else NO_DELIMITER


def _is_remark(cells: list[str]) -> bool:
    return cells[0].startswith("#") and not any(cells[1:])


def _has_ids(rows: list[list[str]]) -> bool:
    return all(re.fullmatch(r"\S*\d", row[0].strip()) for row in rows[1:])


def _names_text(cells: list[str], text_field: str | None) -> bool:
    wanted = text_field if text_field and not text_field.isdigit() else "text"
    if any(fields.same_name(cell, wanted) for cell in cells) and _are_names(cells):
        return True
    return _are_names(cells) and any(
        fields.is_text_name(cell) and _is_short(cell) and not re.search("[,;|\t]", cell)
        for cell in cells
    )


def _is_sure_header(cells: list[str], below: list[list[str]], text_field: str | None) -> bool:
    """A short text can end like a column's name, as "Wrong answer" does. It takes more signs."""
    names = [cell.strip() for cell in cells]
    if text_field and any(fields.same_name(name, text_field) for name in names):
        return True
    if "text" in names or len(names) == 1:
        return "text" in names or (fields.is_text_name(names[0]) and " " not in names[0])
    signs = [
        name.casefold() in _USUAL_NAMES
        or fields.is_id_name(name)
        or (fields.is_text_name(name) and " " not in name)
        or (not name and i == 0)
        or (not _DIGIT.search(name) and _holds_numbers(below, i))
        for i, name in enumerate(names)
    ]
    return any(signs[i] for i, name in enumerate(names) if not fields.is_text_name(name)) or (
        sum(signs) > 1
    )


def _doubt_header(cells: list[str], name: str, line: int) -> None:
    """No record's whole text is likely to be "Review", but it may well be "Bad review"."""
    shown, advice = str(cells)[1:-1][:200], "If it is a record, put a row of names above it."
    if not any(cell.strip().lower() in fields.TEXT_NAMES for cell in cells):
        cause = f"this row may name the columns, or be a record: {shown}"
        choice = "If it names them, give the text's name with --text-field."
        raise FormatError(name, line, f"{cause}. {choice} {advice}")
    told = f"{name}: taking line {line} for the names of the columns: {shown}."
    warnings.warn(f"{told} {advice}", stacklevel=2)


def _holds_numbers(rows: list[list[str]], column: int) -> bool:
    values = [row[column] for row in rows if column < len(row) and row[column].strip()]
    return bool(values) and all(map(_NUMBER.fullmatch, values))


def _are_names(cells: list[str]) -> bool:
    """A first cell that is a number starts a record. Later ones may be years or scores."""
    return not _NUMBER.fullmatch(cells[0])


def _is_short(cell: str) -> bool:
    return fields.count_words(cell) <= 3 and not cell.rstrip().endswith((".", "!", "?", "。"))


def _find_header(rows: list[list[str]], text_field: str | None) -> int | None:
    """The index of the row that names the columns. Only a title can stand above it."""
    filled = [sum(bool(cell.strip()) for cell in row) for row in rows]
    width = usual_width(rows)[0]

    def is_title(index: int) -> bool:
        row = rows[index]
        if _names_text(row, text_field) and len(row) >= width:
            # pandas leaves the name of its index empty.
            return filled[index] == 1 and bool(row[0].strip())
        return 2 * filled[index] <= max(filled) or len(row) < width

    above = range(min(len(rows) - 1, _MOST_TITLE_ROWS) if max(filled) > 1 else 0)
    for index in dict.fromkeys([len(list(takewhile(is_title, above))), 0]):
        row, below = rows[index], rows[index + 1 :]
        if _names_text(row, text_field) and not _recurs(row, below):
            return index
        if _differs(row, below):
            return index
    return None


def _recurs(row: list[str], below: list[list[str]]) -> bool:
    """Whether the row's name for the text is a value in its column, as a label "question" is."""
    others = [other for other in below if other != row]
    return any(
        fields.is_text_name(cell) and any(other[i : i + 1] == [cell] for other in others)
        for i, cell in enumerate(row)
    ) and not all(map(_is_short, row))


def _differs(row: list[str], below: list[list[str]]) -> bool:
    """Whether the row is unlike the others, in the way that names are unlike values."""
    if not below or any(map(_NUMBER.fullmatch, row)):
        return False
    columns = [
        (cell, [other[i] for other in below if i < len(other) and other[i].strip()])
        for i, cell in enumerate(row)
    ]
    columns = [(cell, values) for cell, values in columns if values]
    if any(cell in values for cell, values in columns):
        return False
    if any(
        not _DIGIT.search(cell)
        and _is_short(cell)
        and all(_DIGIT.search(v) and " " not in v.strip()[:8] for v in values)
        for cell, values in columns
    ):
        return True
    return all(map(_is_short, row)) and any(
        (len(row) > 1 or fields.count_words(cell) <= 1) and not any(map(_is_short, values[:3]))
        for cell, values in columns
    )


def _records(
    rows: Iterator[Cells], header: list[str], name: str, may_be_ragged: bool, on_error: OnError
) -> Iterator[Row]:
    names = _column_names(header)
    has_warned = False
    # Files joined with `cat` repeat their header.
    for number, (line, cells) in enumerate((row for row in rows if row[1] != header), 1):
        is_long = any(map(str.strip, cells[len(names) :]))
        flaw = ""
        if is_long or len(cells) < len(names):
            found = f"{len(cells)} cell{'s' * (len(cells) > 1)}"
            flaw = f"found {found}, but the table has {len(names)} columns"
        try:
            check_decoded("".join(cells), name, line)
            if is_long and not may_be_ragged:
                advice = "A cell with the delimiter in it needs quotes."
                raise FormatError(name, line, f"{flaw}. {advice}")
        except FormatError as error:
            report(error, on_error)
            continue
        if flaw and not has_warned:
            doubt = "Is a row or a cell broken in two, or the file cut short?"
            warnings.warn(f"{name}, line {line}: {flaw}. {doubt}", stacklevel=2)
            has_warned = True
        row_names = _column_names([""] * len(cells)) if is_long else names
        yield make_row(line, number, dict(zip(row_names, cells)))._replace(flaw=flaw)


def _column_names(header: list[str]) -> list[str]:
    names: dict[str, None] = {}
    for number, cell in enumerate(header, 1):
        name = cell.strip() or str(number)
        while name in names:
            name = f"{name} ({number})"
        names[name] = None
    return list(names)
