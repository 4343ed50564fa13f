"""The bundled weights on RoBERTa-base."""

import constructions
import hard_kinds
import networkx
import pytest
import spacy

from spacy_sdp import formats
from spacy_sdp.cli.main import main
from spacy_sdp.ml.architectures import BUNDLED_MODELS
from spacy_sdp.pipeline.base import BUNDLED_FOLDER
from spacy_sdp.scoring import score_sentences

CREW = "The crew hopes to learn to fly the plane."


@pytest.fixture(scope="module")
def nlp(from_hub):
    from_hub("FacebookAI/roberta-base")
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph", config={"weights": "accurate"})
    return nlp


def test_size():
    assert (BUNDLED_FOLDER / "en_accurate.bin").stat().st_size <= 12e6


def test_every_verb_gets_its_subject_and_its_sense(nlp):
    doc = nlp(CREW)
    verbs = [head for head, label in doc[1]._.sem_heads if label == "ARG1"]
    assert [verb.text for verb in verbs] == ["hopes", "learn", "fly"]
    assert all(verb._.sem_sense.startswith("v") for verb in verbs)


def test_everyday_constructions(nlp):
    judged = list(constructions.mistakes(nlp))
    wrong = [each for each in judged if each[2]]
    assert len(wrong) <= 0.1 * len(judged), wrong


def test_headlines_gapping_and_other_hard_kinds(nlp):
    wrong = [each for each in constructions.mistakes(nlp, hard_kinds.KINDS) if each[2]]
    assert len(wrong) <= 6, wrong


def test_even_a_muddle_has_one_top_is_connected_and_fills_no_role_twice(nlp):
    graph = nlp("of the and which to by ran if blue the the seven when of ate on")._.sem_graph
    roles = [(edge.head, edge.label) for edge in graph.edges if edge.label.startswith("ARG")]
    assert len(graph.tops) == 1 and len(set(roles)) == len(roles) > 0
    assert networkx.is_connected(networkx.Graph([(edge.head, edge.dep) for edge in graph.edges]))


def test_saving(nlp, tmp_path):
    nlp.to_disk(tmp_path)
    loaded = spacy.load(tmp_path)
    assert loaded(CREW)._.sem_graph == nlp(CREW)._.sem_graph
    assert loaded.get_pipe("sdp_graph").framework == "dm"


def test_the_network_can_be_written_out(nlp):
    model = BUNDLED_MODELS["accurate"]
    model = {**model, "tok2vec": {**model["tok2vec"], "precision": "float32"}}
    own = spacy.blank("en")
    own.add_pipe("sdp_graph", config={"weights": "accurate", "model": model})
    assert own(CREW)._.sem_graph == nlp(CREW)._.sem_graph


def test_the_command_on_the_official_sample(nlp, sdp_data, tmp_path):
    gold, output = sdp_data / "sdp2015-sample" / "dm.sdp", tmp_path / "out.sdp"
    assert main(["parse", str(gold), "--weights", "accurate", "-o", str(output)]) == 0
    assert score_sentences(formats.read(gold), formats.read(output))["LF"] > 93
