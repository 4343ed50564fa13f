"""What any release saved still opens, and gives the results that it gave then."""

import pickle
from pathlib import Path

import pytest
import spacy
import srsly
from annotations import happened, names_and_tags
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


def assert_annotated_as(doc, saved):
    for key, graph in saved["graphs"].items():
        assert_same(doc._.sem_graphs[key], graph)
    assert happened(doc) == pytest.approx(saved["happened"], abs=2e-3)
    assert names_and_tags(doc) == {key: saved[key] for key in ("tokens", "entities")}


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parent.glob("*/followers.json")), ids=lambda p: p.parent.name
)
def test_roles_and_entities(path):
    saved, release = srsly.read_json(path), path.parent
    roles, entities = (saved["pipelines"][name] for name in ("sdp_roles", "sdp_entities"))
    assert roles["graphs"]["propbank"] and entities["entities"] and saved["story"]["entities"]
    for name, expected in saved["pipelines"].items():
        assert_annotated_as(spacy.load(release / name)(RELEASES[release]["text"]), expected)
    (story,) = DocBin().from_disk(release / "story.spacy").get_docs(spacy.Vocab())
    assert_annotated_as(story, saved["story"])


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_docbins(release):
    saved = RELEASES[release]["docbin"]
    (doc,) = DocBin().from_disk(release / "docs.spacy").get_docs(spacy.Vocab())
    assert set(doc._.sem_graphs) == set(saved["graphs"])
    for key, graph in saved["graphs"].items():
        assert_same(doc._.sem_graphs[key], graph)
    sentence = doc_to_sentence(doc)
    assert (sentence.id, sentence.extras) == (saved["id"], saved["extras"])


def test_pickled_facts():
    """Its Doc is left out of the file, as a vocabulary's pickle belongs to one Python."""
    release = Path(__file__).parent / "0.3.0"
    (story,) = DocBin().from_disk(release / "story.spacy").get_docs(spacy.Vocab())
    with open(release / "facts.pickle", "rb") as stream:
        reader = pickle.Unpickler(stream)
        reader.persistent_load = lambda _: story
        first, second = reader.load()
    assert first.triples()[0] == ("Ann Berg", "founded", "Acme") and first.time.text == "1994"
    assert second.negated and second.triples(resolve=True) == [
        ("Ann Berg", "did not sell", "the firm")
    ]
    assert repr(second.explain()) == "[verb: sell, negation: not]"
