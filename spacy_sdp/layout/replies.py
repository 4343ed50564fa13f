"""Lines that are quoted with ">", as in a reply or in Markdown."""

import re
from collections.abc import Callable, Iterator

from .edits import Edit

_LINE = re.compile(r"^(?P<marks>[ \t]{0,8}>(?:[ \t]?>)*[ \t]?)?(?P<words>.*)", re.MULTILINE)
_MAY_QUOTE = re.compile(r"^[ \t]{0,8}>", re.MULTILINE)
COMPARISON = re.compile(r"=|[$€£]?\.?\d")


def find_replies(
    text: str, goes_on: Callable[[str, str], bool]
) -> tuple[list[Edit], list[tuple[int, int]]]:
    """Edits that take the marks away, and where each quotation starts and ends."""
    edits: list[Edit] = []
    quotations: list[tuple[int, int]] = []
    above, depth_above = "", 0
    for line, depth in _depths(text) if ">" in text and _MAY_QUOTE.search(text) else ():
        words = line["words"].strip()
        is_joined = bool(depth != depth_above and above and words) and goes_on(above, words)
        if depth:
            # Another writer's words begin another paragraph.
            is_other = depth != depth_above and above and not is_joined
            edits.append((*line.span("marks"), "\n" if is_other else ""))
        elif depth_above and above and words and not is_joined:
            edits.append((line.start() - 1, line.start(), "\n\n"))
        # A mailer that wraps a quoted line again leaves the rest without a mark.
        depth = depth or (depth_above if is_joined else 0)
        if depth and depth_above:
            quotations[-1] = quotations[-1][0], line.end()
        elif depth:
            quotations.append((text.index(">", line.start()), line.end()))
        above, depth_above = words, depth
    return edits, quotations


def _depths(text: str) -> Iterator[tuple[re.Match[str], int]]:
    """A lone "> 5 mg" is no quotation."""
    lines = list(_LINE.finditer(text))
    depths = [(line["marks"] or "").count(">") for line in lines]
    for i, line in enumerate(lines):
        is_alone = sum(map(bool, depths[max(0, i - 1) : i + 2])) == 1
        yield (
            line,
            0 if is_alone and depths[i] == 1 and COMPARISON.match(line["words"]) else depths[i],
        )
