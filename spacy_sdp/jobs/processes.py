"""Parses batches in worker processes, in order.

Each worker has a pipe of its own and one batch at a time. So memory is bounded, and the death of
either side shows at the other as the end of the pipe. A shared queue, as in `nlp.pipe` and
`multiprocessing.Pool`, waits for ever on a worker that was killed.
"""

import multiprocessing
import signal
import traceback
from collections.abc import Generator, Iterable, Iterator
from contextlib import ExitStack, suppress
from itertools import chain, islice
from multiprocessing.connection import wait
from typing import Any

from thinc.api import get_current_ops

from ..errors import SdpError
from . import notices, resources
from .environment import ONE_THREAD, environment
from .items import Batch, size
from .model import ModelSource
from .signals import handling
from .task import PARSE, Task

# A worker takes about as long to start as to parse so many characters.
WORKER_CHARS = 300_000
# The most batches for each worker that are sent and not yet written.
_AHEAD = 3


def parse_batches(
    batches: Iterable[Batch], model: ModelSource, n_process: int | None, task: Task = PARSE
) -> Generator[list[Any], None, None]:
    """Without `n_process`, it takes as many workers as the input is worth and the machine holds."""
    bad_input: list[Exception] = []
    rest = _until_error(batches, bad_input)
    if n_process is None or n_process == 1:
        worker = task.make_worker(model)
        if n_process is None:
            # The first batch shows how much memory a worker needs.
            yield from map(worker, islice(rest, 1))
            n_process, rest = _choose_count(rest)
        if n_process == 1:
            yield from map(worker, rest)
        del worker
    if n_process > 1:
        yield from _in_workers(rest, model, n_process, task)
    if bad_input:
        raise bad_input[0]


def _choose_count(batches: Iterator[Batch]) -> tuple[int, Iterator[Batch]]:
    """It reads ahead, as neither a pipe nor a PDF tells how much text it has."""
    ahead: list[Batch] = []
    chars = 0

    def has_work_for(workers: int) -> bool:
        nonlocal chars
        while chars < workers * WORKER_CHARS and (batch := next(batches, None)):
            ahead.append(batch)
            chars += sum(map(size, batch))
        return chars >= workers * WORKER_CHARS

    count = 1
    # Each worker would put its own copy of the model on the one GPU.
    if get_current_ops().device_type == "cpu" and has_work_for(2):
        room = resources.room_for_workers()
        while count < room and has_work_for(count + 1):
            count += 1
    return count, chain(ahead, batches)


def _in_workers(
    batches: Iterator[Batch], model: ModelSource, count: int, task: Task
) -> Iterator[list[Any]]:
    with ExitStack() as stack:
        idle = []
        # Ctrl-C reaches every process. Workers inherit that they ignore it, and are ended here.
        with environment(ONE_THREAD), handling(signal.SIG_IGN, "SIGINT"):
            for _ in range(count):
                idle.append(_Worker(model, task))
                stack.callback(idle[-1].end)
        for worker in idle:
            _result_of(worker.receive())
        busy: dict[Any, tuple[_Worker, int]] = {}
        answers: dict[int, Any] = {}
        sent = given = 0
        while True:
            # A long batch holds up no other worker, until too many results wait for it.
            while idle and sent - given < _AHEAD * count and (batch := next(batches, None)):
                worker = idle.pop()
                worker.send(batch)
                busy[worker.pipe] = worker, sent
                sent += 1
            if given == sent:
                return
            if given in answers:
                yield _result_of(answers.pop(given))
                given += 1
                continue
            for pipe in wait(list(busy)):
                worker, number = busy.pop(pipe)
                answers[number] = worker.receive()
                if not isinstance(answers[number], Exception):
                    idle.append(worker)


def _result_of(answer: Any) -> Any:
    """Errors and warnings wait for their batch's turn, so they are those of one process."""
    if isinstance(answer, Exception):
        raise answer
    result, warnings = answer
    notices.repeat(warnings)
    return result


def _until_error(batches: Iterable[Batch], errors: list[Exception]) -> Iterator[Batch]:
    """So that the batches before a bad record are finished, however far ahead it was read."""
    try:
        yield from batches
    except (SdpError, OSError) as error:
        errors.append(error)


class _Worker:
    def __init__(self, model: ModelSource, task: Task) -> None:
        # A forked process would keep the parent's BLAS threads, and the other workers' pipes open.
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(model, task, far_end), daemon=True)
        self.process.start()
        far_end.close()

    def send(self, batch: Batch) -> None:
        try:
            self.pipe.send(batch)
        except OSError:
            raise self._death() from None

    def receive(self) -> Any:
        try:
            return self.pipe.recv()
        except (EOFError, OSError):
            raise self._death() from None

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()

    def _death(self) -> SdpError:
        self.process.join(timeout=5)
        code = self.process.exitcode or 0
        cause = f"was killed by signal {-code}" if code < 0 else f"ended with status {code}"
        return SdpError(
            f"Worker process {self.process.pid} {cause}. If memory ran out, lower --n-process."
        )


def _serve(model: ModelSource, task: Task, pipe: Any) -> None:
    with suppress(EOFError, ConnectionError):  # The parent is gone.
        try:
            with notices.collected() as warnings:
                worker = task.make_worker(model)
            pipe.send((None, warnings))
            while True:
                with notices.collected() as warnings:
                    result = worker(pipe.recv())
                pipe.send((result, warnings))
        except (SdpError, MemoryError) as error:
            pipe.send(error)
        except (EOFError, ConnectionError):
            raise
        except Exception:
            pipe.send(RuntimeError(f"A worker failed:\n{traceback.format_exc()}"))
