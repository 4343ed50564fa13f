"""A bidirectional LSTM layer over packed sentences.

Sentences are sorted by length and laid out time step by time step, so there is no padding and each
step works on a contiguous block. The backward direction reads the reversed sentences, which have
the same layout, so both directions advance in the same array operations. The input projection and
the weight gradients are single large products outside the loop.

Gates are stored in the order output, input, forget, candidate. A gate is `(1 + tanh(z)) / 2`, a
sigmoid of `2z`, so that one `tanh` serves all four.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from thinc.api import Model, Ops

from .batch import Batch
from .dense import Array, dropout_mask
from .lstm_exp import has_slow_tanh, read_with_exp


class Packing(NamedTuple):
    steps: list[tuple[int, int]]  # the packed rows of each time step
    order: Array  # (2, words): the word in each packed row, by direction
    inverse: Array  # (2, words): the packed row of each word


def pack(ops: Ops, batch: Batch) -> Packing:
    lengths = batch.lengths
    by_length = np.argsort(-lengths, kind="stable")
    time, rank = np.nonzero(np.arange(lengths.max())[:, None] < lengths[by_length])
    sentence = by_length[rank]
    first = batch.starts[sentence]
    order = np.stack([first + time, first + lengths[sentence] - 1 - time])
    ends = np.cumsum(np.bincount(time)).tolist()
    return Packing(
        list(zip([0, *ends], ends)), ops.xp.asarray(order), ops.xp.asarray(order.argsort(axis=1))
    )


def BiLSTM(width: int, nI: int | None) -> Model:
    """Maps `(X, row_of_word, packing)` to `(words, 2 * width)`.

    If `row_of_word` is not None, X has a row for each word type, which is projected only once.
    That form is for prediction.
    """
    return Model(
        "packed_bilstm",
        forward,
        init=init,
        dims={"nO": 2 * width, "nI": nI},
        params={"W": None, "U": None, "b": None},
        attrs={"dropout_rate": 0.0},
    )


def forward(
    model: Model, inputs: tuple[Array, Array, Packing], is_train: bool
) -> tuple[Array, Callable]:
    X, row_of_word, (steps, order, inverse) = inputs
    ops, xp = model.ops, model.ops.xp
    W: Array = model.get_param("W")
    U: Array = model.get_param("U")
    b: Array = model.get_param("b")
    width, n_words, n_sentences = U.shape[1], order.shape[1], steps[0][1]
    if is_train:
        rate = model.attrs["dropout_rate"]
        input_mask = dropout_mask(ops, X.shape, rate)
        state_mask = dropout_mask(ops, (2, n_sentences, width), rate)
        X = X * input_mask
    if row_of_word is None:
        packed = X[order]
        gates = packed @ W
        gates += b
    else:
        by_type = X @ W
        by_type += b
        gates = by_type[xp.arange(2)[:, None], row_of_word[order]]

    if n_sentences == 1 and not is_train and xp is np:
        forward_states, backward_states = map(_read_one_sentence, gates, U)
        return np.concatenate([forward_states, backward_states[::-1]], axis=1), lambda dY: dY
    if not is_train and xp is np and has_slow_tanh():
        hidden = read_with_exp(gates, U, steps)
        return np.concatenate([hidden[0][inverse[0]], hidden[1][inverse[1]]], axis=1), lambda dY: dY

    hidden = xp.empty((2, n_words, width), dtype=gates.dtype)
    cell = xp.zeros((2, n_sentences, width), dtype=gates.dtype)
    if is_train:
        previous_hidden, previous_cells = xp.zeros_like(hidden), xp.empty_like(hidden)
        squashed_cells = xp.empty_like(hidden)
    state = cell
    for start, end in steps:
        z = gates[:, start:end]
        cell = cell[:, : end - start]
        if start:
            state = state[:, : end - start]
            if is_train:
                state = xp.multiply(
                    state, state_mask[:, : end - start], out=previous_hidden[:, start:end]
                )
            z += state @ U
        xp.tanh(z, out=z)
        sigmoids = z[..., : 3 * width]
        sigmoids *= 0.5
        sigmoids += 0.5
        if is_train:
            previous_cells[:, start:end] = cell
        cell = cell * z[..., 2 * width : 3 * width]
        cell += z[..., width : 2 * width] * z[..., 3 * width :]
        squashed = xp.tanh(cell, out=squashed_cells[:, start:end] if is_train else None)
        state = xp.multiply(squashed, z[..., :width], out=hidden[:, start:end])
    Y = xp.concatenate([hidden[0][inverse[0]], hidden[1][inverse[1]]], axis=1)

    def backprop(dY: Array) -> Array:
        d_hidden = xp.stack([dY[:, :width][order[0]], dY[:, width:][order[1]]])
        d_gates = xp.empty_like(gates)
        U_transposed = xp.ascontiguousarray(U.transpose(0, 2, 1))
        d_state = d_next_cell = d_hidden[:, :0]
        for start, end in reversed(steps):
            z, dz = gates[:, start:end], d_gates[:, start:end]
            # Contiguous copies, on which the many small operations below run twice as fast.
            out, write, keep, candidate = xp.ascontiguousarray(_by_gate(z))
            d_out, d_write, d_keep, d_candidate = _by_gate(dz)
            squashed = squashed_cells[:, start:end]
            dh = d_hidden[:, start:end]
            dh[:, : d_state.shape[1]] += d_state
            dh = dh * out
            dc = dh * (1 - squashed * squashed)
            dc[:, : d_next_cell.shape[1]] += d_next_cell
            xp.multiply(dh * squashed, 2 - 2 * out, out=d_out)
            d_written, d_next_cell = dc * write, dc * keep
            xp.multiply(d_written * candidate, 2 - 2 * write, out=d_write)
            xp.multiply(d_next_cell * previous_cells[:, start:end], 2 - 2 * keep, out=d_keep)
            xp.multiply(d_written, 1 - candidate * candidate, out=d_candidate)
            if start:
                d_state = dz @ U_transposed
                d_state *= state_mask[:, : end - start]
        model.inc_grad("W", packed.transpose(0, 2, 1) @ d_gates)
        model.inc_grad("U", previous_hidden.transpose(0, 2, 1) @ d_gates)
        model.inc_grad("b", d_gates.sum(axis=1, keepdims=True))
        d_packed = d_gates @ W.transpose(0, 2, 1)
        dX = d_packed[0][inverse[0]]
        dX += d_packed[1][inverse[1]]
        dX *= input_mask
        return dX

    return Y, backprop


def _read_one_sentence(gates: Array, U: Array) -> Array:
    """One direction at a time, whose weights then stay in the cache, and with no new arrays."""
    width, half = len(U), np.asarray(0.5, dtype=gates.dtype)
    hidden = np.empty((len(gates), width), dtype=gates.dtype)
    # The cell comes after the candidate, so that one product applies both of their gates.
    memory, gated = np.zeros(5 * width, gates.dtype), np.empty(2 * width, gates.dtype)
    z, sigmoids, cell = memory[: 4 * width], memory[: 3 * width], memory[4 * width :]
    out, switches, values = memory[:width], memory[width : 3 * width], memory[3 * width :]
    written, kept, state = gated[:width], gated[width:], cell
    for given, new_state in zip(gates, hidden):
        np.dot(state, U, z)
        np.add(z, given, z)
        np.tanh(z, z)
        np.multiply(sigmoids, half, sigmoids)
        np.add(sigmoids, half, sigmoids)
        np.multiply(switches, values, gated)
        np.add(written, kept, cell)
        np.tanh(cell, new_state)
        state = np.multiply(new_state, out, new_state)
    return hidden


def _by_gate(gates: Array) -> Array:
    """A view of (2, rows, 4 * width) as (4, 2, rows, width)."""
    return gates.reshape(2, gates.shape[1], 4, -1).transpose(2, 0, 1, 3)


def init(model: Model, X: object = None, Y: object = None) -> None:
    width, nI = model.get_dim("nO") // 2, model.get_dim("nI")
    # Gates start at half the scale, since they are sigmoids of twice their input.
    scale = np.repeat([0.5, 0.5, 0.5, 1.0], width)
    for name, fan_in, gain in [("W", nI, 1.5), ("U", width, 0.6)]:
        weights: Array = np.random.normal(0, gain * fan_in**-0.5, (2, fan_in, 4 * width)) * scale
        model.set_param(name, model.ops.asarray3f(weights))
    model.set_param("b", model.ops.alloc3f(2, 1, 4 * width))
