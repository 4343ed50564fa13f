"""The tree and the direct edge scorer together."""

from collections import Counter

import networkx
import pytest
import spacy
import tiny
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc
from spacy.training import Example

from spacy_sdp import SdpError, SemGraph
from spacy_sdp.trees.joining import join, single_roles

JOINT = {"@architectures": "spacy_sdp.TreeAndEdgeScorer.v1", "tok2vec": tiny.ENCODER}
WORDS = ["Crews", "hope", "to", "learn", "flying"]
SHARED = SemGraph(
    [(1, 0, "ARG1"), (3, 0, "ARG1"), (4, 0, "ARG1"), (1, 3, "ARG2"), (3, 4, "ARG2")],
    [1],
    {0: "n:x", 1: "v:e-x-h"},
)
words = st.integers(0, 5)
candidates = st.lists(st.tuples(words, words, st.sampled_from(["ARG1", "mod"]), st.floats(0, 1)))


def trained(model):
    nlp = spacy.blank("en")
    pruning = {"@misc": "spacy_sdp.PruningConversion.v1"}
    nlp.add_pipe("sdp_graph", config={"model": model, "conversion": pruning})
    reference = Doc(nlp.vocab, WORDS)
    reference._.sem_graph = SHARED
    return tiny.train(nlp, 60, [Example(Doc(nlp.vocab, WORDS), reference)] * 3)


@pytest.mark.slow
def test_edges_that_the_tree_cannot_hold_are_found_and_senses_too(tmp_path):
    tree_alone = trained({"tok2vec": tiny.ENCODER})
    assert len(tree_alone(" ".join(WORDS))._.sem_graph.edges) == 3
    trained(JOINT).to_disk(tmp_path)
    assert spacy.load(tmp_path)(" ".join(WORDS))._.sem_graph == SHARED
    only_tree = spacy.load(tmp_path, config={"components.sdp_graph.tree_weight": 1.0})
    assert len(only_tree(" ".join(WORDS))._.sem_graph.edges) == 3


@given(candidates)
def test_no_role_is_filled_twice_and_sure_edges_give_way_only_to_rivals(found):
    edges = join(found, [0], 0.5, {"ARG1"})
    assert max(Counter((e.head, e.dep) for e in edges).values(), default=1) == 1
    assert max(Counter(e.head for e in edges if e.label == "ARG1").values(), default=1) == 1
    for head, dep, label, score in found:
        rivals = [
            e for e in edges if e.head == head and (e.dep == dep or e.label == label == "ARG1")
        ]
        assert score < 0.5 or any(edge.score >= score for edge in rivals)


@given(candidates)
def test_parts_are_connected_wherever_candidates_can_connect_them(found):
    edges = join(found, [0], 0.5, set())
    graph = networkx.Graph([(edge.head, edge.dep) for edge in edges])
    graph.add_node(0)
    possible = networkx.Graph([candidate[:2] for candidate in found])
    for part in networkx.connected_components(possible):
        assert sum(bool(part & each) for each in networkx.connected_components(graph)) <= 1
    for edge in edges:
        assert (
            edge.score >= 0.5
            or (edge.head, edge.dep) in networkx.bridges(graph)
            or ((edge.dep, edge.head) in networkx.bridges(graph))
        )


def test_single_roles_are_learnt_from_the_graphs():
    graph = SemGraph([(1, 0, "nsubj"), (1, 2, "obl"), (1, 3, "obl")])
    assert single_roles([graph]) == ["nsubj"]


@pytest.mark.parametrize("config", [{"weights": "best"}, {"tree_weight": 2.0}])
def test_bad_settings(config):
    with pytest.raises(SdpError, match=next(iter(config))):
        spacy.blank("en").add_pipe("sdp_graph", config=config)
