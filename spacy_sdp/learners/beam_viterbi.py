"""Second-order Viterbi decoding with a bounded number of cells for each position."""

from collections.abc import Callable, Sequence

import numpy as np

START = -1
"""The class of the positions before a sequence."""


def beam_viterbi(
    emissions: Callable[[np.ndarray], np.ndarray],
    transitions: Callable[[np.ndarray, np.ndarray], np.ndarray],
    lengths: Sequence[int],
    beam_size: int,
) -> np.ndarray:
    """The best class for each item of some sequences that lie end to end.

    `emissions(items)` gives scores[item, class], and `transitions(before_last, last)` gives new
    scores[..., class] for two arrays of classes. A cell is a pair of the last two classes, so the
    search is exact when `beam_size` is the square of the number of classes.
    """
    sizes = np.asarray(lengths, np.int64)
    # With the longest first, the sequences that reach a position are a prefix of the batch.
    order = np.argsort(-sizes, kind="stable")
    starts, sizes = (sizes.cumsum() - sizes)[order], sizes[order]
    scores = np.zeros((len(sizes), 1), np.float32)
    before_last = last = np.full(scores.shape, START)
    history = []
    for position in range(sizes.max(initial=0)):
        n = np.count_nonzero(sizes > position)
        candidates = transitions(before_last[:n], last[:n])
        candidates += emissions(starts[:n] + position)[:, None, :]
        candidates += scores[:n, :, None]
        scores, parents, classes = _best_cells(candidates, last[:n], beam_size)
        before_last, last = np.take_along_axis(last[:n], parents, axis=1), classes
        history.append((parents, classes))

    best = np.empty(sizes.sum(), np.int64)
    cells = np.zeros(len(sizes), np.int64)
    for position, (parents, classes) in reversed(list(enumerate(history))):
        rows = np.arange(len(parents))
        best[starts[rows] + position] = classes[rows, cells[rows]]
        cells[rows] = parents[rows, cells[rows]]
    return best


def _best_cells(
    candidates: np.ndarray, last: np.ndarray, beam_size: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Scores, parents and classes [sequence, cell], best first, of [sequence, parent, class]."""
    n, _, n_classes = candidates.shape
    rows = np.arange(n)
    scores = np.empty((n, beam_size), np.float32)
    parents, classes = np.empty((2, n, beam_size), np.int64)
    for cell in range(beam_size):
        parent, label = np.divmod(candidates.reshape(n, -1).argmax(axis=1), n_classes)
        parents[:, cell], classes[:, cell] = parent, label
        scores[:, cell] = candidates[rows, parent, label]
        # The other paths into this cell have the same future and a worse past.
        sequences, rivals = np.nonzero(last == last[rows, parent, None])
        candidates[sequences, rivals, label[sequences]] = -np.inf
    return scores, parents, classes
