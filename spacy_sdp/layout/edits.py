"""Changes to a text's characters, which leave each of its tokens in its place."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate

# A line break that a sentence runs over, whatever stood there. Python counts it as white space.
WRAP = "\x1f"

_PUNCTUATED = re.compile(r"([\"“‘(]*)(\w(?:.*\w)?)([.,;:!?\"”’)]*)(\s*)")

# The start and end of some characters, and what stands for them.
Edit = tuple[int, int, str]


def apply(pieces: list[str], edits: Iterable[Edit]) -> list[str]:
    """`edits` are in order. The new characters go to the piece in which the old ones started."""
    edits = list(edits)
    if not edits:
        return pieces
    text, starts = "".join(pieces), [0, *accumulate(map(len, pieces))]
    own: dict[int, list[Edit]] = {}
    for start, end, new in edits:
        first = bisect_right(starts, start) - 1
        for i in range(first, bisect_right(starts, end - 1)):
            cut = max(start, starts[i]), min(end, starts[i + 1]), new if i == first else ""
            own.setdefault(i, []).append(cut)
    edited = list(pieces)
    for i, cuts in own.items():
        parts, position = list[str](), starts[i]
        for start, end, new in cuts:
            parts += text[position:start], new
            position = max(position, end)
        piece = "".join(parts) + text[position : starts[i + 1]]
        # A word starts its piece, as a token does.
        if i and (word := piece.lstrip()):
            edited[i - 1] += piece[: -len(word)]
            piece = word
        edited[i] = piece
    return edited


def spread(typed: list[str], pieces: list[str]) -> list[str]:
    """Moves punctuation from an edited word to an emptied neighbour, as in "Acme.[2" and "]"."""
    if pieces is typed:
        return pieces
    edited = [i for i, (old, new) in enumerate(zip(typed, pieces)) if old != new]
    empty, pieces = {i for i in edited if not pieces[i].strip()}, list(pieces)
    for i in edited:
        if (parts := _PUNCTUATED.fullmatch(pieces[i])) is None:
            continue
        opening, word, closing, space = parts.groups()
        if closing and i + 1 in empty and "." not in word:
            pieces[i + 1], closing, space = closing + space + pieces[i + 1], "", ""
            empty.remove(i + 1)
        if opening and i - 1 in empty:
            if i > 1:
                pieces[i - 2] += pieces[i - 1]
            pieces[i - 1], opening = opening, ""
        pieces[i] = opening + word + closing + space
    return pieces
