import zlib

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import sized_graphs

from spacy_sdp import SemGraph, formats
from spacy_sdp.errors import SdpError
from spacy_sdp.transitions import (
    SYSTEMS,
    ArcEager,
    ArcStandard,
    ListBased,
    MergingBeam,
    Swap,
    TwoStack,
    rebuild,
)
from spacy_sdp.transitions.state import LEFT, N_ACTIONS, REDUCE, RIGHT, SHIFT, SWAP, State
from spacy_sdp.transitions.system import log_probabilities

TREE_SYSTEMS = [
    kind(reverse, single_root)
    for kind in (ArcStandard, ArcEager)
    for reverse in (False, True)
    for single_root in (False, True)
]
ALL = [Swap(), Swap(reverse=True, max_swaps=1), ListBased(), TwoStack(), *TREE_SYSTEMS]
SEEDS = st.integers(0, 10**6)


def valid_actions(system, state):
    return [action for action in range(N_ACTIONS) if system.valid(state) >> action & 1]


def random_scorer(seed):
    """Scores that depend on everything in a view, and on nothing else."""

    def score(views, sentences):
        keys = [[seed, zlib.crc32(view.astype("int64").tobytes())] for view in views]
        return np.array([np.random.default_rng(key).normal(size=N_ACTIONS) for key in keys])

    return score


def assert_is_projective_tree(arcs, length, single_root):
    assert sorted(dep for _, dep in arcs) == list(range(length))
    assert nx.is_arborescence(nx.DiGraph(list(arcs)))
    assert not single_root or sum(head < 0 for head, _ in arcs) == 1
    spans = [sorted(arc) for arc in arcs]
    assert not any(a < c < b < d for a, b in spans for c, d in spans)


@st.composite
def projective_trees(draw, single_root):
    def cover(start, end, head, one_child=False):
        if start == end:
            return []
        stop = end if one_child else draw(st.integers(start + 1, end))
        word = draw(st.integers(start, stop - 1))
        below = cover(start, word, word) + cover(word + 1, stop, word)
        return [(head, word), *below, *cover(stop, end, head)]

    length = draw(st.integers(1, 9))
    return cover(0, length, -1, single_root), length


@settings(max_examples=150)
@given(st.sampled_from(ALL), st.integers(1, 9), st.permutations(range(N_ACTIONS)), SEEDS)
def test_any_valid_actions_end_in_a_valid_graph_within_the_bound(system, length, liking, seed):
    # Strong likings find the long derivations that uniform choices miss.
    rng = np.random.default_rng(seed)
    noise, calls = rng.choice([0, 2, 50]), []

    def scorer(views, sentences):
        calls.append(1)
        assert len(calls) <= system.max_steps(length)
        return np.array([liking]) + noise * rng.normal(size=(1, N_ACTIONS))

    (parse,) = system.search([length], scorer)
    assert len(parse.arcs) >= sum(action in (LEFT, RIGHT) for action in parse.actions)
    assert all(-1 <= head < length and 0 <= dep < length for head, dep in parse.arcs)
    assert all(0 < chance <= 1 for chance in parse.arcs.values())
    if system in TREE_SYSTEMS:
        assert_is_projective_tree(parse.arcs, length, system.single_root)


@given(sized_graphs(self_loops=True), st.booleans())
def test_the_list_system_derives_every_graph(case, reverse):
    assert rebuild(ListBased(reverse), *case) == case[0]


@given(sized_graphs(), st.booleans())
def test_two_stacks_derive_every_graph_without_self_loops(case, reverse):
    assert rebuild(TwoStack(reverse), *case) == case[0]


@given(sized_graphs(self_loops=True), st.sampled_from([Swap(), ListBased(), TwoStack(True)]))
def test_a_graph_oracle_builds_only_gold_arcs(case, system):
    graph, length = case
    arcs = {(edge.head, edge.dep) for edge in graph.edges} | {(-1, top) for top in graph.tops}
    assert set(system.teach(arcs, length)[1].arcs) <= arcs


@settings(max_examples=120)
@given(st.sampled_from(ALL), st.data())
def test_every_oracle_rebuilds_a_projective_tree(system, data):
    arcs, length = data.draw(projective_trees(getattr(system, "single_root", False)))
    assert set(system.teach(arcs, length)[1].arcs) == set(arcs)


@given(st.sampled_from(TREE_SYSTEMS), sized_graphs(self_loops=True))
def test_a_tree_oracle_reaches_the_tree_that_it_aims_at(system, case):
    graph, length = case
    arcs = [(edge.head, edge.dep) for edge in graph.edges]
    aim = system.aim([(system.node(h, length), system.node(d, length)) for h, d in arcs], length)
    built = system.teach(arcs, length)[1].arcs
    assert {(system.node(h, length), system.node(d, length)) for h, d in built} == aim.arcs


def test_a_tree_oracle_gives_up_one_of_two_crossing_arcs():
    graph = SemGraph([(0, 2, "a"), (0, 1, "a"), (1, 3, "a")], tops=[0])
    kept = rebuild(ArcEager(), graph, 4)
    assert (len(kept.edges), kept.tops) == (2, [0])


def test_swap_builds_crossing_arcs_as_the_paper_does():
    arcs = [(0, 2), (3, 1)]
    actions = [REDUCE, SHIFT, SHIFT, SWAP, RIGHT, REDUCE, SHIFT, REDUCE, LEFT, REDUCE, SHIFT]
    assert Swap().teach(arcs, 4)[1].actions == actions
    assert list(Swap(max_swaps=0).teach(arcs, 4)[1].arcs) == [(3, 1)]


@given(st.sampled_from(ALL), sized_graphs(), SEEDS)
def test_the_oracle_gives_valid_advice_on_a_stray_path(system, case, seed):
    graph, length = case
    (parse,) = system.search([length], random_scorer(seed))
    lessons, replayed = system.teach([(e.head, e.dep) for e in graph.edges], length, parse.actions)
    assert replayed.arcs.keys() == parse.arcs.keys()
    assert (lessons.valid >> lessons.actions & 1).all()


@pytest.mark.parametrize("name", SYSTEMS)
def test_a_batch_parses_like_its_sentences_alone(name):
    system, lengths = SYSTEMS[name](), [4, 0, 1, 7]
    alone = [system.search([length], random_scorer(0))[0] for length in lengths]
    assert system.search(lengths, random_scorer(0)) == alone


@pytest.mark.parametrize("name", SYSTEMS)
def test_scores_that_are_not_numbers_still_end_in_a_parse(name):
    system = SYSTEMS[name]()
    (parse,) = system.search([5], lambda views, _: np.full((len(views), N_ACTIONS), np.nan))
    assert len(parse.actions) <= system.max_steps(5)


def score_derivations(system, length, scorer, actions=(), total=0.0):
    state = State(length)
    for action in actions:
        system.apply(state, action)
    if not system.valid(state):
        yield total, list(actions)
        return
    chances = log_probabilities(scorer(np.array([state.view()]), None), [system.valid(state)])[0]
    for action in valid_actions(system, state):
        longer = (*actions, action)
        yield from score_derivations(system, length, scorer, longer, total + chances[action])


@settings(max_examples=10)
@given(st.integers(1, 5), st.booleans(), SEEDS)
def test_a_wide_beam_finds_the_best_derivation(length, single_root, seed):
    beam, scorer = MergingBeam(single_root=single_root, width=10**4), random_scorer(seed)
    _, best = max(score_derivations(beam, length, scorer))
    assert beam.search([length], scorer)[0].actions == best


def test_the_beam_scores_each_view_once_a_step_though_many_derivations_reach_it():
    def indifferent(views, sentences):
        sizes.append(len(views))
        return np.zeros((len(views), N_ACTIONS))

    sizes, beam = [], MergingBeam(width=10**4)
    beam.search([6], indifferent)
    projective_trees_of_six_words = 728
    assert sizes[-1] < projective_trees_of_six_words / 4


@given(st.integers(1, 9), SEEDS)
def test_a_beam_of_one_is_greedy(length, seed):
    (beam,) = MergingBeam(width=1).search([length], random_scorer(seed))
    assert beam.actions == ArcStandard().search([length], random_scorer(seed))[0].actions


@pytest.mark.parametrize("make", [lambda: MergingBeam(width=0), lambda: Swap(max_swaps=-1)])
def test_impossible_settings_are_refused(make):
    with pytest.raises(SdpError, match="must be"):
        make()


@pytest.mark.parametrize("name, share", [("text", 99.78), ("news", 99.72)])
def test_swap_keeps_the_share_of_edges_that_the_paper_reports(sdp_data, name, share):
    kept = total = 0
    for sentence in formats.read(sdp_data / "semeval2016" / f"{name}.valid.conll"):
        rebuilt = rebuild(Swap(), sentence.graph, len(sentence))
        kept += len(rebuilt.edges) + len(rebuilt.tops)
        total += len(sentence.graph.edges) + len(sentence.graph.tops)
    assert 100 * kept / total == pytest.approx(share + 0.005, abs=0.005)
