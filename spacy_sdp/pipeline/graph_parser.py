"""`sdp_graph`: parses a tree that approximates the graph, and turns it back into the graph."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import registry
from spacy.vocab import Vocab
from thinc.api import Model
from wasabi import msg

from ..decoding import Decoder, chu_liu_edmonds, eisner
from ..doc.segments import segment_doc
from ..graph import SemGraph
from ..ml.arcs import head_rows, pad_scores, resize_labels
from ..ml.batch import Batch
from ..ml.dense import Array, best_classes, cross_entropy, log_softmax
from ..ml.encoder import BiLSTMEncoder
from ..ml.parser import ArcLabelScorer
from ..trees import Conversion, Tree, TreeLabels, roundtrip
from .base import GRAPH_SCORE_WEIGHTS, Scorer
from .neural import ARC_LABEL_MODEL, PARSER_DEFAULTS, NeuralParser

DEFAULT_CONFIG: dict[str, Any] = {
    **PARSER_DEFAULTS,
    "model": ARC_LABEL_MODEL,
    "conversion": {"@misc": "spacy_sdp.WeightedConversion.v1"},
    "decoder": None,
    "min_label_count": 10,
    "min_score": None,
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
    )


class GraphParser(NeuralParser):
    kind = "sdp_graph"
    bundled = {"en": "en_graph.bin"}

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
        **settings: Any,
    ) -> None:
        super().__init__(vocab, model, name, **settings)
        self.conversion = conversion
        self.decoder = decoder or (eisner if conversion.projective else chu_liu_edmonds)
        self.min_label_count = min_label_count
        self._chosen_min_score, self._saved_min_score = min_score, 0.0
        self.tree_labels = TreeLabels([])
        self._fits_bundled = _is_default(model, conversion)

    @property
    def min_score(self) -> float:
        """The config's value, or else the one that was saved with the weights."""
        return self._saved_min_score if self._chosen_min_score is None else self._chosen_min_score

    def bundled_path(self) -> Path | None:
        return super().bundled_path() if self._fits_bundled else None

    def parse(self, vectors: Array, batch: Batch) -> list[SemGraph]:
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
        return [self._to_graph(Tree(*tree), scores) for *tree, scores in zip(*columns)]

    def arc_scores(self, docs: Iterable[Doc]) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The `(scores, lengths)` batches that the decoder gets for these Docs."""
        docs = list(docs)
        segments = [segment for doc in docs for segment in segment_doc(doc, self.max_length)]
        for _, bucket, vectors in self.encode(Batch(docs, segments)):
            yield pad_scores(self._score_arcs(vectors, bucket), bucket), bucket.lengths + 1

    def learn(self, vectors: Array, batch: Batch, targets: list[Any]) -> tuple[float, Array]:
        heads, classes = np.concatenate(targets, axis=1)
        rows = np.arange(len(heads))
        arc_scores, arcs_backprop = self.model.get_ref("arcs").begin_update((vectors, batch))
        label_scores, labels_backprop = self.model.get_ref("labels").begin_update(
            (vectors, head_rows(heads, rows, batch), rows)
        )
        arc_loss, d_arcs = cross_entropy(self.model.ops, arc_scores, heads + 1)
        label_loss, d_labels = cross_entropy(self.model.ops, label_scores, classes)
        return arc_loss + label_loss, arcs_backprop(d_arcs) + labels_backprop(d_labels)

    def prepare(self, graphs: list[SemGraph], lengths: list[int]) -> list[Any]:
        self._saved_min_score = 0.0
        self.conversion.fit(graphs)
        trees = self.conversion.to_trees(graphs, lengths)
        self.tree_labels = TreeLabels.from_trees(trees, self.min_label_count)
        resize_labels(self.model.get_ref("labels"), len(self.tree_labels))
        self._log_upper_bound(graphs, trees)
        return self._targets_of(trees)

    def make_targets(self, graphs: list[SemGraph], lengths: list[int]) -> list[Any]:
        return self._targets_of(self.conversion.to_trees(graphs, lengths))

    def to_data(self) -> dict[str, Any]:
        return {
            **super().to_data(),
            "conversion": self.conversion.to_data(),
            "tree_labels": self.tree_labels.labels,
            "min_score": self.min_score,
        }

    def from_data(self, data: dict[str, Any]) -> None:
        super().from_data(data)
        self.conversion.from_data(data["conversion"])
        self.tree_labels = TreeLabels(data["tree_labels"])
        self._saved_min_score = data["min_score"]

    def _to_graph(self, tree: Tree, scores: list[float]) -> SemGraph:
        graph = self.conversion.to_graph(tree, scores)
        # An unsure edge is better than the one that `connect` would put in its place.
        if self.connect or min(scores) >= self.min_score:
            return graph
        return graph.replace(edges=[edge for edge in graph.edges if edge.score >= self.min_score])

    def _score_arcs(self, vectors: Array, batch: Batch) -> np.ndarray:
        scores = self.model.get_ref("arcs").predict((vectors, batch))
        return self.model.ops.to_numpy(log_softmax(self.model.ops, scores))

    def _targets_of(self, trees: list[Tree]) -> list[np.ndarray]:
        return [
            np.array([tree.heads, list(map(self.tree_labels.index, tree.labels))], dtype=np.int32)
            for tree in trees
        ]

    def _log_upper_bound(self, graphs: list[SemGraph], trees: list[Tree]) -> None:
        bound = roundtrip(self.conversion, graphs, trees, self.tree_labels)
        msg.info(
            f"{self.name}: {len(self.tree_labels)} tree labels lose {bound['edge_loss']:.2f}% of "
            f"the training edges. The upper bound is {bound['LF']:.2f} LF."
        )


def _is_default(model: Model, conversion: Conversion) -> bool:
    """The bundled weights were trained with the default config, and fit no other."""
    default = registry.resolve({"conversion": DEFAULT_CONFIG["conversion"]})["conversion"]
    return (
        type(conversion) is type(default)
        and vars(conversion) == vars(default)
        and _outline(model) == _outline(ArcLabelScorer(BiLSTMEncoder()))
    )


def _outline(model: Model) -> list[tuple]:
    return [(n.name, n.maybe_get_dim("nO"), n.attrs.get("features")) for n in model.walk()]
