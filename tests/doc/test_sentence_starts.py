import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin

from spacy_sdp import SemGraph
from spacy_sdp.doc.sentences import doc_to_sentences
from spacy_sdp.doc.storage import (
    get_sentence_starts,
    set_parse,
    set_senses,
)

VOCAB = spacy.blank("en").vocab


@st.composite
def parsed(draw):
    length = draw(st.integers(1, 9))
    starts = sorted({0, *draw(st.sets(st.integers(0, length - 1)))})
    doc = Doc(VOCAB, [f"w{i}x" for i in range(length)], [i % 3 != 1 for i in range(length)])
    set_parse(doc, [], starts)
    return doc, starts


def some_span(data, doc):
    start = data.draw(st.integers(0, len(doc) - 1))
    return doc[start : data.draw(st.integers(start + 1, len(doc)))]


@given(parsed(), parsed())
def test_they_survive_saving_joining_and_new_senses(first, second):
    packed = DocBin(docs=[first[0], second[0]], store_user_data=True).to_bytes()
    joined = Doc.from_docs(list(DocBin().from_bytes(packed).get_docs(VOCAB)))
    set_senses(joined, {0: "n"})
    expected = first[1] + [len(first[0]) + start for start in second[1]]
    assert get_sentence_starts(joined) == expected
    assert len(doc_to_sentences(joined)) == len(expected)


@given(parsed(), st.data())
def test_a_span_finds_its_sentences(case, data):
    doc, starts = case
    span = some_span(data, doc)
    inside = [start - span.start for start in starts if span.start < start < span.end]
    assert get_sentence_starts(span.as_doc(copy_user_data=True)) == [0, *inside]


@given(parsed(), st.data())
def test_a_merge_joins_sentences(case, data):
    doc, starts = case
    span = some_span(data, doc)
    start, end = span.start, span.end
    with doc.retokenize() as retokenizer:
        retokenizer.merge(span)
    kept = [i if i <= start else i - (end - start - 1) for i in starts if not start < i < end]
    assert get_sentence_starts(doc) == kept


@given(parsed(), st.data())
def test_a_split_word_starts_its_sentence_with_its_first_piece(case, data):
    doc, starts = case
    word = data.draw(st.integers(0, len(doc) - 1))
    token = doc[word]
    with doc.retokenize() as retokenizer:
        retokenizer.split(token, [token.text[:1], token.text[1:]], heads=[(token, 1)] * 2)
    assert get_sentence_starts(doc) == [i + (i > word) for i in starts]


def test_a_new_graph_keeps_the_sentences_that_it_does_not_connect():
    doc = Doc(VOCAB, list("abcdef"))
    set_parse(doc, [], [0, 2, 4])
    doc._.sem_graph = SemGraph([(0, 1, "A"), (4, 3, "B")])
    assert get_sentence_starts(doc) == [0, 2]


@pytest.mark.parametrize("graph", [None, SemGraph()])
def test_they_are_unknown_if_a_part_lacks_them(graph):
    known, unknown = Doc(VOCAB, ["a", "b"]), Doc(VOCAB, ["c", "d"])
    set_parse(known, [], [0, 1])
    unknown._.sem_graph = graph
    for doc in unknown, Doc.from_docs([known, unknown]), Doc.from_docs([unknown, known]):
        assert get_sentence_starts(doc) is None


def test_the_parser_stores_sentences_and_not_the_pieces_of_long_ones():
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph", config={"max_length": 4})
    doc = nlp("Mary wants to sing, but John does not. He left.")
    assert get_sentence_starts(doc) == [0, 10]
    assert not doc.has_annotation("SENT_START")
