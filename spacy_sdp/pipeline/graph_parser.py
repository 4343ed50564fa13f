"""`sdp_graph`: parses a tree that approximates the graph, and turns it back into the graph."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.vocab import Vocab
from thinc.api import Model
from wasabi import msg

from ..decoding import Decoder, chu_liu_edmonds, eisner
from ..errors import SdpError
from ..graph import SemGraph
from ..ml.architectures import (
    ARC_LABEL_MODEL,
    BUNDLED_MODELS,
    Architecture,
    fits,
    is_default,
)
from ..ml.arcs import head_rows, pad_scores, resize_labels
from ..ml.batch import Batch
from ..ml.dense import Array, best_classes, cross_entropy, grow_classes, log_softmax
from ..ml.direct_edges import JOINT_MIN_SCORE, TREE_WEIGHT, DirectEdges, JointTargets
from ..ml.edges import edge_targets
from ..ml.runtime.network import INT8, check_precision
from ..trees import Conversion, Tree, TreeLabels, WeightedConversion, roundtrip
from ..trees.joining import Candidate
from . import conversions  # noqa: F401  (registers the default conversion)
from .base import GRAPH_SCORE_WEIGHTS, Scorer
from .neural import PARSER_DEFAULTS, NeuralParser

BUNDLED = {"fast": "en_graph.bin", "accurate": "en_accurate.bin"}

DEFAULT_CONFIG: dict[str, Any] = {
    **PARSER_DEFAULTS,
    "model": ARC_LABEL_MODEL,
    "conversion": {"@misc": "spacy_sdp.WeightedConversion.v1"},
    "decoder": None,
    "min_label_count": 10,
    "min_score": None,
    "weights": "fast",
    "tree_weight": None,
    "normalise": None,
    "precision": None,
    "reverse": False,
}


@Language.factory(
    "sdp_graph",
    assigns=["doc._.sem_graph"],
    default_config=DEFAULT_CONFIG,
    default_score_weights=GRAPH_SCORE_WEIGHTS,
)
def make_graph_parser(
    nlp: Language,
    name: str,
    model: Model,
    conversion: Conversion,
    decoder: Callable | None,
    min_label_count: int,
    min_score: float | None,
    graph_key: str,
    max_length: int,
    connect: bool,
    acyclic: bool,
    coordination_labels: list[str],
    scorer: Scorer | None,
    weights: str,
    tree_weight: float | None,
    normalise: bool | None,
    precision: str | None,
    reverse: bool,
) -> "GraphParser":
    return GraphParser(
        nlp.vocab,
        model,
        name,
        conversion=conversion,
        decoder=decoder,
        min_label_count=min_label_count,
        min_score=min_score,
        graph_key=graph_key,
        max_length=max_length,
        connect=connect,
        acyclic=acyclic,
        coordination_labels=coordination_labels,
        scorer=scorer,
        weights=weights,
        tree_weight=tree_weight,
        normalise=normalise,
        precision=precision,
        reverse=reverse,
    )


class GraphParser(NeuralParser):
    kind = "sdp_graph"
    bundled = {"en": "en_graph.bin"}
    bundled_defaults = {"precision": INT8}

    def __init__(
        self,
        vocab: Vocab,
        model: Model,
        name: str = "sdp_graph",
        *,
        conversion: Conversion,
        decoder: Decoder | None = None,
        min_label_count: int = 10,
        min_score: float | None = None,
        weights: str = "fast",
        tree_weight: float | None = None,
        precision: str | None = None,
        reverse: bool = False,
        **settings: Any,
    ) -> None:
        if weights not in BUNDLED:
            raise SdpError(f"weights is one of {', '.join(BUNDLED)}, not '{weights}'.")
        if tree_weight is not None and not 0 <= tree_weight <= 1:
            raise SdpError(f"tree_weight must be between 0 and 1, but is {tree_weight}.")
        check_precision(precision)
        settings |= {"precision": precision, "min_score": min_score, "tree_weight": tree_weight}
        super().__init__(vocab, model, name, **settings)
        self.conversion = conversion
        self.decoder = decoder or (eisner if conversion.projective else chu_liu_edmonds)
        self.min_label_count = min_label_count
        self.tree_labels = TreeLabels([])
        self.weights = weights
        self.reverse, self._gives_way = reverse, is_default(model)
        self._fits_bundled = (_is_default_conversion(conversion) and not reverse) and (
            self._gives_way or _may_fit(model, weights)
        )
        self.use_network(self._own_architecture)

    @property
    def min_score(self) -> float:
        return self.settings.min_score

    @property
    def tree_weight(self) -> float:
        return self.settings.tree_weight

    @property
    def predicts_senses(self) -> bool:
        return self.find_weights() and self._direct is not None and self._direct.predicts_senses

    @property
    def sense_labels(self) -> tuple[str, ...]:
        """The senses that it can predict, in the order of its classes."""
        return tuple(self._direct.senses[1:]) if self.find_weights() and self._direct else ()

    @property
    def gives_way(self) -> bool:
        return self._gives_way

    @property
    def tunes_bundled(self) -> bool:
        return self._fits_bundled or self.weights == "accurate"

    def use_network(self, architecture: Architecture | None) -> None:
        super().use_network(architecture)
        self._direct = DirectEdges(self.model) if self.model.has_ref("edges") else None

    def bundled_path(self) -> Path | None:
        path = super().bundled_path() if self._fits_bundled else None
        return path.with_name(BUNDLED["accurate"]) if path and self.weights == "accurate" else path

    def forget(self) -> None:
        super().forget()
        self.use_network(self._own_architecture)

    def parse(self, vectors: Array, batch: Batch) -> list[SemGraph]:
        vectors = self._projected(vectors)
        scores = self._score_arcs(vectors, batch)
        padded = self.decoder(
            pad_scores(scores, batch), batch.lengths + 1, single_root=self.conversion.single_root
        )
        heads = padded[batch.sentence_of_row, batch.position_of_row + 1] - 1
        rows = np.arange(len(heads))
        label_scores = self.model.get_ref("labels").predict(
            (vectors, head_rows(heads, rows, batch), rows)
        )
        classes, confidence = best_classes(self.model.ops, label_scores)
        confidence *= np.exp(scores[rows, heads + 1])
        labels = [self.tree_labels.labels[number] for number in classes.tolist()]
        columns = map(batch.per_sentence, (heads.tolist(), labels, confidence.tolist()))
        graphs = [self.conversion.to_graph(Tree(*tree), scores) for *tree, scores in zip(*columns)]
        if self._direct:
            strict = "min_score" in self.chosen and not self.connect
            limit = self.min_score if strict else self.learnt.min_score
            return self._direct.parse(
                vectors, batch, graphs, self.edge_labels, self.tree_weight, limit, strict
            )
        # An unsure edge is better than the one that `connect` would put in its place.
        return graphs if self.connect else list(map(self._without_unsure_edges, graphs))

    def possible_edges(self, vectors: Array, batch: Batch) -> list[list[Candidate]]:
        """What the direct scorer alone finds at all likely, before any edge is chosen."""
        if not self._direct:
            raise SdpError("Only spacy_sdp.TreeAndEdgeScorer.v1 scores edges directly.")
        return self._direct.candidates(vectors, batch, [], self.edge_labels, 0.0)

    def arc_scores(self, docs: Iterable[Doc]) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The `(scores, lengths)` batches that the decoder gets for these Docs."""
        docs = list(docs)
        segments = [segment for doc in docs for segment in self.read(doc)]
        for _, bucket, vectors in self.encode(Batch(docs, segments)):
            scores = self._score_arcs(self._projected(vectors), bucket)
            yield pad_scores(scores, bucket), bucket.lengths + 1

    def learn(self, vectors: Array, batch: Batch, targets: list[Any]) -> tuple[float, Array]:
        trees = [target.tree for target in targets] if self._direct else targets
        heads, classes = np.concatenate(trees, axis=1)
        rows = np.arange(len(heads))
        arc_scores, arcs_backprop = self.model.get_ref("arcs").begin_update((vectors, batch))
        label_scores, labels_backprop = self.model.get_ref("labels").begin_update(
            (vectors, head_rows(heads, rows, batch), rows)
        )
        arc_loss, d_arcs = cross_entropy(self.model.ops, arc_scores, heads + 1)
        label_loss, d_labels = cross_entropy(self.model.ops, label_scores, classes)
        loss, d_vectors = arc_loss + label_loss, arcs_backprop(d_arcs) + labels_backprop(d_labels)
        if self._direct:
            direct_loss, d_direct = self._direct.learn(vectors, batch, targets)
            return loss + direct_loss, d_vectors + d_direct
        return loss, d_vectors

    def prepare(self, graphs: list[SemGraph], lengths: list[int]) -> list[Any]:
        min_score = JOINT_MIN_SCORE if self._direct else 0.0
        self.settle(replace(self.learnt, min_score=min_score, tree_weight=TREE_WEIGHT))
        if self._direct:
            self._direct.prepare(graphs, lengths, len(self.edge_labels))
        self.conversion.fit(graphs)
        trees = self.conversion.to_trees(graphs, lengths)
        self.tree_labels = TreeLabels.from_trees(trees, self.min_label_count)
        resize_labels(self.model.get_ref("labels"), len(self.tree_labels))
        self._log_upper_bound(graphs, trees)
        return self._targets_of(graphs, trees)

    def extend(self, graphs: list[SemGraph], lengths: list[int]) -> None:
        trees = self.conversion.to_trees(graphs, lengths)
        self.tree_labels = self.tree_labels.extended(trees, self.min_label_count)
        grow_classes(self.model.get_ref("labels"), len(self.tree_labels))
        if self._direct:
            self._direct.extend(graphs, len(self.edge_labels))

    def make_targets(self, graphs: list[SemGraph], lengths: list[int]) -> list[Any]:
        return self._targets_of(graphs, self.conversion.to_trees(graphs, lengths))

    def to_data(self) -> dict[str, Any]:
        return {
            **super().to_data(),
            "conversion": self.conversion.to_data(),
            "tree_labels": self.tree_labels.labels,
            "min_score": self.learnt.min_score if self._direct else self.min_score,
            "tree_weight": self.tree_weight,
            "reverse": self.reverse,
            "direct": self._direct and self._direct.to_data(),
        }

    def from_data(self, data: dict[str, Any]) -> None:
        if data.get("reverse", False) != self.reverse:
            raise ValueError("one of them reads sentences in reverse")
        super().from_data(data)
        self.conversion.from_data(data["conversion"])
        self.tree_labels = TreeLabels(data["tree_labels"])
        if self._direct:
            self._direct.from_data(data["direct"])

    @property
    def _own_architecture(self) -> Architecture | None:
        return (
            BUNDLED_MODELS["accurate"] if self._gives_way and self.weights == "accurate" else None
        )

    def _without_unsure_edges(self, graph: SemGraph) -> SemGraph:
        if all(edge.score >= self.min_score for edge in graph.edges):
            return graph
        return graph.replace(edges=[edge for edge in graph.edges if edge.score >= self.min_score])

    def _projected(self, vectors: Array) -> Array:
        network = self.int8_network()
        return network.project(vectors) if network else vectors

    def _score_arcs(self, vectors: Array, batch: Batch) -> np.ndarray:
        scores = self.model.get_ref("arcs").predict((vectors, batch))
        return self.model.ops.to_numpy(log_softmax(self.model.ops, scores))

    def _targets_of(self, graphs: list[SemGraph], trees: list[Tree]) -> list[Any]:
        arrays = [
            np.array([tree.heads, list(map(self.tree_labels.index, tree.labels))], dtype=np.int32)
            for tree in trees
        ]
        if not self._direct:
            return arrays
        senses = self._direct.sense_targets(graphs, [len(tree.heads) for tree in trees])
        edges = edge_targets(graphs, self.edge_labels)
        certain = [np.ones(len(rows), dtype=np.float32) for rows in edges]
        return list(map(JointTargets, arrays, edges, senses, certain))

    def _log_upper_bound(self, graphs: list[SemGraph], trees: list[Tree]) -> None:
        bound = roundtrip(self.conversion, graphs, trees, self.tree_labels)
        msg.info(
            f"{self.name}: {len(self.tree_labels)} tree labels lose {bound['edge_loss']:.2f}% of "
            f"the training edges. The upper bound is {bound['LF']:.2f} LF."
        )


def _is_default_conversion(conversion: Conversion) -> bool:
    default = WeightedConversion()
    return type(conversion) is type(default) and vars(conversion) == vars(default)


def _may_fit(model: Model, weights: str) -> bool:
    """The accurate network cannot even be made without PyTorch, and then no other fits either."""
    has_shims = any(node.shims for node in model.walk())
    return has_shims == (weights == "accurate") and fits(model, BUNDLED_MODELS[weights])
