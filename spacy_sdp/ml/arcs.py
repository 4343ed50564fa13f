"""Scores every pair of words as an arc, and the labels of chosen arcs (Dozat and Manning 2017)."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from thinc.api import Model

from .batch import Batch
from .dense import Array, Dense, sum_by_row

MAX_DISTANCE = 24
ROOT = -1


def ArcScorer(width: int) -> Model:
    """Maps `(vectors, batch)` to `scores[word, head]`.

    Head 0 is the root, and head `i + 1` is word `i` of the same sentence. Padding, and the word
    itself, score -inf.
    """
    return Model(
        "arc_scorer",
        _score_arcs,
        init=_init_arcs,
        dims={"nI": None},
        params={"root": None, "distance": None},
        layers=[Dense(2 * width, activate=True), Dense(width, width)],
    )


def _score_arcs(
    model: Model, inputs: tuple[Array, Batch], is_train: bool
) -> tuple[Array, Callable]:
    vectors, batch = inputs
    xp = model.ops.xp
    project, bilinear = model.layers
    width = bilinear.get_dim("nO")
    hidden, project_backprop = project(vectors, is_train)
    queries, bilinear_backprop = bilinear(hidden[:, :width], is_train)
    if len(batch.lengths) == 1 and not is_train:
        return _score_one_sentence(model, queries, hidden[:, width:]), lambda d_scores: d_scores
    longest = int(batch.lengths.max())
    sentence, position = xp.asarray(batch.sentence_of_row), xp.asarray(batch.position_of_row)
    # Padding repeats a sentence's last word. Its scores are dropped or masked below.
    places = np.arange(-1, longest).clip(0, batch.lengths[:, None] - 1)
    rows = xp.asarray(batch.starts[:, None] + places)
    deps, heads = queries.take(rows[:, 1:], axis=0), hidden[rows, width:]
    heads[:, 0] = model.get_param("root")
    distances = xp.asarray(_distance_classes(longest))
    padded = deps @ heads.transpose(0, 2, 1)
    padded += model.get_param("distance")[distances]
    scores = padded[sentence, position]
    scores[xp.arange(longest + 1) > xp.asarray(batch.lengths)[sentence, None]] = -np.inf
    scores[xp.arange(len(scores)), position + 1] = -np.inf

    def backprop(d_scores: Array) -> Array:
        d_padded = xp.zeros_like(padded)
        d_padded[sentence, position] = d_scores
        d_distance = xp.bincount(
            distances.ravel(), d_padded.sum(axis=0).ravel(), minlength=2 * MAX_DISTANCE + 2
        )
        model.inc_grad("distance", d_distance.astype(d_scores.dtype))
        d_heads = d_padded.transpose(0, 2, 1) @ deps
        model.inc_grad("root", d_heads[:, 0].sum(axis=0))
        d_deps = bilinear_backprop((d_padded @ heads)[sentence, position])
        return project_backprop(xp.concatenate([d_deps, d_heads[sentence, position + 1]], axis=1))

    return scores, backprop


def _score_one_sentence(model: Model, queries: Array, heads: Array) -> Array:
    """With no padding, it takes a third of the array operations."""
    xp, length = model.ops.xp, len(queries)
    root: Array = model.get_param("root")
    distance: Array = model.get_param("distance")
    scores = queries @ xp.concatenate([root[None], heads]).T
    scores += distance.take(xp.asarray(_distance_classes(length)))
    scores.ravel()[1 :: length + 2] = -np.inf
    return scores


@lru_cache(maxsize=128)
def _distance_classes(length: int) -> np.ndarray:
    distances = np.arange(-1, length) - np.arange(length)[:, None]
    classes = distances.clip(-MAX_DISTANCE, MAX_DISTANCE) + MAX_DISTANCE + 1
    classes[:, 0] = 0
    return classes


def _init_arcs(model: Model, X: object = None, Y: object = None) -> None:
    project, bilinear = model.layers
    project.set_dim("nI", model.get_dim("nI"))
    project.initialize()
    bilinear.initialize()
    model.set_param("root", model.ops.alloc1f(bilinear.get_dim("nO")))
    model.set_param("distance", model.ops.alloc1f(2 * MAX_DISTANCE + 2))


def LabelScorer(width: int) -> Model:
    """Maps `(vectors, head rows, dependent rows)` to `scores[arc, label]`. A head may be ROOT."""
    return Model(
        "label_scorer",
        _score_labels,
        init=_init_labels,
        dims={"nI": None, "nO": None},
        params={"root": None},
        layers=[Dense(2 * width, activate=True), Dense(nI=3 * width)],
    )


def _score_labels(
    model: Model, inputs: tuple[Array, np.ndarray, np.ndarray], is_train: bool
) -> tuple[Array, Callable]:
    vectors, head_rows, dep_rows = inputs
    ops, xp = model.ops, model.ops.xp
    project, output = model.layers
    width = project.get_dim("nO") // 2
    hidden, project_backprop = project(vectors, is_train)
    root: Array = model.get_param("root")
    # The root comes last, where row -1 finds it.
    candidates = xp.concatenate([hidden[:, width:], root[None]])
    heads, deps = candidates[xp.asarray(head_rows)], hidden[xp.asarray(dep_rows), :width]
    scores, output_backprop = output(xp.concatenate([deps, heads, deps * heads], axis=1), is_train)

    def backprop(d_scores: Array) -> Array:
        d_deps, d_heads, d_product = xp.split(output_backprop(d_scores), 3, axis=1)
        n_rows = len(candidates)
        d_candidates = sum_by_row(ops, d_heads + d_product * deps, head_rows % n_rows, n_rows)
        d_words = sum_by_row(ops, d_deps + d_product * heads, dep_rows, len(hidden))
        model.inc_grad("root", d_candidates[-1])
        return project_backprop(xp.concatenate([d_words, d_candidates[:-1]], axis=1))

    return scores, backprop


def resize_labels(scorer: Model, n_labels: int) -> None:
    """Give a scorer of labels or senses a new, untrained output layer."""
    scorer.layers[1] = Dense(n_labels, scorer.layers[1].get_dim("nI"))
    # thinc changes a dimension only while the layer has no parameters.
    for name in scorer.param_names:
        scorer.set_param(name, None)
    scorer.set_dim("nO", n_labels, force=True)


def _init_labels(model: Model, X: object = None, Y: object = None) -> None:
    project, output = model.layers
    project.set_dim("nI", model.get_dim("nI"))
    project.initialize()
    output.initialize()
    model.set_param("root", model.ops.alloc1f(project.get_dim("nO") // 2))


def head_rows(heads: np.ndarray, dep_rows: np.ndarray, batch: Batch) -> np.ndarray:
    """The rows of heads that are given by their position in the dependent's sentence."""
    if len(batch.lengths) == 1:
        return heads
    return np.where(heads == ROOT, ROOT, heads + batch.starts[batch.sentence_of_row[dep_rows]])


def pad_scores(scores: np.ndarray, batch: Batch) -> np.ndarray:
    """`scores[word, head]` as the decoders' `scores[sentence, dep, head]`."""
    size = scores.shape[1]
    padded = np.full((len(batch.lengths), size, size), -np.inf, dtype=scores.dtype)
    padded[batch.sentence_of_row, batch.position_of_row + 1] = scores
    return padded
