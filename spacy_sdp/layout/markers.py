"""List markers: bullets, and labels such as "2.", "(b)" and "iv)"."""

import re
from collections.abc import Iterator

# With the shapes, ticks and arrows of Unicode, and the private characters of Word's symbol fonts.
_BULLETS = "•‣⁃∙・■-◿☐-☒✓-✘✦-❖➔-➾→⇒⇨\uf020-\uf0ff"
# These need a space. Word's bullets become "o" and "§" in plain text.
_DASH = r"[-–—*+·★☆»✅❌]|--|§(?!\s*\d)|(?-i:o(?=[ \t]+[A-Z]))"
_ROMAN = tuple(zip((90, 50, 40, 10, 9, 5, 4, 1), ("xc", "l", "xl", "x", "ix", "v", "iv", "i")))
# Rarer labels need a bracket, as "Li." and "pp." are none.
_LABEL = (
    r"(?:[a-z]\.?)?\d{1,3}(?:\.\d{1,2}){0,4}|(?=[ivx])x{0,3}(?:ix|iv|v?i{0,3})(?<=[ivx])|[a-z]"
    r"|(?:[ivxlc]{2,9}|(?P<twice>[a-z])(?P=twice))(?=\))"
)

MARKER = re.compile(
    rf"(?P<bullet>[{_BULLETS}])|(?P<heading>#{{1,6}})(?=\s)|(?P<dash>{_DASH})(?!\S)"
    rf"|(?P<open>[(\[] ?)?(?P<label>{_LABEL})(?P<close>\.?\)|\]| ?\.(?![\w.]))",
    re.IGNORECASE,
)
# A list's item, up to its first word. "2.1" may be a number too, so it starts no sentence.
ITEM = re.compile(
    rf"[ \t]*(?![#\[])(?P<marker>{MARKER.pattern}|(?P<section>\d{{1,3}}(?:\.\d{{1,3}})+))"
    r"(?(bullet)[ \t\xa0]*|[ \t\xa0]+)(?=\S)",
    re.IGNORECASE,
)
_INLINE_LABEL = re.compile(r"\s(?=\(?(?:\d\d?|[a-z]|[ivx]{2,4})[.)]\s)", re.IGNORECASE)
# A far quicker search, which rules out most texts.
_LABEL_END = re.compile(r"[.)](?:(?<=\b\w.)|(?<=[\diIvVxX]{2}.))\s")
_OPEN_ITEM = re.compile(r"(?:[:;,—–]|\b(?:and|or|nor))\s*$")
_TICK_BOX = re.compile(r"\[[xX]?\]")
# A quick test of a sentence's first token.
MAY_START_MARKER = re.compile(r"[^\w\"'“‘$]|\d{1,3}\b|[a-zA-Z]\b|(?i:[ivxl]{2,7})\b|(.)\1$")
_FIRST_CLAUSE = re.compile(r":[ \t]+(((?:\d{1,3}\.){2,4})1) +")
_CLAUSE = re.compile(r"[.;] (?:(?:and|or|nor) )?((?:\d{1,3}\.){2,4}\d{1,2}) +")
# As in "ARTICLE 3 REPORTS 3.1 Acme shall".
RUN_IN_HEADING = re.compile(r"(?<![\w.])(\d{1,2})\.? [A-Z][A-Z ,;&'/-]{2,80}\.? (?=\1\.0?1\.? )")
# In characters: how far apart two markers on one line may be.
MAX_ITEM = 1500
_MAX_STACKED = 3


def skip_markers(text: str, start: int) -> int:
    """The offset of the first word after the markers at `start`, such as "- 1. "."""
    for _ in range(_MAX_STACKED):
        marker = MARKER.match(text, start)
        if marker is None:
            break
        start = marker.end()
        while text[start : start + 1].isspace():
            start += 1
    return start


def is_next(first: re.Match[str], second: re.Match[str]) -> bool:
    """Whether two markers can be neighbours in one list."""
    if not (first["label"] and second["label"]):
        return first[0] == second[0]
    if first["close"] != second["close"]:
        return False
    one, two = first["label"].lower(), second["label"].lower()
    if one[-1].isdecimal() and two[-1].isdecimal():
        return _last_number(two) == _last_number(one) + 1
    return _NEXT_ROMAN.get(one) == two or (len(one) == 1 and two == chr(ord(one) + 1))


def is_open_item(text: str) -> bool:
    """Whether it ends as a lead-in does, or an item before another."""
    return _OPEN_ITEM.search(text[-12:]) is not None


def marker_style(marker: str) -> str:
    """The same for "(b)" as for "(iv)", and for "2.1" as for "10.3", at the same indent."""
    return re.sub(r"\d+", "1", re.sub("[A-Z]+", "A", re.sub("[a-z]+", "a", marker.rstrip())))


def is_bare_marker(text: str, following: str) -> bool:
    """Whether these first characters of a sentence are no part of what it says."""
    marker = MARKER.match(f"{text} {following}")
    if marker is None or marker.end() != len(text) or marker["close"] == "]":
        return _TICK_BOX.fullmatch(text) is not None  # "[1]" may be the subject.
    if marker["heading"]:
        return not following[0].isdigit() and following != "#"
    # A capital with a stop is taken for an initial.
    return not (marker["close"] == "." and (text[0].isupper() or following == "coli"))


def is_first(marker: re.Match[str]) -> bool:
    return marker["label"].lower() in ("1", "a", "i")


def numeral(first: str, rank: int) -> str:
    """The label of the item at `rank`, from 1, in a list that starts with "1", "a" or "i"."""
    if first.lower() == "a":
        return chr(ord(first) + (rank - 1) % 26) * ((rank - 1) // 26 + 1)
    if first.lower() != "i":
        return str(rank)
    label, rank = "c" * (rank // 100), rank % 100
    for value, letters in _ROMAN:
        label += letters * (rank // value)
        rank %= value
    return label if first == "i" else label.upper()


_NEXT_ROMAN = {numeral("i", rank): numeral("i", rank + 1) for rank in range(1, 40)}


def _last_number(label: str) -> int:
    return int(re.split(r"\D", label)[-1])


def inline_items(text: str) -> Iterator[int]:
    """Where the items start in lists that are typed on one line: "Do this: 1. Go 2. Stop 3. Go"."""
    if ".1" in text or ".01" in text:
        yield from (heading.end() for heading in RUN_IN_HEADING.finditer(text))
        yield from (start for _, clauses in inline_clauses(text) for start, _ in clauses)
    if not _LABEL_END.search(text):
        return
    items: list[re.Match[str]] = []
    for offset in [0, *(space.end() for space in _INLINE_LABEL.finditer(text))]:
        marker = MARKER.match(text, offset)
        if marker is None or not marker["label"]:
            continue
        if items and is_next(items[-1], marker):
            items.append(marker)
        elif offset == 0 or (_mark_before(text, offset) in ":.!?" and _opens_list(marker)):
            yield from _certain_items(text, items)
            items = [marker]
    yield from _certain_items(text, items)


def inline_clauses(text: str) -> Iterator[tuple[int, list[tuple[int, int]]]]:
    """The colon's end and each label, as in "warrants that: 7.1.1 it exists; 7.1.2 it owns"."""
    for first in _FIRST_CLAUSE.finditer(text):
        labels = [(first.start(1), first.end())]
        while found := _CLAUSE.search(text, labels[-1][1], labels[-1][1] + MAX_ITEM):
            if found[1] != f"{first[2]}{len(labels) + 1}":
                break
            labels.append((found.start(1), found.end()))
        if len(labels) > 1:
            yield first.start() + 1, labels


def _opens_list(marker: re.Match[str]) -> bool:
    # After a colon, items in brackets are mostly phrases that the sentence needs.
    return marker["close"] == "." and is_first(marker)


def _certain_items(text: str, items: list[re.Match[str]]) -> list[int]:
    """Two labels prove little: "1. Turn to page 2. Read it." has one item."""
    starts = [item.start() for item in items]
    marks = [_mark_before(text, start) for start in starts[1:]]
    if marks and all(mark in ".;!?" for mark in marks):
        return starts
    return starts if len(items) > 2 and items[0][0] == "1." else []


def _mark_before(text: str, offset: int) -> str:
    return text[max(0, offset - 20) : offset].rstrip()[-1:] or " "
