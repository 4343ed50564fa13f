"""The base of the parsers that have a thinc encoder: how they learn, and what they save."""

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

from ..doc.reading import read_english, read_sentences
from ..doc.segments import MAX_LENGTH
from ..doc.storage import MAIN
from ..errors import SdpError
from ..graph import SemGraph
from ..ml.auxiliary import AuxiliaryTask
from ..ml.batch import Batch
from ..ml.dense import Array
from ..ml.features import read_clusters
from ..ml.parser import embeddings, finish_update, model_from_data, model_to_data
from ..repair import normalise_chains
from .base import GRAPH_SCORER, Learner
from .gold import (
    Gold,
    Reader,
    all_gold_sentences,
    gold_sentences,
    is_placeholder,
)
from .neural_prediction import NeuralPredictor
from .settings import Settings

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
        golds = self._golds(examples)
        if not golds:
            return None
        self.saved_dtype = "float32"
        if not self._saw_corpus or set(_labels_by_frequency(golds)).difference(self.edge_labels):
            self.grow(golds, whole_corpus=False)
        set_dropout_rate(self.model, drop)
        batch = Batch([example.predicted for example in examples], [g.segment for g in golds])
        vectors, backprop = self.model.begin_update(batch)
        loss, d_vectors = self.learn(vectors, batch, self._cached_targets(golds))
        for name, task in self._auxiliary.items():
            columns = [_column(gold, name) for gold in golds]
            known = np.repeat([any(column) for column in columns], batch.lengths)
            d_vectors += task.learn(vectors, [v for column in columns for v in column], known)
        backprop(d_vectors)
        return loss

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
        clusters: str | Path | None = None,
        tag_loss: float = 0.0,
        sense_loss: float = 0.0,
        labels: Sequence[str] | None = None,
    ) -> None:
        """Start from scratch, or with `from_bundled` from the bundled weights.

        `tag_loss` and `sense_loss` weigh the auxiliary tasks. `clusters` is a Brown-cluster file.
        `labels` are known from the start, beside those of the examples.
        """
        validate_get_examples(get_examples, f"{type(self).__name__}.initialize")
        if is_placeholder(get_examples()):
            self.require_weights()
            return
        # `spacy debug data` initializes frozen components too, with the others' examples.
        is_frozen = nlp and self.name in nlp.config["training"]["frozen_components"]
        if is_frozen and self.find_weights():
            return
        if from_bundled:
            self.load_bundled()
        else:
            self.forget()
        golds = all_gold_sentences(get_examples(), self.max_length, self.name, self._reader)
        self._targets = {}
        given = [*(labels or ()), *self._added_labels]
        if from_bundled:
            self.grow(golds, whole_corpus=True)
        else:
            if nlp is not None and nlp.config["training"]["max_epochs"] == -1:
                warnings.warn(
                    f"With max_epochs = -1, '{self.name}' gets its words and labels from the "
                    "first examples only. Set training.max_epochs to 0.",
                    stacklevel=2,
                )
            self.start(golds, read_clusters(clusters) if clusters else {})
        if new := [label for label in dict.fromkeys(given) if label not in self.edge_labels]:
            self._make_room(*_graphs_with(new))
        width = self.encoder_width
        self._auxiliary = {
            name: AuxiliaryTask((v for gold in golds for v in _column(gold, name)), width, weight)
            for name, weight in [("tags", tag_loss), ("senses", sense_loss)]
            if weight and any(any(_column(gold, name)) for gold in golds)
        }

    def adapt(self, examples: Iterable[Example]) -> None:
        """Before fine-tuning, add all of a corpus's new labels and words to the trained weights.

        `update` does that too, but more slowly, and it cannot tell rare words from common ones.
        """
        self.require_weights()
        golds = all_gold_sentences(examples, self.max_length, self.name, self._reader)
        self.grow(golds, whole_corpus=True)

    def forget(self) -> None:
        """Drop the settings that came with loaded weights, before training from scratch."""
        self.has_weights, self.framework, self.saved_dtype = False, None, "float32"
        self.settle(Settings())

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
            "auxiliary": {name: task.to_data() for name, task in self._auxiliary.items()},
        }

    def from_data(self, data: dict[str, Any]) -> None:
        model_from_data(self.model, data["model"])
        self.saved_dtype, self.edge_labels = data["dtype"], list(data["edge_labels"])
        self.framework = data.get("framework")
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

    @property
    def _reader(self) -> Reader | None:
        return read_english if self.normalise else None

    def _let_model_read(self) -> None:
        """spaCy's tools hand Docs to `model` itself."""
        self.model.attrs["read"] = partial(
            read_sentences, max_length=self.max_length, normalise=self.normalise
        )

    def _golds(self, examples: list[Example]) -> list[Gold]:
        return [g for eg in examples for g in gold_sentences(eg, self.max_length, self._reader)]

    def start(self, golds: list[Gold], clusters: dict[str, str] | None = None) -> None:
        """Take labels and words from the gold sentences, and draw new weights."""
        self.edge_labels = _labels_by_frequency(golds)
        graphs = [self._normalise(gold.graph) for gold in golds]
        targets = self.prepare(graphs, [len(gold.segment) for gold in golds])
        self._targets.update(zip(map(_fingerprint, golds), targets or ()))
        for embed in embeddings(self.model):
            embed.attrs["clusters"] = clusters or {}
        self.model.initialize(Batch([golds[0].segment.doc], [gold.segment for gold in golds]))
        self._let_model_read()
        self.has_weights = self._saw_corpus = True
        self.weights_changed()

    def grow(self, golds: list[Gold], whole_corpus: bool) -> None:
        """Add the gold sentences' labels and words to the trained weights."""
        new = [gold for gold in golds if whole_corpus or _fingerprint(gold) not in self._targets]
        if new:
            graphs = [self._normalise(gold.graph) for gold in new]
            self._make_room(graphs, [len(gold.segment) for gold in new])
        for embed in embeddings(self.model) if whole_corpus or not self._saw_corpus else ():
            batch = Batch([], [gold.segment for gold in golds])
            embed.add_values(batch, embed.min_count if whole_corpus else 1)
        self._saw_corpus |= whole_corpus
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
        keys = [_fingerprint(gold) for gold in golds]
        new = {key: gold for key, gold in zip(keys, golds) if key not in self._targets}
        if new:
            graphs = [self._normalise(gold.graph) for gold in new.values()]
            lengths = [len(gold.segment) for gold in new.values()]
            self._targets.update(zip(new, self.make_targets(graphs, lengths)))
        return [self._targets[key] for key in keys]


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


def _fingerprint(gold: Gold) -> int:
    return hash(
        (len(gold.segment), tuple(gold.graph.tops), *gold.graph.edges, *gold.graph.senses.items())
    )
