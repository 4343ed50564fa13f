"""The second scorer of `sdp_graph`, which judges edges directly, and its sense classifier."""

from collections import Counter
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from thinc.api import Model

from ..graph import SemGraph
from ..trees.joining import Candidate, every_word_has_a_head, join_rows, single_roles
from .arcs import head_rows, resize_labels
from .batch import Batch
from .dense import Array, cross_entropy, grow_classes
from .edges import EdgeScorers

# How new weights join the tree and the direct edge scores.
TREE_WEIGHT, JOINT_MIN_SCORE = 0.25, 0.45
NO_SENSE = ""
_MIN_SENSE_COUNT = 3
_GRAPHS_TO_JUDGE_ROLES = 100
# Less likely pairs get no label, unless the tree has them.
_MIN_CHANCE = 0.05


class JointTargets(NamedTuple):
    tree: np.ndarray  # each word's head, and its label's number
    edges: np.ndarray
    senses: np.ndarray
    chances: np.ndarray  # of each of the edges


class DirectEdges:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.single_roles: list[str] = []
        self.needs_heads = False
        self.senses = [NO_SENSE]

    @property
    def scorers(self) -> EdgeScorers:
        return EdgeScorers(self.model.get_ref("edges"), self.model.get_ref("edge_labels"))

    @property
    def predicts_senses(self) -> bool:
        return len(self.senses) > 1

    def prepare(self, graphs: list[SemGraph], lengths: list[int], n_labels: int) -> None:
        self.single_roles = single_roles(graphs)
        self.needs_heads = every_word_has_a_head(graphs, lengths)
        resize_labels(self.scorers.labels, n_labels)
        if self.model.has_ref("senses"):
            counts = Counter(sense for graph in graphs for sense in graph.senses.values())
            frequent = [sense for sense, n in counts.most_common() if n >= _MIN_SENSE_COUNT]
            self.senses = [NO_SENSE, *frequent]
            resize_labels(self.model.get_ref("senses"), len(self.senses))

    def extend(self, graphs: list[SemGraph], n_labels: int) -> None:
        repeated = {e.label for graph in graphs for e in graph.edges} - set(single_roles(graphs))
        if len(graphs) >= _GRAPHS_TO_JUDGE_ROLES:
            self.single_roles = sorted({*self.single_roles, *single_roles(graphs)} - repeated)
        grow_classes(self.scorers.labels, n_labels)
        if self.model.has_ref("senses"):
            found = (sense for graph in graphs for sense in graph.senses.values())
            self.senses = list(dict.fromkeys([*self.senses, *found]))
            grow_classes(self.model.get_ref("senses"), len(self.senses))

    def sense_targets(self, graphs: list[SemGraph], lengths: list[int]) -> list[np.ndarray]:
        """A graph without any sense says nothing about them."""
        number = {sense: i for i, sense in enumerate(self.senses)}
        targets = [np.full(n, 0 if g.senses else -1, np.int32) for g, n in zip(graphs, lengths)]
        for graph, target in zip(graphs, targets):
            target[list(graph.senses)] = [number.get(s, -1) for s in graph.senses.values()]
        return targets

    def learn(
        self, vectors: Array, batch: Batch, targets: list[JointTargets]
    ) -> tuple[float, Array]:
        _, edges, senses, chances = zip(*targets)
        loss, d_vectors = self.scorers.learn(vectors, batch, list(edges), np.concatenate(chances))
        if self.predicts_senses:
            scores, backprop = self.model.get_ref("senses").begin_update(vectors)
            sense_loss, d_scores = cross_entropy(self.model.ops, scores, np.concatenate(senses))
            loss += sense_loss
            d_vectors += backprop(d_scores)
        return loss, d_vectors

    def parse(
        self,
        vectors: Array,
        batch: Batch,
        from_trees: list[SemGraph],
        labels: list[str],
        tree_weight: float,
        min_score: float,
        strict: bool = False,
    ) -> list[SemGraph]:
        """An edge's score is the weighted mean of what the tree and the direct scorer give it.

        With `strict`, not even an edge that connects the graph may score below `min_score`.
        """
        # However low the limit, an edge that the tree lacks must be likely.
        least = JOINT_MIN_SCORE if strict else _MIN_CHANCE / 2
        candidates = self.candidates(vectors, batch, from_trees, labels, tree_weight, least)
        if strict:
            candidates = [[each for each in found if each[3] >= min_score] for found in candidates]
        single = frozenset(self.single_roles)
        graphs = []
        for found, graph, senses in zip(candidates, from_trees, self._senses(vectors, batch)):
            edges = sorted(join_rows(found, graph.tops, min_score, single, self.needs_heads))
            graphs.append(SemGraph.from_rows(edges, graph.tops, senses))
        return graphs

    def to_data(self) -> dict[str, Any]:
        return {
            "single_roles": self.single_roles,
            "senses": self.senses,
            "needs_heads": self.needs_heads,
        }

    def from_data(self, data: dict[str, Any]) -> None:
        self.single_roles, self.senses = list(data["single_roles"]), list(data["senses"])
        self.needs_heads = data.get("needs_heads", False)

    def candidates(
        self,
        vectors: Array,
        batch: Batch,
        from_trees: list[SemGraph],
        labels: list[str],
        tree_weight: float,
        least: float = _MIN_CHANCE / 2,
    ) -> list[list[Candidate]]:
        """For each sentence, the tree's edges, and the others that score more than `least`."""
        ops = self.model.ops
        chances = self.scorers.chances(vectors, batch)[:, 1:]
        tree_rows, tree_heads, tree_labels, tree_scores = _as_columns(from_trees, batch, labels)
        wanted = chances > _MIN_CHANCE
        wanted[tree_rows, tree_heads] = True
        (cells,) = wanted.ravel().nonzero()
        rows, heads = np.divmod(cells, wanted.shape[1])
        label_scores = self.scorers.labels.predict((vectors, head_rows(heads, rows, batch), rows))
        scores = np.exp(ops.to_numpy(label_scores - label_scores.max(axis=1, keepdims=True)))
        scores *= ((1 - tree_weight) * chances[rows, heads] / scores.sum(axis=1))[:, None]
        of_tree = cells.searchsorted(tree_rows * wanted.shape[1] + tree_heads), tree_labels
        scores[of_tree] += tree_weight * tree_scores
        chosen = scores > least
        chosen[of_tree] = True
        pairs, classes = np.divmod(chosen.ravel().nonzero()[0], chosen.shape[1])
        rows = rows[pairs]
        candidates = list(
            zip(
                heads[pairs].tolist(),
                batch.position_of_row[rows].tolist(),
                map(labels.__getitem__, classes.tolist()),
                np.minimum(scores[pairs, classes], 1).tolist(),
            )
        )
        starts = rows.searchsorted(batch.starts).tolist()
        return [candidates[a:b] for a, b in zip(starts, [*starts[1:], len(rows)])]

    def _senses(self, vectors: Array, batch: Batch) -> list[dict[int, str]]:
        if not self.predicts_senses:
            return [{} for _ in batch.segments]
        best = self.model.get_ref("senses").predict(vectors).argmax(axis=1).tolist()
        return [
            {i: self.senses[number] for i, number in enumerate(numbers) if number}
            for numbers in batch.per_sentence(best)
        ]


def _as_columns(graphs: list[SemGraph], batch: Batch, labels: list[str]) -> list[np.ndarray]:
    """Of all edges: the dependent's row in the batch, the head, the label's number, the score."""
    per_graph = [graph.to_rows() for graph in graphs]
    heads, deps, names, scores = list(zip(*chain.from_iterable(per_graph))) or [()] * 4
    numbers = list(map(_numbered(tuple(labels)).__getitem__, names))
    rows, *others = np.array([deps, heads, numbers], dtype=np.intp)
    if len(graphs) > 1:
        rows += batch.starts.repeat(list(map(len, per_graph)))
    return [rows, *others, np.array(scores)]


@lru_cache(maxsize=16)
def _numbered(labels: tuple[str, ...]) -> dict[str, int]:
    return {label: i for i, label in enumerate(labels)}
