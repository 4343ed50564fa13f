"""One run at a time in a folder. The system frees the lock of a run that is killed."""

import functools
import inspect
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import ParamSpec, TypeVar

from ..errors import SdpError
from ..formats.temporary import lock

LOCK = ".training.lock"

_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Makes the folder if need be, and then removes it again if it stays empty."""
    if folder.exists() and not folder.is_dir():
        raise SdpError(f"{folder} exists, and training did not make it. Choose another folder.")
    is_new, path = not folder.exists(), folder / LOCK
    descriptor = _acquire(path)
    try:
        yield
    finally:
        # Windows cannot remove an open file. Elsewhere, it must go while it is still locked.
        if sys.platform == "win32":
            os.close(descriptor)
        with suppress(OSError):
            path.unlink()
            if is_new:
                folder.rmdir()
        if sys.platform != "win32":
            os.close(descriptor)


def locks_output(function: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
    """Holds the folder that is the function's argument `output`."""

    @functools.wraps(function)
    def call(*args: _Parameters.args, **kwargs: _Parameters.kwargs) -> _Result:
        with locked(Path(inspect.signature(function).bind(*args, **kwargs).arguments["output"])):
            return function(*args, **kwargs)

    return call


def _acquire(path: Path) -> int:
    while True:
        path.parent.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
        if not lock(descriptor):
            os.close(descriptor)
            raise SdpError(
                f"{path.parent} is in use by another run. Wait for it, or choose another folder."
            )
        # The run before may have removed the file between our opening and our locking.
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(descriptor), path.stat()):
                return descriptor
        os.close(descriptor)
