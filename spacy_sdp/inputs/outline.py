"""Sets a page's lists and quotations under the words that introduce them, as in plain text."""

from collections.abc import Iterator

from ..layout.markers import ITEM, MARKER
from ..layout.passages import Part, joined, leads_in, passages
from ..layout.replies import COMPARISON
from .html import Block
from .plain_text import MAX_TEXT

_INDENT = "  "
_MOST_INDENTS = 10
# A longer lead-in is not repeated above each part of a list that has to be cut.
_MOST_REPEATED_CHARS = MAX_TEXT // 4


def joined_blocks(blocks: list[Block]) -> Iterator[str]:
    """Paragraphs may also carry their own markers and quotation marks, as in plain text."""
    return map(joined, passages(map(Part, _structures(list(_with_markers(blocks)))), MAX_TEXT))


def _with_markers(blocks: list[Block]) -> Iterator[Block]:
    """A list may be set as a table, with each marker in a cell of its own."""
    held: Block | None = None
    for block in blocks:
        marker = MARKER.fullmatch(block.text)
        if held and not marker and held.place == block.place:
            block = held._replace(text=f"{held.text} {block.text}")
        elif held:
            yield held
        held = block if marker and not (marker["dash"] or marker["heading"]) else None
        if not held:
            yield block
    yield from filter(None, [held])


def _structures(blocks: list[Block]) -> Iterator[str]:
    start = 0
    while start < len(blocks):
        lead = blocks[start]
        if lead.place.quote:
            end = _quotation_end(blocks, start)
            yield from _quoted(blocks[start:end])
        elif (end := _list_end(blocks, start)) > start + 1:
            yield from _lists(lead, blocks[start + 1 : end])
        else:
            yield lead.text
        start = end


def _list_end(blocks: list[Block], start: int) -> int:
    """Where the list ends that the block at `start` leads into."""
    lead, end = blocks[start], start + 1
    if end == len(blocks):
        return end
    first = blocks[end]
    # In Word, another list need be no deeper than the item that leads into it.
    is_other = first.place.list not in (0, lead.place.list) and lead.text.endswith(":")
    floor = 0 if is_other else lead.place.depth
    if not (leads_in(lead.text) or (lead.text[-1].isalpha() and first.text[0].islower())):
        return end
    while (
        end < len(blocks)
        and blocks[end].place.list == first.place.list
        and blocks[end].place.depth > floor
    ):
        end += 1
    return end


def _lists(lead: Block, items: list[Block]) -> Iterator[str]:
    """One text. A list over the limit on a text is cut, and each part gets its lead-ins again."""
    lines, size = [lead.text], len(lead.text)
    above = [(0, lead.text)]
    floor = min(item.place.depth for item in items) - 1
    for item in items:
        depth = item.place.depth - floor
        line = _item_line(item, depth)
        while above[-1][0] >= depth + (not item.marker):
            above.pop()
        if size + len(line) >= MAX_TEXT and len(lines) > len(above):
            yield "\n".join(lines)
            lines = [text for _, text in above]
            lines = lines if sum(map(len, lines)) <= _MOST_REPEATED_CHARS else []
            size = len("\n".join(lines))
        lines.append(line)
        size += len(line) + 1
        if item.marker:
            above.append((depth, line))
    yield "\n".join(lines).lstrip()


def _item_line(item: Block, depth: int) -> str:
    indent = _INDENT * min(depth - 1, _MOST_INDENTS)
    marker = "" if ITEM.match(item.text) else f"{item.marker} " if item.marker else _INDENT
    return indent + marker + item.text.replace("\n", f"\n{indent}{_INDENT}")


def _quotation_end(blocks: list[Block], start: int) -> int:
    later = range(start + 1, len(blocks))
    return next(
        (i for i in later if blocks[i].place.quote != blocks[start].place.quote), len(blocks)
    )


def _quoted(blocks: list[Block]) -> Iterator[str]:
    """With the marks that a reply has."""
    texts = _structures([block._replace(place=block.place._replace(quote=0)) for block in blocks])
    for text in texts:
        # With one mark, "> 40% agree" would be a comparison.
        mark = ">> " if COMPARISON.match(text) else "> "
        yield mark + text.replace("\n", f"\n{mark}")
