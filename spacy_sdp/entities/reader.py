"""Word vectors from a transformer that reads many sentences at once, for the accurate weights."""

from collections.abc import Iterator
from dataclasses import asdict
from itertools import pairwise
from typing import Any

import numpy as np
from thinc.api import to_numpy, torch2xp
from thinc.types import ArgsKwargs

from ..ml.dense import Array
from ..ml.runtime.network import INT8
from ..ml.transformer import make_shim
from ..ml.transformer_settings import TransformerSettings
from .passage import Passage

# A window has at most so many words, and the first of them only remind it of the one before.
_WINDOW, _CONTEXT = 380, 100


class PassageReader:
    def __init__(self, settings: TransformerSettings) -> None:
        self.shim = make_shim(settings)
        self.shim.asked_precision = INT8

    def __call__(self, passage: Passage) -> Array:
        """A row a word."""
        windows, rows = cut_windows(passage)
        vectors = self.shim.predict(ArgsKwargs((windows,), {}))
        return (vectors if isinstance(vectors, np.ndarray) else to_numpy(torch2xp(vectors)))[rows]

    def to_data(self) -> dict[str, Any]:
        self.shim.storage_dtype = "float16"
        return {"settings": asdict(self.shim.settings), "weights": self.shim.to_bytes()}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "PassageReader":
        reader = cls(TransformerSettings(**data["settings"]))
        reader.shim.from_bytes(data["weights"])
        return reader


def cut_windows(passage: Passage) -> tuple[list[list[str]], np.ndarray]:
    """The windows' words, and where each row of the passage is among them all."""
    windows, rows, seen = [], [], 0
    for first, start, end in _bounds(passage):
        windows.append(passage.words[first:end])
        rows.append(np.arange(start, end) + seen - first)
        seen += end - first
    return windows, np.concatenate(rows)


def _bounds(passage: Passage) -> Iterator[tuple[int, int, int]]:
    """Each window's first row, first own row and end. It has whole sentences of one document."""
    documents = np.flatnonzero(np.diff(passage.document, prepend=-1, append=-1)).tolist()
    for opening, close in pairwise(documents):
        first = start = opening
        while start < close:
            end = close
            if close - first > _WINDOW:
                limit = passage.sentence_start[first + _WINDOW]
                end = int(max(limit, passage.sentence_end[start]))
            yield first, start, end
            first, start = int(passage.sentence_end[max(end - _CONTEXT, start)]), end
