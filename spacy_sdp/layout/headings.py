"""Lines that name what follows them, and state nothing."""

import re

from .markers import ITEM, MARKER, RUN_IN_HEADING

SMALL_IN_TITLES = frozenset(
    "a an the of in on at to for and or but by with from as nor n't nt s".split()  # noqa: SIM905
)
_WORD = re.compile(r"[^\W\d_][\w'’]*")
_ENDS_SENTENCE = re.compile(r"[.!?…:;,][\"'”’)\]]*$")
_UNDERLINE = re.compile(r"\s*\n *(?:={3,}|-{3,})")
_MOST_WORDS, _MOST_WORDS_IN_SMALL_LETTERS = 14, 8


def is_title_case(line: str) -> bool:
    """Or in capitals."""
    words = _WORD.findall(line)
    return bool(words) and all(w[0].isupper() or w in SMALL_IN_TITLES for w in words)


def is_heading(before: str, line: str, after: str) -> bool:
    """`before` and `after` are a little of the text around it. A table's cell counts too."""
    if line.isupper() and RUN_IN_HEADING.search(f"{line} {after.lstrip()}"):
        return True
    gap_above, gap_below = before[len(before.rstrip()) :], after[: -len(after.lstrip()) or None]
    if (before.strip() and "\n" not in gap_above) or (after.strip() and "\n" not in gap_below):
        return False
    marker, size = MARKER.match(line), len(line.split())
    if marker and marker["heading"]:
        return True
    if "\n" in line or size > _MOST_WORDS or _ENDS_SENTENCE.search(line):
        return False
    if (item := ITEM.match(line)) and not (item["label"] or item["section"]):
        return False
    has_more = bool(before.strip() or after.strip())
    if _UNDERLINE.match(after) or (is_title_case(line) and (has_more or not line.isupper())):
        return True
    is_paragraph = gap_below.count("\n") > 1 and (gap_above.count("\n") > 1 or not before.strip())
    is_short = size <= _MOST_WORDS_IN_SMALL_LETTERS and line[0].isupper()
    return is_paragraph and is_short and bool(after.strip())
