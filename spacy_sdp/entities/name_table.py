"""What the spelling of a name and the words beside it say of its type: a hashed linear model."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

import numpy as np
from thinc.api import Model

from ..ml.dense import Array
from .passage import Passage

_MAX_WORDS = 6


class Clues(NamedTuple):
    """The hashes of all names, and where each name's begin."""

    hashes: np.ndarray
    firsts: np.ndarray


def NameTable(rows: int) -> Model:
    """Maps Clues to a score for each type. It is filled once, and does not learn."""
    return Model("name_table", _forward, dims={"nV": rows}, params={"E": None})


def _forward(model: Model, clues: Clues, is_train: bool) -> tuple[Array, Callable]:
    table: Array = model.get_param("E")
    return np.add.reduceat(table[clues.hashes % len(table)], clues.firsts), lambda _: None


def clues_of(passage: Passage, starts: np.ndarray, ends: np.ndarray) -> Clues:
    words, firsts, hashes = passage.words, [], list[int]()
    limits = passage.sentence_start[starts].tolist(), passage.sentence_end[starts].tolist()
    for start, end, first, last in zip(starts.tolist(), ends.tolist(), *limits):
        name = words[start:end][-_MAX_WORDS:]
        before = ["", "", *words[max(first, start - 2) : start]][-2:]
        after = [*words[end : min(last, end + 2)], "", ""]
        firsts.append(len(hashes))
        hashes += _of_name(tuple(name))
        around = ["<" + before[1], "<<" + " ".join(before), "<2" + before[0], ">" + after[0]]
        around += [">>" + " ".join(after[:2]), ">2" + after[1], f"<>{before[1]} {after[0]}"]
        hashes += map(_hash, around)
    return Clues(np.array(hashes, int), np.array(firsts, int))


@lru_cache(maxsize=1 << 14)
def _of_name(words: tuple[str, ...]) -> list[int]:
    size, last = min(len(words), 3), f"^{words[-1][-20:]}$"
    clues = ["=" + " ".join(words), f"({size}{words[0]}", f"){size}{last}"]
    clues += ["w" + word for word in words]
    clues += [f"{size > 1}{last[-length:]}" for length in (3, 4, 5)]
    clues += [f"{size > 1}{last[i : i + 4]}" for i in range(len(last) - 4)]
    return list(map(_hash, clues))


def _hash(clue: str) -> int:
    return crc32(clue.encode(errors="replace"))
