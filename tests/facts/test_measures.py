"""The benchmarks' scorers, and floors just under the figures in docs/facts.md."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from scripts.bundled.boosting import boost
from spacy_sdp.facts.scoring.score import RiskModel

OPTIONS = SimpleNamespace(model=None, weights="fast", no_roles=False, cache=None)


@pytest.mark.slow
def test_denial_and_modality_with_the_bundled_parser(benchmark, read):
    denial = benchmark("denial")
    labelled = denial.read_labelled(Path(__file__).with_name("labelled.txt"))
    right = [denial.is_right(doc, marks) for doc, marks in read.pipe(labelled, as_tuples=True)]
    assert len(right) == 380 and sum(right) >= 369


@pytest.mark.slow
def test_the_floor_on_negex(benchmark, sdp_data):
    negex = benchmark("negex")
    findings = list(negex.read_findings(sdp_data / "factuality/negex-dev.tsv.gz"))
    found = negex.find_denied(findings, OPTIONS)
    assert negex.score([(each.denied, denied) for each, denied in zip(findings, found)])[2] >= 97


@pytest.mark.slow
def test_the_floor_on_benchie(benchmark, sdp_data):
    benchie = benchmark("benchie")
    gold = benchie.read_gold(sdp_data / "benchie/dev.txt.gz")
    assert benchie.score(zip(gold, benchie.extract(gold, OPTIONS)))[2] >= 49.5


@pytest.mark.slow
def test_the_floor_on_carb(benchmark, sdp_data):
    carb = benchmark("carb")
    gold = carb.read_gold(sdp_data / "carb/dev.tsv.gz")
    assert carb.score(gold, carb.extract(list(gold), OPTIONS)).f1 >= 58.0


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:This model is for English")
def test_the_floor_on_propbank(benchmark, sdp_data):
    propbank = benchmark("propbank")
    gold = list(propbank.read_gold(sdp_data / "propbank/en_ewt-up-dev.conllu.gz"))
    docs = benchmark("parses").parse_sentences((each.words for each in gold), OPTIONS)
    assert propbank.score(zip(gold, map(propbank.roles_of_facts, docs)))["F1"] >= 88.2


@pytest.mark.slow
def test_the_floor_on_duties(benchmark, sdp_data):
    duties = benchmark("duties")
    judged = list(duties.judge(Path(__file__).with_name("duties.tsv"), sdp_data, OPTIONS))
    assert duties.share_right([each for each in judged if each.duty != "none"]) >= 91
    assert duties.share_right([each for each in judged if each.duty == "none"]) >= 93


@pytest.mark.slow
def test_no_ban_in_real_contracts_is_taken_for_its_opposite(benchmark, sdp_data):
    duties = benchmark("duties")
    judged = list(duties.judge(Path(__file__).with_name("contract_duties.tsv"), sdp_data, OPTIONS))
    assert {each.found for each in judged if each.duty == "prohibition"} <= {"prohibition", "none"}
    assert duties.share_right([each for each in judged if each.duty != "none"]) >= 87


def test_benchie_scorer_gives_the_published_systems_figures(benchmark, sdp_data):
    benchie = benchmark("benchie")
    gold = benchie.read_gold(sdp_data / "benchie/dev.txt.gz")
    system = benchie.read_system(sdp_data / "benchie/dev.clausie.tsv.gz", gold)
    assert [round(value, 1) for value in benchie.score(zip(gold, system))] == [57.1, 25.6, 35.4]


def test_boosting_finds_a_planted_rule():
    rng = np.random.default_rng(0)
    examples = [dict(zip("abc", row)) for row in rng.integers(0, 2, (4000, 3)).tolist()]
    right = [rng.random() < (0.2 if x["a"] and x["b"] else 0.9) for x in examples]
    bias, rules = boost(examples, right, "abc", 80, 0.3)
    model = RiskModel(bias, rules)
    chances = 1 / (1 + np.exp(-model.logits([{"a": 1, "b": 1}, {"a": 1, "c": 1}, {}])))
    assert chances == pytest.approx([0.2, 0.9, 0.9], abs=0.04)
    assert all(rule[-1] <= 0 for rule in rules)


def test_carb_scorer_gives_the_official_figures(benchmark, sdp_data):
    carb = benchmark("carb")
    gold = carb.read_gold(sdp_data / "carb/dev.tsv.gz")
    scores = carb.score(gold, carb.read_system(sdp_data / "carb/dev.system.tsv.gz"))
    assert [round(value, 1) for value in scores[:3]] == [60.6, 46.9, 52.9]


def test_carb_scorer_takes_the_best_threshold(benchmark):
    carb = benchmark("carb")
    gold = {"s": [carb.Extraction("sold", ["Bo", "the car"])]}
    found = [carb.Extraction("sold", ["Bo", "car"], 0.9), carb.Extraction("is", ["Bo", "x"], 0.2)]
    # All three words are right, and they are three of gold's four.
    assert carb.score(gold, {"s": found}) == pytest.approx((100, 75, 600 / 7, 0.9))


def test_propbank_scorer_matches_a_head_or_a_word_above_it(benchmark, make_doc):
    propbank = benchmark("propbank")
    doc = make_doc("Bo sold two cars here", "")
    gold = propbank.Gold([], [1, -1, 3, 1, 1], {1: {0: "ARG0", 3: "ARG1", 4: "ARGM-LOC"}})
    above, outside, exact = (
        [SimpleNamespace(head=doc[head], phrase=doc[head:end])]
        for head, end in [(2, 4), (2, 3), (4, 5)]
    )
    assert propbank.score([(gold, {1: [above, outside, exact]})]) == pytest.approx(
        {"precision": 200 / 3, "recall": 200 / 3, "core recall": 50, "F1": 200 / 3}
    )
