"""From a user's treebank to a pipeline: what `spacy-sdp train` does."""

import hashlib
import random
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language
from thinc.api import Config

from .. import formats
from ..errors import FormatError, SdpError
from ..formats.tags import universal_tags
from ..graph import Sentence
from . import ensembles, recipes, run
from .bases import fine_tuning_config, language_of_base, start_from_bundled, tuning_epochs
from .config_checks import check_config, check_path, check_that_it_ends
from .corpus import make_corpus, with_graphs
from .ensembles import BEST
from .identity import settings_digest
from .lock import locked
from .output import WORK, OutputFolder
from .role_bases import roles_config
from .systems import load_system, run_name, spacy_language

DEFAULT_SYSTEM = "joint"
MAX_HELD_OUT = 1000
_ALIASES = {"hybrid": "ensemble", "hybrid-large": "ensemble-large"}
_DONE = "done"
ROLES = "roles"


@dataclass
class Request:
    """None leaves a choice to the recipe."""

    lang: str | None = None
    system: str | None = None
    encoder: str | None = None
    base: str | None = None
    epochs: float = 0
    overrides: dict[str, Any] = field(default_factory=dict)


def read_graphs(path: str | Path, format: str | None, encoding: str | None) -> list[Sentence]:
    return read_source(formats.Source(path, format, encoding))


def read_source(source: formats.Source) -> list[Sentence]:
    sentences = [sentence for sentence in with_graphs(source) if sentence.words]
    if not any(sentence.graph and sentence.graph.edges for sentence in sentences):
        raise FormatError(source.path, None, "it has no edges to learn from")
    return sentences


def hold_out(sentences: list[Sentence]) -> tuple[list[Sentence], list[Sentence]]:
    """A tenth, drawn the same way each time."""
    if len(sentences) < 2:
        raise SdpError("One sentence is too few to hold a part out. Give a file with --dev.")
    count = min(MAX_HELD_OUT, max(1, len(sentences) // 10))
    held = set(random.Random(0).sample(range(len(sentences)), count))
    train = [sentence for i, sentence in enumerate(sentences) if i not in held]
    return train, [sentences[i] for i in sorted(held)]


class Plan:
    """The runs that a request needs, with their configs. Making it writes nothing."""

    def __init__(
        self, request: Request, train: list[Sentence], dev: list[Sentence], output: Path
    ) -> None:
        if request.base and request.encoder:
            raise SdpError("--base brings its own encoder: drop --encoder.")
        if request.base not in (None, "fast") and request.system not in (None, ROLES):
            raise SdpError(
                "Only --base fast goes with a --system. Any other brings its own parser."
            )
        lang = language_of_base(request.base, request.lang) if request.base else request.lang
        if lang is None:
            raise SdpError("Give the treebank's language with --lang, or 'xx' for any.")
        check_path(output / WORK, "-o")
        self.request, self.folder = request, OutputFolder(output)
        self.splits = {"train": train, "dev": dev}
        self.corpus = recipes.settings_for(train, spacy_language(lang))
        self.has_senses = any(sentence.graph and sentence.graph.senses for sentence in train)
        self.words = sum(map(len, train))
        self.ensemble: Config | None = None
        self.runs = self._plan_runs()
        self._override()
        for config in self.runs.values():
            check_config(config)
            check_that_it_ends(config)

    def describe(self) -> str:
        texts = {name: config.to_str(interpolate=False) for name, config in self._configs.items()}
        return "\n\n".join(f"# {name}\n{text}" for name, text in texts.items())

    def carry_out(self, processes: int = 1) -> tuple[Language, dict[str, Any]]:
        """Train, save the pipeline, and return it with its scores on the development set."""
        with locked(self.folder.path):
            self.folder.begin(*self._digests())
            return self._train(processes)

    @property
    def _configs(self) -> dict[str, Config]:
        return {**self.runs, **({"ensemble": self.ensemble} if self.ensemble else {})}

    def _digests(self) -> list[str]:
        """Of the settings and the data: today's, and that of release 0.2.0."""
        digests = [
            settings_digest(self._configs.values(), self.folder.work),
            hashlib.sha256(self.describe().encode()),
        ]
        for sentence in (sentence for split in self.splits.values() for sentence in split):
            text = repr(sentence).encode(errors="replace")
            for digest in digests:
                digest.update(text)
        return [digest.hexdigest() for digest in digests]

    def _train(self, processes: int) -> tuple[Language, dict[str, Any]]:
        for name, sentences in self.splits.items():
            if not self._path(name).exists():
                formats.write(_for_training(sentences), self._path(name))
        for number, (name, config) in enumerate(self.runs.items(), 1):
            folder = self.folder.work / name
            if not (folder / _DONE).exists():
                print(f"Training {name} ({number} of {len(self.runs)})", flush=True)
                run.train(config, folder, processes=processes)
                (folder / _DONE).touch()
        nlp = ensembles.assemble(self.ensemble) if self.ensemble else spacy.load(folder / BEST)
        if not self._learns_roles:
            self._learn_senses(nlp)
        dev = make_corpus(self._path("dev"), gold_columns=self.gold_columns)
        scores = nlp.evaluate(list(dev(nlp)))
        if self._learns_roles:
            # A parser that only lends its vectors has no gold graphs here.
            scores = {key: score for key, score in scores.items() if not key.startswith("sdp_")}
        nlp.meta["performance"] = scores
        self.folder.finish(nlp)
        return nlp, scores

    @property
    def gold_columns(self) -> list[str]:
        """What the pipeline reads besides words."""
        columns = (c["corpora"]["train"].get("gold_columns", []) for c in self.runs.values())
        return sorted({column for each in columns for column in each})

    @property
    def _learns_roles(self) -> bool:
        return self.request.system == ROLES or any(
            recipes.sections_of(config["components"], "sdp_roles") for config in self.runs.values()
        )

    def _path(self, split: str) -> Path:
        return self.folder.work / f"{split}.spacy"

    def _plan_runs(self) -> dict[str, Config]:
        request = self.request
        if request.base and request.system in (None, ROLES):
            if request.system == ROLES:
                config = roles_config(request.base, self.corpus.lang, self.splits["train"])
            else:
                config = fine_tuning_config(request.base, self.corpus.lang)
            config["paths"].update({name: str(self._path(name)) for name in self.splits})
            epochs = request.epochs or tuning_epochs(self.words)
            recipes.set_epochs(config, self.words, epochs)
            return {"tuned": config}
        system = request.system or DEFAULT_SYSTEM
        config = load_system(_ALIASES.get(system, system))
        if not ensembles.members_of(config):
            is_open = "outside" in config["components"]
            runs = self._plan_members([DEFAULT_SYSTEM] * is_open)
            if is_open:
                config["paths"]["parser"] = str(self.folder.work / DEFAULT_SYSTEM / BEST)
            runs[run_name(system)] = self._fitted(config)
        else:
            if not self.has_senses:
                ensembles.leave_out(config, "sdp_senses")
            runs = self._plan_members(dict.fromkeys(ensembles.members_of(config).values()))
            ensembles.fit_ensemble(config, self.corpus, self.folder.work, self._path("dev"))
            self.ensemble = config
        if request.encoder and not any(
            recipes.sections_of(config["components"], recipes.TRANSFORMER)
            for config in runs.values()
        ):
            raise SdpError(f"--encoder is for a neural parser, and '{system}' has none.")
        if request.base:
            tuned = list(filter(start_from_bundled, runs.values()))
            if not tuned:
                raise SdpError(f"--base is for a parser with an LSTM, and '{system}' has none.")
            for config in tuned:
                recipes.set_epochs(config, self.words, request.epochs or tuning_epochs(self.words))
        return runs

    def _plan_members(self, names: Iterable[str]) -> dict[str, Config]:
        runs: dict[str, Config] = {}
        for seed, name in enumerate(names):
            system, deep = ensembles.system_of_run(name)
            config = load_system(system)
            if "parser" in config["paths"]:
                config["paths"]["parser"] = str(self.folder.work / list(runs)[-1] / BEST)
            # Members whose seeds differ make different mistakes.
            config["training"]["seed"] = seed
            runs[name] = self._fitted(config, deep)
        return runs

    def _fitted(self, config: Config, deep: bool = False) -> Config:
        if self.request.encoder:
            recipes.use_transformer(config, self.request.encoder)
        corpus = recipes.deepened(self.corpus) if deep else self.corpus
        paths = self._path("train"), self._path("dev")
        recipes.fit(config, corpus, *paths, self.request.epochs, words=self.words)
        return config

    def _override(self) -> None:
        """Each override goes to every config that has its section."""
        unused = dict(self.request.overrides)

        def overridden(config: Config) -> Config:
            own = {k: v for k, v in self.request.overrides.items() if _takes(config, k)}
            for key in own:
                unused.pop(key, None)
            return recipes.overridden(config, own)

        self.runs = {name: overridden(config) for name, config in self.runs.items()}
        self.ensemble = self.ensemble and overridden(self.ensemble)
        if unused:
            raise SdpError(f"The config has no setting --{min(unused)}. See --print-config.")

    def _learn_senses(self, nlp: Language) -> None:
        """With C6.0 rules, unless a component predicts them already."""
        labelers = [
            name
            for name, pipe in nlp.pipeline
            if getattr(pipe, "predicts_senses", False) or getattr(pipe, "kind", "") == "sdp_senses"
        ]
        if self.has_senses and not labelers:
            print("Learning senses", flush=True)
            labeler: Any = nlp.add_pipe("sdp_senses")
            labeler.initialize(lambda: make_corpus(self._path("train"))(nlp), nlp=nlp)


def _for_training(sentences: list[Sentence]) -> Iterable[Sentence]:
    for sentence in sentences:
        upos = universal_tags(sentence)
        kept = {"conllu": {"words": sentence.words, "upos": upos}} if upos else {}
        yield replace(sentence, extras=kept)


def _takes(config: Config, key: str) -> bool:
    *names, setting = key.split(".")
    section: Any = config
    for name in names:
        section = section.get(name) if isinstance(section, dict) else None
    # A function checks its own arguments, but spaCy ignores a misspelt key in these.
    is_fixed = names in (["training"], ["nlp"], ["system"], [])
    return isinstance(section, dict) and (setting in section or not is_fixed)
