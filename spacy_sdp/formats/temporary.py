"""Hidden files beside an output, and how to tell a killed run's from a live one's."""

import hashlib
import os
import re
import secrets
import sys
from contextlib import suppress
from pathlib import Path
from typing import IO

# In characters of up to four bytes each. A file's name may have 255 bytes.
_MAX_NAME = 40


def beside(output: str | os.PathLike[str], ending: str) -> Path:
    """A hidden path that belongs to this output alone, however the output is named."""
    target = Path(os.path.realpath(output))
    name = target.name
    if len(name) > _MAX_NAME:
        name = f"{name[:_MAX_NAME]}.{hashlib.sha256(os.fsencode(name)).hexdigest()[:12]}"
    return target.parent / f".{name}.{ending}"


def new_path(output: str | os.PathLike[str]) -> Path:
    """For the output until it is whole. `lock` that file, so that no other run removes it."""
    return beside(output, f"{secrets.token_hex(6)}.tmp")


def remove_abandoned(output: str | os.PathLike[str]) -> None:
    """Those that `new_path` gave to runs that were killed."""
    start = beside(output, "")
    pattern = re.compile(re.escape(start.name) + r"[0-9a-f]{12}\.tmp")
    names = []
    with suppress(OSError):
        names = [name for name in os.listdir(start.parent) if pattern.fullmatch(name)]
    for path in (start.parent / name for name in names):
        with suppress(OSError):
            if sys.platform == "win32":  # It refuses to delete a file that is open.
                path.unlink()
            elif path.is_file():
                with path.open("rb") as stream:
                    if lock(stream):
                        path.unlink()


def lock(file: IO[bytes] | int) -> bool:
    """False if another has the file. The lock ends when it is closed, or with the process."""
    descriptor = file if isinstance(file, int) else file.fileno()
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError:  # Some network file systems have no locks.
        pass
    return True


def is_own_folder(path: Path) -> bool:
    """In a shared folder, anyone could have made one of that name."""
    return not path.is_symlink() and (sys.platform == "win32" or path.stat().st_uid == os.geteuid())
