"""A tiny teacher labels text, and a student learns from it."""

from collections import Counter
from dataclasses import replace

import constructions
import numpy as np
import pytest
import spacy
import tiny
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp import SdpError, SemGraph, Sentence, formats
from spacy_sdp.ml.batch import Batch
from spacy_sdp.ml.edges import EdgeScorers
from spacy_sdp.training.distil import course, labelling
from spacy_sdp.training.distil.course import Settings, Sizes
from spacy_sdp.training.distil.generation import generate, is_misread, transitive_verbs
from spacy_sdp.training.distil.homographs import generate_homographs
from spacy_sdp.training.distil.run import distil

TEXTS = list(tiny.GOLD)
QUICK = Settings(epochs=12, batch_words=40, generated=0, vectors="", rate=0.004)
needs_torch = pytest.mark.usefixtures("small_transformer")


@pytest.fixture(scope="module")
def teacher():
    nlp = spacy.blank("en")
    model = {"@architectures": "spacy_sdp.TreeAndEdgeScorer.v1", "tok2vec": tiny.ENCODER}
    nlp.add_pipe("sdp_graph", config={"model": model, "min_label_count": 1})
    return tiny.train(nlp)


@pytest.fixture
def gold(tmp_path):
    """It lacks the first sentence, which only the teacher knows."""
    sentences = [Sentence(text.split(), tiny.GOLD[text]) for text in TEXTS[1:]]
    formats.write(sentences, tmp_path / "gold.sdp")
    return tmp_path / "gold.sdp"


def test_a_limit_cuts_the_largest_source_and_names_follow_text_and_teacher(tmp_path):
    sources = [[f"small {i}" for i in range(600)], [f"large {i}" for i in range(5000)]]
    shards = labelling.plan(sources, tmp_path, "a", words=4000)
    kinds = Counter(text.split()[0] for shard in shards for text in shard.texts)
    assert kinds == {"small": 600, "large": 1500}
    whole = labelling.plan(sources, tmp_path, "a")
    assert whole[: len(shards)] == shards
    assert sorted(text for shard in whole for text in shard.texts) == sorted(sum(sources, []))
    assert not {s.path for s in whole} & {s.path for s in labelling.plan(sources, tmp_path, "b")}


def test_labelling_keeps_graphs_and_chances_and_redoes_only_what_is_missing(teacher, tmp_path):
    shards = labelling.plan([[text] for text in TEXTS], tmp_path, "tiny")
    missing = []
    labelling.label(teacher, shards, 2, missing.append)
    shards[0].path.unlink()
    labelling.label(teacher, shards, 1, missing.append)
    assert missing == [4, 1]
    labels = ["other", *reversed(teacher.get_pipe("sdp_graph").labels)]
    for shard, text in zip(shards, TEXTS):
        [lesson] = labelling.read_lessons(shard.path, labels)
        assert (lesson.sentence.words, lesson.sentence.graph) == (
            text.split(),
            teacher(text)._.sem_graph,
        )
        likely = [(h, d, labels[n]) for h, d, n in lesson.edges[lesson.chances > 0.5].tolist()]
        assert SemGraph(likely).edges == tiny.GOLD[text].edges


def test_a_teacher_needs_direct_edges():
    with pytest.raises(SdpError, match="TreeAndEdgeScorer"):
        labelling.teacher_of(tiny.trained("sdp_graph"))


def test_soft_targets_give_the_weighted_mean_of_hard_ones(teacher):
    parser = teacher.get_pipe("sdp_graph")
    doc = teacher.make_doc(TEXTS[0])
    [(_, batch, vectors)] = parser.encode(Batch([doc], parser.read(doc)))
    scorers = EdgeScorers(*map(parser.model.get_ref, ("edges", "edge_labels")))
    options = np.array([[1, 0, 0], [1, 0, 1], [3, 0, 2]])
    chances = np.array([0.5, 0.3, 0.2], dtype="f")
    loss, gradient = scorers.learn(vectors, batch, [options], chances)
    hard = [scorers.learn(vectors, batch, [row[None]]) for row in options]
    assert loss == pytest.approx(sum(p * each[0] for p, each in zip(chances, hard)), rel=1e-3)
    mean = sum(p * each[1] for p, each in zip(chances, hard))
    np.testing.assert_allclose(gradient, mean, atol=1e-4)


@given(st.lists(st.integers(1, 30), min_size=1, max_size=60), st.integers(1, 3))
def test_each_epoch_shows_each_sentence_once(lengths, epochs):
    steps = course.batches(Sizes([], [], lengths), Settings(epochs=epochs, batch_words=50))
    assert Counter(np.concatenate(steps).tolist()) == dict.fromkeys(range(len(lengths)), epochs)
    assert all(sum(lengths[i] for i in step) < 50 + 30 for step in steps)


def test_the_course_ends_on_gold():
    steps = course.batches(Sizes([10] * 1000, [], [10] * 4000), Settings(batch_words=100))
    assert (np.concatenate(steps[:200]) < 1000).mean() < 0.35
    assert (np.concatenate(steps[-200:]) < 1000).mean() > 0.7


def test_gold_sentences_repeat_as_often_as_asked():
    def gold_seen(repeats):
        steps = course.batches(Sizes([5] * 10, [], [5]), Settings(epochs=6, gold_repeats=repeats))
        return (np.concatenate(steps) < 10).sum()

    assert (gold_seen(1), gold_seen(3)) == (10 * (6 + 2), 10 * (18 + 2))


def treebank_of(*forms):
    graph = SemGraph([(1, 0, "ARG1"), (1, 2, "ARG2")], [1], {1: "v:e-x-x"})
    return [
        Sentence(["we", word, "crates"], graph, None, ["we", lemma, "crate"], ["PRP", tag, "NNS"])
        for word, lemma, tag in forms * 3
    ]


def test_generated_sentences_inflect_the_treebanks_verbs():
    treebank = treebank_of(
        ("carried", "carry", "VBD"), ("pushed", "push", "VBN"), ("took", "take", "VBD")
    )
    assert [verb[:5] for verb in transitive_verbs(treebank)] == [
        ("carry", "carries", "carried", "carried", "carrying"),
        ("push", "pushes", "pushed", "pushed", "pushing"),
    ]
    sentences = generate(treebank, 2000)
    assert sentences == generate(treebank, 2000) and len(set(sentences)) == len(sentences) > 1500
    assert not any("{" in sentence for sentence in sentences)
    assert generate([Sentence(["Hello"], SemGraph())], 10) == []


def test_homographs_are_inflected_and_repeat_with_the_seed():
    sentences = generate_homographs(3000)
    assert sentences == generate_homographs(3000) != generate_homographs(3000, seed=1)
    words = {word for sentence in sentences for word in sentence.rstrip(".?").split()}
    assert {"books", "washes", "studies", "plays"} <= words
    assert not {"washs", "studys", "plaies"} & words and not any("{" in word for word in words)


@pytest.mark.parametrize(
    "sense, misread", [("n:x", True), ("named:x", True), ("v:e-x", False), ("neg:e-h", False)]
)
def test_a_made_up_sentence_is_misread_if_its_top_is_a_noun(sense, misread):
    assert is_misread(Sentence(["Sam", "cooks"], SemGraph([], [1], {1: sense}))) == misread


def test_no_generated_sentence_is_a_test_construction(sdp_data):
    treebank = formats.read(sdp_data / "redwoods" / "mrs")
    text = generate(treebank, Settings().generated)
    assert len(text) > 10_000
    text += generate_homographs(Settings().generated)
    lines = [line.strip() for kind in constructions.KINDS.values() for line in kind.splitlines()]
    assert not {line.split(" | ")[0].lower() for line in lines} & set(map(str.lower, text))


@needs_torch
def test_a_student_learns_what_only_the_teacher_knows(teacher, gold, small_transformer, tmp_path):
    settings = replace(QUICK, vectors=small_transformer)
    options = {"gold": gold, "teacher": teacher, "settings": settings}
    distil([TEXTS * 10], tmp_path / "out", tmp_path / "text", **options)
    assert tiny.learnt_by_heart(spacy.load(tmp_path / "out"))


@needs_torch
def test_two_processes_teach_one_student(teacher, gold, tmp_path):
    """Their order is not fixed, so the result is not exact."""
    options = {"gold": gold, "teacher": teacher, "settings": QUICK, "processes": 2}
    nlp = distil([TEXTS * 10], tmp_path / "out", tmp_path / "text", **options)
    assert nlp.evaluate(tiny.examples(nlp))["sdp_lf"] > 0.6


@needs_torch
def test_a_killed_run_ends_with_the_weights_of_an_unbroken_one(
    teacher, gold, tmp_path, monkeypatch
):
    from spacy_sdp.training.distil import student

    def run(name, report=len):
        settings = replace(QUICK, epochs=2)
        arguments = {"gold": gold, "teacher": teacher, "settings": settings, "report": report}
        return distil([TEXTS * 5], tmp_path / name, tmp_path / "text", **arguments)

    def kill(message):
        if message.startswith("Step 2 "):
            raise KeyboardInterrupt

    whole = run("whole")
    monkeypatch.setattr(student, "CHECKPOINT_SECONDS", 0)
    with pytest.raises(KeyboardInterrupt):
        run("broken", kill)
    messages = []
    resumed = run("broken", messages.append)
    assert messages[1].startswith("Step 3 ")
    assert resumed.get_pipe("sdp_graph").to_bytes() == whole.get_pipe("sdp_graph").to_bytes()


@needs_torch
def test_the_bundled_weights_can_be_tuned_without_gold(teacher, tmp_path):
    settings = replace(QUICK, from_bundled=True, epochs=1, rate=0.0005)
    arguments = [[["Rain fell zorbly."] * 3], tmp_path / "out", tmp_path / "text"]
    with pytest.raises(SdpError, match="needs a gold treebank"):
        distil(*arguments, teacher=teacher, settings=QUICK)
    parser = distil(*arguments, teacher=teacher, settings=settings).get_pipe("sdp_graph")
    assert "zorbly" in parser.model.get_ref("encoder").layers[0].attrs["values"][0]
    assert spacy.load(tmp_path / "out")("Ann signed it.")[1]._.sem_children


@needs_torch
def test_whole_text_passes_the_limit_and_is_labelled_once(teacher, tmp_path):
    settings = replace(QUICK, from_bundled=True, epochs=0.1, words=1, min_count=3)
    first, cut, whole = ["Rain fell."], ["Snow fell snorbly."] * 3, ["Hail fell zorbly."] * 3
    arguments = [[first, cut], tmp_path / "out", tmp_path / "text"]
    messages = []
    options = {"teacher": teacher, "settings": settings, "report": messages.append}
    nlp = distil(*arguments, whole=[first, whole, ["Blorp blorp"]], **options)
    assert "0 gold words, 17 labelled" in messages
    known = nlp.get_pipe("sdp_graph").model.get_ref("encoder").layers[0].attrs["values"][0]
    assert "zorbly" in known and not {"snorbly", "blorp"} & set(known)
