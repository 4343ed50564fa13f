"""Parsers on one encoder, and parsers that start from the bundled one."""

import pickle

import numpy as np
import pytest
import spacy
import tiny
from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import Adam

from spacy_sdp import ModelError, SdpError, SemGraph
from spacy_sdp.ml.batch import Batch
from spacy_sdp.pipeline import gold
from spacy_sdp.training.corpus import make_corpus

SHARED = {"@architectures": "spacy_sdp.SharedEncoder.v1"}
TEXT = "Mary wants to sing ."


def ensemble(share=1.0, **first):
    nlp = spacy.blank("en")
    tiny.add_parser(nlp, "sdp_graph", graph_key="sdp_graph", **first)
    for factory in tiny.PARSERS[1:]:
        tiny.add_parser(nlp, factory, {**SHARED, "share": share}, graph_key=factory)
    return nlp


def graphs(nlp, text=TEXT):
    return dict(nlp(text)._.sem_graphs)


def calls_of(monkeypatch, owner, name):
    calls, original = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *a, **k: calls.append(a) or original(*a, **k))
    return calls


@pytest.fixture(scope="module")
def trained():
    return tiny.train(ensemble(share=0.7), steps=120)


def test_all_learn_and_the_encoder_runs_once(trained, monkeypatch):
    encoder = trained.get_pipe("sdp_graph").model.get_ref("encoder")
    calls = calls_of(monkeypatch, encoder, "_func")
    for text, graph in tiny.GOLD.items():
        assert graphs(trained, text) == dict.fromkeys(tiny.PARSERS, graph.replace(senses={}))
    assert len(calls) == len(tiny.GOLD)


def test_in_training_too_and_the_gold_graphs_are_read_once(monkeypatch):
    nlp = ensemble()
    examples = tiny.examples(nlp)
    read = calls_of(monkeypatch, gold, "_align")
    tiny.train(nlp, steps=0, data=examples)
    calls = calls_of(monkeypatch, nlp.get_pipe("sdp_graph").model.get_ref("encoder"), "_func")
    for _ in range(3):
        losses = nlp.update(examples, sgd=Adam())
    assert (len(calls), len(read)) == (3, len(examples)) and all(losses.values())


def test_a_changed_gold_graph_is_read_again():
    example = tiny.examples(spacy.blank("en"))[0]
    assert gold.gold_sentences(example, 200)[0].graph == tiny.GOLD[TEXT]
    example.reference._.sem_graph = other = SemGraph([(0, 1, "x")])
    assert gold.gold_sentences(example, 200)[0].graph == other


def test_the_encoder_gets_the_sum_of_all_gradients():
    nlp = tiny.train(ensemble(), steps=2)
    examples, leader = tiny.examples(nlp), nlp.get_pipe("sdp_graph")
    lstm = leader.model.get_ref("encoder").layers[-1]
    nlp.update(examples, sgd=False)
    found, weights, step = lstm.get_grad("b").copy(), lstm.get_param("b").copy(), 1e-2
    direction = found / np.linalg.norm(found)

    def loss(shift):
        lstm.set_param("b", weights + shift * direction)
        return sum(nlp.update(examples, sgd=False).values())

    assert (loss(step) - loss(-step)) / (2 * step) == pytest.approx(np.linalg.norm(found), rel=0.05)


def test_they_are_saved_and_go_on_learning_together(trained, tmp_path):
    trained.to_disk(tmp_path)
    loaded = spacy.load(tmp_path)
    assert graphs(loaded) == graphs(trained) == graphs(pickle.loads(pickle.dumps(trained)))
    loaded.update(tiny.examples(loaded), sgd=Adam(0.001))
    assert (
        loaded.get_pipe("sdp_graph").encoder_digest != trained.get_pipe("sdp_graph").encoder_digest
    )
    loaded.to_disk(tmp_path)
    assert graphs(spacy.load(tmp_path)) == graphs(trained)


def test_a_head_never_reads_another_encoder(trained):
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph", source=tiny.trained("sdp_graph"))
    tiny.add_parser(nlp, "sdp_biaffine", SHARED).from_bytes(
        trained.get_pipe("sdp_biaffine").to_bytes()
    )
    with pytest.raises(ModelError, match="another encoder"):
        nlp(TEXT)


def test_a_reversed_parser_and_its_followers_read_from_the_right():
    nlp = tiny.train(ensemble(reverse=True), steps=120)
    for name in tiny.PARSERS:
        (segment,) = nlp.get_pipe(name).read(nlp.make_doc(TEXT))
        assert segment.words == TEXT.split()[::-1]
    assert graphs(nlp) == dict.fromkeys(tiny.PARSERS, tiny.GOLD[TEXT])
    with pytest.raises(ModelError, match="reverse"):
        ensemble().get_pipe("sdp_graph").from_bytes(nlp.get_pipe("sdp_graph").to_bytes())


@pytest.mark.slow
@pytest.mark.parametrize(
    "factory, config",
    [
        (
            "sdp_graph",
            {"conversion": {"@misc": "spacy_sdp.PackingConversion.v1"}, "min_label_count": 1},
        ),
        ("sdp_biaffine", {}),
        ("sdp_transition", {"system": {"@misc": "spacy_sdp.ListSystem.v1"}}),
    ],
)
def test_any_neural_parser_starts_from_the_bundled_encoder(factory, config):
    nlp = spacy.blank("en")
    parser, examples = nlp.add_pipe(factory, config=config), tiny.examples(nlp)
    parser.initialize(lambda: examples, nlp=nlp, from_bundled=True)
    bundled, doc = spacy.blank("en").add_pipe("sdp_graph"), nlp.make_doc("Prices rose in May.")
    ours, theirs = (next(p.encode(Batch([doc], p.read(doc))))[2] for p in (parser, bundled))
    np.testing.assert_allclose(ours, theirs, atol=1e-5)
    optimizer = Adam(0.002)
    for _ in range(40):
        nlp.update(examples, sgd=optimizer)
    assert tiny.learnt_by_heart(nlp)


def test_but_not_with_an_encoder_of_other_sizes():
    nlp = spacy.blank("en")
    parser = tiny.add_parser(nlp, "sdp_biaffine")
    with pytest.raises(ModelError, match="default sizes"):
        parser.initialize(lambda: tiny.examples(nlp), nlp=nlp, from_bundled=True)


def chinese(tokenizer):
    nlp = spacy.blank("zh", config={"nlp": {"tokenizer": tokenizer}} if tokenizer else {})
    tiny.add_parser(nlp, "sdp_graph")
    words = ["我们", "喜欢", "学习", "中文"]
    reference = Doc(nlp.vocab, words, [False] * 4)
    reference._.sem_graph = SemGraph([(1, 0, "Agt"), (1, 2, "dCont"), (2, 3, "Cont")], [1])
    return tiny.train(nlp, 40, [Example(Doc(nlp.vocab, words, [False] * 4), reference)])


def test_a_model_of_chinese_words_refuses_single_characters(tmp_path):
    chinese(None).to_disk(tmp_path / "model")
    nlp = spacy.load(tmp_path / "model")
    with pytest.raises(SdpError, match="single characters.*chinese"):
        nlp("我们喜欢学习中文")
    rows = (
        f"{i}\t{word}\t_\tX\tX\t_\t0\tRoot\t_\t_\n" for i, word in enumerate("我想和你去看海", 1)
    )
    (tmp_path / "short.conll").write_text("".join(rows), "utf-8")
    (example,) = make_corpus(tmp_path / "short.conll")(nlp)
    assert nlp(example.predicted)._.sem_graph is not None


@pytest.mark.slow
def test_our_configs_give_it_a_segmenter(tmp_path):
    pytest.importorskip("jieba", reason="needs the extra `chinese`")
    nlp = chinese({"@tokenizers": "spacy_sdp.LanguageTokenizer.v2"})
    nlp.to_disk(tmp_path)
    for each in (spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        doc = each("我们喜欢学习中文")
        assert [token.text for token in doc] == ["我们", "喜欢", "学习", "中文"]
        assert doc._.sem_graph.tops == [1]
    assert nlp.make_doc(" 你好，  a\n世界 ").text == " 你好，  a\n世界 "
