"""Trains the beam parser's action model on whole sequences, as Huang and Sagae (2010) do.

It is an averaged perceptron with a margin. Each update is made where the beam's best sequence is
furthest ahead of the oracle's (Huang, Fayong and Guo 2012), so it learns from its search's errors.
"""

from collections.abc import Sequence
from itertools import count

import numpy as np

from ..learners.loglinear import LogLinear
from .action_model import TEMPLATES, state_features
from .beam import MergingBeam
from .context import Context
from .state import N_ACTIONS, Arc, State
from .system import stack_views

# The table is large enough that few features share a row.
_BITS = 21
# So many sentences are searched together, and then make one update.
_BATCH_SIZE = 16
# For each template: by how much the oracle's sequence must lead, for each action that differs.
_MARGIN = 0.4


def train_on_sequences(
    system: MergingBeam,
    context: Context,
    arcs: Sequence[Sequence[Arc]],
    epochs: int,
    templates: str,
) -> LogLinear:
    learner, rng = _Learner(system, context, templates), np.random.default_rng(0)
    lengths = context.lengths.tolist()
    golds = [system.teach(each, length)[1].actions for each, length in zip(arcs, lengths)]
    for _ in range(epochs):
        order = rng.permutation(len(lengths))
        for batch in np.array_split(order, -(-len(order) // _BATCH_SIZE)):
            learner.update(batch, [golds[i] for i in batch])
    return learner.averaged()


class _Learner:
    def __init__(self, system: MergingBeam, context: Context, templates: str) -> None:
        self.system, self.context, self.templates = system, context, templates
        self.weights = np.zeros((1 << _BITS, N_ACTIONS), "f")
        # Each change times the number of its update, from which the mean follows.
        self.timed = np.zeros_like(self.weights)
        self.updates = 1
        self.changed: list[np.ndarray] = []

    def update(self, batch: np.ndarray, golds: list[list[int]]) -> None:
        steps = count()

        def score(views: np.ndarray, sentences: np.ndarray) -> np.ndarray:
            features, step = self._features(views, batch[sentences]), next(steps)
            scores = self.weights.take(_slots(features).T, axis=0).sum(axis=0)
            wrong = np.arange(N_ACTIONS) != [[golds[i][step]] for i in sentences.tolist()]
            return scores + wrong * np.float32(_MARGIN * features.shape[1])

        changes = []
        found = self.system.leaders(self.context.lengths[batch].tolist(), score)
        for number, gold, leaders in zip(batch, golds, found):
            right = self._along(number, gold)
            own = self.weights[_slots(right), np.array(gold)[:, None]].sum(axis=1).cumsum()
            end = 1 + int((np.array([item.prefix for item in leaders[1:]]) - own).argmax())
            guess = [action for action, _ in leaders[end].derivation()]
            if guess != gold[:end]:
                changes += [(right[:end], gold[:end], 1), (self._along(number, guess), guess, -1)]
        for features, actions, sign in changes:
            cells = _slots(features), np.array(actions)[:, None]
            np.add.at(self.weights, cells, sign)
            np.add.at(self.timed, cells, sign * self.updates)
            self.changed.append(features.ravel())
        if len(self.changed) > 2000:
            self.changed = [np.unique(np.concatenate(self.changed))]
        self.updates += 1

    def averaged(self) -> LogLinear:
        features = np.unique(np.concatenate([np.zeros(0, np.uint64), *self.changed]))
        slots = _slots(features)
        means = self.weights[slots] - self.timed[slots] / self.updates
        owners, classes = means.nonzero()
        sizes = np.bincount(owners, minlength=len(features))
        used = sizes > 0
        # So that the margin is one nat, and a softmax of the scores is not all 0 and 1.
        weights = means[owners, classes] / (_MARGIN * len(TEMPLATES[self.templates]))
        return LogLinear(N_ACTIONS, features[used], sizes[used], classes, weights)

    def _along(self, number: int, actions: list[int]) -> np.ndarray:
        """The features of each state that these actions pass through."""
        state, views = State(int(self.context.lengths[number])), []
        for action in actions:
            views.append(state.view())
            self.system.apply(state, action)
        return self._features(stack_views(views), np.full(len(views), number))

    def _features(self, views: np.ndarray, sentences: np.ndarray) -> np.ndarray:
        return state_features(self.context, views, sentences, self.system.reverse, self.templates)


def _slots(features: np.ndarray) -> np.ndarray:
    return (features >> np.uint64(64 - _BITS)).astype(np.intp)
