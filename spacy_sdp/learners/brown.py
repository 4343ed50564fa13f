"""Word clusters that keep the most information about neighbours (Brown et al. 1992).

The classes are found by exchanging words between them (Kneser and Ney 1993), which has Brown's
objective and is far quicker than merging word by word. Merging the classes then gives the tree.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from ..errors import SdpError

MAX_CLUSTERS = 512
_PASSES = 6


def learn_clusters(
    sentences: Iterable[Sequence[str]], count: int = 128, min_count: int = 2
) -> dict[str, str]:
    """The bit string of each word that occurs `min_count` times. Like words share a long prefix.

    >>> found = learn_clusters([["the", "cat"], ["a", "dog"], ["the", "dog"], ["a", "cat"]], 2)
    >>> found["the"] == found["a"] != found["cat"] == found["dog"]
    True
    """
    if not 2 <= count <= MAX_CLUSTERS:
        raise SdpError(f"The number of clusters must be from 2 to {MAX_CLUSTERS}, but is {count}.")
    text = [word for sentence in sentences for word in (None, *sentence)] + [None]
    words = [word for word, n in Counter(text).most_common() if word and n >= min_count]
    count = min(count, len(words))
    # Rare words and the sentence's edge are two more words, each in a fixed class of its own.
    number: dict[str | None, int] = {word: i for i, word in enumerate(words)}
    number[None] = len(words) + 1
    ids = np.array([number.get(word, len(words)) for word in text])
    classes = np.append(np.arange(len(words)) % max(count, 1), [count, count + 1])
    pairs = _exchange(ids, classes, count)
    paths = _merge(pairs, count)
    return {word: paths[each] for word, each in zip(words, classes.tolist())}


def _xlogx(counts: np.ndarray) -> np.ndarray:
    return counts * np.log(np.maximum(counts, 1))


def _exchange(ids: np.ndarray, classes: np.ndarray, count: int) -> np.ndarray:
    """Moves each word to its best class, in place. Returns the counts of pairs of classes."""
    size, bounds = count + 2, np.cumsum(np.bincount(ids[1:-1], minlength=len(classes)))[:-1]
    places = np.split(np.argsort(ids[1:-1], kind="stable") + 1, bounds)[:-2]
    pairs = np.zeros((size, size))
    np.add.at(pairs, (classes[ids[:-1]], classes[ids[1:]]), 1)
    totals = pairs.sum(axis=1)
    for _ in range(_PASSES):
        before = classes.copy()
        for word, at in enumerate(places):
            sides = ids[at - 1], ids[at + 1]
            left, right = (np.bincount(classes[s[s != word]], minlength=size) for s in sides)
            doubled, old = int((sides[0] == word).sum()), classes[word]
            if totals[old] == len(at):
                continue
            for sign in (-1, 1):
                if sign > 0:
                    gains = _gains(pairs, left, right, doubled)
                    gains -= 2 * (_xlogx(totals + len(at)) - _xlogx(totals))
                    classes[word] = gains[:count].argmax()
                own = classes[word]
                pairs[:, own] += sign * left
                pairs[own] += sign * right
                pairs[own, own] += sign * doubled
                totals[own] += sign * len(at)
        if (classes == before).all():
            break
    return pairs


def _gains(pairs: np.ndarray, left: np.ndarray, right: np.ndarray, doubled: int) -> np.ndarray:
    """For each class, how much the sum of n log n over `pairs` grows if the word joins it."""
    gains, own = np.zeros(len(pairs)), pairs.diagonal()
    for table, added in ((pairs, left), (pairs.T, right)):
        used = added.nonzero()[0]
        gains += (_xlogx(table[used] + added[used, None]) - _xlogx(table[used])).sum(axis=0)
        gains -= _xlogx(own + added) - _xlogx(own)
    return gains + _xlogx(own + left + right + doubled) - _xlogx(own)


def _merge(pairs: np.ndarray, count: int) -> list[str]:
    """Each class's path in the tree that joins the two whose union loses least, again and again."""
    paths, groups = [""] * count, [[i] for i in range(count)]
    while len(groups) > 1:
        totals, best = pairs.sum(axis=1), (-np.inf, 0, 0)
        alone = _xlogx(pairs)
        alone = alone.sum(axis=0) + alone.sum(axis=1) - 2 * _xlogx(totals)
        for a in range(len(groups) - 1):
            b = np.arange(a + 1, len(groups))
            rows, columns = pairs[a] + pairs[b], pairs.T[a] + pairs.T[b]
            inner = np.array([np.full(len(b), pairs[a, a]), pairs[a, b], pairs[b, a], pairs[b, b]])
            # The four cells between the two classes become one.
            twice = [each[np.arange(len(b)), end] for each in (rows, columns) for end in (a, b)]
            gains = _xlogx(rows).sum(axis=1) + _xlogx(columns).sum(axis=1)
            gains += _xlogx(inner.sum(axis=0)) - _xlogx(np.array(twice)).sum(axis=0)
            gains += _xlogx(inner).sum(axis=0) - 2 * _xlogx(totals[a] + totals[b])
            gains -= alone[a] + alone[b]
            best = max(best, (gains.max(), a, int(b[gains.argmax()])))
        _, first, second = best
        for bit, group in (("0", groups[first]), ("1", groups[second])):
            for each in group:
                paths[each] = bit + paths[each]
        groups[first] += groups.pop(second)
        pairs[first] += pairs[second]
        pairs[:, first] += pairs[:, second]
        pairs = np.delete(np.delete(pairs, second, axis=0), second, axis=1)
    return [path or "0" for path in paths]
