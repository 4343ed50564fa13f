"""How much of a corpus survives the way to trees and back: a parser's upper bound."""

from collections.abc import Iterable, Sequence

from ..graph import SemGraph
from ..scoring import graph_arcs
from ..scoring.tally import Counts
from .codec import NO_EDGE
from .conversion import Conversion
from .labels import TreeLabels
from .tree import Tree


def roundtrip(
    conversion: Conversion,
    graphs: Sequence[SemGraph],
    trees: Sequence[Tree],
    labels: TreeLabels | None = None,
) -> dict[str, float]:
    """`edge_loss`, `LF` and the number of `labels`, for graphs and the trees made of them.

    Given a model's `labels`, the trees' labels back off to those first, as they do in training.
    """
    if labels is None:
        count = len({label for tree in trees for label in tree.labels})
    else:
        count = len(labels)
        known = [*labels.labels, NO_EDGE]  # The last one stands for index -1.
        trees = [Tree(t.heads, [known[labels.index(label)] for label in t.labels]) for t in trees]
    return {**compare(graphs, map(conversion.to_graph, trees)), "labels": count}


def compare(graphs: Iterable[SemGraph], rebuilt: Iterable[SemGraph]) -> dict[str, float]:
    """In percent: `edge_loss`, which leaves tops out as the papers do, and `LF`, which has them."""
    counts = Counts()
    edges = lost = 0
    for graph, copy in zip(graphs, rebuilt, strict=True):
        gold, kept = graph_arcs(graph), graph_arcs(copy)
        counts.add(gold, kept)
        edges += len(graph.edges)
        lost += sum(head >= 0 for head, _, _ in gold - kept)
    return {"edge_loss": 100 * lost / max(edges, 1), "LF": counts.scores("L", 100)["LF"]}
