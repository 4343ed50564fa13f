"""Finding the components of a graph, and joining them into one tree.

A forest is a dict from word to head, with -1 for each root. Unattached words are not in it.
"""

from bisect import bisect, insort
from collections.abc import Iterable, Mapping, Sequence

from .labelling import Link
from .search import breadth_first
from .tree import nearest


def neighbours_of(links: Iterable[Link], tops: Iterable[int]) -> dict[int, list[int]]:
    """For each top and each word with an edge, the words it has edges with, nearest first."""
    found: dict[int, set[int]] = {top: set() for top in tops}
    for head, dep, _, _ in links:
        found.setdefault(head, set()).add(dep)
        found.setdefault(dep, set()).add(head)
    return {
        word: sorted(others - {word}, key=lambda other: (abs(other - word), other))
        for word, others in found.items()
    }


def component_roots(neighbours: Mapping[int, Sequence[int]], tops: Sequence[int]) -> list[int]:
    """Of each component, its first top or else its first word of the highest degree."""
    roots: list[int] = []
    seen: set[int] = set()
    for word in [*tops, *sorted(neighbours, key=lambda word: (-len(neighbours[word]), word))]:
        if word not in seen:
            roots.append(word)
            seen.update(breadth_first(word, neighbours))
    return roots


def link_to_nearest(fragments: Sequence[Mapping[int, int]], length: int) -> list[int]:
    """All heads: the first fragment is the trunk, and the others join it from left to right.

    Each one's root hangs from the nearest word joined so far. Unattached words end as leaves.
    """
    trunk, *others = fragments or [{0: -1}]
    heads, joined = dict(trunk), sorted(trunk)

    def closest(word: int) -> int:
        place = bisect(joined, word)
        return nearest(joined[max(place - 1, 0) : place + 1], word)

    for fragment in sorted(others, key=min):
        heads |= {word: closest(word) if head < 0 else head for word, head in fragment.items()}
        for word in fragment:
            insort(joined, word)
    return [heads[word] if word in heads else closest(word) for word in range(length)]


def attach_to_next(forest: Mapping[int, int], length: int) -> list[int]:
    """All heads: an unattached word is a leaf of the next attached word, or else of the last."""
    heads = [-1] * length
    following = max(forest)
    for word in reversed(range(length)):
        if word in forest:
            heads[word], following = forest[word], word
        else:
            heads[word] = following
    return heads


def chain_rightward(forest: Mapping[int, int], length: int) -> list[int]:
    """All heads: an unattached word hangs from the word after it, or from the root at the end."""
    return [forest.get(word, word + 1 if word + 1 < length else -1) for word in range(length)]
