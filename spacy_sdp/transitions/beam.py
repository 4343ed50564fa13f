"""Arc-standard beam search with state merging (Huang and Sagae 2010).

States that look alike to the scorer are merged, and their stacks are kept as a graph: an item
holds only its top tree, and points to all the items that can lie below it. A beam of k items
thereby stands for many more than k derivations. A derivation's score is the sum of the log
probabilities of its actions, or of their raw scores if the model has learnt on whole sequences.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import exp

import numpy as np

from ..errors import SdpError
from .state import (
    LEFT,
    N_ACTIONS,
    NONE,
    RIGHT,
    ROOT,
    SHIFT,
    State,
    Summary,
    View,
    unattached,
    with_child,
)
from .system import PENALTIES, Parse, Scorer, log_probabilities, stack_views
from .tree_systems import ArcStandard


@dataclass(slots=True, eq=False)
class Item:
    top: Summary
    context: tuple[Summary, int, int]  # the second, third and fourth entries of the stack
    front: int
    depth: int
    action: int
    prefix: float  # the best score of all actions so far
    inside: float  # the part of it that built the top tree, after its first Shift
    below: list["Item"]
    parts: "tuple[Item, Item] | None" = None  # the two items that an arc action joined
    chances: list[float] = field(default_factory=list)  # the score of each next action

    def view(self, length: int) -> View:
        second, third, fourth = self.context
        front = unattached(self.front if self.front <= length else NONE)
        return self.top + second + front + (third, fourth, NONE, self.action, 0, 0)

    def derivation(self) -> list[tuple[int, float]]:
        """The actions of its best one, each with its probability in its state."""
        waiting, steps = [self], []
        while waiting[0].below:
            waiting.insert(0, waiting[0].below[0])
        while waiting:
            item = waiting.pop()
            if item.parts:
                scores = item.parts[1].chances
                best = max(scores)
                total = sum(exp(score - best) for score in scores)
                steps.append((item.action, exp(scores[item.action] - best) / total))
                waiting += item.parts
            elif item.action == SHIFT:
                steps.append((SHIFT, 1.0))
        return steps[::-1]


class MergingBeam(ArcStandard):
    # Whether the scorer has learnt on whole sequences.
    is_global = False

    def __init__(self, reverse: bool = False, single_root: bool = True, width: int = 8) -> None:
        if width < 1:
            raise SdpError(f"The beam's width must be 1 or more, not {width}.")
        super().__init__(reverse, single_root)
        self.width = width

    def search(self, lengths: Sequence[int], scorer: Scorer) -> list[Parse]:
        leaders = self.leaders(lengths, scorer)
        return [self._replay(best[-1], length) for best, length in zip(leaders, lengths)]

    def leaders(self, lengths: Sequence[int], scorer: Scorer) -> list[list[Item]]:
        """For each sentence, the best item at the start and after each step."""
        nothing = (unattached(NONE), NONE, NONE)
        beams = [[Item(unattached(ROOT), nothing, 1, 1, N_ACTIONS, 0, 0, [])] for _ in lengths]
        leaders = [beam[:] for beam in beams]
        for step in range(2 * max(lengths, default=0)):
            active = [i for i, length in enumerate(lengths) if step < 2 * length]
            items = [(i, item) for i in active for item in beams[i]]
            views = stack_views([item.view(lengths[i]) for i, item in items])
            scores = scorer(views, np.array([i for i, _ in items]))
            valid = [self.valid_at(item.depth, item.front <= lengths[i]) for i, item in items]
            scores = (
                scores + PENALTIES[valid] if self.is_global else log_probabilities(scores, valid)
            )
            for (_, item), chances in zip(items, scores.tolist()):
                item.chances = chances
            for i in active:
                beams[i] = self._advance(beams[i])
                leaders[i].append(beams[i][0])
        return leaders

    def _advance(self, beam: list[Item]) -> list[Item]:
        """The next beam, best first."""
        moves = [(item.prefix + item.chances[SHIFT], SHIFT, item, item) for item in beam]
        for item in beam:
            for left in item.below:
                prefix = left.prefix + left.chances[SHIFT] + item.inside
                moves.append((prefix + item.chances[LEFT], LEFT, left, item))
                moves.append((prefix + item.chances[RIGHT], RIGHT, left, item))
        moves.sort(key=lambda move: -move[0])

        merged: dict[object, Item] = {}
        for prefix, action, left, right in moves:
            if prefix == -np.inf:
                break
            new = _shift(left, prefix) if action == SHIFT else _join(left, right, action, prefix)
            # Joined trees merge only if the same items lie below them.
            key = (new.top, new.context, new.front, action, action != SHIFT and id(new.below))
            if key not in merged:
                if len(merged) == self.width:
                    break
                merged[key] = new
            elif action == SHIFT:
                merged[key].below.append(left)
        return list(merged.values())

    def _replay(self, best: Item, length: int) -> Parse:
        state, steps = State(length), best.derivation()
        for action, chance in steps:
            self.apply(state, action, chance)
        return self._parse(state.arcs, [action for action, _ in steps], length)


def _shift(item: Item, prefix: float) -> Item:
    second, third, _ = item.context
    context = (item.top, second[0], third)
    top = unattached(item.front)
    return Item(top, context, item.front + 1, item.depth + 1, SHIFT, prefix, 0, [item])


def _join(left: Item, right: Item, action: int, prefix: float) -> Item:
    head, dep = (right, left) if action == LEFT else (left, right)
    top = with_child(head.top, dep.top[0])
    inside = left.inside + prefix - left.prefix
    parts = (left, right)
    return Item(
        top, left.context, right.front, left.depth, action, prefix, inside, left.below, parts
    )
