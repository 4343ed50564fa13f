"""Finds the heads of mentions among the words, and then each one's bounds, name and type."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from thinc.api import Model

from ..ml.dense import Array, Dense, cross_entropy, dropout_mask, log_softmax, sigmoid, sum_by_row
from .passage import Passage

# A mention's start, the start of its name and its last word are fewer words from its head.
REACH = 16
START, NAME_START, LAST = range(3)

_KEY = 16
# What a head asks of each bound: a key, a distance, and two weights for the graph's opinion.
_QUERY = _KEY + REACH + 2
_DIRECTIONS = np.array([-1, -1, 1])
_CLIMBS = 5
_OUT_OF_REACH = -1e4


class Details(NamedTuple):
    """Scores, a row a head. `bounds` is (heads, 3, REACH), by distance from the head."""

    is_name: Array
    types: Array
    bounds: Array


class Targets(NamedTuple):
    """As Details, with classes. -1 is not known. `is_labelled` has a row a word.

    `types` marks those that a mention may have.
    """

    is_labelled: np.ndarray
    heads: np.ndarray
    is_name: np.ndarray
    types: np.ndarray
    bounds: np.ndarray


class Learnt(NamedTuple):
    """The loss, and its gradient at the outputs of the first layer's product."""

    loss: float
    d_first: Array


def MentionScorer(width: int) -> Model:
    """Maps a row of inputs for each word to its hidden state. The functions below do the rest."""
    layers = {
        "hidden": Dense(width, activate=True),
        "heads": Dense(1, width),
        "keys": Dense(3 * _KEY, width),
        "details": Dense(None, width),
    }
    return Model(
        "mention_scorer",
        _forward,
        layers=list(layers.values()),
        refs=dict(layers),
        attrs={"dropout_rate": 0.0},
    )


def initialize(model: Model, n_inputs: int, n_types: int) -> None:
    model.get_ref("hidden").set_dim("nI", n_inputs)
    model.get_ref("details").set_dim("nO", 3 * _QUERY + 1 + n_types)
    for layer in model.layers:
        layer.initialize()


def _forward(model: Model, inputs: Array, is_train: bool) -> tuple[Array, Callable]:
    if is_train:
        inputs = inputs * dropout_mask(model.ops, inputs.shape, model.attrs["dropout_rate"])
    return first_layer(model.get_ref("hidden"), inputs, is_train)


def first_layer(layer: Model, inputs: Array, is_train: bool) -> tuple[Array, Callable]:
    """A Dense layer whose backprop stops before the weights: most inputs do not learn."""
    if not is_train:
        return layer(inputs, False)
    outputs = inputs @ layer.get_param("W") + layer.get_param("b")
    slope = np.where(outputs > 0, np.float32(1), np.float32(0.1))
    slope *= dropout_mask(layer.ops, outputs.shape, layer.attrs["dropout_rate"])

    def backprop(d_outputs: Array) -> Array:
        d_outputs = d_outputs * slope
        layer.inc_grad("W", inputs.T @ d_outputs)
        layer.inc_grad("b", d_outputs.sum(axis=0))
        return d_outputs

    return outputs * slope, backprop


def head_chances(model: Model, states: Array) -> Array:
    return sigmoid(model.ops, model.get_ref("heads").predict(states)[:, 0])


def score_details(
    model: Model, states: Array, passage: Passage, heads: np.ndarray, is_train: bool = False
) -> tuple[Details, Callable]:
    keys, keys_backprop = model.get_ref("keys")(states, is_train)
    outputs, outputs_backprop = model.get_ref("details")(states[heads], is_train)
    queries = outputs[:, : 3 * _QUERY].reshape(-1, 3, _QUERY)
    rows = heads[:, None, None] + _DIRECTIONS[:, None] * np.arange(REACH + 1)
    inside = rows >= passage.sentence_start[heads, None, None]
    inside &= rows < passage.sentence_end[heads, None, None]
    rows = rows.clip(0, len(passage) - 1)
    below = _is_below(passage, rows[:, 1:], heads)[:, [0, 0, 1]] & inside
    key_rows = 3 * rows[..., :-1] + np.arange(3)[:, None]
    near = keys.reshape(-1, _KEY).take(key_rows, axis=0)
    bounds = np.einsum("hbrk,hbk->hbr", near, queries[..., :_KEY]) + queries[..., _KEY:-2]
    bounds += below[..., :-1] * queries[..., -2:-1] + below[..., 1:] * queries[..., -1:]
    bounds[~inside[..., :-1]] = _OUT_OF_REACH

    def backprop(d: Details) -> Array:
        d_graph = [(d.bounds * below[..., i : i + REACH]).sum(-1, keepdims=True) for i in (0, 1)]
        d_queries = np.concatenate(
            [np.einsum("hbrk,hbr->hbk", near, d.bounds), d.bounds, *d_graph], axis=-1
        )
        d_near = (d.bounds[..., None] * queries[:, :, None, :_KEY]).reshape(-1, _KEY)
        d_keys = sum_by_row(model.ops, d_near, key_rows.ravel(), 3 * len(states))
        d_states = keys_backprop(d_keys.reshape(keys.shape))
        d_outputs = np.hstack([d_queries.reshape(-1, 3 * _QUERY), d.is_name[:, None], d.types])
        d_states[heads] += outputs_backprop(d_outputs)
        return d_states

    return Details(outputs[:, 3 * _QUERY], outputs[:, 3 * _QUERY + 1 :], bounds), backprop


def learn(model: Model, inputs: Array, passage: Passage, targets: Targets) -> Learnt:
    """Add to the gradients."""
    ops = model.ops
    states, backprop = model.begin_update(inputs)
    scores, heads_backprop = model.get_ref("heads").begin_update(states)
    is_head = np.zeros(len(states), bool)
    is_head[targets.heads] = True
    loss, d_heads = _logistic(model, scores[:, 0], is_head, targets.is_labelled)
    d_states = heads_backprop(d_heads[:, None])
    if len(targets.heads):
        details, details_backprop = score_details(model, states, passage, targets.heads, True)
        name_loss, d_name = _logistic(model, details.is_name, targets.is_name)
        type_loss, d_types = any_of(model, details.types, targets.types)
        flat = details.bounds.reshape(-1, REACH)
        bound_loss, d_bounds = cross_entropy(ops, flat, targets.bounds.ravel())
        d_states += details_backprop(Details(d_name, d_types, d_bounds.reshape(-1, 3, REACH)))
        loss += name_loss + type_loss + bound_loss
    return Learnt(loss, backprop(d_states))


def any_of(model: Model, scores: Array, allowed: np.ndarray) -> tuple[float, Array]:
    chances = np.exp(log_softmax(model.ops, scores).clip(-18))
    right = (chances * allowed).sum(axis=1, keepdims=True)
    return -float(np.log(right).sum()), chances * (1 - allowed / right)


def _logistic(
    model: Model, scores: Array, truths: np.ndarray, counts: np.ndarray | bool = True
) -> tuple[float, Array]:
    losses = np.logaddexp(0, np.where(truths, -scores, scores)) * counts
    return float(losses.sum()), (sigmoid(model.ops, scores) - truths.astype("float32")) * counts


def _is_below(passage: Passage, rows: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """Whether each row hangs from its head, by a few steps at most."""
    heads = heads[:, None, None]
    below = rows == heads
    for _ in range(_CLIMBS):
        rows = passage.up.take(rows)
        below |= rows == heads
    return below
