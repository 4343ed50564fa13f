import pytest

from spacy_sdp import SdpError, SemGraph, Sentence
from spacy_sdp.pipeline.word_features import WordFeatures, sources_of


def column(name, *sentences):
    return WordFeatures(sentences).columns([name])[name]


def test_offsets_stop_at_the_ends_of_a_sentence():
    sentences = Sentence(["A", "b", "c"]), Sentence([]), Sentence(["d"])
    assert column("lower[-1]", *sentences) == ["<s>", "a", "b", "<s>"]
    assert column("form[+2]", *sentences) == ["c", "</s>", "</s>", "</s>"]
    assert column("shape&form[1]", *sentences) == ["X&b", "x&c", "x&</s>", "x&</s>"]
    assert column("form[-1]") == []


def test_typography_makes_no_difference():
    sentence = Sentence(["’s", "“", "–"], lemmas=["’s", "“", "–"])
    assert column("form", sentence) == column("lemma", sentence) == ["'s", '"', "-"]


@pytest.mark.parametrize(
    "name, expected",
    [
        ("in", ["ARG1", "", "", "ARG2", "ARG2", ""]),
        ("out", ["", "ARG1 ARG2", "", "ARG1 ARG2", "", ""]),
        ("args", ["", "ARG1 ARG2*", "", "ARG1 ARG2", "", ""]),
        ("arg1", ["", "ada", "", "ada", "", ""]),
        ("arg2", ["", "pick", "", "00", "", ""]),
        ("particle", ["to", "to", "up", "up", "up", ""]),
    ],
)
def test_graph_features(name, expected):
    graph = SemGraph([(1, 0, "ARG1"), (1, 3, "ARG2"), (3, 0, "ARG1"), (3, 4, "ARG2")])
    assert column(name, Sentence(["Ada", "wants", "to", "pick", "12", "up"], graph)) == expected


WORDS = ["she", "give", "the", "old", "book", "shop", "back", "to", "Ada", "."]
PENN = ["PRP", "VBD", "DT", "JJ", "NN", "NN", "RB", "TO", "NNP", "."]
UNIVERSAL = ["PRON", "VERB", "DET", "ADJ", "NOUN", "NOUN", "ADV", "ADP", "PROPN", "."]


@pytest.mark.parametrize("tags", [PENN, UNIVERSAL])
def test_phrase_features(tags):
    sentences = [Sentence(WORDS, lemmas=WORDS, tags=tags)] * 2
    assert column("verb", *sentences) == ["", "", *["give"] * 8] * 2
    assert column("noun", *sentences) == ["", *["shop"] * 4, "", "", tags[8], "", ""] * 2
    frames = ["V", *["N to"] * 4, "to N", "to N", "N .", ".", ""]
    assert column("frame", *sentences) == frames * 2


def test_a_determiner_starts_a_second_noun_phrase():
    words = ["give", "Ada", "a", "book"]
    sentence = Sentence(words, lemmas=words, tags=["VB", "NNP", "DT", "NN"])
    assert column("frame&noun", sentence)[:2] == ["N N&NNP", "N&book"]


def test_features_name_what_they_read():
    assert sources_of(["frame"]) == {"tags", "lemmas"}
    assert sources_of(["form[-1]", "tag&out"]) == {"words", "tags", "graph"}
    for name in ["pos", "form[]", "form&", ""]:
        with pytest.raises(SdpError, match="Unknown feature"):
            sources_of([name])
