"""`fact.score`: boosted rules over a fact's risks, which `python -m scripts.fact_scores` learns."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import chain, repeat
from math import exp
from pathlib import Path
from typing import Any

import numpy as np
import srsly

from ..propositions.record import Proposition
from ..status.clauses import Statuses
from ..status.standing import Standing
from ..wording.tuples import Worded
from .laws import Laws
from .risks import Assessor
from .salience import is_main

WEIGHTS = Path(__file__).parents[2] / "models" / "en_facts.json"
# A wrong fact costs as much as so many missed ones. So a score of 0.5 stands for these odds.
ODDS = 4
# A side statement stays below the first, and a fact that breaks a law below the second.
_SIDE, _LAWLESS = 0.3, 0.45
_UNIT = 10_000
Parts = tuple[Proposition, Standing, Worded]


class RiskModel:
    """Each rule lowers the odds of a fact whose two risks are both above its thresholds."""

    def __init__(self, bias: float, rules: list[list[Any]]) -> None:
        first, low, second, high, weights = zip(*rules)
        self.columns = {name: i for i, name in enumerate(sorted({*first, *second}))}
        # Whole numbers have one sum in any order, so a score does not depend on its batch.
        self.bias, self.weights = bias, np.round(np.array(weights) * _UNIT)
        self.picked = np.array(
            [[self.columns[name] for name in names] for names in (first, second)]
        )
        self.thresholds = np.array([low, high])

    def logits(self, risks: Sequence[Mapping[str, float]]) -> np.ndarray:
        values = np.zeros((len(risks), len(self.columns) + 1))
        rows = np.repeat(np.arange(len(risks)), list(map(len, risks)))
        # A risk that no rule has goes to the spare last column.
        columns = list(map(self.columns.get, chain.from_iterable(risks), repeat(-1)))
        values[rows, columns] = [value for each in risks for value in each.values()]
        first, second = (values[:, at] > low for at, low in zip(self.picked, self.thresholds))
        return self.bias + (first & second) @ self.weights / _UNIT


@cache
def _model(has_roles: bool) -> RiskModel:
    models: Any = srsly.read_json(WEIGHTS)
    return RiskModel(**models["with roles" if has_roles else "graph alone"])


class Scorer:
    def __init__(self, statuses: Statuses) -> None:
        self.tree, self.assessor, self.laws = statuses.tree, Assessor(statuses.tree), Laws(statuses)

    def ceiling(self, parts: Parts) -> float:
        if not is_main(self.tree, *parts):
            return _SIDE
        return 1.0 if self.laws.breach(*parts) is None else _LAWLESS


def scores(facts: Sequence[tuple[Scorer, Parts]]) -> list[float]:
    risks = [scorer.assessor.risks(*parts) for scorer, parts in facts]
    has_roles = np.array([bool(scorer.tree.text.role_links) for scorer, _ in facts])
    logits = np.zeros(len(facts))
    for kind in set(has_roles.tolist()):
        own = np.flatnonzero(has_roles == kind)
        logits[own] = _model(kind).logits([risks[i] for i in own])
    # Too few core edges are very doubtful for the rules to have learnt them.
    return [
        scorer.ceiling(parts) * min(1 / (1 + ODDS * exp(-logit)), 2 * exp(-each["core-doubt"]))
        for (scorer, parts), each, logit in zip(facts, risks, logits.tolist())
    ]
