"""Which weights run in int8, and that a graph is the same however it was batched."""

import numpy as np
import pytest
import spacy
import tiny

from spacy_sdp import SdpError
from spacy_sdp.ml.batch import Batch
from spacy_sdp.ml.runtime import layers, session
from spacy_sdp.pipeline import saving

pytestmark = pytest.mark.skipif(not session.is_installed(), reason="needs onnxruntime")

TEXTS = [
    "The crew hopes to learn to fly the plane.",
    "Rain fell.",
    "of the and which to by ran if blue the the seven when of ate on",
    "Ann, who founded Acme in 1994, did not sell it. Bo did!",
]


def english(**config):
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph", config=config)
    return nlp


@pytest.fixture(scope="module")
def nlp():
    return english()


def distance_from_float32(nlp):
    parser, doc = nlp.get_pipe("sdp_graph"), nlp.make_doc(TEXTS[0])
    batch = Batch([doc], parser.read(doc))
    ((_, _, vectors),) = parser.encode(batch)
    return np.abs(vectors - parser.model.predict(batch)).mean()


def edges(docs):
    return [(e.head, e.dep, e.label) for doc in docs for e in doc._.sem_graph.edges]


def scores(docs):
    return [edge.score for doc in docs for edge in doc._.sem_graph.edges]


def test_the_bundled_weights_are_close_to_float32_unless_it_is_asked_for(nlp):
    exact = english(precision="float32")
    assert 0 == distance_from_float32(exact) < distance_from_float32(nlp) < 0.01
    assert nlp(TEXTS[0])._.sem_graph == exact(TEXTS[0])._.sem_graph
    assert nlp.get_pipe("sdp_graph").encoder_digest == exact.get_pipe("sdp_graph").encoder_digest


def test_saving_keeps_int8_and_an_earlier_release_keeps_float32(nlp):
    packed, other = nlp.get_pipe("sdp_graph").to_bytes(), english()
    other.get_pipe("sdp_graph").from_bytes(packed)
    assert distance_from_float32(other) == distance_from_float32(nlp)
    data = saving.unpack("sdp_graph", packed, "")
    del data["precision"]
    other.get_pipe("sdp_graph").from_bytes(saving.pack("sdp_graph", data))
    assert distance_from_float32(other) == 0


@pytest.mark.slow
def test_weights_trained_from_scratch_get_int8_on_request():
    own = spacy.blank("en")
    tiny.add_parser(own, "sdp_graph", precision="int8")
    own.get_pipe("sdp_graph").from_bytes(tiny.trained("sdp_graph").get_pipe("sdp_graph").to_bytes())
    assert tiny.learnt_by_heart(own)
    assert 0 == distance_from_float32(tiny.trained("sdp_graph")) < distance_from_float32(own)


def test_without_the_runtime_numpy_takes_over(monkeypatch):
    monkeypatch.setattr(layers, "is_installed", lambda: False)
    assert distance_from_float32(english()) == 0


@pytest.mark.parametrize("options", [{}, {"n_process": 2, "batch_size": 2}], ids=str)
def test_a_graph_does_not_depend_on_its_batch(nlp, options):
    alone, together = list(map(nlp, TEXTS)), list(nlp.pipe(TEXTS, **options))
    assert edges(together) == edges(alone)
    assert scores(together) == pytest.approx(scores(alone), abs=1e-5)


def test_an_unknown_precision_is_refused():
    with pytest.raises(SdpError, match="'int8', 'float32' or null"):
        english(precision="half")


@pytest.mark.slow
def test_roles_follow_the_parsers_precision_and_do_not_depend_on_the_batch():
    fast, exact = english(), english(precision="float32")
    for each in fast, exact:
        each.add_pipe("sdp_roles")

    def chances(docs):
        return np.array([token._.sem_happened or 0 for doc in docs for token in doc])

    alone, together = list(map(fast, TEXTS)), list(fast.pipe(TEXTS))
    assert [d._.sem_graphs["propbank"] for d in together] == [
        d._.sem_graphs["propbank"] for d in alone
    ]
    assert chances(together) == pytest.approx(chances(alone), abs=1e-5)
    assert 1e-5 < np.abs(chances(alone[:2]) - chances(exact.pipe(TEXTS[:2]))).max() < 0.05
