"""One line of a JSON Lines file."""

import json
from typing import Any

from ..errors import FormatError


def load_line(line: str, name: str, number: int | None, advice: str) -> Any:
    """The line's value, which can be written as UTF-8 again. `advice` ends a syntax error."""
    try:
        record = json.loads(line)
        json.dumps(record, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        cause = f"not JSON, or cut short: {error.msg}, column {error.colno}"
        raise FormatError(name, number, f"{cause}. {advice}") from None
    except (ValueError, RecursionError) as error:  # A lone surrogate, a huge number, deep nesting.
        raise FormatError(name, number, f"unusable JSON: {error}") from None
    return record
