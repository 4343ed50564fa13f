import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import sized_graphs

from spacy_sdp import SemGraph
from spacy_sdp.learners.loglinear import Training
from spacy_sdp.ml.transition import ActionScorer
from spacy_sdp.transitions import Swap
from spacy_sdp.transitions.action_model import bootstrap
from spacy_sdp.transitions.codecs import GraphCodec, labels_by_arc
from spacy_sdp.transitions.context import (
    N_VALUE_CLASSES,
    NO_ROW,
    OUTSIDE_VALUES,
    ROOT_ROW,
    STATE_NODES,
    STATE_VALUES,
    Context,
)
from spacy_sdp.transitions.label_model import arc_features
from spacy_sdp.transitions.state import LEFT, SHIFT, State


def context_of(lengths, outside=None, words=None):
    words = np.concatenate(words or [np.arange(n) for n in lengths]).astype(np.uint64) + 10
    return Context(lengths, words, words, outside)


@pytest.mark.parametrize("reverse, rows", [(False, [2, 3, 4, 5]), (True, [5, 4, 3, 2])])
def test_a_state_is_described_by_the_rows_of_its_own_sentence(reverse, rows):
    system, state = Swap(reverse), State(4)
    for action in (SHIFT, SHIFT, LEFT):
        system.apply(state, action)
    first, second, third, fourth = (row - 2 for row in rows)
    outside = [SemGraph([(0, 1, "x")]), SemGraph([(third, second, "x"), (first, fourth, "x")])]
    described = context_of([2, 4], outside).describe(np.array([state.view()]), [1], reverse)
    nodes = dict(zip(STATE_NODES, described[0][0]))
    assert {name: row for name, row in nodes.items() if row != NO_ROW} == {
        **dict(zip(["s1", "s0", "i0", "i1"], rows)),
        **{"s2": ROOT_ROW, "s0.p": rows[2], "i0.lc": rows[1]},
    }
    values = dict(zip(STATE_VALUES + OUTSIDE_VALUES, described[1][0]))
    assert [values[name] for name in OUTSIDE_VALUES] == [2, 0, 0, 0, 1, 0]
    assert (values["previous"], values["arcs(s0,i0)"], values["s0.n_p"]) == (LEFT, 2, 1)


@given(st.lists(sized_graphs(self_loops=True), min_size=1, max_size=3))
def test_features_do_not_depend_on_the_rest_of_the_batch(cases):
    graphs, lengths = zip(*cases)
    arcs = [labels_by_arc(graph) for graph in graphs]
    alone = [arc_features(context_of([n], [g]), [a]) for g, n, a in zip(graphs, lengths, arcs)]
    assert (arc_features(context_of(lengths, graphs), arcs) == np.concatenate(alone)).all()


@given(sized_graphs(max_words=20, self_loops=True))
def test_the_graph_codec_loses_nothing_and_values_stay_in_range(case):
    graph, length = case
    codec = GraphCodec()
    (arcs,) = codec.fit([graph], [length])
    assert codec.decode([(arc, number, 1.0) for arc, number in arcs.items()]) == graph
    views = Swap().teach(arcs, length)[0].views
    _, values = context_of([length], [graph]).describe(views, np.zeros(len(views), int), False)
    assert 0 <= values.min() <= values.max() < N_VALUE_CLASSES


def test_each_fold_is_parsed_by_a_model_that_has_not_seen_it():
    # The two folds hold the same words with opposite arcs.
    arcs = [[(0, 1)], [(1, 0)]] * 10
    paths = bootstrap(Swap(), context_of([2] * 20), arcs, 2, Training(epochs=10))
    built = [list(Swap().teach([], 2, path)[1].arcs) for path in paths]
    assert built == [[(1, 0)], [(0, 1)]] * 10


def test_the_action_scorer_has_the_gradients_of_finite_differences():
    rng = np.random.default_rng(0)
    model = ActionScorer(6, 4)
    model.set_dim("nI", 5)
    model.initialize()
    params = [(node, name) for node in model.walk() for name in node.param_names]
    for node, name in params:
        node.set_param(name, rng.normal(size=node.get_param(name).shape))
    vectors = rng.normal(size=(4, 5))
    rows = rng.integers(NO_ROW, 4, (9, len(STATE_NODES)))
    inputs = (vectors, rows, rng.integers(0, N_VALUE_CLASSES, (9, len(STATE_VALUES))))
    scores, backprop = model.begin_update(inputs)
    weights = rng.normal(size=scores.shape)
    checks = [(vectors, backprop(weights))]
    checks += [(node.get_param(name), node.get_grad(name)) for node, name in params]
    for array, gradient in checks:
        step = 1e-6 * rng.normal(size=array.shape)
        array += step
        change = ((model.predict(inputs) - scores) * weights).sum()
        array -= step
        assert change == pytest.approx((gradient * step).sum(), rel=1e-3)
