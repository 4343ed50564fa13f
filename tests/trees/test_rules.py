"""The papers' rules, one by one."""

import pytest

from spacy_sdp import SemGraph, formats
from spacy_sdp.trees import CONVERSIONS, Tree, TreeLabels, roundtrip
from spacy_sdp.trees.labelling import label_tree, links_of
from spacy_sdp.trees.tree import Relatives


class Case:
    """A sentence without repeated words, and its edges as "head label dependent, ..."."""

    def __init__(self, text, edges, tops):
        self.words = text.split()
        index = self.words.index
        triples = [edge.split() for edge in edges.split(",")]
        edges = [(index(head), index(dep), label) for head, label, dep in triples]
        self.graph = SemGraph(edges, map(index, tops.split()))

    def convert(self, name):
        """For each word "head label", and the edges that the way back lacks."""
        conversion = CONVERSIONS[name]()
        conversion.fit([self.graph])
        (tree,) = conversion.to_trees([self.graph], [len(self.words)])
        names = [*self.words, "ROOT"]
        arcs = {word: f"{names[head]} {label}" for word, head, label in zip(self.words, *tree)}
        rebuilt = conversion.to_graph(tree)
        assert set(rebuilt.edges) <= set(self.graph.edges)
        lost = set(self.graph.edges) - set(rebuilt.edges)
        return arcs, {f"{names[edge.head]} {edge.label} {names[edge.dep]}" for edge in lost}


CONTROL = Case(
    "The cook wants to rest .",
    "The BV cook, wants ARG1 cook, wants ARG2 rest, rest ARG1 cook",
    "wants",
)


def test_weighted_labels_follow_reverse_or_ignore_an_edge():
    arcs, lost = CONTROL.convert("weighted-plain")
    assert arcs == {
        "The": "cook ~BV",
        "cook": "wants ARG1",
        "wants": "ROOT @top",
        "to": "rest @none",
        "rest": "wants ARG2",
        ".": "rest @none",
    }
    assert lost == {"rest ARG1 cook"}


def test_weighted_prefers_direction_to_distance():
    case = Case("go right home now", "go a right, go b now, now c right", "go")
    assert case.convert("weighted-plain")[1] == {"now c right"}


def test_of_two_opposite_edges_the_arc_takes_its_own_direction():
    case = Case("cats purring", "cats mod purring, purring ARG1 cats", "cats")
    assert case.convert("weighted-plain")[0]["purring"] == "cats mod"
    assert case.convert("weighted")[0]["purring"] == "cats mod|~ARG1"


@pytest.mark.parametrize(
    "extra, word, arc",
    [
        ("a x c", "c", "b n|x@2"),
        ("a x d", "d", "c n|x@3"),
        ("d x b", "d", "c n|~x@2"),
        ("a x e", "e", "d n"),
    ],
)
def test_extensions_reach_the_great_grandparent(extra, word, arc):
    arcs, lost = Case("a b c d e", f"a n b, b n c, c n d, d n e, {extra}", "a").convert("weighted")
    assert arcs[word] == arc
    assert lost == (set() if "x" in arc else {extra})


@pytest.mark.parametrize(
    "extra, word, arc",
    [
        ("a x d", "d", "V n|x@across2"),
        ("e x b", "b", "V n|x@across3"),
        ("e x c", "c", "V n|x@out2"),
        ("e x d", "d", "V n|x@out1"),
    ],
)
def test_extensions_count_siblings_but_not_punctuation(extra, word, arc):
    edges = f"V n a, V n b, V n c, V n d, V n e, {extra}"
    arcs, lost = Case("a b ; V c d : e", edges, "V").convert("weighted")
    assert (arcs[word], lost) == (arc, set())


def test_a_sibling_nearer_to_the_parent():
    case = Case("a b c V", "V n a, V n b, V n c, c x a", "V")
    tree = label_tree([3, 3, 3, -1], links_of(case.graph), [3], [Relatives.as_sibling])
    assert tree.labels == ["n|x@in2", "n", "n", "@top"]
    assert CONVERSIONS["weighted"]().to_graph(tree) == case.graph


def test_a_projective_tree_gives_up_a_crossing_edge():
    case = Case("news came of rain", "came ARG1 news, news of rain", "came")
    assert case.convert("weighted-plain")[1] == set()
    assert case.convert("weighted-projective-plain")[1] == {"news of rain"}


def test_depth_first_and_breadth_first_lose_different_edges():
    assert CONTROL.convert("depth-first")[1] == {"wants ARG2 rest"}
    assert CONTROL.convert("breadth-first")[1] == {"rest ARG1 cook"}


def test_riga_packs_an_edge_to_an_ancestor():
    assert CONTROL.convert("riga-distance")[0]["rest"] == "cook ~ARG1|ARG2@2"


def test_riga_orders():
    case = Case("Bo tries singing", "tries ARG1 Bo, tries ARG2 singing, singing ARG1 Bo", "tries")
    assert case.convert("riga-distance")[0]["Bo"] == "tries ARG1"
    assert case.convert("riga-distance-reverse")[0]["Bo"] == "singing ARG1|ARG1@2"
    assert case.convert("riga-frequency-reverse")[0]["Bo"] == "tries ARG1"


def test_riga_links_fragments_to_the_nearest_word_and_marks_their_tops():
    case = Case("Rain fell ; birds hid", "fell ARG1 Rain, hid ARG1 birds", "fell hid")
    arcs, _ = case.convert("riga-distance")
    assert (arcs["fell"], arcs["hid"], arcs[";"]) == ("ROOT @top", "fell @top", "fell @none")
    arcs, _ = case.convert("riga-distance-reverse")
    assert (arcs["fell"], arcs["hid"], arcs[";"]) == ("birds @top", "ROOT @top", "birds @none")


@pytest.mark.parametrize(
    "heads, labels, edge",
    [
        ([-1, 0, 1], ["@top", "a", "a|x@7"], (0, 2, "x")),
        ([-1, 0, 0], ["@top", "a|x@out4", "a"], (2, 1, "x")),
        ([-1, 0, 0], ["@top", "a|x@across1", "a"], (2, 1, "x")),
        ([-1, 0, 1], ["@top", "a|x@in1", "a"], (0, 1, "x")),
        ([-1, 0, 0], ["@top", "a|x@/b/c", "b"], (2, 1, "x")),
        ([-1, 2, 0], ["~x", "a", "a"], (0, 2, "x")),
    ],
)
def test_a_reference_to_a_missing_word_goes_to_the_closest(heads, labels, edge):
    edges = CONVERSIONS["riga-distance"]().to_graph(Tree(heads, labels)).edges
    assert [(e.head, e.dep, e.label) for e in edges if e.label == "x"] == [edge]


def test_copenhagen_roots_each_component_and_chains_lone_words_rightward():
    case = Case("Oh , rain fell old grey roofs .", "fell a rain, old m roofs, grey m roofs", "fell")
    for name in "pruning", "packing", "longest-edge":
        arcs, _ = case.convert(name)
        assert [arcs[word] for word in ["Oh", ",", "fell", "old", "roofs", "."]] == [
            ", @none",
            "rain @none",
            "ROOT @top",
            "roofs ~m",
            "ROOT @none",
            "ROOT @none",
        ]


def test_pruning_cuts_at_the_shallowest_word_and_the_baseline_at_the_longest_edge():
    assert CONTROL.convert("pruning")[1] == {"wants ARG2 rest"}
    assert CONTROL.convert("longest-edge")[1] == {"rest ARG1 cook"}


def test_simple_prune_keeps_the_shortest_incoming_edge():
    case = Case("a small dog barked", "a BV dog, small ARG1 dog, barked ARG1 dog", "barked")
    arcs, lost = case.convert("simple-prune")
    assert (arcs["a"], arcs["dog"]) == ("ROOT @none", "small ARG1")
    assert lost == {"a BV dog", "barked ARG1 dog"}


def test_packing_writes_a_parallel_path_into_the_label():
    arcs, lost = CONTROL.convert("packing")
    assert (arcs["cook"], lost) == ("wants ARG1|ARG1@/ARG2", set())


def test_packing_factors_out_an_argument_of_all_conjuncts():
    edges = "sang conj ate, ate _and_c left, sang ARG1 Bo, ate ARG1 Bo, left ARG1 Bo, left m early"
    arcs, lost = Case("Bo sang ate and left early", edges, "sang").convert("packing")
    assert (arcs["Bo"], arcs["early"], lost) == ("sang &ARG1", "left m", set())


def test_packing_factors_out_a_head_of_all_members():
    edges = "and CONJ.member tea, and CONJ.member jam, buy PAT tea, buy PAT jam"
    arcs, lost = Case("buy tea and jam", edges, "buy").convert("packing")
    assert (arcs["and"], arcs["tea"], lost) == ("buy *PAT", "and CONJ.member", set())


def test_packing_keeps_the_more_local_of_two_long_paths():
    edges = "r a p, p b q, q c end, r d far, far e off, off f end"
    assert Case("r p q end off far", edges, "r").convert("packing")[1] == {"off f end"}


def test_roundtrip_counts_what_backing_off_loses():
    conversion, graphs = CONVERSIONS["weighted"](), [CONTROL.graph]
    trees = conversion.to_trees(graphs, [6])
    assert roundtrip(conversion, graphs, trees) == {"edge_loss": 0, "LF": 100, "labels": 5}
    found = roundtrip(conversion, graphs, trees, TreeLabels.from_trees(trees, min_count=2))
    assert found == pytest.approx({"edge_loss": 25, "LF": 100 * 8 / 9, "labels": 5})


@pytest.mark.parametrize(
    "name, max_loss", [("weighted", 0.6), ("packing", 0.5), ("riga-frequency", 0)]
)
def test_the_papers_bounds_hold_on_official_dm(sdp_data, name, max_loss):
    sentences = list(formats.read(sdp_data / "sdp2015-sample" / "dm.sdp"))
    conversion, graphs = CONVERSIONS[name](), [sentence.graph for sentence in sentences]
    conversion.fit(graphs)
    trees = conversion.to_trees(graphs, map(len, sentences))
    assert roundtrip(conversion, graphs, trees)["edge_loss"] <= max_loss
