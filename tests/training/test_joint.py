"""One encoder learns graphs, roles and hints together: in a student, and in a teacher."""

import random
from dataclasses import replace

import numpy as np
import pytest
import spacy
import tiny
from spacy.tokens import DocBin
from spacy.vocab import Vocab

from spacy_sdp import SdpError, SemGraph, Sentence, formats
from spacy_sdp.ml.batch import Batch
from spacy_sdp.roles.analysis import Analysis
from spacy_sdp.roles.storage import to_doc
from spacy_sdp.training.distil import hints as _hints
from spacy_sdp.training.distil import labelling
from spacy_sdp.training.distil.course import Settings
from spacy_sdp.training.distil.labelling import Lesson
from spacy_sdp.training.distil.pipelines import new_pipeline
from spacy_sdp.training.distil.plan import Plan
from spacy_sdp.training.distil.run import distil
from spacy_sdp.training.role_corpus import as_examples, read_role_docs

TEXTS = list(tiny.GOLD)
needs_torch = pytest.mark.usefixtures("small_transformer")
# No parser would give these roles by itself.
ODD_WORDS = ["Bo", "sold", "mills", "."]
ODD_ROLES = SemGraph([(1, 0, "ARG1"), (1, 2, "ARG0")], (), {1: "sell.01"})


@pytest.fixture
def gold(tmp_path):
    formats.write([Sentence(t.split(), g) for t, g in tiny.GOLD.items()], tmp_path / "gold.sdp")
    return tmp_path / "gold.sdp"


@pytest.fixture
def gold_roles(tmp_path):
    analysis = Analysis.blank(ODD_WORDS)
    analysis.graph, analysis.lemmas = ODD_ROLES, ["Bo", "sell", "mill", "."]
    analysis.pos, analysis.tags = ["PROPN", "VERB", "NOUN", "PUNCT"], ["NNP", "VBD", "NNS", "."]
    DocBin(docs=[to_doc(Vocab(), analysis)], store_user_data=True).to_disk(tmp_path / "roles.spacy")
    return tmp_path / "roles.spacy"


def test_the_gradient_of_the_hints_is_that_of_their_loss():
    rng = np.random.default_rng(0)
    task, vectors = _hints.HintTask(5, weight=1.5), rng.normal(size=(3, 5))
    task.model.set_param("W", rng.normal(size=(5, _hints.WIDTH)))
    hints = _hints.as_hints(rng.normal(size=(3, _hints.WIDTH)))
    gradient, step = task.learn(vectors, hints)[1], 1e-5 * rng.normal(size=vectors.shape)
    above, below = (task.learn(vectors + sign * step, hints)[0] for sign in (1, -1))
    assert (above - below) / 2 == pytest.approx((gradient * step).sum(), rel=1e-4)


def test_each_word_gets_the_hint_of_its_own_vector(tmp_path):
    teacher, plan = tiny.joint(), Plan(tmp_path, "tiny", Settings(hints=1))
    (shard,) = plan.text([TEXTS], [])
    labelling.label_shards(teacher, plan.jobs, 1, print)
    parser = teacher.get_pipe("sdp_graph")
    lessons = list(labelling.read_lessons(shard.path, parser.edge_labels))
    docs = [teacher.make_doc(" ".join(lesson.sentence.words)) for lesson in lessons]
    vectors = [next(parser.encode(Batch([doc], parser.read(doc))))[2] for doc in docs]
    wanted = np.concatenate(vectors) @ _hints.projection(parser.model)
    wanted = (wanted - wanted.mean(axis=0)) / wanted.std(axis=0)
    assert [len(lesson.hints) for lesson in lessons] == list(map(len, docs))
    found = np.concatenate([lesson.hints for lesson in lessons]) / 32
    np.testing.assert_allclose(found, wanted, atol=0.02)


def test_all_files_share_the_words_with_roles_and_other_extras_get_other_shards(tmp_path):
    sources = [[f"{name} {i}" for i in range(1000)] for name in ("cut", "whole")]

    def jobs(**settings):
        plan = Plan(tmp_path, "tiny", Settings(**settings))
        plan.text(sources[:1], sources[1:])
        return plan.jobs

    some = jobs(role_words=2000)
    kinds = [(shard.texts[0].split()[0], extras.roles) for shard, extras in some]
    assert kinds == [("cut", True), ("cut", False), ("whole", True), ("whole", False)]
    assert [shard for shard, _ in jobs()[:2]] == labelling.plan(sources[:1], tmp_path, "tiny")
    everything = [*some, *jobs(), *jobs(hints=1)]
    assert len({(s.path, e) for s, e in everything}) == len({s.path for s, _ in everything}) == 10


@needs_torch
def test_roles_and_hints_move_with_the_words_that_come_and_go():
    from spacy_sdp.training.distil.student import Student

    nlp, words = new_pipeline({}, roles=True), ["Well", ",", "Bo", "sold", "mills", "."]
    graph = SemGraph([(3, 2, "ARG1"), (3, 4, "ARG2")], [3])
    roles = replace(Analysis.blank(words), graph=graph.replace(tops=()))
    hints = np.arange(len(words), dtype=np.int8)[:, None]
    lessons = [Lesson(Sentence(words, each), roles=roles, hints=hints) for each in (graph, None)]
    parser, labeler = (pipe for _, pipe in nlp.pipeline)
    student = Student(parser, lessons, Settings(hints=1), labeler)
    random.seed(0)
    for number in (0, 1):
        shown = [student._shown(number) for _ in range(300)]
        assert any("," not in each.sentence.words and each.hints is not None for each in shown)
        for sentence, targets, roles, hints in shown:
            typed = [word.lower() for word in sentence.words]
            assert {edge.head for edge in roles.graph.edges} == {typed.index("sold")}
            assert (targets is None) == bool(number)
            assert hints is None or (len(hints), hints[typed.index("sold"), 0]) == (len(typed), 3)


@needs_torch
def test_a_student_comes_with_roles_that_fit_it_and_prefers_gold_ones(gold, gold_roles, tmp_path):
    settings = Settings(from_bundled=True, roles=True, role_repeats=50, hints=1, rate=0.002)
    settings = replace(settings, batch_words=16, epochs=2)
    teacher = new_pipeline({}, roles=True)
    assert teacher("Bo sold mills.")._.sem_graphs["propbank"] != ODD_ROLES
    options = {"gold": gold, "gold_roles": gold_roles, "teacher": teacher, "settings": settings}
    distil([["Acme bought a mill."]], tmp_path / "out", tmp_path / "text", **options)
    nlp = spacy.load(tmp_path / "out")
    assert nlp.get_pipe("sdp_roles").link.parser() is nlp.get_pipe("sdp_graph")
    assert nlp("Bo sold mills.")._.sem_graphs["propbank"] == ODD_ROLES


def pipeline_on(transformer, gold_roles, adapter_rank):
    nlp = spacy.blank("en")
    encoder = {"@architectures": "spacy_sdp.TransformerEncoder.v1", "name": transformer}
    encoder |= {"adapter_rank": adapter_rank, "precision": "float32"}
    model = {"@architectures": "spacy_sdp.TreeAndEdgeScorer.v1", "tok2vec": encoder}
    nlp.add_pipe("sdp_graph", config={"model": model, "min_label_count": 1})
    tiny.train(nlp, steps=0)
    examples = as_examples(read_role_docs(nlp.vocab, gold_roles))
    nlp.add_pipe("sdp_roles").initialize(lambda: examples)
    return nlp


def test_a_teachers_adapters_learn_graphs_and_roles(small_transformer, gold, gold_roles, tmp_path):
    from scripts.bundled.teacher import SETTINGS, train_teacher

    nlp = pipeline_on(small_transformer, gold_roles, adapter_rank=4)
    before = nlp.get_pipe("sdp_graph").encoder_digest
    settings = replace(SETTINGS, epochs=150, kinds=0, batch_words=40, rate=0.005, dropout=0)
    train_teacher(nlp, gold, gold_roles, tmp_path / "out", settings)
    nlp = spacy.load(tmp_path / "out")
    assert nlp.get_pipe("sdp_graph").encoder_digest != before
    assert tiny.learnt_by_heart(nlp)
    assert nlp("Bo sold mills .")._.sem_graphs["propbank"] == ODD_ROLES


def test_a_teacher_without_adapters_is_refused(small_transformer, gold, gold_roles, tmp_path):
    from scripts.bundled.teacher import train_teacher

    nlp = pipeline_on(small_transformer, gold_roles, adapter_rank=0)
    with pytest.raises(SdpError, match="needs adapters"):
        train_teacher(nlp, gold, gold_roles, tmp_path / "out")


def test_only_training_can_mask_a_word(from_hub):
    from spacy_sdp.ml.pretrained.pieces import MASKED

    pytest.importorskip("peft", reason="needs the extra `transformers`")
    from_hub("FacebookAI/roberta-base")
    parser = new_pipeline({"weights": "accurate"}).get_pipe("sdp_graph")
    parser.require_weights()
    cutter = parser.model.get_ref("encoder").shims[0].cutter
    mask = cutter.tokenizer.token_to_id("<mask>")
    assert cutter.pieces(MASKED) == [mask]
    assert mask not in cutter.pieces("") + cutter.pieces("<mask>")
