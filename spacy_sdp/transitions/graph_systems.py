"""Systems that build graphs: an arc joins the top of the stack and the front of the queue."""

from abc import abstractmethod

from ..errors import SdpError
from .state import LEFT, LOOP, PASS, RECALL, REDUCE, RIGHT, ROOT, SHIFT, SWAP, Gold, State
from .system import TransitionSystem


class GraphSystem(TransitionSystem):
    """Shift, Reduce, Left-Arc and Right-Arc. Subclasses add ways to reach buried words."""

    def valid(self, state: State) -> int:
        front = state.front
        if front > state.length:
            return 0
        valid = 1 << SHIFT
        if state.stack:
            top = state.stack[-1]
            valid |= 1 << REDUCE
            if (top, front) not in state.arcs:
                valid |= 1 << RIGHT
            if top != ROOT and (front, top) not in state.arcs:
                valid |= 1 << LEFT
        return valid

    def perform(self, state: State, action: int, score: float) -> None:
        if action == SHIFT:
            state.shift()
        elif action == REDUCE:
            state.stack.pop()
        elif action == LEFT:
            state.add_arc(state.front, state.stack[-1], score)
        else:
            state.add_arc(state.stack[-1], state.front, score)

    def advise(self, state: State, gold: Gold) -> int:
        if state.stack:
            top = state.stack[-1]
            if gold.lacks(state, state.front, top):
                return LEFT
            if gold.lacks(state, top, state.front):
                return RIGHT
            if gold.rightmost[top] <= state.front:
                return REDUCE
        return self.advise_move(state, gold)

    @abstractmethod
    def advise_move(self, state: State, gold: Gold) -> int:
        """The action when the top of the stack has no arc to build now, but has one later."""


class Swap(GraphSystem):
    """Online reordering (Artsymenia, Dounar and Yermakovich 2016), with the paper's oracle.

    Swap exchanges the two top words of the stack. No word is pushed down more than `max_swaps`
    times, which keeps the number of steps linear.
    """

    action_set = "swap"

    def __init__(self, reverse: bool = False, max_swaps: int = 8) -> None:
        if max_swaps < 0:
            raise SdpError(f"max_swaps must be 0 or more, not {max_swaps}.")
        super().__init__(reverse)
        self.max_swaps = max_swaps

    def valid(self, state: State) -> int:
        valid, stack = super().valid(state), state.stack
        can_swap = len(stack) > 1 and state.counts[stack[-1]] < self.max_swaps
        return valid | 1 << SWAP if valid and can_swap and state.previous != SWAP else valid

    def perform(self, state: State, action: int, score: float) -> None:
        if action == SWAP:
            stack = state.stack
            state.counts[stack[-1]] += 1
            stack[-1], stack[-2] = stack[-2], stack[-1]
        else:
            super().perform(state, action, score)

    def advise_move(self, state: State, gold: Gold) -> int:
        buried = len(state.stack) > 1 and gold.awaits_front(state, state.stack[-2])
        return SWAP if buried else SHIFT

    def max_steps(self, length: int) -> int:
        # Each Shift, Reduce or Swap comes after at most two arcs.
        return 3 * (length + 1) * (2 + self.max_swaps)


class ListBased(GraphSystem):
    """Derives every graph, in a quadratic number of steps at worst.

    Pass sets the top of the stack aside, and Shift puts all such words back. Loop builds an arc
    from the front of the queue to itself.
    """

    action_set = "list"

    def valid(self, state: State) -> int:
        valid = super().valid(state)
        if valid and len(state.stack) > 1:
            valid |= 1 << PASS
        if valid and (state.front, state.front) not in state.arcs:
            valid |= 1 << LOOP
        return valid

    def perform(self, state: State, action: int, score: float) -> None:
        if action == PASS:
            state.aside.append(state.stack.pop())
        elif action == LOOP:
            state.add_arc(state.front, state.front, score)
        else:
            while action == SHIFT and state.aside:
                state.stack.append(state.aside.pop())
            super().perform(state, action, score)

    def advise_move(self, state: State, gold: Gold) -> int:
        if any(gold.awaits_front(state, node) for node in state.stack):
            return PASS
        return LOOP if gold.lacks(state, state.front, state.front) else SHIFT

    def max_steps(self, length: int) -> int:
        # Word i meets i nodes, with two arcs and a move for each, then loops and shifts.
        return 3 * length * (length + 1) // 2 + 2 * length


class TwoStack(GraphSystem):
    """Derives every graph without self-loops, in a quadratic number of steps at worst.

    Pass moves the top of the stack to a second stack, where it stays until Recall brings it
    back. After a Recall there is no Pass until the next Shift, so every parse ends.
    """

    action_set = "two-stack"

    def valid(self, state: State) -> int:
        valid = super().valid(state)
        if valid and len(state.stack) > 1 and not state.counts[state.front]:
            valid |= 1 << PASS
        if valid and state.aside:
            valid |= 1 << RECALL
        return valid

    def perform(self, state: State, action: int, score: float) -> None:
        if action == PASS:
            state.aside.append(state.stack.pop())
        elif action == RECALL:
            state.counts[state.front] += 1
            state.stack.append(state.aside.pop())
        else:
            super().perform(state, action, score)

    def advise_move(self, state: State, gold: Gold) -> int:
        if any(gold.awaits_front(state, node) for node in state.stack):
            return PASS
        return RECALL if any(gold.awaits_front(state, node) for node in state.aside) else SHIFT

    def max_steps(self, length: int) -> int:
        # Word i meets i nodes, with two arcs, a Pass and a Recall for each; each is reduced once.
        return 2 * length * (length + 1) + 2 * length
