"""The later stages for a run of facts, each when it is first needed.

One stage for many facts, and then the next, is a sixth faster than all stages for one fact.
"""

from collections.abc import Sequence
from functools import cached_property

from ..doc.collector import collector_paused
from .passage_view import PassageView
from .propositions.record import Proposition
from .scoring.score import scores
from .status.standing import Standing
from .wording.tuples import Worded

# In facts. Whoever reads one fact's score pays for so many.
SIZE = 128


class Batch:
    def __init__(self, items: Sequence[tuple[PassageView, Proposition]]) -> None:
        self.items = items

    @cached_property
    def standings(self) -> list[Standing]:
        return [passage.judge.standing(proposition) for passage, proposition in self.items]

    @cached_property
    def wordings(self) -> list[Worded]:
        with collector_paused():
            return [
                passage.reading.wording.of(proposition, standing)
                for (passage, proposition), standing in zip(self.items, self.standings)
            ]

    @cached_property
    def scores(self) -> list[float]:
        parts = zip((each for _, each in self.items), self.standings, self.wordings)
        with collector_paused():
            return scores([(view.scorer, own) for (view, _), own in zip(self.items, parts)])
