"""Keeps a parser's word vectors until the components that follow it have read them."""

import hashlib
import os
import threading
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from spacy.attrs import ORTH
from spacy.tokens import Doc
from thinc.api import Model

from ..doc.segments import Segment
from ..ml.dense import Array

# A batch ends after so many tokens, so that its vectors need little memory.
BATCH_TOKENS = 30_000
# What a disabled component never reads is dropped past this.
_MAX_KEPT_WORDS = 100_000


class Sentences(list):
    """An item for each piece of a Doc that is parsed, and the first token of each sentence."""

    def __init__(self, items: Iterable[Any] = (), starts: list[int] | None = None) -> None:
        super().__init__(items)
        self.starts = starts

    @classmethod
    def like(cls, pieces: list, items: Iterable[Any]) -> "Sentences":
        """A subclass or a caller may give a plain list."""
        return cls(items, getattr(pieces, "starts", None))


class Encoded(NamedTuple):
    """A Doc's sentences as the parser read them, and a vector for each of their words."""

    segments: list[Segment]
    vectors: Array


class _Kept(NamedTuple):
    """It must not refer to its Doc, which could then never be freed."""

    tokens: bytes
    sentences: list[tuple[list[int], list[str]]]
    vectors: Array
    readers: set[str]


_lock = threading.Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
    )


class Handover:
    """Only a saving of time: a reader that finds nothing runs the encoder again."""

    def __init__(self, readers: Iterable[str] = ()) -> None:
        self.readers = frozenset(readers)
        self._kept: WeakKeyDictionary[Doc, _Kept] = WeakKeyDictionary()

    def __reduce__(self) -> tuple[Any, ...]:
        return Handover, (self.readers,)

    def keep(self, docs: list[Doc], encoded: list[Encoded]) -> None:
        new = [
            _Kept(_tokens(doc), Sentences.like(segments, pairs), vectors, {*self.readers})
            for doc, (segments, vectors) in zip(docs, encoded)
            for pairs in [((each.indices, each.words) for each in segments)]
        ]
        with _lock:
            if sum(len(kept.vectors) for kept in self._kept.values()) > _MAX_KEPT_WORDS:
                self._kept.clear()
            self._kept.update(zip(docs, new))

    def take(self, doc: Doc, reader: str) -> Encoded | None:
        with _lock:
            kept = self._kept.get(doc)
            if kept is None:
                return None
            kept.readers.discard(reader)
            if not kept.readers:
                del self._kept[doc]
        if kept.tokens != _tokens(doc):
            return None
        segments = (Segment(doc, *sentence) for sentence in kept.sentences)
        return Encoded(Sentences.like(kept.sentences, segments), kept.vectors)

    def clear(self) -> None:
        with _lock:
            self._kept.clear()


def _tokens(doc: Doc) -> bytes:
    return doc.to_array(ORTH).tobytes()


def by_doc(per_doc: list[list[Segment]], vectors: Array) -> list[Encoded]:
    ends = np.cumsum([sum(map(len, segments)) for segments in per_doc]).tolist()
    return [Encoded(s, vectors[a:b]) for s, a, b in zip(per_doc, [0, *ends], ends)]


def batches(docs: Iterable[Doc], size: int) -> Iterator[list[Doc]]:
    """All components cut a stream alike, so each gets the batch that the one before has done."""
    batch: list[Doc] = []
    tokens = 0
    for doc in docs:
        batch.append(doc)
        tokens += len(doc)
        if len(batch) >= size or tokens >= BATCH_TOKENS:
            yield batch
            batch, tokens = [], 0
    if batch:
        yield batch


def digest_of(encoder: Model) -> str:
    """Stands for an encoder's weights. They count as rounded to float16, as bundled ones are."""
    digest = hashlib.sha256()
    for node in encoder.walk():
        names = filter(node.has_param, node.param_names)
        arrays = [node.ops.to_numpy(node.get_param(name)) for name in names]
        for shim in node.shims:
            learnt = getattr(shim, "learnt_arrays", None)
            if learnt is None:
                digest.update(shim.to_bytes())
            else:
                arrays += learnt()
        for array in arrays:
            digest.update(np.ascontiguousarray(array, dtype="<f2").data)
    return digest.hexdigest()[:16]
