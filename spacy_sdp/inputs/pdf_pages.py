"""The lines of print on a PDF's pages, and the order in which they are read."""

import ctypes
import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..layout.markers import ITEM

# In heights of a line: a gap that parts two cells or columns, and the narrowest gutter.
_APART, _GUTTER = 1.3, 0.5
_MOST_NESTED = 6
_RAISED = str.maketrans("0123456789-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻")
_NOTE_MARK = re.compile(r"[\d,–*†‡ -]+")
# Here a raised number is a power, and no footnote's mark.
_BEFORE_POWER = re.compile(r"(?:(?<!\d{3})\d|\b[a-z]{0,1}m|\b[b-z])$")


class _Character(NamedTuple):
    text: str
    left: float
    bottom: float
    right: float
    top: float
    is_spaced: bool


@dataclass(slots=True)
class Line:
    """`top` is above `bottom`, and greater. `margin` is the right edge of its column."""

    text: str
    left: float
    bottom: float
    right: float
    top: float
    margin: float = 0.0

    @property
    def height(self) -> float:
        return self.top - self.bottom


def read_lines(page: Any, left_out: Counter[str]) -> list[Line]:
    lines, run = [], list[_Character]()
    anchor: _Character | None = None
    for character in _upright(page, left_out):
        if anchor and not _goes_with(anchor, run, character):
            lines.append(_line(run))
            run, anchor = [], None
        run.append(character)
        if anchor is None or character.top - character.bottom > anchor.top - anchor.bottom:
            anchor = character
    return [line for line in [*lines, *([_line(run)] if run else [])] if line.text]


def in_rows(lines: list[Line]) -> list[list[Line]]:
    """From the top down. Lines whose heights overlap share a row."""
    rows: list[list[Line]] = []
    bottom = math.inf
    for line in sorted(lines, key=lambda line: -line.top):
        if line.top - 0.35 * line.height < bottom:
            rows.append([])
        rows[-1].append(line)
        bottom = min(bottom, line.bottom + 0.1 * line.height)
    return rows


def in_reading_order(lines: list[Line], depth: int = 0) -> list[Line]:
    """Rows that leave a gutter between them are read a column at a time."""
    blocks: list[tuple[list[Line], list[tuple[float, float]]]] = []
    for row in in_rows(lines):
        gutter = _GUTTER * min(line.height for line in row)
        own = _merged([(line.left, line.right) for line in row], gutter)
        joint = _merged(blocks[-1][1] + own, gutter) if blocks else []
        if len(joint) > 1:
            blocks[-1][0].extend(row)
            blocks[-1] = blocks[-1][0], joint
        else:
            blocks.append((list(row), own))
    ordered = []
    plain = [line for block, columns in blocks if len(columns) == 1 for line in block]
    for block, columns in blocks:
        if len(columns) == 1 or depth == _MOST_NESTED:
            ordered += block
            continue
        for left, right in columns:
            ordered += in_reading_order([x for x in block if left <= x.left <= right], depth + 1)
    margin = max((line.right for line in plain), default=0.0)
    for line in plain:
        line.margin = margin
    return ordered


def _merged(extents: list[tuple[float, float]], gutter: float) -> list[tuple[float, float]]:
    merged: list[tuple[float, float]] = []
    for left, right in sorted(extents):
        if merged and left < merged[-1][1] + gutter:
            merged[-1] = merged[-1][0], max(right, merged[-1][1])
        else:
            merged.append((left, right))
    return merged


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

    text_page, box, is_spaced = page.get_textpage(), pdfium.FS_RECTF(), False
    handle, reference = text_page.raw, ctypes.byref(box)
    for i in range(text_page.count_chars()):
        code = pdfium.FPDFText_GetUnicode(handle, i)
        # PDFium has codes of its own for a hyphen at the end of a line.
        text = "-" if code in (2, 0xFFFE) else chr(code) if code < 0x110000 else " "
        if text.isspace() or text < " " or "\ud800" <= text <= "\udfff":
            is_spaced = True
            continue
        pdfium.FPDFText_GetLooseCharBox(handle, i, reference)
        left, bottom, right, top = box.left, box.bottom, box.right, box.top
        angle = pdfium.FPDFText_GetCharAngle(handle, i) / (math.pi / 2)
        for _ in range(turns := round(angle) % 4):
            left, bottom, right, top = -top, left, -bottom, right
        character = _Character(text, left, bottom, right, top, is_spaced)
        yield turns if abs(angle - round(angle)) < 0.3 else None, character
        is_spaced = False
    text_page.close()


def _goes_with(anchor: _Character, run: list[_Character], character: _Character) -> bool:
    height = max(anchor.top - anchor.bottom, character.top - character.bottom)
    overlap = min(anchor.top, character.top) - max(anchor.bottom, character.bottom)
    gap = character.left - run[-1].right
    if overlap < 0.3 * height or gap < -1.5 * height:
        return False
    is_smaller = character.top - character.bottom < 0.85 * height
    if is_smaller and character.text.isdigit() and gap > 0.6 * height:
        return False  # a line's number
    # A tab follows a list's marker.
    return gap < _APART * height or (
        len(run) < 10 and gap < 6 * height and _is_marker("".join(each.text for each in run))
    )


def _is_marker(text: str) -> bool:
    item = ITEM.match(f"{text} x")
    return item is not None and item.end() > len(text)


def _line(run: list[_Character]) -> Line:
    usual = sorted(run, key=lambda each: each.top - each.bottom)[len(run) * 2 // 3]
    height, text, raised = usual.top - usual.bottom, "", ""
    for each in run:
        spaced = " " * each.is_spaced + each.text
        if each.top - each.bottom < 0.85 * height and each.bottom > usual.bottom + 0.2 * height:
            raised += spaced
        else:
            text, raised = text + _on_the_line(text, raised) + spaced, ""
    text += _on_the_line(text, raised)
    return Line(text.strip(), run[0].left, usual.bottom, max(x.right for x in run), usual.top)


def _on_the_line(before: str, raised: str) -> str:
    if not raised or not _NOTE_MARK.fullmatch(raised):
        return raised
    return raised.strip().translate(_RAISED) if _BEFORE_POWER.search(before[-5:]) else ""
