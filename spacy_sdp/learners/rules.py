"""An ordered list of classification rules, as C6.0 learns them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any, TypeVar

import numpy as np

from ..errors import ModelError
from .columns import Columns, count_examples, pack_array, unpack_array
from .rule_index import ANY, RuleIndex

FORMAT_VERSION = 1

Count = TypeVar("Count", float, np.ndarray)


def laplace_ratio(positives: Count, negatives: Count | int, smoothing: float = 1.0) -> Count:
    return (positives + smoothing) / (positives + negatives + 2 * smoothing)


@dataclass(frozen=True)
class Rule:
    """If each feature has the value in `conditions`, then the class is `label`.

    Of the training examples that match, `positives` have that class and `negatives` another.
    """

    conditions: dict[str, str]
    label: str
    positives: int
    negatives: int
    smoothing: float = 1.0

    @property
    def ratio(self) -> float:
        return laplace_ratio(self.positives, self.negatives, self.smoothing)

    def __str__(self) -> str:
        tests = " and ".join(f"{name} = {value!r}" for name, value in self.conditions.items())
        return (
            f"{f'if {tests} then' if tests else 'otherwise'} {self.label!r} "
            f"(p={self.positives}, n={self.negatives}, ratio={self.ratio:.3f})"
        )


def format_rules(rules: Iterable[Rule]) -> str:
    """A table like figure 2 of Barzdins et al. (2015), in which `_` matches any value."""
    rules = list(rules)
    features = list(dict.fromkeys(name for rule in rules for name in rule.conditions))
    rows = [["", *features, "", "class", "p", "n", "Laplace"]]
    for rule in rules:
        pattern = [_cell(rule.conditions.get(name)) for name in features]
        counts = [str(rule.positives), str(rule.negatives), f"{rule.ratio:.3f}"]
        rows.append(["if(", *pattern, ")then", _cell(rule.label), *counts])
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _cell(value: str | None) -> str:
    if value is None:
        return "_"
    return value if value not in ("", "_") and value.isprintable() else repr(value)


class RuleList(Sequence[Rule]):
    """Rules, best first. An example takes the class of the first rule that it matches.

    `patterns[rule, feature]` is a position in that feature's list in `values`, or ANY.
    `outcomes[rule]` is a position in `labels`, then the counts of positives and negatives.
    """

    def __init__(
        self,
        values: Mapping[str, Sequence[str]],
        labels: Sequence[str],
        patterns: np.ndarray,
        outcomes: np.ndarray,
        smoothing: float,
    ) -> None:
        self.features = list(values)
        self.labels = list(labels)
        self.smoothing = smoothing
        self._values = [list(known) for known in values.values()]
        self._codes = [dict(zip(known, range(len(known)))) for known in self._values]
        self._patterns, self._outcomes = patterns, outcomes
        self._index = RuleIndex(patterns)

    def __len__(self) -> int:
        return len(self._patterns)

    def __getitem__(self, position: Any) -> Any:
        if isinstance(position, slice):
            return [self[i] for i in range(len(self))[position]]
        label, positives, negatives = self._outcomes[position].tolist()
        conditions = {
            name: known[code]
            for name, known, code in zip(self.features, self._values, self._patterns[position])
            if code != ANY
        }
        return Rule(conditions, self.labels[label], positives, negatives, self.smoothing)

    def __str__(self) -> str:
        return format_rules(self)

    def match(self, columns: Columns) -> np.ndarray:
        """For each example, the position of the rule that labels it, or -1 if none does."""
        size = count_examples(columns, self.features)
        codes = np.empty((len(self.features), size), np.int32)
        for row, name, known in zip(codes, self.features, self._codes):
            row[:] = np.fromiter(map(known.get, columns[name], repeat(ANY)), np.int32, size)
        return self._index.match(codes)

    def predict(self, columns: Columns) -> list[str | None]:
        """For each example, its class, or None if no rule matches."""
        matches = self.match(columns)
        labels = np.full(len(matches), -1)
        labels[matches >= 0] = self._outcomes[matches[matches >= 0], 0]
        names = [*self.labels, None]
        return [names[label] for label in labels.tolist()]

    def outcomes(self, positions: np.ndarray) -> tuple[list[str], list[float]]:
        """The class and the ratio of each of these rules, without making the rules."""
        labels, positives, negatives = self._outcomes[positions].T
        ratios = laplace_ratio(positives, negatives, self.smoothing)
        return [self.labels[label] for label in labels.tolist()], ratios.tolist()

    def to_data(self) -> dict[str, Any]:
        """Plain msgpack data. Arrays go column by column, which compresses far better."""
        return {
            "version": FORMAT_VERSION,
            "features": self.features,
            "values": self._values,
            "labels": self.labels,
            "smoothing": self.smoothing,
            "patterns": pack_array(self._patterns.T, "<i4"),
            "outcomes": pack_array(self._outcomes.T, "<i4"),
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "RuleList":
        try:
            if data["version"] != FORMAT_VERSION:
                raise ValueError(f"format {data['version']!r}, not {FORMAT_VERSION}")
            values = dict(zip(data["features"], data["values"], strict=True))
            outcomes = unpack_array(data["outcomes"], "<i4").reshape(3, -1).T
            patterns = unpack_array(data["patterns"], "<i4").reshape(len(values), len(outcomes)).T
            sizes = [len(known) for known in values.values()]
            if (patterns < ANY).any() or (patterns >= sizes).any():
                raise ValueError("a rule names an unknown value")
            if (outcomes < 0).any() or (outcomes[:, 0] >= len(data["labels"])).any():
                raise ValueError("a rule has an unknown class or a negative count")
            return cls(values, data["labels"], patterns, outcomes, data["smoothing"])
        except (KeyError, TypeError, ValueError) as error:
            raise ModelError(f"Cannot read the saved rules: {error}.") from error
