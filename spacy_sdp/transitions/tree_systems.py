"""Systems that build projective trees, the parsers of Xiong and Liu (2012)."""

from collections.abc import Iterable

import numpy as np

from ..decoding import eisner
from .state import LEFT, REDUCE, RIGHT, ROOT, SHIFT, Arc, Gold, State
from .system import TransitionSystem


class TreeSystem(TransitionSystem):
    """Every word gets one head. With `single_root`, exactly one word hangs from the root."""

    def __init__(self, reverse: bool = False, single_root: bool = True) -> None:
        super().__init__(reverse)
        self.single_root = single_root

    def aim(self, arcs: Iterable[Arc], length: int) -> Gold:
        """The arcs themselves if they form a tree that can be built, or else the nearest one."""
        arcs = list(arcs)
        if not length or self._can_build(arcs, length):
            return Gold(arcs, length)
        # Among the trees that keep the most arcs, prefer the one with the shortest arcs.
        nodes = np.arange(length + 1)
        scores = -np.abs(nodes[:, None] - nodes).astype("f") / (length + 1) ** 2
        for head, dep in arcs:
            scores[dep, head] += 1
        heads = eisner(scores[None], np.array([length + 1]), single_root=self.single_root)[0]
        return Gold([(int(heads[dep]), dep) for dep in range(1, length + 1)], length)

    def _can_build(self, arcs: list[Arc], length: int) -> bool:
        heads = {dep: head for head, dep in arcs}
        if not len(arcs) == len(heads) == length:
            return False
        if self.single_root and list(heads.values()).count(ROOT) != 1:
            return False
        # A tree is projective if joining finished words to adjacent heads leaves only the root.
        missing = [0] * (length + 1)
        for head in heads.values():
            missing[head] += 1
        stack = [ROOT]
        for node in range(1, length + 1):
            stack.append(node)
            while len(stack) > 1:
                if heads.get(stack[-2]) == stack[-1] and not missing[stack[-2]]:
                    missing[heads[stack.pop(-2)]] -= 1
                elif heads[stack[-1]] == stack[-2] and not missing[stack[-1]]:
                    missing[heads[stack.pop()]] -= 1
                else:
                    break
        return len(stack) == 1

    def max_steps(self, length: int) -> int:
        return 2 * length


class ArcStandard(TreeSystem):
    """An arc joins the two top words of the stack, and its dependent leaves the stack."""

    action_set = "arc-standard"

    def valid(self, state: State) -> int:
        return self.valid_at(len(state.stack), state.front <= state.length)

    def valid_at(self, depth: int, words_left: bool) -> int:
        valid = 1 << SHIFT if words_left else 0
        if depth > 2:
            return valid | 1 << LEFT | 1 << RIGHT
        if depth == 2 and not (self.single_root and words_left):
            return valid | 1 << RIGHT
        return valid

    def perform(self, state: State, action: int, score: float) -> None:
        if action == SHIFT:
            state.shift()
        else:
            dep = state.stack.pop(-2 if action == LEFT else -1)
            state.add_arc(state.stack[-1], dep, score)

    def advise(self, state: State, gold: Gold) -> int:
        if len(state.stack) < 2:
            return SHIFT
        below, top = state.stack[-2:]
        if (top, below) in gold.arcs:
            return LEFT
        if gold.rightmost[top] >= state.front:
            return SHIFT
        # After a mistake, the top word's partner may lie under a word that has to go.
        buried = any(node in state.stack[:-2] for node in gold.neighbours[top])
        return LEFT if buried and (below, top) not in gold.arcs else RIGHT


class ArcEager(TreeSystem):
    """An arc joins the top of the stack and the front of the queue as early as it can.

    The last word is only pushed by a Right-Arc, once all others have heads, so the result is
    always a tree.
    """

    action_set = "arc-eager"

    def valid(self, state: State) -> int:
        stack = state.stack
        if state.front > state.length:
            return 0
        valid = 0
        if state.front < state.length:
            valid = 1 << SHIFT | 1 << RIGHT
        elif len(state.arcs) == state.length - 1:
            valid = 1 << RIGHT
        if stack[-1] != ROOT and not state.has_head(stack[-1]):
            valid |= 1 << LEFT
        elif len(stack) > (2 if self.single_root else 1):
            valid |= 1 << REDUCE
        return valid

    def perform(self, state: State, action: int, score: float) -> None:
        if action == LEFT:
            state.add_arc(state.front, state.stack.pop(), score)
        elif action == REDUCE:
            state.stack.pop()
        else:
            if action == RIGHT:
                state.add_arc(state.stack[-1], state.front, score)
            state.shift()

    def advise(self, state: State, gold: Gold) -> int:
        top = state.stack[-1]
        if (state.front, top) in gold.arcs and not state.has_head(top):
            return LEFT
        if (top, state.front) in gold.arcs:
            return RIGHT
        if any(gold.awaits_front(state, node) for node in state.stack):
            return REDUCE if state.has_head(top) else LEFT
        return SHIFT
