"""What a component needs that works on the word vectors of an earlier parser."""

import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Protocol

import numpy as np
import spacy
from spacy.tokens import Doc
from thinc.api import get_array_module

from ..doc.segments import Segment
from ..errors import ModelError
from ..graph import SemGraph
from ..ml.batch import Batch
from ..ml.dense import Array
from ..ml.encoder import length_buckets
from ..ml.runtime.network import Int8Network
from .base import BUNDLED_FOLDER
from .gold import Reader
from .handover import Encoded

# Training keeps the vectors of a frozen encoder, up to this size.
_MAX_CACHED_NUMBERS = 600_000_000


class Leader(Protocol):
    """All that a component may ask of the parser that it follows. `NeuralPredictor` has it."""

    name: str
    graph_key: str
    max_length: int

    @property
    def reader(self) -> Reader: ...

    @property
    def encoder_digest(self) -> str: ...

    @property
    def encoder_width(self) -> int: ...

    def int8_network(self) -> Int8Network | None: ...

    def read(self, doc: Doc) -> list[Segment]: ...

    def encode(self, batch: Batch) -> Iterator[tuple[list[int], Batch, Array]]: ...

    def add_reader(self, name: str) -> None: ...

    def encoded(self, docs: list[Doc], reader: str) -> list[Encoded]: ...

    def predict(self, docs: Iterable[Doc]) -> list[list[tuple[list[int], SemGraph]]]: ...


class ParserLink:
    """Gives the vectors of the encoder that a component was trained on, and never another's.

    The component calls `adopt` when it starts to learn, and saves `to_data` with its weights.
    A Doc, where one is taken, tells which pipeline is meant if the component is in several.
    """

    def __init__(self, component: Any, is_parser: bool = False) -> None:
        """`component` is `Hosted`. A parser may also follow a reversed one, or stand alone."""
        self.component, self._is_parser = component, is_parser
        # The parser that it learns with, whose digest therefore changes.
        self._partner: Leader | None = None
        self._vectors: dict[tuple[str, ...], Array] = {}
        self._cached_numbers = 0
        self.digest: str | None = None
        # The bundled encoder, for weights that were trained on it and follow another parser.
        self._own: Any = None
        # Bundled weights that are known not to have that digest, as loading them takes a second.
        self._refused: tuple[str, str | None] | None = None
        self.announce()

    def announce(self) -> None:
        """So that not even the first batch is encoded twice."""
        for parser in self._earlier()[-1:]:
            parser.add_reader(self.component.name)

    def bundled_path(self, stem: str) -> Path | None:
        """`stem` is as "en_roles". The file is the one for the earlier parser's weights."""
        path = BUNDLED_FOLDER / f"{stem}_{self._bundled_weights()}.bin"
        return path if self.component.vocab.lang == "en" and path.is_file() else None

    def adopt(self) -> None:
        """Work on the nearest earlier parser from now on."""
        self.from_data({"digest": self._nearest().encoder_digest, "own": None})

    def learns_with(self, parser: Leader) -> bool:
        """Whether it follows this parser. If so, it keeps to it while the encoder changes."""
        if self._partner is None and self.digest == parser.encoder_digest:
            self._partner = parser if self._find() is parser else None
        return self._partner is parser

    def parser(self, doc: Doc | None = None) -> Leader:
        parser = self._find(doc)
        if parser is None:
            raise ModelError(
                f"'{self.component.name}' was trained on another encoder than that of "
                f"'{self._nearest(doc).name}', whose vectors would give it wrong answers. Put back "
                "the parser that it was trained with, or train it again with this one in "
                "`frozen_components`. For the bundled weights, remove it and add it anew."
            )
        return parser

    def is_in_pipeline(self, parser: Leader) -> bool:
        return parser is not self._own

    def encode(self, docs: list[Doc]) -> list[Encoded]:
        parser = self.parser(docs[0] if docs else None)
        if self.is_in_pipeline(parser):
            parser.add_reader(self.component.name)
        return parser.encoded(docs, self.component.name)

    def frozen_vectors(self, batch: Batch) -> Array:
        """For training over an encoder that stays as it is, and so runs once for a sentence."""
        self.encode_new(batch)
        parts = [self._vectors[tuple(segment.words)] for segment in batch.segments]
        return self.component.model.ops.xp.concatenate(parts, dtype="float32")

    def encode_new(self, batch: Batch) -> None:
        if self._cached_numbers > _MAX_CACHED_NUMBERS:
            self._vectors, self._cached_numbers = {}, 0
        new = [segment for segment in batch.segments if tuple(segment.words) not in self._vectors]
        for _, bucket, vectors in self.parser().encode(Batch(batch.docs, new)):
            self._cached_numbers += vectors.size
            parts = np.split(vectors.astype("float16"), bucket.starts[1:])
            self._vectors.update(zip((tuple(s.words) for s in bucket.segments), parts))

    def to_data(self) -> dict[str, Any]:
        if self._partner:
            self.digest = self._partner.encoder_digest
        is_own = (self._is_parser or self._earlier()) and self._find() is self._own
        own: Any = self._own if is_own else None
        return {"digest": self.digest, "own": own and [own.weights, own.to_bytes()]}

    def from_data(self, data: dict[str, Any]) -> None:
        self.digest, self._own, self._partner = data["digest"], None, None
        self._vectors, self._cached_numbers = {}, 0
        if data["own"]:
            weights, saved = data["own"]
            self._own = bundled_parser(weights).from_bytes(saved)

    def _earlier(self, doc: Doc | None = None) -> list[Leader]:
        """The parsers that have an encoder of their own."""
        return [
            each
            for _, each in self.component.earlier(doc)
            if hasattr(each, "add_reader")
            and each.link is None
            and (self._is_parser or not each.reverse)
        ]

    def _nearest(self, doc: Doc | None = None) -> Leader:
        if parsers := self._earlier(doc):
            return parsers[-1]
        raise ModelError(
            f"'{self.component.name}' works on a parser's encoder. Add that first, as with "
            '`nlp.add_pipe("sdp_graph")`.'
        )

    def _find(self, doc: Doc | None = None) -> Leader | None:
        if self._partner:
            self.digest = self._partner.encoder_digest
        earlier = self._earlier(doc)
        if not self._is_parser:
            self._nearest(doc)
        for parser in [*earlier[::-1], *filter(None, [self._own])]:
            if parser.encoder_digest == self.digest:
                return parser
        weights = "fast" if self._is_parser else self._bundled_weights(doc)
        if self.component.vocab.lang != "en" or self._refused == (weights, self.digest):
            return None
        bundled = bundled_parser(weights)
        if bundled.encoder_digest != self.digest:
            self._refused = weights, self.digest
            return None
        if earlier:
            warnings.warn(
                f"'{self.component.name}' was trained on the bundled encoder, and this pipeline's "
                "parser has another. So it runs the bundled one as well, which is slower. Train it "
                "on this parser to avoid that.",
                stacklevel=2,
            )
        self._own = bundled
        return bundled

    def _bundled_weights(self, doc: Doc | None = None) -> str:
        named = (getattr(parser, "weights", None) for parser in self._earlier(doc)[::-1])
        return next(filter(None, named), "fast")


def in_buckets(
    batch: Batch, encoded: list[Encoded], min_sentences: int, words: int
) -> Iterator[tuple[list[int], Batch, Array]]:
    """As a parser's `encode` gives them. `batch` has the sentences of `encoded`."""
    parts = [vectors for segments, vectors in encoded if segments]
    if len(batch.segments) == 1:
        yield [0], batch, parts[0]
    elif parts:
        vectors = get_array_module(parts[0]).concatenate(parts)
        for numbers in length_buckets(batch.lengths, min_sentences, words):
            bucket = Batch(batch.docs, [batch.segments[number] for number in numbers])
            yield numbers, bucket, vectors[batch.rows_of(numbers)]


def bundled_parser(weights: str) -> Any:
    return spacy.blank("en").add_pipe("sdp_graph", config={"weights": weights})
