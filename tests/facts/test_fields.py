"""What applications read from a fact, with the bundled weights."""

import copy
import json
import pickle

import pytest
import srsly

from spacy_sdp import SdpError
from spacy_sdp.facts import find_facts, to_dataframe
from spacy_sdp.facts.english.inflection import lemma_of, past
from spacy_sdp.facts.rules import RULES


def fact_of(doc, word):
    return next(fact for fact in doc._.sem_facts if fact.predicate.text == word)


def marked(text):
    """From "She [denies] it": the plain text, and the offsets of the marked words."""
    start = text.index("[")
    return text.replace("[", "").replace("]", ""), start, text.index("]") - 1


@pytest.mark.parametrize(
    "text, cells",
    [
        ("Ann founded Acme on July 5, 1994.", ("Ann", "founded", "Acme", "on July 5, 1994")),
        ("They married on Monday, 3 May 2010.", ("They", "married on", "Monday, 3 May 2010")),
        ("Bo is the founder and CEO of Acme.", ("Bo", "is", "the founder of Acme")),
        ("We saw no signs or symptoms of flu.", ("We", "saw", "no signs or symptoms of flu")),
        ("Ann co-founded Acme.[2][3]", ("Ann", "co-founded", "Acme")),
        (
            "Ann sold cars [1], [2], boats [3]–[5] and vans.",
            ("Ann", "sold", "cars, boats and vans"),
        ),
        ("Ann does not and shall not keep pets.", ("Ann", "shall not keep", "pets")),
        ("We cannot and will not sell the data.", ("We", "will not sell", "the data")),
        ("The jobs are low-paid.", ("The jobs", "are", "low-paid")),
        ("No fever or cough.", ("There", "is", "No fever")),
        ("Terrible battery life.", ("battery life", "is", "Terrible")),
        ("Allergies: none", ("Allergies", "are", "none")),
        ("Acme's purchase of the mill surprised us.", ("Acme", "purchased", "the mill")),
        ("It neither broke the law nor helped us.", ("It", "did not break", "the law")),
        ("The mill closed in 2019.It reopened in 2021.", ("The mill", "closed in", "2019")),
    ],
)
def test_the_first_tuple(read, text, cells):
    assert read(text)._.sem_facts[0].to_tuple() == cells


@pytest.mark.parametrize(
    "text, lemmas",
    [
        ("They will pay $300m to a Protected Party.", ["pay"]),
        ("Unemployment was 6.1% (7.4%), -1.3 points.", ["%"]),
        ("Ann bought a car and Bo a bike.", ["buy", "buy"]),
    ],
)
def test_no_spurious_facts(read, text, lemmas):
    assert [fact.lemma for fact in read(text)._.sem_facts] == lemmas


@pytest.mark.parametrize(
    "text, negated, modality",
    [
        ("She was sued for [stealing] the car.", False, "reported"),
        ("She was jailed for [stealing] the car.", False, None),
        ("It was defused before it [exploded].", True, None),
        ("She worked in Oslo before she [moved] to Rome.", False, None),
        ("We need a tool to [cut] the pipe.", False, "intended"),
        ('The default is "[none]".', False, None),
        ("Ann would later [buy] the ranch.", False, None),
        ("She calls it [brilliant].", False, "reported"),
        ("A storm does not excuse the duty to [pay] rent.", False, "necessary"),
        ("If it rains, you must [close] the window.", False, "necessary"),
        ("Acme's planned [purchase] of the mill worries us.", False, "intended"),
        ("The court blocked Acme's [purchase] of the mill.", True, None),
    ],
)
def test_status(read, text, negated, modality):
    text, start, end = marked(text)
    fact = fact_of(read(text), text[start:end])
    assert (fact.negated, fact.modality) == (negated, modality)


@pytest.mark.parametrize("text", ["Bo didnot pay the rent.", "I neversigned it."])
def test_a_denial_without_its_space(read, text):
    assert [fact.negated for fact in read(text)._.sem_facts] == [True]


STATUSES = {
    "denied": [
        "She denies [chest pain].",
        "The swab was negative for [strep].",
        "The water is free of [lead].",
        "[Pneumonia] was ruled out.",
        "The lungs are clear, without evidence of [effusion].",
        "He has a cough but no [rash].",
        "No fever, chills or [night sweats].",
        "She does not have [diabetes].",
        "[Fluid] was not seen.",
        "[Allergies]: none",
        "Bo did not [sign] it.",
    ],
    "possible": [
        "She may have [pneumonia].",
        "[Cancer] cannot be ruled out.",
        "The scan is suspicious for [a fracture].",
        "We hope to [win].",
    ],
    "affirmed": [
        "He has [a cough] but no rash.",
        "[She] denies chest pain.",
        "There is no change in [the tumor].",
        "The drug did not relieve [her pain].",
        "There are no hotels in [Oslo].",
        "[Ann] did not come.",
        "[The review] was negative.",
        "No fever, but she has [a headache].",
    ],
}


@pytest.mark.parametrize("status, text", [(s, t) for s, texts in STATUSES.items() for t in texts])
def test_the_status_of_a_span(read, status, text):
    text, start, end = marked(text)
    assert read(text).char_span(start, end)._.sem_status == status


def test_a_span_without_a_graph_has_no_status(read):
    assert read.make_doc("No fever.")[1:2]._.sem_status is None


def test_a_denied_finding_is_a_negated_argument(read):
    [fact] = read("She denies chest pain.")._.sem_facts
    assert [each.negated for (each,) in fact.roles.values()] == [False, True]


@pytest.mark.parametrize(
    "text, duty",
    [
        ("The tenant must [pay] the rent.", "obligation"),
        ("The tenant agrees to [clean] the flat.", "obligation"),
        ("The tenant will [keep] the garden tidy.", "obligation"),
        ("The tenant is [responsible] for repairs.", "obligation"),
        ("The landlord may [enter] the flat.", "permission"),
        ("The landlord has the right to [inspect] the flat.", "permission"),
        ("The tenant must not [smoke].", "prohibition"),
        ("The tenant may not [keep] pets.", "prohibition"),
        ("No tenant shall [park] on the lawn.", "prohibition"),
        ("Pets are not [allowed].", "prohibition"),
        ("The tenant need not [give] a reason.", "exemption"),
        ("The tenant is not required to [paint] the walls.", "exemption"),
        ("It may not [rain] tomorrow.", None),
        ("Acme may [sell] the mill next year.", None),
        ("Acme will [pay] a dividend.", None),
        ("She must have [left] early.", None),
        ("This lease shall [expire] in May.", None),
    ],
)
def test_deontic(read, text, duty):
    text, start, end = marked(text)
    assert fact_of(read(text), text[start:end]).deontic == duty


def test_a_condition_stands_beside_the_duty(read):
    fact = fact_of(read("If the rent is late, the tenant must pay a fee."), "pay")
    assert (fact.deontic, fact.conditions[0].text) == ("obligation", "If the rent is late")


@pytest.mark.parametrize(
    "text, source",
    [
        ("The police said that Bo left.", "The police"),
        ("According to the police, Bo left.", "the police"),
        ("Ann said that Cy thinks that Bo left.", "Cy"),
        ("Ann is sad because Bo left.", None),
    ],
)
def test_source(read, text, source):
    found = fact_of(read(text), "left").source
    assert (found and found.text) == source


def test_lemma_kind_time_and_place(read):
    owns, sold, died = read(
        "Ann's firm sold the mill in Oslo in 1994. Bo died before 1990."
    )._.sem_facts
    assert (owns.kind, owns.lemma) == ("possessive", "have")
    assert (sold.kind, sold.lemma, sold.time.text, sold.place.text) == (
        "verb",
        "sell",
        "1994",
        "Oslo",
    )
    assert (died.time.text, died.place) == ("before 1990", None)


def test_happened_follows_the_status(read):
    did, might, did_not = read("Bo sold it. Bo might sell it. Bo did not sell it.")._.sem_facts
    assert 1 > did.happened > 0.7 and 0.5 > might.happened > 0 and 0.5 > did_not.happened > 0


@pytest.mark.parametrize(
    "text, triples",
    [
        (
            "Ann and Bo sold the house in May.",
            "Ann|sold|the house, Ann|sold the house in|May, Bo|sold|the house,"
            " Bo|sold the house in|May",
        ),
        ("Ann wants to buy a car.", "Ann|wants to buy|a car"),
        ("Bo did not sell the house in May.", "Bo|did not sell the house in|May"),
        ("She has no fever or cough.", "She|has|no fever, She|has|no cough"),
        ("Bo drank tea or coffee.", "Bo|drank|tea or coffee"),
        ("Bo is the mayor of Oslo.", "Bo|is|the mayor of Oslo, Bo|is the mayor of|Oslo"),
    ],
)
def test_triples(read, text, triples):
    assert ", ".join(map("|".join, read(text)._.sem_facts[0].triples())) == triples


@pytest.fixture
def story(read):
    doc = read("Ann Berg founded Acme. She sold the firm to her sister. Berg is a doctor.")
    doc._.sem_entities = [
        [doc[0:2], doc[5:6], doc[10:11], doc[13:14], doc[15:17]],
        [doc[3:4], doc[7:9]],
    ]
    return doc


def test_names_stand_for_pronouns(story):
    sold = fact_of(story, "sold")
    assert sold.to_tuple() == ("She", "sold", "the firm", "to her sister")
    assert sold.to_tuple(resolve=True) == ("Ann Berg", "sold", "Acme", "to Ann Berg's sister")
    assert sold.triples(resolve=True)[0] == ("Ann Berg", "sold", "Acme")
    assert sold.roles["ARG1"][0].entity.name == "Ann Berg"
    assert fact_of(story, "her").to_tuple(resolve=True) == ("Ann Berg", "has", "sister")
    assert fact_of(story, "doctor").to_tuple(resolve=True) == ("Ann Berg", "is", "a doctor")


@pytest.mark.parametrize("name", ["our Services", "37signals Services", "the United States"])
def test_no_word_of_a_name_is_doubled(read, name):
    doc = read(f"Ann likes {name}. Bo likes {name}.")
    size = len(name.split())
    second = len(doc) - size
    doc._.sem_entities = [[doc[2 : 2 + size], doc[second : second + 1]]]
    [fact] = [fact for fact in doc._.sem_facts if fact.to_tuple()[0] == "Bo"]
    assert fact.to_tuple(resolve=True) == ("Bo", "likes", name)


def test_without_entities_nothing_is_resolved(read):
    [fact] = read("She sold the firm.")._.sem_facts
    assert fact.to_tuple(resolve=True) == fact.to_tuple() and fact.roles["ARG1"][0].entity is None


def test_explain_names_the_rules_and_their_words(read):
    steps = fact_of(read("Ann forgot to pay on July 5, 1994."), "pay").explain()
    assert {("verb", "pay"), ("governor", "forgot")} <= {step[:2] for step in steps}
    assert "date" in [step.name for step in steps]
    assert all(step.description == RULES[step.name].description for step in steps)


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_a_copy_is_equal(story, duplicate):
    facts = story._.sem_facts
    assert [duplicate(fact) for fact in facts] == facts


@pytest.mark.slow
def test_facts_can_be_pickled(story):
    facts = story._.sem_facts
    loaded = pickle.loads(pickle.dumps(facts))
    assert [fact.to_json(resolve=True) for fact in loaded] == [fact.to_json(True) for fact in facts]
    assert loaded[0].explain() == facts[0].explain()
    assert loaded[0].predicate.doc is loaded[-1].sentence.doc


def test_a_doc_takes_its_facts_to_json(story):
    data = json.loads(srsly.json_dumps(story.to_json(underscore=["sem_facts"])))
    assert [each["tuple"] for each in data["_"]["sem_facts"]] == [
        list(fact.to_tuple()) for fact in story._.sem_facts
    ]


def test_find_facts(story, read):
    docs = [story, read("Bo did not sell the mill.")]

    def found(**tests):
        return [fact.to_tuple()[0] for fact in find_facts(docs, **tests)]

    assert found(lemma="sell") == ["She", "Bo"]
    assert found(lemma=["sell", "found"], status="asserted") == ["Ann Berg", "She"]
    assert found(status="negated") == found(argument="MILL") == ["Bo"]
    assert found(role={"ARG2": "Acme"}) == ["Ann Berg", "She"]
    assert found(argument="mil") == found(role="because") == []
    with pytest.raises(SdpError, match="'denied' is no status"):
        found(status="denied")
    with pytest.raises(SdpError, match="not from a str"):
        find_facts(["Bo left."])


def test_to_dataframe(story, read):
    pytest.importorskip("pandas")
    table = to_dataframe(iter([story, read(""), read("Bo did not pay.")]), resolve=True)
    sold, pay = table[table.lemma.isin(["sell", "pay"])].itertuples()
    assert (sold.doc, sold.subject, sold.sentence) == (0, "Ann Berg", story[5:13].text)
    assert (pay.doc, pay.negated) == (2, True)
    assert list(to_dataframe([]).columns) == list(table.columns)


def test_a_past_tense_leads_back_to_its_base():
    bases = "move create treat open require stop carry agree die use visit write"
    assert " ".join(lemma_of(past(base)) for base in bases.split()) == bases


@pytest.mark.parametrize("joint", ["and", "or", ",", "but"])
@pytest.mark.parametrize("first", ["does not", "has not", "cannot", "may not"])
def test_the_denials_of_two_auxiliaries_do_not_cancel(read, first, joint):
    doc = read(f"The tenant {first} {joint} shall not keep pets.".replace(" ,", ","))
    (fact,) = (fact for fact in doc._.sem_facts if fact.predicate.text == "keep")
    assert (fact.negated, fact.deontic) == (True, "prohibition")
