"""What a transition system must define, and the greedy search over a batch of sentences."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import ClassVar

import numpy as np

from .state import N_ACTIONS, VIEW_COLUMNS, Arc, Gold, State, View

Scorer = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""(views[state, column], the sentence of each state) -> scores[state, action]"""

# Row m is 0 for the actions in bit set m, and -inf for the others.
PENALTIES = np.where(np.arange(1 << N_ACTIONS)[:, None] >> np.arange(N_ACTIONS) & 1, 0, -np.inf)
PENALTIES = PENALTIES.astype("f")


@dataclass
class Lessons:
    """The states of one sentence that offer a choice, each with the oracle's action."""

    views: np.ndarray
    valid: np.ndarray
    actions: np.ndarray


@dataclass
class Parse:
    """The arcs that a search built, each with its probability, and the actions that it took."""

    arcs: dict[Arc, float]
    actions: list[int]


class TransitionSystem(ABC):
    """Unlabelled actions over a `State`. With `reverse`, words are read from right to left."""

    # Names the meaning of the actions, so that weights are not loaded into another system.
    action_set: ClassVar[str] = "custom"

    def __init__(self, reverse: bool = False) -> None:
        self.reverse = reverse

    @abstractmethod
    def valid(self, state: State) -> int:
        """The allowed actions as a bit set, which is empty when the parse is complete."""

    @abstractmethod
    def perform(self, state: State, action: int, score: float) -> None:
        """Change the state by a valid action, and give `score` to the arc that it builds."""

    @abstractmethod
    def advise(self, state: State, gold: Gold) -> int:
        """The action that leads towards `gold`, also from a state that has mistakes."""

    @abstractmethod
    def max_steps(self, length: int) -> int:
        """No sequence of valid actions is longer."""

    def aim(self, arcs: Iterable[Arc], length: int) -> Gold:
        return Gold(arcs, length)

    def apply(self, state: State, action: int, score: float = 1.0) -> None:
        self.perform(state, action, score)
        state.previous = action

    def node(self, word: int, length: int) -> int:
        """The node of a 0-based word index. Word -1 is the root."""
        return length - word if self.reverse and word >= 0 else word + 1

    def word(self, node: int, length: int) -> int:
        return length - node if self.reverse and node else node - 1

    def teach(
        self, arcs: Iterable[Arc], length: int, path: Sequence[int] | None = None
    ) -> tuple[Lessons, Parse]:
        """Ask the oracle at each state on its own way to `arcs`, or along the actions `path`."""
        gold, state = self.aim(self._nodes(arcs, length), length), State(length)
        views, choices, advice = [], [], []
        taken: list[int] = []
        while valid := self.valid(state):
            action = self.advise(state, gold)
            if not valid >> action & 1:
                action = (valid & -valid).bit_length() - 1
            if valid != 1 << action:
                views.append(state.view())
                choices.append(valid)
                advice.append(action)
            taken.append(action if path is None else path[len(taken)])
            self.apply(state, taken[-1])
        compact = stack_views(views).astype(np.min_scalar_type(-2 * length - N_ACTIONS))
        lessons = Lessons(compact, np.array(choices, "uint8"), np.array(advice, "uint8"))
        return lessons, self._parse(state.arcs, taken, length)

    def search(self, lengths: Sequence[int], scorer: Scorer) -> list[Parse]:
        """Parse greedily. All sentences step together, so the scorer runs once a step."""
        states = [State(length) for length in lengths]
        taken: list[list[int]] = [[] for _ in states]
        valid = [self.valid(state) for state in states]
        active = list(range(len(states)))
        while active := [i for i in active if valid[i]]:
            scores = scorer(stack_views([states[i].view() for i in active]), np.array(active))
            chances = log_probabilities(scores, [valid[i] for i in active])
            best = zip(active, chances.argmax(1).tolist(), np.exp(chances.max(1)).tolist())
            for i, action, chance in best:
                self.apply(states[i], action, chance)
                taken[i].append(action)
                valid[i] = self.valid(states[i])
        return [self._parse(s.arcs, actions, s.length) for s, actions in zip(states, taken)]

    def _nodes(self, arcs: Iterable[Arc], length: int) -> list[Arc]:
        return [(self.node(head, length), self.node(dep, length)) for head, dep in arcs]

    def _parse(self, arcs: dict[Arc, float], actions: list[int], length: int) -> Parse:
        words = {(self.word(h, length), self.word(d, length)): p for (h, d), p in arcs.items()}
        return Parse(words, actions)


def join_lessons(numbered: Sequence[tuple[int, Lessons]]) -> tuple[Lessons, np.ndarray]:
    """The lessons of many sentences as one, and the number of each state's sentence."""
    numbers, parts = zip(*numbered)
    columns = zip(*((part.views, part.valid, part.actions) for part in parts))
    sentences = np.repeat(numbers, [len(part.actions) for part in parts])
    return Lessons(*map(np.concatenate, columns)), sentences


def stack_views(views: Sequence[View]) -> np.ndarray:
    width = len(VIEW_COLUMNS)
    return np.fromiter(chain.from_iterable(views), np.int64, len(views) * width).reshape(-1, width)


def log_probabilities(scores: np.ndarray, valid: Sequence[int] | np.ndarray) -> np.ndarray:
    """A log-softmax over each state's valid actions."""
    # Diverged weights must not let an invalid action win, or the search would never end.
    if not np.isfinite(scores).all():
        scores = np.zeros_like(scores)
    scores = scores + PENALTIES[valid]
    scores -= scores.max(axis=1, keepdims=True)
    return scores - np.log(np.exp(scores).sum(axis=1, keepdims=True))
