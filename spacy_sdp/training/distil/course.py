"""What a student sees, and in which order: all sentences for some epochs, then mostly gold."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import wraps
from inspect import signature
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ...errors import SdpError

# The weight of the teacher's sentences in the closing epochs.
_CLOSING_SHARE = 0.08
_CLOSING_EPOCHS = 2
# Trained weights need gentler steps, and a field has less text.
_TUNING = {"epochs": 3, "batch_words": 1000, "rate": 0.0005, "generated": 0}
_T = TypeVar("_T")


def _with_tuning_defaults(settings: type[_T]) -> type[_T]:
    """With `from_bundled`, what is not given comes from `_TUNING`."""
    init = settings.__init__

    @wraps(init)
    def init_with_defaults(*args: Any, **kwargs: Any) -> None:
        given = signature(init).bind(*args, **kwargs).arguments
        init(**(_TUNING | given if given.get("from_bundled") else given))

    settings.__init__ = init_with_defaults  # type: ignore[method-assign]
    return settings


@_with_tuning_defaults
@dataclass(frozen=True)
class Settings:
    from_bundled: bool = False
    words: int = 0  # of text to label, where 0 is all
    generated: int = 30_000  # sentences of each of two kinds
    epochs: float = 8
    gold_repeats: float = 1.5  # in an epoch
    min_count: int = 2  # for a new word to get a row
    batch_words: int = 4000
    rate: float = 0.008
    weight_decay: float = 0.05
    dropout: float = 0.1
    soft_targets: bool = True
    vectors: str = "FacebookAI/roberta-base"  # whose embeddings a new vocabulary starts from
    seed: int = 0
    roles: bool = False  # whether the student learns the teacher's roles, tags and factuality too
    role_repeats: float = 2  # of the gold sentences with roles, in an epoch
    kinds: int = 0  # sentences such as headlines, made from the gold treebank's
    role_words: int = 0  # of the text that the teacher gives roles for, where 0 is all
    hints: float = 0  # the weight of learning the teacher's word vectors

    def __post_init__(self) -> None:
        if min(self.epochs, self.gold_repeats, self.min_count, self.batch_words, self.rate) <= 0:
            raise SdpError("epochs, gold_repeats, min_count, batch_words and rate must be above 0.")
        for name, value in vars(self).items():
            if isinstance(value, int | float) and value < 0 and name != "dropout":
                raise SdpError(f"{name} cannot be negative.")
        if not 0 <= self.dropout < 1:
            raise SdpError(f"dropout must be from 0 to below 1, but is {self.dropout}.")


class Sizes(NamedTuple):
    """The lengths of sentences, which are numbered in this order."""

    gold: list[int]
    generated: list[int]
    text: list[int]


def batches(sizes: Sizes, settings: Settings, roles: Sequence[int] = ()) -> list[np.ndarray]:
    """The sentence numbers of each step. The gold sentences with `roles` are numbered last."""
    parts = [*sizes, roles]
    whole, rest = divmod(settings.epochs, 1)
    shares = [
        (settings.gold_repeats * part, part, part, settings.role_repeats * part)
        for part in [rest] + [1] * int(whole)
    ]
    if sizes.gold:
        closing = min(1, settings.epochs / 6)
        shares += [(closing, closing / 2, closing * _CLOSING_SHARE, closing)] * _CLOSING_EPOCHS
    lengths = np.array([length for part in parts for length in part])
    counts = list(map(len, parts))
    return shuffled_steps(lengths, [np.repeat(share, counts) for share in shares], settings)


def shuffled_steps(
    lengths: np.ndarray, epochs: list[np.ndarray], settings: Settings
) -> list[np.ndarray]:
    """An epoch says how often it shows each sentence, on average."""
    rng = np.random.default_rng(settings.seed)
    steps = []
    for expected in epochs:
        numbers = np.arange(len(lengths)).repeat((expected + rng.random(len(lengths))).astype(int))
        if len(numbers):
            steps += _by_length(numbers, lengths, settings.batch_words, rng)
    return steps


def _by_length(
    numbers: np.ndarray, lengths: np.ndarray, words: int, rng: np.random.Generator
) -> list[np.ndarray]:
    numbers = numbers[np.argsort(lengths[numbers] + rng.random(len(numbers)))]
    before = np.cumsum(lengths[numbers]) - lengths[numbers]
    parts = np.split(numbers, np.flatnonzero(np.diff(before // words)) + 1)
    return [parts[i] for i in rng.permutation(len(parts))]
