"""From text to edges, with the bundled weights."""

import pytest

from spacy_sdp.knowledge import build_graph

pytest.importorskip("networkx", reason="needs the extra `networkx`")
pytestmark = pytest.mark.slow


@pytest.fixture
def edges_of(bundled):
    def find(*texts, **options):
        graph = build_graph(bundled.pipe(texts), **options)
        names = graph.nodes(data="name")
        return {f"{names[a]} {e['edge_type']} {names[b]}": e for a, b, e in graph.edges(data=True)}

    return find


@pytest.mark.parametrize(
    "text, expected",
    [
        ("Acme is a steel company based in Oslo.", "Acme BASE_IN Oslo"),
        ("Tessel, a bank that owns Orbit, grew.", "Tessel OWN Orbit"),
        ("Acme is based in Dayton, Ohio.", "Acme BASE_IN Dayton, Ohio"),
        ("Ann Berg moved to Leeds, England.", "Ann Berg MOVE_TO Leeds, England"),
        ("Ann Berg visited London, Paris and Rome.", "Ann Berg VISIT London; Ann Berg VISIT Paris"),
        ("Berg & Lind Foundation sued Acme.", "Berg & Lind Foundation SUE Acme"),
        ("Ann Berg left the Holm & Dahl Trust.", "Ann Berg LEAVE Holm & Dahl Trust"),
        ("Ann is the founder and CEO of Acme.", "Ann FOUND Acme; Ann BE_CEO_OF Acme"),
        ("Bo Lind is the owner and chairman of Tessel.", "Bo Lind OWN Tessel"),
        ("Acme's chief executive, Ann Berg, resigned.", "Ann Berg BE_CEO_OF Acme"),
        ("Acme's chairman is Bo Lind.", "Bo Lind BE_CHAIRMAN_OF Acme"),
        ("Acme Ltd grew. Acme CEO Ann Berg resigned.", "Ann Berg BE_CEO_OF Acme Ltd"),
        ("Bo Lind was named president of Acme.", "Bo Lind BE_PRESIDENT_OF Acme"),
        ("Bo Lind is a vice president of Acme.", "Bo Lind BE_VICE_PRESIDENT_OF Acme"),
        ("Harbor is a 1942 film by Orbit.", "Harbor BE_OF_YEAR 1942; Harbor BE_FILM_BY Orbit"),
        ("Eva Holm denies chest pain.", "Eva Holm DENY chest pain"),
        ("Acme lacks money.", "Acme LACK money"),
        ("Acme wants to buy Zenith.", "Acme INTENDED_BUY Zenith"),
        ("Ann Berg co-founded Acme.", "Ann Berg FOUND Acme"),
        ("Acme was taken over by Orbit.", "Orbit TAKE_OVER Acme"),
        ("Acme was renamed Orbit.", "Acme RENAME_AS Orbit"),
        ("Ann Berg (born May 4, 1950) is a chemist.", "Ann Berg BORN_IN May 4, 1950"),
        ("Ann Berg was born May 4, 1950.", "Ann Berg BORN_IN May 4, 1950"),
        (
            "Carl Weiss (March 4, 1920 – May 9, 1999) was a painter.",
            "Carl Weiss BORN_IN March 4, 1920; Carl Weiss DIE_IN May 9, 1999",
        ),
        (
            "Acme is a car maker founded on May 28, 1937 by the Labour Front and based in Bonn.",
            "Labour Front FOUND Acme",
        ),
        ("Sales rose 5%.", "Sales RISE_BY 5%"),
        ("Acme was sold.", "sold SELL Acme"),
        (
            "Ann Berg was born in Oslo on May 4, 1950.",
            "Ann Berg BORN_IN Oslo; Ann Berg BORN_IN May 4, 1950",
        ),
    ],
)
def test_the_edge_is_there(edges_of, text, expected):
    assert set(expected.split("; ")) <= set(edges_of(text))


@pytest.mark.parametrize(
    "text, false",
    [
        ("Ann Berg is a painter and CEO of Acme.", "Ann Berg BE_PAINTER_OF Acme"),
        ("Ann Berg is not the founder of Acme.", "Ann Berg FOUND Acme"),
        ("Ann Berg is the daughter of Acme's founder.", "Ann Berg BE_DAUGHTER_OF Acme"),
        ("Orbit appointed Bo Lind as CEO of Acme.", "Orbit BE_CEO_OF Acme"),
        ("Ann Berg is the former CEO of Acme.", "Ann Berg BE_CEO_OF Acme"),
        ("Acme bought Orbit and Zenith in 1990 and 1994, respectively.", "Orbit BUY_IN 1994"),
        ("Acme is not a company based in Oslo.", "Acme BASE_IN Oslo"),
    ],
)
def test_the_edge_is_not_there(edges_of, text, false):
    found = edges_of(text)
    assert found and false not in found


@pytest.mark.parametrize(
    "forms",
    [
        (
            "Acme acquired Zenith in 2019.",
            "Zenith was acquired by Acme in 2019.",
            "Acme's acquisition of Zenith in 2019 was costly.",
        ),
        ("Acme gave Bo Lind a prize.", "Acme gave a prize to Bo Lind."),
        ("Bo Lind did not sell Acme.", "Acme was not sold by Bo Lind."),
    ],
)
def test_all_forms_of_a_verb_give_the_same_edges(edges_of, forms):
    first, *others = (set(edges_of(text)) for text in forms)
    assert first and all(first <= other for other in others)


@pytest.mark.parametrize(
    "text, share",
    [
        ("Acme owns Zenith (9%).", 9),
        ("Acme owns 12.5% of Zenith.", 12.5),
        ("Acme owns a 30% stake in Zenith.", 30),
        ("Acme owns a stake in Zenith.", None),
    ],
)
def test_a_share_is_not_the_whole(edges_of, text, share):
    found = edges_of(text)
    assert list(found) == ["Acme OWN_SHARE Zenith"]
    assert found["Acme OWN_SHARE Zenith"].get("share") == share


def test_a_denial_keeps_all_its_roles(edges_of):
    found = edges_of("Bo Lind did not sell Acme in May 2019.")
    assert {key: edge["relation"] for key, edge in found.items()} == {
        "Bo Lind DENIED_SELL Acme": "did not sell Acme in May 2019"
    }


def test_a_price_belongs_to_its_purchase_and_has_its_value(bundled):
    text = "Acme bought Zenith for $5 million in June 2018. Orbit bought Zenith for €7bn."
    graph = build_graph(bundled(text))
    by_fact = {}
    for a, b, edge in graph.edges(data=True):
        node = graph.nodes[a if edge["edge_type"] == "BUY" else b]
        value = node["date"] or (node["unit"] and (node["amount"], node["unit"])) or node["name"]
        by_fact.setdefault(edge["fact_id"], set()).add(value)
    assert list(by_fact.values()) == [{"Acme", (5e6, "USD"), "2018-06"}, {"Orbit", (7e9, "EUR")}]


def test_the_score_counts_the_doubt_of_a_pronoun(bundled, edges_of):
    text = "Ann Berg founded Acme. She hired Bo Lind."
    doc = bundled(text)
    doubt = doc[5]._.sem_entity.scores[1]
    score = edges_of(text)["Ann Berg HIRE Bo Lind"]["score"]
    assert doubt < 1 and score == pytest.approx(doc._.sem_facts[1].score * doubt, abs=1e-4)


def test_adverbs_clauses_and_pronouns_are_no_nodes(bundled):
    text = "Acme later said that prices rose quickly. Someone sued Acme. Acme hired Bo Lind twice."
    assert {name for _, name in build_graph(bundled(text)).nodes(data="name")} == {
        "Acme",
        "Bo Lind",
    }


def test_a_firm_whose_name_is_a_word_counts_as_named(edges_of):
    text = "Deals\n\nOrbit was acquired by Nordvik in June 2018 for $7.5 million."
    assert "Nordvik ACQUIRE Orbit" in edges_of(text, named=True)


def test_a_contracts_terms_are_its_own_but_its_firms_are_not(bundled):
    text = "Nordvik Ltd shall pay Governmental Authorities. " * 5
    names = [name for _, name in build_graph(bundled.pipe([text, text])).nodes(data="name")]
    assert sorted(names) == ["Governmental Authorities"] * 2 + ["Nordvik Ltd"]


def test_a_longer_name_that_ends_in_a_surname_is_not_its_bearer(bundled):
    doc = bundled('Ann Berg sang. Eva "Evie" Berg sued Acme.')
    doc._.sem_entities = [[doc[0:2], doc[8:9]], [doc[10:11]]]
    graph = build_graph(doc, min_score=0)
    assert doc[8].text == "Berg" and 'Eva "Evie" Berg' in dict(graph.nodes(data="name")).values()


def test_namesakes_in_one_text_stay_apart(edges_of):
    found = edges_of("Ann Berg was born in Paris, Texas. Bo Lind lives in Paris, France.")
    assert set(found) == {"Ann Berg BORN_IN Paris, Texas", "Bo Lind LIVE_IN Paris, France"}


def test_the_company_is_an_articles_topic_unless_another_is_near(edges_of):
    opening = "Tessel Systems, Inc. is a software company. " + "Tessel hired staff. " * 8
    found = edges_of(opening + "Prices rose. Sales fell. The company moved to Oslo.")
    assert "Tessel Systems, Inc. MOVE_TO Oslo" in found
    found = edges_of(opening + "Orbit Ltd sued Veltra Ltd. The company moved to Oslo.")
    assert "Tessel Systems, Inc. MOVE_TO Oslo" not in found


def test_python_takes_aliases_and_examples(edges_of):
    examples = {"deal": ["[Acme](buyer) bought [Zenith](target)."]}
    options = {"examples": examples, "aliases": {"Orbit Group": ["Orbit"]}, "named": True}
    found = edges_of("Orbit was bought by Tessel. Tessel makes boats.", **options)
    assert set(found) == {"deal BUYER Tessel", "deal TARGET Orbit Group", "Tessel BUY Orbit Group"}
