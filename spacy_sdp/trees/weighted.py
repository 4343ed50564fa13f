"""The weighted conversion of Du, Zhang, Zhang, Sun and Wan (Peking, SemEval 2015, section 3)."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..decoding import chu_liu_edmonds, eisner, group_by_length
from ..graph import SemGraph
from .components import attach_to_next
from .conversion import Conversion
from .labelling import Reference, label_tree, links_of
from .tree import Relatives, Tree

EXTENSIONS: list[Reference] = [partial(Relatives.as_ancestor, limit=3), Relatives.as_sibling]


class WeightedConversion(Conversion):
    """The tree with the most edges, then the most in their own direction, then the shortest arcs.

    The first top hangs from the root. With `extensions`, labels also hold the edges between a
    word and its parent, grandparent, great-grandparent or sibling. A graph that is a tree, with
    its root as top, keeps its heads and labels unless `projective` forbids it.
    """

    single_root = True

    def __init__(self, projective: bool = False, extensions: bool = True) -> None:
        self.projective, self.extensions = projective, extensions

    def convert(self, graphs: Sequence[SemGraph], lengths: Sequence[int]) -> list[Tree]:
        decoder = eisner if self.projective else chu_liu_edmonds
        references = EXTENSIONS if self.extensions else []
        # Unattached words stay out of the search, so that they never become bridges.
        words = [_attached_words(graph) for graph in graphs]
        sizes = np.array([len(row) + 1 for row in words], dtype=np.intp)
        trees = {}
        for group in group_by_length(sizes):
            weights = _weigh([graphs[i] for i in group], [words[i] for i in group])
            for i, found in zip(group, decoder(weights, sizes[group], single_root=True).tolist()):
                position = [-1, *words[i]]
                known = {word: position[head] for word, head in zip(words[i], found[1:])}
                heads = attach_to_next(known, lengths[i])
                trees[i] = label_tree(heads, links_of(graphs[i]), graphs[i].tops, references)
        return [trees[i] for i in range(len(graphs))]


def _attached_words(graph: SemGraph) -> list[int]:
    """The words with an edge, and the tops. Without any, the first word must carry the tree."""
    words = {edge.head for edge in graph.edges} | {edge.dep for edge in graph.edges}
    return sorted(words.union(graph.tops)) or [0]


def _weigh(graphs: Sequence[SemGraph], words: Sequence[Sequence[int]]) -> np.ndarray:
    """The paper's A + B + C as [sentence, dep, head]. Among equals, heads on the left win.

    Each criterion's unit exceeds what all lesser criteria can add up to in one tree. Weights are
    whole numbers, so that ties do not depend on rounding.
    """
    size = max(map(len, words)) + 1
    positions = np.zeros((len(graphs), size))
    is_edge = np.zeros((len(graphs), size, size), dtype=bool)
    may_be_root = np.ones((len(graphs), size), dtype=bool)
    cells = []
    for i, (graph, row) in enumerate(zip(graphs, words)):
        positions[i, 1 : len(row) + 1] = row
        index = {word: k for k, word in enumerate(row, 1)}
        cells += [(i * size + index[edge.dep]) * size + index[edge.head] for edge in graph.edges]
        if graph.tops:
            may_be_root[i] = False
            may_be_root[i, index[graph.tops[0]]] = True
    is_edge.flat[cells] = True

    n = positions.max(axis=1)[:, None, None] + 2
    offsets = positions[:, :, None] - positions[:, None, :]
    weights = (offsets > 0) - n * np.abs(offsets)
    weights += n**3 * is_edge + n**4 * (is_edge | is_edge.transpose(0, 2, 1))
    weights[:, :, 0] = np.where(may_be_root, 0, -np.inf)
    return weights
