"""Keeps two runs apart. The system frees the lock of a run that is killed."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import SdpError


class Busy(SdpError):
    """Another run has the lock."""


@contextmanager
def holding(path: Path, if_busy: str = "") -> Iterator[None]:
    """`path` is the lock's own file, which is there only while the lock is held."""
    # It takes a tenth of a second to import, and prediction never needs it.
    from filelock import FileLock, Timeout

    try:
        held = FileLock(path, blocking=False).acquire()
    except Timeout:
        raise Busy(if_busy) from None
    with held:
        try:
            yield
        finally:
            with suppress(OSError):  # Windows removes it on release.
                path.unlink()
