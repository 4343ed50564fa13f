"""Arc-standard beam search with state merging (Huang and Sagae 2010).

States that look alike to the scorer are merged, and their stacks are kept as a graph: an item
holds only its top tree, and points to all the items that can lie below it. A beam of k items
thereby stands for many more than k derivations. A derivation's score is the sum of the log
probabilities of its actions.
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
from .system import Parse, Scorer, log_probabilities, stack_views
from .tree_systems import ArcStandard


@dataclass(slots=True, eq=False)
class _Item:
    top: Summary
    context: tuple[Summary, int, int]  # the second, third and fourth entries of the stack
    front: int
    depth: int
    action: int
    prefix: float  # the best score of all actions so far
    inside: float  # the part of it that built the top tree, after its first Shift
    below: list["_Item"]
    parts: "tuple[_Item, _Item] | None" = None  # the two items that an arc action joined
    chances: list[float] = field(default_factory=list)  # the log probability of each next action

    def view(self, length: int) -> View:
        second, third, fourth = self.context
        front = unattached(self.front if self.front <= length else NONE)
        return self.top + second + front + (third, fourth, NONE, self.action, 0, 0)


class MergingBeam(ArcStandard):
    def __init__(self, reverse: bool = False, single_root: bool = True, width: int = 8) -> None:
        if width < 1:
            raise SdpError(f"The beam's width must be 1 or more, not {width}.")
        super().__init__(reverse, single_root)
        self.width = width

    def search(self, lengths: Sequence[int], scorer: Scorer) -> list[Parse]:
        nothing = (unattached(NONE), NONE, NONE)
        beams = [[_Item(unattached(ROOT), nothing, 1, 1, N_ACTIONS, 0, 0, [])] for _ in lengths]
        for step in range(2 * max(lengths, default=0)):
            active = [i for i, length in enumerate(lengths) if step < 2 * length]
            items = [(i, item) for i in active for item in beams[i]]
            views = stack_views([item.view(lengths[i]) for i, item in items])
            scores = scorer(views, np.array([i for i, _ in items]))
            valid = [self.valid_at(item.depth, item.front <= lengths[i]) for i, item in items]
            for (_, item), chances in zip(items, log_probabilities(scores, valid).tolist()):
                item.chances = chances
            for i in active:
                beams[i] = self._advance(beams[i])
        return [self._replay(beam[0], length) for beam, length in zip(beams, lengths)]

    def _advance(self, beam: list[_Item]) -> list[_Item]:
        """The next beam, best first."""
        moves = [(item.prefix + item.chances[SHIFT], SHIFT, item, item) for item in beam]
        for item in beam:
            for left in item.below:
                prefix = left.prefix + left.chances[SHIFT] + item.inside
                moves.append((prefix + item.chances[LEFT], LEFT, left, item))
                moves.append((prefix + item.chances[RIGHT], RIGHT, left, item))
        moves.sort(key=lambda move: -move[0])

        merged: dict[object, _Item] = {}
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

    def _replay(self, best: _Item, length: int) -> Parse:
        steps, waiting = [], [best]
        while waiting:
            item = waiting.pop()
            if item.parts:
                steps.append((item.action, exp(item.parts[1].chances[item.action])))
                waiting += item.parts
            elif item.action == SHIFT:
                steps.append((SHIFT, 1.0))
        state = State(length)
        for action, chance in reversed(steps):
            self.apply(state, action, chance)
        return self._parse(state.arcs, [action for action, _ in reversed(steps)], length)


def _shift(item: _Item, prefix: float) -> _Item:
    second, third, _ = item.context
    context = (item.top, second[0], third)
    top = unattached(item.front)
    return _Item(top, context, item.front + 1, item.depth + 1, SHIFT, prefix, 0, [item])


def _join(left: _Item, right: _Item, action: int, prefix: float) -> _Item:
    head, dep = (right, left) if action == LEFT else (left, right)
    top = with_child(head.top, dep.top[0])
    inside = left.inside + prefix - left.prefix
    parts = (left, right)
    return _Item(
        top, left.context, right.front, left.depth, action, prefix, inside, left.below, parts
    )
