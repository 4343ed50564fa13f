"""A log-linear (maximum-entropy) classifier over hashed feature templates.

An example is a row of integer atoms, such as the hashes of words and tags. A template joins some
of its atoms into one feature, and a feature has a weight for each class that it was seen with.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from hashlib import shake_128
from typing import Any

import numpy as np

from ..errors import SdpError
from .columns import pack_array, unpack_array

_BATCH_SIZE = 128
_NEGLIGIBLE_GRADIENT = 1e-3
_STORED = {"features": "<u8", "sizes": "<i4", "classes": "<i4", "weights": "<f4"}


class Templates:
    """Templates such as `"s0.w i0.t"`, over atoms with the given names.

    >>> Templates(["a", "a b"], ["a", "b"]).hash([np.array([[1, 2], [1, 3]])]).shape
    (2, 2)
    """

    def __init__(self, templates: Sequence[str], atoms: Sequence[str]) -> None:
        parts = [template.split() for template in templates]
        if unknown := sorted({atom for names in parts for atom in names} - set(atoms)):
            raise SdpError(f"Unknown atoms in templates: {unknown}. Choose from {list(atoms)}.")
        width = max(map(len, parts))
        self._columns = np.zeros((width, len(parts)), dtype=np.intp)
        self._factors = np.zeros((width, len(parts)), dtype=np.uint64)
        self._seeds = np.zeros(len(parts), dtype=np.uint64)
        for i, names in enumerate(parts):
            digest = shake_128(" ".join(names).encode()).digest(8 * (len(names) + 1))
            numbers = np.frombuffer(digest, "<u8") | np.uint64(1)
            self._columns[: len(names), i] = [atoms.index(name) for name in names]
            self._seeds[i], self._factors[: len(names), i] = numbers[0], numbers[1:]

    @staticmethod
    def split(text: str) -> list[str]:
        """The templates of a text that parts them with bars and line breaks."""
        return [part.strip() for part in text.replace("\n", "|").split("|") if part.strip()]

    def hash(self, blocks: Sequence[np.ndarray]) -> np.ndarray:
        """Blocks of columns of atoms -> features[example, template], as sums modulo 2^64."""
        atoms = np.concatenate([block.astype(np.uint64) for block in blocks], axis=1)
        features = np.tile(self._seeds, (len(atoms), 1))
        for start in range(0, len(atoms), _BATCH_SIZE):  # in pieces that stay in the cache
            piece = slice(start, start + _BATCH_SIZE)
            for columns, factors in zip(self._columns, self._factors):
                features[piece] += atoms[piece].take(columns, axis=1) * factors
        return features


@dataclass(frozen=True)
class Training:
    """AdaGrad on the log loss. Features seen under `min_count` times get no weights, and each
    feature of an example is left out with probability `dropout`, which does a prior's job."""

    epochs: int = 3
    learn_rate: float = 0.1
    dropout: float = 0.3
    min_count: int = 2

    def __post_init__(self) -> None:
        if min(self.epochs, self.learn_rate, self.min_count) <= 0 or not 0 <= self.dropout < 1:
            raise SdpError(f"Settings must be positive, and dropout from 0 to below 1: {self}.")


class LogLinear:
    """Sorted feature hashes, each with a run of `sizes[i]` classes and their weights."""

    def __init__(
        self,
        n_classes: int,
        features: np.ndarray,
        sizes: np.ndarray,
        classes: np.ndarray,
        weights: np.ndarray,
    ) -> None:
        self.n_classes, self.features, self.sizes = n_classes, features, sizes
        self.classes, self.weights = classes, weights
        self._starts = np.cumsum(sizes) - sizes

    @classmethod
    def train(
        cls,
        features: np.ndarray,
        gold: np.ndarray,
        n_classes: int,
        training: Training,
        penalties: np.ndarray | None = None,
    ) -> "LogLinear":
        """`penalties[example, class]` is -inf where a class is ruled out, and else 0."""
        frequent = [_distinct(column, training.min_count) for column in features.T]
        known = _distinct(np.concatenate(frequent))
        ids = np.column_stack([_find(known, column) for column in features.T])
        seen = np.concatenate([_distinct(column * np.int64(n_classes) + gold) for column in ids.T])
        owners, classes = np.divmod(_distinct(seen[seen >= 0]), n_classes)
        sizes = np.bincount(owners, minlength=len(known))
        model = cls(n_classes, known, sizes, classes, np.zeros(len(classes), "f"))
        model._fit(ids, gold, training, penalties)
        return model

    def scores(self, features: np.ndarray) -> np.ndarray:
        """scores[example, class], whose softmax gives the probabilities."""
        ids = _find(self.features, features)
        return self._sum(*self._expand(ids, ids >= 0), len(ids))

    def _expand(self, ids: np.ndarray, used: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Every weight that the used features touch, and its cell in the flat score matrix."""
        examples, ids = used.nonzero()[0], ids[used]
        sizes = self.sizes.take(ids)
        touched = np.repeat(self._starts.take(ids) - (np.cumsum(sizes) - sizes), sizes)
        touched += np.arange(len(touched))
        return touched, np.repeat(examples * self.n_classes, sizes) + self.classes.take(touched)

    def _sum(self, touched: np.ndarray, cells: np.ndarray, n_examples: int) -> np.ndarray:
        sums = np.bincount(cells, self.weights.take(touched), n_examples * self.n_classes)
        return sums.reshape(n_examples, self.n_classes).astype("f")

    def _fit(
        self, ids: np.ndarray, gold: np.ndarray, training: Training, penalties: np.ndarray | None
    ) -> None:
        rng = np.random.default_rng(0)
        gradient, squares = np.zeros_like(self.weights), np.full_like(self.weights, 0.01)
        for _ in range(training.epochs):
            order = rng.permutation(len(ids))
            for start in range(0, len(order), _BATCH_SIZE):
                batch = order[start : start + _BATCH_SIZE]
                rows = ids[batch]
                used = (rows >= 0) & (rng.random(rows.shape, "f") >= training.dropout)
                touched, cells = self._expand(rows, used)
                scores = self._sum(touched, cells, len(batch))
                errors = softmax(scores if penalties is None else scores + penalties[batch])
                errors[np.arange(len(batch)), gold[batch]] -= 1
                wrong = (np.abs(errors) > _NEGLIGIBLE_GRADIENT).ravel()[cells].nonzero()[0]
                touched = touched[wrong]
                np.add.at(gradient, touched, errors.ravel()[cells[wrong]])
                # A weight that is touched twice is assigned the same value twice.
                step = gradient[touched]
                squares[touched] = total = squares[touched] + step * step
                self.weights[touched] -= training.learn_rate * step / np.sqrt(total)
                gradient[touched] = 0
        self.weights *= 1 - training.dropout

    def to_data(self) -> dict[str, Any]:
        arrays = {name: pack_array(getattr(self, name), dtype) for name, dtype in _STORED.items()}
        return {"n_classes": self.n_classes, **arrays}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "LogLinear":
        arrays = {name: unpack_array(data[name], dtype) for name, dtype in _STORED.items()}
        model = cls(data["n_classes"], **arrays)
        if not (
            len(model.features) == len(model.sizes)
            and model.sizes.sum() == len(model.classes) == len(model.weights)
            and ((model.classes >= 0) & (model.classes < model.n_classes)).all()
        ):
            raise ValueError("the arrays of a log-linear model do not fit together")
        return model


def softmax(scores: np.ndarray) -> np.ndarray:
    powers = np.exp(scores - scores.max(axis=1, keepdims=True))
    return powers / powers.sum(axis=1, keepdims=True)


def _distinct(values: np.ndarray, min_count: int = 1) -> np.ndarray:
    distinct, counts = np.unique(values, return_counts=True)
    return distinct[counts >= min_count]


def _find(known: np.ndarray, features: np.ndarray) -> np.ndarray:
    """Each feature's place in `known`, or -1."""
    if not len(known):
        return np.full(features.shape, -1, dtype=np.int32)
    places = np.minimum(np.searchsorted(known, features), len(known) - 1)
    return np.where(known[places] == features, places, -1).astype(np.int32)
