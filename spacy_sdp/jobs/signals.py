"""Signals as exceptions, so that temporary files and worker processes are cleaned up."""

import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any


class Stopped(BaseException):
    def __init__(self, number: int) -> None:
        self.signal = signal.Signals(number)


def stop(number: int, frame: Any) -> None:
    raise Stopped(number)


@contextmanager
def handling(handler: Any, *names: str) -> Iterator[None]:
    """Handle those of the signals that the system has. One that `nohup` ignores stays ignored."""
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            for number in filter(None, (getattr(signal, name, None) for name in names)):
                if signal.getsignal(number) not in (signal.SIG_IGN, None):
                    stack.callback(signal.signal, number, signal.signal(number, handler))
        yield
