"""A transformer on ONNX Runtime and without PyTorch, against the same one in PyTorch."""

import shutil
import threading
from dataclasses import replace

import numpy as np
import pytest
import spacy
import tiny
from thinc.types import ArgsKwargs

from spacy_sdp import ModelError
from spacy_sdp.ml import transformer
from spacy_sdp.ml.runtime import session

pytest.importorskip("safetensors", reason="needs the extra `accurate`")
pytestmark = pytest.mark.skipif(not session.is_installed(), reason="needs onnxruntime")

from spacy_sdp.ml.pretrained import cache as _cache  # noqa: E402
from spacy_sdp.ml.pretrained import predictor  # noqa: E402
from spacy_sdp.ml.pretrained.saved import SavedTransformer  # noqa: E402

SENTENCES = [["the", "dog", "slept", "."], ["go"], ["\u200b", "<s>", *["word"] * 20]]


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv(_cache.VARIABLE, str(tmp_path / "cache"))
    return tmp_path / "cache"


def learnt(name, **settings):
    """A shim in PyTorch, whose adapters are not zero as new ones are."""
    import torch

    settings = {"adapter_rank": 4, "precision": "float32", **settings}
    (shim,) = transformer.TransformerEncoder(name, **settings).initialize().shims
    torch.manual_seed(0)
    for parameter in shim._trained().values():
        parameter.data += 0.05 * torch.randn_like(parameter)
    return shim


def without_pytorch(shim, precision="float32", **changes):
    saved = SavedTransformer(replace(shim.settings, precision=precision, **changes))
    return saved.from_bytes(shim.to_bytes())


def vectors(shim, sentences=SENTENCES):
    return np.asarray(shim.predict(ArgsKwargs((sentences,), {})))


@pytest.fixture(scope="module")
def shim(small_transformer):
    return learnt(small_transformer)


@pytest.mark.parametrize(
    ("kind", "settings"),
    [("roberta", {"frozen_layers": 1}), ("bert", {"layers": 1}), ("bert", {"adapter_rank": 0})],
)
def test_vectors_are_pytorchs(make_transformer, kind, settings):
    shim = learnt(make_transformer(kind), **settings)
    expected = vectors(shim)
    assert vectors(without_pytorch(shim)) == pytest.approx(expected, abs=1e-4)
    assert 0 < np.abs(vectors(without_pytorch(shim, "int8")) - expected).mean() < 0.03
    saved = without_pytorch(shim)
    assert saved.to_bytes() == shim.to_bytes()
    assert all(map(np.array_equal, saved.learnt_arrays(), shim.learnt_arrays()))


def test_vectors_are_the_same_to_the_bit_in_any_batch_and_with_threads(shim, monkeypatch):
    saved = without_pytorch(shim, "int8")
    alone = np.concatenate([vectors(saved, [words]) for words in SENTENCES])
    assert np.array_equal(vectors(saved), alone)
    monkeypatch.setattr(session, "thread_count", lambda: 3)
    monkeypatch.setattr(predictor, "_CHUNK_PIECES", 20)
    threads = threading.active_count()
    assert np.array_equal(vectors(saved), alone) and threading.active_count() == threads


def test_a_second_start_needs_no_base_and_new_adapters_get_their_own_file(shim, tmp_path, cache):
    base = str(shutil.copytree(shim.settings.name, tmp_path / "base"))
    first = vectors(without_pytorch(shim, "int8", name=base))
    other = learnt(base, adapter_rank=2)
    assert not np.allclose(vectors(without_pytorch(other, "int8")), first, atol=0.1)
    shutil.rmtree(base)
    assert np.array_equal(vectors(without_pytorch(shim, "int8", name=base)), first)


def test_what_cannot_work_is_refused(shim, make_transformer, tmp_path):
    damaged = shutil.copytree(shim.settings.name, tmp_path / "damaged")
    (damaged / "model.safetensors").write_bytes(b"cut short")
    for message, saved in {
        "other weights": without_pytorch(shim, name=make_transformer(seed=1)),
        "other layers or adapters": without_pytorch(shim, adapter_rank=8),
        "damaged or incomplete": without_pytorch(shim, name=str(damaged)),
        "needs config.json": without_pytorch(shim, name=str(tmp_path)),
        "extra `transformers`": without_pytorch(learnt(make_transformer("distilbert"))),
    }.items():
        with pytest.raises(ModelError, match=message):
            vectors(saved)


def test_a_pipeline_parses_without_pytorch_and_says_what_training_needs(
    small_transformer, tmp_path, monkeypatch
):
    nlp = spacy.blank("en")
    encoder = {"@architectures": "spacy_sdp.TransformerEncoder.v1", "name": small_transformer}
    parser = tiny.add_parser(nlp, "sdp_graph", {**encoder, "precision": "float32"})
    tiny.train(nlp, steps=3).to_disk(tmp_path / "saved")
    monkeypatch.setattr(transformer, "find_spec", lambda name: name != "torch" or None)
    loaded = spacy.load(tmp_path / "saved")
    assert type(loaded.get_pipe("sdp_graph").model.get_ref("encoder").shims[0]) is SavedTransformer
    assert loaded("Rain fell.")._.sem_graph == nlp("Rain fell.")._.sem_graph
    assert loaded.get_pipe("sdp_graph").encoder_digest == parser.encoder_digest
    with pytest.raises(ModelError, match="Training .* `transformers`"):
        loaded.update(tiny.examples(loaded))


class Builder:
    calls = 0

    def __call__(self):
        self.calls += 1
        return {"a": np.arange(100, dtype="uint8")}


@pytest.mark.parametrize("damage", [lambda data: data[:-9], lambda data: data[:-1] + b"?"])
def test_a_damaged_file_is_built_again_and_a_killed_writer_leaves_nothing(cache, damage):
    build = Builder()
    _cache.cached("k", build)
    (path,) = cache.glob("*.safetensors")
    path.write_bytes(damage(path.read_bytes()))
    (cache / f".{path.name}.0123.tmp").write_bytes(b"half")
    assert [_cache.cached("k", build)["a"][-1] for _ in range(2)] == [99, 99]
    assert build.calls == 2 and not list(cache.glob(".*"))


def test_of_two_that_start_together_one_builds():
    build, begun = Builder(), threading.Event()

    def slowly():
        begun.set()
        threading.Event().wait(0.1)
        return build()

    first = threading.Thread(target=_cache.cached, args=("k", slowly))
    first.start()
    begun.wait()
    assert _cache.cached("k", build)["a"][-1] == 99
    first.join()
    assert build.calls == 1


def test_a_cache_that_cannot_be_written_only_warns(cache):
    cache.write_text("a file, where the folder should be")
    with pytest.warns(UserWarning, match=_cache.VARIABLE):
        assert _cache.cached("k", Builder())["a"][-1] == 99


def test_the_cache_does_not_grow_for_ever(cache):
    for key in "abcdef":
        _cache.cached(key, Builder())
    assert len(list(cache.glob("*.safetensors"))) == 4
