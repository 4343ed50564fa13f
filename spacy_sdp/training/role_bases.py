"""The config that teaches `sdp_roles` on the vectors of a trained parser, which stays as it is."""

from pathlib import Path

import spacy
from thinc.api import Config

from ..errors import SdpError
from ..graph import Sentence
from ..pipeline.graph_parser import BUNDLED
from . import recipes
from .bases import NEURAL, saved_config, source_frozen
from .systems import load_system

# Trained roles cannot learn a new label, so they go on only from a file that has few.
_MIN_KNOWN_SHARE = 0.9


def roles_config(base: str, lang: str, train: list[Sentence]) -> Config:
    config = load_system("roles-on-parser")
    config["nlp"]["lang"] = lang
    if base in BUNDLED:
        config["components"]["sdp_graph"]["weights"] = base
        goes_on = _knows_the_labels(
            spacy.util.load_model_from_config(config, auto_fill=True), train
        )
        config["initialize"]["components"]["sdp_roles"]["from_bundled"] = goes_on
    else:
        goes_on = _source_parser(config, base, train)
    if goes_on:
        recipes.set_rate(config, 0.001, warmup_steps=5)
    return config


def _source_parser(config: Config, base: str, train: list[Sentence]) -> bool:
    """Whether the pipeline's own roles go on learning."""
    saved = saved_config(base).interpolate()
    kinds = {name: saved["components"][name]["factory"] for name in saved["nlp"]["pipeline"]}
    name = next((name for name, kind in kinds.items() if kind == "sdp_roles"), "sdp_roles")
    goes_on = name in kinds and _knows_the_labels(spacy.load(Path(base)), train, name)
    if not (goes_on or set(kinds.values()) & set(NEURAL)):
        raise SdpError(f"{base} has no neural parser, nor roles with these labels. Drop --base.")
    new, start = config["components"]["sdp_roles"], config["initialize"]["components"]["sdp_roles"]
    source_frozen(config, base, saved, learners=[name])
    if not goes_on:
        config["nlp"]["pipeline"] = list({**kinds, name: None})
        config["components"][name], config["initialize"]["components"] = new, {name: start}
    return goes_on


def _knows_the_labels(nlp: spacy.Language, train: list[Sentence], name: str = "sdp_roles") -> bool:
    known = set(getattr(nlp.get_pipe(name), "labels", ()))
    labels = [edge.label for each in train if each.graph for edge in each.graph.edges]
    return sum(label in known for label in labels) >= _MIN_KNOWN_SHARE * len(labels)
