"""Finding the components of a graph, and joining them into one tree."""

from collections.abc import Mapping

from ..graph import SemGraph


def attached_words(graph: SemGraph) -> list[int]:
    """The words with an edge, and the tops. Without any, the first word must carry the tree."""
    words = {edge.head for edge in graph.edges} | {edge.dep for edge in graph.edges}
    return sorted(words.union(graph.tops)) or [0]


def attach_to_next(known: Mapping[int, int], length: int) -> list[int]:
    """All heads: a word not in `known` hangs from the next that is, or else from the last one."""
    heads = [-1] * length
    following = max(known)
    for word in reversed(range(length)):
        if word in known:
            heads[word], following = known[word], word
        else:
            heads[word] = following
    return heads
