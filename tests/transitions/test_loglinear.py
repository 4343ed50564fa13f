import numpy as np
import pytest
import srsly

from spacy_sdp.errors import SdpError
from spacy_sdp.learners.loglinear import LogLinear, Templates, Training, softmax

TEMPLATES = Templates(["a", "b", "a b"], ["a", "b"])


def train(atoms, gold, n_classes, penalties=None, **settings):
    training = Training(**{"dropout": 0.0, "min_count": 1, "epochs": 20, **settings})
    features = TEMPLATES.hash([np.array(atoms)])
    return LogLinear.train(features, np.array(gold), n_classes, training, penalties)


def chances(model, atoms):
    return softmax(model.scores(TEMPLATES.hash([np.array(atoms)])))


def test_features_are_equal_exactly_when_template_and_atoms_are():
    atoms = np.array([(a, b) for a in range(-20, 20) for b in range(-20, 20)])
    assert len(np.unique(TEMPLATES.hash([atoms]))) == 40 + 40 + 40 * 40


def test_large_hashes_stay_apart_beside_signed_atoms():
    large = np.array([[2**63], [2**63 + 1]], dtype=np.uint64)
    first, second = TEMPLATES.hash([large, np.array([[-1], [-1]])])
    assert (first == second).tolist() == [False, True, False]


def test_a_joint_template_learns_exclusive_or():
    atoms = [(0, 0), (0, 1), (1, 0), (1, 1)]
    model = train(atoms * 10, [0, 1, 1, 0] * 10, 2)
    assert chances(model, atoms).argmax(axis=1).tolist() == [0, 1, 1, 0]


def test_probabilities_converge_to_relative_frequencies():
    model = train([(0, 0)] * 10, [0] * 6 + [1] * 3 + [2], 3, epochs=300)
    assert chances(model, [(0, 0)])[0] == pytest.approx([0.6, 0.3, 0.1], abs=0.01)


def test_an_example_without_a_choice_teaches_nothing():
    penalties = np.array([[0, -np.inf]] * 8 + [[0, 0]] * 2, dtype="f")
    model = train([(0, 0)] * 10, [0] * 9 + [1], 2, penalties)
    assert chances(model, [(0, 0)])[0] == pytest.approx([0.5, 0.5], abs=0.01)


def test_rare_and_unseen_features_score_nothing():
    model = train([(0, 0), (0, 0), (1, 1)], [0, 0, 1], 2, min_count=2)
    assert chances(model, [(1, 1), (7, 7)]).tolist() == [[0.5, 0.5]] * 2
    assert chances(train([(0, 0)], [0], 2, min_count=2), [(0, 0)]).tolist() == [[0.5, 0.5]]


def test_saved_data_scores_alike_and_damage_is_noticed():
    atoms = [(0, 0), (0, 1), (1, 0)]
    model = train(atoms, [0, 1, 2], 3)
    data = srsly.msgpack_loads(srsly.msgpack_dumps(model.to_data()))
    assert (chances(LogLinear.from_data(data), atoms) == chances(model, atoms)).all()
    with pytest.raises(ValueError, match="do not fit"):
        LogLinear.from_data({**data, "n_classes": 2})


def test_bad_settings_are_refused():
    with pytest.raises(SdpError, match="Unknown atoms.*'c'"):
        Templates(["a c"], ["a", "b"])
    with pytest.raises(SdpError, match="dropout"):
        Training(dropout=1.0)
