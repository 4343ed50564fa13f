"""Hidden files beside an output, and how to tell a killed run's from a live one's."""

import glob
import hashlib
import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .locks import Busy, holding

# In characters of up to four bytes each. A file's name may have 255 bytes.
_MAX_NAME = 40


def beside(output: str | os.PathLike[str], ending: str) -> Path:
    """A hidden path that belongs to this output alone, however the output is named."""
    target = Path(os.path.realpath(output))
    name = target.name
    if len(name) > _MAX_NAME:
        name = f"{name[:_MAX_NAME]}.{hashlib.sha256(os.fsencode(name)).hexdigest()[:12]}"
    return target.parent / f".{name}.{ending}"


@contextmanager
def draft_of(output: str | os.PathLike[str]) -> Iterator[Path]:
    """A new path for the output until it is whole. What is still there at the end is removed."""
    with _holding_draft(beside(output, f"{secrets.token_hex(6)}.lock")) as draft:
        yield draft


def remove_abandoned(output: str | os.PathLike[str]) -> None:
    """The drafts of runs that were killed."""
    start = beside(output, "")
    for path in start.parent.glob(glob.escape(start.name) + "[0-9a-f]" * 12 + ".lock"):
        with suppress(OSError, Busy), _holding_draft(path):
            pass


@contextmanager
def _holding_draft(lock: Path) -> Iterator[Path]:
    draft = lock.with_suffix(".tmp")
    with holding(lock):
        try:
            yield draft
        finally:
            draft.unlink(missing_ok=True)


def is_own_folder(path: Path) -> bool:
    """In a shared folder, anyone could have made one of that name."""
    return not path.is_symlink() and (sys.platform == "win32" or path.stat().st_uid == os.geteuid())
