"""The interface of all conversions, and the way from a tree back to a graph."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..errors import ModelError, SdpError
from ..graph import Edge, Row, SemGraph, sorted_rows
from .codec import ANCESTOR, LABEL_FORMAT, ROOT, decode
from .tree import Relatives, Tree


class Conversion(ABC):
    """Turns graphs into trees for training, and predicted trees into graphs.

    A subclass writes `convert`, with labels from `codec.encode`.
    """

    projective = False  # Whether no tree has crossing arcs.
    single_root = False  # Whether every tree has one word under the root.

    def fit(self, graphs: Iterable[SemGraph]) -> None:  # noqa: B027
        """Learn what the conversion needs from the training graphs. Most need nothing."""

    def to_trees(self, graphs: Iterable[SemGraph], lengths: Iterable[int]) -> list[Tree]:
        """One tree for each graph, over as many words as its length says."""
        graphs, lengths = list(graphs), [int(length) for length in lengths]
        for graph, length in zip(graphs, lengths, strict=True):
            nodes = graph.nodes
            if nodes and not 0 <= nodes[0] <= nodes[-1] < length:
                raise SdpError(
                    f"A graph over words {nodes[0]} to {nodes[-1]} does not fit "
                    f"a sentence of {length} words."
                )
        with_words = [i for i, length in enumerate(lengths) if length]
        trees = iter(self.convert([graphs[i] for i in with_words], [n for n in lengths if n]))
        return [next(trees) if length else Tree([], []) for length in lengths]

    @abstractmethod
    def convert(self, graphs: Sequence[SemGraph], lengths: Sequence[int]) -> list[Tree]:
        """`to_trees` for checked graphs, on sentences of one word or more."""

    def to_graph(self, tree: Tree, scores: ArrayLike | None = None) -> SemGraph:
        """The graph of any tree. Each word's score goes to the edges that its label encodes."""
        rows, tops, _ = _read_rows(tree, scores)
        return SemGraph.from_rows(sorted_rows(rows), sorted(set(tops)), {})

    def to_data(self) -> dict[str, Any]:
        """What `fit` learned, as plain data."""
        return {"version": LABEL_FORMAT}

    def from_data(self, data: Mapping[str, Any]) -> "Conversion":
        if data.get("version") != LABEL_FORMAT:
            raise ModelError(
                f"The model's tree labels have format {data.get('version')!r}, and this "
                f"spacy-sdp reads format {LABEL_FORMAT}. Upgrade spacy-sdp, or train again."
            )
        return self


def read_labels(
    tree: Tree, scores: ArrayLike | None
) -> tuple[list[Edge], list[int], list[tuple[Edge, str]]]:
    """The plain edges, the tops, and the edges that conjuncts share, each with its mark."""
    rows, tops, marks = _read_rows(tree, scores)
    edges = [Edge(*row) for i, row in enumerate(rows) if i not in marks]
    return edges, tops, [(Edge(*rows[i]), mark) for i, mark in marks.items()]


def _read_rows(tree: Tree, scores: ArrayLike | None) -> tuple[list[Row], list[int], dict[int, str]]:
    """All edges, the tops, and the marks of the shared edges by their place in the list."""
    heads = tree.heads.tolist() if isinstance(tree.heads, np.ndarray) else tree.heads
    weights = [1.0] * len(heads) if scores is None else np.asarray(scores, dtype=float).tolist()
    labels = list(map(decode, tree.labels))
    relatives = Relatives(heads, labels)
    rows: list[Row] = []
    tops, marks = [], {}
    for word, (parent, parts, score) in enumerate(zip(heads, labels, weights, strict=True)):
        for part in parts:
            name, reverse, kind, steps, _, spread = part
            if kind == ROOT:
                tops.append(word)
                continue
            is_arc = steps == 1 and kind == ANCESTOR and parent >= 0
            other = parent if is_arc else relatives.find(word, part)
            if other is None:
                continue
            if spread:
                marks[len(rows)] = spread
            rows.append((word, other, name, score) if reverse else (other, word, name, score))
    return rows, tops, marks
