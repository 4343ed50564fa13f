"""Cuts plain text into texts of bounded length, at places where no sentence goes on.

Line breaks stay in the texts: the pipeline judges which of them end a sentence.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import pairwise

from rich.cells import cell_len

from ..boundaries.breaks import goes_on
from ..layout.long_lists import with_lead_ins
from ..layout.pages import BROKEN_WORD, steps
from ..layout.passages import Part, joined, may_cut, passages

UNITS = ("auto", "paragraph", "line", "sentence")
# In characters. No piece can then exceed the formats' limit on the words of a sentence.
MAX_TEXT = 10_000
# If this share of a paragraph's lines end a sentence, it is no wrapped prose.
_SENTENCE_A_LINE = 0.9

# A text with the number of its first line.
Numbered = tuple[int, str]

_END = r"""[.!?。！？]["'”’)\]」』]*"""
_ENDS_SENTENCE = re.compile(f"{_END}$")
_MAY_BE_ABBREVIATION = re.compile(r"\b(?:[A-Z][a-z]{0,3}|[a-z]|vs|cf|al|etc|approx|mrs?|[dj]r)\.$")
_KEEPS_LINES = re.compile(r"^>|\n>|\f|\n\n.*\n\n")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[mK]|\x00")
# Four small letters rule out "Mr." and "U.S.".
_CLEAR_END = rf"(?<=[a-z]{{4}}){_END}"
_CAPITAL = r"""(?=["“]?[A-Z])"""
# The best kind of place to cut comes first.
_CUTS = [
    re.compile(rf"{_END}[ \t\r]*\n[ \t\r]*\n"),
    re.compile(rf"{_CLEAR_END}[ \t\r]*\n\s*{_CAPITAL}"),
    re.compile(rf"{_CLEAR_END}\s+{_CAPITAL}|[。！？][”’」』]*"),
    re.compile(rf"{_END}[ \t\r]*\n"),
    re.compile(r"(?<![-‐\xad\s])[ \t\r]*\n"),
    re.compile(rf"{_END}\s+"),
    re.compile(r"\s+"),
]
# The first so many kinds are sure to end a sentence, and may be passed over for a list's sake.
_CLEAR_CUTS = 3
_CUTS_TO_TRY = 30
_FAR_APART = 10


def texts(lines: Iterable[str], unit: str) -> Iterator[str]:
    return (text for _, text in numbered_texts(enumerate(lines, 1), unit))


def numbered_texts(lines: Iterable[Numbered], unit: str) -> Iterator[Numbered]:
    if unit == "sentence":
        yield from ((number, text) for number, line in lines if (text := line.strip()))
    elif unit == "line":
        yield from ((number, piece) for number, line in lines for piece in pieces(line))
    elif unit == "paragraph":
        yield from ((number, _unwrap(paragraph)) for number, paragraph in _paragraphs(lines))
    else:
        groups = passages(_placed_paragraphs(lines), MAX_TEXT)
        whole = (parts[0]._replace(text=joined(parts)) for parts in groups)
        for passage in with_lead_ins(whole, MAX_TEXT):
            yield from _sentence_lines(passage.line, passage.text)


def pieces(text: str) -> Iterator[str]:
    return (piece for _, piece in placed_pieces(text))


def placed_pieces(text: str) -> Iterator[tuple[int, str]]:
    """Parts of at most MAX_TEXT characters without blanks around them, each with its offset."""
    start = 0
    while start < len(text):
        end = _last_cut(text, start) if len(text) - start > MAX_TEXT else len(text)
        if piece := text[start:end].lstrip():
            yield end - len(piece), piece.rstrip()
        start = end


def blank_colour_codes(text: str) -> str:
    """Spaces for what a terminal left around words, and for padding NULs. Offsets stay."""
    return _COLOUR_CODE.sub(lambda code: " " * len(code[0]), text)


def _last_cut(text: str, start: int) -> int:
    limit = start + MAX_TEXT
    best = None
    for rank, pattern in enumerate(_CUTS):
        ends = [match.end() for match in pattern.finditer(text, start + MAX_TEXT // 2, limit)]
        best = best or max(ends, default=None)
        if rank < _CLEAR_CUTS:
            outside = (end for end in reversed(ends[-_CUTS_TO_TRY:]) if may_cut(text, end))
            if end := next(outside, None):
                return end
        if best and rank >= _CLEAR_CUTS - 1:
            return best
    return limit


def _placed_paragraphs(lines: Iterable[Numbered]) -> Iterator[Part]:
    """Each with the blank lines and the indent before it."""
    indents: deque[Numbered] = deque()

    def watched() -> Iterator[Numbered]:
        for number, line in lines:
            text = line.lstrip()
            if text and len(text) < len(line):
                indents.append((number, line[: -len(text)]))
            yield number, line

    last = 0
    for number, text in _paragraphs(watched()):
        indent = ""
        while indents and indents[0][0] <= number:
            line, found = indents.popleft()
            indent = found if line == number else ""
        yield Part(text, "\n" * min(number - last, _FAR_APART) + indent, number)
        last = number + text.count("\n")


def _with_ends(lines: Iterable[Numbered]) -> Iterator[tuple[int, str, bool]]:
    """Each line, and whether it ends a paragraph. A page's end does not."""
    numbers: deque[int] = deque()

    def texts() -> Iterator[str]:
        for number, line in lines:
            numbers.append(number)
            yield line

    for step in steps(texts(), goes_on):
        for line in [*step.skipped, step.line]:
            words = line.rstrip()
            is_end = not (words or step.is_joined or step.is_new_page)
            yield numbers.popleft(), words + "\f" * ("\f" in line[len(words) :]), is_end


def _paragraphs(lines: Iterable[Numbered]) -> Iterator[Numbered]:
    held: list[str] = []
    first = length = 0
    for number, line, is_end in _with_ends(lines):
        if not held:
            first = number
        held.append(line)
        length += len(line) + 1
        if is_end or length > MAX_TEXT:
            text = "\n".join(held)
            ready = list(_numbered_pieces(first, text))
            held, length = [], 0
            if ready and not is_end:  # The last sentence may go on in the next line.
                first, rest = ready.pop()
                held, length = [rest + text[len(text.rstrip()) :]], len(rest)
            yield from ready
    yield from _numbered_pieces(first, "\n".join(held))


def _numbered_pieces(number: int, text: str) -> Iterator[Numbered]:
    counted = 0
    for start, piece in placed_pieces(text):
        number += text.count("\n", counted, start)
        counted = start
        yield number, piece


def _unwrap(paragraph: str) -> str:
    """Quoting marks and a page's furniture are known only on lines of their own."""
    if _KEEPS_LINES.search(paragraph):
        return paragraph
    lines = [line for line in map(str.strip, paragraph.split("\n")) if line]
    gaps = [
        # The model joins a word that is broken like this. Chinese is wrapped with no space.
        "\n"
        if BROKEN_WORD.search(above[-2:])
        else ""
        if cell_len(above[-1]) == cell_len(below[0]) == 2
        else " "
        for above, below in pairwise(lines)
    ]
    return "".join(line + gap for line, gap in zip(lines, [*gaps, ""]))


def _sentence_lines(number: int, paragraph: str) -> Iterator[Numbered]:
    """The paragraph, or its lines if nearly each ends a sentence, so that ids follow the lines."""
    if "\n" not in paragraph:
        yield number, paragraph
        return
    lines = paragraph.split("\n")
    stopped = [bool(_ENDS_SENTENCE.search(line[-20:])) for line in lines[:-1]]
    if sum(stopped) < _SENTENCE_A_LINE * len(stopped):
        yield number, paragraph
        return
    starts = [
        i + 1
        for i, (above, below) in enumerate(pairwise(lines))
        if stopped[i] and not _may_go_on(above, below.lstrip())
    ]
    parts = (
        Part(text, "\n" + raw[: -len(text)], number + start + raw.count("\n", 0, -len(text)))
        for start, end in pairwise([0, *starts, len(lines)])
        if (text := (raw := "\n".join(lines[start:end])).lstrip())
    )
    for group in passages(parts, MAX_TEXT):
        yield group[0].line, joined(group)


def _may_go_on(above: str, below: str) -> bool:
    return below[:1].islower() or _MAY_BE_ABBREVIATION.search(above[-20:]) is not None
