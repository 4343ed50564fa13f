"""C6.0's two searches for the rules that classify each training example best.

Both take codes[feature, example] and classes[example]. For each example they find a rule with
one condition, with two, and so on, and keep those that beat all of its shorter rules. They yield
tables with a row a rule: the pattern, the class, and the counts of positives and negatives.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from .rule_index import ANY, find_sorted, pair_keys

# The quality of rules, from their counts of positives and negatives.
Rate = Callable[[np.ndarray, np.ndarray], np.ndarray]


class _Best:
    """For each of some examples, the best choice offered so far. The first of equals stays."""

    def __init__(self, ratios: np.ndarray, rate: Rate) -> None:
        self.ratios = ratios.copy()
        self.choices = np.full(len(ratios), -1)
        self.counts = np.zeros((2, len(ratios)), np.int32)
        self._rate = rate

    def offer(self, choice: int, positives: np.ndarray, negatives: np.ndarray) -> None:
        ratios = self._rate(positives, negatives)
        better = np.flatnonzero(ratios > self.ratios)
        self.ratios[better] = ratios[better]
        self.choices[better] = choice
        self.counts[:, better] = positives[better], negatives[better]


class _Members(NamedTuple):
    """Pairs of a pattern and an example that matches it."""

    patterns: np.ndarray
    examples: np.ndarray

    def select(self, which: np.ndarray) -> "_Members":
        return _Members(self.patterns[which], self.examples[which])


def distinct_rows(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The position of one copy of each distinct row, and for each row the number of its copy."""
    table = np.ascontiguousarray(table)
    rows = table.view(f"V{table.shape[1] * table.itemsize}").ravel()
    return np.unique(rows, return_index=True, return_inverse=True)[1:]


def greedy_search(
    codes: np.ndarray, classes: np.ndarray, rate: Rate, anchor: int | None = None
) -> Iterator[np.ndarray]:
    """Give each example's rule the condition that raises its ratio most, until none does.

    With an `anchor`, the first condition is on that feature, whatever its ratio.
    All examples take each step together. Those with the same pattern share its `cover`, the
    examples that it matches, so that one sort a feature counts every candidate of the step.
    """
    n_classes = int(classes.max()) + 1
    patterns = np.full((1, len(codes)), ANY, np.int32)
    cover = seekers = _Members(np.zeros(len(classes), np.int32), np.arange(len(classes)))
    ratios = _prior_ratios(classes, rate) if anchor is None else np.zeros(len(classes))
    candidates = range(len(codes)) if anchor is None else [anchor]
    while len(ratios):
        best = _Best(ratios, rate)
        for feature in candidates:
            values = codes[feature]
            n_values = np.int64(values.max()) + 1
            covered, sought = (
                (m.patterns * n_values + values[m.examples]) * n_classes + classes[m.examples]
                for m in (cover, seekers)
            )
            best.offer(feature, *_count(covered, sought, n_classes))
        candidates = range(len(codes))
        improved = np.flatnonzero(best.choices >= 0)
        if not len(improved):
            return
        seekers, features = seekers.select(improved), best.choices[improved]
        values = codes[features, seekers.examples]
        steps = np.column_stack([seekers.patterns, features, values, classes[seekers.examples]])
        first, step_of_seeker = distinct_rows(steps)
        steps, counts = steps[first], best.counts.T[improved[first]]
        grown = patterns[steps[:, 0]]
        grown[np.arange(len(steps)), steps[:, 1]] = steps[:, 2]
        yield np.column_stack([grown, steps[:, 3], counts]).astype(np.int32)

        # A rule without negatives can only lose positives.
        impure = counts[:, 1] > 0
        first, pattern_of_step = distinct_rows(grown[impure])
        patterns = grown[impure][first]
        cover = _narrow(cover, steps[impure][first], codes)
        going_on = impure[step_of_seeker]
        new_patterns = pattern_of_step[(impure.cumsum() - 1)[step_of_seeker[going_on]]]
        seekers = _Members(new_patterns, seekers.examples[going_on])
        ratios = best.ratios[improved[going_on]]


def _narrow(cover: _Members, steps: np.ndarray, codes: np.ndarray) -> _Members:
    """The cover of new patterns, each made by a step: (old pattern, feature, value)."""
    patterns, examples = [cover.patterns[:0]], [cover.examples[:0]]
    for feature in np.unique(steps[:, 1]):
        children = np.flatnonzero(steps[:, 1] == feature).astype(np.int32)
        keys = pair_keys(steps[children, 0], steps[children, 2])
        order = np.argsort(keys)
        old = cover.select(np.isin(cover.patterns, steps[children, 0], kind="table"))
        wanted = pair_keys(old.patterns, codes[feature][old.examples])
        found, places = find_sorted(keys[order], wanted)
        patterns.append(children[order][places])
        examples.append(old.examples[found])
    return _Members(np.concatenate(patterns), np.concatenate(examples))


def exhaustive_search(codes: np.ndarray, classes: np.ndarray, rate: Rate) -> Iterator[np.ndarray]:
    """Try every subset of each example's features: twice the time for each further feature."""
    n_classes = int(classes.max()) + 1
    ratios = _prior_ratios(classes, rate)
    best_of_size = [_Best(ratios, rate) for _ in codes]

    def visit(subset: int, groups: np.ndarray) -> None:
        for feature in range(subset.bit_length(), len(codes)):
            subgroups = np.unique(pair_keys(groups, codes[feature]), return_inverse=True)[1]
            keys = subgroups * n_classes + classes
            larger = subset | 1 << feature
            best_of_size[subset.bit_count()].offer(larger, *_count(keys, keys, n_classes))
            visit(larger, subgroups)

    visit(0, np.zeros_like(classes))
    for best in best_of_size:
        improved = np.flatnonzero(best.ratios > ratios)
        ratios = np.maximum(ratios, best.ratios)
        chosen = best.choices[improved, None] >> np.arange(len(codes)) & 1
        patterns = np.where(chosen, codes.T[improved], ANY)
        yield np.column_stack([patterns, classes[improved], best.counts.T[improved]])


def _prior_ratios(classes: np.ndarray, rate: Rate) -> np.ndarray:
    positives = np.bincount(classes)[classes]
    return rate(positives, len(classes) - positives)


def _count(
    covered: np.ndarray, sought: np.ndarray, n_classes: int
) -> tuple[np.ndarray, np.ndarray]:
    """Positives and negatives of each sought key, a key being pattern * n_classes + class."""
    covered = np.sort(covered)
    keys, inverse = np.unique(sought, return_inverse=True)
    first_class = keys - keys % n_classes
    positives = covered.searchsorted(keys + 1) - covered.searchsorted(keys)
    matches = covered.searchsorted(first_class + n_classes) - covered.searchsorted(first_class)
    return positives[inverse], (matches - positives)[inverse]
