"""Repeats the lead-in of a list in plain text that is too long for one text."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from .markers import ITEM, marker_style
from .passages import MOST_BLANK_LINES, Part

_BEFORE_ITEM = re.compile(rf"(?<!\s)\s*\n(?={ITEM.pattern})", re.IGNORECASE)
_MOST_LEAD_CHARS = 1000
# Text that runs on for longer without a marker is no longer part of the list.
_MOST_ITEM_CHARS = 2000
_ANY_STYLE = ""


def with_lead_ins(texts: Iterable[Part], most_chars: int) -> Iterator[Part]:
    """The `line` of a text that gains lines is counted back, so that its items keep theirs."""
    above = ""  # The last text, which is `held` if more items may join it.
    held: Part | None = None
    leads: dict[str, str] = {}
    for text in texts:
        breaks = text.gap.count("\n")
        is_cut = len(above) + len(text.gap) + len(text.text) > most_chars
        if held is None:
            leads = _lead_ins(above) if is_cut and breaks <= MOST_BLANK_LINES + 1 else {}
        item = ITEM.match(text.text)
        is_known = item and (marker_style(item["marker"]) in leads or above.endswith(":"))
        if not leads or breaks > MOST_BLANK_LINES + 1 or not (is_known or breaks <= 1):
            yield from filter(None, [held, text])
            above, held = text.text, None
            continue
        for part in _items(text):
            if item := ITEM.match(part.text):
                leads.setdefault(marker_style(item["marker"]), "")
            if held and len(above) + len(part.gap) + len(part.text) < most_chars:
                held = held._replace(text=above + (part.gap or " ") + part.text)
            else:
                yield from filter(None, [held])
                held = _under_lead_in(part, above, most_chars)
            above = held.text
    yield from filter(None, [held])


def _items(text: Part) -> Iterator[Part]:
    whole, line = text.gap + text.text, text.line - text.gap.count("\n")
    starts = [match.start() for match in _BEFORE_ITEM.finditer(whole, len(text.gap))]
    for start, end in pairwise([0, *starts, len(whole)]):
        item = whole[start:end].lstrip()
        gap = whole[start : end - len(item)]
        yield Part(item, gap, line + gap.count("\n"))
        line += whole.count("\n", start, end)


def _under_lead_in(part: Part, above: str, most_chars: int) -> Part:
    leads, item = _lead_ins(above), ITEM.match(part.text)
    style = marker_style(item["marker"]) if item else _ANY_STYLE
    if not item and len(part.text) <= _MOST_ITEM_CHARS:  # The rest of an item that was cut in two.
        style = next(reversed(leads), _ANY_STYLE)
    lead = leads.get(_ANY_STYLE) or leads.get(style)
    indent = part.gap.rpartition("\n")[2] if item else "  "
    text = f"{lead}\n{indent}{part.text}".lstrip()
    if not lead or len(lead) > _MOST_LEAD_CHARS or len(text) > most_chars:
        return part
    return Part(text, line=part.line - lead.count("\n") - 1)


def _lead_ins(text: str) -> dict[str, str]:
    """For each style of marker, the lines that lead into its list, if that is open at the end."""
    leads: dict[str, str] = {}
    sentence: list[str] = []  # Or the item, with the lead-ins above it.
    unmarked = 0
    for line in filter(str.strip, text.split("\n")):
        last = sentence[-1].rstrip() if sentence else "."
        item = ITEM.match(line)
        unmarked = 0 if item else unmarked + len(line)
        if item:
            style = marker_style(item["marker"])
            if last.endswith(":") and sum(map(len, sentence)) <= _MOST_LEAD_CHARS:
                leads[style] = "\n".join(sentence)
            sentence = [leads[style], line] if style in leads else [line]
        elif unmarked > _MOST_ITEM_CHARS or (last[-1] in ".!?" and line[0].isupper()):
            leads, sentence = {}, [line]
        else:
            sentence.append(line)
    if text.endswith(":"):
        leads[_ANY_STYLE] = "\n".join(sentence)
    return leads
