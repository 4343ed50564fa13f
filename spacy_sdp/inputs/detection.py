"""How a file that is no treebank holds its text, from its extension and its opening."""

import json
import re

from ..formats.detection import JSON_LINES_EXTENSIONS
from ..layout.tags import IS_HTML
from . import fields
from .delimited import DELIMITER_LINE, sample_rows, usual_width, without_remarks

EXTENSIONS = {
    **dict.fromkeys(JSON_LINES_EXTENSIONS, "jsonl"),
    ".json": "json",
    ".csv": "csv",
    ".tsv": "tsv",
    ".tab": "tsv",
    ".html": "html",
    ".htm": "html",
    ".xhtml": "html",
    ".md": "markdown",
    ".markdown": "markdown",
}

_JSON = re.compile(
    r"""\[\s*(?:\{\s*["}]|"(?:[^"\\\n]|\\.)*"\s*(?:,\s*"|\]\s*$)|\]\s*$)|\{\s*\n\s*" """.strip()
)
_HTML = re.compile(r"<(?:!doctype\s+html|html|head|body)\b", re.IGNORECASE)
_XML = re.compile(r"<\?xml\s|<svg\s")
# Any one of them is common in plain text too.
_MARKDOWN_SIGNS = [
    re.compile(pattern, re.MULTILINE)
    for pattern in (
        r"^#{1,6} \w",
        r"^```",
        r"\w\]\(\S{1,300}\)",
        r"\*\*\w[^*\n]{,80}\*\*",
        r"^\|? ?:?---+:? ?\|",
    )
]
_LINES_TO_A_SIGN = 25
_LIST_MARK = re.compile(r"\(?\w{1,3}[.)]|\d+(?:\.\d+)+\.?|[^\w\s]|o")
_KEY = re.compile(r"[\w.:/#@-]{1,40}(?<![.:])", re.ASCII)


def detect_format(opening: str, extension: str, has_text_field: bool = False) -> str:
    """One of the formats of `reading.FORMATS`, or "xml", which is not read."""
    start = opening.lstrip()
    named = EXTENSIONS.get(extension)
    if named in ("html", "markdown"):
        return named
    # A lone object may wrap the records.
    is_lone_object = start.startswith('{"') and "\n" not in start.rstrip()
    if _JSON.match(start) or is_lone_object or (named == "json" and not _is_json_line(start)):
        return "json"
    if named in ("json", "jsonl") or start.startswith('{"') or _is_json_line(start):
        return "jsonl"
    if start.startswith("<"):
        if _HTML.search(start[:2000]):
            return "html"
        if _XML.match(start):
            return "xml"
        if named is None and IS_HTML.search(start):
            return "html"
    if named:
        return named
    body = without_remarks(opening)
    if _is_tsv(body):
        return "tsv"
    if has_text_field or _is_csv(body):
        return "csv"
    signs = [len(sign.findall(opening)) for sign in _MARKDOWN_SIGNS]
    is_markdown = sum(map(bool, signs)) > 1 and _LINES_TO_A_SIGN * sum(signs) > opening.count("\n")
    return "markdown" if is_markdown and extension not in (".txt", ".text") else "text"


def _is_json_line(start: str) -> bool:
    """Whether the first line is an object, and more lines follow."""
    first, _, rest = start.partition("\n")
    try:
        return isinstance(json.loads(first), dict) and bool(rest.strip())
    except (ValueError, RecursionError):
        return False


def _is_tsv(opening: str) -> bool:
    """Tabs also indent a paragraph, and follow the marks of a list."""
    rows = sample_rows(opening, "\t")
    width, evenness = usual_width(rows)
    full = [row for row in rows if len(row) == width]
    if width < 2 or evenness < 0.7:
        return False
    filled = [[cell.strip() for cell in row if cell.strip()] for row in full]
    is_listed = [
        len(row) < 2 or (len(row) == 2 and bool(_LIST_MARK.fullmatch(row[0]))) for row in filled
    ]
    if 2 * sum(is_listed) > len(filled):
        return False
    # A tab in place of a space leaves no column of short values.
    return _has_header(full) or (_has_keys(full) and (len(full) > 1 or full[0][0].isdigit()))


def _is_csv(opening: str) -> bool:
    if DELIMITER_LINE.fullmatch(opening.partition("\n")[0]):
        return True
    for delimiter in ",;|":
        rows = sample_rows(opening, delimiter)
        width, evenness = usual_width(rows)
        full = [row for row in rows if len(row) == width]
        if width < 2 or len(full) < 2 or evenness < 0.7:
            continue
        # In prose, a space follows a comma, or a number goes on.
        is_tight = not any(re.match(r" |\d{3}(?: |\.?$)", cell) for row in full for cell in row[1:])
        is_named = (
            is_tight or fields.find_field("text", full[0]) or fields.find_field("id", full[0])
        )
        if (_has_header(full) and is_named) or (is_tight and _has_keys(full)):
            return True
    return False


def _has_header(rows: list[list[str]]) -> bool:
    names = [cell.strip() for cell in rows[0]]
    are_short = all(
        fields.count_words(name) <= 3 and not name.endswith((".", "!", "?")) for name in names
    )
    return len(rows) > 1 and are_short and any(map(fields.is_text_name, names))


def _has_keys(rows: list[list[str]]) -> bool:
    """Whether some column holds only ids, numbers or labels."""
    return any(
        all(_KEY.fullmatch(cell.strip()) for cell in column)
        for column in zip(*rows[len(rows) > 2 :])
    )
