"""A dense layer, and the array functions that the other layers share.

Products go through `ops.xp.matmul`. On a CPU that is NumPy's BLAS, which is three times as fast as
the BLIS behind `ops.gemm`.
"""

from collections.abc import Callable, Mapping
from operator import matmul
from typing import Any

import numpy as np
from thinc.api import Model, Ops, glorot_uniform_init

# A NumPy or CuPy array. thinc's own array types lack most operators.
Array = Any

LEAK = 0.1
# At the rate that suits trained weights, a new class would need hundreds of steps to catch up.
_NEW_CLASS_RATE = 8.0


def Dense(nO: int | None = None, nI: int | None = None, *, activate: bool = False) -> Model:
    """`X @ W + b`. With `activate`, a leaky ReLU and dropout follow."""
    return Model(
        "dense",
        forward,
        init=init,
        dims={"nO": nO, "nI": nI},
        params={"W": None, "b": None},
        attrs={"activate": activate, "dropout_rate": 0.0},
    )


class Projected(np.ndarray):
    """Rows with the outputs that some layers, by their ids, are known to have for them."""

    # What is computed from such an array has none.
    outputs: Mapping[int, Array] = {}


def forward(model: Model, X: Array, is_train: bool) -> tuple[Array, Callable]:
    if isinstance(X, Projected):
        if not is_train and model.id in X.outputs:
            return X.outputs[model.id], lambda dY: dY
        X = np.asarray(X)
    xp = model.ops.xp
    W: Array = model.get_param("W")
    multiply = model.attrs.get("multiply", matmul)
    Y = multiply(X, W)
    Y += model.get_param("b")
    slope = None
    if model.attrs["activate"] and not is_train:
        xp.maximum(Y, LEAK * Y, out=Y)
    elif model.attrs["activate"]:
        slope = (Y > 0).astype(Y.dtype)
        slope *= 1 - LEAK
        slope += LEAK
        if model.attrs["dropout_rate"]:
            slope *= dropout_mask(model.ops, Y.shape, model.attrs["dropout_rate"])
        Y *= slope

    def backprop(dY: Array) -> Array:
        if slope is not None:
            dY = dY * slope
        model.inc_grad("W", multiply(X.T, dY))
        model.inc_grad("b", dY.sum(axis=0))
        return multiply(dY, W.T)

    return Y, backprop


def init(model: Model, X: Array = None, Y: Array = None) -> None:
    if X is not None:
        model.set_dim("nI", X.shape[1])
    shape = (model.get_dim("nI"), model.get_dim("nO"))
    model.set_param("W", glorot_uniform_init(model.ops, shape))
    model.set_param("b", model.ops.alloc1f(shape[1]))


def widened(layer: Model, nO: int) -> Model:
    """A copy of an output layer with further classes, which start out unlikely.

    It is a new layer, so that the optimizer's moments of the old shape do not apply to it.
    """
    xp, wider = layer.ops.xp, Dense(nO, layer.get_dim("nI"))
    W: Array = layer.get_param("W")
    b: Array = layer.get_param("b")
    wider.attrs["rate_factor"] = _NEW_CLASS_RATE
    more = nO - len(b)
    wider.set_param("W", xp.hstack([W, W.mean(axis=1, keepdims=True).repeat(more, axis=1)]))
    wider.set_param("b", xp.concatenate([b, xp.full(more, b.mean(), dtype=b.dtype)]))
    return wider


def grow_classes(scorer: Model, n_classes: int) -> None:
    """For a scorer whose last layer gives its classes. It keeps what it has learnt."""
    if n_classes > scorer.get_dim("nO"):
        scorer.layers[-1] = widened(scorer.layers[-1], n_classes)
        # thinc changes a dimension only while the layer has no parameters.
        params = {name: scorer.get_param(name) for name in scorer.param_names}
        for name in params:
            scorer.set_param(name, None)
        scorer.set_dim("nO", n_classes, force=True)
        for name, value in params.items():
            scorer.set_param(name, value)


def dropout_mask(ops: Ops, shape: tuple[int, ...], rate: float) -> Array:
    """Like `ops.get_dropout_mask`, but from random bytes, which cost a fifth as much."""
    threshold = round(rate * 256)
    if not threshold:
        return ops.xp.ones(shape, dtype="float32")
    kept = ops.xp.random.randint(0, 256, shape, dtype="uint8") >= threshold
    mask = kept.astype("float32")
    mask *= 256 / (256 - threshold)
    return mask


def log_softmax(ops: Ops, scores: Array) -> Array:
    """Over the last axis. Each row needs one finite score."""
    shifted = scores - scores.max(axis=-1, keepdims=True)
    shifted -= ops.xp.log(ops.xp.exp(shifted).sum(axis=-1, keepdims=True))
    return shifted


def best_classes(ops: Ops, scores: Array) -> tuple[Array, Array]:
    """Each row's best class and its probability, as NumPy arrays."""
    total = ops.xp.exp(scores - scores.max(axis=1, keepdims=True)).sum(axis=1)
    return ops.to_numpy(scores.argmax(axis=1)), ops.to_numpy(1 / total)


def cross_entropy(
    ops: Ops, scores: Array, classes: Array, weights: Array | None = None
) -> tuple[float, Array]:
    """The summed softmax loss and its gradient. A row whose class is -1 does not count."""
    xp = ops.xp
    classes = xp.asarray(classes)
    rows = xp.flatnonzero(classes >= 0)
    gradient = xp.exp(scores - scores.max(axis=1, keepdims=True))
    gradient /= gradient.sum(axis=1, keepdims=True)
    losses = -xp.log(gradient[rows, classes[rows]] + 1e-12)
    gradient[rows, classes[rows]] -= 1
    gradient[classes < 0] = 0
    if weights is not None:
        losses *= weights[rows]
        gradient *= weights[:, None]
    # Tiny values turn into denormal numbers further down, which slow a CPU badly.
    gradient *= xp.abs(gradient) > 1e-8
    return float(losses.sum()), gradient


def sum_by_row(ops: Ops, values: Array, rows: Array, n_rows: int) -> Array:
    """The gradient of `table[rows]`."""
    table = ops.alloc2f(n_rows, values.shape[1])
    ops.scatter_add(table, ops.asarray1i(rows), ops.as_contig(values, dtype="float32"))
    return table


def sigmoid(ops: Ops, scores: Array) -> Array:
    """Exactly 0 at -inf, where `ops.sigmoid` clips."""
    return 0.5 + 0.5 * ops.xp.tanh(0.5 * scores)
