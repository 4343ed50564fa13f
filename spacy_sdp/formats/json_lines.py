"""One line of a JSON Lines file."""

import json
import math
import warnings
from typing import Any

from ..errors import FormatError

_dump_strictly = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def load_line(line: str, name: str, number: int | None, advice: str) -> tuple[Any, str]:
    """The value, and the line with null for any number that JSON cannot hold.

    `advice` ends the message of a syntax error.
    """
    try:
        record = json.loads(line)
        try:
            packed = _dump_strictly(record)
        except ValueError:
            record = json.loads(line, parse_float=_finite, parse_constant=_finite)
            line = packed = _dump_strictly(record)
            cause = "NaN, Infinity and numbers too large for a float are read as null"
            warnings.warn(f"{name}: {cause}.", stacklevel=2)
        packed.encode()
    except json.JSONDecodeError as error:
        cause = f"not JSON, or cut short: {error.msg}, column {error.colno}"
        raise FormatError(name, number, f"{cause}. {advice}") from None
    except (ValueError, RecursionError) as error:  # A lone surrogate, a huge number, deep nesting.
        raise FormatError(name, number, f"unusable JSON: {error}") from None
    return record, line


def _finite(text: str) -> float | None:
    return number if math.isfinite(number := float(text)) else None
