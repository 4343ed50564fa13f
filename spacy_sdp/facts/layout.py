"""What reaches past a sentence, found from the characters alone: lists, quotations, footnotes."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from ..doc.glue import CITATION

_NUMBER = r"\d{1,5}(?:\.\d{1,3})*|[a-zA-Z]|[ivxlc]{2,8}|[IVXL]{2,7}|(?P<twice>[a-z])(?P=twice)"
_MARKER = re.compile(
    rf"(?:[-*+•◦▪‣●○■□–—·]|\(?(?P<number>{_NUMBER})(?:\)|\.\)?)|\d+(?:\.\d+)+)[ \t\xa0]+|[•◦▪‣●]"
)
_PART = re.compile(r"(?:(?:and|or|nor)\s+)?([^;\s][^;]*)")
_LINE = re.compile(r"([ \t\xa0]*)(\S(?:[^\n]*\S)?)")
_FIRST_INLINE = re.compile(
    r"(?<=[\s:—–])(\(?)([aiAI1])(\)|\.)\s+|(?<=:)[ \t]+([•*-])[ \t]+|:[ \t]+"
)
_JOINT = re.compile(r"(?:[;,]|[;,]?\s(?:and/or|and|or|nor))?\s*$")
_GOES_ON = re.compile(r"(?:[:;,—–]|\s(?:and/or|and|or|nor))\s*$")
_FOOTNOTE = rf"(?!\[0){CITATION.pattern}"
_FOOTNOTES = re.compile(
    r"(?:(?<=[.,;:!?)\"”’'\s])|(?<=[^\W\d_]{3})(?=\[[1-9]))"
    rf"{_FOOTNOTE}(?:(?:[,;–-] ?)?{_FOOTNOTE})*"
)
_ROMAN = tuple(zip((50, 40, 10, 9, 5, 4, 1), ("l", "xl", "x", "ix", "v", "iv", "i")))
_DOUBLE_MARKS, _SINGLE_MARKS = frozenset([*'"“”„«»', "``", "''"]), frozenset("‘’'")
# In characters: how far apart two markers on one line may be, and from where on a line was wrapped.
_MAX_ITEM, _FULL_LINE = 1500, 60


class Item(NamedTuple):
    """Token indices. The lead-in ends before `lead_end`, and the marker starts at `marker`."""

    marker: int
    start: int
    end: int
    lead_end: int
    # Whether only a marker shows the list, in running text with no colon.
    inline: bool = False


class Quotation(NamedTuple):
    """The tokens of its opening mark and of its closing mark, or of the paragraph's end."""

    start: int
    end: int


class Characters:
    """The text of some tokens, and the way from a character back to its token."""

    def __init__(self, forms: Sequence[str], spaces: Sequence[int]) -> None:
        spaced = [form + " " if space else form for form, space in zip(forms, spaces)]
        self.forms, self.text = forms, "".join(spaced)
        self.offsets = [0, *accumulate(map(len, spaced))]

    def token_from(self, character: int) -> int:
        """The first token that starts at this character or later."""
        return bisect_left(self.offsets, character)

    def item(self, marker: int, start: int, end: int, lead: int, inline: bool = False) -> Item:
        joint = _JOINT.search(self.text, max(start, end - 12), end)
        end = joint.start() if joint else end
        marker, start, end, lead = map(self.token_from, (marker, start, end, lead))
        return Item(marker, start, end, lead, inline)


def without_footnotes(characters: Characters) -> dict[int, str]:
    """What is left of each token that holds a part of a mark such as "[2]"."""
    left: dict[int, str] = {}
    offsets = characters.offsets
    for match in _FOOTNOTES.finditer(characters.text):
        for i in range(bisect_right(offsets, match.start()) - 1, bisect_left(offsets, match.end())):
            form = characters.forms[i]
            before, after = (
                form[: max(0, match.start() - offsets[i])],
                form[match.end() - offsets[i] :],
            )
            # In "shut.[3]Workers" the mark shows that a sentence ends.
            if not (before[-1:] in (".", "!", "?") and after[:1].isalpha()):
                left[i] = (before.rstrip(".,;:") or before) + after
    return left


@dataclass(slots=True)
class _Level:
    """An open list."""

    lead_end: int
    style: tuple[int, str]
    last_number: str = ""


def items_on_lines(characters: Characters) -> Iterator[Item]:
    """Items that each start a line, nested by their indents and the style of their markers."""
    text = characters.text
    levels: list[_Level] = []
    # The item that a wrapped line would go on with: its marker, start, end and lead-in's end.
    item: list[int] = []
    last_start = last_end = 0
    last_style = None
    for line in _LINE.finditer(text):
        start, end = line.span(2)
        marker = _MARKER.match(text, start, end)
        before = text[last_start:last_end]
        is_next_line = text.count("\n", last_end, start) == 1
        style = (len(line[1]), _style(marker, levels)) if marker else (0, "")
        leads = before.endswith(":") or bool(marker and before and before[-1] not in ".!?;")
        level = next((each for each in reversed(levels) if each.style == style), None)
        is_new = (
            marker
            or before.endswith(":")
            or (level and _is_own_line(before, line[2], is_next_line))
        )
        if not is_new and item and is_next_line and (line[1] or before[-1] not in ".!?"):
            item[2] = last_end = end
            last_start = start
            continue
        if item:
            yield characters.item(item[0], item[1], item[2], item[3])
        if is_new and leads and style != last_style and not (level and marker):
            del levels[levels.index(level) if level else len(levels) :]
            levels.append(level := _Level(last_end, style))
        if not is_new:
            level, levels = None, []
        item, last_style = [], style if marker else None
        if level is not None:
            del levels[levels.index(level) + 1 :]
            level.last_number = (marker and marker["number"]) or ""
            item = [start, marker.end() if marker else start, end, level.lead_end]
        last_start, last_end = start, end
    if item:
        yield characters.item(item[0], item[1], item[2], item[3])


def _is_own_line(before: str, line: str, is_next_line: bool) -> bool:
    """Whether a line without a marker is one more item."""
    if before.endswith((";", "; and", "; or", "; nor")):
        return True
    if is_next_line:
        return len(before) < _FULL_LINE or not line[0].islower()
    return line[0].islower()


def _style(marker: re.Match[str], levels: list[_Level]) -> str:
    number = marker["number"]
    if not number:
        return re.sub(r"\d+", "1", marker[0].strip())
    follows_letter = len(number) == 1 and any(
        level.last_number == chr(ord(number) - 1) for level in levels
    )
    if number[0].isdigit():
        kind = re.sub(r"\d+", "1", number)
    elif not number.lower().strip("ivx") and not follows_letter or len(set(number)) > 1:
        kind = "i" if number.islower() else "I"
    else:
        kind = "a" if number.islower() else "A"
    return marker[0].strip().replace(number, kind)


def items_in_line(characters: Characters, starts: Sequence[int]) -> Iterator[Item]:
    """As in "shall not: (i) sublet; (ii) keep pets". `starts` are the sentences' first tokens."""
    text = characters.text
    done = 0
    for first in _FIRST_INLINE.finditer(text):
        lead = first.start() + (first[0][0] == ":")
        while lead and text[lead - 1] in " \t":
            lead -= 1
        if lead <= done and first[4] or not lead or text[lead - 1] == "\n":
            continue
        has_colon = text[lead - 1] in ":—–"
        if first[0][0] == ":":
            if first.end() > done and not _MARKER.match(text, first.end()):
                done = _end_of_list(characters, starts, first.end(), limit=len(text))
                yield from _between_semicolons(characters, first.end(), done, lead)
        elif has_colon or first[3] == ")":
            markers = [first.span(), *_later_markers(text, first)]
            if has_colon or len(markers) > 1:
                ends = [start for start, _ in markers[1:]]
                ends.append(_end_of_list(characters, starts, markers[-1][1], limit=0))
                done = max(done, ends[-1]) if first[4] else done
                for (marker, start), end in zip(markers, ends):
                    yield characters.item(marker, start, end, lead, not has_colon)


def _later_markers(text: str, first: re.Match[str]) -> Iterator[tuple[int, int]]:
    position = first.end()
    for rank in range(2, len(text)):
        name = first[4] or f"{first[1]}{_numeral(first[2], rank)}{first[3]}"
        found = text.find(f" {name} ", position, position + _MAX_ITEM)
        if found < 0:
            found = text.find(f"\n{name} ", position, position + _MAX_ITEM)
        if found < 0 or "\n\n" in text[position:found]:
            return
        position = found + len(name) + 2
        yield found + 1, position


def _numeral(first: str, rank: int) -> str:
    if first == "1":
        return str(rank)
    if first in "aA":
        return chr(ord(first) + (rank - 1) % 26) * ((rank - 1) // 26 + 1)
    numeral = "c" * (rank // 100) + "xc" * (rank % 100 >= 90)
    rank %= 10 if rank % 100 >= 90 else 100
    for value, letters in _ROMAN:
        numeral += letters * (rank // value)
        rank %= value
    return numeral if first == "i" else numeral.upper()


def _end_of_list(characters: Characters, starts: Sequence[int], start: int, limit: int) -> int:
    """The end of the sentence, but past up to `limit` characters of those that end in ";"."""
    text, offsets = characters.text, characters.offsets
    for i in range(bisect_right(starts, characters.token_from(start)), len(starts)):
        end = offsets[starts[i]]
        tail = text[max(start, end - 12) : end]
        if end > start + limit or "\n" in tail or not _GOES_ON.search(tail):
            return end
    return len(text)


def _between_semicolons(characters: Characters, start: int, end: int, lead: int) -> Iterator[Item]:
    for part in _PART.finditer(characters.text, start, end):
        yield characters.item(part.start(), part.start(1), part.end(), lead)


def quotations(forms: Sequence[str], spaces: Sequence[int]) -> list[Quotation]:
    """The outermost ones, in order."""
    outermost: list[Quotation] = []
    for each in sorted([*_pairs(forms, spaces, False), *_pairs(forms, spaces, True)]):
        if not outermost or each.start > outermost[-1].end:
            outermost.append(each)
    return outermost


def _pairs(forms: Sequence[str], spaces: Sequence[int], single: bool) -> Iterator[Quotation]:
    """A paragraph's end closes a quotation, unless the next paragraph goes on with it."""
    marks, opened = _SINGLE_MARKS if single else _DOUBLE_MARKS, -1
    if marks.isdisjoint(forms):
        return
    for i, form in enumerate(forms):
        if form in marks:
            if _opens(forms, spaces, i):
                # At a line's start, the mark only says that the quotation goes on.
                opened = opened if opened >= 0 and "\n" in forms[i - 1] else i
            elif opened >= 0 and not (single and _is_apostrophe(forms, i)):
                yield Quotation(opened, i)
                opened = -1
        elif opened >= 0 and form.count("\n") > 1 and not _goes_on(forms, spaces, i + 1, marks):
            if not single:
                yield Quotation(opened, i)
            opened = -1
    if opened >= 0 and not single:
        yield Quotation(opened, len(forms))


def _opens(forms: Sequence[str], spaces: Sequence[int], i: int) -> bool:
    if forms[i] not in ('"', "'"):
        return forms[i] in ("“", "„", "«", "‘", "``")
    is_after_gap = not i or spaces[i - 1] or forms[i - 1].isspace() or forms[i - 1] in "([:—–-"
    is_last = i + 1 == len(forms) or forms[i + 1].isspace()
    if is_after_gap and spaces[i] and not is_last:
        # Text that was tokenized has a blank on both sides of every mark.
        return not i or forms[i - 1] == ":" or (forms[i + 1][:1].isupper() and forms[i - 1] != ".")
    return bool(is_after_gap) and not is_last


def _is_apostrophe(forms: Sequence[str], i: int) -> bool:
    """As in "the workers' pay"."""
    return forms[i - 1].endswith("s") and i + 1 < len(forms) and forms[i + 1][:1].isalpha()


def _goes_on(
    forms: Sequence[str], spaces: Sequence[int], start: int, marks: frozenset[str]
) -> bool:
    """Whether this paragraph opens with a mark, as in newspapers, or its first mark closes."""
    for i in range(start, len(forms)):
        if forms[i] in marks:
            return i == start or not _opens(forms, spaces, i)
        if forms[i].count("\n") > 1:
            break
    return False
