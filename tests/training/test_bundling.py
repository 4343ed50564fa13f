import numpy as np
import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from scripts.bundled.bundling import average
from spacy_sdp import SdpError, SemGraph


def parser_with(*senses):
    nlp = spacy.blank("en")
    parser = nlp.add_pipe("sdp_graph")
    for sense in senses:
        reference = Doc(nlp.vocab, ["Rain", "fell"])
        reference._.sem_graph = SemGraph([(1, 0, "ARG1")], [1], {1: sense})
        parser.adapt([Example(Doc(nlp.vocab, ["Rain", "fell"]), reference)])
    return parser


def sense_biases(parser):
    parser.require_weights()
    return parser.model.get_ref("senses").layers[-1].get_param("b")


def test_averaging_leaves_out_the_senses_that_fine_tuning_added():
    first, tuned = parser_with(), parser_with("v:new")
    senses, before = first.sense_labels, sense_biases(first).copy()
    assert tuned.sense_labels == (*senses, "v:new")
    sense_biases(tuned)[:] += 2
    average(first, tuned)
    assert first.sense_labels == senses
    np.testing.assert_allclose(sense_biases(first), before + 1, atol=1e-5)


@pytest.mark.slow
def test_parsers_with_other_words_are_not_averaged():
    first, tuned = parser_with(), parser_with()
    reference = Doc(tuned.vocab, ["zzyzx", "fell"])
    reference._.sem_graph = SemGraph([(1, 0, "ARG1")], [1])
    tuned.adapt([Example(Doc(tuned.vocab, ["zzyzx", "fell"]), reference)] * 5)
    with pytest.raises(SdpError, match="words"):
        average(first, tuned)


def test_parsers_with_other_senses_are_not_averaged():
    with pytest.raises(SdpError, match="senses"):
        average(parser_with("v:one"), parser_with("v:other"))
