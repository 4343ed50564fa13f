"""The parser state that all transition systems share, and what a scorer sees of it.

Systems work on nodes: 0 is the root, and 1..n are the words in the order they are read.
"""

from collections.abc import Iterable

ROOT = 0
NONE = -1

N_ACTIONS = 8
SHIFT, REDUCE, LEFT, RIGHT, SWAP, PASS, RECALL, LOOP = range(N_ACTIONS)

Arc = tuple[int, int]
"""A head and its dependent."""

Summary = tuple[int, int, int, int, int, int, int]
"""A node; its last left child, right child and parent; and how many of each it has."""

View = tuple[int, ...]
"""The values of `VIEW_COLUMNS` in one state."""

_SUMMARY_COLUMNS = ("{}", "{}.lc", "{}.rc", "{}.p", "{}.n_lc", "{}.n_rc", "{}.n_p")
VIEW_COLUMNS = (
    *(column.format(node) for node in ("s0", "s1", "i0") for column in _SUMMARY_COLUMNS),
    *("s2", "s3", "aside", "previous", "arcs(s0,i0)", "arcs(s1,i0)"),
)


def unattached(node: int) -> Summary:
    return (node, NONE, NONE, NONE, 0, 0, 0)


def with_child(summary: Summary, child: int) -> Summary:
    node, left, right, parent, n_left, n_right, n_parents = summary
    if child < node:
        return (node, child, right, parent, n_left + 1, n_right, n_parents)
    return (node, left, child, parent, n_left, n_right + 1, n_parents)


def with_parent(summary: Summary, parent: int) -> Summary:
    node, left, right, _, n_left, n_right, n_parents = summary
    return (node, left, right, parent, n_left, n_right, n_parents + 1)


class State:
    """A stack, the queue `front..length`, words set aside, and the arcs so far with scores."""

    __slots__ = ("length", "stack", "front", "aside", "arcs", "summaries", "previous", "counts")

    def __init__(self, length: int) -> None:
        self.length = length
        self.stack = [ROOT]
        self.front = 1
        self.aside: list[int] = []
        self.arcs: dict[Arc, float] = {}
        # The last entry serves both as NONE and as the front of an empty queue.
        self.summaries = [*map(unattached, range(length + 1)), unattached(NONE)]
        self.previous = N_ACTIONS
        # One number a node, for whatever a system must count to bound its steps.
        self.counts = [0] * (length + 1)

    def shift(self) -> None:
        self.stack.append(self.front)
        self.front += 1

    def add_arc(self, head: int, dep: int, score: float) -> None:
        self.arcs[head, dep] = score
        self.summaries[head] = with_child(self.summaries[head], dep)
        self.summaries[dep] = with_parent(self.summaries[dep], head)

    def has_head(self, node: int) -> bool:
        return self.summaries[node][3] != NONE

    def view(self) -> View:
        stack, front, arcs, summaries = self.stack, self.front, self.arcs, self.summaries
        s3, s2, s1, s0 = stack[-4:] if len(stack) > 3 else [NONE, NONE, NONE, NONE, *stack][-4:]
        rest = (
            s2,
            s3,
            self.aside[-1] if self.aside else NONE,
            self.previous,
            ((s0, front) in arcs) + 2 * ((front, s0) in arcs),
            ((s1, front) in arcs) + 2 * ((front, s1) in arcs),
        )
        return summaries[s0] + summaries[s1] + summaries[front] + rest


class Gold:
    """The arcs that an oracle works towards."""

    def __init__(self, arcs: Iterable[Arc], length: int) -> None:
        self.arcs = set(arcs)
        self.neighbours: list[list[int]] = [[] for _ in range(length + 1)]
        for head, dep in self.arcs:
            self.neighbours[head].append(dep)
            self.neighbours[dep].append(head)
        self.rightmost = [max(nodes, default=NONE) for nodes in self.neighbours]

    def lacks(self, state: State, head: int, dep: int) -> bool:
        """Whether this is a gold arc that is not yet built."""
        return (head, dep) in self.arcs and (head, dep) not in state.arcs

    def awaits_front(self, state: State, node: int) -> bool:
        return self.lacks(state, node, state.front) or self.lacks(state, state.front, node)
