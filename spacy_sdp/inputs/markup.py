"""The text of HTML and Markdown, a block at a time."""

import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from importlib.util import find_spec

from ..errors import FormatError
from .html import read_blocks
from .markdown import to_html
from .outline import joined_blocks

# A document is read whole, and its tree takes up to a hundred times its size in memory.
MAX_MARKUP_CHARS = 10_000_000


def read_markup(
    text: Iterable[str], name: str, is_markdown: bool, is_joined: bool = True
) -> Iterator[str]:
    """With `is_joined`, a list or a quotation is one text with the words that introduce it."""
    require_markup(name, is_markdown)
    document, left_out = _whole(text, name), Counter[str]()
    html = to_html(document, name, left_out) if is_markdown else document
    texts = read_html(html, name, left_out, is_joined, is_page=not is_markdown)
    warn_of(name, left_out)
    return texts


def read_html(
    html: str, name: str, left_out: Counter[str], is_joined: bool, is_page: bool = True
) -> Iterator[str]:
    """Of a page, only the main text."""
    blocks = read_blocks(html, name, left_out, is_page)
    return joined_blocks(blocks) if is_joined else (block.text for block in blocks)


def require_markup(name: str, is_markdown: bool) -> None:
    if not all(map(find_spec, ["selectolax", "markdown_it"][: 1 + is_markdown])):
        raise FormatError(
            name,
            None,
            f'{"Markdown" if is_markdown else "HTML"} needs the extra: pip install ".[markup]". '
            "To parse it with its markup, use --from text.",
        )


def warn_of(name: str, left_out: Counter[str]) -> None:
    if counts := [f"{kind} left out: {count:,}" for kind, count in left_out.items() if count]:
        warnings.warn(f"{name}: {'; '.join(counts)}", stacklevel=3)


def _whole(text: Iterable[str], name: str) -> str:
    pieces, size = [], 0
    for piece in text:
        pieces.append(piece)
        size += len(piece)
        if size > MAX_MARKUP_CHARS:
            cause = f"the document is longer than the limit of {MAX_MARKUP_CHARS:,} characters"
            raise FormatError(name, None, f"{cause}. Split it.")
    return "".join(pieces).lstrip("\ufeff")
