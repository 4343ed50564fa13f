"""The sequence labeler of Du, Zhang, Zhang, Sun and Wan (SemEval 2015, section 5)."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any
from zlib import crc32

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..errors import ModelError, SdpError
from .beam_viterbi import START, beam_viterbi
from .columns import Columns, count_examples, pack_array, unpack_array

FORMAT_VERSION = 1
UNKNOWN = "unknown"
HASH_BITS = 23

# Multiplying by 2**64 over the golden ratio spreads neighbouring keys over the high bits.
_SPREAD = np.uint64(0x9E3779B97F4A7C15)


def frequent_labels(classes: Iterable[str], min_count: int) -> list[str]:
    """The classes seen `min_count` times, commonest first, then UNKNOWN for all the others."""
    counts = Counter(classes)
    del counts[UNKNOWN]
    return [*(label for label, count in counts.most_common() if count >= min_count), UNKNOWN]


class Perceptron:
    """A second-order linear-chain model, trained as an averaged structured perceptron.

    Sequences lie end to end in the columns, and `lengths` tells them apart. A class that is not
    among `labels` is learnt as the last label.

    A feature's weights, one a class, start at a hashed offset in a single array. Rows overlap,
    which does little harm as nearly all weights are zero, and memory stays the same whatever
    the number of features and classes.
    """

    def __init__(self, features: Sequence[str], labels: Sequence[str], beam_size: int = 4) -> None:
        if beam_size < 1:
            raise SdpError(f"beam_size must be at least 1, not {beam_size}.")
        self.features, self.labels, self.beam_size = list(features), list(labels), beam_size
        self._codes = {label: code for code, label in enumerate(labels)}
        self._weights = np.zeros(2**HASH_BITS + len(labels), np.float32)
        # The sum of each change times its step, from which the average follows at any time.
        self._timed_changes = np.zeros(len(self._weights))
        self._steps = 0
        self._average: np.ndarray | None = self._weights

    def predict(self, columns: Columns, lengths: Sequence[int]) -> list[str]:
        best = self._decode(self._averaged(), self._offsets(columns, lengths), lengths)
        return [self.labels[code] for code in best.tolist()]

    def update(self, columns: Columns, lengths: Sequence[int], classes: Sequence[str]) -> int:
        """Learn from one batch of sequences. Returns how many of its items were mislabelled."""
        offsets = self._offsets(columns, lengths)
        if len(classes) != len(offsets):
            raise SdpError(f"There are {len(offsets)} examples, but {len(classes)} classes.")
        gold = np.array([self._codes.get(c, len(self.labels) - 1) for c in classes], np.int64)
        guess = self._decode(self._weights, offsets, lengths)
        wanted, found = (self._path_weights(offsets, lengths, path) for path in (gold, guess))
        differ = wanted != found
        places, which = np.unique([wanted[differ], found[differ]], return_inverse=True)
        # One step a batch at most, or the commonest features swing and drown the others.
        changes = np.sign(np.bincount(which.ravel(), np.repeat([1.0, -1.0], differ.sum())))
        self._weights[places] += changes
        self._timed_changes[places] += changes * self._steps
        self._steps += 1
        self._average = None
        return int(np.count_nonzero(gold != guess))

    def _averaged(self) -> np.ndarray:
        if self._average is None:
            self._average = (self._weights - self._timed_changes / self._steps).astype(np.float32)
        return self._average

    def _offsets(self, columns: Columns, lengths: Sequence[int]) -> np.ndarray:
        """Where the weights of each [item, feature] start."""
        size = count_examples(columns, self.features)
        if size != sum(lengths):
            raise SdpError(f"There are {size} examples, but the lengths add up to {sum(lengths)}.")
        keys = np.empty((size, len(self.features)), np.int64)
        for i, name in enumerate(self.features):
            hashes = {v: crc32(v.encode("utf-8", "surrogatepass")) for v in set(columns[name])}
            keys[:, i] = np.fromiter(map(hashes.__getitem__, columns[name]), np.int64, size)
        return _hash(np.arange(len(self.features)), keys)

    def _history_offsets(self, before_last: np.ndarray, last: np.ndarray) -> list[np.ndarray]:
        pairs = (before_last - START) * (len(self.labels) + 1) + last - START
        return [_hash(len(self.features), last - START), _hash(len(self.features) + 1, pairs)]

    def _decode(
        self, weights: np.ndarray, offsets: np.ndarray, lengths: Sequence[int]
    ) -> np.ndarray:
        rows = sliding_window_view(weights, len(self.labels))

        def transitions(before_last: np.ndarray, last: np.ndarray) -> np.ndarray:
            first_order, second_order = self._history_offsets(before_last, last)
            return rows[first_order] + rows[second_order]

        return beam_viterbi(
            lambda items: rows[offsets[items]].sum(axis=1), transitions, lengths, self.beam_size
        )

    def _path_weights(
        self, offsets: np.ndarray, lengths: Sequence[int], path: np.ndarray
    ) -> np.ndarray:
        """The places of the weights whose sum is the score of `path`."""
        sizes = np.asarray(lengths, np.int64)
        positions = np.arange(len(path)) - np.repeat(sizes.cumsum() - sizes, sizes)
        history = [np.where(positions < back, START, np.roll(path, back)) for back in (2, 1)]
        return np.column_stack([offsets, *self._history_offsets(*history)]) + path[:, None]

    def to_data(self) -> dict[str, Any]:
        """Plain msgpack data: the averaged weights, from which training can also go on."""
        places = np.flatnonzero(self._averaged())
        return {
            "version": FORMAT_VERSION,
            "features": self.features,
            "labels": self.labels,
            "beam_size": self.beam_size,
            "gaps": pack_array(np.diff(places, prepend=0), "<u4"),
            "weights": pack_array(self._averaged()[places], "<f4"),
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Perceptron":
        try:
            if data["version"] != FORMAT_VERSION:
                raise ValueError(f"format {data['version']!r}, not {FORMAT_VERSION}")
            model = cls(data["features"], data["labels"], data["beam_size"])
            places = unpack_array(data["gaps"], "<u4").cumsum()
            model._weights[places] = unpack_array(data["weights"], "<f4")
        except (IndexError, KeyError, TypeError, ValueError) as error:
            raise ModelError(f"Cannot read the saved perceptron: {error}.") from error
        return model


def _hash(kind: np.ndarray | int, keys: np.ndarray) -> np.ndarray:
    mixed = (keys | np.int64(kind) << 40).astype(np.uint64) * _SPREAD
    mixed = (mixed ^ mixed >> np.uint64(32)) * _SPREAD
    return (mixed >> np.uint64(64 - HASH_BITS)).astype(np.int64)
