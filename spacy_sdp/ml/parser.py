"""Joins an encoder and a parser's scorers into the one Model that spaCy expects of a component."""

from collections.abc import Callable
from typing import Any

import numpy as np
from spacy.tokens import Doc
from spacy.util import registry
from thinc.api import Model, Optimizer

from ..doc.segments import segment_doc
from .arcs import ArcScorer, LabelScorer, resize_labels
from .batch import Batch
from .dense import Array
from .embed import FeatureEmbed
from .encoder import as_encoder
from .senses import SenseScorer


@registry.architectures("spacy_sdp.ArcLabelScorer.v1")
def ArcLabelScorer(tok2vec: Model, arc_width: int = 160, label_width: int = 128) -> Model:
    return parser_model(tok2vec, arcs=ArcScorer(arc_width), labels=LabelScorer(label_width))


@registry.architectures("spacy_sdp.TreeAndEdgeScorer.v1")
def TreeAndEdgeScorer(
    tok2vec: Model,
    arc_width: int = 160,
    label_width: int = 128,
    edge_width: int = 160,
    edge_label_width: int = 64,
    sense_width: int = 128,
) -> Model:
    """The scorers of a tree, of single edges and, unless `sense_width` is 0, of senses."""
    edges = ArcScorer(edge_width)
    return with_edges(tok2vec, arc_width, label_width, edges, edge_label_width, sense_width)


def with_edges(
    tok2vec: Model,
    arc_width: int,
    label_width: int,
    edges: Model,
    edge_label_width: int,
    sense_width: int,
) -> Model:
    return parser_model(
        tok2vec,
        arcs=ArcScorer(arc_width),
        labels=LabelScorer(label_width),
        edges=edges,
        edge_labels=LabelScorer(edge_label_width),
        **({"senses": SenseScorer(sense_width)} if sense_width else {}),
    )


def parser_model(tok2vec: Model, **scorers: Model) -> Model:
    """Its forward pass encodes a Batch or Docs. The component calls the scorers, its refs.

    Initializing gives each scorer the encoder's width as `nI`. Call `resize_labels` before that.
    """
    encoder = as_encoder(tok2vec)
    return Model(
        "sdp_parser",
        _forward,
        init=_init,
        layers=[encoder, *scorers.values()],
        refs={"encoder": encoder, "tok2vec": tok2vec, **scorers},
    )


def _forward(model: Model, batch: Batch | list[Doc], is_train: bool) -> tuple[Array, Callable]:
    if not isinstance(batch, Batch):
        read = model.attrs.get("read", segment_doc)
        batch = Batch(batch, [segment for doc in batch for segment in read(doc)])
    return model.layers[0](batch, is_train)


def _init(model: Model, X: Batch, Y: object = None) -> None:
    encoder, *scorers = model.layers
    encoder.initialize(X)
    for scorer in scorers:
        scorer.set_dim("nI", encoder.get_dim("nO"))
        scorer.initialize()


def embeddings(model: Model) -> list[FeatureEmbed]:
    return [node for node in model.walk() if isinstance(node, FeatureEmbed)]


def finish_update(model: Model, optimizer: Optimizer) -> None:
    """As `Model.finish_update`, but a layer may have a `rate_factor`."""
    for node in model.walk():
        factor = node.attrs.get("rate_factor", 1.0)
        for name in filter(node.has_grad, node.param_names):
            arrays = node.get_param(name), node.get_grad(name)
            updated, _ = optimizer((node.id, name), *arrays, lr_scale=factor)
            node.set_param(name, updated)
        for shim in node.shims:
            shim.finish_update(optimizer)


def model_to_data(model: Model, dtype: str) -> dict[str, Any]:
    for shim in (shim for node in model.walk() for shim in node.shims):
        if hasattr(shim, "storage_dtype"):
            shim.storage_dtype = dtype
    data = model.to_dict()
    for params in data["params"]:
        for name, value in params.items():
            if value is not None:
                params[name] = model.ops.to_numpy(value).astype(np.dtype(dtype).newbyteorder("<"))
    return data


def model_from_data(model: Model, data: dict[str, Any]) -> None:
    for params in data["params"]:
        for name, value in params.items():
            if value is not None:
                params[name] = value.astype("float32")
    # The number of labels belongs to the saved weights, whatever the model held before.
    for node, saved in list(zip(model.walk(), data["nodes"])):
        if node.name == saved["name"] and node.name in ("label_scorer", "sense_scorer"):
            resize_labels(node, saved["dims"]["nO"])
    model.from_dict(data)
    for embed in embeddings(model):
        embed.reset()
