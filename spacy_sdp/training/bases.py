"""Configs that go on from trained weights: the bundled ones, or a saved pipeline's."""

from pathlib import Path

from spacy.util import load_config
from thinc.api import Config

from ..errors import SdpError
from ..ml.architectures import ENCODER
from ..pipeline.graph_parser import BUNDLED
from . import recipes
from .config_checks import check_path
from .systems import load_system, sections_of

NEURAL = ("sdp_graph", "sdp_biaffine", "sdp_transition")


def language_of_base(base: str, asked: str | None) -> str:
    lang = "en" if base in BUNDLED else saved_config(base)["nlp"]["lang"]
    if asked not in (None, lang):
        raise SdpError(f"--base {base} is for the language '{lang}', not '{asked}'.")
    return lang


def fine_tuning_config(base: str, lang: str) -> Config:
    config = load_system("graph")
    config["nlp"]["lang"] = lang
    config["training"]["batcher"].update(words=320, buffer=300)
    if base in BUNDLED:
        config["components"] = {"sdp_graph": {"factory": "sdp_graph", "weights": base}}
        config["initialize"]["components"] = {"sdp_graph": {"from_bundled": True}}
    else:
        _source_all(config, base)
    recipes.set_rate(config, 0.001, warmup_steps=5)
    return config


def start_from_bundled(config: Config) -> bool:
    """Give each neural parser the fast encoder, which reads words alone. False if there is none."""
    owners = {
        name: component
        for name, component in config["components"].items()
        if component.get("factory") in NEURAL and sections_of(component, recipes.BILSTM)
    }
    for name, component in owners.items():
        component["model"]["tok2vec"] = dict(ENCODER)
        config["initialize"]["components"][name] = {"from_bundled": True}
    if owners:
        config["training"]["batcher"].update(words=320, buffer=300)
        config["training"]["dropout"], config["training"]["optimizer"]["L2"] = 0.15, 0.01
        recipes.set_rate(config, 0.002, warmup_steps=5)
    return bool(owners)


def tuning_epochs(words: int) -> float:
    return min(10, max(2, 300_000 / words))


def _source_all(config: Config, base: str) -> None:
    """The neural parsers learn. The rest stays as it is."""
    saved = saved_config(base).interpolate()
    names, components = saved["nlp"]["pipeline"], saved["components"]
    parsers = [
        name
        for name in names
        if components[name]["factory"] in NEURAL
        and not sections_of(components[name], "spacy_sdp.LogLinearScorer.v1")
    ]
    if not parsers:
        raise SdpError(f"{base} has no neural parser to fine-tune.")
    followers = [name for name in names if _follows_a_parser(components[name])]
    if followers:
        raise SdpError(
            f"In {base}, {' and '.join(followers)} would no longer fit the parser's vectors after "
            "fine-tuning. Save the pipeline without, fine-tune that, and add them again."
        )
    source_frozen(config, base, saved, learners=parsers)
    # A listener gets its own copy, so that the frozen components keep the encoder that they know.
    for name in parsers:
        if "Listener" in components[name]["model"]["tok2vec"]["@architectures"]:
            config["components"][name]["replace_listeners"] = ["model.tok2vec"]


def _follows_a_parser(component: dict) -> bool:
    has_encoder = component.get("model", {}).get("tok2vec")
    return component["factory"] in ("sdp_roles", "sdp_entities") and not has_encoder


def source_frozen(config: Config, base: str, saved: Config, learners: list[str]) -> None:
    names = saved["nlp"]["pipeline"]
    config["nlp"].update(pipeline=names, tokenizer=saved["nlp"]["tokenizer"])
    config["components"] = {name: {"source": base} for name in names}
    config["training"]["frozen_components"] = [name for name in names if name not in learners]
    config["corpora"]["train"]["gold_columns"] = (
        saved.get("corpora", {}).get("dev", {}).get("gold_columns", [])
    )
    copy_base = {"@callbacks": "spacy.copy_from_base_model.v1", "tokenizer": base, "vocab": base}
    config["initialize"].update(components={}, after_init=copy_base)


def saved_config(base: str) -> Config:
    check_path(base, "--base")
    path = Path(base) / "config.cfg"
    if not path.is_file():
        raise SdpError(f"--base takes {', '.join(BUNDLED)} or a pipeline's folder, not '{base}'.")
    return load_config(path)
