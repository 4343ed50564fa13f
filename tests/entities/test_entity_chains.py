"""The guards, on links that are given and not predicted."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp.entities.candidates import Index, find_candidates
from spacy_sdp.entities.chains import LinkChances, find_groups
from spacy_sdp.entities.found import Mentions
from spacy_sdp.entities.naming import make_chains
from spacy_sdp.entities.passage import Passage, attach, join

LABELS = ["person", "organization"]


def passage_of(words):
    zeros = np.zeros(len(words), int)
    sentence = np.cumsum([0, *(word == "." for word in words[:-1])])
    return Passage(words, zeros, zeros, sentence, attach(len(words), [], {}))


def resolve(phrases, links, min_score=0.6, label="person"):
    """Each phrase is a sentence and a mention. `links` maps pairs of them to chances."""
    words, rows = [], []
    for phrase in phrases:
        start = len(words)
        words += [*phrase.split(), "."]
        name_start = start + phrase.startswith("Mr") if phrase[0].isupper() else -1
        rows.append((len(words) - 2, start, len(words) - 1, name_start))
    types = np.tile(np.eye(2)[LABELS.index(label)], (len(rows), 1))
    mentions = Mentions(
        passage_of(words),
        *np.array(rows).T,
        np.ones(len(rows)),
        types,
        LABELS,
        np.zeros(len(rows), int),
    )
    pairs, chances = np.array(list(links), int).reshape(-1, 2), np.array(list(links.values()))
    found = find_groups(mentions, LinkChances(*pairs.T, chances, chances), min_score)
    names = {}
    for chain in make_chains(mentions, *found, np.arange(len(words))):
        naming = None if chain.naming is None else chain.mentions[chain.naming]
        first = naming and max(naming.start, naming.name_start)
        for mention in chain.mentions:
            names[mention.head] = naming and " ".join(words[first : naming.end])
    return [names[row[0]] for row in rows]


def test_chances_add_up_along_links():
    links = {(1, 0): 1.0, (2, 1): 0.45, (2, 0): 0.45}
    assert resolve(["Ann Berg", "she", "her"], links) == ["Ann Berg"] * 3


def test_an_unsure_pronoun_and_those_that_follow_it_stay_unresolved():
    links = {(2, 0): 0.52, (2, 1): 0.48, (3, 2): 1.0}
    assert resolve(["Ann", "Eva", "she", "her"], links)[2:] == [None, None]
    assert resolve(["Ann", "Eva", "she", "her"], links, 0.0)[2:] == ["Ann", "Ann"]


@pytest.mark.parametrize(
    "names",
    [("Ann Berg", "Tom Berg"), ("Mr Berg", "Mrs Berg"), ("Tom Berg", "Tom Berg Jr"), ("Al", "Bo")],
)
def test_unlike_names_stay_apart_however_sure_the_link(names):
    assert resolve(names, {(1, 0): 1.0}, 0.0) == list(names)


def test_names_are_not_joined_by_way_of_a_short_form_or_a_description():
    links = {(1, 0): 1.0, (2, 1): 1.0}
    assert resolve(["Ann Berg", "Berg", "Tom Berg"], links) == ["Ann Berg", "Ann Berg", "Tom Berg"]
    assert resolve(["Acme", "the firm", "Bolt"], links, label="organization")[2] == "Bolt"


def test_a_surname_goes_to_its_only_owner():
    assert resolve(["Ann Berg", "Tom Lund", "Berg"], {})[2] == "Ann Berg"


def test_a_name_that_starts_several_firms_names_is_not_lengthened():
    names = ["Sony Corporation", "Sony", "Sony Music"]
    assert resolve(names[:2], {(1, 0): 1.0}, label="organization") == ["Sony Corporation"] * 2
    assert resolve(names, {(1, 0): 1.0}, label="organization")[1:] == ["Sony", "Sony Music"]


def test_a_surname_is_not_that_of_somebody_named_pages_before():
    assert resolve(["Tom Watson", "word " * 20 + "end", "Watson"], {})[2] == "Tom Watson"
    assert resolve(["Tom Watson", "word " * 1200 + "end", "Watson"], {})[2] == "Watson"


def test_a_shared_surname_does_not_go_to_whoever_was_named_last():
    filler = "word " * 700 + "end"
    phrases = ["Tom Watson", filler, "Eva Watson", "Watson", filler, "Watson"]
    assert "Eva Watson" not in resolve(phrases, {})[3:]


def test_a_wrong_pronoun_does_not_hand_a_surname_to_a_relative():
    phrases = ["Tom Berg", "he", "he", "he", "Carl Berg", "Berg", "they"]
    links = {(1, 0): 1.0, (2, 1): 1.0, (3, 2): 1.0, (6, 5): 1.0}
    assert resolve(phrases, links)[5] == "Tom Berg"


def test_a_shared_first_name_is_nobodys():
    names = [*["Anne Berg"] * 4, "Anne Lund", "Anne"]
    assert resolve(names, {})[-1] == "Anne"


def test_a_shared_surname_is_nobodys():
    assert resolve(["Ann Berg", "Tom Berg", "Berg"], {(2, 1): 1.0})[2] == "Berg"


def test_a_shared_surname_goes_by_gender_or_to_the_subject_of_the_text():
    phrases = ["Ann Berg", "she", "Tom Berg", "he", "Berg", "his"]
    assert resolve(phrases, {(1, 0): 1.0, (3, 2): 1.0, (5, 4): 1.0})[4:] == ["Tom Berg"] * 2
    phrases = ["Ann Berg", "she", "her", "Tom Berg", "Berg"]
    assert resolve(phrases, {(1, 0): 1.0, (2, 1): 1.0, (4, 3): 1.0})[4] == "Ann Berg"


NAMES = ["Ann Berg", "Al Berg", "Berg", "AB", "BERG", "Ann", "Al", "Mr Berg", "A. Berg", "Ab"]


@given(st.lists(st.sampled_from(NAMES), min_size=1, max_size=12), st.randoms(use_true_random=False))
def test_every_name_ends_in_one_entity(names, rng):
    links = {(i, rng.randrange(i)): 0.9 for i in range(1, len(names))}
    assert all(resolve(names, links))


def test_one_entity_is_not_both_he_and_she():
    links = {(1, 0): 1.0, (2, 0): 0.8}
    assert resolve(["Kim Berg", "he", "she"], links) == ["Kim Berg", "Kim Berg", None]


def test_a_later_and_narrower_name_is_of_another_thing():
    link = {(1, 0): 1.0}
    assert resolve(["House", "White House"], link, label="organization")[0] == "House"
    assert resolve(["Yale", "Yale College"], link, label="organization")[0] == "Yale College"


@pytest.mark.parametrize("later", ["the Tenant", "Tenant"])
def test_the_terms_of_a_contract_stay_apart(later):
    assert resolve(["the Landlord", later], {(1, 0): 1.0}, 0.0)[1] == later
    links = {(1, 0): 1.0, (2, 0): 1.0}
    assert resolve(["Ann Berg", "the Landlord", later], links)[1:] == ["Ann Berg", later]


def test_a_coordination_is_no_she():
    assert resolve(["friends and", "she"], {(1, 0): 1.0}, 0.0)[1] is None


def test_a_firm_is_no_she_and_a_person_no_it():
    assert resolve(["Nordkraft", "she"], {(1, 0): 1.0}, 0.0, "organization")[1] is None
    assert resolve(["Ann Berg", "it"], {(1, 0): 1.0}, 0.0)[1] is None


def test_i_outside_a_quotation_has_no_name():
    assert resolve(["Ann Berg", "me"], {}) == ["Ann Berg", None]


def mentions_of(documents):
    passage = join([passage_of(words) for words in documents])
    head = np.arange(len(passage))
    name_start = np.where([word.istitle() for word in passage.words], head, -1)
    types = np.tile([0.8, 0.2], (len(head), 1))
    return Mentions(
        passage, head, head, head + 1, name_start, np.ones(len(head)), types, LABELS, 0 * head
    )


WORDS = st.sampled_from(["Ann", "Bo", "firm", "she", "it", "they", "that", "me"])
DOCUMENTS = st.lists(st.lists(WORDS, min_size=1, max_size=12), min_size=1, max_size=3)


@given(DOCUMENTS, st.integers(0, 3), st.integers(0, 2))
def test_neighbours_agree_with_a_plain_search(documents, before, after):
    mentions = mentions_of(documents)
    form, document, named = mentions.passage.form, mentions.passage.document, mentions.is_named
    found = Index(mentions, named, form).neighbours(~named, form[0].item(), before, after)
    expected = []
    for i in np.flatnonzero(~named):
        fitting = np.flatnonzero(named & (form == form[0]) & (document == document[i]))
        earlier, later = fitting[fitting < i][::-1][:before], fitting[fitting > i][:after]
        expected += [(i, j) for j in sorted([*earlier, *later])]
    assert list(zip(*found)) == expected


@given(DOCUMENTS, st.randoms(use_true_random=False))
def test_any_links_give_a_partition_within_documents(documents, rng):
    mentions = mentions_of(documents)
    asker, candidate = find_candidates(mentions)
    weights = np.array([rng.random() ** 4 for _ in asker])
    chances = weights / (0.01 + np.bincount(asker, weights, len(mentions)))[asker]
    groups, scores = find_groups(mentions, LinkChances(asker, candidate, chances, chances), 0.3)
    assert sorted(sum(groups, [])) == list(range(len(mentions)))
    assert all(len(set(mentions.passage.document[group])) == 1 for group in groups)
    assert all(0.3 <= score <= 1 for score in scores)
