"""Environment variables for the processes that `parse` starts."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

# BLAS, PyTorch (OpenMP and MKL) and Hugging Face's tokenizers (Rayon) read these when they load,
# and otherwise start a thread for every core.
ONE_THREAD = dict.fromkeys(
    [
        "OMP_NUM_THREADS",
        "OPENBLAS_NUM_THREADS",
        "MKL_NUM_THREADS",
        "BLIS_NUM_THREADS",
        "VECLIB_MAXIMUM_THREADS",
        "RAYON_NUM_THREADS",
    ],
    "1",
)


@contextmanager
def environment(values: Mapping[str, str]) -> Iterator[None]:
    before = {name: os.environ[name] for name in values if name in os.environ}
    os.environ.update(values)
    try:
        yield
    finally:
        for name in values:
            os.environ.pop(name, None)
        os.environ.update(before)
