"""`sdp_transition`: builds a graph by the actions of a transition system, then labels its arcs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.training import Example
from spacy.vocab import Vocab
from thinc.api import Model

from ..errors import SdpError
from ..graph import SemGraph
from ..learners.loglinear import LogLinear, Training
from ..ml.architectures import TRANSITION_MODEL, fits
from ..ml.arcs import resize_labels
from ..ml.batch import Batch
from ..ml.dense import Array, best_classes, cross_entropy, grow_classes
from ..ml.runtime.layers import FusedProjections
from ..ml.transition import score_states, word_tables
from ..transitions import MergingBeam, Swap, TransitionSystem
from ..transitions.action_model import DEFAULT_TEMPLATES, action_scorer, bootstrap, train_actions
from ..transitions.codecs import GraphCodec, TreeCodec
from ..transitions.context import Context
from ..transitions.label_model import arc_classes, arc_features, arc_rows, train_labels
from ..transitions.sequence_training import train_on_sequences
from ..transitions.state import Arc
from ..transitions.system import PENALTIES, Lessons, join_lessons
from ..transitions.system import Scorer as StateScorer
from ..transitions.tree_systems import TreeSystem
from ..trees import Conversion
from . import transition_systems  # noqa: F401  (registers the default system)
from .base import GRAPH_SCORE_WEIGHTS, Scorer
from .gold import Gold, all_gold_sentences, edge_labels_of, is_placeholder, warn_of_new_labels
from .neural import PARSER_DEFAULTS, NeuralParser
from .training_set import whole_corpus
from .transition_inputs import (
    has_tags,
    lend_outside_graphs,
    read_context,
    warn_without_tags,
)

DEFAULT_CONFIG = {
    **PARSER_DEFAULTS,
    "model": TRANSITION_MODEL,
    "system": {"@misc": "spacy_sdp.SwapSystem.v1"},
    "conversion": None,
    "min_label_count": 10,
    "bootstrap_folds": 0,
    "outside_key": None,
}


@Language.factory(
    "sdp_transition",
    assigns=["doc._.sem_graph"],
    default_config=DEFAULT_CONFIG,
    default_score_weights=GRAPH_SCORE_WEIGHTS,
)
def make_transition_parser(
    nlp: Language,
    name: str,
    model: Model,
    system: TransitionSystem,
    conversion: Conversion | None,
    min_label_count: int,
    bootstrap_folds: int,
    outside_key: str | None,
    graph_key: str,
    max_length: int,
    connect: bool,
    acyclic: bool,
    coordination_labels: list[str],
    scorer: Scorer | None,
) -> "TransitionParser":
    return (LogLinearParser if "log_linear" in model.attrs else TransitionParser)(
        nlp.vocab,
        model,
        name,
        system=system,
        conversion=conversion,
        min_label_count=min_label_count,
        bootstrap_folds=bootstrap_folds,
        outside_key=outside_key,
        graph_key=graph_key,
        max_length=max_length,
        connect=connect,
        acyclic=acyclic,
        coordination_labels=coordination_labels,
        scorer=scorer,
    )


@dataclass(slots=True)
class Target:
    """A sentence's arcs with their classes, and the oracle's way to them."""

    arcs: dict[Arc, int]
    lessons: Lessons


class TransitionParser(NeuralParser):
    kind = "sdp_transition"
    bundled = {"en": "en_transition.bin"}
    # Each step has a fixed cost, which enough sentences must share however long they are.
    min_bucket_sentences = 28

    def __init__(
        self,
        vocab: Vocab,
        model: Model,
        name: str = "sdp_transition",
        *,
        system: TransitionSystem,
        conversion: Conversion | None = None,
        min_label_count: int = 10,
        bootstrap_folds: int = 0,
        outside_key: str | None = None,
        **settings: Any,
    ) -> None:
        super().__init__(vocab, model, name, **settings)
        if bootstrap_folds < 0 or bootstrap_folds == 1:
            raise SdpError(f"bootstrap_folds must be 0, or 2 or more, but is {bootstrap_folds}.")
        if outside_key == self.graph_key:
            raise SdpError(f"outside_key must differ from graph_key, and both are '{outside_key}'.")
        self.codec: GraphCodec | TreeCodec = GraphCodec()
        if conversion is not None:
            if not (isinstance(system, TreeSystem) and conversion.projective):
                raise SdpError("A conversion must be projective, and goes with a tree system only.")
            system.single_root = conversion.single_root
            self.codec = TreeCodec(conversion, min_label_count)
        if model.attrs.get("sequences"):
            if not isinstance(system, MergingBeam) or bootstrap_folds:
                raise SdpError("sequences needs the merging beam, and no bootstrap_folds.")
            system.is_global = True
        self.system, self.bootstrap_folds, self.outside_key = system, bootstrap_folds, outside_key
        self._gives_way, self._project = fits(model, TRANSITION_MODEL), FusedProjections()
        # By a sentence's words, the actions that a held-out model took on it.
        self._held_out_paths: dict[tuple[str, ...], list[int]] = {}

    @property
    def gives_way(self) -> bool:
        return self._gives_way

    def bundled_path(self) -> Path | None:
        is_default = type(self.system) is Swap and not (self.system.reverse or self.outside_key)
        return super().bundled_path() if self._gives_way and is_default else None

    def parse(self, vectors: Array, batch: Batch) -> list[SemGraph]:
        context = read_context(batch.segments, self.outside_key)
        if self.link and self.link.parser(batch.segments[0].doc).int8_network():
            actions, labels = map(self.model.get_ref, ("actions", "labels"))
            vectors = self._project([*actions.layers[:2], labels.layers[0]], vectors)
        parses = self.system.search(batch.lengths.tolist(), self._action_scorer(vectors, context))
        arcs = [parse.arcs for parse in parses]
        classes, chances = best_classes(self.model.ops, self._score_labels(vectors, context, arcs))
        chances *= np.array([chance for built in arcs for chance in built.values()])
        predicted = zip(
            (arc for built in arcs for arc in built), classes.tolist(), chances.tolist()
        )
        return [self.codec.decode(list(islice(predicted, len(built)))) for built in arcs]

    def get_ready(self, examples: list[Example], golds: list[Gold], drop: float) -> None:
        lend_outside_graphs(examples, self.outside_key)
        super().get_ready(examples, golds, drop)

    def learn(self, vectors: Array, batch: Batch, targets: list[Any]) -> tuple[float, Array]:
        ops, context = self.model.ops, read_context(batch.segments, self.outside_key)
        lessons, sentences = join_lessons(self._lessons(batch, targets))
        rows, values = context.describe(lessons.views, sentences, self.system.reverse)
        scores, actions_backprop = self.model.get_ref("actions").begin_update(
            (vectors, rows, values)
        )
        scores += ops.xp.asarray(PENALTIES[lessons.valid])
        action_loss, d_actions = cross_entropy(ops, scores, lessons.actions)
        arcs = [target.arcs for target in targets]
        scores, labels_backprop = self.model.get_ref("labels").begin_update(
            (vectors, *arc_rows(arcs, batch.starts))
        )
        label_loss, d_labels = cross_entropy(ops, scores, arc_classes(arcs))
        return action_loss + label_loss, actions_backprop(d_actions) + labels_backprop(d_labels)

    def prepare(self, graphs: list[SemGraph], lengths: list[int]) -> list[Any]:
        arcs = self.codec.fit(graphs, lengths)
        if self.model.has_ref("labels"):
            resize_labels(self.model.get_ref("labels"), len(self.codec))
        return self._targets_of(arcs, lengths)

    def extend(self, graphs: list[SemGraph], lengths: list[int]) -> None:
        self.codec.extend(graphs, lengths)
        grow_classes(self.model.get_ref("labels"), len(self.codec))

    def make_targets(self, graphs: list[SemGraph], lengths: list[int]) -> list[Any]:
        return self._targets_of(self.codec.encode(graphs, lengths), lengths)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        from_bundled: bool = False,
        clusters: str | Path | int | None = None,
        tag_loss: float = 0.0,
        sense_loss: float = 0.0,
        labels: Sequence[str] | None = None,
    ) -> None:
        super().initialize(
            get_examples,
            nlp=nlp,
            from_bundled=from_bundled,
            clusters=clusters,
            tag_loss=tag_loss,
            sense_loss=sense_loss,
            labels=labels,
        )
        self._held_out_paths = {}
        needs_corpus = self.bootstrap_folds or "log_linear" in self.model.attrs
        if needs_corpus and not is_placeholder(get_examples()):
            self.has_weights = False
            examples = list(whole_corpus(get_examples, nlp, self.name))
            lend_outside_graphs(examples, self.outside_key)
            golds = all_gold_sentences(examples, self.max_length, self.name, self.reader)
            self._learn_at_once(golds, read_context([g.segment for g in golds], self.outside_key))
            self.has_weights = True

    def to_data(self) -> dict[str, Any]:
        return {**super().to_data(), "codec": self.codec.to_data(), "setup": self._setup()}

    def from_data(self, data: dict[str, Any]) -> None:
        if data["setup"] != self._setup():
            raise ValueError(f"it was trained with {data['setup']}, not {self._setup()}")
        super().from_data(data)
        self.codec.from_data(data["codec"])

    def _setup(self) -> dict[str, Any]:
        """The settings that give the weights their meaning."""
        return {
            "actions": self.system.action_set,
            "reverse": self.system.reverse,
            "outside": self.outside_key is not None,
            **({"sequences": True} if self.model.attrs.get("sequences") else {}),
            **({} if self._templates == DEFAULT_TEMPLATES else {"templates": self._templates}),
        }

    @property
    def _templates(self) -> str:
        return self.model.attrs.get("templates", DEFAULT_TEMPLATES)

    def _learn_at_once(self, golds: list[Gold], context: Context) -> None:
        """The part of training that needs the whole corpus."""
        if self.bootstrap_folds:
            if self.bootstrap_folds > len(golds):
                raise SdpError(f"{len(golds)} sentences make no {self.bootstrap_folds} folds.")
            arcs = [list(target.arcs) for target in self._cached_targets(golds)]
            training = Training(**self.model.attrs.get("log_linear", {}))
            paths = bootstrap(
                self.system, context, arcs, self.bootstrap_folds, training, self._templates
            )
            self._held_out_paths = {tuple(g.segment.words): path for g, path in zip(golds, paths)}

    def _lessons(self, batch: Batch, targets: list[Target]) -> list[tuple[int, Lessons]]:
        lessons = [(i, target.lessons) for i, target in enumerate(targets)]
        for i, (segment, target) in enumerate(zip(batch.segments, targets)):
            if path := self._held_out_paths.get(tuple(segment.words)):
                lessons.append((i, self.system.teach(target.arcs, len(segment), path)[0]))
        return lessons

    def _targets_of(self, labelled: list[dict[Arc, int]], lengths: list[int]) -> list[Target]:
        return [Target(arcs, self.system.teach(arcs, n)[0]) for arcs, n in zip(labelled, lengths)]

    def _action_scorer(self, vectors: Array, context: Context) -> StateScorer:
        model = self.model.get_ref("actions")
        tables = word_tables(model, vectors)

        def score(views: np.ndarray, sentences: np.ndarray) -> np.ndarray:
            rows, values = context.describe(views, sentences, self.system.reverse)
            return model.ops.to_numpy(score_states(model, tables, rows, values, False)[0])

        return score

    def _score_labels(self, vectors: Array, context: Context, arcs: list[Any]) -> Array:
        return self.model.get_ref("labels").predict((vectors, *arc_rows(arcs, context.starts)))


class LogLinearParser(TransitionParser):
    """The same parser with the papers' scorers, which learn everything in `initialize`."""

    _actions: LogLinear
    _labeler: LogLinear
    _tagged: bool

    def parse(self, vectors: Array, batch: Batch) -> list[SemGraph]:
        if self._tagged:
            warn_without_tags(batch.segments, self.name)
        return super().parse(vectors, batch)

    def learn_from(self, examples: list[Example], drop: float) -> None:
        self.require_weights()
        warn_of_new_labels(self.name, edge_labels_of(examples), self.edge_labels)

    def adapt(self, examples: Iterable[Example]) -> None:
        raise SdpError(f"'{self.name}' is log-linear and cannot be fine-tuned. Train it anew.")

    def extend(self, graphs: list[SemGraph], lengths: list[int]) -> None:
        self.adapt([])

    def to_data(self) -> dict[str, Any]:
        learnt = {"actions": self._actions.to_data(), "labeler": self._labeler.to_data()}
        return {**super().to_data(), **learnt, "tagged": self._tagged}

    def from_data(self, data: dict[str, Any]) -> None:
        super().from_data(data)
        self._actions = LogLinear.from_data(data["actions"])
        self._labeler = LogLinear.from_data(data["labeler"])
        self._tagged = data["tagged"]

    def _learn_at_once(self, golds: list[Gold], context: Context) -> None:
        super()._learn_at_once(golds, context)
        training, targets = Training(**self.model.attrs["log_linear"]), self._cached_targets(golds)
        batch, system = Batch([], [gold.segment for gold in golds]), self.system
        if isinstance(system, MergingBeam) and system.is_global:
            arcs = [list(target.arcs) for target in targets]
            self._actions = train_on_sequences(
                system, context, arcs, training.epochs, self._templates
            )
        else:
            lessons = self._lessons(batch, targets)
            self._actions = train_actions(
                context, lessons, system.reverse, training, self._templates
            )
        self._labeler = train_labels(context, [t.arcs for t in targets], len(self.codec), training)
        self._tagged = has_tags(batch.segments)

    def _action_scorer(self, vectors: Array, context: Context) -> StateScorer:
        return action_scorer(self._actions, context, self.system.reverse, None, self._templates)

    def _score_labels(self, vectors: Array, context: Context, arcs: list[Any]) -> Array:
        return self.model.ops.xp.asarray(self._labeler.scores(arc_features(context, arcs)))
