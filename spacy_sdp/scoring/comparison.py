"""Whether two systems differ, by a paired bootstrap over sentences (Koehn 2004)."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..graph import SemGraph, Sentence
from .sentences import is_punct, zip_sentences
from .tally import ROOT, graph_arcs

SAMPLES = 10_000
LEVEL = 95


def compare_systems(
    gold: Iterable[Sentence],
    system: Iterable[Sentence],
    other: Iterable[Sentence],
    punct: bool = True,
    *,
    tops: bool = True,
    names: tuple[str, str, str] = ("the gold data", "the system output", "the other output"),
) -> dict[str, Any]:
    """The LF of `system` less that of `other`, in points, with its 95% interval.

    The same sentences are drawn for both, and the same files give the same interval.
    """
    counts = []
    for row in zip_sentences([gold, system, other], names):
        ignored = () if punct else {i for i, word in enumerate(row[0].words) if is_punct(word)}
        wanted, *found = (
            {arc for arc in arcs if arc[1] not in ignored and (tops or arc[0] != ROOT)}
            for arcs in (graph_arcs(each.graph or SemGraph()) for each in row)
        )
        counts.append([(2 * len(wanted & each), len(wanted) + len(each)) for each in found])
    table, rng = np.array(counts, dtype=float).reshape(-1, 4), np.random.default_rng(0)
    draws = (rng.integers(len(table), size=len(table)) for _ in range(SAMPLES))
    sums = np.array([np.bincount(draw, minlength=len(table)) @ table for draw in draws])
    first, second = _f_scores(sums)
    low, high = np.percentile(first - second, [(100 - LEVEL) / 2, (100 + LEVEL) / 2]).tolist()
    own, others = (float(each[0]) for each in _f_scores(table.sum(axis=0, keepdims=True)))
    return {
        "LF": own,
        "other_LF": others,
        "difference": own - others,
        "interval": [low, high],
        "differs": low > 0 or high < 0,
    }


def _f_scores(sums: np.ndarray) -> np.ndarray:
    return (100 * sums[:, ::2] / np.maximum(sums[:, 1::2], 1)).T
