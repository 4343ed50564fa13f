"""Scores each word's senses from its vector."""

from collections.abc import Callable

from thinc.api import Model

from .dense import Array, Dense


def SenseScorer(width: int) -> Model:
    return Model(
        "sense_scorer",
        _forward,
        init=_init,
        dims={"nI": None, "nO": None},
        layers=[Dense(width, activate=True), Dense(nI=width)],
    )


def _forward(model: Model, vectors: Array, is_train: bool) -> tuple[Array, Callable]:
    hidden, hidden_backprop = model.layers[0](vectors, is_train)
    scores, output_backprop = model.layers[1](hidden, is_train)
    return scores, lambda d_scores: hidden_backprop(output_backprop(d_scores))


def _init(model: Model, X: object = None, Y: object = None) -> None:
    model.layers[0].set_dim("nI", model.get_dim("nI"))
    for layer in model.layers:
        layer.initialize()
