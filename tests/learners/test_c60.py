import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import srsly
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp import ModelError, SdpError
from spacy_sdp.learners.c60 import learn_rules
from spacy_sdp.learners.rule_index import ANY, RuleIndex
from spacy_sdp.learners.rules import Rule, RuleList, format_rules

NAMES = ["a", "b", "c", "d"]
SEARCHES = ["greedy", "exhaustive"]

rows = st.fixed_dictionaries({name: st.sampled_from(["", "_", "é"]) for name in NAMES})
unseen_rows = st.fixed_dictionaries({n: st.sampled_from(["", "_", "é", "new"]) for n in NAMES})
datasets = st.lists(st.tuples(rows, st.sampled_from("XYZ")), min_size=1, max_size=40)


def columns_of(examples):
    return {name: [row[name] for row in examples] for name in NAMES}


def learn(data, **settings):
    return learn_rules(columns_of([row for row, _ in data]), [c for _, c in data], **settings)


def matches(conditions, row):
    return conditions.items() <= row.items()


def scan(data, conditions, label):
    classes = [c for row, c in data if matches(conditions, row)]
    return Rule(conditions, label, classes.count(label), len(classes) - classes.count(label))


def ratio(rule):
    return Fraction(rule.positives + 1, rule.positives + rule.negatives + 2)


def greedy_by_scanning(data, min_count, anchor=None):
    """The paper's description, word for word, but for the anchor."""
    for row, label in data:
        rule = scan(data, {anchor: row[anchor]} if anchor else {}, label)
        if anchor:
            if rule.positives < min_count:
                continue
            yield rule
        while True:
            options = [scan(data, {**rule.conditions, name: row[name]}, label) for name in NAMES]
            best = max((r for r in options if r.positives >= min_count), key=ratio, default=rule)
            if ratio(best) <= ratio(rule):
                break
            rule = best
            yield rule


@given(datasets, st.sampled_from(SEARCHES))
def test_counts_are_those_of_a_scan_and_rules_are_sorted(data, search):
    rules = list(learn(data, search=search))
    assert rules == [scan(data, rule.conditions, rule.label) for rule in rules]
    assert rules == sorted(rules, key=ratio, reverse=True)
    assert rules[-1].conditions == {}


@given(datasets, st.integers(1, 3), st.sampled_from([[], ["b"], ["d", "a"]]))
def test_greedy_search_follows_the_paper(data, min_count, anchors):
    rules = list(learn(data, min_count=min_count, anchors=anchors))
    expected = [
        r for start in anchors or [None] for r in greedy_by_scanning(data, min_count, start)
    ]
    assert all(rule in expected for rule in rules[:-1])
    for rule in expected:
        assert any(
            matches(r.conditions, rule.conditions) and ratio(r) >= ratio(rule) for r in rules
        )


@given(datasets)
def test_exhaustive_search_finds_the_best_rule_of_all(data):
    rules = learn(data, search="exhaustive")
    subsets = [names for size in range(5) for names in combinations(NAMES, size)]
    for (row, label), found in zip(data, rules.match(columns_of([row for row, _ in data]))):
        best = max(ratio(scan(data, {n: row[n] for n in names}, label)) for names in subsets)
        assert ratio(rules[found]) >= best


@given(datasets, st.lists(unseen_rows, max_size=20), st.sampled_from([0.0, 0.7, 0.99]))
def test_the_first_matching_rule_labels_an_example(data, examples, min_ratio):
    learnt = learn(data, min_ratio=min_ratio)
    rules = RuleList.from_data(srsly.msgpack_loads(srsly.msgpack_dumps(learnt.to_data())))
    assert list(rules) == list(learnt)
    assert all(rule.ratio > min_ratio for rule in rules)
    expected = [
        next((i for i, rule in enumerate(rules) if matches(rule.conditions, row)), -1)
        for row in examples
    ]
    assert rules.match(columns_of(examples)).tolist() == expected
    labels = [rules[i].label if i >= 0 else None for i in expected]
    assert rules.predict(columns_of(examples)) == labels


@given(datasets)
def test_the_order_of_examples_does_not_matter(data):
    assert learn(data).to_data() == learn(data[::-1]).to_data()


@given(datasets, st.sampled_from(SEARCHES), st.sampled_from([0.01, 0.3, 0.99]))
def test_rules_with_a_learnt_order_count_all_examples(data, search, held_out):
    rules = list(learn(data, search=search, held_out=held_out))
    assert rules == [scan(data, rule.conditions, rule.label) for rule in rules]
    assert rules[-1].conditions == {}


@given(st.lists(st.tuples(*[st.integers(ANY, 1)] * 3), min_size=1, unique=True), st.data())
def test_all_matches_are_those_of_a_scan(patterns, data):
    examples = data.draw(st.lists(st.tuples(*[st.integers(ANY, 2)] * 3)))
    found, rules = RuleIndex(np.array(patterns)).all_matches(
        np.array(examples, int).reshape(-1, 3).T
    )
    assert found.tolist() == sorted(found)
    assert sorted(zip(found, rules)) == [
        (i, j)
        for i, example in enumerate(examples)
        for j, pattern in enumerate(patterns)
        if all(wanted in (ANY, value) for wanted, value in zip(pattern, example))
    ]


def test_held_out_examples_show_which_feature_to_trust():
    """The word decides the class. What goes before it only seems to, where it is rare."""

    def sample(size, rng):
        words = [rng.randrange(300) for _ in range(size)]
        classes = ["XY"[(word + (rng.random() < 0.15)) % 2] for word in words]
        before = [str(rng.randrange(2000)) for _ in words]
        return {"word": list(map(str, words)), "before": before}, classes

    rng = random.Random(0)
    train, (columns, classes) = sample(6000, rng), sample(3000, rng)

    def accuracy(**settings):
        found = learn_rules(*train, anchors=["word", "before"], **settings).predict(columns)
        return np.mean([a == b for a, b in zip(found, classes)])

    assert accuracy(smoothing=0.2) < 0.8
    assert accuracy(smoothing=0.2, held_out=0.2) > 0.83  # The noise allows 0.85.


def test_only_exhaustive_search_solves_exclusive_or():
    columns = {"a": list("0011" * 5), "b": list("0101" * 5)}
    classes = list("FTTF" * 5)
    assert learn_rules(columns, classes, search="exhaustive").predict(columns) == classes
    assert len(learn_rules(columns, classes)) == 1


def test_less_smoothing_favours_the_rule_of_a_rare_exception():
    columns = {"form": ["IMF"] * 2 + ["IBM"] * 18, "shape": ["XXX"] * 20}
    classes = ["named_n"] * 2 + ["named"] * 18
    assert learn_rules(columns, classes).predict(columns) == ["named"] * 20
    rules = RuleList.from_data(learn_rules(columns, classes, smoothing=0.1).to_data())
    assert rules.predict(columns) == classes
    assert rules[1].ratio == pytest.approx(2.1 / 2.2)


def test_more_examples_than_one_batch():
    columns = {"n": [str(i % 7) for i in range(10_000)]}
    assert learn_rules(columns, columns["n"]).predict(columns) == columns["n"]


def test_rules_print_as_in_the_paper():
    rules = [
        Rule({"lemma": "the", "POS": "DT"}, "q:i-h-h", 227, 0),
        Rule({"POS": "CD"}, "card:i-i-c", 147, 9),
        Rule({"lemma": "_"}, "", 13, 1),
    ]
    assert format_rules(rules).splitlines() == [
        "     lemma  POS         class       p    n  Laplace",
        "if(  the    DT   )then  q:i-h-h     227  0  0.996",
        "if(  _      CD   )then  card:i-i-c  147  9  0.937",
        "if(  '_'    _    )then  ''          13   1  0.875",
    ]
    assert str(rules[1]) == "if POS = 'CD' then 'card:i-i-c' (p=147, n=9, ratio=0.937)"


@pytest.mark.parametrize(
    "columns, classes, settings, message",
    [
        ({}, [], {}, "at least one feature"),
        ({"a": []}, [], {}, "no examples"),
        ({"a": ["x"], "b": []}, ["X"], {}, "one value an example"),
        ({"a": ["x"]}, ["X", "Y"], {}, "1 examples, but 2 classes"),
        ({"a": ["x"]}, ["X"], {"smoothing": 0}, "above 0"),
        ({"a": ["x"]}, ["X"], {"search": "best"}, "greedy, exhaustive"),
        ({str(i): ["x"] for i in range(13)}, ["X"], {"search": "exhaustive"}, "at most 12"),
        ({"a": ["x"]}, ["X"], {"anchors": ["b"]}, "not among the features"),
        ({"a": ["x"]}, ["X"], {"anchors": ["a"], "search": "exhaustive"}, "takes none"),
        ({"a": ["x"]}, ["X"], {"held_out": 1}, "below 1"),
    ],
)
def test_bad_input_is_refused(columns, classes, settings, message):
    with pytest.raises(SdpError, match=message):
        learn_rules(columns, classes, **settings)


def test_a_missing_feature_is_named():
    with pytest.raises(SdpError, match="reads: tag"):
        learn_rules({"form": ["a"], "tag": ["DT"]}, ["q"]).predict({"form": ["a"]})


@pytest.mark.parametrize(
    "damage",
    [{"version": 2}, {"patterns": b"junk"}, {"values": [[]]}, {"labels": []}, {"features": []}],
)
def test_damaged_data_is_refused(damage):
    data = learn_rules({"a": list("xxy")}, list("XXY")).to_data()
    with pytest.raises(ModelError, match="saved rules"):
        RuleList.from_data({**data, **damage})
