"""Keeps arrays that take seconds to derive. The cache may be missing, damaged or read-only."""

import os
import warnings
import zlib
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path

import numpy as np
import safetensors.numpy
from filelock import FileLock
from platformdirs import user_cache_path
from safetensors import SafetensorError, safe_open

from ...errors import SdpError
from ...formats.files import open_binary_output

Arrays = dict[str, np.ndarray]

VARIABLE = "SPACY_SDP_CACHE"
# Each set of adapters has its own file. The least recently used ones go.
_MAX_FILES = 4
_PATTERN = "encoder-*.safetensors"


def cached(key: str, build: Callable[[], Arrays]) -> Arrays:
    """`key` stands for all that the arrays depend on. One process builds, and the others wait."""
    with ExitStack() as stack:
        try:
            path = _folder() / _PATTERN.replace("*", key)
            if (arrays := _read(path)) is not None:
                return arrays
            stack.enter_context(FileLock(path.parent / "encoder.lock"))
        except (OSError, RuntimeError) as error:  # RuntimeError: a user without a home, or no locks
            _warn(error)
            return build()
        if (arrays := _read(path)) is None:
            arrays = build()
            try:
                _write(path, arrays)
            except (OSError, SdpError) as error:
                _warn(error)
        return arrays


def _folder() -> Path:
    return Path(os.environ.get(VARIABLE) or user_cache_path("spacy-sdp", appauthor=False))


def _read(path: Path) -> Arrays | None:
    try:
        with safe_open(path, "numpy") as file:
            checksum = file.metadata()
            arrays = {name: file.get_tensor(name) for name in file.keys()}  # noqa: SIM118
    except (OSError, SafetensorError):
        return None
    if checksum != _checksum(arrays):
        return None
    with suppress(OSError):
        os.utime(path)
    return arrays


def _write(path: Path, arrays: Arrays) -> None:
    # Under the lock, a hidden file can only be one that a killed process left.
    left_over = list(path.parent.glob(".encoder-*"))
    others = sorted(set(path.parent.glob(_PATTERN)) - {path}, key=os.path.getmtime, reverse=True)
    for old in left_over + others[_MAX_FILES - 1 :]:
        old.unlink(missing_ok=True)
    with open_binary_output(path) as stream:
        stream.write(safetensors.numpy.save(arrays, _checksum(arrays)))


def _checksum(arrays: Arrays) -> dict[str, str]:
    return {name: f"{a.dtype} {a.shape} {zlib.crc32(a.data)}" for name, a in arrays.items()}


def _warn(error: Exception) -> None:
    warnings.warn(
        f"The encoder cannot be cached ({error}), so each start builds it again. Set {VARIABLE} "
        "to a folder that can be written.",
        stacklevel=2,
    )
