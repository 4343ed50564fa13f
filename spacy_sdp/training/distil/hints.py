"""A student learns to predict the teacher's word vectors too (Romero et al. 2015).

A graph says a few bits about a word, and a vector far more, so the same text teaches more.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from thinc.api import Model

from ...ml.dense import Array, Dense

WIDTH = 256
# Hints are bytes, with so many steps to a standard deviation.
_STEPS = 32


def projection(teacher: Model) -> np.ndarray:
    """A random mix of what the teacher's scorers read from a vector."""
    width = teacher.get_ref("encoder").get_dim("nO")
    first_layers = (next(_dense_layers(scorer, width)) for scorer in teacher.layers[1:])
    read = np.hstack([teacher.ops.to_numpy(layer.get_param("W")) for layer in first_layers])
    return read @ np.random.default_rng(0).standard_normal((read.shape[1], WIDTH), np.float32)


def _dense_layers(scorer: Model, inputs: int) -> Iterator[Model]:
    nodes = scorer.walk(order="dfs_pre")
    return (node for node in nodes if node.name == "dense" and node.get_dim("nI") == inputs)


def as_hints(projected: np.ndarray) -> np.ndarray:
    """Each column is standardised, as a few of a transformer's are always huge."""
    scaled = (projected - projected.mean(axis=0)) * (_STEPS / (projected.std(axis=0) + 1e-6))
    return scaled.round().clip(-127, 127).astype(np.int8)


class HintTask:
    """A linear map from the student's vectors to the hints. It has no part in prediction."""

    def __init__(self, width: int, weight: float) -> None:
        self.weight, self.model = weight, Dense(WIDTH, width)
        # From zero, so that a trained encoder gets no random gradients at first.
        self.model.set_param("W", self.model.ops.alloc2f(width, WIDTH))
        self.model.set_param("b", self.model.ops.alloc1f(WIDTH))

    def learn(self, vectors: Array, hints: np.ndarray) -> tuple[float, Array]:
        """Return the loss, which is half of each word's mean squared error, and its gradient."""
        errors, backprop = self.model.begin_update(vectors)
        errors -= hints * np.float32(1 / _STEPS)
        scale = self.weight / WIDTH
        return 0.5 * scale * float(np.vdot(errors, errors)), backprop(scale * errors)

    def to_bytes(self, exclude: Sequence[str] = ()) -> bytes:
        return self.model.to_bytes()

    def from_bytes(self, saved: bytes, exclude: Sequence[str] = ()) -> None:
        self.model.from_bytes(saved)
