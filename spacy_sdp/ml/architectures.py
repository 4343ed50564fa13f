"""The networks of the bundled weights, and whether a configured network is one of them."""

from copy import deepcopy
from functools import cache
from typing import Any

from spacy.util import registry
from thinc.api import Model

from . import parser, stacked, transformer  # noqa: F401  (register the architectures)

Architecture = dict[str, Any]

ENCODER = {"@architectures": "spacy_sdp.BiLSTMEncoder.v1"}
# What a parser has unless its config says otherwise.
ARC_LABEL_MODEL = {"@architectures": "spacy_sdp.ArcLabelScorer.v1", "tok2vec": ENCODER}
TRANSITION_MODEL = {"@architectures": "spacy_sdp.TransitionScorer.v1", "tok2vec": ENCODER}
BUNDLED_MODELS: dict[str, Architecture] = {
    "fast": {
        "@architectures": "spacy_sdp.TreeAndEdgeScorer.v1",
        "arc_width": 96,
        "label_width": 48,
        "edge_width": 160,
        "edge_label_width": 64,
        "sense_width": 96,
        "tok2vec": ENCODER,
    },
    "accurate": {
        "@architectures": "spacy_sdp.TreeAndEdgeScorer.v1",
        "arc_width": 224,
        "label_width": 128,
        "edge_width": 288,
        "edge_label_width": 128,
        "sense_width": 320,
        "tok2vec": {
            "@architectures": "spacy_sdp.TransformerEncoder.v1",
            "name": "FacebookAI/roberta-base",
            "layers": 10,
            "adapter_rank": 32,
            "frozen_layers": 2,
        },
    },
}


def build(architecture: Architecture) -> Model:
    arguments = {
        key: build(value) if isinstance(value, dict) else deepcopy(value)
        for key, value in architecture.items()
    }
    return registry.architectures.get(arguments.pop("@architectures"))(**arguments)


def is_default(model: Model) -> bool:
    return _outline(model) == _default_outline()


def fits(model: Model, architecture: Architecture) -> bool:
    """Whether an untrained model has the shapes that this architecture's weights need."""
    return same_shapes(model, build(architecture))


def same_shapes(one: Model, other: Model) -> bool:
    return _outline(one) == _outline(other)


@cache
def _default_outline() -> list[tuple]:
    return _outline(build(ARC_LABEL_MODEL))


def _outline(model: Model) -> list[tuple]:
    return [
        (node.name, node.maybe_get_dim("nO"), node.attrs.get("features"), len(node.shims))
        for node in model.walk()
    ]
