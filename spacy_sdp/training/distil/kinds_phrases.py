"""Phrases with their part of a DM graph, and patterns that join them into larger ones.

A pattern is words, a bar, its head, and notes on its graph:

    may , {aside} , {do} | may may>1>do aside<do do<_

- `{name}` is a phrase of that name, and `a/b` is either word. A note names them `name` and `a`,
  and a second one `name#2`.
- `x>label>y` is an edge, where 1 is short for ARG1. With `_` for `y` it is left open: it waits for
  a subject, or for something to modify. The label `determiner` is `poss` or `BV`, by the word.
- `x<y` leads the open edges of `x` to `y`. `x<_` keeps them open. Otherwise they are dropped.
- `x=v` gives a word its usual sense as a verb, and `x=v:e-x` that very sense. Without a note,
  a word has the sense that it mostly has with such edges.
"""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

from ...graph import Sentence

OPEN = -1
Link = tuple[int, int, str]

_PLAIN_SENSES = {"n": "n:x", "v": "v:e-x-x", "a": "a:e-x", "p": "p:e-i-i", "named": "named:x-c"}


class Phrase(NamedTuple):
    words: list[str]
    edges: list[Link]  # head, dependent or OPEN, label
    senses: dict[int, str]
    head: int

    def starting_with(self, word: str) -> "Phrase":
        return self._replace(words=[word, *self.words[1:]])

    def reordered(self, order: list[int]) -> "Phrase":
        """Only these words, and the edges among them."""
        new = {old: i for i, old in enumerate(order)} | {OPEN: OPEN}
        return Phrase(
            [self.words[i] for i in order],
            [(new[a], new[b], label) for a, b, label in self.edges if a in new and b in new],
            {new[i]: sense for i, sense in self.senses.items() if i in new},
            new[self.head],
        )


@cache
def word_class(sense: str) -> str:
    return re.split("[_:]", sense)[0]


def _roles(edges: Iterable[Link]) -> dict[int, frozenset[str]]:
    roles: dict[int, frozenset[str]] = defaultdict(frozenset)
    for head, _, label in edges:
        if label.startswith("ARG"):
            roles[head] |= {label}
    return roles


def _label(label: str, word: str) -> str:
    if label != "determiner":
        return label
    return "poss" if word in ("my", "your", "his", "her", "our") else "BV"


class Senses:
    """The senses that words have in a treebank."""

    def __init__(self, treebank: Iterable[Sentence]) -> None:
        self._counts: dict[str, Counter[tuple[str, frozenset[str]]]] = defaultdict(Counter)
        self.usual = cache(self._usual)
        for sentence in treebank:
            if graph := sentence.graph:
                roles = _roles((edge.head, edge.dep, edge.label) for edge in graph.edges)
                for i, sense in graph.senses.items():
                    self._counts[sentence.words[i].lower()][sense, roles[i]] += 1

    def count(self, word: str, kind: str) -> int:
        seen = self._counts.get(word, Counter())
        return sum(count for (sense, _), count in seen.items() if word_class(sense) == kind)

    def takes_clause(self, word: str) -> bool:
        return any(sense.endswith("h") for sense, _ in self._counts.get(word, ()))

    def _usual(self, word: str, kind: str, roles: frozenset[str] = frozenset()) -> str:
        """The commonest with these roles. `kind` is a word class, a whole sense, or empty."""
        if ":" in kind:
            return kind
        word = word.removesuffix("(n)")
        seen = [
            (has == roles, count, sense)
            for (sense, has), count in self._counts.get(word.lower(), Counter()).items()
            if kind in ("", word_class(sense))
        ]
        if seen and (max(seen)[0] or kind != "v"):
            return max(seen)[2]
        if kind == "v" and "ARG2" not in roles:
            return "v:e-x"
        return _PLAIN_SENSES[kind or ("a" if roles else "n")]


class Pattern:
    def __init__(self, text: str) -> None:
        words, notes = text.split(" | ")
        self.items = words.split()
        place: dict[str, int] = {"_": OPEN}
        seen: Counter[str] = Counter()
        for i, item in enumerate(self.items):
            name = item.strip("{}").split("/")[0]
            seen[name] += 1
            place[name if seen[name] == 1 else f"{name}#{seen[name]}"] = i
        head, *rest = notes.split()
        self.head = place[head.partition("=")[0]]
        self.edges: list[Link] = []
        self.bound: dict[int, int] = {}
        self.kinds = {self.head: head.partition("=")[2]}
        for note in rest:
            if ">" in note:
                a, label, b = note.split(">")
                self.edges.append((place[a], place[b], f"ARG{label}" if label.isdigit() else label))
            elif "<" in note:
                a, b = note.split("<")
                self.bound[place[a]] = place[b]
            else:
                a, kind = note.split("=")
                self.kinds[place[a]] = kind
        self.roles = _roles(self.edges)
        self.nodes = {self.head, *self.bound.values(), *(i for e in self.edges for i in e[:2])}

    def fill(self, draw: Callable[[str], Phrase], senses: Senses, rng: random.Random) -> Phrase:
        parts = []
        for i, item in enumerate(self.items):
            if item[0] == "{":
                parts.append(draw(item[1:-1]))
            else:
                word = rng.choice(item.split("/"))
                sense = senses.usual(word, self.kinds.get(i, ""), self.roles[i])
                parts.append(Phrase([word], [], {0: sense} if i in self.nodes else {}, 0))
        return self._join(parts)

    def _join(self, parts: list[Phrase]) -> Phrase:
        words: list[str] = []
        starts, heads = [], {OPEN: OPEN}
        for i, part in enumerate(parts):
            starts.append(len(words))
            heads[i] = len(words) + part.head
            words += part.words
        edges = [(heads[a], heads[b], _label(label, words[heads[a]])) for a, b, label in self.edges]
        senses = {}
        for i, (part, start) in enumerate(zip(parts, starts)):
            senses.update({start + j: sense for j, sense in part.senses.items()})
            for a, b, label in part.edges:
                if b != OPEN:
                    edges.append((start + a, start + b, label))
                elif i in self.bound:
                    edges.append((start + a, heads[self.bound[i]], label))
        return Phrase(words, edges, senses, heads[self.head])
