import random
from itertools import product

import numpy as np
import pytest
import srsly
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp import ModelError, SdpError
from spacy_sdp.learners.beam_viterbi import START, beam_viterbi
from spacy_sdp.learners.perceptron import UNKNOWN, Perceptron, frequent_labels

N_CLASSES = 3
LENGTHS = [4, 9, 2, 7, 8, 6]
batches = st.lists(st.integers(0, 5), max_size=4)


def random_problem(lengths, seed):
    rng = np.random.default_rng(seed)
    emissions = rng.normal(size=(sum(lengths), N_CLASSES))
    transitions = rng.normal(size=(N_CLASSES + 1, N_CLASSES + 1, N_CLASSES))
    return emissions, transitions


def decode(emissions, transitions, lengths, beam_size):
    best = beam_viterbi(emissions.__getitem__, lambda a, b: transitions[a, b], lengths, beam_size)
    return best.tolist()


def path_score(path, emissions, transitions):
    padded = [START, START, *path]
    return sum(emissions[i, c] + transitions[tuple(padded[i : i + 3])] for i, c in enumerate(path))


@given(batches, st.integers(0, 1000))
def test_a_beam_with_room_for_every_cell_is_exact(lengths, seed):
    emissions, transitions = random_problem(lengths, seed)
    expected = []
    for length in lengths:
        paths = product(range(N_CLASSES), repeat=length)
        own = emissions[len(expected) :]
        expected += max(paths, key=lambda path, own=own: path_score(path, own, transitions))
    assert decode(emissions, transitions, lengths, N_CLASSES**2) == expected


@given(st.integers(1, 12), st.integers(1, 5), st.integers(0, 1000))
def test_a_narrow_beam_merges_paths_and_then_prunes(length, beam_size, seed):
    emissions, transitions = random_problem([length], seed)
    beam = [()]
    for _ in range(length):
        paths = [(*path, c) for path in beam for c in range(N_CLASSES)]
        cells = {}
        for path in sorted(paths, key=lambda path: -path_score(path, emissions, transitions)):
            cells.setdefault(path[-2:], path)
        beam = list(cells.values())[:beam_size]
    assert decode(emissions, transitions, [length], beam_size) == list(beam[0])


def echo_task(rng, lengths):
    """After two letters come dots, each of which has the class of the item two places back."""
    items, classes = [], []
    for length in lengths:
        first = rng.choices("ab", k=2)
        items += first + ["."] * (length - 2)
        classes += (first * length)[:length]
    return {"item": items}, classes


@pytest.fixture(scope="module")
def trained():
    model, rng = Perceptron(["item"], ["a", "b", UNKNOWN]), random.Random(0)
    for _ in range(150):
        columns, classes = echo_task(rng, LENGTHS)
        model.update(columns, LENGTHS, classes)
    return model


def test_learns_what_only_second_order_can_and_keeps_it_when_saved(trained):
    columns, classes = echo_task(random.Random(1), LENGTHS)
    assert trained.predict(columns, LENGTHS) == classes
    loaded = Perceptron.from_data(srsly.msgpack_loads(srsly.msgpack_dumps(trained.to_data())))
    assert loaded.predict(columns, LENGTHS) == classes
    assert loaded.update(columns, LENGTHS, classes) == 0


def test_prediction_uses_the_average_of_all_steps():
    model, columns = Perceptron(["item"], ["a", "b"]), {"item": ["x"]}
    assert [model.update(columns, [1], [c]) for c in "bbbbaa"] == [1, 0, 0, 0, 1, 0]
    assert model.predict(columns, [1]) == ["b"]


def test_rare_classes_become_unknown():
    classes = ["b"] * 10 + ["a"] * 11 + ["rare"] * 9 + [UNKNOWN] * 12
    model = Perceptron(["item"], frequent_labels(classes, 10))
    assert model.labels == ["a", "b", UNKNOWN]
    model.update({"item": ["x"]}, [1], ["rare"])
    assert model.predict({"item": ["x"]}, [1]) == [UNKNOWN]


def test_empty_batches(trained):
    assert trained.predict({"item": []}, []) == trained.predict({"item": []}, [0]) == []


def test_bad_input_is_refused(trained):
    with pytest.raises(SdpError, match="add up to 2"):
        trained.predict({"item": ["a"]}, [2])
    with pytest.raises(SdpError, match="but 2 classes"):
        trained.update({"item": ["a"]}, [1], ["a", "b"])
    with pytest.raises(SdpError, match="beam_size"):
        Perceptron(["item"], ["a"], beam_size=0)


@pytest.mark.parametrize("damage", [{"version": 2}, {"gaps": b"junk"}, {"labels": None}])
def test_damaged_data_is_refused(trained, damage):
    with pytest.raises(ModelError, match="saved perceptron"):
        Perceptron.from_data({**trained.to_data(), **damage})
