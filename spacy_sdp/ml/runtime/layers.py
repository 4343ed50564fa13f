"""Our own thinc layers on ONNX Runtime. A sentence's result does not depend on its batch."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from thinc.api import Model

from ..dense import LEAK, Projected
from .onnx import Graph
from .quantize import RoundedRows, quantize
from .session import Session, is_installed

# LSTM states lie between -1 and 1.
_STATE_SCALE, _STATE_ZERO = np.array(1 / 127, np.float32), np.array(128, np.uint8)
# A bias that saturates any gate.
_WIDE_OPEN = 50.0


def can_run(model: Model) -> bool:
    return model.ops.xp is np and is_installed()


class _Compiled:
    """A session that follows its layers' weights: it is made anew when they have changed.

    Training changes weights in place, even from other processes, but it always moves the biases.
    """

    def __init__(self) -> None:
        self._made: tuple[list[Any], list[bytes], Session] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), ()

    def _session(self, layers: Sequence[Model], write: Callable[[], Graph]) -> Session:
        weights = [layer.get_param("W") for layer in layers]
        biases = [layer.get_param("b").tobytes() for layer in layers]
        made = self._made
        if made is None or made[1] != biases or any(a is not b for a, b in zip(made[0], weights)):
            made = self._made = weights, biases, Session(write().to_bytes())
        return made[2]


class FastLSTM(_Compiled):
    """Runs a stack of `BiLSTM` layers.

    The int8 kernel takes its scales from the extremes of all that it gets, which would let
    sentences affect each other. So each row has two more features, which hold the extremes and have
    no weights. In the input they are a power of two, and its negative. In the states they are two
    units with all gates wide open, which no other unit can exceed. Sentences go together if they
    have the same length and that same power.
    """

    def __call__(
        self,
        layers: Sequence[Model],
        X: np.ndarray,
        lengths: np.ndarray,
        int8: bool = True,
        base: int = 2,
    ) -> np.ndarray:
        """`X` has a row a word, sentence after sentence. Keep `int8` the same for one object.

        Inputs may have any size. But if a few features are far larger than the rest, as a
        transformer's are, 8 bits leave the rest too few levels: choose `int8=False` then.
        With a `base` of 4, more sentences go together, and some inputs lose a bit.
        """
        session = self._session(layers, lambda: _write_lstms(layers, int8))
        bounded = np.empty((len(X), X.shape[1] + 2), np.float32)
        bounded[:, :-2] = X
        if len(lengths) == 1:
            bound = _power_above(float(np.abs(X).max()), base)
            bounded[:, -2:] = bound, -bound
            return session.run(X=bounded[:, None])[0]
        starts = np.cumsum(lengths) - lengths
        extremes = np.maximum.reduceat(np.abs(X).ravel(), starts * X.shape[1])
        bounds = [_power_above(extreme, base) for extreme in extremes.tolist()]
        bounded[:, -2:] = np.outer(bounds, [1, -1]).repeat(lengths, axis=0)
        groups = defaultdict(list)
        for start, length, bound in zip(starts.tolist(), lengths.tolist(), bounds):
            groups[length, bound].append(start)
        states = np.empty((len(X), layers[-1].get_dim("nO")), np.float32)
        for (length, _), firsts in groups.items():
            rows = np.arange(length)[:, None] + firsts
            states[rows.ravel()] = session.run(X=bounded.take(rows, axis=0))[0]
        return states


def _power_above(value: float, base: int) -> float:
    exponent = math.frexp(value)[1]
    return math.ldexp(1, exponent + -exponent % int(math.log2(base)))


def _write_lstms(layers: Sequence[Model], int8: bool) -> Graph:
    """From `X[time, sentence]` to a row for each time and sentence."""
    graph = Graph()
    X = graph.input("X")
    for layer in layers:
        W, U, b = _with_extremes(layer, parts=1 if layer is layers[0] else 2)
        width, bias = U.shape[1], np.concatenate([b[:, 0], np.zeros_like(b[:, 0])], axis=1)
        if int8:
            (W, W_scales), (U, U_scales) = quantize(W), quantize(U)
            zeros = np.zeros(W_scales.shape, np.int8)
            operator = "com.microsoft.DynamicQuantizeLSTM"
            inputs = [W, U, bias, *[None] * 4, W_scales, zeros, U_scales, zeros]
        else:
            operator, inputs = "LSTM", [W.transpose(0, 2, 1), U.transpose(0, 2, 1), bias]
        states = graph.add(operator, X, *inputs, direction="bidirectional", hidden_size=width)
        states = graph.add("Transpose", states, perm=[0, 2, 1, 3])
        X = graph.add("Reshape", states, _integers(0, 0, -1))
    states = graph.add("Slice", states, _integers(0), _integers(-2), _integers(3))
    graph.output(graph.add("Reshape", states, _integers(-1, layers[-1].get_dim("nO"))))
    return graph


def _integers(*values: int) -> np.ndarray:
    return np.array(values, np.int64)


def _with_extremes(layer: Model, parts: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """W, U and b with two more units, and two more inputs after each of the input's parts."""

    def widened(name: str, parts: int, more_rows: int) -> np.ndarray:
        weights = _in_onnx_order(layer.get_param(name))
        blocks = weights.reshape(2, parts, weights.shape[1] // parts, 4, -1)
        return np.pad(blocks, [(0, 0), (0, 0), (0, more_rows), (0, 0), (0, 2)])

    W, U, b = widened("W", parts, 2), widened("U", 1, 2), widened("b", 1, 0)
    b[..., -2:] = _WIDE_OPEN
    b[..., -1, -1] = -_WIDE_OPEN
    shape = 2, -1, 4 * b.shape[-1]
    return W.reshape(shape), U.reshape(shape), b.reshape(shape)


def _in_onnx_order(weights: Any) -> np.ndarray:
    """Our gates are sigmoids of twice their input."""
    out, write, keep, candidate = np.split(weights, 4, axis=-1)
    return np.concatenate([2 * write, 2 * out, 2 * keep, candidate], axis=-1)


class FusedProjections(_Compiled):
    """Applies several `Dense` layers to the same rows, which it rounds only once."""

    def __call__(self, layers: Sequence[Model], X: np.ndarray, bounded: bool = True) -> np.ndarray:
        """X, with each layer's output attached. Those layers then only pick it up.

        `bounded` rows lie between -1 and 1. Keep it the same for one object.
        """
        X = np.asarray(X, dtype=np.float32)
        outputs = self._session(layers, lambda: _write_projections(layers, bounded)).run(X=X)
        projected = X.view(Projected)
        projected.outputs = {layer.id: output for layer, output in zip(layers, outputs)}
        return projected


def _write_projections(layers: Sequence[Model], bounded: bool) -> Graph:
    graph = Graph()
    X = graph.input("X")
    rows = (
        graph.add("QuantizeLinear", X, _STATE_SCALE, _STATE_ZERO)
        if bounded
        else RoundedRows(graph, X)
    )
    for layer in layers:
        levels, scales = quantize(np.asarray(layer.get_param("W")))
        bias = np.asarray(layer.get_param("b"))
        if isinstance(rows, RoundedRows):
            Y = graph.add("Add", rows.times(levels, scales), bias)
        else:
            inputs = [rows, levels, _STATE_SCALE, scales, _STATE_ZERO, None, bias]
            Y = graph.add("com.microsoft.MatMulIntegerToFloat", *inputs)
        graph.output(graph.add("LeakyRelu", Y, alpha=LEAK) if layer.attrs["activate"] else Y)
    return graph
