from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from spacy.matcher import DependencyMatcher
from spacy.tokens import Doc
from strategies import LABELS, sized_graphs

from spacy_sdp import SdpError, SemGraph
from spacy_sdp.query.matcher import SemGraphMatcher


def node(name, **attrs):
    return {"RIGHT_ID": name, "RIGHT_ATTRS": attrs}


def link(left, operator, right, label=None, **attrs):
    labelled = {"LABEL": label} if label else {}
    return {"LEFT_ID": left, "REL_OP": operator, **node(right, **attrs), **labelled}


def find(doc, *pattern):
    matcher = SemGraphMatcher(doc.vocab)
    matcher.add("rule", [list(pattern)])
    return [words for _, words in matcher(doc)]


@pytest.fixture
def doc(make_doc):
    edges = "wants ARG1 Mary, wants ARG2 sing, sing ARG1 Mary"
    return make_doc("So Mary wants* to sing", edges, {"wants": "v:e-x-h", "sing": "v:e-x"})


def test_a_shared_argument(doc):
    control = [node("v"), link("v", ">", "x", "ARG1"), link("v", ">", "w"), link("w", ">", "x")]
    assert find(doc, *control) == [[2, 1, 4]]
    assert find(doc, node("x"), link("x", "<", "a"), link("x", "<", "b")) == [[1, 2, 4], [1, 4, 2]]


def test_token_attributes_senses_tops_and_labels(doc):
    assert find(doc, node("v", SENSE={"REGEX": "^v"})) == [[2], [4]]
    assert find(doc, node("v", SENSE={"REGEX": "^v"}, IS_TOP=False)) == [[4]]
    assert find(doc, node("v", _={"sem_sense": "v:e-x"})) == [[4]]
    assert find(doc, node("v", LOWER="wants"), link("v", ">", "x", {"NOT_IN": ["ARG1"]})) == [
        [2, 4]
    ]
    assert find(doc, node("v"), link("v", ">", "x", IS_TITLE=True)) == [[2, 1], [4, 1]]


def test_chains_follow_cycles_and_labels(make_doc):
    doc = make_doc("a b c d", "a conj b, b conj c, c conj a, c BV d")
    assert find(doc, node("x"), link("x", ">>", "x")) == [[0], [1], [2]]
    assert find(doc, node("x", ORTH="a"), link("x", ">>", "y", "conj")) == [[0, 1], [0, 2]]


def test_a_span_counts_from_its_start_and_keeps_inside(doc):
    assert find(doc[1:4], node("v", ORTH="wants"), link("v", ">", "x")) == [[1, 0]]


def test_call_conventions(doc):
    calls = []

    def on_match(*arguments):
        calls.append(arguments)

    matcher = SemGraphMatcher(doc.vocab)
    first, second = [node("x", ORTH="Mary")], [node("x", ORTH="sing")]
    matcher.add("rule", [first])
    matcher.add("rule", [second], on_match=on_match)
    key = doc.vocab.strings["rule"]
    matches = matcher(doc)
    assert matches == [(key, [1]), (key, [4])] and doc.vocab.strings[key] == "rule"
    assert calls == [(matcher, doc, 0, matches), (matcher, doc, 1, matches)]
    assert len(matcher) == 1 and "rule" in matcher and key in matcher
    assert matcher.get("rule") == (on_match, [first, second])
    matcher.remove("rule")
    assert matcher(doc) == [] and matcher.get("rule") is None
    with pytest.raises(SdpError, match="no rule"):
        matcher.remove("rule")
    with pytest.raises(SdpError, match="has no graph"):
        matcher(Doc(doc.vocab, words=["Hi"]))


@pytest.mark.parametrize(
    "pattern, message",
    [
        ([], "one or more"),
        (node("a"), "a list of them"),
        ([link("a", ">", "b")], "may have only"),
        ([node("a"), node("b")], "lacks"),
        ([node("a"), link("z", ">", "b")], "not an earlier"),
        ([node("a"), link("a", "=>", "b")], "Unknown REL_OP"),
        ([node("a"), link("a", ".", "b", "ARG1")], "takes no LABEL"),
        ([node("a"), link("a", ">", "a", ORTH="x")], "where it first appears"),
        ([node("a", OP="+")], "one word"),
        ([node("a", SENSE={"REGEX": "("})], "bad REGEX"),
        ([node("a", SENSE={"IN": "v"})], "take a list"),
        ([node("a", COLOUR="red")], "COLOUR"),
    ],
)
def test_a_bad_pattern_is_refused_whole(vocab, pattern, message):
    matcher = SemGraphMatcher(vocab)
    with pytest.raises(ValueError, match=message):
        matcher.add("rule", [[node("good", ORTH="x")], pattern])
    assert len(matcher) == 0


@pytest.mark.parametrize(
    "operator",
    [
        "<",
        ">",
        "<<",
        ">>",
        ".",
        ".*",
        ";",
        ";*",
        "$+",
        "$-",
        "$++",
        "$--",
        ">+",
        ">-",
        ">++",
        ">--",
        "<+",
        "<-",
        "<++",
        "<--",
    ],
)
def test_on_trees_it_agrees_with_spacy(vocab, operator):
    heads = [1, 3, 3, 3, 3, 3, 7, 5, 9, 9, 9]
    doc = Doc(vocab, words=list("abcdefghijk"), heads=heads, deps=["dep"] * len(heads))
    doc._.sem_graph = SemGraph((head, i, "dep") for i, head in enumerate(heads) if head != i)
    pattern = [node("x"), link("x", operator, "y")]
    reference = DependencyMatcher(vocab)
    reference.add("rule", [pattern])
    # spaCy takes a root for its own head, and so for a sibling of its children.
    expected = [m for _, m in reference(doc) if operator[0] != "$" or heads[m[0]] != m[0]]
    assert expected and find(doc, *pattern) == expected


@given(sized_graphs(max_words=5, self_loops=True), st.data())
def test_on_graphs_it_agrees_with_brute_force(vocab, sized, data):
    graph, length = sized
    doc = Doc(vocab, words=["w"] * length)
    doc._.sem_graph = graph
    size, pattern, wanted = 1, [node("0")], []
    for _ in range(data.draw(st.integers(1, 3))):
        left, right = data.draw(st.integers(0, size - 1)), data.draw(st.integers(0, size))
        operator, label = data.draw(st.sampled_from("<>")), data.draw(st.none() | LABELS)
        pattern.append(link(str(left), operator, str(right), label))
        wanted.append((left, right, label) if operator == ">" else (right, left, label))
        size = max(size, right + 1)
    edges = {(e.head, e.dep, label) for e in graph.edges for label in (e.label, None)}
    assert find(doc, *pattern) == [
        list(words)
        for words in permutations(range(length), size)
        if all((words[head], words[dep], label) in edges for head, dep, label in wanted)
    ]
