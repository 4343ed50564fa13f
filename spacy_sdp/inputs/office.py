"""Word documents as HTML, and the sheets of Excel workbooks as rows."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any

from ..errors import FormatError, SdpError
from .delimited import Cells

# Of the XML inside the file. Word's is read whole, and takes many times its size in memory.
MAX_UNPACKED = {"Word document": 50_000_000, "Excel workbook": 1_000_000_000}
_STYLES = """
p[style-name='Title'] => h1:fresh
p[style-name='Quote'] => blockquote > p:fresh
p[style-name='Intense Quote'] => blockquote > p:fresh
p[style-name='Source Code'] => pre > code:fresh
p[style-name^='toc'] => nav > p:fresh
p[style-name^='TOC'] => nav > p:fresh
{lists}
p[style-name='List Bullet'] => ul > li:fresh
p[style-name='List Number'] => ol > li:fresh
p[style-name='List Bullet 2'] => ul|ol > li > ul > li:fresh
p[style-name='List Number 2'] => ul|ol > li > ol > li:fresh
p[style-name='List Paragraph'] => ul|ol > li > p:fresh
p[style-name^='List Continue'] => ul|ol > li > p:fresh
""".format(
    # Mammoth's own rules know five levels, and no numbered heading.
    lists="\n".join(
        f"p:{kind}-list({level + 1}) => {'ul|ol > li > ' * level}{tag} > li:fresh"
        for kind, tag in (("ordered", "ol"), ("unordered", "ul"))
        for level in range(9)
    )
)
# What Mammoth would drop or misread, and what it reads as Word shows that.
_RESPELLINGS = {
    rb"(</?w:)(?:fldSimple|customXml|dir|bdo)\b": rb"\1smartTag",
    rb'<w:br\b[^<>]*w:type="(?:page|column)"[^<>]*/>|<w:ptab\b[^<>]*/>': b"<w:tab/>",
    rb"<w:cr ?/>": b"<w:br/>",
    rb"(</?w:)(?:vanish|dstrike)\b": rb"\1strike",
}
_SAMPLE_ROWS = 50


def word_to_html(data: bytes, name: str) -> str:
    """Tracked changes count as accepted. Comments, headers and footers are no part of it."""
    import mammoth

    with _opened(data, name, "Word document") as stream:
        options = {"include_embedded_style_map": False, "convert_image": lambda _: []}
        return mammoth.convert_to_html(_respelt(stream), style_map=_STYLES, **options).value


def _respelt(stream: io.BytesIO) -> io.BytesIO:
    """Without its images."""
    with zipfile.ZipFile(stream) as old, zipfile.ZipFile(copy := io.BytesIO(), "w") as new:
        for member in (name for name in set(old.namelist()) if "/media/" not in name):
            content = old.read(member)
            for pattern, spelling in _RESPELLINGS.items() if member.endswith(".xml") else ():
                content = re.sub(pattern, spelling, content)
            new.writestr(member, content)
    return copy


def read_sheets(data: bytes, name: str) -> list[tuple[str, Iterator[Cells]]]:
    """Those that are shown, by their names. A formula has the value that was saved with it."""
    import openpyxl

    with _opened(data, name, "Excel workbook") as stream, warnings.catch_warnings():
        # They are about styles and charts.
        warnings.simplefilter("ignore", UserWarning)
        book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    if hidden := [sheet.title for sheet in book.worksheets if sheet.sheet_state != "visible"]:
        warnings.warn(f"{name}: hidden sheets left out: {', '.join(hidden)}", stacklevel=2)
    return [(s.title, _even(_rows(s, name))) for s in book.worksheets if s.title not in hidden]


def _rows(sheet: Any, name: str) -> Iterator[Cells]:
    # Many programs state a wrong size.
    sheet.reset_dimensions()
    with _reading(name, "Excel workbook"):
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            cells = list(map(_as_text, values))
            while cells and not cells[-1].strip():
                cells.pop()
            if cells:
                yield number, cells


def _even(rows: Iterator[Cells]) -> Iterator[Cells]:
    """Without the empty columns on the left, and with the empty cells at each row's end."""
    first = list(islice(rows, _SAMPLE_ROWS))
    width = max((len(cells) for _, cells in first), default=0)
    margin = min((next(i for i, c in enumerate(row) if c.strip()) for _, row in first), default=0)
    for number, cells in chain(first, rows):
        yield number, (cells + [""] * (width - len(cells)))[margin:]


def _as_text(value: object) -> str:
    from openpyxl.utils.escape import unescape

    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, float):  # As Excel shows it: 7 for 7.0, and 0.3 for 0.1 + 0.2.
        return f"{value:.15g}"
    return unescape(value) if isinstance(value, str) else "" if value is None else str(value)


@contextmanager
def _opened(data: bytes, name: str, kind: str) -> Iterator[io.BytesIO]:
    with _reading(name, kind):
        # Python unpacks no more than the size that a member states.
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
        size = sum(each.file_size for each in members if "/media/" not in each.filename)
        if size > MAX_UNPACKED[kind]:
            cause = (
                f"this {kind} unpacks to {size:,} bytes, and the limit is {MAX_UNPACKED[kind]:,}"
            )
            raise FormatError(name, None, f"{cause}. Split it.")
        yield io.BytesIO(data)


@contextmanager
def _reading(name: str, kind: str) -> Iterator[None]:
    try:
        yield
    except SdpError:
        raise
    except Exception as error:  # zip, XML and the two libraries each raise their own kinds
        raise FormatError(name, None, f"this {kind} is damaged or cut short ({error!r})") from None
