"""The C6.0 rule learner of Barzdins, Paikens and Gosko (SemEval 2015, section 3)."""

from collections.abc import Sequence

import numpy as np

from ..errors import SdpError
from .columns import Columns, count_examples
from .rule_index import ANY, RuleIndex
from .rule_search import distinct_rows, exhaustive_search, greedy_search
from .rules import RuleList, laplace_ratio

SEARCHES = {"greedy": greedy_search, "exhaustive": exhaustive_search}
MAX_EXHAUSTIVE_FEATURES = 12


def learn_rules(
    columns: Columns,
    classes: Sequence[str],
    *,
    search: str = "greedy",
    min_count: int = 1,
    min_ratio: float = 0.0,
    smoothing: float = 1.0,
) -> RuleList:
    """Learn rules that are right at least `min_count` times, with a ratio above `min_ratio`.

    With `min_ratio` 0 some rule matches every example: at worst the one without conditions.
    The ratio is (p + smoothing) / (p + n + 2 * smoothing), which at 1 is Laplace's. Less
    smoothing lets a rare word's own rule beat a general one that has exceptions.

    >>> rules = learn_rules({"tag": ["DT", "DT", "CD"]}, ["q", "q", "card"])
    >>> rules.predict({"tag": ["CD", "XX"]})
    ['card', 'q']
    """
    _check(columns, classes, search, smoothing)

    def rate(positives: np.ndarray, negatives: np.ndarray) -> np.ndarray:
        # More conditions never add positives, so a rule with too few is a dead end.
        enough = (positives >= min_count) & (laplace_ratio(positives, 0, smoothing) > min_ratio)
        return laplace_ratio(positives, negatives, smoothing) * enough

    values, encoded = zip(*map(_encode, columns.values()))
    labels, class_codes = _encode(classes)
    frequencies = np.bincount(class_codes)
    commonest = frequencies.max()
    default = [*[ANY] * len(columns), frequencies.argmax(), commonest, len(classes) - commonest]
    found = SEARCHES[search](np.stack(encoded), class_codes, rate)
    table = _rank(np.vstack([np.array(default), *found]).astype(np.int32), min_ratio, smoothing)
    patterns, outcomes = table[:, :-3], table[:, -3:]
    used = {name: _keep_used(*pair) for name, pair in zip(columns, zip(values, patterns.T))}
    return RuleList(used, labels, patterns, outcomes, smoothing)


def _check(columns: Columns, classes: Sequence[str], search: str, smoothing: float) -> None:
    size = count_examples(columns, list(columns))
    if size != len(classes):
        raise SdpError(f"There are {size} examples, but {len(classes)} classes.")
    if not size:
        raise SdpError("There are no examples to learn rules from.")
    if not smoothing > 0:
        raise SdpError(f"smoothing must be above 0, but is {smoothing}.")
    if search not in SEARCHES:
        raise SdpError(f"Unknown search {search!r}. Choose from: {', '.join(SEARCHES)}.")
    if search == "exhaustive" and len(columns) > MAX_EXHAUSTIVE_FEATURES:
        raise SdpError(
            f"Exhaustive search takes at most {MAX_EXHAUSTIVE_FEATURES} features, and there are "
            f"{len(columns)}. Use greedy search, or fewer features."
        )


def _encode(column: Sequence[str]) -> tuple[list[str], np.ndarray]:
    values = sorted(set(column))
    codes = dict(zip(values, range(len(values))))
    return values, np.fromiter(map(codes.__getitem__, column), np.int32, len(column))


def _rank(table: np.ndarray, min_ratio: float, smoothing: float) -> np.ndarray:
    """Sort by ratio, the shorter of equals first, and drop the rules that could never apply."""
    table = table[distinct_rows(table)[0]]
    ratios = laplace_ratio(table[:, -2], table[:, -1], smoothing)
    order = np.lexsort([(table[:, :-3] != ANY).sum(axis=1), -ratios])
    table = table[order[ratios[order] > min_ratio]]
    # A rule that matches another's pattern matches all that the other does.
    patterns = table[:, :-3]
    return table[RuleIndex(patterns).match(patterns.T) == np.arange(len(table))]


def _keep_used(values: list[str], codes: np.ndarray) -> list[str]:
    """The values that `codes` names. Renumbers `codes` in place to match."""
    named = codes != ANY
    used, codes[named] = np.unique(codes[named], return_inverse=True)
    return [values[code] for code in used]
