"""Examples as named columns of strings, and arrays as plain data."""

import zlib
from collections.abc import Mapping, Sequence

import numpy as np

from ..errors import SdpError

Columns = Mapping[str, Sequence[str]]
"""For each feature, its value in every example."""


def count_examples(columns: Columns, features: Sequence[str]) -> int:
    """The common length of the columns of `features`."""
    if not features:
        raise SdpError("A learner needs at least one feature.")
    if missing := [name for name in features if name not in columns]:
        raise SdpError(f"The examples lack features that the model reads: {', '.join(missing)}.")
    lengths = {name: len(columns[name]) for name in features}
    if len(set(lengths.values())) > 1:
        raise SdpError(f"Each feature needs one value an example, but the lengths are {lengths}.")
    return lengths[features[0]]


def pack_array(array: np.ndarray, dtype: str) -> bytes:
    return zlib.compress(array.astype(dtype).tobytes())


def unpack_array(data: bytes, dtype: str) -> np.ndarray:
    try:
        return np.frombuffer(zlib.decompress(data), dtype)
    except zlib.error as error:
        raise ValueError(f"a damaged array ({error})") from error
