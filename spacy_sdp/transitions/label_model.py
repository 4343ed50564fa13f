"""The features of the maximum-entropy edge labeler (Xiong and Liu 2012, tables 1 and 2).

`h` is an arc's head and `m` its modifier; `lm` is the modifier's leftmost child, `rn` its nearest
child on the right, and `gf` the head's own (leftmost) head. `w` is the word and `p` the tag.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from ..learners.loglinear import LogLinear, Templates, Training
from .context import NO_ROW, ROOT_ROW, Context, distance_classes
from .state import Arc

_BASIC = """
    mw | mp | hw | hp | hw hp | mw mp | hw mw | hp mp | hw mp | hp mw
    hw hp mw | hw hp mp | hw mw mp | hp mw mp | hw hp mw mp
    hp mp mp-1 | hp mp mp+1 | hp hp-1 mp | hp hp+1 mp
    hp hp-1 mp-1 | hp hp-1 mp+1 | hp hp+1 mp-1 | hp hp+1 mp+1
    hp-1 mp mp-1 | hp-1 mp mp+1 | hp+1 mp mp-1 | hp+1 mp mp+1
    hp hp-1 mp mp-1 | hp hp+1 mp mp+1 | hp hp+1 mp mp-1 | hp hp-1 mp mp+1
"""
_ADDITIONAL = """
    lmw | rnw | gfw | lmp | rnp | gfp | lmw lmp | rnw rnp | lmw rnw | lmp rnp | lmw mw | lmp mp
    rnw mw | rnp mp | gfw mw | gfp mp | gfw hw | gfp hp | gfw mw gfp mp | lmw lmp mw mp
    rnw rnp mw mp | lmw rnw mw | lmp rnp mp | gfw hw gfp hp | gfw mw hw | gfp mp hp
    gfw mw hw gfp mp hp | lmw rnw lmp rnp mw mp | lmw rnw lmp rnp
"""
# A graph's words have several heads, so Artsymenia et al. (2016) count parents and children too.
_COUNTS = "hp mp side parents | hp mp side children | mw side | hw mp side"
_OUTSIDE = "label | label hp mp | label mw | role | role mp side"

_ATOMS = [
    *(node + attribute for attribute in "wp" for node in ("h", "m", "lm", "rn", "gf")),
    *("hp-1", "hp+1", "mp-1", "mp+1", "dist", "side", "parents", "children"),
]
_TEMPLATES = [
    *Templates.split(_BASIC + _ADDITIONAL + _COUNTS),
    *(f"{template} dist" for template in Templates.split(_BASIC)),
]
_PLAIN = Templates(_TEMPLATES, _ATOMS)
_WITH_OUTSIDE = Templates(_TEMPLATES + Templates.split(_OUTSIDE), [*_ATOMS, "label", "role"])


def arc_rows(arcs: Sequence[Iterable[Arc]], starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows of the heads and of the dependents, for the arcs of all sentences in turn."""
    rows = [
        (start + head if head >= 0 else ROOT_ROW, start + dep)
        for sentence, start in zip(arcs, starts.tolist())
        for head, dep in sentence
    ]
    heads, deps = np.array(rows, dtype=np.int64).reshape(-1, 2).T
    return heads, deps


def arc_features(context: Context, arcs: Sequence[Iterable[Arc]]) -> np.ndarray:
    heads, deps = arc_rows(arcs, context.starts)
    n_rows, rightward = len(context.words), deps > heads
    leftmost_child = _lowest(heads, deps, n_rows)[deps]
    right_child = _lowest(heads[rightward], deps[rightward], n_rows)[deps]
    grandparent = _lowest(deps, heads, n_rows)[heads]
    rows = np.column_stack([heads, deps, leftmost_child, right_child, grandparent])
    around = [context.neighbours(ends, offset) for ends in (heads, deps) for offset in (-1, 1)]
    counts = [np.bincount(ends[ends >= 0], minlength=n_rows)[deps] for ends in (deps, heads)]
    distances = distance_classes(deps - heads) * (heads >= 0)
    atoms = [
        context.words[rows],
        context.tags[np.column_stack([rows, *around])],
        np.column_stack([distances, rightward, *np.minimum(counts, 3)]),
    ]
    if outside := context.outside:
        labels = outside.label(heads, deps) - outside.label(deps, heads)
        atoms.append(np.column_stack([labels, outside.roles[deps]]))
    return (_WITH_OUTSIDE if outside else _PLAIN).hash(atoms)


def train_labels(
    context: Context, labelled: Sequence[dict[Arc, int]], n_classes: int, training: Training
) -> LogLinear:
    """An arc of class -1 is no example, but the features of the others see it."""
    classes = arc_classes(labelled)
    features = arc_features(context, labelled)[classes >= 0]
    return LogLinear.train(features, classes[classes >= 0], n_classes, training)


def arc_classes(labelled: Sequence[dict[Arc, int]]) -> np.ndarray:
    return np.array([number for arcs in labelled for number in arcs.values()], dtype=np.int64)


def _lowest(keys: np.ndarray, rows: np.ndarray, n_rows: int) -> np.ndarray:
    lowest = np.full(n_rows, n_rows)
    np.minimum.at(lowest, keys, rows)
    return np.where(lowest < n_rows, lowest, NO_ROW)
