"""All that a job's results depend on, under the names that a message should give."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import astuple
from importlib import metadata
from pathlib import Path
from typing import Any

from ..formats.files import display_name
from ..pipeline.base import BUNDLED_FOLDER
from .options import Options


def of_settings(options: Options, format: str) -> dict[str, Any]:
    name, code, weights = astuple(options.model)
    bundled = sorted(BUNDLED_FOLDER.glob("*.bin"))
    return options.settings | {
        "the command": options.command,
        "--to": format,
        "--weights": weights,
        "--model": name and (_content(name) or [name, _version(name)]),
        "--code": code and _content(code),
        "the version of spacy-sdp": [_version("spacy-sdp"), [p.stat().st_size for p in bundled]],
        "the version of spaCy": _version("spacy"),
    }


def of_inputs(paths: list[str]) -> dict[str, Any]:
    return {
        "the list of inputs": _digest(os.fsencode(path) + b"\0" for path in paths),
        **{f"the input {display_name(path)}": _content(path) for path in paths if path != "-"},
    }


def _content(name: str) -> str | None:
    """None for a pipe, which can be read only once. The journal compares what it gives."""
    path = Path(name)
    with suppress(OSError):
        if path.is_dir():
            files = sorted(filter(Path.is_file, path.rglob("*")))
            return _digest(f"{_content(str(each))}".encode() for each in files)
        if path.is_file() and not name.startswith(("/dev/stdin", "/dev/fd/")):
            with path.open("rb") as stream:
                return _digest(iter(lambda: stream.read(1 << 20), b""))
    return None


def _digest(chunks: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    for chunk in chunks:
        digest.update(chunk)
    return digest.hexdigest()


def _version(package: str) -> str | None:
    with suppress(metadata.PackageNotFoundError):
        return metadata.version(package)
    return None
