"""Readers look ahead to choose their fields, and so meet a bad record before its turn."""

import heapq
from collections.abc import Callable, Iterator
from itertools import count

from ..errors import FormatError
from ..formats.recovery import OnError
from .text import Text

# So that a file of nothing but bad records is not held in memory.
_MOST_WAITING = 10_000


def in_file_order(
    read: Callable[[OnError], Iterator[Text]], on_error: Callable[[FormatError], None]
) -> Iterator[Text]:
    """The texts of `read`, with each of its errors held back until the texts above it are out."""
    waiting: list[tuple[int, int, FormatError]] = []
    arrivals = count()

    def hold(error: FormatError) -> None:
        heapq.heappush(waiting, (error.line or 0, next(arrivals), error))
        if len(waiting) > _MOST_WAITING:
            on_error(heapq.heappop(waiting)[2])

    def release(line: float) -> None:
        while waiting and waiting[0][0] <= line:
            on_error(heapq.heappop(waiting)[2])

    try:
        for text in read(hold):
            release(text.line or 0)
            yield text
    except FormatError:
        release(float("inf"))
        raise
    release(float("inf"))
