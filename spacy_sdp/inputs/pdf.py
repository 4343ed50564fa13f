"""A PDF as plain text: a paragraph a line, with nothing of the page inside a sentence."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from ..boundaries.breaks import goes_on
from ..errors import FormatError
from ..layout.markers import ITEM
from ..layout.pages import BROKEN_WORD, PARAGRAPH_END
from ..layout.passages import leads_in
from .pdf_lines import Line, read_lines
from .pdf_pages import STOPPED, is_same_size, is_under, running_lines

MAX_PAGES = 5_000
# In sizes of the print: text that starts so far above the last starts a column, and no cell.
_COLUMN = 12
# Likewise: shorter lines may be full by chance.
_WIDE = 10
_CAPTION = re.compile(r"(?:Fig(?:ure|\.)?|Table|Box) \d+[.:]")
_BEFORE_ITEM = re.compile(r"(?:[.:;]|[;,] (?:and|or|nor))$")
_OPEN_END = re.compile(r"\S[–—/@]$")


@dataclass
class _Paragraph:
    lines: list[Line]
    page: int
    # Whether it starts a column, where the one before may have had no room to end.
    is_at_top: bool
    is_beside: bool = False
    has_neighbour: bool = False

    @cached_property
    def text(self) -> str:
        texts = [line.text for line in self.lines]
        return "".join(text + _gap(text) for text in texts[:-1]) + texts[-1]

    @property
    def size(self) -> float:
        return self.lines[0].size

    @cached_property
    def width(self) -> float:
        return max(line.right - line.left for line in self.lines)


def read_pdf(data: bytes, name: str, left_out: Counter[str]) -> list[tuple[str, int]]:
    """Lines of text, each with its page."""
    pages = _read_pages(data, name, left_out)
    if not any(pages):
        advice = "It may be a scan: get its text with an OCR program, such as ocrmypdf."
        raise FormatError(name, None, f"this PDF has no text. {advice}")
    left_out["pages without text, which may be scans,"] += sum(not lines for lines in pages)
    pages = running_lines(pages, left_out)
    pitches = _usual_pitches(pages)
    paragraphs = [p for n, lines in enumerate(pages, 1) for p in _paragraphs(lines, n, pitches)]
    sizes: Counter[float] = Counter()
    for paragraph in paragraphs:
        sizes[round(paragraph.size, 1)] += len(paragraph.text)
    size = max(sizes, key=sizes.__getitem__, default=0)
    return list(_lines(_with_asides_deferred(_with_cells_whole(paragraphs), size)))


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


def _usual_pitches(pages: list[list[Line]]) -> dict[int, float]:
    """For each size of print, the distance from a line to the next in its paragraph."""
    counts = Counter(
        (round(above.size), round(above.base - below.base))
        for lines in pages
        for above, below in pairwise(lines)
        if is_under(above, below) and below.text[0].islower()
    )
    return {size: pitch for (size, pitch), _ in reversed(counts.most_common())}


def _paragraphs(lines: list[Line], page: int, pitches: dict[int, float]) -> list[_Paragraph]:
    paragraphs = [_Paragraph(lines[:1], page, True)] if lines else []
    for above, below in pairwise(lines):
        if _is_wrapped(last := paragraphs[-1], below, pitches):
            last.lines.append(below)
            continue
        rise = (below.base - above.base) / above.size
        is_beside = below.left > above.right and -2 < rise < _COLUMN
        last.has_neighbour |= is_beside
        paragraphs.append(_Paragraph([below], page, rise >= _COLUMN, is_beside, is_beside))
    return paragraphs


def _is_wrapped(paragraph: _Paragraph, below: Line, pitches: dict[int, float]) -> bool:
    above = paragraph.lines[-1]
    pitch = pitches.get(round(above.size), 1.3 * above.size)
    if not is_under(above, below) or above.base - below.base >= 1.25 * pitch + 1:
        return False
    is_full, is_stopped = _is_full(above, below), STOPPED.search(above.text)
    if below.opens_note and (is_stopped or not is_full):
        return False
    is_indented = below.left > above.left + above.size / 2
    if item := ITEM.match(below.text):
        is_ended = _BEFORE_ITEM.search(above.text)
        return is_full and not (item["bullet"] or is_ended) and _is_alike(above, below)
    if BROKEN_WORD.search(above.text[-2:]):
        return True
    if below.text[0].islower() and not is_stopped:
        return is_full or goes_on(above.text, below.text, True)
    if not _is_alike(above, below):
        # Inside a paragraph, a name or a title may fill a line.
        is_inside = is_full and len(paragraph.lines) > 1 and not is_stopped
        return is_inside and goes_on(above.text, below.text, False)
    if is_indented and is_stopped:
        return False
    is_wide = above.right - above.left > _WIDE * above.size
    is_narrow = above.margin - above.left < _WIDE * above.size
    is_in_cell = paragraph.is_beside or (paragraph.is_at_top and is_narrow)
    if is_in_cell and not is_stopped and abs(above.left - below.left) < 1:
        return is_full or not is_wide or goes_on(above.text, below.text, True)
    return (is_full and is_wide) or goes_on(above.text, below.text, False)


def _is_full(line: Line, following: Line) -> bool:
    """Whether the next word would not have fitted on it."""
    letter = (following.right - following.left) / len(following.text)
    return line.right + (len(following.text.split()[0]) + 3) * letter > line.margin


def _is_alike(one: Line, other: Line) -> bool:
    """A heading may differ from its text only by its font."""
    has_font = not (one.fonts and other.fonts and one.fonts.isdisjoint(other.fonts))
    return has_font and is_same_size(one.size, other.size)


def _gap(line: str) -> str:
    """What stands for the end of a wrapped line. `layout/` mends a broken word."""
    return "\n" if BROKEN_WORD.search(line[-2:]) else "" if _OPEN_END.search(line) else " "


def _with_cells_whole(paragraphs: list[_Paragraph]) -> list[_Paragraph]:
    """Where a page's end cuts a table's row, the rest of each cell follows its start."""
    ordered: list[_Paragraph] = []
    row: list[_Paragraph] = []
    cut: list[_Paragraph] = []
    for each in paragraphs:
        if each.is_at_top:
            cut = [x for x in row if x.text.count(" ") > 2 and not STOPPED.search(x.text)]
        if cut and (each.is_at_top or each.is_beside) and _is_rest(cut[0], each):
            at = next(i for i in range(len(ordered), 0, -1) if ordered[i - 1] is cut[0])
            ordered.insert(at, replace(each, is_at_top=True, is_beside=False, has_neighbour=True))
            row, cut = [], cut[1:]
            continue
        if each.has_neighbour:
            row = [*row, each] if each.is_beside else [each]
        elif row and (each.size > row[0].size or is_same_size(each.size, row[0].size)):
            row = []
        cut = []
        ordered.append(each)
    return ordered


def _is_rest(cell: _Paragraph, other: _Paragraph) -> bool:
    is_alike = _is_alike(cell.lines[-1], other.lines[0]) and other.width < 1.5 * cell.width
    return is_alike and goes_on(cell.text, other.text, True)


def _with_asides_deferred(paragraphs: list[_Paragraph], size: float) -> Iterator[_Paragraph]:
    """Notes, captions and tables that interrupt a paragraph of the main `size` follow it."""
    main: _Paragraph | None = None
    asides: list[_Paragraph] = []
    for paragraph in paragraphs:
        is_main = is_same_size(paragraph.size, size) and not _is_aside(paragraph, main)
        if main and not is_main and paragraph.page <= main.page + 2:
            asides.append(paragraph)
            continue
        if main and asides and is_main and any(p.is_at_top for p in [*asides, paragraph]):
            # A heading between them is a sign that the sentence or list has ended.
            is_small = all(each.size < size or is_same_size(each.size, size) for each in asides)
            is_listing = ITEM.match(main.text) or leads_in(main.text)
            is_item = is_listing and ITEM.match(paragraph.text) and is_small
            if is_item or goes_on(
                main.text, paragraph.text, is_small or paragraph.text[0].islower()
            ):
                paragraph.is_at_top = True
                yield (main := paragraph)
                continue
        yield from asides
        yield paragraph
        main, asides = paragraph if is_main else None, []
    yield from asides


def _is_aside(paragraph: _Paragraph, main: _Paragraph | None) -> bool:
    """Even in print of the main size."""
    first = paragraph.lines[0]
    if first.opens_note or _CAPTION.match(first.text):
        return True
    if main is None or paragraph.width > 0.7 * main.width:
        return False
    is_heading = not (first.text[0].islower() or _is_alike(main.lines[-1], first))
    return paragraph.has_neighbour or is_heading


def _lines(paragraphs: Iterable[_Paragraph]) -> Iterator[tuple[str, int]]:
    above = None
    for paragraph in paragraphs:
        if above:
            yield _between(above, paragraph), paragraph.page
        yield from ((line, paragraph.page) for line in paragraph.text.split("\n"))
        above = paragraph


def _between(above: _Paragraph, below: _Paragraph) -> str:
    """A line that ends a sentence, a blank one that mostly does, or a page's end."""
    last, first = above.lines[-1], below.lines[0]
    is_label = below.is_beside and above.text.count(" ") < 4
    is_heading = min(len(above.lines), len(below.lines)) == 1 and not _is_alike(last, first)
    is_other = not is_same_size(above.size, below.size)
    if not below.text[0].islower() and (is_label or is_heading or is_other or first.opens_note):
        return PARAGRAPH_END
    is_cut = below.is_at_top and not is_other and (_is_full(last, first) or first.text[0].islower())
    return "\f" if is_cut and not STOPPED.search(above.text) else ""
