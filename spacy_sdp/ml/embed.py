"""Sums the embeddings of a word's features, and updates only the rows that a batch used."""

import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any, Protocol

import numpy as np
from thinc.api import Model

from ..errors import SdpError
from .batch import Batch
from .dense import Array, sum_by_row
from .features import ANNOTATIONS, check_features, word_features

_MAX_CACHED_WORDS = 50_000
# These can single out one word, so they are hidden at times to train their "unknown" rows.
_LEXICAL = ("NORM", "LEMMA")


class HasRate(Protocol):
    learn_rate: float


class FeatureEmbed(Model):
    """Maps a Batch to `(vectors, row_of_word)`.

    In prediction there is a vector for each distinct word. In training there is one for each word,
    and `row_of_word` is None. Row `i` of the table stands for an unknown value of feature `i`.
    """

    def __init__(
        self, width: int, features: Sequence[str], min_count: int, word_dropout: float
    ) -> None:
        check_features(features)
        super().__init__(
            "feature_embed",
            forward,
            init=init,
            dims={"nO": width},
            params={"E": None, "counts": None},
            attrs={
                "features": sorted(features, key=lambda feature: feature in ANNOTATIONS),
                "values": [],
                "clusters": {},
            },
        )
        self.min_count, self.word_dropout = min_count, word_dropout
        self.reset()

    def reset(self) -> None:
        """Derive all from the table anew. Prediction, which threads share, builds nothing."""
        self._row_of_value: list[dict[str, int]] = []
        row = len(self.attrs["features"])
        for values in self.attrs["values"]:
            self._row_of_value.append(dict(zip(values, range(row, row + len(values)))))
            row += len(values)
        self.rows_of_word: dict[Any, bytes] = {}
        self._gradients: list[tuple[np.ndarray, Array]] = []
        self._step = 0

    def rows(self, batch: Batch) -> tuple[np.ndarray, np.ndarray]:
        """Table rows as (distinct words, features), and which distinct word each word is."""
        keys: list[Any] = list(chain.from_iterable(segment.words for segment in batch.segments))
        annotations = self._annotations(batch)
        if annotations:
            keys = list(zip(keys, *annotations))
        distinct = dict(zip(dict.fromkeys(keys), range(len(keys))))
        row_of_word = np.fromiter(map(distinct.__getitem__, keys), np.intp, len(keys))
        known = self.rows_of_word.get
        packed = bytearray().join([known(key) or self._lookup(key) for key in distinct])
        return np.frombuffer(packed, np.intp).reshape(-1, len(self.attrs["features"])), row_of_word

    def count_values(self, batch: Batch) -> list[Counter[str]]:
        words = Counter(word for segment in batch.segments for word in segment.words)
        counts: list[Counter[str]] = [Counter() for _ in self._word_values("")]
        for word, count in words.items():
            for counter, value in zip(counts, self._word_values(word)):
                counter[value] += count
        return counts + [Counter(column) for column in self._annotations(batch)]

    def add_values(self, batch: Batch, min_count: int) -> None:
        """Give the batch's unknown values rows of their own, which start as the unknown row."""
        new = [
            {value: n for value, n in counter.items() if n >= min_count and value not in known}
            for counter, known in zip(self.count_values(batch), self._row_of_value)
        ]
        if not any(new):
            return
        sources, counts = list(range(len(new))), self.ops.to_numpy(self.get_param("counts"))
        new_counts = counts[: len(new)].tolist()
        for unknown, (known, added) in enumerate(zip(self._row_of_value, new)):
            sources += [*known.values(), *[unknown] * len(added)]
            new_counts += [*counts[list(known.values())].tolist(), *added.values()]
        state, rows = self.optimizer_state(), np.array(sources)
        self.attrs["values"] = [[*old, *added] for old, added in zip(self._row_of_value, new)]
        self.set_param("E", self.get_param("E")[self.ops.xp.asarray(rows)])
        self.set_param("counts", self.ops.asarray1f(new_counts))
        # Gradients that wait for an update name the old rows.
        moved = np.empty(len(counts), dtype=np.int64)
        moved[rows[::-1]] = np.arange(len(rows))[::-1]
        waiting = [(moved[used], gradient) for used, gradient in self._gradients]
        self.reset()
        self._gradients = waiting
        if state:
            self.set_optimizer_state({**state, "arrays": [a[rows] for a in state["arrays"]]})

    def add_gradient(self, rows: np.ndarray, d_vectors: Array) -> None:
        self._gradients.append((rows, d_vectors))

    def pop_gradient(self) -> tuple[Array, Array]:
        """The rows used since the last update, and their gradient."""
        rows = np.concatenate([rows for rows, _ in self._gradients])
        d_vectors = self.ops.xp.concatenate([d_vectors for _, d_vectors in self._gradients])
        self._gradients = []
        used, inverse = np.unique(rows.ravel(), return_inverse=True)
        repeated = d_vectors.repeat(rows.shape[1], axis=0)
        return self.ops.xp.asarray(used), sum_by_row(self.ops, repeated, inverse, len(used))

    def update_rows(self, optimizer: HasRate) -> None:
        """RMSProp at the optimizer's rate, with one variance a row, decayed when next used."""
        if not self._gradients:
            return
        xp = self.ops.xp
        table: Array = self.get_param("E")
        if not self._step:
            self._variance = xp.zeros(len(table), dtype="float32")
            self._last_used = xp.zeros(len(table), dtype="float32")
        self._step += 1
        used, gradient = self.pop_gradient()
        decay = 0.99
        variance = self._variance[used] * decay ** (self._step - self._last_used[used])
        variance += (1 - decay) * (gradient * gradient).mean(axis=1)
        self._variance[used], self._last_used[used] = variance, self._step
        deviation = xp.sqrt(variance / (1 - decay**self._step)) + 1e-8
        table[used] -= gradient * (optimizer.learn_rate / deviation)[:, None]

    def optimizer_state(self) -> dict[str, Any]:
        if not self._step:
            return {}
        arrays = map(self.ops.to_numpy, (self._variance, self._last_used))
        return {"step": self._step, "arrays": list(arrays)}

    def set_optimizer_state(self, state: dict[str, Any]) -> None:
        if state:
            self._step = state["step"]
            self._variance, self._last_used = map(self.ops.xp.array, state["arrays"])

    def _word_values(self, word: str) -> list[str]:
        features = [feature for feature in self.attrs["features"] if feature not in ANNOTATIONS]
        return word_features(word, features, self.attrs["clusters"])

    def _lookup(self, key: Any) -> bytes:
        """The word's rows as bytes, which join into an array far faster than lists do."""
        word, *annotations = (key,) if isinstance(key, str) else key
        values = self._word_values(word) + annotations
        rows = [self._row_of_value[i].get(value, i) for i, value in enumerate(values)]
        if len(self.rows_of_word) >= _MAX_CACHED_WORDS:
            self.rows_of_word.clear()
        packed = self.rows_of_word[key] = np.array(rows, np.intp).tobytes()
        return packed

    def _annotations(self, batch: Batch) -> list[list[str]]:
        columns = []
        for feature in self.attrs["features"]:
            if feature in ANNOTATIONS:
                name = ANNOTATIONS[feature]
                column = [getattr(s.doc[i], name) for s in batch.segments for i in s.indices]
                if not any(column) and self.attrs["values"]:
                    warnings.warn(
                        f"This parser uses {feature}, which the Doc lacks, so it parses worse. "
                        "Put a component that sets it first, or parse a file that has it.",
                        stacklevel=2,
                    )
                columns.append(column)
        return columns


def forward(model: FeatureEmbed, batch: Batch, is_train: bool) -> tuple[Any, Callable]:
    xp = model.ops.xp
    table: Array = model.get_param("E")
    rows, row_of_word = model.rows(batch)
    if is_train:
        rows = rows[row_of_word]
        counts = model.ops.to_numpy(model.get_param("counts"))
        for column, feature in enumerate(model.attrs["features"]):
            if feature in _LEXICAL and model.word_dropout:
                chance = model.word_dropout / (model.word_dropout + counts[rows[:, column]])
                rows[np.random.random(len(rows)) < chance, column] = column
    vectors = table.take(xp.asarray(rows.T), axis=0).sum(axis=0)

    def backprop(d_vectors: Array) -> None:
        model.add_gradient(rows, d_vectors)

    return (vectors, None if is_train else xp.asarray(row_of_word)), backprop


def init(model: FeatureEmbed, X: Batch, Y: object = None) -> None:
    """The table gets a row for each value that X, the training set, has often enough."""
    features = model.attrs["features"]
    if any(feature.startswith("CLUSTER") for feature in features) != bool(model.attrs["clusters"]):
        raise SdpError(
            "A CLUSTER feature and a cluster file go together. Name the file as `clusters` in the "
            "component's [initialize.components] section."
        )
    model.attrs["values"] = []
    counters = model.count_values(X)
    counts = [1] * len(features)
    for counter in counters:
        frequent = [value for value, count in counter.most_common() if count >= model.min_count]
        model.attrs["values"].append(frequent)
        counts += [min(counter[value], 10_000) for value in frequent]
    table: Array = np.random.normal(0, 0.15, (len(counts), model.get_dim("nO")))
    model.set_param("E", model.ops.asarray2f(table))
    model.set_param("counts", model.ops.asarray1f(counts))
    model.reset()
