"""The base of the parsers that have a thinc encoder: how they learn, and what they save."""

import random
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.training import Example, validate_examples, validate_get_examples
from spacy.vocab import Vocab
from thinc.api import Model, Optimizer, set_dropout_rate

from ..doc.chinese import has_chinese_words
from ..doc.reading import read_sentences
from ..doc.segments import MAX_LENGTH
from ..doc.storage import MAIN
from ..errors import ModelError, SdpError
from ..graph import SemGraph
from ..learners.brown import learn_clusters
from ..ml.architectures import Architecture, build, same_shapes
from ..ml.auxiliary import AuxiliaryTask
from ..ml.batch import Batch
from ..ml.dense import Array
from ..ml.features import read_clusters
from ..ml.parser import embeddings, finish_update, model_from_data, model_to_data
from ..repair import normalise_chains
from .base import GRAPH_SCORER, Learner
from .following import bundled_parser
from .gold import (
    Gold,
    all_gold_sentences,
    gold_sentences,
    is_placeholder,
)
from .neural_prediction import NeuralPredictor
from .settings import Settings
from .spacy_commands import describe_in_debug_data

# The config keys that every such parser has, and hands on to NeuralParser.
PARSER_DEFAULTS: dict[str, Any] = {
    "graph_key": MAIN,
    "max_length": MAX_LENGTH,
    "connect": False,
    "acyclic": False,
    "coordination_labels": [],
    "scorer": GRAPH_SCORER,
}
_MAX_CACHED_TARGETS = 500_000


class NeuralParser(Learner, NeuralPredictor):
    """Aligns gold graphs, trains and saves.

    A subclass gives `prepare`, `extend`, `make_targets`, `learn` and `parse`, and adds its own
    part to `to_data` and `from_data`. Its model comes from `ml.parser.parser_model`.
    """

    def __init__(self, vocab: Vocab, model: Model, name: str, **settings: Any) -> None:
        super().__init__(vocab, model, name, **settings)
        # The name of the graphs' kind in MRP files, such as "dm", if it is known.
        self.framework: str | None = None
        self.saved_dtype = "float32"
        self._auxiliary: dict[str, AuxiliaryTask] = {}
        self._targets: dict[int, Any] = {}
        self._added_labels: list[str] = []
        # Weights that were only loaded meet their new words and labels batch by batch.
        self._saw_corpus = False
        # From `initialize` to the first update, for the parsers that share the encoder.
        self.corpus: list[Gold] = []
        # For one that shares an encoder: its loss in the update that the other has just made.
        self._shared_loss: float | None = None
        self._has_gradient = False
        self._configured = model
        self.architecture: Architecture | None = None

    def prepare(self, graphs: list[SemGraph], lengths: list[int]) -> list[Any] | None:
        """Learn the output classes from the training graphs, and size the scorers for them.

        Return the graphs' targets, if that work has produced them anyway.
        """
        raise NotImplementedError

    def make_targets(self, graphs: list[SemGraph], lengths: list[int]) -> list[Any]:
        """What `learn` needs to know of each graph. It is computed once and kept."""
        raise NotImplementedError

    def extend(self, graphs: list[SemGraph], lengths: list[int]) -> None:
        """Add the output classes that these graphs need, and keep the trained weights."""
        raise NotImplementedError

    def learn(self, vectors: Array, batch: Batch, targets: list[Any]) -> tuple[float, Array]:
        """Add to the scorers' gradients, and return the loss and the gradient of the vectors."""
        raise NotImplementedError

    @property
    def labels(self) -> tuple[str, ...]:
        """The edge labels of the training set, most frequent first, then any added later."""
        if self.has_weights:
            return tuple(self.edge_labels)
        return tuple(dict.fromkeys([*self.bundled_labels(), *self._added_labels]))

    @property
    def label_data(self) -> list[str]:
        """What `spacy init labels` writes, and `initialize` takes as `labels`."""
        return list(self.labels)

    def add_label(self, label: str) -> int:
        """Return 1 if it is new. Trained weights are kept."""
        if not isinstance(label, str) or not label:
            raise SdpError(f"A label is a string that is not empty, and not {label!r}.")
        known = label in self.labels
        if not known and self.find_weights():
            self._make_room(*_graphs_with([label]))
        self._added_labels.append(label)
        return int(not known)

    def learn_from(self, examples: list[Example], drop: float) -> float | None:
        self.require_weights()
        if self._shared_loss is not None:
            loss, self._shared_loss = self._shared_loss, None
            return loss
        self.corpus, partners, golds = [], self._partners(), self._golds(examples)
        if not golds:
            return None
        batch = Batch([example.predicted for example in examples], [g.segment for g in golds])
        self.get_ready(examples, golds, drop)
        if self.link:
            return self._learn_golds(self.link.frozen_vectors(batch), batch, golds)[0]
        vectors, backprop = self.model.begin_update(batch)
        loss, d_vectors = self._learn_golds(vectors, batch, golds)
        for partner in partners:
            partner._shared_loss = 0.0
            if random.random() < partner.model.get_ref("encoder").attrs["share"]:
                partner.get_ready(examples, golds, drop)
                partner._shared_loss, more = partner._learn_golds(vectors, batch, golds)
                d_vectors += more
        backprop(d_vectors)
        return loss

    def get_ready(self, examples: list[Example], golds: list[Gold], drop: float) -> None:
        """For one update."""
        self.saved_dtype, self.origin = "float32", None
        if not self._saw_corpus or set(_labels_by_frequency(golds)).difference(self.edge_labels):
            self.grow(golds, whole_corpus=False)
        set_dropout_rate(self.model, drop)

    def _learn_golds(self, vectors: Array, batch: Batch, golds: list[Gold]) -> tuple[float, Array]:
        self._has_gradient = True
        loss, d_vectors = self.learn(vectors, batch, self._cached_targets(golds))
        for name, task in self._auxiliary.items():
            columns = [_column(gold, name) for gold in golds]
            known = np.repeat([any(column) for column in columns], batch.lengths)
            d_vectors += task.learn(vectors, [v for column in columns for v in column], known)
        return loss, d_vectors

    def _partners(self) -> list["NeuralParser"]:
        """The later parsers that learn on this one's encoder. Ask before the encoder changes."""
        return [
            each
            for _, each in ([] if self.link else self.later())
            if isinstance(each, NeuralParser) and not each._is_frozen and each.find_weights()
            if each.link and each.link.learns_with(self)
        ]

    @property
    def _is_frozen(self) -> bool:
        return (
            bool(self._hosts) and self.name in self.host().config["training"]["frozen_components"]
        )

    def get_loss(self, examples: Iterable[Example], scores: Array) -> tuple[float, Array]:
        """The loss of what `model` gives for the examples' Docs, a vector a word, and its gradient.

        The scorers' own gradients add up on the way, as in `update`.
        """
        examples = list(examples)
        validate_examples(examples, f"{type(self).__name__}.get_loss")
        self.require_weights()
        golds = self._golds(examples)
        batch = Batch([example.predicted for example in examples], [g.segment for g in golds])
        if not golds or len(scores) != batch.lengths.sum():
            raise SdpError(
                "get_loss needs examples with gold graphs, and `model`'s output for them."
            )
        return self.learn(scores, batch, self._cached_targets(golds))

    def finish_update(self, sgd: Optimizer) -> None:
        if self.link and not self._has_gradient:
            return
        self._has_gradient = False
        finish_update(self.model, sgd)
        for embed in embeddings(self.model):
            embed.update_rows(sgd)
        for task in self._auxiliary.values():
            task.finish_update(sgd)
        self.weights_changed()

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
        """Start from scratch, or with `from_bundled` from the bundled weights.

        `tag_loss` and `sense_loss` weigh the auxiliary tasks. `clusters` is a Brown-cluster file,
        or the number of clusters to learn from the examples' words.
        `labels` are known from the start, beside those of the examples.
        """
        if is_placeholder(get_examples()):
            self.require_weights()
            return
        # `spacy debug data` initializes frozen components too, with the others' examples.
        if self._is_frozen and self.find_weights():
            return
        self._targets = {}
        given = [*(labels or ()), *self._added_labels]
        if from_bundled and self.tunes_bundled:
            self.load_bundled()
            self.grow(golds := self._whole_corpus(get_examples), whole_corpus=True)
        else:
            self.forget()
            if self.link:
                self.link.adopt()
            base = self._bundled_base() if from_bundled and not self.link else None
            golds = self._whole_corpus(get_examples)
            if nlp is not None and nlp.config["training"]["max_epochs"] == -1:
                warnings.warn(
                    f"With max_epochs = -1, '{self.name}' gets its words and labels from the "
                    "first examples only. Set training.max_epochs to 0.",
                    stacklevel=2,
                )
            self.start(golds, _clusters(clusters, golds))
            if base is not None:
                model_from_data(self.model.get_ref("encoder"), model_to_data(base, "float32"))
                self.grow(golds, whole_corpus=True)
        if any(getattr(each, "link", None) for _, each in self.later()):
            self.corpus = golds
        if new := [label for label in dict.fromkeys(given) if label not in self.edge_labels]:
            self._make_room(*_graphs_with(new))
        width = self.encoder_width
        self._auxiliary = {
            name: AuxiliaryTask((v for gold in golds for v in _column(gold, name)), width, weight)
            for name, weight in [("tags", tag_loss), ("senses", sense_loss)]
            if weight and any(any(_column(gold, name)) for gold in golds)
        }

    @property
    def tunes_bundled(self) -> bool:
        """Whether `from_bundled` takes all of its bundled weights, and not the encoder alone."""
        return False

    def _bundled_base(self) -> Model:
        """The fast encoder, whose way of reading comes with it."""
        parser = bundled_parser("fast")
        parser.require_weights()
        encoder = parser.model.get_ref("encoder")
        if self.vocab.lang != "en" or not same_shapes(encoder, self.model.get_ref("encoder")):
            raise ModelError(
                f"from_bundled is for English, and needs '{self.name}' to have the bundled "
                "encoder: spacy_sdp.BiLSTMEncoder.v1 with its default sizes and features."
            )
        self.settle(Settings(parser.learnt.normalise, parser.learnt.precision))
        return encoder

    def _whole_corpus(self, get_examples: Callable[[], Iterable[Example]]) -> list[Gold]:
        leader: Any = self.link.parser() if self.link else self
        if leader is not self and leader.corpus:
            return leader.corpus
        examples = list(get_examples())
        validate_get_examples(lambda: examples, f"{type(self).__name__}.initialize")
        golds = all_gold_sentences(examples, leader.max_length, self.name, leader.reader)
        describe_in_debug_data(self.name, [gold.graph for gold in golds])
        return golds

    def adapt(self, examples: Iterable[Example]) -> None:
        """Before fine-tuning, add all of a corpus's new labels and words to the trained weights.

        `update` does that too, but more slowly, and it cannot tell rare words from common ones.
        """
        self.require_weights()
        partners, golds = self._partners(), self._whole_corpus(lambda: examples)
        self.corpus = golds if partners else []
        self.grow(golds, whole_corpus=True)

    def forget(self) -> None:
        """Drop the settings that came with loaded weights, before training from scratch."""
        self.has_weights, self.framework, self.saved_dtype = False, None, "float32"
        self.origin = None
        self.settle(Settings())
        self.use_network(None)

    def use_network(self, architecture: Architecture | None) -> None:
        """That which bundled or saved weights were made with. None stands for the config's."""
        self.architecture = architecture
        self.model = self._configured if architecture is None else build(architecture)
        for embed, configured in zip(embeddings(self.model), embeddings(self._configured)):
            embed.min_count, embed.word_dropout = configured.min_count, configured.word_dropout

    @property
    def gives_way(self) -> bool:
        """Whether its network is the default one, which saved weights may replace."""
        return False

    @property
    def auxiliary_models(self) -> list[Model]:
        """The layers that learn beside `model`, and have no part in prediction."""
        return [task.model for task in self._auxiliary.values()]

    def to_data(self) -> dict[str, Any]:
        return {
            "model": model_to_data(self.model, self.saved_dtype),
            "dtype": self.saved_dtype,
            "edge_labels": self.edge_labels,
            "normalise": self.normalise,
            "precision": self.learnt.precision,
            "framework": self.framework,
            "needs_segmenter": self.needs_segmenter,
            "architecture": self.architecture,
            **({"link": self.link.to_data()} if self.link else {}),
            "auxiliary": {name: task.to_data() for name, task in self._auxiliary.items()},
        }

    def from_data(self, data: dict[str, Any]) -> None:
        self.use_network(data.get("architecture") if self.gives_way else None)
        if ("link" in data) != bool(self.link):
            raise ValueError("one of them has an encoder, and the other shares one")
        if self.link:
            self.link.from_data(data["link"])
        model_from_data(self.model, data["model"])
        self.saved_dtype, self.edge_labels = data["dtype"], list(data["edge_labels"])
        self.framework = data.get("framework")
        self.needs_segmenter = data.get("needs_segmenter", False)
        saved = {key: data.get(key) for key in vars(Settings())}
        self.settle(Settings(**{key: value for key, value in saved.items() if value is not None}))
        width = self.encoder_width
        self._auxiliary = {
            name: AuxiliaryTask.from_data(task, width)
            for name, task in data.get("auxiliary", {}).items()
        }
        self._targets = {}
        self._let_model_read()
        self.weights_changed()

    def _let_model_read(self) -> None:
        """spaCy's tools hand Docs to `model` itself."""
        self.model.attrs["read"] = partial(
            read_sentences, max_length=self.max_length, normalise=self.normalise
        )

    def _golds(self, examples: list[Example]) -> list[Gold]:
        leader = self.link.parser() if self.link else self
        return [g for eg in examples for g in gold_sentences(eg, leader.max_length, leader.reader)]

    def start(self, golds: list[Gold], clusters: dict[str, str] | None = None) -> None:
        """Take labels and words from the gold sentences, and draw new weights."""
        self.edge_labels = _labels_by_frequency(golds)
        self.needs_segmenter = any(has_chinese_words(gold.segment.words) for gold in golds)
        graphs = [self._normalise(gold.graph) for gold in golds]
        targets = self.prepare(graphs, [len(gold.segment) for gold in golds])
        self._targets.update(zip((gold.key for gold in golds), targets or ()))
        for embed in embeddings(self.model):
            embed.attrs["clusters"] = clusters or {}
        if self.link:
            width = self.link.parser().encoder_width
            self.model.get_ref("encoder").set_dim("nO", width, force=True)
        self.model.initialize(Batch([golds[0].segment.doc], [gold.segment for gold in golds]))
        self._let_model_read()
        self.has_weights = self._saw_corpus = True
        self.weights_changed()

    def grow(self, golds: list[Gold], whole_corpus: bool) -> None:
        """Add the gold sentences' labels and words to the trained weights."""
        new = [gold for gold in golds if whole_corpus or gold.key not in self._targets]
        if new:
            graphs = [self._normalise(gold.graph) for gold in new]
            self._make_room(graphs, [len(gold.segment) for gold in new])
        for embed in embeddings(self.model) if whole_corpus or not self._saw_corpus else ():
            batch = Batch([], [gold.segment for gold in golds])
            embed.add_values(batch, embed.min_count if whole_corpus else 1)
        self._saw_corpus |= whole_corpus
        self.origin = None
        self.weights_changed()

    def _make_room(self, graphs: list[SemGraph], lengths: list[int]) -> None:
        found = (edge.label for graph in graphs for edge in graph.edges)
        before, self.edge_labels = (
            self.edge_labels,
            list(dict.fromkeys([*self.edge_labels, *found])),
        )
        try:
            self.extend(graphs, lengths)
        except SdpError:
            self.edge_labels = before
            raise
        if self.edge_labels != before:
            self.framework, self._targets = None, {}

    def _normalise(self, graph: SemGraph) -> SemGraph:
        labels = self.coordination_labels
        return normalise_chains(graph, labels) if labels else graph

    def _cached_targets(self, golds: list[Gold]) -> list[Any]:
        if len(self._targets) > _MAX_CACHED_TARGETS:
            self._targets.clear()
        keys = [gold.key for gold in golds]
        new = {key: gold for key, gold in zip(keys, golds) if key not in self._targets}
        if new:
            graphs = [self._normalise(gold.graph) for gold in new.values()]
            lengths = [len(gold.segment) for gold in new.values()]
            self._targets.update(zip(new, self.make_targets(graphs, lengths)))
        return [self._targets[key] for key in keys]


def _clusters(source: str | Path | int | None, golds: list[Gold]) -> dict[str, str]:
    if isinstance(source, int):
        return learn_clusters(([word.lower() for word in g.segment.words] for g in golds), source)
    return read_clusters(source) if source else {}


def _graphs_with(labels: list[str]) -> tuple[list[SemGraph], list[int]]:
    """For each label, an edge that leads down from the top and one that leads up to it."""
    graphs = [SemGraph([(0, 1, label)], [top]) for label in labels for top in (0, 1)]
    return graphs, [2] * len(graphs)


def _labels_by_frequency(golds: list[Gold]) -> list[str]:
    counts = Counter(edge.label for gold in golds for edge in gold.graph.edges)
    return [label for label, _ in counts.most_common()]


def _column(gold: Gold, name: str) -> list[str]:
    if name == "tags":
        return gold.tags
    return [gold.graph.senses.get(i, "") for i in range(len(gold.segment))]
