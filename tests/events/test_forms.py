"""Model-labelled sentences that say what an example says, and others that only look like it."""

import pytest

pytestmark = pytest.mark.slow

BOUGHT = {"buyer": "Nordvik", "target": "Orbit"}
FOUNDED = {"founder": "Eva Dahl", "firm": "Veltra"}
# The examples, and each text with its one event's slots, or with None.
CASES = {
    "a verb": (
        [
            "[Acme](buyer) bought [Zenith](target) for [$5 million](price) in [2019](date).",
            "[Acme](buyer) acquired [Zenith](target).",
            "[Acme](buyer) took over [Zenith](target).",
        ],
        {
            "Orbit, which Nordvik bought in 2018, makes toys.": BOUGHT | {"date": "2018"},
            "Orbit, bought by Nordvik last year, makes toys.": BOUGHT | {"date": "last year"},
            "Orbit is a toy maker acquired by Nordvik.": BOUGHT,
            "Nordvik's acquisition of Orbit was a success.": BOUGHT,
            "Orbit's acquisition by Nordvik surprised many.": BOUGHT,
            "Nordvik's 2018 takeover of Orbit surprised many.": BOUGHT | {"date": "2018"},
            "Nordvik, the buyer of Orbit, grew.": BOUGHT,
            "Nordvik bought Orbit for its patents.": BOUGHT,
            "Nordvik bought Orbit for over $3 million.": BOUGHT | {"price": "over $3 million"},
            "Nordvik bought Orbit but not Veltra.": BOUGHT,
            "Nordvik bought Orbit and Veltra.": BOUGHT | {"target": "Orbit|Veltra"},
            "Nordvik bought 51% of Orbit.": BOUGHT | {"target": "51% of Orbit"},
            "Orbit was bought in 2018.": None,
            "Nordvik bought Orbit or Veltra.": None,
            "Nordvik did not buy Orbit.": None,
            "Nordvik may buy Orbit.": None,
            "Analysts said that Nordvik bought Orbit.": None,
            "Regulators blocked Nordvik's acquisition of Orbit.": None,
            "Nordvik took Orbit to court.": None,
        },
    ),
    "a doer": (
        ["[Ann Berg](founder) founded [Acme](firm)."],
        {
            "Eva Dahl, the founder of Veltra, left.": FOUNDED,
            "Veltra's founder, Eva Dahl, left.": FOUNDED,
            "Veltra co-founder Eva Dahl left.": FOUNDED,
            "The founder of Veltra is Eva Dahl.": FOUNDED,
            "Eva Dahl grew up in Oslo. She founded Veltra.": FOUNDED,
            "Eva Dahl is not the founder of Veltra.": None,
            "Eva Dahl found Veltra.": None,
        },
    ),
    "a noun": (
        ["[Acme](owner) is the owner of [Zenith](owned)."],
        {
            "Orbit is owned by Veltra.": {"owner": "Veltra", "owned": "Orbit"},
            "Veltra-owned Orbit grew.": {"owner": "Veltra", "owned": "Orbit"},
        },
    ),
    "a place": (
        ["[Ann Berg](who) died in [Oslo](where).", "[Acme](who) is based in [Oslo](where)."],
        {
            "Veltra is a steel company based in Dayton, Ohio.": {
                "who": "Veltra",
                "where": "Dayton, Ohio",
            },
            "Veltra is a London-based company.": {"who": "Veltra", "where": "London"},
            "Eva Dahl died in a car crash.": None,
            "Eva Dahl died in 1999.": None,
            "The film is based on a novel.": None,
        },
    ),
    "a recipient": (
        ["[Acme](payer) paid [$5 million](sum) to [Zenith](payee)."],
        {
            "Nordvik paid Orbit £40m in May.": {
                "payer": "Nordvik",
                "payee": "Orbit",
                "sum": "£40m",
            },
            "Nordvik paid $3 million for Orbit.": {"payer": "Nordvik", "sum": "$3 million"},
            "Nordvik paid attention to Orbit.": None,
        },
    ),
    "other words": (
        [
            "[Acme](a) filed a lawsuit against [Zenith](b).",
            "[Acme](a) agreed to buy [Zenith](b).",
            "[Acme](a) laid off [500](b) employees.",
        ],
        {
            "A lawsuit was filed against Orbit by Veltra.": {"a": "Veltra", "b": "Orbit"},
            "Veltra agreed to buy Orbit.": {"a": "Veltra", "b": "Orbit"},
            "Veltra laid off 1,200 employees.": {"a": "Veltra", "b": "1,200"},
            "Veltra filed a report against Orbit.": None,
            "Veltra agreed not to buy Orbit.": None,
            "Veltra agreed to sell Orbit.": None,
            "Veltra bought Orbit.": None,
        },
    ),
    "a participle": (
        ["[Ann Berg](who) was born in [Oslo](where)."],
        {"Born in Paris, Eva Dahl moved to Rome.": {"who": "Eva Dahl", "where": "Paris"}},
    ),
    "a direction": (
        ["[Ann Berg](who) moved to [Oslo](where)."],
        {
            "Eva Dahl moved from her home in Blackrock to nearby Merrion Avenue.": {
                "who": "Eva Dahl",
                "where": "Merrion Avenue",
            },
            "Eva Dahl moved from Paris.": None,
        },
    ),
    "conjuncts": (
        ["[Acme](first) and [Zenith](second) merged."],
        {
            "Veltra and Orbit merged.": {"first": "Veltra", "second": "Orbit"},
            "Veltra merged.": None,
        },
    ),
    "a slot for the noun": (
        ["[Ann Berg](person) is the [president](post) of [Acme](firm)."],
        {
            "Veltra's chairman, Eva Dahl, left.": {
                "person": "Eva Dahl",
                "post": "chairman",
                "firm": "Veltra",
            },
            "Oslo is the capital of Norway.": None,
        },
    ),
    "a rank": (
        ["[Ann Berg](person) is the president of [Acme](firm)."],
        {
            "Eva Dahl was president of Veltra.": {"person": "Eva Dahl", "firm": "Veltra"},
            "Eva Dahl is the vice president of Veltra.": None,
        },
    ),
}


def slots_of(doc):
    texts = (event.texts(resolve=True) for event in doc._.sem_events)
    return [{slot: "|".join(each) for slot, each in event.items()} for event in texts]


@pytest.mark.parametrize("case", CASES)
def test_the_same_meaning_is_found_and_no_other(with_examples, case):
    examples, expected = CASES[case]
    found = {doc.text: slots_of(doc) for doc in with_examples(examples).pipe(expected)}
    assert found == {text: [slots] if slots else [] for text, slots in expected.items()}


@pytest.mark.xfail(reason="the fact lacks a phrase whose head is 'more'")
def test_a_sum_after_more_than_is_a_price(with_examples):
    found = slots_of(with_examples()("Nordvik bought Orbit for more than $3 million."))
    assert found == [BOUGHT | {"price": "more than $3 million"}]


def test_based_may_open_a_sentence(with_examples):
    nlp = with_examples(["[Acme](who) is based in [Oslo](where)."])
    found = slots_of(nlp("Based in Paris, Veltra sells steel."))
    assert found == [{"who": "Veltra", "where": "Paris"}]


def test_the_slots_that_come_first_in_a_type_are_required(with_examples):
    nlp = with_examples(["[Acme](a) bought [Zenith](b).", "In [2019](c), [Acme](a) sued [Bo](b)."])
    assert slots_of(nlp("Veltra sued Eva Dahl.")) == [{"a": "Veltra", "b": "Eva Dahl"}]
    assert slots_of(nlp("Veltra sued in 2019.")) == []


def test_a_description_where_the_example_has_a_name_scores_less(with_examples):
    named, described = with_examples()("Nordvik bought Orbit. Tourists bought hats.")._.sem_events
    assert 0 < described.score < 0.5 < named.score <= named.fact.score


def test_without_asserted_the_fact_has_the_status(with_examples):
    nlp = with_examples(["[The tenant](who) shall pay [the rent](what)."], asserted=False)
    events = nlp("Acme must pay the fee. Bo did not pay the bill. Eva paid the tax.")._.sem_events
    assert [(e.fact.modality, e.fact.negated) for e in events] == [
        ("necessary", False),
        (None, True),
        (None, False),
    ]


def test_a_denied_example_finds_only_denials(with_examples):
    nlp = with_examples(["[Ann](who) did not pay [the rent](what)."], asserted=False)
    found = slots_of(nlp("Bo never paid the bill. Eva paid the tax."))
    assert found == [{"who": "Bo", "what": "the bill"}]
