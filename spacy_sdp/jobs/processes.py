"""Parses batches in worker processes, in order.

Each worker has a pipe of its own and one batch at a time. So memory is bounded, and the death of
either side shows at the other as the end of the pipe. A shared queue, as in `nlp.pipe` and
`multiprocessing.Pool`, waits for ever on a worker that was killed.
"""

import multiprocessing
import signal
import traceback
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from contextlib import ExitStack, suppress
from itertools import cycle
from typing import Any

from ..errors import SdpError
from . import notices
from .environment import ONE_THREAD, environment
from .items import Batch
from .model import ModelSource
from .signals import handling
from .task import PARSE, Task


def parse_batches(
    batches: Iterable[Batch], model: ModelSource, n_process: int, task: Task = PARSE
) -> Generator[list[Any], None, None]:
    if n_process == 1:
        yield from map(task.make_worker(model), batches)
        return
    with ExitStack() as stack:
        workers = []
        # Ctrl-C reaches every process. Workers inherit that they ignore it, and are ended here.
        with environment(ONE_THREAD), handling(signal.SIG_IGN, "SIGINT"):
            for _ in range(n_process):
                workers.append(_Worker(model, task))
                stack.callback(workers[-1].end)
        for worker in workers:
            worker.receive()
        busy: deque[_Worker] = deque()
        bad_input: list[SdpError] = []
        for worker, batch in zip(cycle(workers), _until_error(batches, bad_input)):
            done = [busy.popleft().receive()] if len(busy) == n_process else []
            worker.send(batch)
            busy.append(worker)
            yield from done
        for worker in busy:
            yield worker.receive()
        if bad_input:
            raise bad_input[0]


def _until_error(batches: Iterable[Batch], errors: list[SdpError]) -> Iterator[Batch]:
    """So that the batches before a bad record are finished, as they are by one process."""
    try:
        yield from batches
    except SdpError as error:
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
            answer = self.pipe.recv()
        except (EOFError, OSError):
            raise self._death() from None
        if isinstance(answer, Exception):
            raise answer
        result, warnings = answer
        notices.repeat(warnings)
        return result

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
