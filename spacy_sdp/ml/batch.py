"""The input of every encoder."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from spacy.tokens import Doc

from ..doc.segments import Segment


@dataclass
class Batch:
    """Sentences to encode, and the Docs of the pipeline's batch, which a listener checks.

    An encoder returns one row a word, sentence after sentence.
    """

    docs: list[Doc]
    segments: list[Segment]

    @cached_property
    def lengths(self) -> np.ndarray:
        return np.array([len(segment) for segment in self.segments], dtype=np.int64)

    @cached_property
    def starts(self) -> np.ndarray:
        """The row of each sentence's first word."""
        return np.cumsum(self.lengths) - self.lengths

    @cached_property
    def sentence_of_row(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.segments)), self.lengths)

    @cached_property
    def position_of_row(self) -> np.ndarray:
        return np.arange(self.lengths.sum()) - self.starts[self.sentence_of_row]

    def rows_of(self, numbers: list[int]) -> np.ndarray:
        """The rows of these sentences' words, in that order."""
        lengths = self.lengths[numbers]
        shifts = self.starts[numbers] - (np.cumsum(lengths) - lengths)
        return np.repeat(shifts, lengths) + np.arange(lengths.sum())

    def per_sentence(self, values: list) -> list[list]:
        """Split a list with one value a word."""
        return [values[a : a + n] for a, n in zip(self.starts.tolist(), self.lengths.tolist())]
