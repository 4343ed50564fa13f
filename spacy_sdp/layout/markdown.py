"""Markdown that was left in a text: the address of a link, and the stars of bold words."""

import re
from collections.abc import Iterator

from .edits import Edit

# An address has a slash, a dot or a hash, unlike the "(b)" of "section [IV](b)".
_ADDRESS = r"(?=[^\s()]{0,2000}[/.#])(?:[^\s()]|\([^\s()]{0,200}\)){1,2000}"
_MARKED = re.compile(
    rf"(?<![\w\]])!?\[(?P<link>[^\[\]\n]{{1,300}})\]\({_ADDRESS}\)"
    r"|(?<![\w*])\*\*(?P<bold>[^\s*](?:[^*\n]{0,300}[^\s*])?)\*\*(?![\w*])"
)


def without_markdown(text: str) -> Iterator[Edit]:
    for marked in _MARKED.finditer(text) if "](" in text or "**" in text else ():
        start, end = marked.span(marked.lastindex or 0)
        yield from [(marked.start(), start, ""), (end, marked.end(), "")]
