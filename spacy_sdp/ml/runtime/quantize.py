"""Weights and inputs as 8-bit integers, the same on any processor and in any batch."""

import numpy as np

from .onnx import Graph

_LARGEST = 127


def quantize(weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Levels for `weights[..., input, output]`, and the scale of each output.

    Without VNNI, x86 adds the products of inputs 2k and 2k + 1 in 16 bits, which saturate if the
    two weights add up to more than 128. Bounding those sums keeps over half a bit more than
    halving all weights would, and gives every processor the same integers.
    """
    even, odd = weights[..., :-1:2, :], weights[..., 1::2, :]
    largest = np.maximum(weights.max(axis=-2), -weights.min(axis=-2))
    largest = np.maximum(largest, np.abs(even + odd).max(axis=-2, initial=1e-12))
    scales = (largest / _LARGEST).astype(np.float32)
    levels = weights / scales[..., None, :]
    return np.rint(levels, out=levels).astype(np.int8), scales


class RoundedRows:
    """A matrix of a graph in 8 bits, with a scale for each row. The level `zero` stands for 0."""

    def __init__(self, graph: Graph, X: str, zero: int = 128) -> None:
        last_axis = np.ones(1, np.int64)
        above, below = (
            graph.add("Div", graph.add(extreme, X, last_axis), np.array(levels, np.float32))
            for extreme, levels in [("ReduceMax", 255 - zero), ("ReduceMin", -zero)]
        )
        self._graph, self._zero = graph, np.array(zero, np.uint8)
        self._scales = graph.add("Max", above, below, np.array(1e-12, np.float32))
        scales = graph.add("Squeeze", self._scales, last_axis)
        zeros = graph.add("Expand", self._zero, graph.add("Shape", scales))
        self._levels = graph.add("QuantizeLinear", X, scales, zeros, axis=0)

    def times(self, levels: np.ndarray, scales: np.ndarray) -> str:
        """Its product with what `quantize` gave."""
        inputs = self._levels, levels, np.ones((), np.float32), scales, self._zero
        product = self._graph.add("com.microsoft.MatMulIntegerToFloat", *inputs)
        return self._graph.add("Mul", product, self._scales)
