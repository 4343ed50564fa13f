"""Writes a trained component into the package, as bundled English weights."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import spacy

from spacy_sdp.errors import SdpError
from spacy_sdp.formats.files import open_binary_output
from spacy_sdp.ml.architectures import BUNDLED_MODELS, is_default
from spacy_sdp.ml.parser import embeddings
from spacy_sdp.pipeline import saving
from spacy_sdp.pipeline.base import BUNDLED_FOLDER, BUNDLED_LABELS
from spacy_sdp.pipeline.following import bundled_parser
from spacy_sdp.pipeline.graph_parser import BUNDLED, GraphParser


def bundle(trained: Any, *others: Any) -> Path:
    """`others` are parsers that were fine-tuned from it. Their weights are averaged."""
    if trained.kind in ("sdp_roles", "sdp_entities"):
        return _bundle_follower(trained)
    config, name, changes = {}, trained.bundled["en"], {}
    if isinstance(trained, GraphParser):
        if others:
            average(trained, *others)
        trained.saved_dtype = "float16"
        weights = "accurate" if trained.model.get_ref("encoder").shims else "fast"
        config, name = {"weights": weights}, BUNDLED[weights]
        architecture = None if is_default(trained.model) else BUNDLED_MODELS[weights]
        changes = {"architecture": architecture, "framework": "dm", "auxiliary": {}}
    elif trained.kind == "sdp_transition":
        _weights_of_leader(trained)
        trained.saved_dtype = "float16"
        architecture = trained.architecture or trained.host().get_pipe_config(trained.name)["model"]
        changes = {"architecture": architecture, "framework": "dm"}
    packed = saving.pack(trained.kind, {**trained.to_data(), **changes})
    default: Any = spacy.blank("en").add_pipe(trained.kind, config=config)
    try:
        default.from_bytes(packed)
    except SdpError as error:
        raise SdpError(f"Only a model with the bundled architecture fits. {error}") from error
    return _write(name, packed, default.labels)


def _weights_of_leader(trained: Any) -> str:
    """For a component that reads a parser's vectors, which must be those of bundled weights."""
    parser = trained.link and trained.link.parser()
    weights = getattr(parser, "weights", None)
    if weights is None or bundled_parser(weights).encoder_digest != parser.encoder_digest:
        raise SdpError(f"Bundle the parser that '{trained.name}' was trained with first.")
    return weights


def _bundle_follower(trained: Any) -> Path:
    weights, trained.saved_dtype = _weights_of_leader(trained), "float16"
    name = f"en_{trained.kind.removeprefix('sdp_')}_{weights}.bin"
    return _write(name, saving.pack(trained.kind, trained.to_data()), trained.labels)


def _write(name: str, packed: bytes, own_labels: Sequence[str]) -> Path:
    labels = {**json.loads(BUNDLED_LABELS.read_bytes()), name: own_labels}
    files = {BUNDLED_FOLDER / name: packed, BUNDLED_LABELS: json.dumps(labels, indent=0).encode()}
    for path, content in files.items():
        with open_binary_output(path) as stream:
            stream.write(content)
    return BUNDLED_FOLDER / name


def average(parser: GraphParser, *others: GraphParser) -> None:
    """Give `parser` the mean weights of all, a transformer's included."""
    for each in (parser, *others):
        each.require_weights()
    if len({(each.labels, tuple(each.tree_labels.labels)) for each in (parser, *others)}) > 1:
        raise SdpError("Only parsers with the same labels can be averaged.")
    words = [[embed.attrs["values"] for embed in embeddings(p.model)] for p in (parser, *others)]
    if any(each != words[0] for each in words):
        raise SdpError("Only parsers with the same words can be averaged.")
    senses = parser.sense_labels
    if any(each.sense_labels[: len(senses)] != senses for each in others):
        raise SdpError("Only parsers whose senses begin with the first one's can be averaged.")
    for nodes in zip(*(each.model.walk() for each in (parser, *others)), strict=True):
        for param in nodes[0].param_names:
            values = [node.get_param(param) for node in nodes]
            # Fine-tuning appends rare senses, which the first parser cannot take.
            shared = tuple(map(slice, values[0].shape))
            nodes[0].set_param(param, sum(value[shared] for value in values) / len(nodes))
        shims: Any
        for shims in zip(*(node.shims for node in nodes), strict=True):
            shims[0].average_with(shims[1:])
    parser.weights_changed()
