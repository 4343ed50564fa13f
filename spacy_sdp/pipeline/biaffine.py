"""`sdp_biaffine`: decides on each edge by itself, with no tree (Dozat and Manning 2018)."""

from typing import Any

import numpy as np
from spacy.language import Language
from spacy.vocab import Vocab
from thinc.api import Model

from ..errors import SdpError
from ..graph import Edge, SemGraph
from ..ml.arcs import ROOT, head_rows, resize_labels
from ..ml.batch import Batch
from ..ml.dense import Array, best_classes, cross_entropy, sigmoid
from .base import GRAPH_SCORE_WEIGHTS, Scorer
from .neural import ARC_LABEL_MODEL, PARSER_DEFAULTS, NeuralParser

# Most pairs are no edge. Starting from these odds spares the first updates from learning that.
_PRIOR = -3.0


@Language.factory(
    "sdp_biaffine",
    assigns=["doc._.sem_graph"],
    default_config={**PARSER_DEFAULTS, "model": ARC_LABEL_MODEL, "threshold": 0.5},
    default_score_weights=GRAPH_SCORE_WEIGHTS,
)
def make_biaffine_parser(
    nlp: Language,
    name: str,
    model: Model,
    threshold: float,
    graph_key: str,
    max_length: int,
    connect: bool,
    acyclic: bool,
    coordination_labels: list[str],
    scorer: Scorer | None,
) -> "BiaffineParser":
    return BiaffineParser(
        nlp.vocab,
        model,
        name,
        threshold=threshold,
        graph_key=graph_key,
        max_length=max_length,
        connect=connect,
        acyclic=acyclic,
        coordination_labels=coordination_labels,
        scorer=scorer,
    )


class BiaffineParser(NeuralParser):
    """A top is an edge from the root. A pair of words gets at most one label in each direction."""

    kind = "sdp_biaffine"

    def __init__(
        self,
        vocab: Vocab,
        model: Model,
        name: str = "sdp_biaffine",
        *,
        threshold: float = 0.5,
        **settings: Any,
    ) -> None:
        if not 0 < threshold < 1:
            raise SdpError(f"threshold must be between 0 and 1, but is {threshold}.")
        super().__init__(vocab, model, name, **settings)
        self.threshold = threshold

    def parse(self, vectors: Array, batch: Batch) -> list[SemGraph]:
        ops = self.model.ops
        scores = self.model.get_ref("arcs").predict((vectors, batch))
        chances = ops.to_numpy(sigmoid(ops, scores + _PRIOR))
        rows, heads = np.nonzero(chances[:, 1:] > self.threshold)
        label_scores = self.model.get_ref("labels").predict(
            (vectors, head_rows(heads, rows, batch), rows)
        )
        classes, confidence = best_classes(ops, label_scores)
        confidence *= chances[rows, heads + 1]
        edges: list[list[Edge]] = [[] for _ in batch.segments]
        columns = (batch.sentence_of_row[rows], heads, batch.position_of_row[rows], classes)
        for *edge, score in zip(*(column.tolist() for column in columns), confidence.tolist()):
            sentence, head, dep, number = edge
            edges[sentence].append(Edge(head, dep, self.edge_labels[number], score))
        is_top = batch.per_sentence((chances[:, 0] > self.threshold).tolist())
        return [SemGraph(found, np.flatnonzero(tops)) for found, tops in zip(edges, is_top)]

    def learn(self, vectors: Array, batch: Batch, targets: list[Any]) -> tuple[float, Array]:
        ops, xp = self.model.ops, self.model.ops.xp
        heads, deps, classes = np.concatenate(targets).T
        rows = deps + np.repeat(batch.starts, [len(target) for target in targets])
        arc_scores, arcs_backprop = self.model.get_ref("arcs").begin_update((vectors, batch))
        d_arcs = sigmoid(ops, arc_scores + _PRIOR)
        gold = xp.zeros_like(d_arcs)
        gold[xp.asarray(rows), xp.asarray(heads + 1)] = 1
        d_arcs -= gold
        arc_loss = -float(xp.log(1 - xp.abs(d_arcs) + 1e-7).sum())
        label_scores, labels_backprop = self.model.get_ref("labels").begin_update(
            (vectors, head_rows(heads, rows, batch), rows)
        )
        label_loss, d_labels = cross_entropy(ops, label_scores, classes)
        return arc_loss + label_loss, arcs_backprop(d_arcs) + labels_backprop(d_labels)

    def prepare(self, graphs: list[SemGraph], lengths: list[int]) -> None:
        resize_labels(self.model.get_ref("labels"), len(self.edge_labels))

    def make_targets(self, graphs: list[SemGraph], lengths: list[int]) -> list[Any]:
        """Rows of (head, dependent, label number). A top has no label."""
        number = {label: i for i, label in enumerate(self.edge_labels)}
        return [
            np.array(
                [(e.head, e.dep, number.get(e.label, -1)) for e in graph.edges if e.head != e.dep]
                + [(ROOT, top, -1) for top in graph.tops],
                dtype=np.int32,
            ).reshape(-1, 3)
            for graph in graphs
        ]
