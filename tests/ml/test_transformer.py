"""The pretrained encoder, on a small random model unless a test says otherwise."""

import json
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest
import spacy
import srsly
import tiny
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc
from thinc.api import Adam

from scripts.bundled.bundling import average
from spacy_sdp import ModelError, SdpError
from spacy_sdp.doc.segments import Segment
from spacy_sdp.ml import transformer
from spacy_sdp.ml.batch import Batch
from spacy_sdp.ml.pretrained.pieces import MAX_PIECES, Cutter, _spans
from spacy_sdp.ml.transformer import TransformerEncoder

SENTENCES = [["the", "dog", "slept", "."], ["go"], ["ann", "and", "bo", "left"]]


def encoder_of(name, **settings):
    encoder = TransformerEncoder(name, **{"precision": "float32", "adapter_rank": 4, **settings})
    encoder.initialize()
    return encoder


def batch_of(sentences):
    doc = Doc(spacy.Vocab(), ["x"])
    return Batch([doc], [Segment(doc, [0] * len(words), words) for words in sentences])


def pipeline(name, factory="sdp_graph", steps=80, **settings):
    nlp = spacy.blank("en")
    encoder = {"@architectures": "spacy_sdp.TransformerEncoder.v1", "name": name, **settings}
    tiny.add_parser(nlp, factory, {"adapter_rank": 4, "rate_factor": 0.1, **encoder})
    return tiny.train(nlp, steps)


@pytest.fixture(scope="module")
def trained(small_transformer):
    return pipeline(small_transformer)


@pytest.mark.parametrize("kind", ["roberta", "bert", "distilbert"])
def test_vectors_are_those_of_the_library_on_each_sentence_alone(make_transformer, kind):
    import transformers

    name = make_transformer(kind)
    model = transformers.AutoModel.from_pretrained(name)
    tokenizer = transformers.AutoTokenizer.from_pretrained(name)
    expected = []
    for words in SENTENCES:
        encoded = tokenizer(words, is_split_into_words=True, return_tensors="pt")
        pieces = model(encoded["input_ids"]).last_hidden_state[0].detach().numpy()
        expected += [pieces[np.array(encoded.word_ids()) == i].mean(0) for i in range(len(words))]
    encoder = encoder_of(name)
    assert encoder.predict(batch_of(SENTENCES)) == pytest.approx(np.array(expected), abs=1e-4)
    assert encoder.begin_update(batch_of(SENTENCES))[0] == pytest.approx(
        np.array(expected), abs=1e-4
    )


def test_the_adapters_gradient_is_the_finite_difference(small_transformer):
    import torch

    encoder, batch = encoder_of(small_transformer), batch_of(SENTENCES)
    parameters = list(encoder.shims[0]._trained().values())
    torch.manual_seed(0)
    for parameter in parameters:
        parameter.data = 0.1 * torch.randn_like(parameter)
    vectors, backprop = encoder.begin_update(batch)
    weights = np.random.default_rng(0).normal(size=vectors.shape).astype("float32")
    backprop(weights)
    directions = [torch.randn_like(parameter) for parameter in parameters]

    def loss_at(step):
        for parameter, direction in zip(parameters, directions):
            parameter.data += step * direction
        return float((encoder.predict(batch) * weights).sum())

    slope = sum(float((p.grad * d).sum()) for p, d in zip(parameters, directions))
    assert (loss_at(1e-4) - loss_at(-2e-4)) / 2e-4 == pytest.approx(slope, rel=0.02)


def test_odd_words_and_a_sentence_longer_than_the_window(small_transformer):
    encoder = encoder_of(small_transformer)
    words = ["\u200b", "a" * 700, "<s>", "\ud800", *["word"] * 40]
    cutter = encoder.shims[0].cutter
    assert [len(cutter.pieces(word)) for word in words[:2]] == [1, MAX_PIECES]
    assert 0 not in cutter.pieces("<s>")
    vectors = encoder.predict(batch_of([words, SENTENCES[0]]))
    assert vectors.shape == (48, 32) and np.isfinite(vectors).all()
    assert vectors[-4:] == pytest.approx(encoder.predict(batch_of(SENTENCES[:1])), abs=1e-4)


def test_words_of_a_script_without_spaces_get_the_pieces_of_running_text():
    tokenizers = pytest.importorskip("tokenizers", reason="needs the extra `transformers`")
    pieces = ["<unk>", "▁", "▁a", "a", "我", "▁我", "喜欢", "猫", ",", "ねこ", "แมว"]
    tokenizer = tokenizers.Tokenizer(tokenizers.models.Unigram([(p, -1.0) for p in pieces], 0))
    tokenizer.normalizer = tokenizers.normalizers.NFKC()
    tokenizer.pre_tokenizer = tokenizers.pre_tokenizers.Metaspace()
    cutter = Cutter(tokenizer, unknown=0, window=30)
    words = ["我", "喜欢猫", "，", "ねこ", "แมว"]
    found = [piece for word in ["a", *words] for piece in cutter.pieces(word)]
    assert found == tokenizer.encode("a" + "".join(words)).ids


def test_weights_of_format_1_still_read_a_space_before_every_word(trained, small_transformer):
    saved = trained.get_pipe("sdp_graph").model.get_ref("encoder").shims[0].to_bytes()
    (shim,) = encoder_of(small_transformer).shims
    assert not shim.from_bytes(saved).cutter.spaces_every_word
    shim.from_bytes(srsly.msgpack_dumps({**srsly.msgpack_loads(saved), "version": 1}))
    assert shim.cutter.spaces_every_word
    assert shim.from_bytes(shim.to_bytes()).cutter.spaces_every_word


@given(st.lists(st.integers(1, MAX_PIECES), min_size=1, max_size=60), st.integers(MAX_PIECES, 50))
def test_each_word_gets_its_vector_in_one_window_that_fits(sizes, room):
    spans = _spans(sizes, room)
    assert [i for _, own in spans for i in own] == list(range(len(sizes)))
    for shown, own in spans:
        assert set(own) <= set(shown) and sum(sizes[i] for i in shown) <= room


@pytest.mark.parametrize("factory", tiny.PARSERS)
def test_every_neural_parser_learns_with_it(small_transformer, factory):
    assert tiny.learnt_by_heart(pipeline(small_transformer, factory))


@pytest.mark.parametrize("precision", ["auto", "bfloat16", "float32"])
def test_a_saved_pipeline_parses_alike_in_any_precision(trained, tmp_path, precision):
    trained.to_disk(tmp_path)
    setting = {"components.sdp_graph.model.tok2vec.precision": precision}
    loaded = spacy.load(tmp_path, config=setting)
    assert tiny.learnt_by_heart(loaded)
    loaded.update(tiny.examples(loaded), sgd=loaded.resume_training())
    assert tiny.learnt_by_heart(loaded)


def test_averaged_parsers_have_the_mean_of_their_adapters_and_scorers(trained, tmp_path):
    def weights(parser):
        (shim,) = parser.model.get_ref("encoder").shims
        found = {name: tensor.numpy().copy() for name, tensor in shim._learnt().items()}
        return {**found, "root": parser.model.get_ref("arcs").get_param("root").copy()}

    trained.to_disk(tmp_path)
    first, second = spacy.load(tmp_path), spacy.load(tmp_path)
    second.update(tiny.examples(second), sgd=Adam(0.1))
    parsers = [nlp.get_pipe("sdp_graph") for nlp in (first, second)]
    a, b = map(weights, parsers)
    average(*parsers)
    for name, mean in weights(parsers[0]).items():
        assert not np.allclose(a[name], b[name])
        np.testing.assert_allclose(mean, (a[name] + b[name]) / 2, atol=1e-6)


def test_a_wholly_trained_model_needs_no_base(small_transformer, tmp_path):
    base = shutil.copytree(small_transformer, tmp_path / "base")
    pipeline(str(base), adapter_rank=0).to_disk(tmp_path / "saved")
    shutil.rmtree(base)
    assert tiny.learnt_by_heart(spacy.load(tmp_path / "saved"))


def test_adapters_take_a_copy_of_their_base_and_refuse_another(
    trained, small_transformer, make_transformer, tmp_path
):
    def load_on(base):
        return spacy.load(
            tmp_path / "saved", config={"components.sdp_graph.model.tok2vec.name": base}
        )

    trained.to_disk(tmp_path / "saved")
    assert tiny.learnt_by_heart(load_on(str(shutil.copytree(small_transformer, tmp_path / "copy"))))
    with pytest.raises(ModelError, match="were trained on .* has other weights"):
        load_on(make_transformer(seed=1))("Rain fell.")


def test_other_processes_get_the_same_graphs(trained):
    texts = list(tiny.GOLD)
    expected = [doc._.sem_graph for doc in trained.pipe(texts)]
    assert [doc._.sem_graph for doc in trained.pipe(texts, n_process=2, batch_size=2)] == expected
    sent = pickle.loads(pickle.dumps(trained))
    assert [doc._.sem_graph for doc in sent.pipe(texts)] == expected


def test_pickles_and_custom_code_are_not_read(small_transformer, tmp_path):
    import safetensors.torch
    import torch

    pickled = shutil.copytree(small_transformer, tmp_path / "pickled")
    weights = pickled / "model.safetensors"
    torch.save(safetensors.torch.load(weights.read_bytes()), pickled / "pytorch_model.bin")
    weights.unlink()
    custom = shutil.copytree(small_transformer, tmp_path / "custom")
    (custom / "code.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    config = {"model_type": "own", "auto_map": {"AutoConfig": "code.Own", "AutoModel": "code.Own"}}
    (custom / "config.json").write_text(json.dumps(config))
    for folder in (pickled, custom):
        with pytest.raises(ModelError, match="Pickles and custom code are not read"):
            encoder_of(str(folder))
    assert not Path(tmp_path / "ran").exists()


def test_a_missing_extra_says_what_to_install(monkeypatch):
    monkeypatch.setattr(transformer, "find_spec", lambda name: None)
    with pytest.raises(ModelError, match=r"pip install '\.\[transformers\]'.* GB"):
        spacy.blank("en").add_pipe("sdp_graph", config={"weights": "accurate"})


def test_no_network_and_no_cache_says_what_to_fetch(small_transformer, monkeypatch, tmp_path):
    from huggingface_hub import constants

    monkeypatch.setattr(constants, "HF_HUB_OFFLINE", True)
    monkeypatch.setattr(constants, "HF_HUB_CACHE", str(tmp_path))
    with pytest.raises(ModelError, match=r"500 MB.*hf download FacebookAI/roberta-base"):
        encoder_of("FacebookAI/roberta-base")


@pytest.mark.parametrize("settings", [{"precision": "half"}, {"layers": 3}, {"frozen_layers": 2}])
def test_settings_that_cannot_work_are_refused(small_transformer, settings):
    with pytest.raises(SdpError, match="precision|layers"):
        encoder_of(small_transformer, **settings)


def test_minilm(from_hub):
    name = from_hub("sentence-transformers/all-MiniLM-L6-v2")
    assert tiny.learnt_by_heart(pipeline(name, steps=40, layers=2, rate_factor=0.03))
