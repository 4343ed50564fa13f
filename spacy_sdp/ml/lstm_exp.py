"""The BiLSTM's steps in prediction, by way of `exp` where NumPy's `tanh` takes twice as long.

With `d = 1 + exp(-2z)`, a gate is `1 / d`, and `tanh(z)` is `2 / d - 1`. Overflow does no harm.
"""

from functools import cache

import numpy as np

from .dense import Array


@cache
def has_slow_tanh() -> bool:
    """As on x86 with AVX2 but no AVX-512."""
    try:
        simd = np.show_config(mode="dicts")["SIMD Extensions"]
    except (TypeError, KeyError):
        return False
    found = {*simd.get("baseline", ()), *simd.get("found", ())}
    return bool(found & {"AVX2", "X86_V3"}) and not found & {"AVX512_SKX", "X86_V4"}


def read_with_exp(gates: Array, U: Array, steps: list[tuple[int, int]]) -> Array:
    """The packed states of both directions. It overwrites `gates`."""
    hidden = np.empty((*gates.shape[:2], U.shape[1]), dtype=gates.dtype)
    with np.errstate(over="ignore", under="ignore"):
        for direction in zip(gates, U, hidden):
            _read_direction(*direction, steps)
    return hidden


def _read_direction(gates: Array, U: Array, hidden: Array, steps: list[tuple[int, int]]) -> None:
    width = len(U)
    state = cell = np.zeros((steps[0][1], width), dtype=gates.dtype)
    by_gate = np.empty((4, *cell.shape), dtype=gates.dtype)
    for start, end in steps:
        z, size = gates[start:end], end - start
        if start:
            z += state[:size] @ U
        # Each gate in a block of its own, on which operations run twice as fast.
        d = np.multiply(z.reshape(size, 4, width).swapaxes(0, 1), -2, out=by_gate[:, :size])
        np.exp(d, out=d)
        d += 1
        out, write, keep, candidate = d
        np.divide(2, candidate, out=candidate)
        candidate -= 1
        candidate /= write
        cell = cell[:size]
        cell /= keep
        cell += candidate
        state = np.multiply(cell, -2, out=hidden[start:end])
        np.exp(state, out=state)
        state += 1
        np.divide(2, state, out=state)
        state -= 1
        state /= out
