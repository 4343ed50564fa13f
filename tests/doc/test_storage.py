import json
import pickle

import pytest
import spacy
import srsly
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin
from strategies import sized_graphs

from spacy_sdp import Edge, SdpError, SemGraph
from spacy_sdp.doc.storage import set_senses

VOCAB = spacy.blank("en").vocab


def doc_with(graph, length):
    words = [f"w{i}" + "x" * (i % 3) for i in range(length)]
    doc = Doc(VOCAB, words, [i % 4 != 1 for i in range(length)])
    doc._.sem_graph = graph
    return doc


def assert_tokens_agree(doc):
    graph = doc._.sem_graph
    for token in doc:
        heads = [(head.i, label) for head, label in token._.sem_heads]
        children = [(child.i, label) for child, label in token._.sem_children]
        assert heads == [(e.head, e.label) for e in graph.edges if e.dep == token.i]
        assert children == [(e.dep, e.label) for e in graph.edges if e.head == token.i]
        assert token._.sem_sense == graph.senses.get(token.i)


@pytest.fixture
def doc():
    doc = Doc(VOCAB, ["New", "York", "wants", "to", "grow"])
    doc._.sem_graph = SemGraph(
        [(0, 1, "compound"), Edge(2, 1, "ARG1", 0.25), (2, 4, "ARG2"), (4, 1, "ARG1")],
        tops=[2],
        senses={0: "first", 1: "named:x-c", 2: "v:e-x-h"},
    )
    return doc


def test_no_graph_before_one_is_set():
    doc = Doc(VOCAB, ["Hello"])
    assert doc._.sem_graph is None and doc[:]._.sem_graph is None
    assert (doc[0]._.sem_heads, doc[0]._.sem_children, doc[0]._.sem_sense) == ([], [], None)
    assert dict(doc._.sem_graphs) == {}


@given(sized_graphs(self_loops=True))
def test_any_graph_reads_back(sized):
    doc = doc_with(*sized)
    assert doc._.sem_graph == sized[0]
    assert_tokens_agree(doc)


def test_named_graphs(doc):
    main, other = doc._.sem_graph, SemGraph([(3, 4, "mark")])
    doc._.sem_graphs["other"] = other
    assert dict(doc._.sem_graphs) == {"main": main, "other": other}
    doc._.sem_graph = None
    assert doc._.sem_graph is None and list(doc._.sem_graphs) == ["other"]
    del doc._.sem_graphs["other"]
    assert doc.user_data == {}
    with pytest.raises(KeyError):
        doc._.sem_graphs["other"]


@pytest.mark.parametrize(
    "bad", [SemGraph([(0, 5, "A")]), SemGraph(tops=[-1]), SemGraph([(0, 1, 7)]), "graph"]
)
def test_a_bad_graph_is_refused_and_the_old_one_stays(doc, bad):
    before = doc._.sem_graph
    with pytest.raises(SdpError):
        doc._.sem_graph = bad
    assert doc._.sem_graph == before


def through_json(name, dumps):
    return lambda doc: Doc(VOCAB).from_json(json.loads(dumps(doc.to_json(underscore=[name]))))


def through_docbin(doc):
    packed = DocBin(docs=[doc], store_user_data=True).to_bytes()
    return next(DocBin().from_bytes(packed).get_docs(VOCAB))


@pytest.mark.parametrize(
    "carry",
    [
        lambda doc: Doc(VOCAB).from_bytes(doc.to_bytes()),
        lambda doc: pickle.loads(pickle.dumps(doc)),
        lambda doc: doc.copy(),
        lambda doc: Doc.from_docs([doc]),
        through_docbin,
        through_json("sem_data", json.dumps),
        through_json("sem_graph", srsly.json_dumps),
        through_json("sem_graphs", srsly.json_dumps),
    ],
)
def test_graphs_survive(doc, carry):
    copy = carry(doc)
    assert copy._.sem_graph == doc._.sem_graph
    assert copy._.sem_graph.edges[1].score == 0.25
    assert_tokens_agree(copy)


def test_an_empty_doc_keeps_its_empty_graph():
    doc = Doc(VOCAB)
    doc._.sem_graph = SemGraph()
    assert Doc(VOCAB).from_bytes(doc.to_bytes())._.sem_graph == SemGraph()


@given(sized_graphs(), sized_graphs())
def test_joined_docs_have_both_graphs(first, second):
    joined = Doc.from_docs([doc_with(*first), doc_with(*second)])
    moved = second[0].renumber({i: i + first[1] for i in range(second[1])})
    expected = SemGraph(first[0].edges + moved.edges, first[0].tops + moved.tops)
    assert joined._.sem_graph == expected


@given(sized_graphs(), st.data())
def test_a_span_has_the_edges_inside_it(sized, data):
    graph, length = sized
    start = data.draw(st.integers(0, length - 1))
    end = data.draw(st.integers(start + 1, length))
    span = doc_with(graph, length)[start:end]
    assert span._.sem_graph == graph.renumber({i: i for i in range(start, end)})
    alone = span.as_doc(copy_user_data=True)
    assert alone._.sem_graph == graph.renumber({i: i - start for i in range(start, end)})
    assert_tokens_agree(alone)


def test_an_edge_that_left_its_span_does_not_land_in_the_next_doc(doc):
    other = Doc(VOCAB, ["falls", "at", "dusk"])
    other._.sem_graph = SemGraph()
    joined = Doc.from_docs([doc[:2].as_doc(copy_user_data=True), other])
    assert joined._.sem_graph.edges == [Edge(0, 1, "compound")]


def test_leftovers_that_cover_another_docs_words_are_reported(doc):
    other = Doc(VOCAB, ["Rain", "fell"])
    other._.sem_graph = SemGraph([(1, 0, "ARG1")])
    tail = doc[2:].as_doc(copy_user_data=True)
    with pytest.warns(UserWarning, match="does not fit the text"):
        assert Doc.from_docs([other[:].as_doc(copy_user_data=True), tail])._.sem_graph
    tail._.sem_graph = tail._.sem_graph
    assert Edge(1, 0, "ARG1") in Doc.from_docs([other, tail])._.sem_graph.edges


@given(sized_graphs(), st.data())
def test_edges_follow_merged_words(sized, data):
    graph, length = sized
    start = data.draw(st.integers(0, length - 1))
    end = data.draw(st.integers(start + 1, length))
    doc = doc_with(graph, length)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[start:end])
    new_index = {i: min(i, start) + max(0, i - end + 1) for i in range(length)}
    assert doc._.sem_graph == graph.renumber(new_index)
    assert_tokens_agree(doc)


def test_a_merged_token_has_the_sense_of_its_head_word(doc):
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2])
    assert doc._.sem_graph.senses == {0: "named:x-c", 1: "v:e-x-h"}
    doc._.sem_graph = SemGraph([(1, 3, "ARG2")])
    assert doc._.sem_graph == SemGraph([(1, 3, "ARG2")])


@given(sized_graphs(), st.data())
def test_edges_go_to_the_head_piece_of_a_split_word(sized, data):
    graph, length = sized
    word, head = data.draw(st.integers(0, length - 1)), data.draw(st.integers(0, 1))
    doc = doc_with(graph.replace(senses={word: "s"}), length)
    token = doc[word]
    with doc.retokenize() as retokenizer:
        retokenizer.split(token, [token.text[:1], token.text[1:]], heads=[(token, head)] * 2)
    new_index = {i: i + (i > word) for i in range(length)} | {word: word + head}
    assert doc._.sem_graph == graph.renumber(new_index).replace(senses={word + head: "s"})
    assert_tokens_agree(doc)


def test_a_newer_storage_format_is_refused(doc):
    doc[0]._.sem_data = {"main": (4, "something else")}
    with pytest.raises(SdpError, match="Upgrade"):
        doc._.sem_graph  # noqa: B018


@given(sized_graphs(), st.sampled_from(["whole", "merged", "sliced", "other name"]), st.data())
def test_setting_senses_is_like_setting_the_graph_anew(sized, history, data):
    graph, length = sized
    doc = doc_with(graph.replace(senses={0: "old"}), length)
    if history == "merged":
        with doc.retokenize() as retokenizer:
            retokenizer.merge(doc[:2])
    elif history == "sliced":
        doc = doc[: length // 2 + 1].as_doc(copy_user_data=True)
    key = "other" if history == "other name" else "main"
    senses = data.draw(st.dictionaries(st.integers(0, len(doc) - 1), st.sampled_from("nv")))
    before, expected = doc._.sem_graph, doc.copy()
    expected._.sem_graphs[key] = doc._.sem_graphs.get(key, SemGraph()).replace(senses=senses)
    sharing = Doc(VOCAB, [t.text for t in doc], [bool(t.whitespace_) for t in doc])
    sharing.user_data = dict(doc.user_data)

    set_senses(doc, senses, key)
    assert doc.user_data == expected.user_data
    assert sharing._.sem_graph == before
