"""Learns the rules of `fact.score`.

python -m scripts.fact_scores [--cache FILE] [-o WEIGHTS]

First from Redwoods' dev profiles, where a fact is right if the gold graph gives it too, which shows
the parser's mistakes. Then from model-labelled facts of whole documents, which show those of the
rules as well. It needs the folders `redwoods` and `whole` in SDP_DATA or assets/. The figures that
it prints are from documents that were held out.
"""

import argparse
import zlib
from collections import Counter
from pathlib import Path

import numpy as np
import spacy
import srsly

from spacy_sdp.facts.scoring.risks import OF_ROLES
from spacy_sdp.facts.scoring.score import ODDS, WEIGHTS, RiskModel

from .bundled.boosting import boost
from .bundled.judged_facts import Judged, against_gold_graphs, against_labels
from .running import run_script

# How many rules each kind of label adds, and how far each rule goes.
_OF_GOLD, _OF_LABELS, _RATE = 120, 600, 0.1
# The share of the first rules' weights that stays: a phrase that differs is often still true.
_KEPT = 0.3
_FOLDS = 5
# Rarer risks get no rule.
_MIN_COUNT = 15


def learn(first: list[list], labelled: list[Judged], names: list[str]) -> dict:
    rules = [[*rule[:4], round(_KEPT * rule[4], 4)] for rule in first]
    bias, rules = boost(
        [x.risks for x in labelled], [x.right for x in labelled], names, _OF_LABELS, _RATE, rules
    )
    return {"bias": bias, "rules": rules}


def report(name: str, first: list[list], labelled: list[Judged], names: list[str]) -> None:
    folds = np.array([zlib.crc32(each.document.encode()) % _FOLDS for each in labelled])
    right, logits = np.array([each.right for each in labelled]), np.zeros(len(labelled))
    for fold in range(_FOLDS):
        model = RiskModel(**learn(first, [x for x, n in zip(labelled, folds) if n != fold], names))
        logits[folds == fold] = model.logits(
            [x.risks for x, n in zip(labelled, folds) if n == fold]
        )
    is_contract = np.array([bool(each.risks["contract"]) for each in labelled])
    for genre, own in (("prose", ~is_contract), ("contracts", is_contract)):
        area = (logits[own & right][:, None] > logits[own & ~right]).mean()
        kept = logits > np.log(ODDS)
        print(
            f"{name}, {genre}: {own.sum()} facts, {1 - right[own].mean():.1%} wrong. "
            f"AUC {area:.2f}. Above 0.5: {kept[own & right].mean():.0%} of the right ones, "
            f"{1 - right[own & kept].mean():.1%} wrong."
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cache", type=Path, help="a folder to keep the parses in")
    parser.add_argument("-o", "--output", type=Path, default=WEIGHTS)
    options = parser.parse_args()
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph")
    nlp.add_pipe("sdp_roles")
    gold, labelled = (
        list(against_gold_graphs(nlp, options.cache)),
        list(against_labels(nlp, options.cache)),
    )
    print(f"{len(gold)} facts against gold graphs, and {len(labelled)} labelled ones")
    counts = Counter(name for each in labelled for name, risk in each.risks.items() if risk)
    models = {}
    for model, unknown in (("with roles", ()), ("graph alone", OF_ROLES)):
        names = sorted(name for name in counts.keys() - unknown if counts[name] >= _MIN_COUNT)
        first = boost([x.risks for x in gold], [x.right for x in gold], names, _OF_GOLD, _RATE)[1]
        report(model, first, labelled, names)
        models[model] = learn(first, labelled, names)
    options.output.write_text(srsly.json_dumps(models).replace("],[", "],\n[") + "\n")


if __name__ == "__main__":
    run_script(main)
