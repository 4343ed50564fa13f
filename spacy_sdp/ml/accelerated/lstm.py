"""The BiLSTM encoder's training pass on PyTorch's fused kernel, in bfloat16 where that is fast."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import torch
from thinc.api import Model

from ..batch import Batch
from ..dense import Array, dropout_mask
from ..pretrained.precision import has_bfloat16

# PyTorch's gates are input, forget, candidate and output. Ours begin with the output.
_THEIR_ORDER, _OUR_ORDER = [1, 2, 3, 0], [3, 0, 1, 2]
# Our gates are sigmoids of twice their input.
_SCALE = torch.tensor([2.0, 2.0, 2.0, 1.0])[:, None]


class _Layout(NamedTuple):
    """One direction's words on a grid of (time, sentence), with the padding at the end."""

    rows: torch.Tensor
    places: torch.Tensor
    padding: torch.Tensor


def fastest_dtype() -> torch.dtype:
    return torch.bfloat16 if has_bfloat16(torch.device("cpu")) else torch.float32


def encode(
    encoder: Model, batch: Batch, dropout: float, dtype: torch.dtype
) -> tuple[Array, Callable[[Array], None]]:
    """As `encoder.begin_update`, without dropout on the state. Lengths should be similar."""
    embed, *lstms = encoder.layers
    (embedded, _), embed_backprop = embed(batch, True)
    layouts, vectors, backprops = _layouts(batch), torch.from_numpy(embedded).to(dtype), []
    for layer in lstms:
        mask = torch.from_numpy(dropout_mask(layer.ops, tuple(vectors.shape), dropout)).to(dtype)
        vectors, layer_backprop = _forward(layer, vectors * mask, layouts)
        backprops.append((layer_backprop, mask))

    def backprop(d_vectors: Array) -> None:
        gradient = torch.from_numpy(d_vectors).to(dtype)
        for layer_backprop, mask in reversed(backprops):
            gradient = layer_backprop(gradient) * mask
        embed_backprop(gradient.float().numpy())

    return vectors.float().numpy(), backprop


def _layouts(batch: Batch) -> list[_Layout]:
    sentence, position, count = batch.sentence_of_row, batch.position_of_row, len(batch.lengths)
    layouts = []
    for time in (position, batch.lengths[sentence] - 1 - position):
        places = time * count + sentence
        rows = np.full(batch.lengths.max() * count, -1)
        rows[places] = np.arange(len(places))
        grid = rows.clip(0).reshape(-1, count)
        layouts.append(_Layout(*map(torch.from_numpy, (grid, places, np.flatnonzero(rows < 0)))))
    return layouts


def _forward(
    layer: Model, X: torch.Tensor, layouts: list[_Layout]
) -> tuple[torch.Tensor, Callable]:
    width = layer.get_dim("nO") // 2
    weights = {name: _theirs(layer.get_param(name), X.dtype) for name in ("W", "U", "b")}
    inputs, outputs = [], []
    for direction, (rows, _, _) in enumerate(layouts):
        W, U, b = (weights[name][direction] for name in ("W", "U", "b"))
        padded = X.index_select(0, rows.ravel()).view(*rows.shape, -1).requires_grad_()
        start = X.new_zeros(1, rows.shape[1], width)
        flat = [W, U, b[:, 0], X.new_zeros(4 * width)]
        output = torch.lstm(padded, [start, start], flat, True, 1, 0.0, True, False, False)[0]
        inputs.append(padded)
        outputs.append(output.flatten(0, 1))

    def backprop(dY: torch.Tensor) -> torch.Tensor:
        d_outputs = [
            half.index_select(0, rows.ravel()).index_fill_(0, padding, 0)
            for half, (rows, _, padding) in zip(dY.split(width, dim=1), layouts)
        ]
        forward, backward, *d_weights = torch.autograd.grad(
            outputs, [*inputs, *weights.values()], d_outputs
        )
        for name, gradient in zip(weights, d_weights):
            layer.inc_grad(name, _ours(gradient))
        return sum(
            (
                d.flatten(0, 1).index_select(0, layout.places)
                for d, layout in zip((forward, backward), layouts)
            ),
            X.new_zeros(()),
        )

    halves = [out.detach().index_select(0, each.places) for out, each in zip(outputs, layouts)]
    return torch.cat(halves, dim=1), backprop


def _theirs(weights: Array, dtype: torch.dtype) -> torch.Tensor:
    by_gate = (torch.from_numpy(weights).unflatten(2, (4, -1)) * _SCALE).to(dtype)
    return by_gate[:, :, _THEIR_ORDER].flatten(2).transpose(1, 2).contiguous().requires_grad_()


def _ours(gradient: torch.Tensor) -> Array:
    by_gate = gradient.transpose(1, 2).contiguous().unflatten(2, (4, -1))[:, :, _OUR_ORDER]
    return (by_gate * _SCALE).flatten(2).numpy()
