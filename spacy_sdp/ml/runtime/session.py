"""ONNX Runtime without its telemetry, and without threads of its own.

A session computes in the thread that calls it. So it survives a fork, and its results do not
depend on the number of threads. `map_in_threads` spreads large work over the cores.
"""

import multiprocessing
import os
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from importlib.util import find_spec
from typing import Any, TypeVar

import numpy as np

_In = TypeVar("_In")
_Out = TypeVar("_Out")
_ERRORS_ONLY = 3

# A fork waits until no thread is inside the runtime, whose locks the child could never get.
_gate = threading.RLock()
_inside: set[object] = set()
_is_forked = False


def _before_fork() -> None:
    _gate.acquire()
    while _inside:
        time.sleep(0.001)


def _in_child() -> None:
    global _gate, _is_forked
    _gate, _is_forked = threading.RLock(), True


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_before_fork, after_in_parent=lambda: _gate.release(), after_in_child=_in_child
    )


@contextmanager
def _no_fork() -> Iterator[None]:
    mark = object()
    try:
        with _gate:
            _inside.add(mark)
        yield
    finally:
        _inside.discard(mark)


@cache
def is_installed() -> bool:
    if find_spec("onnxruntime") is None:
        return False
    try:
        _import_runtime()
    except ImportError as error:
        warnings.warn(f"ONNX Runtime does not load ({error}), so it is not used.", stacklevel=2)
        return False
    return True


def _import_runtime() -> Any:
    # Otherwise the import starts a thread that reports to Microsoft, and writes a device id.
    is_unwanted = os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1") != "0"
    with _no_fork():  # A child would wait for ever for the end of the import.
        import onnxruntime

    if is_unwanted:  # The variable comes too late if the program has imported it already.
        onnxruntime.disable_telemetry_events()
    return onnxruntime


class Session:
    """Threads may share one."""

    def __init__(self, model: bytes) -> None:
        runtime = _import_runtime()
        options = runtime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.log_severity_level = _ERRORS_ONLY
        # It would keep a plan for each shape of input, and fuse what is meant to be as it is.
        options.enable_mem_pattern = False
        options.graph_optimization_level = runtime.GraphOptimizationLevel.ORT_DISABLE_ALL
        with _no_fork():
            self._session = runtime.InferenceSession(model, options, ["CPUExecutionProvider"])
        # It keeps them only to try another provider.
        self._session._model_bytes = None
        self._session.disable_fallback()
        self._outputs = [output.name for output in self._session.get_outputs()]

    def run(self, **inputs: np.ndarray) -> list[np.ndarray]:
        with _no_fork():
            return self._session.run(self._outputs, inputs)


def thread_count() -> int:
    """All cores, or fewer if OMP_NUM_THREADS or PyTorch says so. One in a worker process."""
    if _is_forked or multiprocessing.parent_process() is not None:
        return 1
    affinity = getattr(os, "sched_getaffinity", None)
    limits = [len(affinity(0)) if affinity else os.cpu_count() or 1]
    asked = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    if asked.isdecimal() and int(asked):
        limits.append(int(asked))
    if torch := sys.modules.get("torch"):
        limits.append(torch.get_num_threads())
    return min(limits)


def map_in_threads(function: Callable[[_In], _Out], items: Sequence[_In]) -> list[_Out]:
    """The threads end with the call."""
    threads = min(len(items), thread_count())
    if threads < 2:
        return list(map(function, items))
    pool = ThreadPoolExecutor(threads)
    try:
        return list(pool.map(function, items))
    finally:
        pool.shutdown(cancel_futures=True)
