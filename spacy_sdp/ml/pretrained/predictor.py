"""A trained transformer on ONNX Runtime: sentences in, a vector a word out."""

import hashlib
import json
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import tokenizers

from ...errors import ModelError
from ..runtime.session import Session, map_in_threads
from ..transformer_settings import TransformerSettings
from . import bert
from .cache import Arrays, cached
from .checkpoint import POSITIONS, TYPES, WORDS, Checkpoint
from .pieces import SAMPLE, Cutter, Windows, cut_chunks

# Of what `_build` gives. Raise it with any change there, or in `bert`, so that caches are renewed.
_VERSION = 2
# Enough for efficient products, and few enough that the widest rows stay in the cache.
_CHUNK_PIECES = 192


class Predictor:
    def __init__(self, settings: TransformerSettings, saved: Mapping[str, Any], int8: bool) -> None:
        if not tokenizers.__version__.startswith("0."):
            raise ModelError(
                f"tokenizers {tokenizers.__version__} has another interface than spacy-sdp uses. "
                "Run: pip install 'tokenizers<1'"
            )
        build = partial(_build, settings, saved, int8)
        arrays = cached(_key(settings, saved), build) if int8 else build()
        tokenizer = tokenizers.Tokenizer.from_buffer(arrays["tokenizer"].tobytes())
        self.cutter = Cutter(tokenizer, *arrays["pieces"].tolist())
        self.cutter.spaces_every_word = saved.get("spaces_every_word", False)
        self._session = Session(arrays.pop("model").tobytes())
        self._tables = arrays["words"], arrays["positions"]

    def __call__(self, sentences: list[list[str]]) -> np.ndarray:
        windows = self.cutter.windows(sentences)
        chunks = list(cut_chunks(windows, _CHUNK_PIECES))
        return _mean_by_word(np.concatenate(map_in_threads(self._run, chunks)), windows)

    def _run(self, chunk: tuple[np.ndarray, np.ndarray]) -> np.ndarray:
        return self._session.run(X=_embed(*self._tables, *chunk), lengths=chunk[1])[0]


def _key(settings: TransformerSettings, saved: Mapping[str, Any]) -> str:
    """`saved` has the fingerprint of the base, which is checked before anything is cached."""
    network = [settings.name, settings.layers, settings.adapter_rank, settings.frozen_layers]
    source = json.dumps([_VERSION, network, saved.get("base"), saved.get("description")])
    return hashlib.sha256(source.encode() + saved["weights"]).hexdigest()[:24]


def _build(settings: TransformerSettings, saved: Mapping[str, Any], int8: bool) -> Arrays:
    checkpoint = Checkpoint(settings, saved)
    words = checkpoint.tensor(WORDS).astype(np.float16 if int8 else np.float32, copy=False)
    positions = checkpoint.tensor(POSITIONS)[checkpoint.first_position :]
    positions += checkpoint.tensor(TYPES)[0]
    pieces = [checkpoint.unknown, checkpoint.window]
    if int8:
        sample = Cutter(checkpoint.tokenizer, *pieces).windows(list(map(str.split, SAMPLE)))
        rows = _embed(words, positions, sample.ids, sample.lengths)
        model = bert.write_int8(checkpoint, rows, sample.lengths)
    else:
        model = bert.write_float32(checkpoint)
    return {
        "model": np.frombuffer(model, np.uint8),
        "words": words,
        "positions": positions,
        "tokenizer": np.frombuffer(checkpoint.tokenizer.to_str().encode(), np.uint8),
        "pieces": np.array(pieces),
    }


def _embed(
    words: np.ndarray, positions: np.ndarray, ids: np.ndarray, lengths: np.ndarray
) -> np.ndarray:
    places = np.arange(len(ids)) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    return words[ids] + positions[places]


def _mean_by_word(pieces: np.ndarray, windows: Windows) -> np.ndarray:
    """A word's pieces are neighbours, and most words have one."""
    (used,) = np.nonzero(windows.word_of_piece >= 0)
    counts = np.bincount(windows.word_of_piece[used])
    firsts = used[np.cumsum(counts) - counts]
    sums = pieces[firsts]
    for later in range(1, counts.max()):
        sums[counts > later] += pieces[firsts[counts > later] + later]
    sums /= counts[:, None].astype(np.float32)
    return sums
