"""Which lines of a PDF's pages are read, and in what order."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from ..layout.markers import ITEM
from ..layout.pages import PAGE_NUMBER
from ..layout.passages import leads_in
from .pdf_lines import Line

STOPPED = re.compile(r"[.!?][\"”’)]*$")
# In sizes of the print.
_GUTTER = 0.5
_MOST_NESTED, _MOST_FURNITURE_ROWS = 6, 4
# In characters: a longer line is no label or figure, and a longer one shows the text's margins.
_PHRASE, _PROSE = 25, 40

Rows = list[list[Line]]


def running_lines(pages: list[list[Line]], left_out: Counter[str]) -> list[list[Line]]:
    pages = [_without_line_numbers(lines, left_out) for lines in pages]
    pages = [
        lines if _is_drawn_in_order(lines) else _by_columns(lines)
        for lines in _without_furniture(pages, left_out)
    ]
    for lines in pages:
        _set_margins(lines)
    return pages


def is_same_size(one: float, other: float) -> bool:
    """Print of another size is a heading, a note or a caption."""
    return abs(one - other) <= 0.07 * max(one, other)


def is_under(above: Line, below: Line) -> bool:
    """In one column."""
    is_lower = above.base - below.base > 0.3 * above.size
    return (
        is_lower
        and below.left < above.right + above.size
        and above.left < below.right + 4 * above.size
    )


def _without_line_numbers(lines: list[Line], left_out: Counter[str]) -> list[Line]:
    """A manuscript has them in its margin, and they count up."""
    words = [line for line in lines if len(line.text) > _PROSE]
    if not words:
        return lines
    left, right = median(x.left for x in words), median(x.right for x in words)
    numbers = {
        id(line): int(line.text)
        for line in sorted(lines, key=lambda line: -line.top)
        if line.text.isdecimal() and len(line.text) < 6
        if line.right < left or line.left > right
    }
    # Those of a table or a list are not all in one narrow margin.
    place = median([line.right for line in lines if id(line) in numbers] or [0])
    for line in lines:
        if id(line) in numbers and abs(line.right - place) > 2 * line.size:
            del numbers[id(line)]
    steps = [later - earlier for earlier, later in pairwise(numbers.values())]
    if steps.count(1) + steps.count(5) < max(3, 0.7 * len(steps)):
        return lines
    left_out["line numbers"] += len(numbers)
    return [line for line in lines if id(line) not in numbers]


def _without_furniture(pages: list[list[Line]], left_out: Counter[str]) -> Iterator[list[Line]]:
    """That is the rows at a page's edge that are set off, and are numbered or repeated."""

    def key(line: Line) -> tuple[str, int]:
        return re.sub(r"\d+", "0", line.text), round(line.top / 12)

    def place(line: Line) -> tuple[int, int]:
        return round(line.base), round(line.size)

    rows_of = list(map(_in_rows, pages))
    edges = [rows[:_MOST_FURNITURE_ROWS] + rows[-_MOST_FURNITURE_ROWS:] for rows in rows_of]
    seen = Counter(each for rows in edges for each in {key(x) for row in rows for x in row})
    places: Counter[tuple[int, int]] = Counter()

    def is_furniture(line: Line) -> bool:
        text, height = key(line)
        count = sum(seen[text, height + shift] for shift in (-1, 0, 1))
        # Pages may begin alike, as "Sales rose by 4%." and "Sales rose by 9%." do.
        is_prose = STOPPED.search(text) and text != line.text and len(text.split()) < 12
        is_repeated = count >= min(3, max(2, len(pages) // 2)) and not ITEM.match(line.text)
        # A header that names its chapter stands where those of other pages do.
        is_title = not (text[0].islower() or STOPPED.search(text) or leads_in(text))
        is_placed = is_title and 3 * places[place(line)] >= max(6, len(pages))
        return bool(PAGE_NUMBER.fullmatch(line.text)) or (is_repeated and not is_prose) or is_placed

    def at_edge(rows: Rows) -> Rows:
        count = 0
        for number, (row, inner) in enumerate(pairwise(rows[: _MOST_FURNITURE_ROWS + 1]), 1):
            if not any(map(is_furniture, row)):
                break
            distance = min(abs(line.top - other.top) for line in row for other in inner)
            size = min(line.size for line in inner)
            is_small = all(line.size < 0.85 * size for line in row)
            count = number if is_small or distance > 1.5 * size else count
        return rows[:count]

    def furniture(rows: Rows) -> Rows:
        above = at_edge(rows)
        return above + at_edge(rows[len(above) :][::-1])

    places.update([place(row[0]) for rows in rows_of for row in furniture(rows)])
    for lines, rows in zip(pages, map(furniture, rows_of)):
        left_out["running headers, footers and page numbers"] += len(rows)
        unread = {id(line) for row in rows for line in row}
        # A long page may run over its number.
        unread |= {id(x) for x in lines if places[place(x)] > 2 and PAGE_NUMBER.fullmatch(x.text)}
        yield [line for line in lines if id(line) not in unread]


def _is_drawn_in_order(lines: list[Line]) -> bool:
    """Most programs draw the text as it is read, and only that tells a table from columns."""
    pairs = [(a, b) for a, b in pairwise(lines) if min(len(a.text), len(b.text)) > _PHRASE]
    across = sum(abs(a.base - b.base) < a.size / 2 and not STOPPED.search(a.text) for a, b in pairs)
    goes_back = any(
        b.base > a.top and b.left < a.right - a.size
        for a, b in pairwise(lines)
        if len(b.text) > _PHRASE
    )
    return not goes_back and 4 * across <= len(pairs)


def _in_rows(lines: list[Line]) -> Rows:
    """From the top down. Lines whose heights overlap share a row."""
    rows: Rows = []
    bottom = math.inf
    for line in sorted(lines, key=lambda line: -line.top):
        if line.top - 0.35 * line.size < bottom:
            rows.append([])
        rows[-1].append(line)
        bottom = min(bottom, line.base - 0.1 * line.size)
    return rows


def _by_columns(lines: list[Line], depth: int = 0) -> list[Line]:
    """Rows that leave a gutter between them are read a column at a time."""
    blocks: list[tuple[list[Line], list[tuple[float, float]]]] = []
    for row in _in_rows(lines):
        gutter = _GUTTER * min(line.size for line in row)
        own = _merged([(line.left, line.right) for line in row], gutter)
        joint = _merged(blocks[-1][1] + own, gutter) if blocks else []
        if len(joint) > 1:
            blocks[-1][0].extend(row)
            blocks[-1] = blocks[-1][0], joint
        else:
            blocks.append((list(row), own))
    ordered = []
    for block, columns in blocks:
        if len(columns) == 1 or depth == _MOST_NESTED:
            ordered += block
            continue
        for left, right in columns:
            ordered += _by_columns([x for x in block if left <= x.left <= right], depth + 1)
    return ordered


def _merged(extents: list[tuple[float, float]], gutter: float) -> list[tuple[float, float]]:
    merged: list[tuple[float, float]] = []
    for left, right in sorted(extents):
        if merged and left < merged[-1][1] + gutter:
            merged[-1] = merged[-1][0], max(right, merged[-1][1])
        else:
            merged.append((left, right))
    return merged


def _set_margins(lines: list[Line]) -> None:
    """A line's is the furthest that the lines near it in its column reach."""
    starts = [i for i, pair in enumerate(pairwise(lines), 1) if not is_under(*pair)]
    for start, end in pairwise([0, *starts, len(lines)]):
        for i in range(start, end):
            lines[i].margin = max(x.right for x in lines[max(start, i - 4) : min(end, i + 5)])
