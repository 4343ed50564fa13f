"""`fact.score`: boosted rules over a fact's risks, which `python -m scripts.fact_scores` learns."""

from collections.abc import Mapping
from functools import cache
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


class RiskModel:
    """Each rule lowers the odds of a fact whose two risks are both above its thresholds."""

    def __init__(self, bias: float, rules: list[list[Any]]) -> None:
        first, low, second, high, weights = zip(*rules)
        self.columns = {name: i for i, name in enumerate(sorted({*first, *second}))}
        self.bias, self.weights = bias, np.array(weights)
        self.picked = np.array(
            [[self.columns[name] for name in names] for names in (first, second)]
        )
        self.thresholds = np.array([low, high])

    def logit(self, risks: Mapping[str, float]) -> float:
        values = np.array([risks.get(name, 0.0) for name in self.columns], float)
        first, second = values[self.picked] > self.thresholds
        return self.bias + float(self.weights @ (first & second))


@cache
def _model(has_roles: bool) -> RiskModel:
    models: Any = srsly.read_json(WEIGHTS)
    return RiskModel(**models["with roles" if has_roles else "graph alone"])


class Scorer:
    def __init__(self, statuses: Statuses) -> None:
        self.tree, self.assessor, self.laws = statuses.tree, Assessor(statuses.tree), Laws(statuses)
        self.model = _model(bool(self.tree.text.role_links))

    def score(self, proposition: Proposition, standing: Standing, worded: Worded) -> float:
        risks = self.assessor.risks(proposition, standing, worded)
        score = 1 / (1 + ODDS * exp(-self.model.logit(risks)))
        # Too few edges are that doubtful for the rules to have learnt them.
        score = min(score, 2 * exp(-risks["core-doubt"]))
        if not is_main(self.tree, proposition, standing, worded):
            return _SIDE * score
        return (
            score if self.laws.breach(proposition, standing, worded) is None else _LAWLESS * score
        )
