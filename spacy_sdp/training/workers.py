"""Trains on several cores: processes update one copy of the weights, without locks (Hogwild).

No process waits for another, so two are nearly twice as fast as one. The order of their updates
differs from run to run, and with it the last digits of a score.
"""

import mmap
import multiprocessing
import os
import sys
import time
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..errors import SdpError

Losses = dict[str, float]


def share_weights(parts: Iterable[Any]) -> None:
    """Move the weights of layers and shims to memory that forked processes have in common."""
    _require_fork()
    for part in parts:
        if hasattr(part, "move_weights"):
            part.move_weights(_shared_copy)
        elif not hasattr(part, "param_names"):
            raise SdpError(f"A {type(part).__name__} cannot be trained in several processes.")
        for name in getattr(part, "param_names", ()):
            if part.has_param(name):
                part.set_param(name, _shared_copy(part.get_param(name)))


def _require_fork() -> None:
    if "fork" not in multiprocessing.get_all_start_methods():
        raise SdpError("Training in several processes needs Linux or macOS. Use --processes 1.")


@contextmanager
def threads_restored() -> Iterator[None]:
    """Sharing weights leaves PyTorch with one thread, which the calling program must not keep."""
    torch = sys.modules.get("torch")
    threads = torch.get_num_threads() if torch else 0
    try:
        yield
    finally:
        if torch and torch.get_num_threads() != threads:
            torch.set_num_threads(threads)


def _shared_copy(array: Any) -> np.ndarray:
    if not isinstance(array, np.ndarray):
        raise SdpError("Training in several processes is for the CPU.")
    shared = np.ndarray(array.shape, array.dtype, mmap.mmap(-1, max(1, array.nbytes)))
    shared[...] = array
    return shared


def run_steps(
    step: Callable[[int, Losses], None], count: int, seconds: float, processes: int, losses: Losses
) -> int:
    """Do steps from 0 on, until `count` are done or the time is up. Return how many are done."""
    deadline = time.monotonic() + seconds
    if processes == 1:
        for done in range(count):
            step(done, losses)
            if time.monotonic() >= deadline:
                return done + 1
        return count
    _require_fork()
    context = multiprocessing.get_context("fork")
    taken, parent = context.Value("q", 0), os.getpid()

    def work(losses: Losses) -> None:
        while parent in (os.getpid(), os.getppid()):
            with taken.get_lock():
                number = taken.value
                if number == count or (number and time.monotonic() >= deadline):
                    return
                taken.value += 1
            step(number, losses)

    def work_and_report(connection: Any) -> None:
        own: Losses = {}
        try:
            work(own)
            connection.send(own)
        except KeyboardInterrupt:
            pass
        except Exception:
            connection.send(traceback.format_exc())

    workers = []
    try:
        for _ in range(processes - 1):
            receiver, sender = context.Pipe(duplex=False)
            workers.append((context.Process(target=work_and_report, args=(sender,)), receiver))
            workers[-1][0].start()
            sender.close()
        work(losses)
        for _, receiver in workers:
            for name, loss in _report_of(receiver).items():
                losses[name] = losses.get(name, 0.0) + loss
    finally:
        for worker, _ in workers:
            worker.kill()
            worker.join()
    return taken.value


def _report_of(connection: Any) -> Losses:
    try:
        report = connection.recv()
    except EOFError:
        report = "It was killed, perhaps for want of memory."
    if isinstance(report, str):
        raise SdpError(f"A training process failed. The same command resumes the run.\n{report}")
    return report
