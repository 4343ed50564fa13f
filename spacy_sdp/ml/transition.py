"""The scorers of `sdp_transition`."""

from collections.abc import Callable

import numpy as np
from spacy.tokens import Doc
from spacy.util import registry
from thinc.api import Model, glorot_uniform_init

from ..errors import SdpError
from ..learners.loglinear import Training
from ..transitions.action_model import DEFAULT_TEMPLATES, TEMPLATES
from ..transitions.context import (
    N_VALUE_CLASSES,
    OUTSIDE_VALUES,
    PAIRS,
    STATE_NODES,
    STATE_VALUES,
)
from ..transitions.state import N_ACTIONS
from .arcs import LabelScorer
from .dense import Array, Dense, dropout_mask, sum_by_row
from .parser import parser_model

_SLOTS = [
    STATE_NODES.index(node) for node in ("s0", "s1", "s2", "i0", "aside", "s0.p", "s0.rc", "i0.lc")
]
_N_VALUES = len(STATE_VALUES) + len(OUTSIDE_VALUES)

# Each word's vector for each slot, and as the first and the second word of a pair.
Tables = tuple[Array, Array, Array]


@registry.architectures("spacy_sdp.TransitionScorer.v1")
def TransitionScorer(
    tok2vec: Model, hidden_width: int = 128, pair_width: int = 96, label_width: int = 128
) -> Model:
    return parser_model(
        tok2vec, actions=ActionScorer(hidden_width, pair_width), labels=LabelScorer(label_width)
    )


@registry.architectures("spacy_sdp.LogLinearScorer.v1")
def LogLinearScorer(
    epochs: int = Training.epochs,
    learn_rate: float = Training.learn_rate,
    dropout: float = Training.dropout,
    min_count: int = Training.min_count,
    templates: str = DEFAULT_TEMPLATES,
    sequences: bool = False,
) -> Model:
    """Holds the settings only: the component trains and keeps the sparse weights.

    With `sequences`, a beam parser learns its actions from whole sequences.
    """
    if templates not in TEMPLATES:
        raise SdpError(f"templates is one of {', '.join(TEMPLATES)}, not '{templates}'.")
    model = parser_model(Model("no_vectors", _no_vectors))
    model.attrs["templates"] = templates
    if sequences:
        model.attrs["sequences"] = True
    model.attrs["log_linear"] = vars(Training(epochs, learn_rate, dropout, min_count))
    return model


def _no_vectors(model: Model, docs: list[Doc], is_train: bool) -> tuple[list[Array], Callable]:
    return [model.ops.alloc2f(len(doc), 1) for doc in docs], lambda d_vectors: []


def ActionScorer(width: int, pair_width: int) -> Model:
    """Maps `(vectors, rows, values)`, as `Context.describe` gives them, to `scores[state, action]`.

    The hidden layer sums a vector for each word in a slot of the state, one for each value, and a
    projection of the products of three pairs of words. A search calls `word_tables` once, and
    `score_states` at each step.
    """
    return Model(
        "action_scorer",
        _forward,
        init=_init,
        dims={"nI": None},
        params={"special": None, "values": None},
        attrs={"dropout_rate": 0.0},
        layers=[
            Dense(len(_SLOTS) * width),
            Dense(2 * pair_width, activate=True),
            Dense(width, len(PAIRS[0]) * pair_width),
            Dense(N_ACTIONS, width),
        ],
    )


def _forward(
    model: Model, inputs: tuple[Array, np.ndarray, np.ndarray], is_train: bool
) -> tuple[Array, Callable]:
    vectors, rows, values = inputs
    tables, words_backprop = project_words(model, vectors, is_train)
    scores, states_backprop = score_states(model, tables, rows, values, is_train)
    return scores, lambda d_scores: words_backprop(states_backprop(d_scores))


def project_words(model: Model, vectors: Array, is_train: bool) -> tuple[Tables, Callable]:
    xp = model.ops.xp
    # No word and the root come last, where rows -2 and -1 find them.
    vectors = xp.concatenate([vectors, model.get_param("special")])
    mask = _dropout(model, vectors) if is_train else None
    slots, slots_backprop = model.layers[0](vectors if mask is None else vectors * mask, is_train)
    pairs, pairs_backprop = model.layers[1](vectors, is_train)

    def backprop(d_tables: Tables) -> Array:
        d_slots, *d_pairs = d_tables
        d_vectors = slots_backprop(d_slots.reshape(slots.shape))
        if mask is not None:
            d_vectors *= mask
        d_vectors += pairs_backprop(xp.concatenate(d_pairs, axis=1))
        model.inc_grad("special", d_vectors[-2:].copy())
        return d_vectors[:-2]

    firsts, seconds = xp.split(pairs, 2, axis=1)
    return (slots.reshape(len(slots), len(_SLOTS), -1), firsts, seconds), backprop


def word_tables(model: Model, vectors: Array) -> Tables:
    """As `project_words`, for a search. The vectors may come with their projections."""
    xp, special = model.ops.xp, model.get_param("special")
    slots, pairs = (
        xp.concatenate([layer.predict(vectors), layer.predict(special)])
        for layer in model.layers[:2]
    )
    firsts, seconds = xp.split(pairs, 2, axis=1)
    return slots.reshape(len(slots), len(_SLOTS), -1), firsts, seconds


def score_states(
    model: Model, tables: Tables, rows: np.ndarray, values: np.ndarray, is_train: bool
) -> tuple[Array, Callable]:
    ops, xp = model.ops, model.ops.xp
    slots, firsts, seconds = tables
    n_states, n_rows = len(rows), len(slots)
    on_device = xp.asarray(rows)
    first, second = firsts[on_device[:, PAIRS[0]]], seconds[on_device[:, PAIRS[1]]]
    products = (first * second).reshape(n_states, len(PAIRS[0]) * firsts.shape[1])
    hidden, products_backprop = model.layers[2](products, is_train)
    hidden += slots[on_device[:, _SLOTS], xp.arange(len(_SLOTS))].sum(axis=1)
    one_hot = xp.zeros((n_states, _N_VALUES * N_VALUE_CLASSES), dtype=hidden.dtype)
    hot = values + N_VALUE_CLASSES * np.arange(values.shape[1])
    one_hot[xp.arange(n_states)[:, None], xp.asarray(hot)] = 1
    hidden += one_hot @ model.get_param("values")
    gate = (hidden > 0) * _dropout(model, hidden) if is_train else hidden > 0
    scores, output_backprop = model.layers[3](hidden * gate, is_train)

    def scatter(gradient: Array, columns: list[int]) -> Array:
        flat = gradient.reshape(-1, gradient.shape[-1])
        return sum_by_row(ops, flat, rows[:, columns].ravel() % n_rows, n_rows)

    def backprop(d_scores: Array) -> Tables:
        d_hidden = output_backprop(d_scores) * gate
        model.inc_grad("values", one_hot.T @ d_hidden)
        d_products = products_backprop(d_hidden).reshape(first.shape)
        return (
            xp.stack([scatter(d_hidden, [column]) for column in _SLOTS], axis=1),
            scatter(d_products * second, PAIRS[0]),
            scatter(d_products * first, PAIRS[1]),
        )

    return scores, backprop


def _dropout(model: Model, array: Array) -> Array:
    return dropout_mask(model.ops, array.shape, model.attrs["dropout_rate"])


def _init(model: Model, X: object = None, Y: object = None) -> None:
    for layer in model.layers[:2]:
        layer.set_dim("nI", model.get_dim("nI"))
    for layer in model.layers:
        layer.initialize()
    shape = (_N_VALUES * N_VALUE_CLASSES, model.layers[2].get_dim("nO"))
    model.set_param("values", glorot_uniform_init(model.ops, shape))
    model.set_param("special", glorot_uniform_init(model.ops, (2, model.get_dim("nI"))))
