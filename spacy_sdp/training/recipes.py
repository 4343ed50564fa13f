"""Fits a config to a corpus: the encoder's size, the schedule and the regularisation."""

import math
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from thinc.api import Config

from .. import formats
from ..errors import SdpError
from ..graph import Sentence
from ..ml.features import ANNOTATIONS
from ..ml.transformer import require_extra
from .config_checks import check_path
from .corpora import Corpus
from .systems import sections_of

EVALUATIONS = 4
BILSTM = "spacy_sdp.BiLSTMEncoder.v1"
TRANSFORMER = "spacy_sdp.TransformerEncoder.v1"
SHARED = "spacy_sdp.SharedEncoder.v1"
STACKED = "spacy_sdp.StackedEncoder.v1"

_SMALL: dict[str, Any] = {"dropout": 0.3, "weight_decay": 0.3}
_RARE_WORDS = {"min_count": 1, "word_dropout": 2.0}
# Settings by the most words that they are for.
_SIZES: dict[float, dict[str, Any]] = {
    30_000: {"epochs": 30, "batch_words": 300, **_SMALL, "encoder": {"width": 128, **_RARE_WORDS}},
    120_000: {"epochs": 26, "batch_words": 500, **_SMALL, "encoder": {"width": 160, **_RARE_WORDS}},
    500_000: {"batch_words": 600, "dropout": 0.2, "weight_decay": 0.05, "encoder": {"width": 160}},
    math.inf: {},
}
# With a pretrained encoder, a corpus of so many words gets one epoch, and a quarter of it two.
_ONE_EPOCH_WORDS = 1_800_000


def settings_for(sentences: Iterable[Sentence], lang: str) -> Corpus:
    sizes = [len(word) for sentence in sentences for word in sentence.words]
    corpus = Corpus({}, lang=lang, **next(s for most, s in _SIZES.items() if len(sizes) <= most))
    # As in Chinese, where three characters are most words whole.
    if sum(sizes) < 2.5 * len(sizes):
        corpus.encoder = {**corpus.encoder, "features": ["NORM", "PREFIX1", "SUFFIX1", "SHAPE"]}
    return corpus


def deepened(corpus: Corpus) -> Corpus:
    """A third layer needs more regularisation, unless the corpus has that much already."""
    return replace(
        corpus,
        dropout=max(corpus.dropout, 0.25),
        weight_decay=max(corpus.weight_decay, 0.1),
        encoder={"word_dropout": 1.0, **corpus.encoder, "depth": 3},
    )


def use_transformer(config: Config, name: str, corpus: Corpus | None = None) -> None:
    """In the place of the config's encoder, with a learning rate that suits it.

    Tags and lemmas that the encoder would have read are still read, and clusters are not.
    """
    models = {key: component.get("model", {}) for key, component in config["components"].items()}
    models = {key: m for key, m in models.items() if "tok2vec" in m and not sections_of(m, SHARED)}
    if not models:
        return
    check_path(name, "--encoder", is_read_on_loading=True)
    require_extra("A pretrained encoder")
    from ..ml.pretrained.base import count_layers, shares_layers

    # The top layers serve the pretraining task, and the lowest have least to learn.
    depth = count_layers(name)
    spared = depth // 6 if depth >= 12 and not shares_layers(name) else 0
    for key, model in models.items():
        config["initialize"]["components"].get(key, {}).pop("clusters", None)
        replaced = {**model["tok2vec"], **(corpus.encoder if corpus else {})}
        encoder = {
            "@architectures": TRANSFORMER,
            "name": name,
            "layers": depth - spared,
            "frozen_layers": spared,
            "rate_factor": 0.4,
            "dropout": 0.0,
        }
        if annotations := [each for each in replaced.get("features", ()) if each in ANNOTATIONS]:
            encoder = {"@architectures": STACKED, "features": annotations, "below": encoder}
        model["tok2vec"] = encoder
    set_rate(config, 0.0016, warmup_steps=100)


def set_rate(config: Config, rate: float, warmup_steps: int) -> None:
    config["training"]["optimizer"]["learn_rate"].update(
        initial_rate=rate, warmup_steps=warmup_steps
    )


def fit(
    config: Config,
    corpus: Corpus,
    train: Path,
    dev: Path,
    epochs: float = 0,
    longer: float = 1.0,
    *,
    words: int = 0,
) -> None:
    """With `epochs` at 0, the corpus or the encoder decides. `words` spares counting them."""
    if not (0 < longer < math.inf and epochs >= 0):
        raise SdpError(f"--longer and --epochs must be above 0: {longer}, {epochs}.")
    if sections_of(config["corpora"], "spacy_sdp.CorefCorpus.v1"):
        raise SdpError(
            "This config reads CorefUD files, and no treebank. Run it with `python -m spacy train "
            "CONFIG -o DIR --paths.train FILE --paths.dev FILE`."
        )
    for path in (train, dev):
        check_path(path, "the corpus")
    config["paths"]["train"], config["paths"]["dev"] = str(train), str(dev)
    config["nlp"]["lang"] = corpus.lang
    if corpus.gold_columns:
        config["corpora"]["train"]["gold_columns"] = corpus.gold_columns
    components, training = config["components"], config["training"]
    for component in components.values():
        if component.get("min_score") is not None:
            component["min_score"] = corpus.min_score
    if training.get("max_steps") == 1:
        if epochs:
            _set_own_epochs(components, epochs * longer)
        return
    words = words or sum(map(len, formats.read(train)))
    if encoders := sections_of(components, BILSTM):
        for encoder in encoders:
            encoder.update(corpus.encoder)
        training["batcher"]["words"], training["dropout"] = corpus.batch_words, corpus.dropout
        training["optimizer"]["L2"] = corpus.weight_decay
        if corpus.casual_text:
            config["corpora"]["train"]["sentence_augmenter"] = {"@misc": "spacy_sdp.CasualText.v1"}
        epochs = epochs or corpus.epochs
    elif sections_of(components, TRANSFORMER):
        training["batcher"].update(words=320 if words > 120_000 else 200, buffer=300)
        epochs = epochs or min(12, max(corpus.pretrained_epochs, (_ONE_EPOCH_WORDS / words) ** 0.5))
    if epochs:
        set_epochs(config, words, epochs * longer)


def set_epochs(config: Config, words: int, epochs: float) -> None:
    """The learning rate falls to zero at the last step, which is also the last evaluation."""
    training = config["training"]
    batch_words = training.get("batcher", {}).get("words")
    if batch_words is None:
        training["max_steps"], training["max_epochs"] = 0, math.ceil(epochs)
        return
    # A tiny corpus is one batch, and still needs its steps.
    steps = epochs * max(words / batch_words, 10)
    training["eval_frequency"] = math.ceil(steps / EVALUATIONS)
    training["max_steps"] = training["eval_frequency"] * EVALUATIONS


def overridden(config: Config, overrides: dict[str, Any]) -> Config:
    # Not by way of text, which would double each "$" in a path.
    config = config.copy()
    for name, value in overrides.items():
        *parents, key = name.split(".")
        section: Any = config
        for parent in parents:
            section = section.get(parent) if isinstance(section, dict) else None
        if not parents or not isinstance(section, dict):
            raise SdpError(f"The config has no setting --{name}.")
        section[key] = value
    return config


def _set_own_epochs(components: dict[str, Any], epochs: float) -> None:
    """Log-linear models make their passes before the first step. Rules make none."""
    for function in ("spacy_sdp.LogLinearScorer.v1", "sdp_labeler"):
        for section in sections_of(components, function):
            section["epochs"] = math.ceil(epochs)
