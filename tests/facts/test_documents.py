"""Lists, quotations and the other things that reach past a sentence, with the bundled weights."""

import gc
import weakref

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp.layout.markers import numeral

BANS = [
    ("The tenant", "shall not sublet", "the flat"),
    ("The tenant", "shall not keep", "pets"),
]


@pytest.mark.parametrize(
    "items",
    [
        ": (i) sublet the flat; (ii) keep pets.",
        " (a) sublet the flat, or (b) keep pets.",
        ": 1. sublet the flat; 2. keep pets.",
        ": sublet the flat; keep pets.",
        ":\n- sublet the flat\n- keep pets",
        ":\r\n\r\n(a) Sublet the flat;\r\n\r\n(b) Keep pets.",
        ":\n  1. Sublet the\n     flat.\n  2. Keep pets.",
        ":\nsublet the flat; or\nkeep pets.",
        "\n• sublet the flat\n• keep pets",
        " do any of the following:\n4.1 sublet the flat;\n4.2 keep pets.",
    ],
)
def test_a_list_goes_on_from_its_lead_in(read, items):
    *bans, after = read(f"The tenant shall not{items}\n\nThe landlord pays the tax.")._.sem_facts
    assert [fact.to_tuple() for fact in bans] == BANS
    assert all(fact.negated and fact.deontic == "prohibition" for fact in bans)
    assert after.asserted and after.deontic is None


def test_a_nested_list_has_both_lead_ins(read):
    doc = read("You must not:\n- smoke\n- park a car on:\n  - the lawn\n  - the path\n- keep pets")
    assert [" ".join(fact.to_tuple()) for fact in doc._.sem_facts] == [
        "You must not smoke",
        "You must not park a car on the lawn",
        "You must not park a car on the path",
        "You must not keep pets",
    ]


@pytest.mark.parametrize(
    "lead, duty",
    [
        ("You agree not to:", "prohibition"),
        ("You are not required to:", "exemption"),
        ("The tenant is entitled to:", "permission"),
        ("If the lease ends, the tenant must:", "obligation"),
        ("The tenant must not, without written consent:", "prohibition"),
        ("Prohibited conduct:", "prohibition"),
        ("Duties of the tenant:", "obligation"),
        ("Do not:", "prohibition"),
    ],
)
def test_each_item_has_the_duty_of_its_lead_in(read, lead, duty):
    facts = read(f"{lead}\n- paint the walls\n- remove the carpets")._.sem_facts
    duties = {fact.lemma: fact.deontic for fact in facts if fact.lemma in ("paint", "remove")}
    assert duties == {"paint": duty, "remove": duty}


def test_an_item_that_looks_like_a_noun_is_the_verb_that_is_due(read):
    facts = read("The Tenant agrees not to:\n1. keep pets;\n2. park on the lawn.")._.sem_facts
    assert [(fact.lemma, fact.deontic) for fact in facts] == [
        ("keep", "prohibition"),
        ("park", "prohibition"),
    ]


def test_a_list_of_conditions(read):
    facts = read("We will refund you unless:\n- you broke the seal\n- the box is empty")._.sem_facts
    assert {fact.modality for fact in facts} == {"conditional"}
    assert [each.text for fact in facts for each in fact.conditions] == [
        "unless you broke the seal",
        "unless the box is empty",
    ]


@pytest.mark.parametrize("lead", ["The patient denies:", "She does not have any of the following:"])
def test_a_list_of_things(read, lead):
    doc = read(f"{lead}\n- fever\n- chest pain\n\nShe has a cough.")
    statuses = [doc[i : i + 1]._.sem_status for i in range(len(doc)) if doc[i].text in THINGS]
    assert statuses == ["denied", "denied", "affirmed"]


THINGS = ("fever", "pain", "cough")


def test_a_list_whose_lead_in_is_whole_changes_nothing(read):
    facts = read("Two things happened:\n- Ann sold the farm.\n- Bo left.")._.sem_facts
    assert [fact.asserted for fact in facts] == [True, True, True]


@pytest.mark.parametrize(
    "text",
    [
        'Ann said: "The plan failed. The mayor stole the money." Bo left.',
        "Ann said, “The plan failed. The mayor stole the money.” Bo left.",
        "Ann said: ‘The plan failed. The mayor stole the money.’ Bo left.",
        '"The plan failed. The mayor stole the money," Ann said. Bo left.',
        '"The plan failed," said Ann. "The mayor stole the money." Bo left.',
        'Ann wrote:\n"The plan failed.\n\n"The mayor stole the money."\n\nBo left.',
        'Ann said: "The plan failed. The mayor stole the money.\n\nBo left.',
    ],
)
def test_a_quotation_is_reported_to_its_end(read, text):
    facts = {fact.lemma: fact for fact in read(text)._.sem_facts}
    for fact in facts["fail"], facts["steal"]:
        assert (fact.modality, fact.source.text) == ("reported", "Ann")
    assert facts["leave"].asserted and facts["leave"].source is None


@pytest.mark.parametrize(
    "text",
    [
        'The board is 12" wide. Bo left. The shelf is 30" long.',
        "The workers' pay rose. Bo left. The bosses' pay fell.",
        'Ann read "Emma". Bo left. Cy read "Dune".',
    ],
)
def test_marks_that_quote_nothing(read, text):
    assert next(fact for fact in read(text)._.sem_facts if fact.lemma == "leave").asserted


def test_a_span_has_the_facts_that_the_doc_has(read):
    doc = read(
        'Ann said: "It failed. Bo fled. Cy paid. Sam won. Ed lost."\n\n'
        "We do not sell:\n- names\n- photos\n\nYou must not:\n- smoke\n- keep pets"
    )
    of_tokens = [fact for i in range(len(doc)) for fact in doc[i : i + 1]._.sem_facts]
    assert len(of_tokens) >= 9 and of_tokens == doc._.sem_facts


def test_a_span_follows_a_new_graph(make_doc):
    doc = make_doc("Bo sold/v* cars", "sold ARG1 Bo, sold ARG2 cars")
    assert doc[:]._.sem_facts[0].to_tuple() == ("Bo", "sold", "cars")
    doc._.sem_graph = make_doc("Bo sold/v* cars", "sold ARG1 Bo")._.sem_graph
    assert doc[:]._.sem_facts[0].to_tuple() == ("Bo", "sold")


def test_a_sentence_ends_where_the_parser_ended_it(read):
    works, know = read("Ann works for Acme Inc. Does Bo know?")._.sem_facts
    assert works.asserted and know.modality == "question"


PIECES = ["You", "shall", "not", "to", "keep", "pets", "if", "said", "the", "following", "no"]
PIECES += [":", ";", ".", ",", "\n", "\n\n", "\n- ", "\n  - ", "(a)", "(b)", "1.", '"', "[2]", "be"]


@given(st.lists(st.sampled_from(PIECES), max_size=25))
def test_any_layout_gives_well_formed_facts(read, pieces):
    doc = read(" ".join(pieces))
    for fact in doc._.sem_facts:
        assert fact.to_json(resolve=True)["relation"] and fact.explain()
        assert fact.predicate in fact.sentence
        for arguments in fact.roles.values():
            assert all(each.head in each.phrase for each in arguments)
    assert {doc[i : i + 1]._.sem_status for i in range(len(doc))} <= {
        "affirmed",
        "denied",
        "possible",
    }


def test_numerals_count_on():
    assert [numeral("i", n) for n in (2, 4, 9, 14, 40, 49, 90, 101)] == (
        ["ii", "iv", "ix", "xiv", "xl", "xlix", "xc", "ci"]
    )
    assert [numeral("A", n) for n in (2, 26, 27)] == ["B", "Z", "AA"]


def test_a_docs_outline_does_not_keep_it_alive(read):
    doc = read('Ann said: "It failed. Bo fled."\n\nYou must not:\n- smoke\n- keep pets')
    assert doc[6:10]._.sem_facts[0].source.text == "Ann" and doc[-1:]._.sem_status == "denied"
    alive = weakref.ref(doc)
    del doc
    gc.collect()
    assert alive() is None


def test_a_span_follows_new_tokens_and_tags(read):
    doc = read.get_pipe("sdp_graph")(read.make_doc("Ann Berg sold icecream."))
    assert doc[:]._.sem_facts[0].lemma == "sell"
    read.get_pipe("sdp_roles")(doc)
    assert doc[:]._.sem_facts == doc._.sem_facts
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2])
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[2], ["ice", "cream"], [(doc[2], 1), doc[1]])
    assert doc[:]._.sem_facts[0].predicate.text == "sold"
