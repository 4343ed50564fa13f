"""The settings of a vote, and the vote itself."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from ..errors import SdpError
from ..graph import SemGraph
from .ballots import DECIMALS, Ballots
from .blending import blend

METHODS = ("threshold", "blend")
MAJORITY = 0.5
# Version 1 has no `use_scores`.
DATA_VERSION = 2


@dataclass(frozen=True)
class Voter:
    """Joins one graph from each member into one.

    The method "threshold" (Peking 2015, section 4) keeps each edge and top that has more than
    `threshold` of the vote; "blend" keeps the best tree. A member in `abstaining` counts only
    where it gives an edge or a top (Riga 2015, section 4.2). `weights` follow the order of
    `members`. What is None is open to `tune`; until then, weights are equal and a majority wins.
    With `use_scores`, a vote for an edge counts as much as its score.

    >>> one, other = SemGraph([(1, 0, "ARG1")]), SemGraph([(1, 0, "ARG2"), (1, 2, "loc")])
    >>> Voter(["a", "b", "c"]).vote([[one, one, other]])
    [SemGraph(edges=[(1, 0, 'ARG1')], tops=[], senses={})]
    """

    members: Sequence[str]
    method: str = "threshold"
    weights: Sequence[float] | None = None
    threshold: float | None = None
    abstaining: Sequence[str] = ()
    use_scores: bool = False

    def __post_init__(self) -> None:
        if not self.members:
            raise SdpError("A vote needs at least one member.")
        if self.method not in METHODS:
            raise SdpError(f"Unknown method {self.method!r}. Choose from {', '.join(METHODS)}.")
        for name in self.abstaining:
            if name not in self.members:
                raise SdpError(f"{name!r} is to abstain, but the members are {list(self.members)}.")
        if self.threshold is not None:
            if self.method == "blend":
                raise SdpError("Blending keeps the best tree, and takes no threshold.")
            if not 0 <= self.threshold < 1:
                raise SdpError(
                    "The threshold is the share of the vote that an edge must exceed: "
                    f"at least 0 and below 1, not {self.threshold}."
                )
        if self.weights is not None:
            if len(self.weights) != len(self.members):
                raise SdpError(
                    f"There are {len(self.weights)} weights for {len(self.members)} members."
                )
            if not all(0 <= weight < math.inf for weight in self.weights) or not any(self.weights):
                raise SdpError(
                    f"Weights must be finite, 0 or more, and not all 0: {list(self.weights)}."
                )

    @property
    def is_settled(self) -> bool:
        """Whether nothing is left to tune."""
        return self.weights is not None and (self.threshold is not None or self.method == "blend")

    @property
    def abstains(self) -> np.ndarray:
        return np.array([name in self.abstaining for name in self.members])

    def collect(self, rows: Sequence[Sequence[SemGraph]]) -> Ballots:
        for graphs in rows:
            if len(graphs) != len(self.members):
                raise SdpError(f"There are {len(graphs)} graphs for {len(self.members)} members.")
        return Ballots(rows, self.abstains.tolist(), self.use_scores)

    def vote(self, rows: Sequence[Sequence[SemGraph]]) -> list[SemGraph]:
        """One graph for each row, which holds the members' graphs of one sentence or document."""
        weights = np.ones(len(self.members)) if self.weights is None else np.array(self.weights)
        ballots = self.collect(rows)
        count = ballots.count(weights)
        if self.method == "blend":
            elected = blend(ballots, weights, self.abstains)
        else:
            threshold = MAJORITY if self.threshold is None else self.threshold
            elected = count.pair_shares > np.round(threshold, DECIMALS)
        graphs = ballots.to_graphs(count, elected)
        relative, abstains = (weights / weights.max()).tolist(), self.abstains.tolist()
        return [
            SemGraph.from_rows(graph.to_rows(), graph.tops, _senses(row, relative, abstains))
            for graph, row in zip(graphs, rows)
        ]

    def to_data(self) -> dict[str, Any]:
        return {"version": DATA_VERSION, **asdict(self)}

    @classmethod
    def from_data(cls, data: Any) -> "Voter":
        if not isinstance(data, Mapping) or "version" not in data:
            raise SdpError("These are not a voter's settings: they have no version.")
        if data["version"] not in (1, DATA_VERSION):
            raise SdpError(
                f"The voter's settings have format {data['version']!r}, and this spacy-sdp reads "
                f"formats up to {DATA_VERSION}. Upgrade spacy-sdp."
            )
        try:
            return cls(**{key: value for key, value in data.items() if key != "version"})
        except TypeError as error:
            raise SdpError(f"These are not a voter's settings: {error}") from error


def _senses(
    graphs: Sequence[SemGraph], weights: list[float], abstains: list[bool]
) -> dict[int, str]:
    """Each word's sense by plurality of the members that give senses. "None" is a choice too."""
    voters = [(g.senses, w, a) for g, w, a in zip(graphs, weights, abstains) if g.senses and w]
    elected: dict[int, str] = {}
    if len(voters) == 1:
        return dict(voters[0][0])
    for word in sorted({word for senses, _, _ in voters for word in senses}):
        support: dict[str | None, float] = {}
        for senses, weight, may_abstain in voters:
            if (sense := senses.get(word)) is not None or not may_abstain:
                support[sense] = round(support.get(sense, 0) + weight, DECIMALS)
        if (winner := max(support, key=support.__getitem__)) is not None:
            elected[word] = winner
    return elected
