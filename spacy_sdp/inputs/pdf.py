"""A PDF as plain text: a paragraph a line, with nothing of the page inside a sentence."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from ..boundaries.breaks import goes_on
from ..errors import FormatError
from ..layout.markers import ITEM
from ..layout.pages import PAGE_NUMBER, PARAGRAPH_END
from .pdf_pages import Line, in_reading_order, in_rows, read_lines

MAX_PAGES = 5_000
_MOST_FURNITURE_ROWS = 4
# In characters: a longer line shows where the text's margins are.
_PROSE = 40
# Print of another size than this share allows is a heading, a note or a caption.
_SAME_SIZE = 0.07
_CAPTION = re.compile(r"(?:Fig(?:ure|\.)?|Table|Box) \d+[.:]")
_STOPPED = re.compile(r"[.!?][\"”’)]*$")
_BEFORE_ITEM = re.compile(r"(?:[.:;]|[;,] (?:and|or|nor))$")
_OPEN_END = re.compile(r"\S[–—/@]$")
_HYPHENS = ("-", "‐", "\xad")


@dataclass
class _Paragraph:
    text: str
    page: int
    size: float
    # Whether it starts a column, where the one before may have had no room to end.
    is_at_top: bool


def read_pdf(data: bytes, name: str, left_out: Counter[str]) -> list[tuple[str, int]]:
    """Lines of text, each with its page."""
    pages = _read_pages(data, name, left_out)
    if not any(pages):
        advice = "It may be a scan: get its text with an OCR program, such as ocrmypdf."
        raise FormatError(name, None, f"this PDF has no text. {advice}")
    left_out["pages without text, which may be scans,"] += sum(not lines for lines in pages)
    pages = [_without_line_numbers(lines, left_out) for lines in pages]
    pages = list(map(in_reading_order, _without_furniture(pages, left_out)))
    pitches = _usual_pitches(pages)
    paragraphs = [p for n, lines in enumerate(pages, 1) for p in _paragraphs(lines, n, pitches)]
    sizes: Counter[float] = Counter()
    for paragraph in paragraphs:
        sizes[round(paragraph.size, 1)] += len(paragraph.text)
    return list(
        _lines(_with_asides_deferred(paragraphs, max(sizes, key=sizes.__getitem__, default=0)))
    )


def _read_pages(data: bytes, name: str, left_out: Counter[str]) -> list[list[Line]]:
    import pypdfium2

    try:
        with pypdfium2.PdfDocument(data) as document:
            if len(document) > MAX_PAGES:
                cause = f"this PDF has {len(document):,} pages, and the limit is {MAX_PAGES:,}"
                raise FormatError(name, None, f"{cause}. Split it.")
            pages = []
            for page in document:
                pages.append(read_lines(page, left_out))
                page.close()
            return pages
    except pypdfium2.PdfiumError as error:
        if error.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD:
            cause = "this PDF is locked with a password. Save a copy without one."
        else:
            cause = f"this PDF is damaged or cut short ({error})"
        raise FormatError(name, None, cause) from None


def _without_line_numbers(lines: list[Line], left_out: Counter[str]) -> list[Line]:
    """A manuscript has them in its margin, and they count up."""
    words = [line for line in lines if len(line.text) > _PROSE]
    if not words:
        return lines
    left, right = median(x.left for x in words), median(x.right for x in words)
    numbers = {
        id(line): int(line.text)
        for line in sorted(lines, key=lambda line: -line.top)
        if line.text.isdecimal() and len(line.text) < 6
        if line.right < left or line.left > right
    }
    # Those of a table or a list are not all in one narrow margin.
    place = median([line.right for line in lines if id(line) in numbers] or [0])
    for line in lines:
        if id(line) in numbers and abs(line.right - place) > 2 * line.height:
            del numbers[id(line)]
    steps = [later - earlier for earlier, later in pairwise(numbers.values())]
    if steps.count(1) + steps.count(5) < max(3, 0.7 * len(steps)):
        return lines
    left_out["line numbers"] += len(numbers)
    return [line for line in lines if id(line) not in numbers]


def _without_furniture(pages: list[list[Line]], left_out: Counter[str]) -> Iterator[list[Line]]:
    """That is the rows at a page's edge that are set off, and are numbered or repeated."""

    def key(line: Line) -> tuple[str, int]:
        return re.sub(r"\d+", "0", line.text), round(line.top / 12)

    rows_of = list(map(in_rows, pages))
    edges = [rows[:_MOST_FURNITURE_ROWS] + rows[-_MOST_FURNITURE_ROWS:] for rows in rows_of]
    seen = Counter(each for rows in edges for each in {key(x) for row in rows for x in row})

    def is_furniture(line: Line) -> bool:
        text, place = key(line)
        count = sum(seen[text, place + shift] for shift in (-1, 0, 1))
        # Pages may begin alike, as "Sales rose by 4%." and "Sales rose by 9%." do.
        is_prose = _STOPPED.search(text) and text != line.text and len(text.split()) < 12
        is_repeated = count >= min(3, max(2, len(pages) // 2)) and not ITEM.match(line.text)
        return bool(PAGE_NUMBER.fullmatch(line.text)) or (is_repeated and not is_prose)

    def count_at_edge(rows: list[list[Line]]) -> int:
        count = 0
        for number, (row, inner) in enumerate(pairwise(rows[: _MOST_FURNITURE_ROWS + 1]), 1):
            if not any(map(is_furniture, row)):
                break
            distance = min(abs(line.top - other.top) for line in row for other in inner)
            count = number if distance > 1.5 * min(line.height for line in inner) else count
        return count

    for rows in rows_of:
        above = count_at_edge(rows)
        below = count_at_edge(rows[above:][::-1])
        left_out["running headers, footers and page numbers"] += above + below
        yield [line for row in rows[above : len(rows) - below] for line in row]


def _usual_pitches(pages: list[list[Line]]) -> dict[int, float]:
    """For each size of print, the distance from a line to the next in its paragraph."""
    counts = Counter(
        (round(above.height), round(above.top - below.top))
        for lines in pages
        for above, below in pairwise(lines)
        if above.top > below.top and below.text[0].islower()
    )
    return {size: pitch for (size, pitch), _ in reversed(counts.most_common())}


def _paragraphs(lines: list[Line], page: int, pitches: dict[int, float]) -> Iterator[_Paragraph]:
    parts: list[str] = []
    is_at_top, size = True, 0.0
    for above, below in pairwise([*lines, None]):
        assert above is not None
        parts.append(above.text)
        size = size or above.height
        pitch = pitches.get(round(above.height), 1.3 * above.height)
        if below and _is_wrapped(above, below, pitch):
            gap = "" if _OPEN_END.search(above.text) else " "
            parts.append("\n" if above.text.endswith(_HYPHENS) else gap)
        else:
            yield _Paragraph("".join(parts), page, size, is_at_top)
            parts, size, is_at_top = [], 0.0, below is not None and below.top > above.top


def _is_wrapped(above: Line, below: Line, pitch: float) -> bool:
    if not 0.3 * above.height < above.top - below.top < 1.25 * pitch + 1:
        return False
    word = below.text.split()[0]
    room = (len(word) + 3) * (below.right - below.left) / len(below.text)
    is_full = above.right + room > above.margin
    if item := ITEM.match(below.text):
        return is_full and not item["bullet"] and not _BEFORE_ITEM.search(above.text)
    if below.text[0].islower() and not _STOPPED.search(above.text):
        return is_full or goes_on(above.text, below.text, True)
    is_indented = below.left > above.left + above.height / 2 and _STOPPED.search(above.text)
    is_wide = above.right - above.left > 10 * above.height
    return is_full and is_wide and _is_same_size(above.height, below.height) and not is_indented


def _is_same_size(one: float, other: float) -> bool:
    return abs(one - other) <= _SAME_SIZE * max(one, other)


def _with_asides_deferred(paragraphs: list[_Paragraph], size: float) -> Iterator[_Paragraph]:
    """Footnotes and captions that interrupt a paragraph of the main `size` follow it instead."""
    main: _Paragraph | None = None
    asides: list[_Paragraph] = []
    for paragraph in paragraphs:
        is_main = _is_same_size(paragraph.size, size) and not _CAPTION.match(paragraph.text)
        if main and not is_main and paragraph.page <= main.page + 2:
            asides.append(paragraph)
            continue
        if main and asides and is_main and any(p.is_at_top for p in [*asides, paragraph]):
            is_item = ITEM.match(paragraph.text) and all(each.size < size for each in asides)
            if is_item or goes_on(main.text, paragraph.text, True):
                paragraph.is_at_top = True
                yield (main := paragraph)
                continue
        yield from asides
        yield paragraph
        main, asides = paragraph if is_main else None, []
    yield from asides


def _lines(paragraphs: Iterable[_Paragraph]) -> Iterator[tuple[str, int]]:
    above = None
    for paragraph in paragraphs:
        if above and not _is_same_size(above.size, paragraph.size):
            yield "" if paragraph.text[0].islower() else PARAGRAPH_END, paragraph.page
        elif above:
            is_cut = paragraph.is_at_top and not _STOPPED.search(above.text)
            yield "\f" if is_cut else "", paragraph.page
        yield from ((line, paragraph.page) for line in paragraph.text.split("\n"))
        above = paragraph
