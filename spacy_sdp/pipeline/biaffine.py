"""`sdp_biaffine`: decides on each edge by itself, with no tree (Dozat and Manning 2018)."""

from typing import Any

import numpy as np
from spacy.language import Language
from spacy.vocab import Vocab
from thinc.api import Model

from ..errors import SdpError
from ..graph import Edge, SemGraph
from ..ml.architectures import ARC_LABEL_MODEL
from ..ml.arcs import head_rows, resize_labels
from ..ml.batch import Batch
from ..ml.dense import Array, best_classes, grow_classes
from ..ml.edges import EdgeScorers, edge_targets
from .base import GRAPH_SCORE_WEIGHTS, Scorer
from .neural import PARSER_DEFAULTS, NeuralParser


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
        chances = self._scorers.chances(vectors, batch)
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
        return self._scorers.learn(vectors, batch, targets)

    def prepare(self, graphs: list[SemGraph], lengths: list[int]) -> None:
        resize_labels(self.model.get_ref("labels"), len(self.edge_labels))

    def extend(self, graphs: list[SemGraph], lengths: list[int]) -> None:
        grow_classes(self.model.get_ref("labels"), len(self.edge_labels))

    def make_targets(self, graphs: list[SemGraph], lengths: list[int]) -> list[Any]:
        return edge_targets(graphs, self.edge_labels)

    @property
    def _scorers(self) -> EdgeScorers:
        return EdgeScorers(self.model.get_ref("arcs"), self.model.get_ref("labels"))
