"""Learning and predicting edges one by one, with an ArcScorer and a LabelScorer."""

from typing import NamedTuple

import numpy as np
from thinc.api import Model

from ..graph import SemGraph
from .arcs import ROOT, head_rows
from .batch import Batch
from .dense import Array, cross_entropy, sigmoid

# Most pairs are no edge. Starting from these odds spares the first updates from learning that.
PRIOR = -3.0


class EdgeScorers(NamedTuple):
    arcs: Model
    labels: Model

    def chances(self, vectors: Array, batch: Batch) -> np.ndarray:
        """`chances[word, head]`, where head 0 is the root."""
        ops = self.arcs.ops
        return ops.to_numpy(sigmoid(ops, self.arcs.predict((vectors, batch)) + PRIOR))

    def learn(
        self,
        vectors: Array,
        batch: Batch,
        targets: list[np.ndarray],
        chances: np.ndarray | None = None,
    ) -> tuple[float, Array]:
        """`chances` says how likely each row of the targets is. Without it, all are certain."""
        ops, xp = self.arcs.ops, self.arcs.ops.xp
        heads, deps, classes = np.concatenate(targets).T
        rows = deps + np.repeat(batch.starts, [len(target) for target in targets])
        arc_scores, arcs_backprop = self.arcs.begin_update((vectors, batch))
        found = sigmoid(ops, arc_scores + PRIOR)
        gold = np.zeros(found.shape, found.dtype)
        np.add.at(gold, (rows, heads + 1), 1 if chances is None else chances)
        wanted = xp.asarray(gold.clip(0, 1))
        losses = wanted * xp.log(found + 1e-7) + (1 - wanted) * xp.log(1 - found + 1e-7)
        label_scores, labels_backprop = self.labels.begin_update(
            (vectors, head_rows(heads, rows, batch), rows)
        )
        weights = None if chances is None else xp.asarray(chances)
        label_loss, d_labels = cross_entropy(ops, label_scores, classes, weights)
        d_vectors = arcs_backprop(found - wanted) + labels_backprop(d_labels)
        return label_loss - float(losses.sum()), d_vectors


def edge_targets(graphs: list[SemGraph], labels: list[str]) -> list[np.ndarray]:
    """For each graph, rows of (head, dependent, label number). A top has no label."""
    number = {label: i for i, label in enumerate(labels)}
    return [
        np.array(
            [(e.head, e.dep, number.get(e.label, -1)) for e in graph.edges if e.head != e.dep]
            + [(ROOT, top, -1) for top in graph.tops],
            dtype=np.int32,
        ).reshape(-1, 3)
        for graph in graphs
    ]
