"""Who voted for what in a batch of sentences, as arrays that any weights can be applied to."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..graph import Row, SemGraph
from ..scoring import ROOT, Arc
from ..scoring.tally import TOP_LABEL

# Sums of weights are compared at this precision, so that 0.1 + 0.2 ties with 0.3.
DECIMALS = 9
# A member with scores gives its edges from about 0.4 up, so one that it leaves out has a chance.
LEFT_OUT = 0.2


class Count(NamedTuple):
    pair_shares: np.ndarray  # for each pair: the share of the vote for an edge with any label
    arc_shares: np.ndarray  # for each arc: the share of the vote for it, label included
    label_wins: np.ndarray  # for each arc: whether its label stands if its pair gets an edge


class Ballots:
    """`rows[s][m]` is member m's graph of sentence s.

    An arc is a labelled edge or a top that some member gives, and a pair is an arc's head and
    dependent. A pair's arcs lie together, in the order that breaks ties: by the first member to
    give them, then by label.

    With `use_scores`, a vote for an edge counts as much as its score. A graph whose scores are
    all 1 has none, and so votes for or against with its whole weight.
    """

    def __init__(
        self,
        rows: Sequence[Sequence[SemGraph]],
        abstaining: Sequence[bool],
        use_scores: bool = False,
    ) -> None:
        self.sentence_count = len(rows)
        self.arcs: list[tuple[int, Arc]] = []
        voted_arcs: list[int] = []
        voters: list[int] = []
        scores: list[float] = []
        doubts = np.zeros((len(rows), len(abstaining)))
        for sentence, graphs in enumerate(rows):
            support: dict[Arc, dict[int, float]] = {}
            for member, graph in enumerate(graphs):
                edges = graph.to_rows()
                for head, dep, label, score in edges:
                    support.setdefault((head, dep, label), {})[member] = score
                for top in graph.tops:
                    support.setdefault((ROOT, top, TOP_LABEL), {})[member] = 1.0
                if use_scores and not abstaining[member] and any(row[3] < 1 for row in edges):
                    doubts[sentence, member] = LEFT_OUT
            for arc in sorted(support, key=lambda arc: (arc[0], arc[1], min(support[arc]), arc[2])):
                voted_arcs += [len(self.arcs)] * len(support[arc])
                voters += support[arc]
                scores += support[arc].values()
                self.arcs.append((sentence, arc))

        ends = np.array([(s, arc[0], arc[1]) for s, arc in self.arcs], dtype=int).reshape(-1, 3)
        opens_pair = np.diff(ends, axis=0, prepend=-2).any(axis=1)
        self.pairs = ends[opens_pair]  # sentence, head, dependent
        self.pair_of = opens_pair.cumsum() - 1
        self.pair_starts = np.flatnonzero(opens_pair)
        self.arc_votes = np.zeros((len(self.arcs), len(abstaining)))
        self.arc_votes[voted_arcs, voters] = 1
        self.pair_votes = np.maximum.reduceat(self.arc_votes, self.pair_starts, axis=0)
        self.turnout = np.where(abstaining, self.pair_votes, 1.0)
        self._arc_chances = self.arc_votes.copy()
        if use_scores:
            self._arc_chances[voted_arcs, voters] = np.clip(scores, 0, 1)
        self._pair_chances = np.maximum.reduceat(self._arc_chances, self.pair_starts, axis=0)
        self._doubts = doubts[self.pairs[:, 0]] * (self.pairs[:, 1:2] != ROOT)

    def count(self, weights: np.ndarray) -> Count:
        weights = weights / weights.max()
        for_arc, for_pair, cast = (
            votes @ weights for votes in (self._arc_chances, self._pair_chances, self.turnout)
        )
        of_supporters = _ratio(for_arc, for_pair[self.pair_of])
        best = np.maximum.reduceat(of_supporters, self.pair_starts)
        leaders = np.flatnonzero(of_supporters == best[self.pair_of])
        # A second label can have a majority only where members give a pair several labels.
        label_wins = of_supporters > 0.5
        label_wins[leaders[np.diff(self.pair_of[leaders], prepend=-1) > 0]] = True
        for_pair = np.maximum(self._pair_chances, self._doubts) @ weights
        return Count(_ratio(for_pair, cast), _ratio(for_arc, cast[self.pair_of]), label_wins)

    def to_graphs(self, count: Count, elected_pairs: np.ndarray) -> list[SemGraph]:
        edges: list[list[Row]] = [[] for _ in range(self.sentence_count)]
        tops: list[list[int]] = [[] for _ in range(self.sentence_count)]
        elected = np.flatnonzero(elected_pairs[self.pair_of] & count.label_wins)
        for i, share in zip(elected.tolist(), count.arc_shares[elected].tolist()):
            sentence, (head, dep, label) = self.arcs[i]
            if head == ROOT:
                tops[sentence].append(dep)
            else:
                edges[sentence].append((head, dep, label, share))
        return [SemGraph.from_rows(sorted(rows), own, {}) for rows, own in zip(edges, tops)]


def _ratio(part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return np.divide(part, whole, out=np.zeros(len(part)), where=whole > 0).round(DECIMALS)
