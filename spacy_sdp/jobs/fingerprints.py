"""All that a job's output depends on, so that `--resume` can refuse a change."""

import hashlib
import os
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

from ..formats.files import display_name
from ..pipeline.base import BUNDLED_FOLDER

# These leave the finished work as it is. The last three count by their content.
_FREE = ("output", "resume", "on_error", "n_process", "ray_address", "sources", "model", "code")
_FLAGS = {"command": "the command", "from_format": "--from", "to_format": "--to"}


def job_settings(args: Namespace, paths: list[str], format: str) -> dict[str, Any]:
    given = vars(args) | {"to_format": format, "weights": args.weights or "fast"}
    options = {
        _FLAGS.get(name, f"--{name.replace('_', '-')}"): value
        for name, value in given.items()
        if name not in _FREE
    }
    bundled = sorted(BUNDLED_FOLDER.glob("*.bin"))
    return options | {
        "--model": args.model and (_content(args.model) or [args.model, _version(args.model)]),
        "--code": args.code and _content(args.code),
        "the version of spacy-sdp": [_version("spacy-sdp"), [p.stat().st_size for p in bundled]],
        "the version of spaCy": _version("spacy"),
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
