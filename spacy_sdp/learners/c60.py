"""The C6.0 rule learner of Barzdins, Paikens and Gosko (SemEval 2015, section 3)."""

from collections.abc import Callable, Sequence

import numpy as np

from ..errors import SdpError
from .columns import Columns, count_examples
from .rule_index import ANY, RuleIndex
from .rule_ranking import describe, fit_weights
from .rule_search import distinct_rows, exhaustive_search, greedy_search
from .rules import RuleList, laplace_ratio

SEARCHES = {"greedy": greedy_search, "exhaustive": exhaustive_search}
MAX_EXHAUSTIVE_FEATURES = 12
MAX_HELD_OUT_EXAMPLES = 100_000


def learn_rules(
    columns: Columns,
    classes: Sequence[str],
    *,
    search: str = "greedy",
    min_count: int = 1,
    min_ratio: float = 0.0,
    smoothing: float = 1.0,
    anchors: Sequence[str] = (),
    held_out: float = 0.0,
) -> RuleList:
    """Learn rules that are right at least `min_count` times, with a ratio above `min_ratio`.

    With `min_ratio` 0 some rule matches every example: at worst the one without conditions.
    The ratio is (p + smoothing) / (p + n + 2 * smoothing), which at 1 is Laplace's. Less
    smoothing lets a rare word's own rule beat a general one that has exceptions.

    Two settings go beyond the paper. Greedy search runs once from each feature in `anchors`, so
    that every rule tests one of them. With a `held_out` share, the last examples serve to learn
    the rules' order, in place of the ratio. The rules themselves come from all examples.

    >>> rules = learn_rules({"tag": ["DT", "DT", "CD"]}, ["q", "q", "card"])
    >>> rules.predict({"tag": ["CD", "XX"]})
    ['card', 'q']
    """
    _check(columns, classes, search, smoothing)
    _check_extensions(columns, search, anchors, held_out)

    def rate(positives: np.ndarray, negatives: np.ndarray) -> np.ndarray:
        # More conditions never add positives, so a rule with too few is a dead end.
        enough = (positives >= min_count) & (laplace_ratio(positives, 0, smoothing) > min_ratio)
        return laplace_ratio(positives, negatives, smoothing) * enough

    def find(codes: np.ndarray, classes: np.ndarray) -> np.ndarray:
        starts = [list(columns).index(name) for name in anchors]
        found = [table for start in starts for table in greedy_search(codes, classes, rate, start)]
        tables = found if anchors else SEARCHES[search](codes, classes, rate)
        table = np.vstack([_default_rule(len(codes), classes), *tables]).astype(np.int32)
        table = table[distinct_rows(table)[0]]
        return table[laplace_ratio(table[:, -2], table[:, -1], smoothing) > min_ratio]

    values, encoded = zip(*map(_encode, columns.values()))
    codes, (labels, class_codes) = np.stack(encoded), _encode(classes)
    if held_out:
        table, scores = _score_on_held_out(find, codes, class_codes, held_out)
    else:
        table = find(codes, class_codes)
        scores = laplace_ratio(table[:, -2], table[:, -1], smoothing)
    table = _rank(table, scores)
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


def _check_extensions(
    columns: Columns, search: str, anchors: Sequence[str], held_out: float
) -> None:
    if unknown := [name for name in anchors if name not in columns]:
        raise SdpError(f"The anchors {unknown} are not among the features {list(columns)}.")
    if anchors and search != "greedy":
        raise SdpError("Anchors are where greedy search starts. Exhaustive search takes none.")
    if not 0 <= held_out < 1:
        raise SdpError(f"held_out is a share: at least 0 and below 1, not {held_out}.")


def _encode(column: Sequence[str]) -> tuple[list[str], np.ndarray]:
    values = sorted(set(column))
    codes = dict(zip(values, range(len(values))))
    return values, np.fromiter(map(codes.__getitem__, column), np.int32, len(column))


def _default_rule(n_features: int, classes: np.ndarray) -> np.ndarray:
    frequencies = np.bincount(classes)
    commonest = frequencies.max()
    return np.array(
        [*[ANY] * n_features, frequencies.argmax(), commonest, len(classes) - commonest]
    )


def _score_on_held_out(
    find: Callable[[np.ndarray, np.ndarray], np.ndarray],
    codes: np.ndarray,
    classes: np.ndarray,
    share: float,
) -> tuple[np.ndarray, np.ndarray]:
    """The rules of all examples, scored as those of the first examples fared on the last."""
    class_shares = np.bincount(classes) / len(classes)
    cut = len(classes) - min(int(share * len(classes)), MAX_HELD_OUT_EXAMPLES)
    table = _majority_rules(find(codes[:, :cut], classes[:cut]))
    weights = fit_weights(table, describe(table, class_shares), codes[:, cut:], classes[cut:])
    table = _majority_rules(find(codes, classes))
    return table, describe(table, class_shares) @ weights


def _majority_rules(table: np.ndarray) -> np.ndarray:
    """Of the rules that share a pattern, the one that is right most often."""
    table = table[np.argsort(-table[:, -2], kind="stable")]
    return table[distinct_rows(table[:, :-3])[0]]


def _rank(table: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Sort by score, the shorter of equals first, and drop the rules that could never apply."""
    table = table[np.lexsort([(table[:, :-3] != ANY).sum(axis=1), -scores])]
    # A rule that matches another's pattern matches all that the other does.
    patterns = table[:, :-3]
    return table[RuleIndex(patterns).match(patterns.T) == np.arange(len(table))]


def _keep_used(values: list[str], codes: np.ndarray) -> list[str]:
    """The values that `codes` names. Renumbers `codes` in place to match."""
    named = codes != ANY
    used, codes[named] = np.unique(codes[named], return_inverse=True)
    return [values[code] for code in used]
