"""The layers of `sdp_roles`: an LSTM over word vectors, and a scorer for each thing it says."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from spacy.util import registry
from thinc.api import Model

from ..ml.arcs import ArcScorer, LabelScorer, resize_labels
from ..ml.batch import Batch
from ..ml.dense import Array, Dense, dropout_mask, sum_by_row
from ..ml.embed import FeatureEmbed
from ..ml.encoder import as_encoder
from ..ml.lstm import BiLSTM, pack
from ..ml.runtime.layers import FastLSTM, FusedProjections

_FEATURES = ["NORM", "SUFFIX1", "SUFFIX3", "SHAPE"]


class Classes(NamedTuple):
    """How many of each there are."""

    labels: int
    tags: int
    types: int
    rolesets: int


@registry.architectures("spacy_sdp.RoleScorer.v1")
def RoleScorer(
    tok2vec: Model | None = None,
    width: int = 192,
    lstm_width: int = 96,
    depth: int = 1,
    edge_width: int = 96,
    label_width: int = 64,
    word_width: int = 160,
    roleset_width: int = 48,
    embed_width: int = 48,
) -> Model:
    """Without a `tok2vec`, it reads the vectors of the pipeline's parser.

    Its forward pass maps `(vectors, batch)` to the states that its scorers, which are refs, read.
    """
    widths = {
        "width": width,
        "lstm_width": lstm_width,
        "depth": depth,
        "edge_width": edge_width,
        "label_width": label_width,
        "word_width": word_width,
        "roleset_width": roleset_width,
        "embed_width": embed_width,
    }
    lstms = [BiLSTM(lstm_width, 2 * lstm_width if i else width) for i in range(depth)]
    state_width = width + (2 * lstm_width if depth else 0)
    refs = {
        "project": Dense(width, activate=True),
        "edges": ArcScorer(edge_width),
        "labels": LabelScorer(label_width),
        "words": Dense(word_width, state_width, activate=True),
        "tags": Dense(nI=word_width),
        "types": Dense(nI=word_width),
        "happened": Dense(1, word_width),
        "rolesets": _RolesetScorer(roleset_width, word_width),
    }
    if embed_width:
        # A parser's vectors keep little of what its graphs do not need, such as tense and number.
        refs["embed"] = FeatureEmbed(embed_width, _FEATURES, min_count=3, word_dropout=0.5)
    if tok2vec:
        refs["encoder"] = as_encoder(tok2vec)
    return Model(
        "role_scorer",
        _forward,
        dims={"nO": state_width},
        attrs={"widths": widths, "dropout_rate": 0.0},
        layers=[*lstms, *refs.values()],
        refs={**refs, "tok2vec": tok2vec},
    )


def initialize(model: Model, vector_width: int, classes: Classes, corpus: Batch) -> None:
    """All but the encoder."""
    get = model.get_ref
    get("project").set_dim("nI", vector_width + model.attrs["widths"]["embed_width"])
    resize_labels(get("labels"), max(1, classes.labels))
    for name in ("edges", "labels"):
        get(name).set_dim("nI", model.get_dim("nO"))
    get("tags").set_dim("nO", classes.tags)
    get("types").set_dim("nO", max(1, classes.types))
    get("rolesets").set_dim("nV", classes.rolesets + 1)
    for layer in model.layers:
        if not (model.has_ref("encoder") and layer is get("encoder")):
            layer.initialize(corpus if isinstance(layer, FeatureEmbed) else None)


def _forward(model: Model, inputs: tuple[Array, Batch], is_train: bool) -> tuple[Array, Callable]:
    vectors, batch = inputs
    xp = model.ops.xp
    width, embed_backprop = vectors.shape[1], None
    if model.has_ref("embed"):
        (embedded, row_of_word), embed_backprop = model.get_ref("embed")(batch, is_train)
        vectors = xp.hstack([vectors, embedded if row_of_word is None else embedded[row_of_word]])
    if is_train:
        mask = dropout_mask(model.ops, vectors.shape, model.attrs["dropout_rate"])
        vectors = vectors * mask
    projected, project_backprop = model.get_ref("project")(vectors, is_train)
    lstms = model.layers[: model.attrs["widths"]["depth"]]
    states, backprops, packing = projected, [], pack(model.ops, batch)
    for lstm in lstms:
        states, lstm_backprop = lstm((states, None, packing), is_train)
        backprops.append(lstm_backprop)

    def backprop(d_output: Array) -> Array:
        d_projected, d_states = xp.split(d_output, [projected.shape[1]], axis=1)
        for lstm_backprop in reversed(backprops):
            d_states = lstm_backprop(d_states)
        d_vectors = project_backprop(d_projected + d_states if lstms else d_projected) * mask
        if embed_backprop:
            embed_backprop(d_vectors[:, width:])
        return d_vectors[:, :width]

    return xp.hstack([projected, states]) if lstms else projected, backprop


class Int8Forward:
    """A `RoleScorer`'s forward pass on ONNX Runtime, with the scorers' first layers."""

    def __init__(self) -> None:
        self._project, self._lstm, self._scorers = (
            FusedProjections(),
            FastLSTM(),
            FusedProjections(),
        )

    def __call__(self, model: Model, vectors: Array, batch: Batch) -> Array:
        get = model.get_ref
        if model.has_ref("embed"):
            embedded, row_of_word = get("embed").predict(batch)
            vectors = np.concatenate([vectors, embedded[row_of_word]], axis=1)
        states = get("project").predict(self._project([get("project")], vectors, bounded=False))
        if lstms := model.layers[: model.attrs["widths"]["depth"]]:
            states = np.concatenate([states, self._lstm(lstms, states, batch.lengths)], axis=1)
        first_layers = [get("words"), get("edges").layers[0], get("labels").layers[0]]
        return self._scorers(first_layers, states, bounded=False)


def _RolesetScorer(width: int, nI: int) -> Model:
    """Maps `(hidden, rows)` to scores, where `rows[word, choice]` are rolesets, padded with -1.

    Column 0 of the scores is for no predicate, and the choices follow.
    """
    return Model(
        "roleset_scorer",
        _score_rolesets,
        init=_init_rolesets,
        dims={"nV": None},
        params={"E": None},
        layers=[Dense(width + 1, nI)],
    )


def _score_rolesets(
    model: Model, inputs: tuple[Array, Array], is_train: bool
) -> tuple[Array, Callable]:
    hidden, rows = inputs
    xp = model.ops.xp
    table: Array = model.get_param("E")
    queries, query_backprop = model.layers[0](hidden, is_train)
    words, choices = xp.nonzero(rows >= 0)
    keys, asked = table[rows[words, choices]], queries[words, 1:]
    scores = xp.full((len(rows), rows.shape[1] + 1), -xp.inf, dtype=queries.dtype)
    scores[:, 0] = queries[:, 0]
    scores[words, choices + 1] = (keys * asked).sum(axis=1)

    def backprop(d_scores: Array) -> Array:
        d_pairs = d_scores[words, choices + 1][:, None]
        model.inc_grad(
            "E", sum_by_row(model.ops, d_pairs * asked, rows[words, choices], len(table))
        )
        d_asked = sum_by_row(model.ops, d_pairs * keys, words, len(rows))
        return query_backprop(xp.hstack([d_scores[:, :1], d_asked]))

    return scores, backprop


def _init_rolesets(model: Model, X: object = None, Y: object = None) -> None:
    model.layers[0].initialize()
    shape = model.get_dim("nV"), model.layers[0].get_dim("nO") - 1
    model.set_param("E", model.ops.asarray2f(model.ops.xp.random.normal(0, 0.05, shape)))
