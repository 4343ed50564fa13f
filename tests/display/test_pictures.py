from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_sdp import SdpError, SemGraph, Sentence
from spacy_sdp.display import render
from spacy_sdp.display.table import to_table


def texts(svg, kind):
    return [e.text for e in ElementTree.fromstring(svg).iter() if e.get("class") == kind]


def edges(svg):
    groups = ElementTree.fromstring(svg).iterfind("*/{*}g")
    return sorted((group.get("class"), group.find("{*}text").text) for group in groups)


def rows(svg):
    return [
        " ".join(e.text for e in row if e.get("class") == "word")
        for row in ElementTree.fromstring(svg).iterfind("{*}g")
    ]


@pytest.fixture
def doc():
    doc = Doc(Vocab(), words=["Ann", "sang", ".", "\n", "Bo", "left", "."])
    doc._.sem_graph = SemGraph([(1, 0, "ARG1"), (5, 4, "ARG1")], [1, 5], {5: "v:e-x"})
    return doc


def test_each_sentence_is_a_row_unless_an_edge_joins_them(doc):
    assert rows(render(doc)) == rows(render(doc._.sem_graph)) == ["Ann sang .", "Bo left ."]
    assert rows(render([doc[4:6], SemGraph([(3, 1, "x")])])) == ["Bo left", "1 3"]
    assert texts(render(doc), "sense plain") == ["v:e-x"]
    doc._.sem_graph = SemGraph([(1, 5, "conj")])
    assert rows(render(doc)) == ["Ann sang . Bo left ."]


def test_a_graph_shows_itself_in_a_notebook(doc):
    assert doc._.sem_graph._repr_html_().count("<svg") == 2
    assert ">Bo<" in render(doc)._repr_html_()


def test_the_arrow_is_at_the_dependent():
    for head, dep in [(0, 1), (1, 0)]:
        root = ElementTree.fromstring(render(Sentence(["a", "b"], SemGraph([(head, dep, "x")]))))
        tip = float(root.findall(".//{*}path")[1].get("d")[1:].split()[0])
        assert tip == [float(e.get("x")) for e in root.iter() if e.get("class") == "word"][dep]


def test_the_diff_marks_each_kind_of_error():
    words = list("abcd")
    system = SemGraph([(0, 1, "ok"), (1, 2, "bad"), (2, 3, "more")], [0], {0: "n", 1: "v"})
    gold = SemGraph([(0, 1, "ok"), (1, 2, "good"), (3, 2, "less")], [1], {0: "n", 1: "a"})
    svg = render(Sentence(words, system), gold=Sentence(words, gold))
    assert edges(svg) == [
        ("edge extra", "+ more"),
        ("edge mislabelled", "bad (gold good)"),
        ("edge missing", "− less"),
        ("edge plain", "ok"),
        ("top extra", "+ top"),
        ("top missing", "− top"),
    ]
    assert texts(svg, "sense mislabelled") == ["v", "(gold a)"]
    assert svg == render(Sentence(words, system), gold=gold)


def test_gold_is_aligned_across_whitespace_and_spans(doc):
    graph = SemGraph([(1, 0, "ARG1"), (4, 3, "ARG1")], [1, 4])
    gold = Sentence(["Ann", "sang", ".", "Bo", "left", "."], graph)
    for svg in (render(doc, gold=gold), render(doc[4:], gold=doc._.sem_graph)):
        assert {kind for kind, _ in edges(svg)} == {"edge plain", "top plain"}


def test_bad_arguments_are_explained(doc):
    for arguments, message in [
        ({"source": "Ann sang."}, "not str"),
        ({"source": Doc(Vocab(), words=["Hi"])}, "has no graph"),
        ({"source": doc, "format": "png"}, "Known: svg, html"),
        ({"source": doc, "gold": Sentence(["Ann"])}, "no more words for 'sang'"),
        ({"source": doc, "gold": SemGraph([(0, 9, "x")])}, "word 9"),
        ({"source": [doc, doc], "gold": doc}, "2 texts"),
    ]:
        with pytest.raises(SdpError, match=message):
            render(**arguments)


def test_words_labels_senses_and_ids_stay_text():
    markup = '"></text><script>alert(1)</script>&amp;'
    graph = SemGraph([(0, 1, markup)], [], {0: markup})
    sentence = Sentence([markup, "a\x00\u202e\ud800"], graph, markup)
    svg = render(sentence)
    assert texts(svg, "word") == [markup, r"a\x00\u202e\ud800"]
    assert [texts(svg, kind) for kind in ("label", "sense plain", "id")] == [[markup]] * 3

    tags, parser = set(), HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.add(tag)
    parser.feed(render(sentence, format="html"))
    assert tags == {
        "html",
        "head",
        "meta",
        "title",
        "body",
        "div",
        "svg",
        "rect",
        "g",
        "path",
        "text",
    }


def test_the_table_lines_up_wide_characters():
    sentence = Sentence(["我们", "go"], SemGraph([(1, 0, "Agt")], [1], {1: "v"}), "a\x1b")
    assert to_table(sentence).splitlines() == [
        r"Sentence a\x1b",
        "#  Word  Top  Sense  Edges",
        "1  我们",
        "2  go    top  v      Agt: 我们 (1)",
        "",
    ]
