"""Lets the dense layers multiply in bfloat16, which is twice as fast where a processor has it."""

from collections.abc import Iterator
from contextlib import contextmanager

import torch
from thinc.api import Model

from ..dense import Array


@contextmanager
def fast_products(model: Model, dtype: torch.dtype) -> Iterator[None]:
    layers = [node for node in model.walk() if node.name == "dense" and dtype == torch.bfloat16]
    for layer in layers:
        layer.attrs["multiply"] = _multiply
    # Tiny gradients would cost a CPU much of its speed.
    torch.set_flush_denormal(True)
    try:
        yield
    finally:
        torch.set_flush_denormal(False)
        for layer in layers:
            del layer.attrs["multiply"]


def _multiply(a: Array, b: Array) -> Array:
    return (torch.from_numpy(a).bfloat16() @ torch.from_numpy(b).bfloat16()).float().numpy()
