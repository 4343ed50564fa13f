"""The sentences of a batch as arrays, and the atoms that describe a state or an arc in them.

A row is a word's place in the batch. Row -1 stands for the root, and row -2 for no word.
"""

import zlib
from collections.abc import Sequence

import numpy as np

from ..graph import SemGraph
from .state import VIEW_COLUMNS

ROOT_ROW, NO_ROW = -1, -2

_VIEW_NODES = [c for c in VIEW_COLUMNS if c != "previous" and "(" not in c and ".n_" not in c]
_VIEW_VALUES = [c for c in VIEW_COLUMNS if c not in _VIEW_NODES]
_NODE_COLUMNS = np.array([VIEW_COLUMNS.index(name) for name in _VIEW_NODES])
_VALUE_COLUMNS = np.array([VIEW_COLUMNS.index(name) for name in _VIEW_VALUES])
_VALUE_LIMITS = np.array([8 if name == "previous" else 3 for name in _VIEW_VALUES])

STATE_NODES = [*_VIEW_NODES, "i1", "i2"]
STATE_VALUES = [*_VIEW_VALUES, "d(s0,i0)", "d(s1,s0)"]
OUTSIDE_VALUES = ["link(s0,i0)", "link(s1,i0)", "link(s1,s0)", "ahead(s0)", "ahead(s1)", "back(i0)"]
N_VALUE_CLASSES = 16
"""Every value is a whole number below this."""

_S0, _S1, _I0 = map(STATE_NODES.index, ("s0", "s1", "i0"))
PAIRS = [_S0, _S1, _S1], [_I0, _I0, _S0]
"""The nodes between which the next arcs are likely, as two lists of columns."""

_DISTANCE_STEPS = np.array([-9, -4, -2, -1, 0, 2, 3, 4, 5, 7, 10, 15])


class Context:
    """`words` and `tags` hold a hash for each word. `outside` has a graph for each sentence."""

    def __init__(
        self,
        lengths: Sequence[int] | np.ndarray,
        words: np.ndarray,
        tags: np.ndarray,
        outside: Sequence[SemGraph] | None = None,
    ) -> None:
        self.lengths = np.asarray(lengths, dtype=np.int64)
        self.starts = np.cumsum(self.lengths) - self.lengths
        self.words, self.tags = (np.append(a, np.array([1, 2], np.uint64)) for a in (words, tags))
        self.outside = None if outside is None else Outside(outside, self.starts, len(self.words))

    def describe(
        self, views: np.ndarray, sentences: np.ndarray, reverse: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        """For each state, the rows of STATE_NODES, and STATE_VALUES then any OUTSIDE_VALUES."""
        views = views.astype(np.int64, copy=False)
        length, start = self.lengths[sentences, None], self.starts[sentences, None]
        nodes = views[:, _NODE_COLUMNS]
        front = nodes[:, _I0, None]
        queue = front + (1, 2)
        queue[(queue > length) | (front < 0)] = -1
        nodes = np.concatenate([nodes, queue], axis=1)
        rows = np.where(nodes > 0, start + (length - nodes if reverse else nodes - 1), nodes - 1)
        first, second = nodes[:, [_S0, _S1]], nodes[:, [_I0, _S0]]
        distances = distance_classes(second - first) * (np.minimum(first, second) > 0)
        values = [np.minimum(views[:, _VALUE_COLUMNS], _VALUE_LIMITS), distances]
        if self.outside:
            values.append(self.outside.describe(rows, reverse))
        return rows, np.concatenate(values, axis=1)

    def neighbours(self, rows: np.ndarray, offset: int) -> np.ndarray:
        """The rows `offset` words on, within the same sentence."""
        sentence = np.searchsorted(self.starts, rows, side="right") - 1
        position = rows - self.starts[sentence] + offset
        inside = (rows >= 0) & (position >= 0) & (position < self.lengths[sentence])
        return np.where(inside, rows + offset, NO_ROW)


class Outside:
    """Another parser's graphs as a source of features (Artsymenia et al. 2016, section 2.3)."""

    def __init__(self, graphs: Sequence[SemGraph], starts: np.ndarray, n_rows: int) -> None:
        edges = [
            (start + edge.head, start + edge.dep, zlib.crc32(edge.label.encode()) + 1)
            for graph, start in zip(graphs, starts.tolist())
            for edge in graph.edges
        ]
        edges += [(ROOT_ROW, s + top, 1) for g, s in zip(graphs, starts.tolist()) for top in g.tops]
        heads, deps, labels = np.array(sorted(edges), dtype=np.int64).reshape(-1, 3).T
        self._n_rows = n_rows
        self._keys = np.append(self._key(heads, deps), np.iinfo(np.int64).max)
        self._labels = np.append(labels, 0)
        # For each row, the labels of its incoming edges, and its first and last neighbour.
        self.roles = np.zeros(n_rows, dtype=np.int64)
        np.add.at(self.roles, deps, labels)
        ends = np.concatenate([heads[heads >= 0], deps[heads >= 0]])
        others = np.concatenate([deps[heads >= 0], heads[heads >= 0]])
        self._first, self._last = np.full(n_rows, n_rows), np.full(n_rows, NO_ROW)
        np.minimum.at(self._first, ends, others)
        np.maximum.at(self._last, ends, others)

    def label(self, heads: np.ndarray, deps: np.ndarray) -> np.ndarray:
        """A hash of the label of each edge, or 0 where there is none."""
        keys = self._key(heads, deps)
        places = np.searchsorted(self._keys, keys)
        return np.where(self._keys[places] == keys, self._labels[places], 0)

    def describe(self, rows: np.ndarray, reverse: bool) -> np.ndarray:
        first, second = rows[:, PAIRS[0]], rows[:, PAIRS[1]]
        links = (self.label(first, second) > 0) + 2 * (self.label(second, first) > 0)
        stack, top, front = rows[:, [_S0, _S1]], rows[:, [_S0]], rows[:, [_I0]]
        if reverse:
            ahead, back = self._first[stack] < front, self._last[front] > top
        else:
            ahead, back = self._last[stack] > front, self._first[front] < top
        return np.concatenate([links, ahead & (front >= 0), back & (top >= 0)], axis=1)

    def _key(self, heads: np.ndarray, deps: np.ndarray) -> np.ndarray:
        return (heads - NO_ROW) * self._n_rows + deps - NO_ROW


def distance_classes(distances: np.ndarray) -> np.ndarray:
    """From 1 up, which leaves 0 for pairs that have no distance."""
    return np.searchsorted(_DISTANCE_STEPS, distances, side="right") + 1
