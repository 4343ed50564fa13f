"""PyTorch's arithmetic for training the NumPy parser, against NumPy's own."""

import numpy as np
import pytest
import spacy
import tiny
from hypothesis import given, settings
from hypothesis import strategies as st
from thinc.api import fix_random_seed

from spacy_sdp.doc.segments import Segment
from spacy_sdp.ml.batch import Batch
from spacy_sdp.ml.dense import Dense
from spacy_sdp.ml.encoder import BiLSTMEncoder

torch = pytest.importorskip("torch", reason="needs the extra `transformers`")

from spacy_sdp.ml.accelerated import lstm  # noqa: E402
from spacy_sdp.ml.accelerated.muon import Muon  # noqa: E402
from spacy_sdp.ml.accelerated.optimizer import MatrixOptimizer  # noqa: E402
from spacy_sdp.ml.accelerated.products import fast_products  # noqa: E402


def gradients(encoder, vectors, backprop):
    backprop(np.cos(np.arange(vectors.size, dtype="f")).reshape(vectors.shape))
    embed, *layers = encoder.layers
    found = [vectors, embed.pop_gradient()[1]]
    for layer in layers:
        for name in layer.param_names:
            found.append(layer.get_grad(name).copy())
            layer.get_grad(name).fill(0)
    return found


@settings(max_examples=15)
@given(st.lists(st.lists(st.sampled_from("abcd"), min_size=1, max_size=6), min_size=1, max_size=4))
@pytest.mark.slow
def test_vectors_and_gradients_are_numpys(sentences):
    fix_random_seed(0)
    batch = Batch([], [Segment(None, list(range(len(words))), words) for words in sentences])
    encoder = BiLSTMEncoder(6, 2, 4, min_count=1, word_dropout=0).initialize(batch)
    for layer in encoder.layers[1:]:
        layer.set_param("b", np.random.normal(size=(2, 1, 24)).astype("f"))
    expected = gradients(encoder, *encoder.begin_update(batch))
    for dtype in {torch.float32, lstm.fastest_dtype()}:
        found = gradients(encoder, *lstm.encode(encoder, batch, 0.0, dtype))
        for ours, theirs in zip(expected, found, strict=True):
            error = 1e-4 if dtype == torch.float32 else 0.1
            np.testing.assert_allclose(theirs, ours, atol=error * (np.abs(ours).max() + 0.01))


def test_fast_products_are_close_and_end_with_their_block():
    layer = Dense(5, 7).initialize()
    X = np.random.default_rng(0).normal(size=(3, 7)).astype("f")
    exact = layer.predict(X)
    with fast_products(layer, torch.bfloat16):
        rough = layer.predict(X)
    assert 0 < np.abs(rough - exact).max() < 0.05
    assert (layer.predict(X) == exact).all()


@pytest.mark.parametrize("dtype", [torch.float32, torch.bfloat16])
@pytest.mark.parametrize("shape", [(6, 20), (20, 6)])
@pytest.mark.slow
def test_muon_takes_the_steps_of_pytorchs(shape, dtype):
    torch.manual_seed(0)
    start = torch.randn(shape)
    ours, theirs = start.clone(), start.clone()
    settings = {"weight_decay": 0.1, "momentum": 0.9, "adjust_lr_fn": "match_rms_adamw"}
    optimizers = [Muon([ours], 0.1, dtype), torch.optim.Muon([theirs], **settings)]
    for _ in range(3):
        ours.grad = theirs.grad = torch.randn(shape)
        for optimizer in optimizers:
            optimizer.param_groups[0]["lr"] = 0.5
            optimizer.step()
    assert (ours - theirs).norm() < 0.05 * (theirs - start).norm()


def test_the_optimizer_changes_every_weight_in_place_and_clears_the_gradients():
    nlp = spacy.blank("en")
    model = tiny.add_parser(nlp, "sdp_graph").model
    tiny.train(nlp, steps=0)
    arrays = {
        (node, name): node.get_param(name)
        for node in model.walk()
        for name in "WUbE"
        if name in node.param_names
    }
    before = {key: array.copy() for key, array in arrays.items()}
    optimizer = MatrixOptimizer(model, weight_decay=0.0)
    nlp.update(tiny.examples(nlp), sgd=False)
    optimizer.step(0.01, 1.0)
    for (node, name), array in arrays.items():
        assert (array != before[node, name]).any()
        assert name == "E" or not node.get_grad(name).any()
