"""Hypothesis strategies that many tests share."""

from hypothesis import strategies as st

from spacy_sdp import SemGraph

LABELS = st.sampled_from(["ARG1", "ARG2", "BV", "nmod:of"])


@st.composite
def sized_graphs(draw, max_words=8, labels=LABELS, self_loops=False):
    """(graph, number of words), with cycles, parallel edges, fragments and any number of tops."""
    length = draw(st.integers(1, max_words))
    word = st.integers(0, length - 1)
    edges = draw(st.lists(st.tuples(word, word, labels), max_size=2 * length))
    edges = [edge for edge in edges if self_loops or edge[0] != edge[1]]
    return SemGraph(edges, draw(st.sets(word, max_size=3))), length
