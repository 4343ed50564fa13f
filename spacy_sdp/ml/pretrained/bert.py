"""Writes a BERT-like encoder for ONNX Runtime.

Its input has the pieces of all windows in one column, with no padding. Each step works on one row
or one window at a time, and 8-bit rounding has a scale for each row. So a sentence's vectors are
the same to the bit in any batch.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ..runtime.onnx import Graph
from ..runtime.quantize import RoundedRows, quantize
from ..runtime.session import Session
from . import checkpoint as names
from .checkpoint import Checkpoint

# From 0 to 1: how much of the inputs' unevenness moves to the weights, which have as few levels.
_EVENING = 0.35

# Adds `X @ weight` to the graph. It returns that value, and the bias that is still to be added.
_Product = Callable[[Graph, str, np.ndarray, np.ndarray], tuple[str, np.ndarray]]
_Pairs = dict[str, tuple[np.ndarray, np.ndarray]]


def write_float32(checkpoint: Checkpoint) -> bytes:
    """The inputs are `X`, each piece's summed embeddings, and the windows' `lengths`."""
    graph, X = _start()
    X = _normalise_embeddings(graph, X, checkpoint)
    for pairs in _layers(checkpoint):
        X = _write_layer(graph, X, pairs, checkpoint, _float_product)
    graph.output(X)
    return graph.to_bytes()


def write_int8(checkpoint: Checkpoint, sample: np.ndarray, lengths: np.ndarray) -> bytes:
    """A sample of the inputs goes through each layer in float32 first, to show what it reads."""
    graph, X = _start()
    X = _normalise_embeddings(graph, X, checkpoint)
    for number, pairs in enumerate(_layers(checkpoint)):
        probe, rows = _start()
        rows = rows if number else _normalise_embeddings(probe, rows, checkpoint)
        probe.output(_write_layer(probe, rows, pairs, checkpoint, _observed_product))
        *seen, sample = Session(probe.to_bytes()).run(X=sample, lengths=lengths)
        X = _write_layer(graph, X, pairs, checkpoint, _Int8Products(seen))
    graph.output(X)
    return graph.to_bytes()


def _start() -> tuple[Graph, str]:
    graph = Graph()
    graph.input("lengths", "int64")
    return graph, graph.input("X")


def _layers(checkpoint: Checkpoint) -> Iterator[_Pairs]:
    for i in range(checkpoint.layers):
        yield {part: checkpoint.pair(f"encoder.layer.{i}.{part}") for part in names.PARTS}


def _normalise_embeddings(graph: Graph, X: str, checkpoint: Checkpoint) -> str:
    return _normalise(graph, X, *checkpoint.pair(names.EMBEDDING_NORM), checkpoint.epsilon)


def _normalise(graph: Graph, X: str, scale: np.ndarray, shift: np.ndarray, epsilon: float) -> str:
    """Not by LayerNormalization, whose last bits change with the release of the runtime.

    Rounding to 8 bits would blow that up, layer by layer, until edges change.
    """
    last_axis = np.ones(1, np.int64)
    centred = graph.add("Sub", X, graph.add("ReduceMean", X, last_axis))
    variance = graph.add("ReduceMean", graph.add("Mul", centred, centred), last_axis)
    variance = graph.add("Add", variance, np.array(epsilon, np.float32))
    # In old releases, Sqrt and Reciprocal round a row by its place in the batch.
    factor = graph.add("Pow", variance, np.array(-0.5, np.float32))
    return graph.add("Add", graph.add("Mul", graph.add("Mul", centred, factor), scale), shift)


def _write_layer(
    graph: Graph, X: str, pairs: _Pairs, checkpoint: Checkpoint, product: _Product
) -> str:
    def add_and_normalise(Y: str, bias: np.ndarray, skip: str, norm: str) -> str:
        total = graph.add("Add", graph.add("Add", Y, bias), skip)
        return _normalise(graph, total, *pairs[norm], checkpoint.epsilon)

    # GELU by tanh takes half the time, and errs far less than 8 bits do.
    gelu = "FastGelu" if isinstance(product, _Int8Products) else "BiasGelu"

    fused = map(np.hstack, zip(pairs[names.QUERY], pairs[names.KEY], pairs[names.VALUE]))
    mixed = _attend(graph, *product(graph, X, *fused), checkpoint.config["num_attention_heads"])
    X = add_and_normalise(*product(graph, mixed, *pairs[names.MIX]), X, names.FIRST_NORM)
    wide = graph.add(f"com.microsoft.{gelu}", *product(graph, X, *pairs[names.EXPAND]))
    return add_and_normalise(*product(graph, wide, *pairs[names.CONTRACT]), X, names.SECOND_NORM)


def _attend(graph: Graph, projected: str, bias: np.ndarray, heads: int) -> str:
    """Window by window: padding would change the order in which softmax adds."""
    body, first_axis = Graph(inside=graph), np.zeros(1, np.int64)
    window = body.add("Unsqueeze", body.input(body.new_name()), first_axis)
    parts = body.add_many(3, "Split", window, axis=2, num_outputs=3)
    mixed = body.add("com.microsoft.MultiHeadAttention", *parts, bias, num_heads=heads)
    body.output(body.add("Squeeze", mixed, first_axis))
    windows = graph.add("SplitToSequence", projected, "lengths")
    return graph.add("ConcatFromSequence", graph.add("SequenceMap", windows, body=body), axis=0)


def _float_product(
    graph: Graph, X: str, weight: np.ndarray, bias: np.ndarray
) -> tuple[str, np.ndarray]:
    return graph.add("MatMul", X, weight), bias


def _observed_product(
    graph: Graph, X: str, weight: np.ndarray, bias: np.ndarray
) -> tuple[str, np.ndarray]:
    graph.output(graph.add("Identity", X))
    return graph.add("Gemm", X, weight.T, transB=1), bias


class _Int8Products:
    """Writes a layer's products in turn, given a sample of each one's input.

    A few input features are always huge, and would leave the others few levels. So features are
    centred and evened out, and the weights make up for it (Xiao et al. 2023).
    """

    def __init__(self, samples: list[np.ndarray]) -> None:
        self._samples = iter(samples)

    def __call__(
        self, graph: Graph, X: str, weight: np.ndarray, bias: np.ndarray
    ) -> tuple[str, np.ndarray]:
        sample = next(self._samples)
        # What follows GELU is the widest input, and is near zero for the most part.
        is_centred = weight.shape[0] <= weight.shape[1]
        centre = np.median(sample, axis=0) * is_centred
        spread = np.abs(sample - centre).max(axis=0)
        spread = np.maximum(spread, max(spread.mean(), 1e-6)) ** np.float32(_EVENING)
        X = graph.add("Mul", graph.add("Sub", X, centre) if is_centred else X, 1 / spread)
        evened = (sample - centre) / spread
        levels, scales = quantize(weight * spread[:, None])
        # The mean row gets its exact result. einsum adds in one order, whatever BLAS's threads.
        exact = np.einsum("i,io->o", sample.mean(axis=0), weight)
        rounded = np.einsum("i,io->o", evened.mean(axis=0), levels) * scales
        zero = _best_zero(evened)
        return RoundedRows(graph, X, zero).times(levels, scales), bias + exact - rounded


def _best_zero(rows: np.ndarray) -> int:
    """The level that stands for 0. The kernel takes only one for all rows."""
    zeros = np.arange(8, 249)[:, None]
    steps = np.maximum(rows.max(axis=1) / (255 - zeros), -rows.min(axis=1) / zeros)
    return int(zeros[(steps**2).sum(axis=1).argmin(), 0])
