"""Fits the weights of `fact.score` to labelled facts.

python -m scripts.fact_scores [LABELLED] [-o WEIGHTS]

LABELLED has a row for each fact: its document, whether it is right, and the numbers that
`spacy_sdp.facts.scoring.risks` gives it. The labels are a model's. The fit is a logistic regression in
which no risk can raise a score. The figures that it prints are from documents that were held out.
"""

import argparse
import csv
import zlib
from pathlib import Path

import numpy as np
import srsly

from spacy_sdp.facts.scoring.risks import OF_ROLES
from spacy_sdp.facts.scoring.score import ODDS, WEIGHTS

LABELLED = Path(__file__).with_suffix(".tsv")
# With few labels to go by, a weight stays near this.
PRIOR, PENALTY = -0.4, 1.5
FOLDS, STEPS = 5, 3000


def fit(risks: np.ndarray, right: np.ndarray) -> np.ndarray:
    """The bias, and then a weight for each column."""
    inputs = np.column_stack([np.ones(len(risks)), risks])
    weights = np.zeros(inputs.shape[1])
    rate = 1 / (np.linalg.norm(inputs, 2) ** 2 / 4 + PENALTY)
    for _ in range(STEPS):
        gradient = inputs.T @ (1 / (1 + np.exp(-inputs @ weights)) - right)
        gradient[1:] += PENALTY * (weights[1:] - PRIOR)
        weights -= rate * gradient
        weights[1:] = np.minimum(weights[1:], 0)
    return weights


def held_out_logits(risks: np.ndarray, right: np.ndarray, folds: np.ndarray) -> np.ndarray:
    logits = np.zeros(len(right))
    for fold in range(FOLDS):
        weights = fit(risks[folds != fold], right[folds != fold])
        logits[folds == fold] = weights[0] + risks[folds == fold] @ weights[1:]
    return logits


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("labelled", type=Path, nargs="?", default=LABELLED)
    parser.add_argument("-o", "--output", type=Path, default=WEIGHTS)
    options = parser.parse_args(arguments)
    with options.labelled.open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file, delimiter="\t")
    folds = np.array([zlib.crc32(row[0].encode()) % FOLDS for row in rows])
    table = np.array([row[1:] for row in rows], dtype=float)
    right, models = table[:, 0], {}
    for model, unknown in (("with roles", ()), ("graph alone", OF_ROLES)):
        names = [name for name in header[2:] if name not in unknown]
        risks = table[:, [header.index(name) - 1 for name in names]]
        models[model] = dict(zip(["bias", *names], fit(risks, right).round(3).tolist()))
        logits = held_out_logits(risks, right, folds)
        kept = logits > np.log(ODDS)
        area = (logits[right == 1][:, None] > logits[right == 0]).mean()
        print(
            f"{model}: {len(right)} facts, {1 - right.mean():.1%} wrong. AUC {area:.2f}. "
            f"Above 0.5: {kept[right == 1].mean():.0%} of the right ones, "
            f"{1 - right[kept].mean():.1%} wrong."
        )
    srsly.write_json(options.output, models)


if __name__ == "__main__":
    main()
