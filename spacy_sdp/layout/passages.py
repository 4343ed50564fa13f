"""Which paragraphs or lines must be read together.

A list takes its meaning from its lead-in, as in "The tenant shall not:", and the sentences of a
quotation from the one that names the speaker. Parsed alone, they would pass for plain statements.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from .markers import ITEM, is_open_item, marker_style
from .pages import steps

# No sentence ends in one of these, so what follows completes it.
_OPEN_WORDS = """
    not never no to shall must may will can cannot should would could if unless when where whether
    that of for from by with without against and or either neither nor is are be include includes
    including except means
    """.split()  # noqa: SIM905
_LAST_WORD = re.compile(rf"(?:\b(?:{'|'.join(_OPEN_WORDS)})|n['’]t)(\s?:?[-–—…]*)$", re.IGNORECASE)
_POINTS_AHEAD = re.compile(r"\b(?:the following|as follows|(?:listed|set out) below)\b[^.!?]*\.?$")
_LEADING_MARKS = (":", "：", ":-", "—", "–", "--", " -", "…", "...", ",")
_LEADING_LINE = re.compile(r"[:—][ \t\r]*(?:\n|$)")
_OPENING = r"""“|(?<![^\s(\[:—–])"(?=\S)"""
_DOUBLE_MARK = re.compile(rf'(?P<opens>{_OPENING})|”|(?<=\S)"')
# Without the stop before it, a closing mark may be an apostrophe.
_SINGLE_MARK = re.compile(r"(?P<opens>(?<!\w)‘)|(?<=[.,!?;:])’|’(?=[.,!?;:]|$)")
_TAIL_CHARS = 200
MOST_BLANK_LINES = 2
# How many paragraphs or lines on a closing mark is looked for.
_REACH = 12


class Part(NamedTuple):
    """A paragraph or a line. `gap` is the white space before it, with its indent."""

    text: str
    gap: str = "\n\n"
    line: int = 0


def leads_in(text: str) -> bool:
    """Whether a list that follows the text would be a part of what it says."""
    tail = text[-_TAIL_CHARS:].rstrip()
    is_rule = tail.endswith("----")  # As under a heading.
    return (tail.endswith(_LEADING_MARKS) and not is_rule) or any(
        pattern.search(tail) for pattern in (_LAST_WORD, _POINTS_AHEAD)
    )


def has_lead_in(text: str) -> bool:
    """Whether any of its lines plainly leads into a list."""
    return _LEADING_LINE.search(text) is not None


def may_cut(text: str, place: int) -> bool:
    """Whether a cut there parts no list item from what is above it, and no quotation."""
    before = text[max(0, place - 10 * _TAIL_CHARS) : place].rstrip()
    after = text[place : place + _TAIL_CHARS].lstrip()
    is_quoted = open_mark(before.rpartition("\n\n")[2], None)
    return not (ITEM.match(after) or before.endswith(":") or is_quoted)


def passages(parts: Iterable[Part], most_chars: int) -> Iterator[list[Part]]:
    """The parts in groups. It looks ahead only while a list or a quotation may go on."""
    parts = iter(parts)
    ahead: deque[Part] = deque()

    def upcoming() -> Iterator[Part]:
        yield from list(ahead)
        for part in parts:
            ahead.append(part)
            yield part

    while next(upcoming(), None):
        passage = _Passage(ahead.popleft())
        while passage.takes(upcoming(), most_chars):
            passage.add(ahead.popleft())
        yield passage.parts


def joined(parts: list[Part]) -> str:
    return parts[0].text + "".join(part.gap + part.text for part in parts[1:])


class _Passage:
    def __init__(self, first: Part) -> None:
        self.parts: list[Part] = []
        self._size = -len(first.gap)
        self._last_line = ""
        self._markers: dict[str, str] = {}  # The last of each style in the list so far.
        self._has_bare_items = False
        self._quotation: re.Pattern[str] | None = None
        self.add(first)

    def add(self, part: Part) -> None:
        self.parts.append(part)
        self._size += len(part.gap) + len(part.text)
        if self._quotation or " " in part.text:  # A lone word opens no speech.
            self._quotation = open_mark(part.text, self._quotation)
        lines = (_indent(part) + part.text).split("\n")
        for _, line, *_ in steps(lines, lambda *_: False):
            marker = ITEM.match(line)
            if marker and (self._markers or leads_in(self._last_line)):
                self._markers[marker_style(marker[0])] = marker["marker"]
            elif not marker and self._last_line.endswith(":"):
                self._has_bare_items = _is_unfinished(self._last_line)
            self._last_line = line.rstrip() or self._last_line

    def takes(self, upcoming: Iterator[Part], most_chars: int) -> bool:
        is_in_list = self._markers or self._has_bare_items or leads_in(self._last_line)
        if not (is_in_list or self._quotation) or not (part := next(upcoming, None)):
            return False
        is_near = 0 < part.gap.count("\n") <= MOST_BLANK_LINES + 1
        if not is_near or self._size + len(part.gap) + len(part.text) > most_chars:
            return False
        if self._quotation and _goes_on(self._quotation, part, upcoming):
            return True
        return bool(is_in_list) and self._is_item(part)

    def _is_item(self, part: Part) -> bool:
        last, is_indented = self._last_line, bool(_indent(part))
        is_open = is_open_item(last)
        if marker := ITEM.match(part.text):
            # After a finished item, a new kind of marker starts the next clause.
            is_nested = is_indented and bool(self._markers)
            above = self._markers.get(marker_style(_indent(part) + marker[0]))
            return leads_in(last) or is_open or is_nested or _may_follow(above, marker["marker"])
        if last.endswith(":"):
            is_speech = part.text[0] in '“"‘'
            return is_speech or is_indented or part.text[0].islower() or _is_unfinished(last)
        if part.text[0].islower() and _is_unfinished(last):  # The sentence goes on.
            return True
        if self._has_bare_items and part.gap.count("\n") == 1:
            return True
        has_items = bool(self._markers) or self._has_bare_items
        is_deeper = len(_indent(part)) > len(_indent(self.parts[0]))
        return has_items and (is_deeper or (is_open and (part.text[0].islower() or ";" in last)))


def _indent(part: Part) -> str:
    return part.gap.lstrip("\n")


def _may_follow(above: str | None, marker: str) -> bool:
    if above is None:
        return False
    old, new = (each.strip("().") for each in (above, marker))
    return not (old.isdigit() and new.isdigit()) or int(new) - int(old) in (0, 1)


def _is_unfinished(line: str) -> bool:
    return _LAST_WORD.search(line[-20:]) is not None


def open_mark(text: str, before: re.Pattern[str] | None) -> re.Pattern[str] | None:
    """The kind of quotation mark that is open at the end, given that which was at the start."""
    for kind, signs in ((_DOUBLE_MARK, '“”"'), (_SINGLE_MARK, "‘’")):
        last = deque(kind.finditer(text), 1) if any(sign in text for sign in signs) else None
        if last[0]["opens"] if last else kind is before:
            return kind
    return None


def _goes_on(kind: re.Pattern[str], part: Part, later: Iterator[Part]) -> bool:
    """Newspapers repeat the opening mark on each paragraph. Others only close the last one."""
    if mark := kind.search(part.text):
        return mark.start() == 0 or not mark["opens"]
    marks = (kind.search(each.text) for each in islice(later, _REACH))
    mark = next(filter(None, marks), None)
    return mark is not None and not mark["opens"]
