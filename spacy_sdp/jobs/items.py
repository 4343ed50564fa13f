"""What travels from the inputs through the pipeline to the output."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from ..graph import Sentence
from ..inputs import Text
from .entries import Passage

# Enough sentences for the parsers' matrix products to pay, and a fraction of a second of work.
BATCH_CHARS = 30_000
# So that a batch of empty texts ends too.
_ITEM_OVERHEAD = 10

T = TypeVar("T")


Item = Text | Sentence
Batch = list[Item] | list[Passage]
Parsed = tuple[Item, list[Sentence]]


def size(item: Item | Passage) -> int:
    if isinstance(item, Passage):
        return sum(map(size, item.items))
    if isinstance(item, Text):
        return _ITEM_OVERHEAD + len(item.record or item.text)
    return _ITEM_OVERHEAD + sum(len(word) + 1 for word in item.words)


def grouped(values: Iterable[T], size: Callable[[T], int], limit: int) -> Iterator[list[T]]:
    """Lists in order, each given out as soon as its sizes reach `limit`."""
    group, total = [], 0
    for value in values:
        group.append(value)
        total += size(value)
        if total >= limit:
            yield group
            group, total = [], 0
    if group:
        yield group
