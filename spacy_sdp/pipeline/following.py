"""What a component needs that works on the word vectors of an earlier parser."""

import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Protocol

import spacy
from spacy.tokens import Doc

from ..doc.segments import Segment
from ..errors import ModelError
from ..graph import SemGraph
from ..ml.batch import Batch
from ..ml.dense import Array
from ..ml.runtime.network import Int8Network
from .base import BUNDLED_FOLDER
from .handover import Encoded
from .hosts import Hosted


class Leader(Protocol):
    """All that a component may ask of the parser that it follows. `NeuralPredictor` has it."""

    name: str
    graph_key: str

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

    def __init__(self, component: Hosted) -> None:
        self.component = component
        self.digest: str | None = None
        # The bundled encoder, for weights that were trained on it and follow another parser.
        self._own: Any = None
        # Bundled weights that are known not to have that digest, as loading them takes a second.
        self._refused: tuple[str, str | None] | None = None
        for parser in self._earlier()[-1:]:
            parser.add_reader(component.name)

    def bundled_path(self, stem: str) -> Path | None:
        """`stem` is as "en_roles". The file is the one for the earlier parser's weights."""
        path = BUNDLED_FOLDER / f"{stem}_{self._bundled_weights()}.bin"
        return path if self.component.host().lang == "en" and path.is_file() else None

    def adopt(self) -> None:
        """Work on the nearest earlier parser from now on."""
        self.digest, self._own = self._nearest().encoder_digest, None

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

    def to_data(self) -> dict[str, Any]:
        own = self._own if self._earlier() and self._find() is self._own else None
        return {"digest": self.digest, "own": own and [own.weights, own.to_bytes()]}

    def from_data(self, data: dict[str, Any]) -> None:
        self.digest, self._own = data["digest"], None
        if data["own"]:
            weights, saved = data["own"]
            self._own = bundled_parser(weights).from_bytes(saved)

    def _earlier(self, doc: Doc | None = None) -> list[Leader]:
        return [each for _, each in self.component.earlier(doc) if hasattr(each, "add_reader")]

    def _nearest(self, doc: Doc | None = None) -> Leader:
        if parsers := self._earlier(doc):
            return parsers[-1]
        raise ModelError(
            f"'{self.component.name}' works on a parser's encoder. Add that first, as with "
            '`nlp.add_pipe("sdp_graph")`.'
        )

    def _find(self, doc: Doc | None = None) -> Leader | None:
        self._nearest(doc)
        for parser in [*self._earlier(doc)[::-1], *filter(None, [self._own])]:
            if parser.encoder_digest == self.digest:
                return parser
        weights = self._bundled_weights(doc)
        if self.component.host(doc).lang != "en" or self._refused == (weights, self.digest):
            return None
        bundled = bundled_parser(weights)
        if bundled.encoder_digest != self.digest:
            self._refused = weights, self.digest
            return None
        warnings.warn(
            f"'{self.component.name}' was trained on the bundled encoder, and this pipeline's "
            "parser has another. So it runs the bundled one as well, which is slower. Train it on "
            "this parser to avoid that.",
            stacklevel=2,
        )
        self._own = bundled
        return bundled

    def _bundled_weights(self, doc: Doc | None = None) -> str:
        named = (getattr(parser, "weights", None) for parser in self._earlier(doc)[::-1])
        return next(filter(None, named), "fast")


def bundled_parser(weights: str) -> Any:
    return spacy.blank("en").add_pipe("sdp_graph", config={"weights": weights})
