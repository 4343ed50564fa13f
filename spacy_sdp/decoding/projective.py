"""The best projective tree (Eisner 1996), for a whole batch at once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .batches import Floats, Ints, check_batch, finite_scores, group_by_length

LEFT, RIGHT = 0, 1


class _Chart(NamedTuple):
    """Best scores of spans, as [side of the head, width, position, sentence].

    Complete spans are held twice, so that each step of the recurrence adds two plain slices.
    """

    by_head: Floats  # A head with all its descendants on one side.
    by_end: Floats  # The same, at the position of the span's far end.
    arcs: Floats  # A head, its dependent at the far end, and all between them.


def eisner(scores: ArrayLike, lengths: ArrayLike, single_root: bool = False) -> Ints:
    """`heads[b, dep]` of the best trees without crossing arcs; the root, 0, stands first.

    With `single_root`, exactly one word of each sentence depends on the root.

    >>> eisner([[[0, 0, 0], [1, 0, 5], [2, 5, 0]]], [3]).tolist()
    [[0, 2, 0]]
    """
    table, sizes = check_batch(scores, lengths)
    heads = np.zeros(table.shape[:2], dtype=np.intp)
    for group in group_by_length(sizes):
        finite = finite_scores(table[group], sizes[group])
        heads[group, : finite.shape[1]] = _backtrack(_fill(finite, single_root), sizes[group])
    return heads


def _fill(scores: Floats, single_root: bool) -> _Chart:
    count, size, _ = scores.shape
    by_head, by_end, arcs = np.zeros((3, 2, size, size, count))
    for width in range(1, size):
        starts, ends = slice(size - width), slice(width, size)
        rising, falling = slice(width), slice(width - 1, None, -1)
        between = (by_head[RIGHT, rising, starts] + by_head[LEFT, falling, ends]).max(axis=0)
        for side, head, end, offset in (RIGHT, starts, ends, -width), (LEFT, ends, starts, width):
            arcs[side, width, head] = between + scores.diagonal(offset, 1, 2).T
            best = (arcs[side, 1 : width + 1, head] + by_end[side, falling, end]).max(axis=0)
            by_head[side, width, head] = by_end[side, width, end] = best
        if single_root:
            # No arc can then start from a root that has a child already.
            by_head[RIGHT, width, 0] = -np.inf
    return _Chart(by_head, by_end, arcs)


def _backtrack(chart: _Chart, lengths: Ints) -> Ints:
    """Split all open spans of all sentences in each round; each split settles one word."""
    heads = np.zeros((len(lengths), lengths.max()), dtype=np.intp)
    spans = np.stack([np.arange(len(lengths)), np.zeros_like(lengths), lengths - 1])
    while (spans := spans[:, spans[1] != spans[2]]).size:
        sentence, head, end = spans
        side, width = (end > head).astype(np.intp), abs(end - head)
        # Narrow spans repeat their last candidate, which argmax then never picks.
        reach = np.minimum(np.arange(1, width.max() + 1)[:, None], width)
        totals = chart.arcs[side, reach, head, sentence]
        totals += chart.by_end[side, width - reach, end, sentence]
        distance = totals.argmax(axis=0) + 1
        dep = head + distance * (2 * side - 1)
        heads[sentence, dep] = head

        left, right = np.minimum(head, dep), np.maximum(head, dep)
        reach = np.minimum(np.arange(distance.max())[:, None], distance - 1)
        totals = chart.by_head[RIGHT, reach, left, sentence]
        totals += chart.by_head[LEFT, distance - 1 - reach, right, sentence]
        split = left + totals.argmax(axis=0)
        spans = np.concatenate(
            [(sentence, dep, end), (sentence, left, split), (sentence, right, split + 1)], axis=1
        )
    return heads
