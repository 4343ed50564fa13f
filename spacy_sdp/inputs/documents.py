"""PDF, Word, Excel and e-mail files: which one a file is, and its texts."""

import re
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from importlib.util import find_spec
from itertools import chain

from ..errors import FormatError
from ..formats import Source
from ..formats.binary import DOCUMENT_STARTS, ZIP
from ..formats.recovery import OnError
from . import office, plain_text
from .fields import MissingField, NoTextField
from .mail import read_mail
from .markup import read_html, require_markup, warn_of
from .pdf import read_pdf
from .records import read_records
from .tables import read_cells
from .text import Settings, Text

EXTENSIONS = {".pdf": "pdf", ".docx": "docx", ".xlsx": "xlsx", ".xlsm": "xlsx", ".eml": "email"}
MAX_BYTES = 200_000_000

_MAIL_START = rb"(?i:(?:[\w-]+:.*\n(?:[ \t].*\n)*){0,99}?MIME-Version: *1)"
_STARTS = {**DOCUMENT_STARTS, "email": _MAIL_START}
_NEEDS = {"pdf": ["pypdfium2"], "docx": ["mammoth", "selectolax"], "xlsx": ["openpyxl"]}


def detect_document(start: bytes, extension: str) -> str | None:
    """By its first bytes. A file that is only named like one is not."""
    named = EXTENSIONS.get(extension)
    if named == "email" or (named in ("docx", "xlsx") and start.startswith(ZIP)):
        return named
    return next((format for format, pattern in _STARTS.items() if re.match(pattern, start)), None)


def read_document(
    source: Source, format: str, settings: Settings, on_error: OnError
) -> Iterator[Text]:
    name, left_out = source.name, Counter[str]()
    if not all(map(find_spec, _NEEDS.get(format, []))):
        cause = f'{format.upper()} needs the extra: pip install ".[documents]".'
        raise FormatError(name, None, cause)
    data = source.whole(MAX_BYTES)
    if format == "xlsx":
        yield from _records(data, name, settings, on_error)
        return
    texts = _READERS[format](data, name, settings.unit, left_out)
    warn_of(name, left_out)
    for number, text in enumerate(texts, 1):
        yield replace(text, id=f"{settings.id_prefix}{number}")


def _pdf(data: bytes, name: str, unit: str, left_out: Counter[str]) -> Iterator[Text]:
    lines, pages = zip(*read_pdf(data, name, left_out) or [("", 1)])
    return (
        Text("", text, pages=[pages[max(0, line - 1 + n)] for n in range(text.count("\n") + 1)])
        for line, text in plain_text.numbered_texts(enumerate(lines, 1), unit)
    )


def _word(data: bytes, name: str, unit: str, left_out: Counter[str]) -> Iterator[Text]:
    blocks = read_html(office.word_to_html(data, name), name, left_out, unit != "sentence")
    return (Text("", block) for block in blocks)


def _email(data: bytes, name: str, unit: str, left_out: Counter[str]) -> Iterator[Text]:
    subject, body, is_html = read_mail(data, name, left_out)
    if is_html:
        require_markup(name, is_markdown=False)
        texts = read_html(body, name, left_out, unit != "sentence")
    else:
        texts = plain_text.texts(body.split("\n"), unit)
    return (Text("", text) for text in chain([subject], texts) if text)


def _records(data: bytes, name: str, settings: Settings, on_error: OnError) -> Iterator[Text]:
    """Each sheet is a table. Notes and figures are passed over if another sheet has named text."""
    sheets, failures = office.read_sheets(data, name), []
    tables: dict[str, tuple[Text, Iterator[Text]]] = {}
    for title, rows in sheets:
        place, own = name, settings
        if len(sheets) > 1:
            place = f"{name}, sheet {title!r}"
            own = replace(settings, id_prefix=f"{settings.id_prefix}{title}:")
        texts = read_records(
            read_cells(rows, place, settings.text_field, on_error), place, own, on_error
        )
        try:
            if first := next(texts, None):
                tables[place] = first, texts
        except (NoTextField, MissingField) as error:
            failures.append(error)
    if failures and not tables:
        raise failures[0]
    # A column without a name is called by its number.
    nameless = [place for place, (first, _) in tables.items() if first.used_fields[1].isdigit()]
    nameless *= len(nameless) < len(tables)
    for skipped in [*(failure.path for failure in failures), *nameless]:
        warnings.warn(f"skipping {skipped}, which lacks the text field.", stacklevel=2)
    for place, (first, texts) in tables.items():
        yield from () if place in nameless else chain([first], texts)


_READERS = {"pdf": _pdf, "docx": _word, "email": _email}
