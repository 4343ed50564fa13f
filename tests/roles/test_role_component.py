import gc
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
import tiny
from spacy.tokens import Doc, DocBin
from spacy.training import Example
from thinc.api import Adam, fix_random_seed

from spacy_sdp import ModelError, SdpError, SemGraph, SemGraphMatcher, render

WIDTHS = {"width": 16, "lstm_width": 8, "edge_width": 12, "label_width": 12, "word_width": 24}
GOLD = {
    "Mary/PROPN/Mary wants/VERB/want to/PART/to sing/VERB/sing ./PUNCT/.": (
        [(1, 0, "ARG0"), (1, 3, "ARG1"), (3, 0, "ARG0")],
        {1: "want.01", 3: "sing.01"},
        {1: 1.0, 3: 0.0},
    ),
    "The/DET/the dog/NOUN/dog chased/VERB/chase a/DET/a cat/NOUN/cat ./PUNCT/.": (
        [(2, 1, "ARG0"), (2, 4, "ARG1")],
        {2: "chase.01"},
        {2: 1.0},
    ),
}
MARY, DOG = "Mary wants to sing .", "The dog chased a cat ."


def examples(nlp):
    made = []
    for text, (edges, senses, happened) in GOLD.items():
        words, pos, lemmas = map(list, zip(*(word.split("/") for word in text.split())))
        reference = Doc(nlp.vocab, words, pos=pos, tags=[p[:2] for p in pos], lemmas=lemmas)
        reference._.sem_graphs["propbank"] = SemGraph(edges, (), senses)
        for i, chance in happened.items():
            reference[i]._.sem_happened = chance
        made.append(Example(Doc(nlp.vocab, words), reference))
    return made


def with_parser():
    nlp = spacy.blank("en")
    tiny.add_parser(nlp, "sdp_graph").from_bytes(
        tiny.trained("sdp_graph").get_pipe("sdp_graph").to_bytes()
    )
    return nlp


def train(nlp, **model):
    fix_random_seed(0)
    labeler, data = nlp.add_pipe("sdp_roles", config={"model": WIDTHS | model}), examples(nlp)
    labeler.initialize(lambda: data)
    optimizer = Adam(0.02)
    for _ in range(60):
        labeler.update(data, sgd=optimizer)
    return nlp


@pytest.fixture(scope="module")
def nlp():
    return train(with_parser())


def outputs(doc):
    columns = [(t.pos_, t.tag_, t.lemma_, round(t._.sem_happened or 0, 2)) for t in doc]
    return doc._.sem_graphs["propbank"], columns


def assert_learnt(nlp):
    scores = nlp.evaluate(examples(nlp))
    names = ["roles_f", "roleset_acc", "pos_acc", "tag_acc", "lemma_acc"]
    assert [scores[name] for name in names] == [1] * 5
    assert scores["happened_r"] > 0.95


def test_learns_roles_tags_and_factuality_and_leaves_the_main_graph(nlp):
    assert_learnt(nlp)
    assert nlp(MARY)._.sem_graph == tiny.trained("sdp_graph")(MARY)._.sem_graph


def test_learns_with_an_encoder_of_its_own_and_no_parser(tmp_path):
    train(spacy.blank("fi"), tok2vec=tiny.ENCODER).to_disk(tmp_path)
    assert_learnt(spacy.load(tmp_path))


def test_the_encoder_runs_once_and_no_vector_is_kept(nlp, monkeypatch):
    parser, seen = nlp.get_pipe("sdp_graph"), []
    encode = parser.encode
    monkeypatch.setattr(parser, "encode", lambda b: seen.append(len(b.segments)) or encode(b))
    docs = [*nlp.pipe([MARY, "", f"{DOG} {MARY}", DOG], batch_size=3), nlp(MARY)]
    assert seen == [3, 1, 1]
    assert not parser._handover._kept
    assert outputs(docs[0]) == outputs(docs[-1])


def test_vectors_that_nobody_reads_go_with_their_doc(nlp):
    doc = nlp(MARY, disable=["sdp_roles"])
    assert len(nlp.get_pipe("sdp_graph")._handover._kept) == 1
    del doc
    gc.collect()
    assert not nlp.get_pipe("sdp_graph")._handover._kept


def test_a_doc_that_was_retokenized_in_between_is_encoded_anew(nlp):
    doc = nlp(f"{DOG} {MARY}", disable=["sdp_roles"])
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2])
    roles = nlp.get_pipe("sdp_roles")(doc)._.sem_graphs["propbank"]
    assert (roles.senses[6], roles.senses[8]) == ("want.01", "sing.01")


def test_earlier_tags_and_lemmas_stay_and_blanks_get_theirs(nlp):
    doc = nlp.make_doc("The dog\n chased a cat .")
    doc[1].lemma_, doc[1].pos_ = "hound", "PROPN"
    doc = nlp(doc)
    assert doc.text == "The dog\n chased a cat ."
    assert [t.lemma_ for t in doc[:4]] == ["the", "hound", "\n ", "chase"]
    assert [t.pos_ for t in doc[:4]] == ["DET", "PROPN", "SPACE", "VERB"]


def test_the_parser_alone_sets_no_attribute():
    doc = tiny.trained("sdp_graph")(MARY)
    assert not any(map(doc.has_annotation, ["POS", "TAG", "LEMMA"]))
    assert doc[1]._.sem_happened is None


def test_the_roles_can_be_matched_drawn_and_saved(nlp):
    doc = nlp(DOG)
    matcher = SemGraphMatcher(nlp.vocab, graph_key="propbank")
    verb = {"RIGHT_ID": "verb", "RIGHT_ATTRS": {"LEMMA": "chase"}}
    agent = {"LEFT_ID": "verb", "REL_OP": ">", "LABEL": "ARG0", "RIGHT_ID": "a", "RIGHT_ATTRS": {}}
    matcher.add("chasing", [[verb, agent]])
    assert [list(tokens) for _, tokens in matcher(doc)] == [[2, 1]]
    assert "chase.01" in render(doc, key="propbank")
    saved = DocBin(docs=[doc], store_user_data=True).to_bytes()
    (restored,) = DocBin().from_bytes(saved).get_docs(spacy.blank("en").vocab)
    assert outputs(restored) == outputs(doc)


def test_saved_pickled_and_threaded_pipelines_agree(nlp, tmp_path):
    texts = [MARY, DOG, f"{MARY} {DOG}"] * 8
    expected = [outputs(nlp(text)) for text in texts]
    nlp.to_disk(tmp_path)
    for other in (spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        with ThreadPoolExecutor(4) as pool:
            assert list(map(outputs, pool.map(other, texts))) == expected
    assert list(map(outputs, nlp.pipe(texts, n_process=2, batch_size=5))) == expected


def test_a_parser_that_has_learnt_on_is_refused(nlp, monkeypatch):
    changed = with_parser()
    labeler = changed.add_pipe("sdp_roles").from_bytes(nlp.get_pipe("sdp_roles").to_bytes())
    before = labeler.to_bytes()
    assert outputs(changed(MARY)) == outputs(nlp(MARY))
    changed.update(tiny.examples(changed), sgd=Adam(0.01))
    assert labeler.to_bytes() == before
    with pytest.raises(ModelError, match="trained on another encoder.*frozen_components"):
        changed(MARY)
    monkeypatch.delattr("spacy_sdp.pipeline.following.bundled_parser")
    with pytest.raises(ModelError, match="trained on another encoder"):
        changed(MARY)


def test_it_says_what_is_missing():
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_roles")
    with pytest.raises(ModelError, match='add_pipe."sdp_graph"'):
        nlp.get_pipe("sdp_roles").initialize(lambda: examples(nlp))
    nlp = with_parser()
    with pytest.raises(SdpError, match="has gold roles"):
        nlp.add_pipe("sdp_roles").initialize(lambda: tiny.examples(nlp))
