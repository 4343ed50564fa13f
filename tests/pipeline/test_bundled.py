"""The English weights that ship in the package."""

import subprocess
import sys

import constructions
import hard_kinds
import pytest
import spacy
import tiny

from spacy_sdp import ModelError, SemGraph, formats
from spacy_sdp.doc.language import LanguageWarning
from spacy_sdp.doc.sentences import sentence_to_doc
from spacy_sdp.pipeline.base import BUNDLED_FOLDER
from spacy_sdp.scoring import score_sentences

TEXT = "Mary wants to sing ."
STRUCTURE = tiny.GOLD[TEXT].replace(senses={})
LEASE = "The new tenant did not sign the lease"


def english(**config):
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph", config=config)
    return nlp


@pytest.fixture(scope="module")
def nlp():
    return english()


def triples(doc):
    return {(doc[e.head].lower_, e.label, doc[e.dep].lower_) for e in doc._.sem_graph.edges}


@pytest.mark.slow
def test_works_without_importing_the_package(tmp_path):
    program = (
        "import spacy; nlp = spacy.blank('en'); nlp.add_pipe('sdp_graph');"
        "print(nlp('Mary wants to sing.')[0]._.sem_heads)"
    )
    ran = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True)
    assert ran.stdout.strip() == b"[(wants, 'ARG1'), (sing, 'ARG1')]", ran.stderr


def test_sizes():
    assert (BUNDLED_FOLDER / "en_graph.bin").stat().st_size <= 30e6
    assert (BUNDLED_FOLDER / "en_senses.bin").stat().st_size <= 5e6


def test_typographic_and_ascii_text_parse_alike(nlp):
    typeset = nlp("“Ann’s plan – a bold one — didn’t work,” he said.")._.sem_graph
    typed = nlp("\"Ann's plan - a bold one -- didn't work,\" he said.")._.sem_graph
    assert typeset == typed
    scores = [edge.score for edge in typed.edges]
    assert [edge.score for edge in typeset.edges] == pytest.approx(scores, abs=1e-5)


@pytest.mark.parametrize(
    "text",
    [
        LEASE,
        LEASE.lower(),
        LEASE.replace(" not ", "  not\r\n") + ".",
        LEASE + " 😀🎉",
        LEASE.replace("did", "🙈 did") + ".",
        LEASE + " https://example.com/a?b=1",
    ],
)
def test_casual_text_does_no_harm(nlp, text):
    assert ("sign", "ARG2", "lease") in triples(nlp(text))
    assert triples(nlp(text)) == triples(nlp(LEASE + "."))


def test_edges_follow_merged_entities():
    nlp = english()
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "GPE", "pattern": "New York"}])
    nlp.add_pipe("merge_entities")
    assert triples(nlp("Ann visited New York.")) == {
        ("visited", "ARG1", "ann"),
        ("visited", "ARG2", "new york"),
    }


def test_initializing_without_examples_keeps_the_weights():
    nlp = english()
    nlp.initialize()
    assert tiny.structure(nlp(TEXT)) == STRUCTURE


def test_initializing_with_examples_starts_from_scratch():
    nlp = english()
    assert "compound" in nlp.get_pipe("sdp_graph").labels
    tiny.train(nlp, steps=0)
    assert set(nlp.get_pipe("sdp_graph").labels) == {"ARG1", "ARG2", "BV", "_and_c"}
    assert tiny.structure(nlp(TEXT)) != STRUCTURE


@pytest.mark.slow
def test_saving_keeps_the_bundled_weights(tmp_path):
    packed = english().get_pipe("sdp_graph").to_bytes()
    german = spacy.blank("de")
    german.add_pipe("sdp_graph").from_bytes(packed)
    german.to_disk(tmp_path)
    assert tiny.structure(spacy.load(tmp_path)(TEXT)) == STRUCTURE


@pytest.mark.slow
def test_fine_tuning():
    nlp = english()
    nlp.config["initialize"]["components"]["sdp_graph"] = {"from_bundled": True}
    example = tiny.examples(nlp)[2]
    example.reference._.sem_graph = changed = SemGraph([(1, 0, "ARG2")], [1])
    optimizer = nlp.initialize(lambda: [example])
    assert tiny.structure(nlp(TEXT)) == STRUCTURE
    for _ in range(10):
        nlp.update([example], sgd=optimizer)
    assert tiny.structure(nlp("Rain fell.")) == changed
    example.reference._.sem_graph = SemGraph([(1, 0, "nsubj")])
    optimizer = nlp.initialize(lambda: [example])
    for _ in range(30):
        nlp.update([example], sgd=optimizer)
    assert nlp("Rain fell.")._.sem_graph.edges == example.reference._.sem_graph.edges
    assert nlp.get_pipe("sdp_graph").framework is None


@pytest.mark.parametrize(
    "config",
    [{"model": {"arc_width": 64}}, {"conversion": {"@misc": "spacy_sdp.PackingConversion.v1"}}],
)
def test_other_settings_need_training(config):
    with pytest.raises(ModelError, match="with these settings"):
        english(**config)(TEXT)


def test_accuracy_on_the_official_sample(nlp, sdp_data):
    gold = list(formats.read(sdp_data / "sdp2015-sample" / "dm.sdp"))
    system = list(formats.read(sdp_data / "sdp2015-sample" / "dm.sdp"))
    for sentence in system:
        sentence.graph = None
        sentence.graph = nlp(sentence_to_doc(nlp.vocab, sentence))._.sem_graph
    assert score_sentences(gold, system)["LF"] > 91.6


def test_unsure_edges_are_left_out_unless_the_config_wants_them(nlp):
    muddle = "of the and which to by ran if blue the the seven when of ate on " * 3
    every = english(min_score=0.0)(muddle)._.sem_graph.edges
    left_out = set(every) - set(nlp(muddle)._.sem_graph.edges)
    assert left_out and all(edge.score < 0.45 for edge in left_out)
    assert len(every) < 2 * len(muddle.split())
    for limit in (0.2, 0.9):
        sure = [edge for edge in every if edge.score >= limit]
        assert english(min_score=limit)(muddle)._.sem_graph.edges == sure != every


def test_everyday_constructions(nlp):
    results = list(constructions.mistakes(nlp))
    wrong = [each for each in results if each[2]]
    assert len(wrong) <= 3, wrong
    assert not {"apostrophes", "invisible characters", "list markers"} & {w[0] for w in wrong}


def test_another_language_gets_one_warning():
    nlp = english()
    with pytest.warns(LanguageWarning, match="Spanish") as caught:
        list(nlp.pipe(["El perro no quiere comer la comida que le compramos."] * 3))
    assert len(caught) == 1


def test_headlines_gapping_and_other_hard_kinds(nlp):
    wrong = [each for each in constructions.mistakes(nlp, hard_kinds.KINDS) if each[2]]
    assert len(wrong) <= 9, wrong
