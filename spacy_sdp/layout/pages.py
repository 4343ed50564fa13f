"""What may stand inside a sentence: blank lines, a page's end, its number and running headers."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from .edits import WRAP, Edit
from .headings import is_title_case
from .markers import ITEM, is_first, is_open_item

# Whether the sentence of one line goes on in another. The flag says that a page ends between them.
GoesOn = Callable[[str, str, bool], bool]

# No sentence runs over it.
PARAGRAPH_END = "\u2029"
PAGE_NUMBER = re.compile(
    r"(?i:page |p\. ?)?[-–—\[( ]{0,3}(?:\d{1,4}|[ivx]{1,5}|[A-Z]-\d{1,3})"
    r"(?: ?(?:of|/) ?\d{1,4})?[-–—\]) ]{0,3}"
)
_LINE = re.compile(r"[^\n\r\f]*(?:\r\n?|[\n\f])|[^\n\r\f]+")
_MAY_HAVE_GAP = re.compile(r"\f|\n[ \t\r\xa0]*\n|\r[ \t]*\r")
_PUNCTUATED = re.compile(r"(?<!\bInc)(?<!\bLtd)(?<!\bal)(?<!reserved)[.!?:;,…][\"'”’)]*$")
_FINISHED = re.compile(r"[a-z]{7}\.$|[a-z]{3}[!?]$")
BROKEN_WORD = re.compile(r"[^\W_][-‐‑\xad]$")
# How many lines a gap may have: with words, in all, and blank where no page ends.
_MOST_STRAYS, _MOST_LINES, _MOST_BLANKS = 4, 60, 5
_LONGEST_STRAY, _LONGEST_TITLE = 120, 60


class Step(NamedTuple):
    """A line of running text, after blank lines and furniture."""

    skipped: list[str]
    line: str
    is_new_page: bool = False
    is_joined: bool = False


def steps(lines: Iterable[str], goes_on: GoesOn) -> Iterator[Step]:
    """All lines are in some step. It looks ahead by a few."""
    lines, ahead, above = iter(lines), deque[str](), ""
    while True:
        window = _window(lines, ahead)
        if not window:
            return
        step = _step(above, window, goes_on)
        for _ in range(len(step.skipped) + 1):
            ahead.popleft()
        above = step.line
        yield step


def without_gaps(text: str, goes_on: GoesOn) -> Iterator[Edit]:
    position = end_above = 0
    for step in steps(_LINE.findall(text), goes_on) if _MAY_HAVE_GAP.search(text) else ():
        position += sum(map(len, step.skipped))
        if step.is_joined:
            yield end_above, position + len(step.line) - len(step.line.lstrip()), WRAP
        elif step.is_new_page and end_above < position:
            yield end_above, position, "\n\n"
        end_above = position + len(step.line.rstrip())
        position += len(step.line)


def _window(lines: Iterator[str], ahead: deque[str]) -> list[str]:
    """Up to the first line that cannot be furniture."""
    window: list[str] = []
    strays = 0
    while len(window) < _MOST_LINES and strays <= _MOST_STRAYS:
        if len(window) == len(ahead):
            if (line := next(lines, None)) is None:
                break
            ahead.append(line)
        window.append(line := ahead[len(window)])
        if words := line.strip():
            if not _is_stray(words):
                break
            strays += 1
    return window


def _is_stray(words: str) -> bool:
    if PAGE_NUMBER.fullmatch(words):
        return True
    is_running = words[0].islower() and not words.startswith(("www.", "http"))
    if is_running or len(words) > _LONGEST_STRAY or _PUNCTUATED.search(words[-15:]):
        return False
    return not ITEM.match(words)


def _may_be_inside_sentence(above: str, strays: list[str], below: str) -> bool:
    """With no sign of a page, a short paragraph may just lack its stop."""
    if not below[0].islower() or is_title_case(above):
        return False
    return all(is_title_case(s) or s.count(" ") < 3 or any(map(str.isdigit, s)) for s in strays)


def _step(raw_above: str, window: list[str], goes_on: GoesOn) -> Step:
    """The reading that skips the most lines, of those that fit."""
    worded = [i for i, line in enumerate(window) if line.strip()]
    above, first = raw_above.strip(), worded[0] if worded else len(window) - 1
    if not worded or not above:
        return Step(window[:first], window[first])
    margin = raw_above[len(raw_above.rstrip()) :]
    has_page_end = "\f" in margin or "\f" in "".join(window)
    # Most lines follow another, or a finished paragraph.
    if not has_page_end and (not first or (len(worded) == 1 and _FINISHED.search(above[-8:]))):
        return Step(window[:first], window[first])
    for count, end in reversed(list(enumerate(worded))):
        gap = margin + "".join(window[:end]) + window[end][: -len(window[end].lstrip())]
        strays, below = [window[i].strip() for i in worded[:count]], window[end].strip()
        numbers = sum(PAGE_NUMBER.fullmatch(words) is not None for words in strays)
        feeds = gap.count("\f")
        is_page = bool(feeds or numbers)
        # A page has one number, and a table has more.
        if PARAGRAPH_END in gap or numbers > 1 + feeds:
            continue
        if strays and not (is_page or _may_be_inside_sentence(above, strays, below)):
            continue
        if not _are_set_off(window, worded[:count], feeds > 0):
            continue
        is_alone = _is_stray(below) and not "".join(window[end + 1 : end + 2]).strip()
        is_near = feeds or (not is_alone and (is_page or 0 < end - count <= _MOST_BLANKS))
        is_joined = bool(is_near) and _joins(above, below, feeds > 0, goes_on)
        is_bare = not strays or (feeds and numbers == count)
        if is_bare or is_joined or (is_page and _is_inside_list(above, below)):
            return Step(window[:end], window[end], is_page, is_joined)
    return Step(window[:first], window[first])


def _are_set_off(window: list[str], strays: list[int], has_page_end: bool) -> bool:
    """By blank lines. At a page's end it is enough that a line looks like no prose."""
    if not strays:
        return True
    lines = [window[i].strip() for i in strays]
    if has_page_end and all(
        PAGE_NUMBER.fullmatch(line) or (len(line) < _LONGEST_TITLE and is_title_case(line))
        for line in lines
    ):
        return True
    is_apart_above = strays[0] > 0 or "\f" in window[0]
    return is_apart_above and not window[strays[-1] + 1].strip()


def _joins(above: str, below: str, is_page: bool, goes_on: GoesOn) -> bool:
    if BROKEN_WORD.search(above[-2:]) and below[0].islower():
        return True
    if PAGE_NUMBER.fullmatch(above) or PAGE_NUMBER.fullmatch(below):
        return False
    # A dash may be the sentence's own, unless the lines around it are a list.
    is_item = ITEM.match(below) and (below[0] not in "–—" or ITEM.match(above) or below[-1] != ".")
    return above[-1] not in ":;" and not is_item and goes_on(above, below, is_page)


def _is_inside_list(above: str, below: str) -> bool:
    item = ITEM.match(below)
    if is_open_item(above):
        return item is not None or below[0].islower() or above[-1] == ":"
    return item is not None and (not is_first(item) if item["label"] else bool(ITEM.match(above)))
