"""Gradient boosting of rules with two conditions, each of which can only lower the odds."""

from collections.abc import Mapping, Sequence

import numpy as np

_QUANTILES = np.linspace(0.1, 0.95, 8)
# So many facts' worth of curvature is added to each rule's, so that rare ones stay small.
_SMOOTHING = 4.0
# Only so many of the best single conditions are tried with a second one.
_TRIED = 12


def boost(
    examples: Sequence[Mapping[str, float]],
    right: Sequence[bool],
    names: Sequence[str],
    steps: int,
    rate: float,
    given: Sequence[list] = (),
) -> tuple[float, list[list]]:
    """The bias, and rules as [name, threshold, name, threshold, weight], after the `given` ones."""
    values = {name: np.array([each.get(name, 0.0) for each in examples], float) for name in names}
    conditions = [(name, limit) for name in names for limit in _thresholds(values[name])]
    holds = np.stack([values[name] > limit for name, limit in conditions], 1).astype("float32")
    weights = {tuple(rule[:4]): rule[4] for rule in given}
    logits, target, bias = np.zeros(len(examples)), np.array(right, float), 0.0
    for first, low, second, high, weight in given:
        logits += weight * ((values[first] > low) & (values[second] > high))
    for step in range(steps + 1):
        for _ in range(2 if step else 20):
            gradient, curvature = _derivatives(logits + bias, target)
            bias += float(np.clip(-gradient.sum() / curvature.sum(), -1, 1))
        if step == steps:
            break
        gradient, curvature = _derivatives(logits + bias, target)
        best = np.argsort(-_gains(gradient @ holds, curvature @ holds, curvature.sum()))[:_TRIED]
        sums, curves = ((holds[:, best].T * each) @ holds for each in (gradient, curvature))
        row, other = np.unravel_index(_gains(sums, curves, curvature.sum()).argmax(), sums.shape)
        weight = -rate * max(sums[row, other], 0) / _spread(curves[row, other], curvature.sum())
        logits += weight * holds[:, best[row]] * holds[:, other]
        key = (*conditions[best[row]], *conditions[other])
        weights[key] = weights.get(key, 0.0) + float(weight)
    return round(bias, 4), [[*key, round(weight, 4)] for key, weight in weights.items()]


def _thresholds(values: np.ndarray) -> list[float]:
    above = values[values > 0]
    limits = np.quantile(above, _QUANTILES, method="lower") if len(above) else []
    return sorted({0.0, *(round(float(x), 3) for x in limits if x < above.max())})


def _derivatives(logits: np.ndarray, target: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    chances = 1 / (1 + np.exp(-logits))
    return (chances - target).astype("float32"), (chances * (1 - chances)).astype("float32")


def _spread(curves: np.ndarray, total: float) -> np.ndarray:
    """A rule's curvature, given that the bias is fitted anew."""
    return curves * (1 - curves / total) + _SMOOTHING


def _gains(sums: np.ndarray, curves: np.ndarray, total: float) -> np.ndarray:
    return np.maximum(sums, 0) ** 2 / _spread(curves, total)
