"""A graph as each word's list of heads, which is how both CoNLL formats see it."""

from ..graph import Edge, SemGraph
from .losses import Losses
from .tables import BLANK, safe_cell

ROOT = -1

# For each word, its (head, label) pairs.
Attachments = list[list[tuple[int, str]]]


def to_graph(attachments: Attachments) -> SemGraph:
    pairs = [(head, dep, label) for dep, heads in enumerate(attachments) for head, label in heads]
    return SemGraph(
        [Edge(*pair) for pair in pairs if pair[0] != ROOT],
        [dep for head, dep, _ in pairs if head == ROOT],
    )


def from_graph(graph: SemGraph, length: int, root_label: str, losses: Losses) -> Attachments:
    """The heads of each word in order, with labels that are safe as cells."""
    attachments: Attachments = [[] for _ in range(length)]
    for top in graph.tops:
        attachments[top].append((ROOT, root_label))
    for edge in graph.edges:
        attachments[edge.dep].append((edge.head, safe_cell(edge.label, "labels", losses)))
    return attachments


def root_spelling(attachments: Attachments, default: str) -> str:
    """How the source spells "root". Any other label belongs to the old graph."""
    return next((label for label in _root_labels(attachments) if label.lower() == "root"), default)


def count_root_labels(attachments: Attachments, losses: Losses) -> None:
    telling = [label for label in _root_labels(attachments) if label.lower() not in ("root", BLANK)]
    losses.add("labels of tops, other than root", len(telling))


def _root_labels(attachments: Attachments) -> list[str]:
    return [label for heads in attachments for head, label in heads if head == ROOT]
