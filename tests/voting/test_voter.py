from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import sized_graphs

from spacy_sdp import SemGraph
from spacy_sdp.errors import SdpError
from spacy_sdp.graph import Sentence
from spacy_sdp.scoring import ROOT, graph_arcs, score_sentences
from spacy_sdp.voting import Voter, tune

ABC = ["a", "b", "c"]
graphs = sized_graphs(max_words=4).map(lambda sized: sized[0])
rows = st.lists(graphs, min_size=3, max_size=3)
weights = st.lists(st.integers(0, 3), min_size=3, max_size=3).filter(any)


def vote(row, **settings):
    return Voter(ABC[: len(row)], **settings).vote([row])[0]


def count_one_by_one(row, weights, threshold, abstaining):
    """{arc: share}, in exact fractions."""
    elected, members = {}, [graph_arcs(graph) for graph in row]
    for pair in {arc[:2] for arcs in members for arc in arcs}:
        labels = [sorted(arc[2] for arc in arcs if arc[:2] == pair) for arcs in members]
        support = sum(w for w, given in zip(weights, labels) if given)
        cast = sum(w for w, given, n in zip(weights, labels, ABC) if given or n not in abstaining)
        if support and Fraction(support, cast) > threshold:
            votes = {
                label: sum(w for w, given in zip(weights, labels) if label in given)
                for label in sum(labels, [])
            }
            for label, count in votes.items():
                if label == max(votes, key=votes.get) or 2 * count > support:
                    elected[(*pair, label)] = count / cast
    return elected


@given(st.lists(rows, max_size=3), weights, st.integers(0, 5), st.sets(st.sampled_from(ABC)))
def test_threshold_vote_equals_a_plain_count(batch, weights, sixths, abstaining):
    voter = Voter(ABC, "threshold", [w / 10 for w in weights], sixths / 6, sorted(abstaining))
    for row, graph in zip(batch, voter.vote(batch), strict=True):
        expected = count_one_by_one(row, weights, Fraction(sixths, 6), abstaining)
        assert graph_arcs(graph) == set(expected)
        for edge in graph.edges:
            assert edge.score == pytest.approx(expected[edge.head, edge.dep, edge.label])


@given(sized_graphs(self_loops=True))
def test_members_that_agree_lose_nothing(sized):
    graph = sized[0].replace(senses={0: "n:x"})
    assert vote([graph] * 3) == graph


def test_an_abstaining_member_breaks_ties_and_never_votes_against():
    one = SemGraph([(1, 0, "ARG1"), (1, 2, "ARG2"), (3, 2, "BV")], [1])
    other, rules = SemGraph([(3, 2, "BV")], [1]), SemGraph([(1, 0, "ARG1")])
    graph = vote([one, other, rules], abstaining=["c"])
    assert graph == SemGraph([(1, 0, "ARG1"), (3, 2, "BV")], [1])
    assert [edge.score for edge in graph.edges] == pytest.approx([2 / 3, 1])
    assert vote([one, other, rules], abstaining=["c"], weights=[1, 1, 9]) == graph


@pytest.mark.parametrize("method", ["threshold", "blend"])
def test_a_tie_between_labels_goes_to_the_earlier_member(method):
    one, other = SemGraph([(1, 0, "z")], [1]), SemGraph([(1, 0, "a")], [1])
    assert (vote([one, other], method=method), vote([other, one], method=method)) == (one, other)


def test_senses_are_voted_by_the_members_that_have_any():
    one, other = SemGraph(senses={0: "x", 1: "p", 2: "q"}), SemGraph(senses={0: "y", 1: "p"})
    assert vote([SemGraph(), SemGraph(), one]).senses == one.senses
    assert vote([one, other, other]).senses == other.senses
    assert vote([other, one]).senses == other.senses
    assert vote([one, other], weights=[1, 2], abstaining=["b"]).senses == {0: "y", 1: "p", 2: "q"}


def is_tree(heads):
    def reaches_root(word):
        for _ in heads:
            word = heads[word] if word != ROOT else ROOT
        return word == ROOT

    return heads.count(ROOT) == 1 and all(map(reaches_root, range(len(heads))))


TREES = [heads for heads in product(range(-1, 4), repeat=4) if is_tree(heads)]


def tree_graph(heads, shift=0):
    edges = [(head + shift, dep + shift, "x") for dep, head in enumerate(heads) if head != ROOT]
    return SemGraph(edges, [heads.index(ROOT) + shift])


@given(st.lists(st.lists(st.sampled_from(TREES), min_size=3, max_size=3), max_size=3), weights)
def test_blend_is_the_tree_with_the_most_votes(batch, weights):
    voter = Voter(ABC, "blend", weights)
    blends = voter.vote([[tree_graph(heads) for heads in trees] for trees in batch])
    for trees, graph in zip(batch, blends, strict=True):
        votes = {
            heads: [sum(w for w, t in zip(weights, trees) if t[i] == heads[i]) for i in range(4)]
            for heads in TREES
        }
        best = max(sum(counts) for counts in votes.values() if all(counts))
        assert graph in [tree_graph(heads) for heads in TREES if sum(votes[heads]) == best]


def test_blending_two_trees_of_equal_weight_follows_the_first():
    for one, other in zip(TREES, reversed(TREES)):
        assert vote([tree_graph(one), tree_graph(other)], method="blend") == tree_graph(one)


@given(rows, weights, st.sets(st.sampled_from(ABC)))
def test_blending_graphs_gives_a_forest_of_voted_edges(row, weights, abstaining):
    graph = vote(row, method="blend", weights=weights, abstaining=sorted(abstaining))
    assert graph_arcs(graph) <= set().union(*(graph_arcs(g) for g, w in zip(row, weights) if w))
    pairs = {arc[:2] for arc in graph_arcs(graph)}
    heads = {dep: head for head, dep in pairs}
    assert len(heads) == len(pairs)
    for word in heads:
        for _ in heads:
            word = heads.get(word)
        assert word not in heads


def test_blending_leaves_out_the_words_that_most_members_leave_out():
    small = SemGraph([(1, 0, "ARG1")], [1])
    assert (
        vote([SemGraph([(1, 0, "ARG1"), (1, 2, "x")], [1, 3]), small, small], method="blend")
        == small
    )


def test_blending_takes_a_long_document_but_no_endless_sentence():
    parts = [tree_graph(TREES[i % len(TREES)], 4 * i) for i in range(1000)]
    document = SemGraph([e for part in parts for e in part.edges], [p.tops[0] for p in parts])
    assert vote([document] * 2, method="blend") == document
    with pytest.raises(SdpError, match="at most 2000"):
        vote([SemGraph([(0, i, "x") for i in range(1, 3000)])], method="blend")


def labelled_f1(gold, system):
    return score_sentences(*([Sentence([], g) for g in side] for side in (gold, system)))["LF"]


@given(st.lists(st.tuples(rows, graphs), min_size=1, max_size=4), st.booleans())
@pytest.mark.slow
def test_tuning_beats_equal_weights_and_every_member(data, abstains):
    shared = [(8, 9, "x")]
    batch = [[g.replace(edges=[*g.edges, *shared]) for g in row] for row, _ in data]
    gold = [g.replace(edges=[*g.edges, *shared]) for _, g in data]
    voter = Voter(ABC, abstaining=["c"] * abstains)
    tuned = labelled_f1(gold, tune(voter, batch, gold).vote(batch))
    assert all(tuned >= labelled_f1(gold, rival) for rival in [voter.vote(batch), *zip(*batch)])

    equal = tune(Voter(ABC, weights=[1, 1, 1]), batch, gold)
    rivals = [Voter(ABC, threshold=t).vote(batch) for t in (0, 0.5, 0.9)]
    assert equal.weights == [1, 1, 1]
    assert labelled_f1(gold, equal.vote(batch)) == max(labelled_f1(gold, r) for r in rivals)
    assert tune(Voter(ABC, threshold=0.3), batch, gold).threshold == 0.3


def test_blend_weights_are_accuracies():
    gold = tree_graph((1, -1, 1, 2))
    row = [gold, tree_graph((1, -1, 1, 1)), SemGraph([(1, 0, "x"), (0, 3, "x")])]
    assert tune(Voter(ABC, "blend", abstaining=["c"]), [row], [gold]).weights == [1, 0.75, 0.5]


def test_tuning_on_unrelated_gold_graphs_is_refused():
    with pytest.raises(SdpError, match="no member has a single edge"):
        tune(Voter(["a"]), [[SemGraph([(0, 1, "x")])]], [SemGraph([(0, 1, "y")])])


@pytest.mark.parametrize(
    "settings, message",
    [
        ({"method": "lottery"}, "threshold, blend"),
        ({"weights": [1, 2]}, "2 weights for 3 members"),
        ({"weights": [0, 0, 0]}, "not all 0"),
        ({"weights": [1, -1, 1]}, "0 or more"),
        ({"weights": [1, float("nan"), 1]}, "finite"),
        ({"threshold": 2}, "below 1"),
        ({"method": "blend", "threshold": 0.5}, "no threshold"),
        ({"abstaining": ["d"]}, "'d' is to abstain"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(SdpError, match=message):
        Voter(ABC, **settings)


def with_score(score):
    """A member that is sure of one edge, and gives another the score, or leaves it out."""
    return SemGraph([(0, 1, "A", 0.99), *([(0, 2, "B", score)] if score else [])], [0])


@pytest.mark.parametrize(
    "scores, is_kept", [((0.95, 0), True), ((0.6, 0), False), ((0.45, 0.45, 0), False)]
)
def test_with_scores_a_sure_edge_outweighs_an_unsure_one(scores, is_kept):
    voter = Voter(list(map(str, range(len(scores)))), use_scores=True)
    (graph,) = voter.vote([list(map(with_score, scores))])
    assert graph == with_score(is_kept) and graph.edges[0].score == pytest.approx(0.99)


@given(st.lists(sized_graphs(), min_size=1, max_size=4))
def test_members_without_scores_vote_as_ever(sized):
    row = [g.replace(edges=[(e.head, e.dep, e.label) for e in g.edges]) for g, _ in sized]
    members = list(map(str, range(len(row))))
    assert Voter(members, use_scores=True).vote([row]) == Voter(members).vote([row])


def test_settings_of_the_first_format_count_whole_votes():
    saved = {"version": 1, "members": ["a", "b"], "weights": [1, 2], "threshold": 0.4}
    assert Voter.from_data(saved) == Voter(["a", "b"], "threshold", [1, 2], 0.4, (), False)
