import gc
import json
import re
import subprocess
import sys

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from spacy.tokens import Doc

from spacy_sdp import SemGraph
from spacy_sdp.facts import get_facts

LEASE = (
    "Ann and Bo might not* sign/v the lease in/p Oslo in#2/p May~ .",
    "Ann _and_c Bo, not neg might, might ARG1 sign, sign ARG1 Ann, sign ARG2 lease, the BV lease,"
    "in ARG1 sign, in ARG2 Oslo, in#2 ARG1 sign, in#2 ARG2 May",
)
QUESTION = ("Did Cy call/v*~ ?", "call ARG1 Cy")


def test_fields(make_doc):
    [fact] = make_doc(*LEASE)._.sem_facts
    assert (fact.predicate.text, fact.relation) == ("sign", "might not sign")
    assert (fact.negated, fact.modality, fact.modality_word.text) == (True, "possible", "might")
    assert not fact.asserted
    assert {role: [each.text for each in found] for role, found in fact.roles.items()} == {
        "ARG1": ["Ann", "Bo"],
        "ARG2": ["the lease"],
        "in": ["Oslo"],
        "in_2": ["May"],
    }
    assert fact.to_tuple() == ("Ann and Bo", "might not sign", "the lease", "in Oslo", "in May")


def test_facts_leave_nothing_for_the_garbage_collector(make_doc):
    doc = make_doc(*LEASE)
    gc.collect()
    assert [fact.to_json() for fact in get_facts(doc)]
    assert gc.collect() == 0


def test_offsets_count_from_the_start_of_the_doc(make_doc):
    doc = Doc.from_docs([make_doc(*QUESTION), make_doc(*LEASE)])
    data = json.loads(json.dumps(doc._.sem_facts[1].to_json()))
    places = [data["predicate"], data["modality_word"], data["roles"]["ARG2"][0], data["sentence"]]
    assert [doc.text[place["start_char"] : place["end_char"]] for place in places] == [
        "sign",
        "might",
        "the lease",
        "Ann and Bo might not sign the lease in Oslo in May.",
    ]


def test_a_span_keeps_a_denial_from_outside_it(make_doc):
    doc = Doc.from_docs([make_doc(*QUESTION), make_doc(*LEASE)])
    [fact] = doc[9:10]._.sem_facts
    assert (fact.predicate.text, fact.negated) == ("sign", True)
    assert doc[10:]._.sem_facts == doc[3:3]._.sem_facts == []


def test_no_graph_gives_no_facts(make_doc, vocab):
    assert Doc(vocab)._.sem_facts == []
    with pytest.raises(ValueError, match="no semantic graph named 'other'"):
        get_facts(make_doc(*LEASE), "other")


def test_the_score_follows_the_edges(vocab):
    def score(edge):
        doc = Doc(vocab, words=["Bo", "sold", "it"])
        doc._.sem_graph = SemGraph([(1, 0, "ARG1", edge), (1, 2, "ARG2", 0.9)], [1])
        return doc._.sem_facts[0].score

    assert 0 < score(-1) <= score(0.2) < 0.5 < score(0.8) < score(1) == score(7) < 1


def test_text_stays_text(make_doc):
    facts = make_doc(
        "<script> sold/v* \x1b[2J", "sold ARG1 <script>, sold ARG2 \x1b[2J"
    )._.sem_facts
    for html in (facts._repr_html_(), facts[:1]._repr_html_(), facts[0]._repr_html_()):
        assert ">&lt;script&gt;</td>" in html and "<script" not in html
    assert str(facts) == "[(<script>; sold; \\x1b[2J)]"


@pytest.mark.slow
def test_importing_the_graph_alone_sets_up_pictures_and_facts():
    code = (
        "from spacy_sdp.graph import SemGraph; from spacy.tokens import Doc;"
        "assert '<svg' in SemGraph([(0, 1, 'ARG1')])._repr_html_();"
        "assert Doc.has_extension('sem_facts') and Doc.has_extension('sem_frames')"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


WORDS = [
    *re.findall(r"\S+", "he it no not n't CAN'T he´s is was has did might to and or nor"),
    "\n",
]
WORDS += re.findall(r"\S+", "neither if without that who only there let go goes going failed said")
WORDS += re.findall(r"\S+", "must required denies purchase July 5 1994 $ : before of free")
WORDS += re.findall(r"\S+", "1.4 in the event thirty 30")
WORDS += ["cake", "Ann", "'s", "off", "by", *',()"-?\u200b']
LABELS = ["ARG1", "ARG1", "ARG2", "ARG2", "ARG3", "BV", "neg", "conj", "_or_c", "_nor_c", "subord"]
LABELS += ["poss", "appos", "mwe", "loc", "compound", "than", "comp_too"]


@st.composite
def sentences(draw):
    words = draw(st.lists(st.sampled_from(WORDS), min_size=1, max_size=9))
    word = st.integers(0, len(words) - 1)
    edges = draw(st.lists(st.tuples(word, word, st.sampled_from(LABELS)), max_size=12))
    senses = draw(st.dictionaries(word, st.sampled_from(["v:e-x", "a:e-x", "p:e-x-x", "n:x"])))
    return words, SemGraph(edges, draw(st.lists(word, max_size=2)), senses)


def as_doc(vocab, words, graph):
    doc = Doc(vocab, words=words, sent_starts=[i == 0 for i in range(len(words))])
    doc._.sem_graph = graph
    return doc


@given(sentences())
def test_any_graph_gives_well_formed_facts(vocab, sentence):
    doc = as_doc(vocab, *sentence)
    assert all(doc[i : i + 1]._.sem_status for i in range(len(doc)))
    for fact in doc._.sem_facts:
        assert fact.explain()
        assert fact.relation and fact.to_tuple()[1] and 0 <= fact.score <= 1
        assert (fact.modality is None) == (fact.modality_word is None)
        assert json.loads(json.dumps(fact.to_json()))["tuple"] == list(fact.to_tuple())
        for arguments in fact.roles.values():
            assert arguments and all(each.head in each.phrase for each in arguments)


@given(st.lists(sentences(), min_size=2, max_size=3))
def test_sentences_do_not_disturb_each_other(vocab, parts):
    # Lists and quotations do reach past a sentence.
    assume(not any({'"', ":", "\n"} & set(words) for words, _ in parts))
    docs = [as_doc(vocab, *part) for part in parts]
    joined = Doc.from_docs(docs)
    expected = [str(fact) for doc in docs for fact in doc._.sem_facts]
    assert [str(fact) for fact in joined._.sem_facts] == expected
    assert [str(fact) for span in joined.sents for fact in span._.sem_facts] == expected
