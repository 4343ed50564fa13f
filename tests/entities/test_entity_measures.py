from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp.entities.gold import Tree, mention_in_tree
from spacy_sdp.entities.measures import best_matching, count_links, count_pronouns, summarise
from spacy_sdp.entities.mention import Mention

CELLS = st.tuples(st.integers(0, 4), st.integers(0, 4))


@given(st.dictionaries(CELLS, st.floats(0, 1), max_size=14))
def test_matching_agrees_with_brute_force(gains):
    best = max(sum(gains.get(c, 0) for c in enumerate(order)) for order in permutations(range(5)))
    assert best_matching(gains) == pytest.approx(best)


def test_conll_measures_on_a_case_worked_by_hand():
    counts = count_links(["abc", "defg", "z"], ["ab", "cd", "fghi"])
    shares = {key: counts[key] / counts[f"{key}_of"] for key in counts if key[-3:] != "_of"}
    assert shares == pytest.approx(
        {"muc_r": 0.4, "muc_p": 0.4, "b3_r": 35 / 84, "b3_p": 0.5}
        | {"ceafe_r": 1.3 / 2, "ceafe_p": 1.3 / 3}
    )
    assert summarise(counts)["coref_f"] == pytest.approx((0.4 + 5 / 11 + 0.52) / 3)


def tree(text):
    words, tags, heads, relations = zip(*(word.split("/") for word in text.split()))
    return Tree(words, tags, list(map(int, heads)), relations)


def test_a_pronoun_is_right_only_with_the_heads_of_its_own_chain():
    gold = tree(
        "Ann/PROPN/2/nmod 's/PART/0/case son/NOUN/3/nsubj said/VERB/3/root he/PRON/5/nsubj "
        "saw/VERB/3/ccomp her/PRON/5/obj it/PRON/5/expl"
    )
    clusters = [[(0, 3), (4, 5)], [(0, 2), (6, 7)]]
    son, ann = Mention(2, 0, 3), Mention(0, 0, 1)
    scores = summarise(count_pronouns(gold, clusters, {4: son, 6: son, 7: ann}))
    assert (scores["pronoun_p"], scores["pronoun_r"], scores["he_she_p"]) == (1 / 3, 0.5, 0.5)
    assert summarise(count_pronouns(gold, clusters, {4: ann, 6: ann}))["pronoun_r"] == 0.5


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Dr/PROPN/1/nmod Ann/PROPN/1/root Berg/PROPN/1/flat 's/PART/1/case", (2, 0, 3, 1)),
        ("a/DET/1/det man/NOUN/1/root who/PRON/3/nsubj sang/VERB/1/acl:relcl", (1, 0, 2, -1)),
        ("Ann/PROPN/0/root and/CCONJ/2/cc Bo/PROPN/0/conj", (1, 0, 3, -1)),
        ("the/DET/1/det President/PROPN/1/root", (1, 0, 2, -1)),
        ("he/PRON/1/nsubj sang/VERB/1/root", None),
    ],
)
def test_gold_mentions_are_cut_to_their_core(text, expected):
    mention = mention_in_tree(tree(text), 0, len(text.split()), is_person=True)
    assert (mention and mention[:4]) == expected
