"""The same facts from the same text, however it is laid out."""

import gc
import random
import weakref
from pathlib import Path

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st
from relayout import WAYS, compare

from spacy_sdp.doc.layout import layout_of
from spacy_sdp.doc.words import token_texts
from spacy_sdp.formats.files import read_lines
from spacy_sdp.layout.mended import Layout

SENTENCES = [
    "The audit found no evidence that the director stole the money.",
    "The Buyer must not export Confidential Information to anyone.",
    "Officials confirmed that the first flight did not leave Oslo on time.",
    "If the rent is late, the landlord may charge a fixed fee.",
]


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy.blank("en")
    for name in ("sdp_graph", "sdp_roles", "sdp_entities"):
        nlp.add_pipe(name)
    return nlp


def facts(doc):
    return [(f.to_tuple(resolve=True), f.negated, f.modality, f.deontic) for f in doc._.sem_facts]


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        (f"The audit found no evidence that{gap}the director stole the money.", SENTENCES[0])
        for gap in ("\n\f", "\f", "\n\n7\n\n", "\n\nPage 7 of 9\n\fAudit Report\n", "\r\n\r\n")
    ]
    + [
        ("The vaccine does not\n\ncause infertility.", "The vaccine does not cause infertility."),
        ("The patient de-\nnies chest pain.", "The patient denies chest pain."),
        ("The patient de-\n\n12\n\fnies chest pain.", "The patient denies chest pain."),
        ("Ann met a well-\nknown poet.", "Ann met a well-known poet."),
        ("Ann con fi rmed the ﬁrst result.", "Ann confirmed the first result."),
        ("The sta ff bought the fi rm.", "The staff bought the firm."),
        ("The Buyer must not export\nConfidential Information to anyone.", SENTENCES[1]),
        ("It is not true that:\n➢ Bo stole it", "It is not true that:\n- Bo stole it"),
        ("<p>Ann did <b>not</b> sign the lease.</p>", "Ann did not sign the lease."),
        ("<p>Ann <del>never</del> sued AT&amp;T today.</p>", "Ann sued AT&T today."),
        ("Ann Berg[1] founded Acme.[2] She sold it.", "Ann Berg founded Acme. She sold it."),
        ("Ann Nord-\nvik founded Acme. She left.", "Ann Nordvik founded Acme. She left."),
        (
            "You shall not:\n(a) sublet it;\n\n3\n\fLease of 2019\n\n(b) keep pets.",
            "You shall not:\n(a) sublet it;\n(b) keep pets.",
        ),
        ("<p>You must not:</p><ul><li>smoke</li></ul>", "You must not:\n- smoke"),
        (
            "You shall not: 7.1.1 sell the land; or 7.1.2 cut the trees.",
            "You shall not:\n(a) sell the land; or\n(b) cut the trees.",
        ),
        ("ARTICLE 3 REPORTS 3.1 Acme shall send a report.", "Acme shall send a report."),
        (
            "You shall not disclose\nCustomer Data to\nThird Parties.",
            "You shall not disclose Customer Data to Third Parties.",
        ),
        ("Lessons Learned\n\nWe fixed the bug.", "We fixed the bug."),
        ("## What went wrong\nWe lost data.", "We lost data."),
        ("Products sold\n\n12\n\nShares issued\n\n40\n\nThe year ended.", "The year ended."),
    ],
)
def test_a_layout_changes_no_fact(nlp, typed, clean):
    doc = nlp(typed)
    assert doc.text == typed and facts(doc) == facts(nlp(clean)) != []


def test_a_headline_and_a_line_without_a_stop_keep_their_facts(nlp):
    doc = nlp("Acme Buys Zenith\n\nThe deal closed.")
    assert doc._.sem_facts[0].to_tuple() == ("Acme", "Buys", "Zenith")
    assert nlp("Ann left")._.sem_facts[0].to_tuple() == ("Ann", "left")


def test_a_reply_is_reported_in_its_own_words(nlp):
    doc = nlp("Bo wrote:\n\n> Acme did\n> not pay the invoice.\n\nWe paid the fee.")
    _, quoted, own = doc._.sem_facts
    assert quoted.to_tuple() == ("Acme", "did not pay", "the invoice")
    assert (quoted.negated, quoted.modality, quoted.deontic) == (True, "reported", None)
    assert quoted.source.text == "Bo" and own.asserted


def test_a_comparison_is_no_reply(nlp):
    assert nlp("> 40 people died.")._.sem_facts[0].modality is None


def test_offsets_cover_the_words_as_typed(nlp):
    doc = nlp("Ann Berg[1] bought a fac-\ntory.")
    buyer, bought = (args[0].to_json() for args in doc._.sem_facts[0].roles.values())
    typed = [doc.text[each["start_char"] : each["end_char"]] for each in (buyer, bought)]
    assert typed == ["Ann Berg", "a fac-\ntory"]
    assert [buyer["text"], bought["text"]] == ["Ann Berg", "a factory"]
    assert doc[0]._.sem_entity.name == "Ann Berg"


def test_a_layout_is_worked_out_once(nlp, monkeypatch):
    made = []
    monkeypatch.setattr("spacy_sdp.doc.layout.Layout", lambda *a: made.append(a) or Layout(*a))
    assert nlp("Ann did not\n\nsign it.")._.sem_facts[0].negated and len(made) == 1


def test_a_layout_follows_its_tokens_and_goes_with_its_doc(nlp):
    doc = nlp.make_doc("Ann Berg left")
    assert layout_of(doc, token_texts(doc)).lines == ["Ann ", "Berg ", "left"]
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2])
    layout = weakref.ref(layout_of(doc, token_texts(doc)))
    assert layout().lines == ["Ann Berg ", "left"]
    del doc, retokenizer
    gc.collect()
    assert layout() is None


@settings(max_examples=40)
@given(st.sampled_from(sorted(WAYS)), st.integers(0, 1000))
def test_no_layout_makes_an_assertion(nlp, way, seed):
    counts, _ = compare(nlp, SENTENCES, way, random.Random(seed))
    assert counts["sentences"] and not counts["asserted"]


@pytest.mark.parametrize("way", WAYS)
def test_real_sentences_keep_their_facts(nlp, sdp_data, way):
    """With a margin for so small a sample: `benchmarks/layouts.py` takes a larger one."""
    lines = [line for _, line in read_lines(next(Path(sdp_data, "text").glob("oanc-news*")))]
    rng = random.Random(0)
    sentences = rng.sample([line for line in lines if line.count(" ") > 3 and line[-1] == "."], 200)
    with nlp.select_pipes(disable="sdp_entities"):
        counts, _ = compare(nlp, sentences, way, rng)
    assert counts["kept"] >= 0.94 * counts["sentences"] > 0 and counts["asserted"] <= 1
