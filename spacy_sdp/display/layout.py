"""Places words, arcs and labels so that no text touches other text or a line.

An arc is two legs and a bar. Each leg has its own place on its word, each bar lies above the
shorter arcs that it overlaps, and words move apart until each label fits between two legs.
displaCy does none of this: it is made for trees, and draws the two arcs of a cycle as one.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from .marks import Arc, Marks
from .text import pixels

WORD_SIZE = 16
LABEL_SIZE = 11
WORD_GAP = 14
LEG_GAP = 9
LABEL_MARGIN = 8


@dataclass(eq=False)
class Leg:
    word: int
    level: int
    # From the middle of the word while words move; from the picture's left edge afterwards.
    x: float = 0.0


@dataclass
class PlacedArc:
    """A top's arrow has one leg, which is both `left` and `right`."""

    arc: Arc
    left: Leg
    right: Leg
    label_between: tuple[Leg, Leg] = field(init=False)

    @property
    def label_width(self) -> float:
        return pixels(self.arc.label, LABEL_SIZE)

    @property
    def label_x(self) -> float:
        return (self.label_between[0].x + self.label_between[1].x) / 2


@dataclass
class Layout:
    word_x: list[float]
    arcs: list[PlacedArc]
    levels: int
    width: float


def lay_out(marks: Marks) -> Layout:
    arcs = _stack(marks)
    legs = _spread_legs(arcs, len(marks.words))
    widths = [
        max([pixels(word, WORD_SIZE), *(pixels(text, LABEL_SIZE) for text, _ in notes)])
        for word, notes in zip(marks.words, marks.notes)
    ]
    halves = [max([width / 2, *(leg.x for leg in own)]) for width, own in zip(widths, legs)]

    # For each word: (an earlier word, the least distance between their middles).
    distances: dict[int, list[tuple[int, float]]] = defaultdict(list)
    for placed in arcs:
        left, right = placed.label_between = _room_for_label(placed, legs)
        if placed.arc.head is None:
            halves[left.word] = max(halves[left.word], placed.label_width / 2 + abs(left.x))
        elif left.word != right.word:
            needed = placed.label_width + 2 * LABEL_MARGIN + left.x - right.x
            distances[right.word].append((left.word, needed))

    word_x: list[float] = []
    width = 0.0
    for word, half in enumerate(halves):
        word_x.append(max([width + WORD_GAP + half, *(word_x[w] + d for w, d in distances[word])]))
        width = word_x[word] + half
        for leg in legs[word]:
            leg.x += word_x[word]
    levels = max((placed.left.level for placed in arcs), default=0)
    return Layout(word_x, arcs, levels, width + WORD_GAP)


def _stack(marks: Marks) -> list[PlacedArc]:
    # The height reached so far over each word (even places) and each gap (odd places).
    skyline = [0] * (2 * len(marks.words))
    spans = [(min(a.head, a.dep), max(a.head, a.dep), a) for a in marks.arcs if a.head is not None]
    placed = []
    for left, right, arc in sorted(spans, key=lambda span: span[1] - span[0]):
        if left == right:
            level = skyline[2 * left] = 1
        else:
            level = 1 + max(skyline[2 * left + 1 : 2 * right])
            skyline[2 * left + 1 : 2 * right] = [level] * (2 * (right - left) - 1)
        placed.append(PlacedArc(arc, Leg(left, level), Leg(right, level)))
    for arc in marks.arcs:
        if arc.head is None:
            leg = Leg(arc.dep, 1 + max(skyline))
            placed.append(PlacedArc(arc, leg, leg))
    return placed


def _spread_legs(arcs: list[PlacedArc], length: int) -> list[list[Leg]]:
    """Each word's legs from left to right, in the order in which nested arcs do not cross."""
    ranked: list[list[tuple[tuple[int, int], Leg, float]]] = [[] for _ in range(length)]
    for placed in arcs:
        left, right = placed.left, placed.right
        if left is right:
            ranked[left.word].append(((1, 0), left, LEG_GAP))
        elif left.word == right.word:
            ranked[left.word].append(((2, 0), left, placed.label_width + 2 * LABEL_MARGIN))
            ranked[left.word].append(((2, 0), right, LEG_GAP))
        else:
            ranked[right.word].append(((0, right.level), right, LEG_GAP))
            ranked[left.word].append(((3, -left.level), left, LEG_GAP))
    for own in ranked:
        own.sort(key=lambda entry: entry[0])
        x = -sum(gap for _, _, gap in own[:-1]) / 2
        for _, leg, gap in own:
            leg.x = x
            x += gap
    return [[leg for _, leg, _ in own] for own in ranked]


def _room_for_label(placed: PlacedArc, legs: list[list[Leg]]) -> tuple[Leg, Leg]:
    """The longest stretch of the bar that no higher arc's leg crosses."""
    left, right = placed.left, placed.right
    crossing = [
        leg for own in legs[left.word + 1 : right.word] for leg in own if leg.level > left.level
    ]
    return max(pairwise([left, *crossing, right]), key=lambda pair: pair[1].word - pair[0].word)
