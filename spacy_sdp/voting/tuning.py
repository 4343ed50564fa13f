"""Chooses a voter's weights and threshold on development data."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np

from ..errors import SdpError
from ..graph import SemGraph
from ..scoring import graph_arcs
from .ballots import Ballots
from .voter import MAJORITY, Voter

WEIGHT_GRID = (0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0, 3.0, 5.0)
# A smaller gain in F1 is more likely noise than a better weight.
MIN_GAIN = 1e-4


def tune(voter: Voter, rows: Sequence[Sequence[SemGraph]], gold: Sequence[SemGraph]) -> Voter:
    """Fill in the weights and the threshold, where `voter` leaves them open.

    For blending, a weight is the member's labelled F1, or its precision if it abstains.
    Otherwise, coordinate ascent on labelled F1 finds the weights, each with its best threshold.
    """
    if len(rows) != len(gold):
        raise SdpError(f"There are {len(gold)} gold graphs for {len(rows)} sentences.")
    ballots = voter.collect(rows)
    gold_arcs = [graph_arcs(graph) for graph in gold]
    gold_count = sum(map(len, gold_arcs))
    correct = np.array([arc in gold_arcs[sentence] for sentence, arc in ballots.arcs], dtype=bool)
    if not correct.any():
        raise SdpError("The voter cannot be tuned: no member has a single edge of the gold graphs.")
    hits, given = ballots.arc_votes[correct].sum(axis=0), ballots.arc_votes.sum(axis=0)
    f_scores = 2 * hits / (given + gold_count)

    if voter.method == "blend":
        accuracy = np.where(voter.abstains, hits / np.maximum(given, 1), f_scores)
        return replace(voter, weights=voter.weights or accuracy.tolist())

    def evaluate(weights: np.ndarray) -> tuple[float, float]:
        return _best_threshold(ballots, weights, correct, gold_count, voter.threshold)

    if voter.weights is None:
        # Starting from the best member too means that the vote is never worse than it is.
        starts = np.ones(len(f_scores)), np.eye(len(f_scores))[f_scores.argmax()]
        climbs = [_climb(start, lambda weights: evaluate(weights)[0]) for start in starts]
        weights = max(climbs, key=lambda climb: climb[0])[1]
    else:
        weights = np.array(voter.weights, dtype=float)
    return replace(voter, weights=weights.tolist(), threshold=evaluate(weights)[1])


def _climb(weights: np.ndarray, f_score: Callable[[np.ndarray], float]) -> tuple[float, np.ndarray]:
    """Give each member in turn its best weight, until no change gains enough."""
    best, members = f_score(weights), np.arange(len(weights))
    turns, unchanged = cycle(members), 0
    while unchanged < len(members):
        member = next(turns)
        unchanged += 1
        for value in WEIGHT_GRID:
            trial = np.where(members == member, value, weights)
            if trial.any() and (score := f_score(trial)) >= best + MIN_GAIN:
                best, weights, unchanged = score, trial, 1
    return best, weights


def _best_threshold(
    ballots: Ballots, weights: np.ndarray, correct: np.ndarray, gold_count: int, given: float | None
) -> tuple[float, float]:
    """(F1, threshold), for the given threshold or for the best of all."""
    count = ballots.count(weights)
    shares, correct = (
        count.pair_shares[ballots.pair_of[count.label_wins]],
        correct[count.label_wins],
    )
    shares, correct_shares = np.sort(shares), np.sort(shares[correct])
    if given is None:
        levels = np.union1d(shares, [0.0])
        thresholds = np.append(MAJORITY, (levels[:-1] + levels[1:]) / 2)
    else:
        thresholds = np.array([given])
    kept = len(shares) - np.searchsorted(shares, thresholds, side="right")
    hits = len(correct_shares) - np.searchsorted(correct_shares, thresholds, side="right")
    f_scores = 2 * hits / (kept + gold_count)
    best = f_scores.argmax()
    return float(f_scores[best]), float(thresholds[best])
