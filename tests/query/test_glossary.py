import spacy

from spacy_sdp import formats
from spacy_sdp.query.glossary import explain


def test_labels_with_parts():
    assert "'rather than'" in explain("_rather+than_c")
    assert explain("dPat").startswith("nested patient")
    assert explain("rAgt").startswith("reversed agent")
    assert [explain(label) for label in ("", "r", "rmPunc", "nsubj")] == [None] * 4


def test_every_label_of_the_corpora_is_explained(sdp_data):
    paths = [*(sdp_data / "semeval2016").glob("*.conll"), sdp_data / "sdp2015-sample/dm.sdp"]
    labels = {e.label for path in paths for s in formats.read(path) for e in s.graph.edges}
    assert len(labels) > 150
    assert [label for label in labels if not explain(label)] == []


def test_every_label_of_the_bundled_model_is_explained():
    labels = spacy.blank("en").add_pipe("sdp_graph").labels
    assert "ARG1" in labels
    assert [label for label in labels if not explain(label)] == []
