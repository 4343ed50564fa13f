"""Checking, masking and splitting padded batches of arc scores."""

from collections.abc import Iterator
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import SdpError

Ints = NDArray[np.intp]
Floats = NDArray[np.floating[Any]]

# Far enough from the end of float64 that sums of stand-ins for -inf cannot overflow.
_LARGEST_SCORE = 1e280


class Decoder(Protocol):
    def __call__(
        self, scores: ArrayLike, lengths: ArrayLike, single_root: bool = False
    ) -> Ints: ...


def check_batch(scores: ArrayLike, lengths: ArrayLike) -> tuple[Floats, Ints]:
    table, sizes = np.asarray(scores), np.asarray(lengths)
    if table.ndim != 3 or table.shape[1] != table.shape[2]:
        raise SdpError(f"Scores must have the shape (batch, n, n), not {table.shape}.")
    if sizes.shape != table.shape[:1]:
        raise SdpError(f"Expected {len(table)} lengths, one a sentence, not shape {sizes.shape}.")
    if sizes.size and (
        sizes.dtype.kind not in "iu" or sizes.min() < 1 or sizes.max() > table.shape[1]
    ):
        raise SdpError(
            f"Lengths count the root, and must be integers from 1 to {table.shape[1]}. "
            f"These run from {sizes.min()} to {sizes.max()}."
        )
    return table, sizes.astype(np.intp, copy=False)


def check_numbers(scores: Floats) -> None:
    if not (scores < np.inf).all():
        raise SdpError("Arc scores hold NaN or +inf. If a model made them, its training diverged.")


def finite_scores(scores: Floats, lengths: Ints) -> Floats:
    """A float64 copy, cut to the longest sentence, in which only impossible arcs are -inf.

    Those are loops, and arcs into the root or padding. A forbidden arc gets a score so low that
    no choice of the other arcs makes up for it.
    """
    size = lengths.max()
    position = np.arange(size)
    real = position < lengths[:, None]
    possible = real[:, :, None] & real[:, None, :]
    possible[:, 0] = possible[:, position, position] = False
    table = np.where(possible, scores[:, :size, :size], 0).astype(np.float64, copy=False)
    if not np.isfinite(table).all() or table.min() < -_LARGEST_SCORE:
        check_numbers(table)
        bound = np.abs(table).max(axis=(1, 2), where=table > -_LARGEST_SCORE, initial=1.0)
        np.maximum(table, (-4 * lengths * bound)[:, None, None], out=table)
    table[~possible] = -np.inf
    return table


def group_by_length(lengths: ArrayLike, max_cells: int = 250_000) -> Iterator[Ints]:
    """Indices of sentences of like length, whose padded scores have at most `max_cells` cells.

    A sentence that is larger than that is a group by itself.
    """
    sizes = np.asarray(lengths)
    order = np.argsort(-sizes, kind="stable")
    start = 0
    while start < len(order):
        count = max(1, max_cells // max(1, int(sizes[order[start]])) ** 2)
        yield order[start : start + count]
        start += count
