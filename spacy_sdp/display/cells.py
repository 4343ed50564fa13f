"""Values as the cells of a CSV file."""

import json
import re
from typing import Any

_BREAKS_ROW = re.compile("[\x00-\x1f\x85\u2028\u2029]")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")


def to_cell(value: Any, is_guarded: bool = True) -> str:
    """On one line, and if guarded such that no spreadsheet runs it."""
    if isinstance(value, int | float):
        return json.dumps(value)
    if not isinstance(value, str | None):
        value = json.dumps(value, ensure_ascii=False)
    text = _BREAKS_ROW.sub(" ", value or "")
    return f"'{text}" if is_guarded and _FORMULA.match(text) else text
