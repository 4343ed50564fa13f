import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import sized_graphs

from spacy_sdp import SemGraph
from spacy_sdp.repair import normalise_chains, restore_chains

LABELS = ["eCoo"]


@pytest.mark.parametrize(
    "graph, normal",
    [
        (
            SemGraph([(0, 1, "Pat"), (1, 3, "eCoo"), (3, 4, "eCoo"), (3, 2, "mConj")]),
            SemGraph([(0, 4, "Pat"), (4, 3, "eCoo"), (3, 1, "eCoo"), (3, 2, "mConj")]),
        ),
        (SemGraph([(0, 1, "eCoo")], tops=[0]), SemGraph([(1, 0, "eCoo")], tops=[1])),
    ],
)
def test_a_chain_turns_with_its_parent_and_turns_back(graph, normal):
    assert normalise_chains(graph, LABELS) == normal
    assert restore_chains(normal, LABELS) == graph


@pytest.mark.parametrize(
    "edges",
    [
        [(2, 1, "Agt"), (1, 0, "eCoo")],
        [(2, 0, "Agt"), (0, 1, "eCoo")],
        [(0, 1, "Pat"), (1, 2, "eCoo"), (1, 3, "eCoo")],
        [(0, 1, "Pat"), (1, 2, "eSucc")],
    ],
)
def test_other_chains_stay(edges):
    graph = SemGraph(edges)
    assert normalise_chains(graph, LABELS) == restore_chains(graph, LABELS) == graph


@given(sized_graphs(labels=st.sampled_from(["eCoo", "Agt"]), self_loops=True))
def test_restoring_undoes_normalising(case):
    graph = restore_chains(case[0], LABELS)
    normal = normalise_chains(graph, LABELS)
    assert len(normal.edges) == len(graph.edges)
    assert restore_chains(normal, LABELS) == graph
