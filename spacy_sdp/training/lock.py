"""One run at a time in a folder."""

import functools
import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import ParamSpec, TypeVar

from ..errors import SdpError
from ..formats.locks import holding

LOCK = ".training.lock"

_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Makes the folder if need be, and then removes it again if it stays empty."""
    if folder.exists() and not folder.is_dir():
        raise SdpError(f"{folder} exists, and training did not make it. Choose another folder.")
    is_new = not folder.exists()
    busy = f"{folder} is in use by another run. Wait for it, or choose another folder."
    try:
        with holding(folder / LOCK, busy):
            yield
    finally:
        if is_new:
            with suppress(OSError):
                folder.rmdir()


def locks_output(function: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
    """Holds the folder that is the function's argument `output`."""

    @functools.wraps(function)
    def call(*args: _Parameters.args, **kwargs: _Parameters.kwargs) -> _Result:
        with locked(Path(inspect.signature(function).bind(*args, **kwargs).arguments["output"])):
            return function(*args, **kwargs)

    return call
