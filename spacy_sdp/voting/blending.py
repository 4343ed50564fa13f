"""Parser blending (ICT 2012, section 2.2): the spanning tree with the most votes."""

from collections.abc import Iterator

import numpy as np

from ..decoding import chu_liu_edmonds, group_by_length
from ..errors import SdpError
from ..scoring import ROOT
from .ballots import Ballots

MAX_WORDS = 2000
UNVOTED = -1.0


def blend(ballots: Ballots, weights: np.ndarray, abstaining: np.ndarray) -> np.ndarray:
    """For each pair of `ballots`, whether it is in the best tree.

    A member that leaves a word unattached votes for hanging it from the root without making it
    a top. So words that most members leave out stay out, and the result may be a forest.
    """
    elected = np.zeros(len(ballots.pairs), dtype=bool)
    if not len(elected):
        return elected
    weights = weights / weights.max()
    is_top = ballots.pairs[:, 1] == ROOT
    heads, deps = _number_words(ballots.pairs, is_top)
    support = ballots.pair_votes @ weights

    attached = np.zeros((max(heads.max(), deps.max()) + 1, len(weights)))
    np.maximum.at(attached, deps, ballots.pair_votes)
    unattached = np.where(abstaining, 0.0, 1 - attached)
    top_votes = np.zeros_like(attached)
    top_votes[deps[is_top]] = ballots.pair_votes[is_top]
    root_votes = top_votes + unattached

    starts, sizes = _connected_stretches(heads, deps, len(attached))
    if sizes.max() > MAX_WORDS:
        raise SdpError(
            f"The members' edges join {sizes.max()} words, and blending takes at most "
            f"{MAX_WORDS}. Split the sentence, or vote with a threshold."
        )
    # Where every member has one root, so has the blend.
    root_counts = np.add.reduceat(root_votes, starts, axis=0)
    single_root = (root_counts[:, ~abstaining & (weights > 0)] == 1).all(axis=1)

    # Between trees with equal votes, earlier members decide.
    nudged = weights + np.where(weights > 0, 1e-7 * 0.5 ** np.arange(len(weights)), 0)
    pair_scores, root_scores = ballots.pair_votes @ nudged, root_votes @ nudged
    stretch_of = np.repeat(np.arange(len(starts)), sizes)
    position = np.arange(len(attached)) - starts[stretch_of] + 1
    head_position = np.where(is_top, 0, position[heads])
    for batch in _batches(sizes, single_root):
        slot = np.full(len(starts), -1)
        slot[batch] = np.arange(len(batch))
        words = np.flatnonzero(slot[stretch_of] >= 0)
        pairs = np.flatnonzero((slot[stretch_of[deps]] >= 0) & (support > 0))
        cells = slot[stretch_of[deps[pairs]]], position[deps[pairs]]
        width = sizes[batch].max() + 1
        scores = np.full((len(batch), width, width), UNVOTED)
        scores[(*cells, head_position[pairs])] = pair_scores[pairs]
        scores[slot[stretch_of[words]], position[words], 0] = root_scores[words]
        best = chu_liu_edmonds(scores, sizes[batch] + 1, single_root=bool(single_root[batch[0]]))
        elected[pairs] = best[cells] == head_position[pairs]
    return elected & (~is_top | (pair_scores > unattached[deps] @ nudged))


def _number_words(pairs: np.ndarray, is_top: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Number the words that have a vote, through all sentences. A top stands as its own head."""
    sentences, heads, deps = pairs.T
    ends = np.stack([np.where(is_top, deps, heads), deps])
    numbers = np.unique((sentences * (ends.max() + 1) + ends).ravel(), return_inverse=True)[1]
    return numbers[: len(pairs)], numbers[len(pairs) :]


def _connected_stretches(
    heads: np.ndarray, deps: np.ndarray, length: int
) -> tuple[np.ndarray, np.ndarray]:
    """Cut wherever no edge crosses, so that a long document needs no square of its length."""
    opened = np.bincount(np.minimum(heads, deps), minlength=length)
    closed = np.bincount(np.maximum(heads, deps), minlength=length)
    stops = np.flatnonzero((opened - closed).cumsum() == 0) + 1
    sizes = np.diff(stops, prepend=0)
    return stops - sizes, sizes


def _batches(sizes: np.ndarray, single_root: np.ndarray) -> Iterator[np.ndarray]:
    for stretches in (np.flatnonzero(single_root), np.flatnonzero(~single_root)):
        for group in group_by_length(sizes[stretches] + 1):
            yield stretches[group]
