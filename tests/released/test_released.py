"""What any release saved still opens, and gives the results that it gave then."""

from pathlib import Path

import pytest
import spacy
import srsly
from spacy.tokens import DocBin

from spacy_sdp import SemGraph
from spacy_sdp.doc.sentences import doc_to_sentence

RELEASES = {
    path.parent: srsly.read_json(path) for path in Path(__file__).parent.glob("*/expected.json")
}
PIPELINES = [(release, name) for release, saved in RELEASES.items() for name in saved["graphs"]]


def assert_same(found, saved):
    expected = SemGraph.from_json(saved)
    assert expected.nodes and found == expected
    scores = [edge.score for edge in expected.edges]
    assert [edge.score for edge in found.edges] == pytest.approx(scores, abs=1e-3)


def test_every_component_has_a_saved_pipeline():
    factories = {name for name in spacy.blank("xx").factory_names if name.startswith("sdp_")}
    assert factories and factories <= {name for _, name in PIPELINES}


@pytest.mark.parametrize(("release", "name"), PIPELINES, ids=lambda value: Path(value).name)
def test_pipelines(release, name):
    doc = spacy.load(release / name)(RELEASES[release]["text"])
    assert_same(doc._.sem_graph, RELEASES[release]["graphs"][name])


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_docbins(release):
    saved = RELEASES[release]["docbin"]
    (doc,) = DocBin().from_disk(release / "docs.spacy").get_docs(spacy.Vocab())
    assert set(doc._.sem_graphs) == set(saved["graphs"])
    for key, graph in saved["graphs"].items():
        assert_same(doc._.sem_graphs[key], graph)
    sentence = doc_to_sentence(doc)
    assert (sentence.id, sentence.extras) == (saved["id"], saved["extras"])
