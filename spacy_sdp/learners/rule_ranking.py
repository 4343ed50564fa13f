"""Learns which of two disagreeing rules to trust, from examples that the rules have not seen.

A rule's ratio overrates it, the more so the more rules it was picked from: two right guesses by the
next word mean less than one by the word itself. So a linear score of a rule's counts and of the
features that it tests takes the ratio's place. Tables of rules are as in `rule_search`.
"""

import numpy as np

from .rule_index import ANY, RuleIndex

ODDS_SMOOTHING = 0.2
# Pairs grow as the square, so only the first features get a weight for each.
MAX_PAIRED_FEATURES = 16
PENALTY = 3.0
STEPS = 12
# A step changes which rules compete, so a full one would overshoot.
STEP_SIZE = 0.7


def describe(table: np.ndarray, class_shares: np.ndarray) -> np.ndarray:
    """A row of numbers for each rule. The first is its log odds of being right."""
    positives, negatives = table[:, -2:].T.astype(np.float32)
    tests = table[:, :-3] != ANY
    odds = np.log((positives + ODDS_SMOOTHING) / (negatives + ODDS_SMOOTHING))
    support = np.log(positives)
    first, second = np.triu_indices(min(tests.shape[1], MAX_PAIRED_FEATURES), 1)
    columns = [
        odds,
        support,
        np.log(class_shares[table[:, -3]]).astype(np.float32),
        positives == 1,
        negatives == 0,
        tests.sum(axis=1) == 1,
        tests,
        # Scaled to about the size of the other columns, since all share one penalty.
        tests * (support / 3)[:, None],
        tests * (odds / 3)[:, None],
        tests[:, first] & tests[:, second],
    ]
    return np.column_stack(columns)


def fit_weights(
    table: np.ndarray, descriptions: np.ndarray, codes: np.ndarray, classes: np.ndarray
) -> np.ndarray:
    """Weights for `describe`'s columns, from the held-out codes[feature, example] and classes.

    Newton steps on a logistic loss put each example's best right rule above its best wrong one.
    Where the examples say nothing, the penalty leaves the order by odds.
    """
    examples, rules = RuleIndex(table[:, :-3]).all_matches(codes)
    right = table[rules, -3] == classes[examples]
    contested = np.isin(examples, np.intersect1d(examples[right], examples[~right]))
    sides = [(examples[side], rules[side]) for side in (contested & right, contested & ~right)]
    identity = np.eye(descriptions.shape[1])
    weights = by_odds = identity[0]
    for _ in range(STEPS if contested.any() else 0):
        order = np.argsort(-(descriptions @ weights.astype(np.float32)), kind="stable")
        winners, rivals = (_first_rules(*side, order) for side in sides)
        margins = descriptions[winners] - descriptions[rivals]
        losing = 0.5 - 0.5 * np.tanh(margins @ weights.astype(np.float32) / 2)
        curvature = (margins * (losing * (1 - losing))[:, None]).T @ margins + PENALTY * identity
        slope = margins.T @ losing - PENALTY * (weights - by_odds)
        weights = weights + STEP_SIZE * np.linalg.solve(curvature, slope)
    return weights.astype(np.float32)


def _first_rules(examples: np.ndarray, rules: np.ndarray, order: np.ndarray) -> np.ndarray:
    """For each of the sorted `examples`, that of its rules which comes first in `order`."""
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    starts = np.flatnonzero(np.diff(examples, prepend=-1))
    return order[np.minimum.reduceat(places[rules], starts)]
