from pathlib import Path

import pytest
import spacy
from spacy.cli.train import train
from spacy.tokens import Doc
from spacy.training import Example

from spacy_sdp import Edge, ModelError, SdpError, SemGraph, Sentence, formats
from spacy_sdp.doc.sentences import sentence_to_doc

SHORT = [(0, 1, "BV"), (2, 1, "ARG1"), (2, 4, "ARG2"), (0, 4, "four")]
SENTENCE = Sentence(
    ["The", "cat", "saw", "a", "dog", "today", "."],
    SemGraph([*SHORT, (5, 0, "five")], [2]),
    tags=["DT", "NN", "VBD", "DT", "NN", "RB", "."],
)
TEXT = "The cat saw a dog today."


def trained(corpus, tagged=False, **config):
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_rules", config=config)
    inputs = [Doc(nlp.vocab, s.words, tags=s.tags if tagged else None) for s in corpus]
    examples = [Example(doc, sentence_to_doc(nlp.vocab, s)) for doc, s in zip(inputs, corpus)]
    nlp.initialize(lambda: examples)
    return nlp


def test_draws_edges_up_to_length_four_and_survives_saving(tmp_path):
    trained([SENTENCE] * 9).to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    graph = nlp(TEXT)._.sem_graph
    assert graph == SemGraph(SHORT)
    assert [edge.score for edge in graph.edges] == pytest.approx([10 / 11] * 4)
    assert nlp.get_pipe("sdp_rules").labels == ("ARG1", "ARG2", "BV", "four")


def test_abstains_unless_the_ratio_is_above_the_limit():
    nlp = trained([SENTENCE] * 8)  # (8 + 1) / (8 + 2) is 0.9 exactly
    assert nlp(TEXT)._.sem_graph == SemGraph()
    assert nlp.get_pipe("sdp_rules").abstains
    nlp = trained([SENTENCE] * 8, min_ratio=0.8, max_distance=1)
    assert nlp(TEXT)._.sem_graph == SemGraph(SHORT[:2])


def test_whitespace_adds_no_distance_and_no_edge_leaves_its_sentence():
    nlp = trained([SENTENCE] * 9, graph_key="rules")
    empty, doc = nlp.pipe(["", "The \n cat saw  a dog today. The\n\nCat"])
    expected = SemGraph(SHORT).renumber({0: 0, 1: 2, 2: 3, 4: 6})
    assert (doc._.sem_graphs["rules"], doc._.sem_graph) == (expected, None)
    assert empty._.sem_graphs["rules"] == SemGraph()


def test_several_edges_on_one_pair():
    graph = SemGraph([(0, 1, "a b"), (0, 1, ">"), (1, 0, "c")])
    corpus = [Sentence(["x", "y"], graph), Sentence(["u", "v"], SemGraph())] * 9
    assert trained(corpus)("x y")._.sem_graph == graph


def test_explains_each_edge():
    nlp = trained([SENTENCE] * 9)
    rules = nlp.get_pipe("sdp_rules").explain(nlp.make_doc(TEXT))
    assert SemGraph(rules) == SemGraph(SHORT)
    rule = rules[Edge(2, 1, "ARG1")]
    assert (rule.conditions, rule.label, rule.positives) == ({"lower": "cat"}, "<ARG1", 9)


def test_says_when_a_doc_lacks_the_tags_of_training():
    with pytest.raises(ModelError, match="tags, which this Doc lacks"):
        trained([SENTENCE] * 9, tagged=True)(TEXT)


@pytest.mark.parametrize(
    "config", [{"attributes": ["out"]}, {"attributes": []}, {"max_distance": 0}, {"min_ratio": 90}]
)
def test_bad_settings_are_refused(config):
    with pytest.raises(SdpError, match=next(iter(config))):
        spacy.blank("en").add_pipe("sdp_rules", config=config)


def test_without_rules_it_says_how_to_train():
    nlp = spacy.blank("de")
    nlp.add_pipe("sdp_rules")
    with pytest.raises(ModelError, match="spacy train"):
        nlp(TEXT)


def test_spacy_train(tmp_path):
    formats.write([SENTENCE] * 9, tmp_path / "corpus.sdp")
    paths = dict.fromkeys(["paths.train", "paths.dev"], str(tmp_path / "corpus.sdp"))
    train(Path(__file__).parents[2] / "configs" / "rules.cfg", tmp_path / "out", overrides=paths)
    scores = spacy.load(tmp_path / "out" / "model-best").meta["performance"]
    assert (scores["sdp_lp"], scores["sdp_lr"]) == pytest.approx((1.0, 4 / 6))
