"""Whole pipelines' Docs under spaCy's own operations."""

import json
import pickle

import pytest
import spacy
import srsly
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin, Span

from spacy_sdp import SdpError, SemGraph, Sentence, to_dataframe
from spacy_sdp.doc.sentences import doc_to_sentence, sentence_to_doc

STORY = (
    "Ann Berg founded Acme Steel in New York. She sold the firm to Bo Lind in May 2019. "
    "He did not pay her."
)


def pipeline(*names):
    nlp = spacy.blank("en")
    for name in names:
        nlp.add_pipe(name)
    return nlp


@pytest.fixture(scope="module")
def nlp():
    return pipeline("sdp_graph", "sdp_roles", "sdp_entities")


def entities(doc):
    return [entity.to_json() for entity in doc._.sem_entities]


def clusters(doc):
    return {key: [span.text for span in group] for key, group in doc.spans.items()}


def merge_names(doc):
    with doc.retokenize() as retokenizer:
        for name in ("Ann Berg", "Acme Steel", "New York", "Bo Lind"):
            start = doc.text.index(name)
            retokenizer.merge(doc.char_span(start, start + len(name)))


def test_a_slice_holds_no_word_from_outside(nlp):
    doc = nlp("Quintus Vandersloot embezzled the funds. Rain fell. He stole Zorbatek's plans.")
    assert "steal.01" in doc._.sem_graphs["propbank"].senses.values()
    part = doc[6:9].as_doc(copy_user_data=True)
    for saved in (part.to_bytes(), repr(part.user_data).encode()):
        for word in ("Quintus", "Vandersloot", "embezzl", "funds", "stole", "steal", "Zorbatek"):
            assert word.encode() not in saved
    assert [fact.to_tuple() for fact in part._.sem_facts] == [("Rain", "fell")]
    assert part._.sem_graphs["propbank"].senses == {1: "fall.01"}


def test_nor_does_a_slice_of_a_treebank(nlp):
    kept = {"conllu": {"lines": "# text = Quintus lied"}}
    docs = [Sentence(["Quintus", "lied"], None, "secret", extras=kept), Sentence(["Hi"], id="b")]
    joined = Doc.from_docs([sentence_to_doc(nlp.vocab, each) for each in docs])
    for part in (joined[1:2], joined[2:]):
        saved = part.as_doc(copy_user_data=True).to_bytes()
        assert b"Quintus" not in saved and b"secret" not in saved
    assert doc_to_sentence(joined[:2].as_doc(copy_user_data=True)).extras == kept
    assert doc_to_sentence(joined[2:].as_doc(copy_user_data=True)).id == "b"


@given(st.text("aİß猫.", min_size=1, max_size=4), st.text("aé猫._1", max_size=9))
def test_any_sense_of_any_word_comes_back(nlp, word, sense):
    doc = Doc(nlp.vocab, [word, "x"], [False, False])
    doc._.sem_graph = SemGraph(senses={0: sense})
    copy = Doc(nlp.vocab).from_json(json.loads(json.dumps(doc.to_json(["sem_data"]))))
    with copy.retokenize() as retokenizer:
        retokenizer.merge(copy[:])
    assert doc[0]._.sem_sense == copy[0]._.sem_sense == sense


def test_clusters_keep_their_words_when_entities_are_merged(nlp):
    doc = nlp(STORY)
    before, names = clusters(doc), entities(doc)
    assert ["Ann Berg", "She", "her"] in before.values()
    doc.ents = [Span(doc, 0, 2, "PERSON"), Span(doc, 3, 5, "ORG"), Span(doc, 14, 16, "PERSON")]
    doc = pipeline("merge_entities")(doc)
    (stored,) = DocBin(docs=[doc], store_user_data=True).get_docs(nlp.vocab)
    copies = [Doc(nlp.vocab).from_bytes(doc.to_bytes()), pickle.loads(pickle.dumps(doc))]
    for each in (stored, *copies, doc.copy(), Doc.from_docs([doc]), doc):
        assert (clusters(each), entities(each)) == (before, names)


def described(fact):
    roles = {name: [each.text for each in role] for name, role in fact.roles.items()}
    words = [fact.predicate, fact.sentence, fact.time, fact.place, fact.modality_word]
    numbers = fact.score, fact.happened, fact.negated
    return fact.lemma, roles, [w and w.text for w in words], numbers, fact.triples(resolve=True)


def split_first(doc):
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[0], ["A", "nn"], heads=[(doc[0], 1), doc[1]])


@pytest.mark.parametrize("change", [merge_names, split_first])
@pytest.mark.parametrize("read_before", [0, 1])
def test_facts_outlive_retokenizing(nlp, change, read_before):
    expected = list(map(described, nlp(STORY)._.sem_facts))
    assert len(expected) == 3
    doc = nlp(STORY)
    facts = doc._.sem_facts
    early = list(map(described, facts[:read_before]))
    change(doc)
    assert early + list(map(described, facts[read_before:])) == expected
    assert all(fact.predicate.doc is doc for fact in facts)


def test_verbs_that_share_a_subject_do_not_share_its_old_tokens(nlp):
    doc = nlp("In New York, Bo Lind sang and danced.")
    first, second = doc._.sem_facts
    assert first.roles["ARG1"][0].text == "Bo Lind"
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[1:3])
    assert second.roles["ARG1"][0].text == "Bo Lind"


def test_a_doc_that_lost_its_graph_is_not_taken_to_say_nothing(nlp):
    (doc,) = DocBin(docs=[nlp(STORY)]).get_docs(nlp.vocab)
    for read in (lambda: doc._.sem_facts, lambda: doc[:3]._.sem_facts, lambda: doc._.sem_frames):
        with pytest.raises(SdpError, match="store_user_data=True"):
            read()
    assert nlp("")._.sem_facts == nlp("...")._.sem_facts == []


def test_its_own_clusters_from_json_are_still_guesses(nlp):
    doc = nlp(STORY)
    again = nlp(Doc(nlp.vocab).from_json(json.loads(json.dumps(doc.to_json()))))
    assert entities(again) == entities(doc)
    assert min(score for entity in again._.sem_entities for score in entity.scores) < 1


@pytest.mark.parametrize(
    "carry", [lambda data: data, lambda data: json.loads(srsly.json_dumps(data))]
)
def test_entities_survive_json(nlp, carry):
    doc = nlp(STORY)
    copy = Doc(nlp.vocab).from_json(carry(doc.to_json(underscore=["sem_graph", "sem_entities"])))
    # srsly writes ten digits of a score.
    assert srsly.json_dumps(entities(copy)) == srsly.json_dumps(entities(doc))
    assert [repr(token._.sem_entity) for token in copy] == [repr(t._.sem_entity) for t in doc]
    with pytest.raises(SdpError, match="not at its place"):
        nlp.make_doc("Other words. " + STORY)._.sem_entities = doc._.sem_entities


def test_a_table_without_facts_has_its_types(nlp):
    pytest.importorskip("pandas")
    empty, full = (to_dataframe(nlp(text)) for text in ("", STORY))
    assert list(empty[empty.asserted].subject) == list(empty[~empty.negated].subject) == []
    for name in ("doc", "asserted", "score", "happened", "sentence_end_char"):
        assert empty[name].dtype == full[name].dtype != object


@pytest.mark.parametrize("name", ["sdp_roles", "sdp_entities"])
@pytest.mark.slow
def test_a_sourced_follower_reads_the_parser_of_its_new_pipeline(name, monkeypatch):
    other, own = pipeline("sdp_graph", name), pipeline("sdp_graph")
    expected = other(STORY).user_data
    own.add_pipe(name, source=other)
    for used, idle in [(own, other), (other, own)]:
        with monkeypatch.context() as patch:
            patch.setattr(idle.get_pipe("sdp_graph"), "encode", None)
            assert used(STORY).user_data == expected


@pytest.mark.slow
def test_a_sourced_follower_needs_a_parser_before_saving_as_after(tmp_path):
    other, own = pipeline("sdp_graph", "sdp_entities"), pipeline()
    own.add_pipe("sdp_entities", source=other)
    own.to_disk(tmp_path)
    for each in (own, spacy.load(tmp_path)):
        with pytest.raises(SdpError, match="works on a parser's encoder"):
            each(STORY)
    assert other(STORY)._.sem_entities
