"""What a command makes of parsed Docs, and how it writes that. Workers get a copy."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from ..formats import Losses
from . import outputs
from .model import BatchParser, BatchWorker, ModelSource


@dataclass(frozen=True)
class Task:
    """`write` takes each item with one result for each of its sentences, a path and a format.

    With `is_whole`, the output cannot be cut into shards.
    """

    make_worker: Callable[[ModelSource], BatchWorker[Any]] = BatchParser
    write: Callable[[Iterable[Any], str, str], Losses] = outputs.write
    is_whole: bool = False


PARSE = Task()
