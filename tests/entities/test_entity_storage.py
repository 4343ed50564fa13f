import pytest
import spacy
from spacy.tokens import Doc, DocBin, Span

from spacy_sdp import SdpError
from spacy_sdp.entities import Entity

TEXT = "Dr Berg came. Ann Berg founded the Bank of Oslo in 1994. She sold her bank."


@pytest.fixture(scope="module")
def blank():
    return spacy.blank("en")


@pytest.fixture
def doc(blank):
    doc = blank(TEXT)
    doc._.sem_entities = [
        [Span(doc, 4, 6, "person"), doc[1:2], doc[14:15], doc[16:17]],
        [Span(doc, 7, 11, "organization"), doc[16:18]],
    ]
    return doc


def summary(doc):
    return [(e.name, e.type, [m.text for m in e.mentions]) for e in doc._.sem_entities]


def names(doc):
    return {t.text: t._.sem_entity.name for t in doc if t._.sem_entity}


EXPECTED = [
    ("Ann Berg", "person", ["Berg", "Ann Berg", "She", "her"]),
    ("Bank of Oslo", "organization", ["the Bank of Oslo", "her bank"]),
]


def test_heads_and_words_of_names_have_the_entity(doc):
    assert summary(doc) == EXPECTED
    assert names(doc) == {
        **dict.fromkeys(["Ann", "Berg", "She", "her"], "Ann Berg"),
        **dict.fromkeys(["Bank", "of", "Oslo", "bank"], "Bank of Oslo"),
    }
    entity = doc[14]._.sem_entity
    assert isinstance(entity, Entity) and entity.named
    assert (entity.span, entity.head) == (doc[4:6], doc[5])
    assert {entity, doc[4]._.sem_entity} == {doc._.sem_entities[0]}
    assert entity.to_json()["span"] == {"text": "Ann Berg", "start_char": 14, "end_char": 22}


def test_none_until_set_and_after_removal(blank, doc):
    assert blank(TEXT)._.sem_entities is None
    doc._.sem_entities = []
    assert doc._.sem_entities == [] and not names(doc)
    doc._.sem_entities = None
    assert doc._.sem_entities is None and not doc.user_data


def test_pronouns_alone_are_no_entity(doc):
    doc._.sem_entities = [[doc[14:15], doc[16:17]]]
    assert doc._.sem_entities == []


def test_docbin(blank, doc):
    saved = DocBin(store_user_data=True, docs=[doc]).to_bytes()
    (loaded,) = DocBin(store_user_data=True).from_bytes(saved).get_docs(blank.vocab)
    assert summary(loaded) == EXPECTED and names(loaded) == names(doc)


def test_joined_docs_keep_their_own_entities(doc):
    joined = Doc.from_docs([doc, doc.copy()])
    assert summary(joined) == EXPECTED * 2
    assert joined[len(doc) + 14]._.sem_entity.head.i == len(doc) + 5


def test_a_slice_keeps_only_what_it_names(doc):
    assert summary(doc[4:14].as_doc(copy_user_data=True)) == [
        ("Ann Berg", "person", ["Ann Berg"]),
        ("Bank of Oslo", "organization", ["the Bank of Oslo"]),
    ]
    assert not names(doc[14:].as_doc(copy_user_data=True))


def test_merged_and_split_tokens(doc):
    with doc.retokenize() as retokenizer:
        for start, end in [(4, 6), (7, 11), (16, 18)]:
            retokenizer.merge(doc[start:end])
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[1], ["Be", "rg"], heads=[(doc[1], 1), (doc[1], 1)])
    assert names(doc) == {
        **dict.fromkeys(["Be", "rg", "Ann Berg", "She"], "Ann Berg"),
        **dict.fromkeys(["the Bank of Oslo", "her bank"], "Bank of Oslo"),
    }


def test_bad_entities_are_refused_and_change_nothing(blank, doc):
    for bad in [[["Ann"]], [[blank("Ann")[:]]], [[doc[4:6]], [doc[5:6]]], [doc[4:6]]]:
        with pytest.raises(SdpError):
            doc._.sem_entities = bad
    assert summary(doc) == EXPECTED


def test_a_newer_format_is_refused(doc):
    doc[14]._.sem_mention = (3, "She")
    with pytest.raises(SdpError, match="Upgrade"):
        _ = doc[14]._.sem_entity
