"""The bundled parsers, alone and under the voter."""

import pytest
import spacy

from spacy_sdp.ml.runtime.network import Int8Network

pytestmark = pytest.mark.slow
TEXT = "Mary wants to sing. The old dog chased a cat."
EDGES = {(1, 0, "ARG1"), (1, 3, "ARG2"), (3, 0, "ARG1")}
EDGES |= {(5, 7, "BV"), (6, 7, "ARG1"), (8, 7, "ARG1"), (8, 10, "ARG2"), (9, 10, "BV")}


def edges(graph):
    return {(edge.head, edge.dep, edge.label) for edge in graph.edges}


@pytest.fixture(scope="module")
def hybrid():
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph", config={"graph_key": "tree"})
    nlp.add_pipe("sdp_transition", config={"graph_key": "transition"})
    nlp.add_pipe("sdp_rules", config={"graph_key": "rules"})
    nlp.add_pipe("sdp_voter")
    nlp.add_pipe("sdp_senses")
    return nlp


def test_the_hybrid_works_as_installed(hybrid):
    graphs = hybrid(TEXT)._.sem_graphs
    assert [edges(graphs[key]) for key in ("tree", "transition", "main")] == [EDGES] * 3
    assert set() < edges(graphs["rules"]) <= EDGES
    assert graphs["main"].senses[8].startswith("v:")


def test_the_encoder_runs_once_in_int8(hybrid, monkeypatch):
    calls, encode = [], Int8Network.encode
    monkeypatch.setattr(Int8Network, "encode", lambda *a, **k: calls.append(a) or encode(*a, **k))
    hybrid(TEXT)
    assert len(calls) == 1


def test_the_transition_parser_stands_alone(tmp_path):
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_transition")
    nlp.to_disk(tmp_path)
    assert edges(nlp(TEXT)._.sem_graph) == edges(spacy.load(tmp_path)(TEXT)._.sem_graph) == EDGES


def test_the_hybrid_is_saved_whole(hybrid, tmp_path):
    hybrid.to_disk(tmp_path)
    assert dict(spacy.load(tmp_path)(TEXT)._.sem_graphs) == dict(hybrid(TEXT)._.sem_graphs)
