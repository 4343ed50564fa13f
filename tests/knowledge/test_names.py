"""Which names are one node, without a model."""

from collections import defaultdict

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp import SdpError
from spacy_sdp.knowledge.aliases import Aliases
from spacy_sdp.knowledge.elements import Edge, to_elements
from spacy_sdp.knowledge.mentions import DATE, NAME, OTHER, End, Use


def name(text, type="organization", region="", count=1, written=None, born=None, **notes):
    return Use(text, region, type, written or text, **notes), count, born


def person(text, **more):
    return name(text, "person", **more)


def place(text, region=""):
    return name(text, "place", region)


def nodes_of(*documents, aliases=None):
    """The node of each document's first name. A document is a name or a list of them."""
    rows = []
    for number, names in enumerate(documents):
        names = names if isinstance(names, list) else [names]
        use, _, born = names[0]
        other = End(DATE, born, "time", born) if born else End(OTHER, "it", "phrase")
        row = {"document": number, "doc": 0, "fact": 0, "edge_type": "BORN_IN"}
        row |= {"uses": [[*each, count] for each, count, _ in names]}
        row |= dict.fromkeys(["predicate", "subject", "object"])
        rows.append(row | {"ends": [End(NAME, use.name, use.type, use.region), other]})
    return [each.source for each in to_elements(rows, Aliases(aliases)) if isinstance(each, Edge)]


@pytest.mark.parametrize(
    "one, other",
    [
        (name("Nordvik Ltd"), name("Nordvik Ltd.")),
        (name("Tessel, Inc."), name("TESSEL Incorporated")),
        (name("Tessel GmbH"), name("Tessel")),
        (name("Nord-Vik, Inc."), name("Nordvik Inc.")),
        (name("Berg & Lind"), name("Berg and Lind")),
        (person("Helen R. Foster"), person("Helen Foster")),
        (person("Helen R. Foster"), person("Helen Rose Foster")),
        (person("President Omar Haddad"), person("Omar Haddad")),
        (person('Omar "Ozzy" Haddad'), person("Omar Haddad")),
        (place("Dayton", "Ohio"), place("Dayton")),
        (place("Milan", "Ohio"), [place("Milan"), place("Ohio"), place("Oslo")]),
        (person("Veltra"), name("Veltra")),
        (name("NOS"), [name("Nordic Oil Services"), name("Nordic Oil Services", written="NOS")]),
    ],
)
def test_variants_are_one_node(one, other):
    first, second = nodes_of(one, other)
    assert first is second


@pytest.mark.parametrize(
    "names",
    [
        [name("Tessel Ltd"), name("Tessel GmbH"), name("Tessel")],
        [person("Helen R. Foster"), person("Helen M. Foster"), person("Helen Foster")],
        [person("Omar Haddad Jr."), person("Omar Haddad")],
        [person("Omar Haddad", born="1920"), person("Omar Haddad", born="1971")],
        [place("Paris", "Texas"), place("Paris", "France"), place("Paris")],
        [place("Milan", "Ohio"), [place("Milan"), place("Italy"), place("Rome")]],
        [name("Amazon", "place", count=3), name("Amazon", count=3)],
        [person("Ford", has_gender=True), name("Ford")],
        [name("Tessel 1.3", "object"), name("Tessel 13", "object")],
        [name("Oslo Star", has_article=True), name("Oslo Star Company", has_article=True)],
        [person("Ann Adams"), person("Anna Dams")],
        [name("Apollo 11", "object"), name("Apollo 12", "object")],
        *(
            [each, each]
            for each in (
                name("CEO", has_article=True),
                name("Board of Directors", has_article=True),
                name("Audit Committee"),
                name("the Landlord"),
                name("Licensee", has_article=True),
                name("Receiving Party", has_article=True),
                name("Target Group", is_term=True),
                name("Confidential Information", "abstract"),
                person("Chief Financial Officer"),
                person("Dr. Berg"),
                name("AC"),
                name("Supreme Court", "place", has_article=True),
                person("Holy Roman Emperor", has_article=True),
                name("Section 3.2", "abstract"),
                name("Exhibit B"),
                name("Title Company", is_term=True),
            )
        ),
    ],
)
def test_rivals_and_local_names_stay_apart(names):
    assert len({node.id for node in nodes_of(*names)}) == len(names)


def test_all_mentions_decide_one_type_and_the_name():
    nodes = nodes_of(place("Veltra"), name("Veltra"), name("Veltra", "abstract"), name("VELTRA"))
    assert all(node is nodes[0] for node in nodes)
    fields = nodes[0].fields
    assert (fields["name"], fields["type"], fields["aliases"]) == (
        "Veltra",
        "organization",
        "VELTRA",
    )


def test_a_surname_joins_its_full_name_from_another_passage():
    passages = [person("Haddad"), person("Omar Haddad"), person("Omar Haddad", written="Haddad")]
    assert nodes_of(passages)[0].fields["name"] == "Omar Haddad"
    rival = [person("Lina Haddad"), person("Lina Haddad", written="Haddad")]
    assert nodes_of(passages + rival)[0].fields["name"] == "Haddad"


def test_aliases_join_what_the_text_does_not():
    aliases = {"Tessel": ["the big T", "Tessel Works"], "Omar Haddad": "Haddad"}
    names = name("Tessel Works"), name("Big T"), person("Haddad"), person("Omar Haddad")
    a, b, c, d = nodes_of(*names, aliases=aliases)
    assert (a, c) == (b, d) and [a.fields["name"], c.fields["name"]] == list(aliases)


@pytest.mark.parametrize(
    "file, text, message",
    [
        ("a.yml", "A: [B]\nC: [b]", "a.yml, line 2: 'b' cannot be both 'A' and 'C'"),
        ("a.yml", "A: [B]\nC: [1]", "a.yml, line 2: the aliases of 'C' are not all text"),
        ("a.yml", "A: [B]\nC: [D\nE", "a.yml, line 3"),
        ("a.json", '{"A":\n[}', "a.json, line 2: not JSON"),
        ("a.yml", "- A", "these are no aliases"),
    ],
)
def test_bad_aliases_are_refused_with_their_line(tmp_path, file, text, message):
    (tmp_path / file).write_text(text)
    with pytest.raises(SdpError, match=message):
        Aliases(tmp_path / file)


FIRMS = st.builds(
    lambda first, form, type, count: name(f"{first} {form}".strip(), type, count=count),
    st.sampled_from(["Tessel", "Veltra"]),
    st.sampled_from(["", "Ltd", "Ltd.", "GmbH"]),
    st.sampled_from(["organization", "place", "abstract"]),
    st.sampled_from([1, 3]),
)
PEOPLE = st.sampled_from(["", "R. ", "Rose ", "Ruth ", "M. "]).map(
    lambda middle: person(f"Helen {middle}Foster")
)


@given(st.lists(FIRMS | PEOPLE, max_size=7), st.randoms())
def test_no_node_has_rivals_and_the_order_of_documents_does_not_count(names, random):
    def groups(names):
        found = defaultdict(set)
        for each, node in zip(names, nodes_of(*names), strict=True):
            found[node.id].add(each)
        return set(map(frozenset, found.values()))

    for group in groups(names):
        words = {word.rstrip(".") for use, _, _ in group for word in use.name.split()}
        for rivals in ({"Ltd", "GmbH"}, {"Rose", "Ruth", "M"}, {"R", "M"}, {"Tessel", "Veltra"}):
            assert len(words & rivals) < 2
    assert groups(random.sample(names, len(names))) == groups(names)


@given(st.text(min_size=1).filter(str.strip), st.sampled_from(["person", "place", "event"]))
def test_any_text_can_be_a_name(text, type):
    assert nodes_of(name(text, type))[0].fields["name"] == text
