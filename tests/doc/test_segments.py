import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc

from spacy_sdp import SemGraph, Sentence
from spacy_sdp.doc.segments import segment_doc
from spacy_sdp.doc.sentences import doc_to_sentence, doc_to_sentences, sentence_to_doc

NLP = spacy.blank("en")


def cut(doc, max_length=200):
    return [" ".join(segment.words) for segment in segment_doc(doc, max_length)]


@pytest.mark.parametrize(
    ("text", "sentences"),
    [
        ("It rains. we stay\nin!", ["It rains .", "we stay in !"]),
        ("A title\n\nThe text", ["A title", "The text"]),
        ("A title\r\n\r\nThe\r\ntext", ["A title", "The text"]),
        ('He said "Go." "Why?" she asked.', ['He said " Go . "', '" Why ? " she asked .']),
        ("we met mr. lee (at last.) he left", ["we met mr . lee ( at last . )", "he left"]),
        ("Yes! 🎉 Good... or not?!", ["Yes ! 🎉", "Good ... or not ? !"]),
        ("\n\n One. \n\n", ["One ."]),
        (" \n\t", []),
        ("", []),
    ],
)
def test_finds_sentences(text, sentences):
    doc = NLP(text)
    assert cut(doc) == sentences
    assert len(doc) < 2 or not doc.has_annotation("SENT_START")


def test_follows_the_docs_own_boundaries():
    doc = Doc(NLP.vocab, ["a", ".", "b", "c"], sent_starts=[True, False, False, True])
    assert cut(doc) == ["a . b", "c"]


def test_a_long_sentence_is_cut_at_a_pause():
    assert cut(NLP("a b c d, e f g h i j k l"), 6) == ["a b c d ,", "e f g h i j", "k l"]


@given(st.lists(st.sampled_from(["a", ".", ",", '"', "\n", "\n\n", "。"])), st.integers(1, 6))
def test_every_word_is_in_one_segment_within_the_limit(words, max_length):
    segments = segment_doc(Doc(NLP.vocab, words), max_length)
    covered = [i for segment in segments for i in segment.indices]
    assert covered == [i for i, word in enumerate(words) if not word.isspace()]
    assert all(0 < len(segment) <= max_length for segment in segments)


def test_a_sentence_survives_a_doc():
    sentence = Sentence(
        ["Go", ".", "Now"], SemGraph([(2, 0, "loc")], [0]), "s1", ["go", "", "now"], ["VB", ".", ""]
    )
    sentence.extras = {"sdp": {"list": [1, 2]}}
    doc = sentence_to_doc(NLP.vocab, sentence)
    assert doc_to_sentence(doc) == sentence
    assert doc_to_sentences(Doc.from_docs([doc, doc.copy()])) == [sentence, sentence]


def test_sentences_with_an_edge_between_them_stay_together():
    doc = NLP("Go.\nNow. Run.")
    doc._.sem_graph = SemGraph([(3, 0, "loc")], [5])
    first, second = doc_to_sentences(doc)
    assert (first.words, first.graph) == (["Go", ".", "Now", "."], SemGraph([(2, 0, "loc")]))
    assert first.spaces == [False, True, False, True]
    assert second.graph == SemGraph(tops=[0])
