"""Scores which earlier mention each mention refers to, if any."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from thinc.api import Model

from ..ml.dense import Array, Dense, dropout_mask, sum_by_row
from .features import Links
from .gold import NO_CLUSTER, UNKNOWN
from .mention_network import first_layer

# So many pairs are scored at once, whose states then stay in the cache.
_BLOCK = 1024


class Scores(NamedTuple):
    """For each pair, and for each mention: of referring to no mention, and to no noun."""

    pairs: Array
    nothing: Array


class Inputs(NamedTuple):
    """A row for each mention, and for each pair a few numbers beside its flags."""

    mentions: Array
    links: Links
    likeness: Array


def LinkScorer(width: int, pair_width: int, product_width: int) -> Model:
    """Maps Inputs to Scores."""
    layers = {
        "hidden": Dense(width, activate=True),
        "sides": Dense(2 * (pair_width + product_width) + 2, width),
        "pair": Dense(pair_width),
        "upper": Dense(pair_width // 2, pair_width, activate=True),
        "score": Dense(1, pair_width // 2),
    }
    return Model(
        "link_scorer",
        _forward,
        layers=list(layers.values()),
        refs=dict(layers),
        attrs={"dropout_rate": 0.0},
    )


def initialize(model: Model, sample: Inputs) -> None:
    model.get_ref("hidden").set_dim("nI", sample.mentions.shape[1])
    n_inputs = sample.links.of_pair.width + _product_width(model) + sample.likeness.shape[1]
    model.get_ref("pair").set_dim("nI", n_inputs)
    for layer in model.layers:
        layer.initialize()


def _product_width(model: Model) -> int:
    return model.get_ref("sides").get_dim("nO") // 2 - 1 - model.get_ref("pair").get_dim("nO")


def _forward(model: Model, inputs: Inputs, is_train: bool) -> tuple[Scores, Callable]:
    mentions, links = inputs.mentions, inputs.links
    if is_train:
        mentions = mentions * dropout_mask(model.ops, mentions.shape, model.attrs["dropout_rate"])
    states, hidden_backprop = first_layer(model.get_ref("hidden"), mentions, is_train)
    sides, sides_backprop = model.get_ref("sides")(states, is_train)
    asking, answering = (np.ascontiguousarray(side) for side in np.split(sides[:, :-2], 2, axis=1))
    blocks = [slice(i, i + _BLOCK) for i in range(0, len(links.asker), _BLOCK)]
    scores, backprops = np.empty(len(links.asker), "float32"), []
    for block in blocks:
        mine, theirs = asking[links.asker[block]], answering[links.candidate[block]]
        flags, likeness = links.of_pair.dense(block), inputs.likeness[block]
        scores[block], block_backprop = _score_pairs(model, mine, theirs, flags, likeness, is_train)
        if is_train:
            backprops.append(block_backprop)

    def backprop(d_scores: Scores) -> Array:
        d_asking, d_answering = np.zeros_like(asking), np.zeros_like(answering)
        for block, block_backprop in zip(blocks, backprops):
            d_mine, d_theirs = block_backprop(d_scores.pairs[block])
            d_asking += sum_by_row(model.ops, d_mine, links.asker[block], len(sides))
            d_answering += sum_by_row(model.ops, d_theirs, links.candidate[block], len(sides))
        return hidden_backprop(sides_backprop(np.hstack([d_asking, d_answering, d_scores.nothing])))

    return Scores(scores, sides[:, -2:]), backprop


def _score_pairs(
    model: Model, mine: Array, theirs: Array, flags: Array, likeness: Array, is_train: bool
) -> tuple[Array, Callable]:
    pair, product = model.get_ref("pair"), _product_width(model)
    inputs = np.hstack([mine[:, :product] * theirs[:, :product], flags, likeness])
    lower = pair.predict(inputs)
    lower += mine[:, product:]
    lower += theirs[:, product:]
    np.maximum(lower, 0, out=lower)
    upper, upper_backprop = model.get_ref("upper")(lower, is_train)
    scores, score_backprop = model.get_ref("score")(upper, is_train)

    def backprop(d_scores: Array) -> tuple[Array, Array]:
        d_lower = upper_backprop(score_backprop(d_scores[:, None]))
        d_lower *= lower > 0
        pair.inc_grad("W", inputs.T @ d_lower)
        pair.inc_grad("b", d_lower.sum(axis=0))
        d_product = d_lower @ pair.get_param("W")[:product].T
        d_mine, d_theirs = d_product * theirs[:, :product], d_product * mine[:, :product]
        return np.hstack([d_mine, d_lower]), np.hstack([d_theirs, d_lower])

    return scores[:, 0], backprop


def calibrated(scores: Scores, asker: np.ndarray, factor: Array, shift: Array) -> Scores:
    """`factor` and `shift` have a value for each mention."""
    nothing = factor[:, None] * scores.nothing - shift[:, None]
    return Scores(factor[asker] * scores.pairs, nothing)


def chances(
    pairs: Array, nothing: Array, asker: np.ndarray, allowed: np.ndarray | bool = True
) -> tuple[Array, Array]:
    """A softmax for each mention, over its allowed pairs and "nothing"."""
    weights = np.exp((pairs - nothing[asker]).clip(-50, 50), dtype="float64") * allowed
    totals = 1 + np.bincount(asker, weights, len(nothing))
    return weights / totals[asker], 1 / totals


def link_loss(
    scores: Scores, links: Links, is_noun: np.ndarray, clusters: np.ndarray, weights: np.ndarray
) -> tuple[float, Scores]:
    """Any candidate of a mention's cluster is right. Those of an UNKNOWN cluster do not count.

    `weights` is (mentions, 2): for the choice among all candidates, and for that among nouns.
    """
    asker, candidate = links.asker, links.candidate
    is_right = (clusters[asker] == clusters[candidate]) & (clusters[asker] > NO_CLUSTER)
    counts = clusters[candidate] != UNKNOWN
    loss, d_pairs, d_nothing = 0.0, np.zeros(len(asker)), np.zeros(weights.shape)
    for column, allowed in enumerate([counts, counts & is_noun[candidate]]):
        weight = weights[:, column]
        of_pair, of_nothing = chances(scores.pairs, scores.nothing[:, column], asker, allowed)
        right = np.bincount(asker, of_pair * is_right, len(weight))
        has_none = right == 0
        right = np.where(has_none, of_nothing, right)
        loss -= float(weight @ np.log(right))
        d_pairs += weight[asker] * of_pair * (1 - is_right / right[asker])
        d_nothing[:, column] = weight * (of_nothing - has_none)
    # Tiny values turn into denormal numbers further down, which slow a CPU badly.
    gradients = [(d * (abs(d) > 1e-7)).astype("float32") for d in (d_pairs, d_nothing)]
    return loss, Scores(*gradients)
