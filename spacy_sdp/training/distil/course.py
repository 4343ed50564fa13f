"""What a student sees, and in which order: all sentences for some epochs, then mostly gold."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import SdpError

# The weight of the teacher's sentences in the closing epochs.
_CLOSING_SHARE = 0.08
_CLOSING_EPOCHS = 2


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

    def __post_init__(self) -> None:
        if min(self.epochs, self.gold_repeats, self.min_count, self.batch_words, self.rate) <= 0:
            raise SdpError("epochs, gold_repeats, min_count, batch_words and rate must be above 0.")
        if min(self.words, self.generated, self.weight_decay, self.seed) < 0:
            raise SdpError("words, generated, weight_decay and seed cannot be negative.")
        if not 0 <= self.dropout < 1:
            raise SdpError(f"dropout must be from 0 to below 1, but is {self.dropout}.")


class Sizes(NamedTuple):
    """The lengths of sentences, which are numbered in this order."""

    gold: list[int]
    generated: list[int]
    text: list[int]


def batches(sizes: Sizes, settings: Settings) -> list[np.ndarray]:
    """The sentence numbers of each step."""
    rng = np.random.default_rng(settings.seed)
    lengths = np.array([length for part in sizes for length in part])
    whole, rest = divmod(settings.epochs, 1)
    shares = [(settings.gold_repeats * part, part, part) for part in [rest] + [1] * int(whole)]
    if sizes.gold:
        closing = min(1, settings.epochs / 6)
        shares += [(closing, closing / 2, closing * _CLOSING_SHARE)] * _CLOSING_EPOCHS
    steps = []
    for share in shares:
        expected = np.repeat(share, list(map(len, sizes)))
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
