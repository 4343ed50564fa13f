"""The items of lists, and where the words that lead into them end."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from .markers import ITEM, MAX_ITEM, inline_clauses, is_open_item, marker_style, numeral

# A colon, a bracket, or a line that may start with a marker.
_MAY_HAVE_LIST = re.compile(r"[:)]|\n\s*(?:[^\w\s\"“]|\w{1,8}\.)")
_PART = re.compile(r"(?:(?:and|or|nor)\s+)?([^;\s][^;]*)")
_LINE = re.compile(r"([ \t\xa0]*)(\S(?:[^\n]*\S)?)")
_FIRST_INLINE = re.compile(
    r"(?<=[\s:—–])(\(?)([aiAI1])(\)|\.)\s+|(?<=:)[ \t]+([•*-])[ \t]+|:[ \t]+"
)
_JOINT = re.compile(r"(?:[;,]|[;,]?\s(?:and/or|and|or|nor))?\s*$")
# In characters: from where on a line was wrapped.
_FULL_LINE = 60


class Item(NamedTuple):
    """Token indices. The lead-in ends before `lead_end`, and the marker starts at `marker`."""

    marker: int
    start: int
    end: int
    lead_end: int
    # Whether only a marker shows the list, in running text with no colon.
    inline: bool = False


class Characters:
    """The text of some tokens, and the way from a character back to its token."""

    def __init__(self, pieces: Sequence[str]) -> None:
        self.text, self.offsets = "".join(pieces), [0, *accumulate(map(len, pieces))]

    def token_from(self, character: int) -> int:
        """The first token that starts at this character or later."""
        return bisect_left(self.offsets, character)

    def item(self, marker: int, start: int, end: int, lead: int, inline: bool = False) -> Item:
        joint = _JOINT.search(self.text, max(start, end - 12), end)
        end = joint.start() if joint else end
        marker, start, end, lead = map(self.token_from, (marker, start, end, lead))
        return Item(marker, start, end, lead, inline)


def find_items(pieces: Sequence[str], starts: Sequence[int]) -> list[Item]:
    """In order. `starts` are the sentences' first tokens."""
    if not _MAY_HAVE_LIST.search("".join(pieces)):
        return []
    characters = Characters(pieces)
    items = [*items_on_lines(characters), *items_in_line(characters, starts)]
    return sorted(item for item in items if item.start < item.end)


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
        marker = ITEM.match(text, start, end)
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
            level.last_number = (marker and marker["label"]) or ""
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
    number = marker["label"]
    if not number:
        return marker_style(marker[0].strip())
    follows_letter = len(number) == 1 and any(
        level.last_number == chr(ord(number) - 1) for level in levels
    )
    if number[0].isdigit():
        kind = marker_style(number)
    elif not number.lower().strip("ivx") and not follows_letter or len(set(number)) > 1:
        kind = "i" if number.islower() else "I"
    else:
        kind = "a" if number.islower() else "A"
    return marker[0].strip().replace(number, kind)


def items_in_line(characters: Characters, starts: Sequence[int]) -> Iterator[Item]:
    """As in "shall not: (i) sublet; (ii) keep pets". `starts` are the sentences' first tokens."""
    text = characters.text
    done = 0
    for lead, markers in inline_clauses(text):
        yield from _marked(characters, starts, markers, lead, False)
    for first in _FIRST_INLINE.finditer(text):
        lead = first.start() + (first[0][0] == ":")
        while lead and text[lead - 1] in " \t":
            lead -= 1
        if lead <= done and first[4] or not lead or text[lead - 1] == "\n":
            continue
        has_colon = text[lead - 1] in ":—–"
        if first[0][0] == ":":
            if first.end() > done and not ITEM.match(text, first.end()):
                done = _end_of_list(characters, starts, first.end(), limit=len(text))
                yield from _between_semicolons(characters, first.end(), done, lead)
        elif has_colon or first[3] == ")":
            markers = [first.span(), *_later_markers(text, first)]
            if has_colon or len(markers) > 1:
                if first[4]:
                    done = max(done, _end_of_list(characters, starts, markers[-1][1], limit=0))
                yield from _marked(characters, starts, markers, lead, not has_colon)


def _marked(
    characters: Characters,
    starts: Sequence[int],
    markers: list[tuple[int, int]],
    lead: int,
    inline: bool,
) -> Iterator[Item]:
    ends = [start for start, _ in markers[1:]]
    ends.append(_end_of_list(characters, starts, markers[-1][1], limit=0))
    for (marker, start), end in zip(markers, ends):
        yield characters.item(marker, start, end, lead, inline)


def _later_markers(text: str, first: re.Match[str]) -> Iterator[tuple[int, int]]:
    position = first.end()
    for rank in range(2, len(text)):
        name = first[4] or f"{first[1]}{numeral(first[2], rank)}{first[3]}"
        found = text.find(f" {name} ", position, position + MAX_ITEM)
        if found < 0:
            found = text.find(f"\n{name} ", position, position + MAX_ITEM)
        if found < 0 or "\n\n" in text[position:found]:
            return
        position = found + len(name) + 2
        yield found + 1, position


def _end_of_list(characters: Characters, starts: Sequence[int], start: int, limit: int) -> int:
    """The end of the sentence, but past up to `limit` characters of those that end in ";"."""
    text, offsets = characters.text, characters.offsets
    for i in range(bisect_right(starts, characters.token_from(start)), len(starts)):
        end = offsets[starts[i]]
        tail = text[max(start, end - 12) : end]
        if end > start + limit or "\n" in tail or not is_open_item(tail):
            return end
    return len(text)


def _between_semicolons(characters: Characters, start: int, end: int, lead: int) -> Iterator[Item]:
    for part in _PART.finditer(characters.text, start, end):
        yield characters.item(part.start(), part.start(1), part.end(), lead)
