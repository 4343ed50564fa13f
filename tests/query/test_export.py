import json

import pytest

from spacy_sdp import SemGraph
from spacy_sdp.query.export import to_json, to_networkx


@pytest.fixture
def doc(make_doc):
    return make_doc("So Ann sang* .", "sang ARG1 Ann, sang ARG2 Ann", {"sang": "v"})


def test_json_indices_count_into_its_words(doc):
    whole, part = (json.loads(json.dumps(to_json(source))) for source in (doc, doc[1:3]))
    assert SemGraph.from_json(whole) == doc._.sem_graph
    assert part["words"] == ["Ann", "sang"]
    assert SemGraph.from_json(part) == SemGraph([(1, 0, "ARG1"), (1, 0, "ARG2")], [1], {1: "v"})


def test_networkx_keeps_parallel_edges_and_loose_words(doc):
    pytest.importorskip("networkx")
    graph = to_networkx(doc)
    assert list(graph.edges(data="label")) == [(2, 1, "ARG1"), (2, 1, "ARG2")]
    assert graph.nodes[2] == {"text": "sang", "top": True, "sense": "v"}
    assert graph.nodes[3] == {"text": ".", "top": False}
    assert list(to_networkx(SemGraph([(5, 2, "BV")])).edges) == [(5, 2, "BV")]
