"""The lines of print on a PDF's page, in the order in which they are drawn."""

import ctypes
import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median_low
from typing import Any, NamedTuple

from ..layout.markers import ITEM

# In sizes of the print: gaps that may, mostly do and always do part two cells or columns.
_WIDE, _APART, _FAR = 0.75, 1.3, 3.0
# A page of more is a picture, whose shapes are no bullets or rules.
_MOST_OBJECTS = 10_000
_RAISED = str.maketrans("0123456789-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻")
_NOTE_MARK = re.compile(r"[\d,–*†‡ -]+")
# Here a raised number is a power, and no footnote's mark.
_BEFORE_POWER = re.compile(r"(?:(?<![\w-])\d\d?|\b[a-z]{0,1}m|\b[b-z])$")

# Left, bottom, right and top.
Box = tuple[float, float, float, float]


class _Character(NamedTuple):
    text: str
    left: float
    right: float
    base: float
    size: float
    font: bytes
    is_spaced: bool


@dataclass(slots=True)
class Line:
    """`top` is above `base`, and greater. `margin` is the right edge of its column."""

    text: str
    left: float
    right: float
    base: float
    size: float
    fonts: frozenset[bytes]
    opens_note: bool
    margin: float = 0.0

    @property
    def top(self) -> float:
        return self.base + 0.8 * self.size


def read_lines(page: Any, left_out: Counter[str]) -> list[Line]:
    """A row of a table gives one for each cell."""
    runs: list[list[_Character]] = []
    anchor: _Character | None = None
    for character in _upright(page, left_out):
        if anchor is None or not _goes_with(anchor, runs[-1][-1], character):
            runs.append([])
            anchor = character
        runs[-1].append(character)
        anchor = character if character.size > anchor.size else anchor
    shapes = [(box, box[2] - box[0], box[3] - box[1]) for box in _shapes(page)]
    rules = [box for box, width, height in shapes if width < 3 and height > 8]
    dots = [box for box, width, height in shapes if 1.5 < width < 9 and abs(width - height) < 0.5]
    lines = [line for run in runs for cell in _cells(run, rules) if (line := _line(cell)).text]
    for line in lines if len(dots) <= len(lines) else ():
        line.text = "• " * _has_bullet(line, dots) + line.text
    return lines


def _upright(page: Any, left_out: Counter[str]) -> list[_Character]:
    """Those that run in the page's main direction, as if that were from left to right."""
    by_turns: dict[int | None, list[_Character]] = {}
    for turns, character in _characters(page):
        by_turns.setdefault(turns, []).append(character)
    main = max(by_turns.values(), key=len, default=[])
    left_out["characters that are set sideways"] += sum(map(len, by_turns.values())) - len(main)
    return main


def _characters(page: Any) -> Iterator[tuple[int | None, _Character]]:
    """Each after its quarter turns, or None if it is slanted."""
    import pypdfium2.raw as pdfium

    text_page, box = page.get_textpage(), pdfium.FS_RECTF()
    handle, x, y = text_page.raw, ctypes.c_double(), ctypes.c_double()
    is_spaced, last_y = False, math.nan
    for i in range(text_page.count_chars()):
        code = pdfium.FPDFText_GetUnicode(handle, i)
        # PDFium has codes of its own for a hyphen at the end of a line.
        text = "-" if code in (2, 0xFFFE) else chr(code) if code < 0x110000 else " "
        if text.isspace() or text < " " or "\ud800" <= text <= "\udfff":
            is_spaced = True
            continue
        pdfium.FPDFText_GetLooseCharBox(handle, i, box)
        pdfium.FPDFText_GetCharOrigin(handle, i, x, y)
        if is_spaced or y.value != last_y:
            (turns, full_size, font), last_y = _style(handle, i, box), y.value
        left, right, base, size = box.left, box.right, y.value, full_size
        if turns:
            sides = [(-box.top, -box.bottom, x.value), (-right, -left, -base)]
            left, right, base = [*sides, (box.bottom, box.top, -x.value)][turns - 1]
        elif text.isdecimal() and text_page.get_charbox(i)[1] > base + 0.2 * size:
            # A font's own raised digits stand on the line, by their origin.
            base, size = base + 0.35 * size, 0.6 * size
        yield turns, _Character(text, left, right, base, size, font, is_spaced)
        is_spaced = False
    text_page.close()


def _style(handle: Any, i: int, box: Any) -> tuple[int | None, float, bytes]:
    """A character's quarter turns, size and font. The height of its box depends on the font."""
    import pypdfium2.raw as pdfium

    matrix, name = pdfium.FS_MATRIX(), ctypes.create_string_buffer(200)
    pdfium.FPDFText_GetMatrix(handle, i, matrix)
    pdfium.FPDFText_GetFontInfo(handle, i, name, len(name), None)
    area = abs(matrix.a * matrix.d - matrix.b * matrix.c)
    size = (
        abs(pdfium.FPDFText_GetFontSize(handle, i)) * area / (math.hypot(matrix.a, matrix.b) or 1)
    )
    angle = -math.atan2(matrix.b, matrix.a) / (math.pi / 2)
    height = box.right - box.left if round(angle) % 2 else box.top - box.bottom
    # A font of bitmaps has a scale of its own.
    size = height if height > 4 * size else size
    turns = round(angle) % 4 if abs(angle - round(angle)) < 0.3 else None
    return turns, max(size, 0.1), name.value.rpartition(b"+")[2]


def _goes_with(anchor: _Character, last: _Character, character: _Character) -> bool:
    size, gap = max(anchor.size, character.size), character.left - last.right
    if abs(anchor.base - character.base) > 0.55 * size or gap < -1.5 * size:
        return False
    is_line_number = character.size < 0.85 * size and character.text.isdigit() and gap > 0.6 * size
    return not is_line_number


def _cells(run: list[_Character], rules: list[Box]) -> Iterator[list[_Character]]:
    """The gaps of a justified line are all alike, however wide."""
    size, start = max(each.size for each in run), 0
    gaps = {
        i: gap
        for i, (before, each) in enumerate(pairwise(run), 1)
        if (gap := (each.left - before.right) / size) > _WIDE / 2 or each.is_spaced
    }
    usual = median_low(gaps.values()) if len(gaps) > 1 else _APART / 2
    for i, gap in gaps.items():
        least = _APART if run[i - 1].text in ".,:;!?" else _WIDE
        is_ruled = gap > _WIDE / 2 and any(
            run[i - 1].right < right and left < run[i].left and bottom < run[i].base < top
            for left, bottom, right, top in rules
        )
        is_apart = is_ruled or gap > min(_FAR, max(least, 2 * usual))
        # A tab follows a list's marker.
        if is_apart and not (i - start < 10 and gap < 2 * _FAR and _is_marker(run[start:i])):
            yield run[start:i]
            start = i
    yield run[start:]


def _is_marker(run: list[_Character]) -> bool:
    item = ITEM.match("".join(each.text for each in run) + " x")
    return item is not None and item.end() > len(run)


def _line(run: list[_Character]) -> Line:
    usual = sorted(run, key=lambda each: each.size)[len(run) * 2 // 3]
    text, raised, opens_note = "", "", False
    for each in run:
        spaced = " " * each.is_spaced + each.text
        if each.size < 0.85 * usual.size and each.base > usual.base + 0.15 * usual.size:
            raised += spaced
        else:
            opens_note |= not text and _NOTE_MARK.fullmatch(raised) is not None
            text, raised = text + _on_the_line(text, raised) + spaced, ""
    text = (text + _on_the_line(text, raised)).strip()
    fonts = frozenset(each.font for each in run if each.text.isalpha())
    right = max(each.right for each in run)
    return Line(text, run[0].left, right, usual.base, usual.size, fonts, opens_note)


def _on_the_line(before: str, raised: str) -> str:
    if not raised or not _NOTE_MARK.fullmatch(raised):
        return raised
    return raised.strip().translate(_RAISED) if _BEFORE_POWER.search(before[-5:]) else ""


def _shapes(page: Any) -> list[Box]:
    import pypdfium2.raw as pdfium

    if pdfium.FPDFPage_CountObjects(page) > _MOST_OBJECTS:
        return []
    return [each.get_bounds() for each in page.get_objects([pdfium.FPDF_PAGEOBJ_PATH], max_depth=1)]


def _has_bullet(line: Line, dots: list[Box]) -> bool:
    """A browser prints one as a small shape, not as a character."""
    return not ITEM.match(line.text) and any(
        line.base < (top + bottom) / 2 < line.top
        and right - left < 0.6 * line.size
        and 0.2 * line.size < line.left - right < 2 * line.size
        for left, bottom, right, top in dots
    )
