"""What a student sees, and in which order: all sentences for some epochs, then mostly gold."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import SdpError

# The weight of gold sentences in an ordinary epoch, and of the teacher's in the closing ones.
_GOLD_REPEATS, _CLOSING_SHARE = 1.5, 0.08
_CLOSING_EPOCHS = 2


@dataclass(frozen=True)
class Settings:
    from_bundled: bool = False
    words: int = 0  # of text to label, where 0 is all
    generated: int = 30_000  # sentences
    epochs: float = 8
    batch_words: int = 4000
    rate: float = 0.008
    weight_decay: float = 0.05
    dropout: float = 0.1
    soft_targets: bool = True
    vectors: str = "FacebookAI/roberta-base"  # whose embeddings a new vocabulary starts from
    seed: int = 0

    def __post_init__(self) -> None:
        if min(self.epochs, self.batch_words, self.rate) <= 0:
            raise SdpError("epochs, batch_words and rate must be above 0.")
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
    shares = [(_GOLD_REPEATS * share, share, share) for share in [rest] + [1] * int(whole)]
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
