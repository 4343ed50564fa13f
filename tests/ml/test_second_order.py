from itertools import product

import numpy as np
import pytest
import spacy
import tiny
from gradients import check_gradients, to_float64

from spacy_sdp.doc.segments import Segment
from spacy_sdp.ml import second_order as second
from spacy_sdp.ml.arcs import ArcScorer
from spacy_sdp.ml.batch import Batch


def batch_of(*lengths):
    return Batch([], [Segment(None, list(range(n)), []) for n in lengths])


def scorer(rng):
    model = second.SecondOrderArcs(ArcScorer(3), rank=2, iterations=3)
    model.set_dim("nI", 4)
    to_float64(model.initialize(), rng)
    return model


def test_messages_equal_the_sum_over_all_pairs_of_edges():
    rng, size = np.random.default_rng(0), 5
    parts, beliefs = rng.normal(size=(7, size, 3)), rng.random((size, size))

    def score(*words):
        return np.prod([parts[part][word] for part, word in words], axis=0).sum()

    expected = np.zeros((size, size))
    for dep, head, k in product(range(size), repeat=3):
        siblings = score((second.PARENT, head), (second.SIBLING, dep), (second.SIBLING, k))
        coparents = score((second.CHILD, dep), (second.COPARENT, head), (second.COPARENT, k))
        from_above = score((second.TOP, k), (second.MIDDLE, head), (second.BOTTOM, dep))
        to_below = score((second.TOP, head), (second.MIDDLE, dep), (second.BOTTOM, k))
        expected[dep, head] += (
            (k != dep) * beliefs[k, head] * siblings
            + (k != head) * beliefs[dep, k] * coparents
            + beliefs[head, k] * from_above
            + beliefs[k, dep] * to_below
        )
    np.testing.assert_allclose(second.messages(list(parts[:, None]), beliefs[None])[0], expected)


def test_gradients_equal_finite_differences():
    rng = np.random.default_rng(0)
    model, batch, vectors = scorer(rng), batch_of(4, 1, 3), rng.normal(size=(8, 4))
    weights = rng.normal(size=(8, 5))

    def learn():
        scores, backprop = model.begin_update((vectors, batch))
        is_edge = np.isfinite(scores)
        return (scores[is_edge] * weights[is_edge]).sum(), backprop(weights * is_edge)

    check_gradients(model, vectors, learn, rng)


def test_a_sentence_scores_the_same_beside_a_longer_one():
    rng = np.random.default_rng(0)
    model, vectors = scorer(rng), rng.normal(size=(9, 4))
    alone = model.predict((vectors[:3], batch_of(3)))
    np.testing.assert_allclose(model.predict((vectors, batch_of(3, 6)))[:3, :4], alone)


@pytest.mark.slow
def test_a_parser_learns_with_it_and_is_saved(tmp_path):
    nlp = spacy.blank("en")
    model = {"@architectures": "spacy_sdp.SecondOrderScorer.v1", "tok2vec": tiny.ENCODER}
    nlp.add_pipe("sdp_graph", config={"model": model, "min_label_count": 1})
    tiny.train(nlp).to_disk(tmp_path)
    assert tiny.learnt_by_heart(spacy.load(tmp_path))
