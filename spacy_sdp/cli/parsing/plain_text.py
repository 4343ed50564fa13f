"""Cuts plain text into texts of bounded length, at places where no sentence goes on."""

import re
from collections.abc import Iterable, Iterator

from ...display.text import columns

UNITS = ("auto", "paragraph", "line", "sentence")
# In characters. No piece can then exceed the formats' limit on the words of a sentence.
MAX_TEXT = 10_000

_END = r"""[.!?。！？]["'”’)\]」』]*"""
_ENDS_SENTENCE = re.compile(f"{_END}$")
_INITIALS = re.compile(r"\b[A-Z]\.$")
_TITLE = re.compile(r"\b(Mrs?|Ms|Dr|Prof)\.$")
# The best kind of place to cut comes first. Four small letters rule out "Mr." and "U.S.".
_CUTS = [
    re.compile(rf"""(?<=[a-z]{{4}}){_END}\s+(?=["“]?[A-Z])|[。！？][”’」』]*"""),
    re.compile(rf"{_END}\s+"),
    re.compile(r"\s+"),
]


def texts(lines: Iterable[str], unit: str) -> Iterator[str]:
    stripped = map(str.strip, lines)
    if unit == "sentence":
        yield from filter(None, stripped)
    elif unit == "line":
        yield from (piece for line in stripped for piece in pieces(line))
    else:
        yield from _paragraphs(stripped, guess=unit == "auto")


def pieces(text: str) -> Iterator[str]:
    start = 0
    while len(text) - start > MAX_TEXT:
        end = _last_cut(text, start)
        yield text[start:end].strip()
        start = end
    if rest := text[start:].strip():
        yield rest


def _last_cut(text: str, start: int) -> int:
    limit = start + MAX_TEXT
    for pattern in _CUTS:
        if ends := [match.end() for match in pattern.finditer(text, start + MAX_TEXT // 2, limit)]:
            return ends[-1]
    return limit


def _paragraphs(lines: Iterable[str], guess: bool) -> Iterator[str]:
    held: list[str] = []
    length = 0
    for line in lines:
        if line:
            held.append(line)
            length += len(line) + 1
        if not line or length > MAX_TEXT:
            ready = _join(held, guess, is_whole=not line)
            # Without a blank line, the last sentence may go on in the next line.
            held = [ready.pop()] if line else []
            length = sum(map(len, held))
            yield from ready
    yield from _join(held, guess, is_whole=True)


def _join(lines: list[str], guess: bool, is_whole: bool) -> list[str]:
    if not guess or _is_wrapped(lines, is_whole):
        # Chinese is wrapped between any two characters, with no space.
        gaps = [
            "" if columns(before[-1]) == columns(after[0]) == 2 else " "
            for before, after in zip(lines, lines[1:])
        ]
        lines = ["".join(line + gap for line, gap in zip(lines, [*gaps, ""]))]
    return [piece for line in lines for piece in pieces(line) if piece]


def _is_wrapped(lines: list[str], is_whole: bool) -> bool:
    """Whether sentences run on from line to line, as opposed to one or more a line."""
    tails = [line[-20:] for line in lines]
    if any(_TITLE.search(tail) for tail in tails[:-1]):
        return True
    ends = [bool(_ENDS_SENTENCE.search(tail)) and not _INITIALS.search(tail) for tail in tails]
    if 3 * sum(ends[:-1]) >= 2 * len(ends[:-1]):
        return any(not end and line[0].islower() for end, line in zip(ends, lines[1:]))
    # Lines that stop short of a full stop are headlines or list items, unless prose shows in them.
    small = [line[0].islower() for line in lines]
    if any(small[1:]) and not all(small):
        return True
    return any(map(_ENDS_SENTENCE.search, tails[-1:] if is_whole else tails))
