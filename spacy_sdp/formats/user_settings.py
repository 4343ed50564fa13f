"""The small YAML or JSON files that users write, such as examples and aliases."""

import json
from collections.abc import Sequence
from typing import Any

import srsly

from ..errors import FormatError
from . import files


def read_lines(path: files.PathLike) -> list[str]:
    return [line for _, line in files.read_lines(path)]


def parse(path: files.PathLike, lines: Sequence[str], advice: str) -> Any:
    """`advice` follows the cause of a fault in YAML."""
    text = "\n".join(lines)
    try:
        return json.loads(text) if files.extension(path) == ".json" else srsly.yaml_loads(text)
    except json.JSONDecodeError as error:
        raise FormatError(path, error.lineno, f"not JSON: {error.msg}") from error
    except (ValueError, RecursionError) as error:
        mark = getattr(error.__context__, "problem_mark", None)
        problem = getattr(error.__context__, "problem", None) or error
        raise FormatError(path, mark and mark.line + 1, f"{problem}. {advice}") from error
