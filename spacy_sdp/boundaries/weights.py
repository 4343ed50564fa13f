"""The learnt part of sentence finding: four linear models and a word list, stored as JSON."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import repeat
from pathlib import Path

from ..errors import ModelError

PATH = Path(__file__).parents[1] / "models" / "en_boundaries.json"
VERSION = 2
# Weights are stored as whole hundredths.
SCALE = 100


@dataclass(frozen=True)
class Linear:
    weights: dict[str, int]

    def score(self, features: Iterable[str]) -> float:
        return sum(map(self.weights.get, features, repeat(0))) / SCALE


@dataclass(frozen=True)
class Weights:
    tags: dict[str, str]  # of the words that are mostly written in lower case, so of no names
    inline: Linear  # whether a sentence ends at a space
    wording: Linear  # whether one could end there, if the writer leaves out stops and capitals
    running: Linear  # whether one runs on from a line into another, by the whole of both
    layout: Linear  # whether one ends at a line break


@cache
def load_weights() -> Weights:
    data = json.loads(PATH.read_text("utf-8"))
    if data["version"] != VERSION:
        raise ModelError(f"{PATH} has format {data['version']}, but {VERSION} is needed.")
    tags = {word: tag for tag, words in data["words"].items() for word in words.split()}
    names = ("inline", "wording", "running", "layout")
    return Weights(tags, *(Linear(data[name]) for name in names))
