"""Which format a file has, from its extension and its first lines."""

import json
import re
from collections.abc import Iterable

from . import conll, sdp
from .tables import BLANK, FIRST_ID, split_row

EXTENSIONS = {
    ".sdp": "sdp",
    ".tt": "sdp",
    ".conll": "conll",
    ".conllx": "conll",
    ".conllu": "conllu",
    ".mrp": "mrp",
    ".spacy": "docbin",
}

_ID = re.compile(r"\d+([-.]\d+)?")
_HEAD = re.compile(r"-?\d+|_")
_DEPS = re.compile(r"\d+(\.\d+)?:.+")
_UD_COMMENT = re.compile(r"#\s*(sent_id|text|newdoc|newpar)\b")
_ROWS_TO_SEE = 200


def detect_text_format(lines: Iterable[str], extension: str) -> str:
    """A treebank format, "jsonl" or "text". Clear content outranks the extension.

    It takes no more lines than it needs, so that text typed into a pipe is not held up.
    """
    named = EXTENSIONS.get(extension)
    comments: list[str] = []
    rows: list[list[str]] = []
    tabbed = False
    for line in filter(None, map(str.strip, lines)):
        if sdp.HEADER.fullmatch(line):
            return "sdp"
        if line.startswith("#"):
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
    return found or named or ("jsonl" if extension in (".jsonl", ".ndjson") else "text")


def _json_format(line: str, extension: str) -> str | None:
    if extension == ".mrp":
        return "mrp"
    try:
        keys = json.loads(line).keys()
    except (ValueError, RecursionError):
        return "jsonl" if extension in (".jsonl", ".ndjson") or line.startswith('{"') else None
    is_mrp = "input" in keys and keys & {"nodes", "flavor", "framework", "targets"}
    return "mrp" if is_mrp or {"nodes", "flavor"} <= keys else "jsonl"


def _table_format(
    rows: list[list[str]], comments: list[str], tabbed: bool, named: str | None
) -> str | None:
    first = rows[0]
    if len(first) >= 6 and {first[4], first[5]} <= {"+", "-"}:
        return "sdp"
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
    return None
