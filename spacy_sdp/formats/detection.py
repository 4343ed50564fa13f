"""Which format a file has, from its extension and its first lines."""

import json
import re
from collections.abc import Iterable
from typing import Any

from . import conll, conll09, sdp, up
from .tables import BLANK, FIRST_ID, split_row

EXTENSIONS = {
    ".sdp": "sdp",
    ".tt": "sdp",
    ".conll": "conll",
    ".conllx": "conll",
    ".conllu": "conllu",
    ".conll09": "conll09",
    ".conll2009": "conll09",
    ".conllup": "up",
    ".mrp": "mrp",
    ".spacy": "docbin",
}

JSON_LINES_EXTENSIONS = (".jsonl", ".ndjson")

_ID = re.compile(r"\d+([-.]\d+)?")
_HEAD = re.compile(r"-?\d+|_")
_DEPS = re.compile(r"\d+(\.\d+)?:.+")
_UD_COMMENT = re.compile(r"#\s*(sent_id|text|newdoc|newpar)\b")
_TAG = re.compile(r"[^\sa-z]+")
_MRP_FRAMEWORKS = ("dm", "pas", "psd", "ccd", "eds", "ptg", "ucca", "amr", "drg", "ud", "eud")
_ROWS_TO_SEE = 200


def detect_text_format(lines: Iterable[str], extension: str) -> str:
    """A treebank format, "jsonl" or "text". Clear content outranks the extension.

    It takes no more lines than it needs, so that text typed into a pipe is not held up.
    """
    named = EXTENSIONS.get(extension)
    comments: list[str] = []
    rows: list[list[str]] = []
    tabbed = has_sdp_header = False
    for line in filter(None, map(str.strip, lines)):
        if sdp.HEADER.fullmatch(line):
            named = "conllu" if named == "conllu" else "sdp"
            has_sdp_header = True
        elif up.HEADER.fullmatch(line):
            return "up"
        elif line.startswith("#"):
            comments.append(line)
        elif not rows and line.startswith("{"):
            return _json_format(line, extension) or named or "text"
        else:
            rows.append(split_row(line))
            tabbed = tabbed or "\t" in line
            if not FIRST_ID.fullmatch(rows[0][0]) or not _ID.fullmatch(rows[-1][0]):
                rows.pop()
                break
            if len(rows) == _ROWS_TO_SEE:
                break
    found = _table_format(rows, comments, tabbed, named) if rows else None
    # Converters leave the header in their CoNLL-U.
    if has_sdp_header and found != "conllu":
        return "sdp"
    return found or named or ("jsonl" if extension in JSON_LINES_EXTENSIONS else "text")


def _json_format(line: str, extension: str) -> str | None:
    if extension == ".mrp":
        return "mrp"
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        return "jsonl" if extension in JSON_LINES_EXTENSIONS or line.startswith('{"') else None
    return "mrp" if _is_mrp(record) else "jsonl"


def _is_mrp(record: dict[str, Any]) -> bool:
    """By values, as other records have fields with the same names."""
    has_nodes, has_flavor = isinstance(record.get("nodes"), list), type(record.get("flavor")) is int
    if has_nodes and has_flavor:
        return True
    if "text" in record or not isinstance(record.get("input"), str):
        return False
    targets = record.get("targets")
    frameworks = [record.get("framework"), *(targets if isinstance(targets, list) else [])]
    return has_nodes or has_flavor or any(name in _MRP_FRAMEWORKS for name in frameworks)


def _holds_words(rows: list[list[str]], tabbed: bool) -> bool:
    """Whether each row has a word and its annotation, unlike numbered records or list items."""
    annotated = 0
    for row in rows:
        if len(row) < 4 or any(cell.count(" ") > 1 for cell in row[1:8]):
            continue
        _, word, lemma, tag = row[:4]
        is_lemma = lemma == BLANK or (lemma[:2].lower() == word[:2].lower() and " " not in lemma)
        is_tag = _TAG.fullmatch(tag) is not None and not tag.isdigit()
        if len(row) > 4:
            annotated += is_lemma or (tabbed and is_tag) or row.count(BLANK) > 1
        elif tabbed:
            annotated += is_lemma or (is_tag and lemma.islower() and " " not in word)
        else:
            annotated += is_lemma and is_tag
    return 2 * annotated >= len(rows)


def _table_format(
    rows: list[list[str]], comments: list[str], tabbed: bool, named: str | None
) -> str | None:
    first = rows[0]
    if (
        named in (None, "up")
        and tabbed
        and len(first) >= 10
        and any(map(_UD_COMMENT.match, comments))
    ):
        named = "conllu"
    if named is None and not _holds_words(rows, tabbed):
        return None
    if len(first) >= 6 and {first[4], first[5]} <= {"+", "-"}:
        return "sdp"
    if conll09.fits(rows):
        return "conll09"
    if up.fits(rows):
        return "up"
    if len(first) in (8, 10) and _HEAD.fullmatch(first[6]) and (tabbed or BLANK in first):
        full = [row for row in rows if len(row) == 10]
        if any(not row[0].isdigit() or _DEPS.fullmatch(row[8]) for row in full):
            return "conllu"
        if any(row[:2] == above[:2] and row[0] != "1" for above, row in zip(rows, rows[1:])):
            return "conll"
        if named in ("conll", "conllu"):
            return named
        is_ud = any(map(_UD_COMMENT.match, comments)) or any(row[9] != BLANK for row in full)
        return "conllu" if is_ud else "conll"
    if named is None and len(first) == 4 and (tabbed or comments):
        # Numbered lines of prose can have four words too, but hardly all of them.
        is_table = all(len(row) == 4 for row in rows) and (tabbed or len(rows) > 1)
        return "sdp" if is_table else None
    if named is None and tabbed and len(first) in conll.WIDTHS and first[5] == BLANK:
        return "conll"
    return named
