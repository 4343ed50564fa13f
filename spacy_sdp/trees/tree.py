"""A labelled tree, and the words that its labels refer to."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from .codec import ACROSS, ANCESTOR, INWARD, OUTWARD, PATH, Part, Step


class Tree(NamedTuple):
    """A head and a label for each word. The head -1 is the root."""

    heads: Sequence[int]
    labels: Sequence[str]


def nearest(words: Iterable[int], to: int) -> int:
    """Of two words at the same distance, the left one."""
    return min(words, key=lambda word: (abs(word - to), word))


class Relatives:
    """Finds the other end of a label's part, and the part that finds a given word.

    Siblings and paths see only the children whose arc is an edge of the graph, so that a
    reference does not depend on where punctuation hangs.
    """

    def __init__(self, heads: Sequence[int], parts: Sequence[Sequence[Part]]) -> None:
        self.heads, self.parts = heads, parts

    @cached_property
    def _children(self) -> dict[int, list[int]]:
        children: dict[int, list[int]] = {}
        for word, parts in enumerate(self.parts):
            if parts and parts[0].is_arc:
                children.setdefault(self.heads[word], []).append(word)
        return children

    def find(self, word: int, part: Part) -> int | None:
        """The word referred to or, if it is missing, the closest one; None if there is no other."""
        if part.kind == ANCESTOR and part.steps == 0:
            return word
        if self.heads[word] < 0:
            others = [i for i in (word - 1, word + 1) if 0 <= i < len(self.heads)]
            return nearest(self._children.get(word) or others, word) if others else None
        if part.kind == ANCESTOR:
            return self._ancestor(word, part.steps)
        if part.kind == PATH:
            return self._follow(word, part.path)
        if row := self._siblings(word, part.kind):
            return row[min(part.steps, len(row)) - 1]
        return nearest(self._other_children(word) or [self.heads[word]], word)

    def as_ancestor(self, word: int, other: int, limit: int) -> Part | None:
        """A nameless part by which `word` finds `other` at most `limit` steps above it."""
        for steps in range(limit + 1):
            if word == other:
                return Part("", steps=steps)
            if (word := self.heads[word]) < 0:
                break
        return None

    def as_sibling(self, word: int, other: int) -> Part | None:
        if self.heads[word] == self.heads[other] >= 0:
            for kind in INWARD, OUTWARD, ACROSS:
                if other in (row := self._siblings(word, kind)):
                    return Part("", kind=kind, steps=row.index(other) + 1)
        return None

    def as_path(self, word: int, other: int) -> Part | None:
        """The labels from the parent of `word` down to `other`, if they lead nowhere else."""
        steps: list[Step] = []
        node = other
        while node != self.heads[word]:
            if self.heads[node] < 0 or not self.parts[node]:
                return None
            steps.append(self._step(node))
            node = self.heads[node]
        path = tuple(reversed(steps))
        if path and self._follow(word, path) == other:
            return Part("", kind=PATH, path=path)
        return None

    def _ancestor(self, word: int, steps: int) -> int:
        while steps and self.heads[word] >= 0:
            word, steps = self.heads[word], steps - 1
        return word

    def _other_children(self, word: int) -> list[int]:
        return [child for child in self._children.get(self.heads[word], ()) if child != word]

    def _siblings(self, word: int, kind: str) -> list[int]:
        """Those of one kind, the nearest to `word` first."""
        parent = self.heads[word]
        siblings = self._other_children(word)
        if word < parent:
            siblings.reverse()
        # The list now runs from the far side of the parent, past it, to `word` and beyond.
        sign = 1 if word > parent else -1
        if kind == OUTWARD:
            return [s for s in siblings if sign * (s - word) > 0]
        siblings.reverse()
        if kind == INWARD:
            return [s for s in siblings if sign * parent < sign * s < sign * word]
        return [s for s in siblings if sign * (s - parent) < 0]

    def _step(self, word: int) -> Step:
        arc = self.parts[word][0]
        return arc.name, arc.reverse

    def _follow(self, word: int, path: Sequence[Step]) -> int:
        """The end of the path that is nearest to `word`, or the last word before it breaks off."""
        reached = [self.heads[word]]
        for step in path:
            below = [
                child
                for node in reached
                for child in self._children.get(node, ())
                if child != word and self._step(child) == step
            ]
            if not below:
                break
            reached = below
        return nearest(reached, word)
