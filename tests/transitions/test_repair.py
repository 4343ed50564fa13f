import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from strategies import sized_graphs

from spacy_sdp import SemGraph
from spacy_sdp.repair import repair


def is_acyclic(edges):
    return nx.is_directed_acyclic_graph(nx.DiGraph([(e.head, e.dep) for e in edges]))


@given(sized_graphs(self_loops=True), st.booleans(), st.booleans(), st.booleans())
def test_the_chosen_rules_hold_and_a_second_repair_changes_nothing(case, connect, acyclic, scored):
    graph, length = case
    scores = np.random.default_rng(length).random((length, length)) if scored else None
    options = {"connect": connect, "acyclic": acyclic, "arc_scores": scores}
    mended = repair(graph, length, **options)
    if connect:
        assert len(mended.tops) == 1
        headed = {edge.dep for edge in mended.edges if edge.head != edge.dep}
        assert headed | set(mended.tops) == set(range(length))
    else:
        assert mended.tops == graph.tops
        assert set(mended.edges) <= set(graph.edges)
    if acyclic:
        assert is_acyclic(mended.edges)
    else:
        assert set(mended.edges) >= set(graph.edges)
    assert repair(mended, length, **options) == mended


@given(sized_graphs(self_loops=True))
def test_every_dropped_edge_would_close_a_cycle(case):
    graph, length = case
    kept = repair(graph, length, acyclic=True).edges
    assert not any(is_acyclic([*kept, edge]) for edge in set(graph.edges) - set(kept))


def test_a_cycle_loses_its_weakest_edge():
    graph = SemGraph([(0, 1, "a", 0.9), (1, 2, "b", 0.2), (2, 0, "c", 0.7)])
    assert repair(graph, 3, acyclic=True) == SemGraph([(0, 1, "a"), (2, 0, "c")])


def test_a_headless_word_takes_its_best_head_outside_its_own_subgraph():
    graph = SemGraph([(0, 1, "a"), (2, 3, "a")], tops=[0], senses={0: "v"})
    scores = np.zeros((4, 4))
    scores[2] = [0.1, 0.5, 0.9, 0.8]
    mended = repair(graph, 4, connect=True, fallback_label="x", arc_scores=scores)
    assert mended == graph.replace(edges=[*graph.edges, (1, 2, "x")])
    assert [edge.score for edge in mended.edges if edge.label == "x"] == [0.0]


def test_a_headless_top_is_preferred():
    graph = SemGraph([(2, 0, "a"), (0, 1, "a"), (0, 3, "a")], tops=[0, 2])
    assert repair(graph, 4, connect=True, acyclic=True) == graph.replace(tops=[2])


def test_an_empty_sentence_gets_no_top():
    assert repair(SemGraph(), 0, connect=True) == SemGraph()


def test_a_lone_word_does_not_become_the_top_of_a_cycle():
    assert repair(SemGraph([(0, 1, "a"), (1, 0, "a")]), 3, connect=True).tops == [0]
