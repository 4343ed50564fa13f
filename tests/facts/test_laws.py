"""Laws that hold on any text, and the kinds of mistake that broke them."""

import copy
import json
from types import SimpleNamespace

import fact_laws
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_sdp.facts.document import open_document
from spacy_sdp.facts.english.inflection import lemma_of
from spacy_sdp.facts.rules import Log
from spacy_sdp.facts.status.embedding import ASSERTED
from spacy_sdp.facts.syntax import analyse
from spacy_sdp.formats.files import read_lines

ACTS = [
    "sublet the flat",
    "park trucks in the yard",
    "install an antenna",
    "paint the walls",
    "keep large dogs in the garden",
    "change the locks",
    "smoke in any room",
    "remove the carpets",
    "store fuel in the cellar",
    "post signs on the door",
]
BANS = [
    "The tenant shall not {}.",
    "The tenant agrees not to {}.",
    "The Tenant shall not, without the written consent of the Landlord, {}.",
    "The Tenant shall not, and shall cause its guests not to, {}.",
    "Except as permitted by this Agreement, the Tenant will not (and will not let anyone else):"
    " {}.",
]


def fact_of(doc, word):
    return next(fact for fact in doc._.sem_facts if fact.predicate.text == word)


def tuples(doc):
    return [fact.to_tuple() for fact in doc._.sem_facts]


@settings(max_examples=12)
@given(st.sampled_from(BANS), st.lists(st.sampled_from(ACTS), min_size=2, unique=True))
def test_every_item_of_a_ban_is_banned(read, lead, acts):
    if ":" in lead:
        items = "; ".join(f"({letter}) {act}" for letter, act in zip("abcdefghij", acts))
    else:
        items = ", ".join(acts[:-1]) + f", or {acts[-1]}"
    doc = read(lead.format(items))
    for verb in (act.split()[0] for act in acts):
        fact = fact_of(doc, verb)
        assert (fact.negated, fact.deontic) == (True, "prohibition")


@pytest.mark.parametrize(
    "text, word, negated, modality",
    [
        ("Carl Weiss (March 4, 1920 – May 9, 1999) was a chemist.", "chemist", False, None),
        ("Acme will ask Zenith to repay a loan that Orbit had taken.", "taken", False, None),
        ("Acme makes no promise that the service works.", "works", False, "possible"),
        ("The bridge was built according to the schedule.", "built", False, None),
        ("The bridge fell, according to the police.", "fell", False, "reported"),
        ("Accounts registered by bots are not permitted.", "registered", False, "possible"),
        ("The price may or may not include tax.", "include", False, "possible"),
        ("The dividend was $5 million, or 12 cents a share.", "cents", False, None),
        (
            "The Buyer must pay the price not later than 45 days after notice.",
            "pay",
            False,
            "necessary",
        ),
        (
            "The parties are contractors, not agents, partners, or employees.",
            "partners",
            True,
            None,
        ),
        (
            "The parties are contractors, not agents, partners, or employees.",
            "contractors",
            False,
            None,
        ),
        ("No party or any of its agents shall sell the data.", "sell", True, "necessary"),
        (
            "No other party may demand payment or be entitled to a refund.",
            "entitled",
            True,
            "possible",
        ),
        (
            "This Section shall apply when the Customer is a reseller.",
            "reseller",
            False,
            "conditional",
        ),
    ],
)
def test_the_status(read, text, word, negated, modality):
    fact = fact_of(read(text), word)
    assert (fact.negated, fact.modality) == (negated, modality)
    assert fact.source is None or modality == "reported"


@pytest.mark.parametrize(
    "text, cells",
    [
        ("Acme bought Zenith for $9.3bn.", ("Acme", "bought", "Zenith", "for $9.3bn")),
        ("This list is non-exhaustive.", ("This list", "is", "non-exhaustive")),
        ('The goods are sold "as is".', ("The goods", "are sold", "as is")),
        ("Ann joined the Berg & Lind Foundation.", ("Ann", "joined", "the Berg & Lind Foundation")),
        ('"Licensed Domain Names" means the list.', ("Licensed Domain Names", "means", "the list")),
        ("The costs shall be borne by the Buyer.", ("The costs", "shall be borne by", "the Buyer")),
        ("Will can sign the lease.", ("Will", "can sign", "the lease")),
        ("Sales rose in the year ended June 30.", ("Sales", "rose in", "the year ended June 30")),
        ("The fee is set in Section 7.3(b).", ("The fee", "is set in", "Section 7.3(b)")),
    ],
)
def test_the_only_tuple(read, text, cells):
    assert tuples(read(text)) == [cells]


def test_verbs_in_a_row_share_their_object(read):
    doc = read("The Supplier shall indemnify, defend, and hold harmless the Buyer.")
    for verb in ("indemnify", "defend", "hold"):
        fact = fact_of(doc, verb)
        assert (fact.deontic, fact.roles["ARG2"][0].text) == ("obligation", "the Buyer")


def test_the_that_of_a_lead_in_is_no_argument(read):
    doc = read("It is not true that:\n- Bo stole the money")
    assert fact_of(doc, "stole").negated
    assert all("that" not in cells for cells in tuples(doc))


@pytest.mark.parametrize("date", ["May 4, 1950", "4 May 1950"])
def test_a_birth_in_brackets(read, date):
    born, _ = read(f"Ann Berg (born {date}) is a Swedish chemist.")._.sem_facts
    assert born.to_tuple() == ("Ann Berg", "was born on", date) and born.score > 0.5


@pytest.mark.parametrize(
    "text, rests",
    [
        (
            "Acme acquired Zenith in 2004 and Orbit in 2008.",
            [("Zenith", "in 2004"), ("Orbit", "in 2008")],
        ),
        ("Ann gave a book to Bo and a pen to Eva.", [("a book", "to Bo"), ("a pen", "to Eva")]),
        (
            "She joined Acme in 1990, Zenith in 1994 and Orbit in 2001.",
            [("Acme", "in 1990"), ("Zenith", "in 1994"), ("Orbit", "in 2001")],
        ),
    ],
)
def test_each_object_keeps_its_own_phrase(read, text, rests):
    assert [fact.to_tuple()[2:] for fact in read(text)._.sem_facts] == rests


@pytest.mark.parametrize(
    "text",
    [
        "Never in my entire life have I heard such a story.",
        "Never before in its history had the firm made a loss.",
    ],
)
def test_a_denial_that_opens_an_inverted_clause(read, text):
    assert [fact.negated for fact in read(text)._.sem_facts if fact.kind == "verb"] == [True]


@pytest.mark.parametrize(
    "text, cell",
    [
        ("The tests may be required not more than once a year.", "not more than once a year"),
        ("Acme had planned to sell the firm, but failed to do so.", "to do so"),
        ("Neither party has an obligation under this Agreement to disclose it.", "need disclose"),
    ],
)
def test_a_cell_keeps_the_words_that_its_sense_needs(read, text, cell):
    assert any(cell in fact.to_tuple() for fact in read(text)._.sem_facts)


@pytest.mark.parametrize(
    "text, lemma",
    [
        ("It was the first car to use a turbo.", "use"),
        ("He was an artist whose biography was published in 1550.", "publish"),
        ("The Chief Financial Officer resigned.", "chief"),
        ("She wrote about philosophy, especially the Western tradition.", "tradition"),
    ],
)
def test_a_piece_of_a_phrase_is_no_main_fact(read, text, lemma):
    main = [fact.lemma.lower() for fact in read(text)._.sem_facts if fact.score > 0.5]
    assert main and lemma not in main


def test_a_clause_that_keeps_a_freedom_is_no_ban(read):
    doc = read("Nothing in this Agreement shall prevent either party from selling software.")
    assert {fact.deontic for fact in doc._.sem_facts} == {None}


def test_a_verb_of_a_series_takes_nothing_from_the_others(read):
    doc = read(
        "The tenant shall not sublet the flat, park trucks in the yard, install an antenna, paint"
        " the walls, keep large dogs in the garden, change the locks, smoke in any room, or remove"
        " the carpets."
    )
    assert fact_of(doc, "sublet").to_tuple()[2:] == ("the flat",)
    assert fact_of(doc, "change").to_tuple()[2:] == ("the locks",)


def test_a_denial_covers_all_pairs(read):
    facts = read("Acme did not acquire Zenith in 2004 and Orbit in 2008.")._.sem_facts
    assert facts and not any(fact.asserted for fact in facts)


def test_life_dates(read):
    born, died, _ = read("Carl Weiss (March 4, 1920 – May 9, 1999) was a chemist.")._.sem_facts
    assert born.to_tuple() == ("Carl Weiss", "was born on", "March 4, 1920")
    assert (died.lemma, died.time.text) == ("die", "May 9, 1999")
    for text in ("Pan Air (1927–1991) was an airline.", "Ann Berg (2001–2005) was the mayor."):
        assert [fact.kind for fact in read(text)._.sem_facts if fact.kind == "event"] == []


@pytest.mark.parametrize(
    "text, cells",
    [
        (
            "The council's evaluation of the plan took a year.",
            ("The council", "evaluated", "the plan"),
        ),
        ("Acme completed the acquisition of Zenith.", ("Acme", "acquired", "Zenith")),
        ("Sales fell after the merger of Acme and Zenith.", ("Acme and Zenith", "merged")),
        ("The firm closed after the death of Ann Berg.", ("Ann Berg", "died")),
    ],
)
def test_a_noun_tells_of_an_event(read, text, cells):
    events = [fact for fact in read(text)._.sem_facts if fact.kind == "event"]
    assert [(fact.to_tuple(), fact.asserted) for fact in events] == [(cells, True)]


def test_a_firm_that_is_invested_in_is_no_place(read):
    assert read("Acme invested in Zenith.")._.sem_facts[0].place is None
    assert read("Acme opened a shop in Leeds.")._.sem_facts[0].place.text == "Leeds"


@pytest.mark.parametrize(
    "text, word, triples",
    [
        (
            "Bo falsely claimed that Ann stole the car.",
            "stole",
            [("Ann", "stole [reported]", "the car")],
        ),
        (
            "If Ann sells the car, Bo pays the tax.",
            "pays",
            [("Bo", "pays [conditional]", "the tax")],
        ),
        ("Bo said that Ann may sell the car.", "sell", [("Ann", "may sell [reported]", "the car")]),
        (
            "Accounts registered by bots are not permitted.",
            "registered",
            [("Accounts", "registered by [possible]", "bots")],
        ),
        ("Ann may sell the car.", "sell", [("Ann", "may sell", "the car")]),
        (
            "Mia and Leo live in Paris and Madrid, respectively.",
            "live",
            [("Mia", "live in", "Paris"), ("Leo", "live in", "Madrid")],
        ),
    ],
)
def test_no_triple_says_more_than_the_text(read, text, word, triples):
    assert fact_of(read(text), word).triples() == triples


def test_every_pair_of_conjuncts_has_a_triple(make_doc):
    sides = [[f"{letter}{number}" for number in range(9)] for letter in "AB"]
    edges = [f"{a} conj {b}" for side in sides for a, b in zip(side, side[1:])]
    text = f"{' '.join(sides[0])} met/v* {' '.join(sides[1])}"
    [fact] = make_doc(text, ",".join([*edges, "met ARG1 A0", "met ARG2 B0"]))._.sem_facts
    assert fact.triples() == [(a, "met", b) for a in sides[0] for b in sides[1]]


def test_a_denial_has_happened_less_than_what_may_have(read):
    denied, possible, done = (
        read(f"Ann {verb} the lease.")._.sem_facts[0].happened
        for verb in ("did not sign", "may sign", "signed")
    )
    assert denied < 0.1 <= possible < done


def test_a_lemma_is_a_word(read):
    doc = read("The prisoners fled. Ann freed them. Bo misled us and retook the town.")
    assert [fact.lemma for fact in doc._.sem_facts] == ["flee", "free", "mislead", "retake"]
    assert [lemma_of("fled", "flead"), lemma_of("freed", "fre")] == ["flee", "free"]


def test_a_fact_after_a_lost_denial_is_no_main_statement(make_doc):
    edges = "sells ARG1 Bo, sells ARG2 tea"
    [plain], [after] = (
        make_doc(text, edges)._.sem_facts
        for text in ("Bo , alas , sells/v* tea", "Bo will not , alas ; sells/v* tea")
    )
    assert after.score < 0.5 < plain.score
    assert "lost-denial" in [step.name for step in after.explain()]


def test_no_stage_changes_the_result_of_an_earlier_one(read):
    doc = read(
        "On May 4, 2019, Ann bought a car for $3 million and Bo a bike. The Buyer shall not: "
        "(a) sell it; (b) keep pets. Cy said that he didn't turn the co-owner's lights off."
    )
    document = open_document(doc, "main")

    def snapshot(result):
        return copy.deepcopy({k: v for k, v in vars(result).items() if k not in ("log", "text")})

    for position, passage in enumerate(document.outline.passages):
        text = document.outline.text(passage.start, passage.end)
        before = snapshot(text)
        syntax = analyse(text, Log()) if text.length else None
        assert snapshot(text) == before
        if syntax and passage.lead is None:
            reading = document.reading(position)
            for proposition in reading.propositions:
                reading.wording.plain(
                    proposition, reading.statuses.get(proposition.clause.word) or ASSERTED
                )
            assert snapshot(reading.tree) == snapshot(syntax.tree)
            assert reading.syntax.clauses == syntax.clauses


def test_the_checks_find_what_breaks_a_law(read):
    [fact] = read("Ann did not sell the car.")._.sem_facts
    assert not any(law(fact, [fact]) for law in fact_laws.LAWS)
    fields = {name: getattr(fact, name) for name in dir(fact) if not name.startswith("_")}
    for law, change in [
        (fact_laws.own_words, {"to_tuple": lambda resolve=False: ("Ann", "sold", "car car")}),
        (fact_laws.denials_hold, {"negated": False, "asserted": True}),
        (fact_laws.fields_agree, {"happened": 0.4}),
        (fact_laws.lemma_is_a_word, {"lemma": "flead"}),
    ]:
        wrong = SimpleNamespace(**fields | change)
        assert law(wrong, [wrong])


@pytest.mark.slow
def test_real_documents_keep_the_laws(read, sdp_data):
    main = broken = 0
    for path in sorted((sdp_data / "whole").iterdir()):
        for _, line in list(read_lines(path))[1:3]:
            for fact, laws in fact_laws.breaches(
                read(json.loads(line or '{"text": ""}')["text"][:12_000])
            ):
                main, broken = main + (fact.score > 0.5), broken + (fact.score > 0.5 and bool(laws))
    assert main > 2000 and broken <= main / 500
