"""Finds the words that belong to an argument, from the graph alone.

In DM a modifier points at its noun just as a verb points at its subject, so direction cannot tell
"the man who sang" from "the man sang". The top can: seen from there, whatever is reached only
through a word is part of that word's phrase.
"""

from collections import defaultdict, deque
from collections.abc import Collection

from ..graph import SemGraph
from .links import Links, reachable
from .roles import as_role, is_verb_sense


class Phrases:
    """A spanning forest of the graph that hangs from its tops."""

    def __init__(self, graph: SemGraph, links: Links) -> None:
        self._links = links
        self.parent: dict[int, int | None] = {}
        self.children: dict[int, list[int]] = defaultdict(list)

        def rank_as_root(word: int) -> tuple[bool, int]:
            roles = sum(as_role(edge) is not None for edge in links.outgoing[word])
            return not is_verb_sense(graph.senses.get(word)), -roles

        linked = {end for edge in graph.edges for end in (edge.head, edge.dep)}
        for root in [*graph.tops, *sorted(sorted(linked), key=rank_as_root)]:
            if root not in self.parent:
                self._grow(root)

    def _grow(self, root: int) -> None:
        # Edges are followed forwards before any is followed backwards. So in "Mary wants to sing"
        # "sing" belongs to "wants", and is no modifier of "Mary".
        pending = deque(self._attach(root, None))
        while pending:
            word = pending.popleft()
            heads = [edge.head for edge in self._links.incoming[word]]
            for _, head in sorted((abs(head - word), head) for head in heads):
                if head not in self.parent:
                    pending.extend(self._attach(head, word))

    def _attach(self, word: int, parent: int | None) -> list[int]:
        """Attach a word and all that it points at, and return them, nearest first."""
        attached = []
        pending = deque([(word, parent)])
        while pending:
            word, parent = pending.popleft()
            if word not in self.parent:
                self.parent[word] = parent
                if parent is not None:
                    self.children[parent].append(word)
                attached.append(word)
                pending.extend((edge.dep, word) for edge in self._links.outgoing[word])
        return attached

    def branch(self, head: int, word: int) -> int | None:
        """The child of `head` that `word` hangs from, if it hangs from any."""
        while (parent := self.parent[word]) is not None:
            if parent == head:
                return word
            word = parent
        return None

    def extent(self, head: int, without: Collection[int | None]) -> tuple[int, int]:
        """Start and end of the run of words around `head` that hang from it.

        Branches that start at a word in `without` are left out. Words with no edges, such as "to"
        or a comma, are taken in where they stand inside the run.
        """
        own = reachable([head], lambda word: (w for w in self.children[word] if w not in without))
        ends = []
        for step, limit in ((-1, min(own)), (1, max(own))):
            end = head
            for word in range(head, limit + step, step):
                if word in own:
                    end = word
                elif word in self.parent:
                    break
            ends.append(end)
        return ends[0], ends[1] + 1
