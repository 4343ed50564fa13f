"""The beam parser's training on whole sequences."""

import numpy as np
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc
from spacy.training import Example

from spacy_sdp import SdpError, SemGraph
from spacy_sdp.transitions import MergingBeam
from spacy_sdp.transitions.state import N_ACTIONS, State
from spacy_sdp.transitions.system import stack_views

MODEL = {"@architectures": "spacy_sdp.LogLinearScorer.v1", "min_count": 1, "sequences": True}
BEAM = {"@misc": "spacy_sdp.MergingBeamSystem.v1"}
TREES = {
    "old dogs chase cats": [1, 2, -1, 2],
    "dogs chase old cats": [1, -1, 3, 1],
    "cats sleep": [1, -1],
    "sleep": [-1],
}


@given(st.integers(1, 6), st.integers(1, 4), st.integers(0, 99))
def test_each_leader_scores_the_sum_along_its_derivation(length, width, seed):
    table = np.random.default_rng(seed).normal(size=(97, N_ACTIONS)).astype("f")
    system = MergingBeam(width=width)
    system.is_global = True

    def score(views, sentences):
        return table[(views * np.arange(1, views.shape[1] + 1) ** 2).sum(axis=1) % len(table)]

    for steps, item in enumerate(system.leaders([length], score)[0]):
        state, total = State(length), 0.0
        for action, chance in item.derivation():
            assert system.valid(state) >> action & 1 and 0 < chance <= 1
            total += score(stack_views([state.view()]), None)[0, action]
            system.apply(state, action)
        assert len(item.derivation()) == steps and total == pytest.approx(item.prefix, abs=1e-4)


def test_it_learns_trees_and_keeps_them_when_saved(tmp_path):
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_transition", config={"system": BEAM, "model": MODEL | {"epochs": 8}})
    examples = []
    for text, heads in TREES.items():
        reference = Doc(nlp.vocab, text.split())
        edges = [(head, dep, "x") for dep, head in enumerate(heads) if head >= 0]
        reference._.sem_graph = SemGraph(edges, [heads.index(-1)])
        examples.append(Example(Doc(nlp.vocab, text.split()), reference))
    nlp.initialize(lambda: examples)
    nlp.to_disk(tmp_path)
    assert (
        nlp.evaluate(examples)["sdp_lf"] == spacy.load(tmp_path).evaluate(examples)["sdp_lf"] == 1
    )


def test_a_greedy_system_has_no_sequences_to_compare():
    with pytest.raises(SdpError, match="merging beam"):
        spacy.blank("en").add_pipe("sdp_transition", config={"model": MODEL})
