"""The bundled fast weights, on plain cases."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
from name_pairs import joined_pairs
from spacy.tokens import Doc, DocBin, Span

from spacy_sdp import ModelError, SdpError

STORY = "Ann Berg founded Acme in 1994. She sold the firm."
TEXTS = [STORY, "", "He left. It failed.", " \n", "Tom Lund wrote to Eva Dahl. She thanked him."]


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph")
    nlp.add_pipe("sdp_entities")
    return nlp


def name_of(doc, word):
    entity = [token for token in doc if token.text == word][-1]._.sem_entity
    return entity and entity.name


def summary(doc):
    return [(e.name, e.type, [(m.start, m.end) for m in e.mentions]) for e in doc._.sem_entities]


def clusters(doc):
    return {key: [span.text for span in group] for key, group in doc.spans.items()}


def test_entities_and_clusters(nlp):
    doc = nlp(STORY)
    assert summary(doc) == [
        ("Ann Berg", "person", [(0, 2), (7, 8)]),
        ("Acme", "organization", [(3, 4), (9, 11)]),
        ("1994", "time", [(5, 6)]),
    ]
    assert clusters(doc) == {
        "coref_clusters_1": ["Ann Berg", "She"],
        "coref_clusters_2": ["Acme", "the firm"],
    }


@pytest.mark.parametrize(
    ("text", "word", "name"),
    [
        ("Maria Okafor runs a school. Her pupils love music.", "Her", "Maria Okafor"),
        ("Maria Okafor runs a school.\n\nOkafor was born in Lagos.", "Okafor", "Maria Okafor"),
        ("The World Health Organization met. The WHO agreed.", "WHO", "World Health Organization"),
        ("Maria Okafor, the mayor, spoke on Friday.", "mayor", "Maria Okafor"),
        ('"I will resign," said Maria Okafor.', "I", "Maria Okafor"),
        ("Maria Okafor said: “I will resign.”", "I", "Maria Okafor"),
        ('"No," Maria Okafor said. "I will resign."', "I", "Maria Okafor"),
        ('Maria Okafor stood up. "I will resign," she said.', "I", "Maria Okafor"),
        ('"We will appeal," Boeing said.', "We", "Boeing"),
        ('"We will appeal," Maria Okafor said.', "We", None),
        ('Maria Okafor saw a sign. "I love Paris."', "I", None),
        ("Maria Okafor bought a car. It rains.", "It", None),
        ("Maria Okafor met John Okafor. He smiled.", "He", "John Okafor"),
        ("Mr. Okafor met Mrs. Okafor. She smiled.", "She", "Mrs. Okafor"),
        ("Maria Okafor met John Okafor. Okafor smiled.", "Okafor", "Okafor"),
    ],
)
def test_kinds_of_reference(nlp, text, word, name):
    assert name_of(nlp(text), word) == name


@pytest.mark.parametrize("terms", [("Tenant", "Landlord"), ("Buyer", "Seller")])
def test_the_parties_to_a_contract_are_two(nlp, terms):
    text = "The {0} must pay. The {1} may enter. The {0} needs the {1}'s consent. {0} agrees."
    doc = nlp(text.format(*terms))
    assert all(t.text in t._.sem_entity.name for t in doc if t.text in terms and t._.sem_entity)
    assert doc[1]._.sem_entity != doc[6]._.sem_entity


def test_she_does_not_reach_past_the_name_that_opens_a_paragraph(nlp):
    text = "Patient denies fever. She has a cold.\n\nMarta Lind founded Acme. She was accused."
    assert name_of(nlp(text), "She") in ("Marta Lind", None)


def test_docs_of_one_batch_are_as_alone(nlp):
    docs = list(nlp.pipe(TEXTS))
    assert list(map(summary, docs)) == [summary(nlp(text)) for text in TEXTS]
    assert summary(docs[1]) == summary(docs[2]) == summary(docs[3]) == []


def test_min_score_and_a_second_run(nlp, monkeypatch):
    doc, component = nlp(STORY), nlp.get_pipe("sdp_entities")
    monkeypatch.setattr(component, "min_score", 1.0)
    assert name_of(component(doc), "She") is None and not doc.spans
    with pytest.raises(SdpError, match="min_score"):
        spacy.blank("en").add_pipe("sdp_entities", config={"min_score": 60})


def test_earlier_clusters_are_used_and_left_alone(nlp):
    doc = nlp.make_doc("Ann Berg met Eva Dahl in Oslo. She smiled, and she left.")
    doc.spans["coref_clusters_7"] = [doc[3:5], doc[8:9]]
    doc = nlp(doc)
    assert (name_of(doc, "She"), name_of(doc, "she")) == ("Eva Dahl", None)
    assert doc[8]._.sem_entity.type == "person" and name_of(doc, "Ann") == "Ann Berg"
    assert clusters(doc) == {"coref_clusters_7": ["Eva Dahl", "She"]}


def test_earlier_names_give_bounds_and_types(nlp):
    doc = nlp.make_doc("Ann Berg hired Tom Lund and sons. The firm makes boats.")
    doc.ents = [Span(doc, 3, 7, "ORG")]
    doc = nlp(doc)
    assert (name_of(doc, "sons"), doc[3]._.sem_entity.type) == ("Tom Lund and sons", "organization")
    assert [span.text for span in doc.ents] == ["Tom Lund and sons"]


def test_docbin_and_joined_docs(nlp):
    doc = nlp(STORY)
    saved = DocBin(store_user_data=True, docs=[doc]).to_bytes()
    (loaded,) = DocBin(store_user_data=True).from_bytes(saved).get_docs(nlp.vocab)
    assert (summary(loaded), clusters(loaded)) == (summary(doc), clusters(doc))
    joined = Doc.from_docs([doc, nlp(TEXTS[-1])])
    assert name_of(joined, "She") == "Eva Dahl"
    assert name_of(nlp.get_pipe("sdp_entities")(joined), "him") == "Tom Lund"


def test_threads(nlp):
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda text: summary(nlp(text)), TEXTS * 4))
    assert found == [summary(nlp(text)) for text in TEXTS] * 4


@pytest.mark.slow
def test_processes(nlp):
    docs = nlp.pipe(TEXTS, n_process=2, batch_size=2)
    assert [(summary(d), clusters(d)) for d in docs] == [
        (summary(d), clusters(d)) for d in nlp.pipe(TEXTS)
    ]


@pytest.mark.parametrize("text", [".", "she", '"', '" said "', "* * *", "and " * 300, "Mr. 😀 ( ["])
def test_odd_text(nlp, text):
    assert all(entity.span in entity.mentions for entity in nlp(text)._.sem_entities)


def test_it_needs_a_parser():
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_entities")
    with pytest.raises(ModelError, match="sdp_graph"):
        nlp(STORY)


@pytest.mark.slow
def test_saved_pipeline(nlp, tmp_path):
    nlp.to_disk(tmp_path)
    loaded = spacy.load(tmp_path)
    assert summary(loaded(STORY)) == summary(nlp(STORY))
    assert loaded.get_pipe("sdp_entities").labels == nlp.get_pipe("sdp_entities").labels


@pytest.mark.slow
def test_accurate_weights(from_hub):
    from_hub("FacebookAI/roberta-base")
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph", config={"weights": "accurate"})
    nlp.add_pipe("sdp_entities")
    doc = nlp(STORY)
    assert (name_of(doc, "She"), name_of(doc, "firm")) == ("Ann Berg", "Acme")


def resolved(doc):
    return [fact.to_tuple(resolve=True) for fact in doc._.sem_facts]


@pytest.mark.parametrize(
    "text",
    [
        "Air France cancelled the flight. France won the World Cup.",
        "The University of Texas hired Ann. Texas banned the book.",
        "Hepatitis A spreads through food. Hepatitis B spreads through blood.",
        "George H. W. Bush won in 1988. George W. Bush won in 2000.",
        "Ann Berg founded Acme. Mr. Berg bought a mill.",
        "Acme bought Zenith in 2018. The company was founded by two nurses.",
        "Acme opened in May 2016. Bolt closed in May.",
        "Section 5 covers rent. Section 6 covers repairs.",
        "No tenant blamed himself.",
        "Nordvik Shipping Inc. grew fast. Nordvik Inc. went bankrupt.",
        "Read the Acme Terms of Service. Acme may close your account.",
    ],
)
def test_where_a_name_would_be_wrong_or_doubtful_none_is_put_in(nlp, text):
    doc = nlp(text)
    assert resolved(doc) == [fact.to_tuple() for fact in doc._.sem_facts] != []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ann Berg founded Acme. Ms. Berg bought a mill.", ("Ann Berg", "bought", "a mill")),
        ("John McCain spoke. McCain left.", ("John McCain", "left")),
        ("Jonas called Erik. Erik thanked him.", ("Erik", "thanked", "Jonas")),
        ("Teachers collect the essays and grade them.", ("Teachers", "grade", "the essays")),
        ("Clara and Hugo moved. They rented a flat.", ("Clara and Hugo", "rented", "a flat")),
        ("Maria Lund: I joined in 2019.", ("Maria Lund", "joined in", "2019")),
        ("Maria Lund: I joined.\nInterviewer: I see.", ("I", "see")),
    ],
)
def test_names_in_facts(nlp, text, expected):
    assert resolved(nlp(text))[-1] == expected


def test_a_name_that_is_put_in_reads_well(nlp):
    text = "Nordic Motors Company makes vans. Ann admired Nordic Motors' growth."
    assert ("Ann", "admired", "Nordic Motors Company's growth") in resolved(nlp(text))
    assert ("Ann", "gave", "Acme", "its money") in resolved(
        nlp("Acme grew. Ann gave Acme its money.")
    )


def test_people_who_are_named_together_are_entities_too(nlp):
    names = {entity.name for entity in nlp("Clara and Hugo moved to Lisbon.")._.sem_entities}
    assert {"Clara", "Hugo"} <= names


def test_mentions_of_one_name_share_a_type(nlp):
    doc = nlp("Ann works at Veltra. Veltra makes batteries. Bo sued Veltra.")
    assert {token._.sem_entity.type for token in doc if token.text == "Veltra"} == {"organization"}


def test_a_ner_is_a_hint_and_a_ruler_is_not():
    nlp = spacy.blank("en")
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "PRODUCT", "pattern": "Oslo"}])
    for name in ("ner", "sdp_graph", "sdp_entities"):
        nlp.add_pipe(name)
    doc = nlp.make_doc("Veltra Inc. opened a plant in Oslo.")
    doc.ents = [Span(doc, 0, 2, "PERSON"), Span(doc, 6, 7, "PRODUCT")]
    nlp.get_pipe("sdp_entities")(doc)
    assert [doc[i]._.sem_entity.type for i in (0, 6)] == ["organization", "object"]


@pytest.mark.slow
def test_look_alike_names_stay_apart_and_short_forms_are_joined(nlp):
    joined = joined_pairs(nlp)
    assert sum(joined["!="].values()) <= 3 and sum(joined["="].values()) >= 90
    assert len(joined["!="]) == len(joined["="]) == 100
