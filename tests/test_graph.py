import json
import pickle

import pytest
from hypothesis import given
from strategies import sized_graphs

from spacy_sdp import Edge, SdpError, SemGraph


def test_edges_are_sorted_and_equal_whatever_their_score():
    graph = SemGraph([(2, 0, "B"), Edge(1, 0, "A", 0.2), (2, 0, "A"), (1, 0, "A", 0.7)], [2, 1, 2])
    assert graph.edges == [Edge(1, 0, "A"), Edge(2, 0, "A"), Edge(2, 0, "B")]
    assert graph.edges[0].score == 0.7
    assert graph.tops == [1, 2]
    assert len({Edge(1, 0, "A", 0.1), Edge(1, 0, "A", 0.9)}) == 1


def test_renumber_drops_missing_words_and_edges_inside_one_word():
    graph = SemGraph([(0, 1, "A"), (1, 2, "B"), (2, 2, "C"), (3, 0, "D")], [3, 1], {2: "s", 3: "t"})
    expected = SemGraph([(0, 1, "B"), (1, 1, "C")], [0], {1: "s"})
    assert graph.renumber({0: 0, 1: 0, 2: 1}) == expected


@given(sized_graphs(self_loops=True))
def test_json_and_pickle_keep_the_graph(sized):
    graph = sized[0].replace(senses={0: "v:e"})
    assert SemGraph.from_json(json.loads(json.dumps(graph.to_json()))) == graph
    assert pickle.loads(pickle.dumps(graph)) == graph


@pytest.mark.parametrize(
    ("data", "message"), [({"version": 2}, "Upgrade"), ({"edges": [1]}, "Not the JSON form")]
)
def test_foreign_json_is_refused(data, message):
    with pytest.raises(SdpError, match=message):
        SemGraph.from_json(data)


def test_edges_that_are_made_late_behave_as_any_others():
    rows = [(0, 1, "A", 0.5), (2, 1, "B", 1.0)]
    late = SemGraph.from_rows(rows, [2], {0: "n"})
    assert pickle.loads(pickle.dumps(late)) == SemGraph(rows, [2], {0: "n"})
    late.edges.pop()
    assert late.to_rows() == rows[:1]
