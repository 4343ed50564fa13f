"""Prepares HTML for a parser that follows WHATWG's standard, and bounds that parser's work."""

import re
from collections import defaultdict

from ..errors import FormatError

# The standard searches all open elements at most tags, which is quadratic in their depth.
MAX_DEPTH = 5_000
# It also opens each unclosed formatting element again in every later block.
MAX_UNCLOSED = 100

VOID = frozenset(
    "area base br col embed hr img input link meta param source track wbr".split()  # noqa: SIM905
)
# No tag counts in one of these, up to its end tag.
RAW_TEXT = frozenset(
    "script style textarea title xmp iframe noembed noframes plaintext".split()  # noqa: SIM905
)
FORMATTING = frozenset(
    "a b big code em font i nobr s small strike strong tt u".split()  # noqa: SIM905
)
# The next of its kind ends each of these, unless it is inside one of the elements listed.
OPTIONAL_END = {
    **dict.fromkeys(["li", "dd", "dt"], ("ul", "ol", "dl", "menu", "table")),
    **dict.fromkeys(["td", "th", "tr", "tbody", "p", "a", "option", "rt", "rp"], ("table",)),
}

_TAG = re.compile(
    r"<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1|\Z)|<(/?)([a-z][^\s/<>]*)[^<>]*",
    re.IGNORECASE | re.DOTALL,
)
_SELF_CLOSED = re.compile(r"<([a-z][a-z0-9]*)(?:\s[^<>]*)?(?<=[\s\"'a-z])/>", re.IGNORECASE)
_OPEN_VALUE = re.compile(r"=[^\s\"']*/>$")
_TABLE = re.compile(r"<table\b", re.IGNORECASE)
_CELL = re.compile(r"<(/?)(?:t[dhr]|caption)(?=[\s/>])", re.IGNORECASE)


def prepared(html: str, name: str) -> str:
    # XHTML's <script/> would take the rest of the page for its content.
    html = _SELF_CLOSED.sub(_with_end_tag, html)
    if not _TABLE.search(html):  # The words of cells that lack their table would run together.
        html = _CELL.sub(r"<\1p", html)
    _check_nesting(html, name)
    return html


def _with_end_tag(tag: re.Match[str]) -> str:
    is_whole = tag[1].lower() in VOID or _OPEN_VALUE.search(tag[0][-200:])
    return tag[0] if is_whole else f"{tag[0][:-2]}></{tag[1]}>"


def _check_nesting(html: str, name: str) -> None:
    """Follows the open elements roughly, in linear time."""
    stack: list[tuple[str, str]] = []
    places: dict[str, list[int]] = defaultdict(list)
    unclosed: dict[str, set[str]] = defaultdict(set)

    def innermost(element: str) -> int:
        return places[element][-1] if places[element] else -1

    def close(element: str) -> None:
        for _ in range(len(stack) - innermost(element)):
            inner, text = stack.pop()
            places[inner].pop()
            if inner in FORMATTING - {element, "a"} and innermost("table") < 0:
                unclosed[inner].add(text)

    for tag in _TAG.finditer(html):
        element = (tag[3] or "br").lower()
        if tag[2]:
            if places[element]:
                close(element)
            elif unclosed.get(element):
                unclosed[element].pop()
        elif element not in VOID:
            bounds = OPTIONAL_END.get(element)
            if bounds and innermost(element) > max(map(innermost, bounds)):
                close(element)
            places[element].append(len(stack))
            stack.append((element, tag[0]))
        if len(stack) > MAX_DEPTH:
            cause = f"tags are nested deeper than the limit of {MAX_DEPTH:,}"
        elif unclosed and sum(map(len, unclosed.values())) > MAX_UNCLOSED:
            cause = f"more formatting tags are never closed than the limit of {MAX_UNCLOSED:,}"
        else:
            continue
        raise FormatError(name, html.count("\n", 0, tag.start()) + 1, cause)
