import numpy as np
import pytest
import spacy
import tiny
from thinc.api import NumpyOps, set_dropout_rate

from spacy_sdp import FormatError, SdpError
from spacy_sdp.doc.segments import Segment
from spacy_sdp.ml.batch import Batch
from spacy_sdp.ml.encoder import BiLSTMEncoder
from spacy_sdp.ml.features import read_clusters, word_features
from spacy_sdp.ml.lstm import BiLSTM, pack
from spacy_sdp.ml.parser import embeddings
from spacy_sdp.pipeline.gold import all_gold_sentences


def textbook_lstm(X, W, U, b):
    h = c = np.zeros(len(U))
    outputs = []
    for x in X:
        o, i, f, g = np.split(x @ W + h @ U + b[0], 4)
        o, i, f = (1 / (1 + np.exp(-2 * gate)) for gate in (o, i, f))
        c = f * c + i * np.tanh(g)
        h = o * np.tanh(c)
        outputs.append(h)
    return np.array(outputs)


@pytest.mark.parametrize("with_exp", [False, True])
@pytest.mark.parametrize("lengths", [[1], [6], [3, 1, 5, 3], [2, 2]])
def test_packed_lstm_equals_the_textbook_one(lengths, with_exp, monkeypatch):
    monkeypatch.setattr("spacy_sdp.ml.lstm.has_slow_tanh", lambda: with_exp)
    rng = np.random.default_rng(0)
    batch = Batch([], [Segment(None, list(range(n)), []) for n in lengths])
    layer = BiLSTM(3, 4).initialize()
    layer.set_param("b", rng.normal(size=(2, 1, 12)).astype("f"))
    types, row_of_word = rng.normal(size=(3, 4)).astype("f"), rng.integers(3, size=sum(lengths))
    forward, backward = zip(*(layer.get_param(name) for name in "WUb"))
    expected = np.concatenate(
        [
            np.hstack([textbook_lstm(X, *forward), textbook_lstm(X[::-1], *backward)[::-1]])
            for X in np.split(types[row_of_word], np.cumsum(lengths)[:-1])
        ]
    )
    packing = pack(NumpyOps(), batch)
    by_word = (types[row_of_word], None, packing)
    for found in (
        layer.predict((types, row_of_word, packing)),
        layer.predict(by_word),
        layer.begin_update(by_word)[0],
    ):
        np.testing.assert_allclose(found, expected, atol=1e-5)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("lengths", [[5, 5], [4, 2]])
def test_gates_that_overflow_exp_are_right(lengths, monkeypatch):
    batch = Batch([], [Segment(None, list(range(n)), []) for n in lengths])
    X = 1000 * np.random.default_rng(0).normal(size=(sum(lengths), 4)).astype("f")
    layer, found = BiLSTM(3, 4).initialize(), []
    for with_exp in (False, True):
        monkeypatch.setattr("spacy_sdp.ml.lstm.has_slow_tanh", lambda value=with_exp: value)
        found.append(layer.predict((X, None, pack(NumpyOps(), batch))))
    np.testing.assert_allclose(*found, atol=1e-5, equal_nan=False)


STACKED = {
    "@architectures": "spacy_sdp.StackedEncoder.v1",
    "below": tiny.ENCODER,
    "features": ["SUFFIX1"],
    "width": 6,
    "embed_width": 4,
}


@pytest.mark.parametrize(
    ("factory", "encoder"),
    [("sdp_graph", tiny.ENCODER), ("sdp_biaffine", tiny.ENCODER), ("sdp_graph", STACKED)],
)
def test_gradients_equal_finite_differences(factory, encoder):
    nlp = spacy.blank("en")
    parser = tiny.add_parser(nlp, factory, encoder)
    tiny.train(nlp, steps=3)
    golds = all_gold_sentences(tiny.examples(nlp), 200, factory)
    batch = Batch([], [gold.segment for gold in golds])
    targets = parser.make_targets([gold.graph for gold in golds], batch.lengths.tolist())
    set_dropout_rate(parser.model, 0.25)
    params = [(n, p) for n in parser.model.walk() for p in n.param_names if p != "counts"]
    for node, name in params:
        node.set_param(name, node.get_param(name).astype("float64"))

    def loss(backward=False):
        np.random.seed(0)
        vectors, backprop = parser.model.begin_update(batch)
        value, d_vectors = parser.learn(vectors, batch, targets)
        if backward:
            backprop(d_vectors)
        return value

    loss(backward=True)
    gradients = [(..., n.get_grad(p).copy()) if p != "E" else n.pop_gradient() for n, p in params]
    rng = np.random.default_rng(0)
    for (node, name), (rows, gradient) in zip(params, gradients):
        value = node.get_param(name)
        step = rng.normal(size=value.shape) * 1e-6
        expected = (gradient * step[rows]).sum()
        node.set_param(name, value + step)
        above = loss()
        node.set_param(name, value - step)
        below = loss()
        node.set_param(name, value)
        assert (above - below) / 2 == pytest.approx(expected, rel=2e-3, abs=1e-11), (
            node.name,
            name,
        )


def test_an_update_moves_only_the_rows_that_the_batch_used():
    nlp = spacy.blank("en")
    (embed,) = embeddings(tiny.add_parser(nlp, "sdp_graph").model)
    tiny.train(nlp, steps=2)
    before = embed.get_param("E").copy()
    example = tiny.examples(nlp)[2]
    nlp.update([example])
    rows, _ = embed.rows(Batch([], [all_gold_sentences([example], 200, "")[0].segment]))
    moved = np.flatnonzero((embed.get_param("E") != before).any(axis=1))
    assert moved.tolist() == sorted(set(rows.ravel()))


def test_word_features():
    names = ["NORM", "PREFIX2", "SUFFIX3", "SHAPE", "CLUSTER", "CLUSTER2"]
    assert word_features("O’Neil", names, {"o’neil": "0110"}) == [
        *["o'neil", "o'", "eil", "X'Xxxx", "0110", "01"]
    ]
    for variants in (["“", "”", '"', "``", "''"], ["–", "—", "--", "-"], ["1987", "2031"]):
        assert len({tuple(word_features(word, names, {})) for word in variants}) == 1
    with pytest.raises(SdpError, match="COLOUR"):
        BiLSTMEncoder(features=["NORM", "COLOUR"])


def test_cluster_files(tmp_path):
    path = tmp_path / "paths"
    path.write_bytes(b"\xef\xbb\xbf010\tdog\t12\r\n\r\n011 cat\r\n")
    assert read_clusters(path) == {"dog": "010", "cat": "011"}
    path.write_text("010\tdog\ncat\t011\n")
    with pytest.raises(FormatError, match="line 2: expected a cluster"):
        read_clusters(path)
