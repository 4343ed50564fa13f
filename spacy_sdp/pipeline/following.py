"""What a component needs that works on the word vectors of an earlier parser."""

import warnings
from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from ..errors import ModelError
from .base import BUNDLED_FOLDER
from .graph_parser import GraphParser
from .handover import Encoded
from .neural_prediction import NeuralPredictor


class ParserLink:
    """Gives the vectors of the encoder that a component was trained on, and never another's.

    The component calls `adopt` when it starts to learn, and saves `to_data` with its weights.
    """

    def __init__(self, nlp: Language, name: str) -> None:
        self.nlp, self.name = nlp, name
        self.digest: str | None = None
        # The bundled encoder, for weights that were trained on it and follow another parser.
        self._own: NeuralPredictor | None = None
        # Bundled weights that are known not to have that digest, as loading them takes a second.
        self._refused: tuple[str, str | None] | None = None
        for parser in self._earlier()[-1:]:
            parser._hand_over_to(name)

    def bundled_path(self, stem: str) -> Path | None:
        """`stem` is as "en_roles". The file is the one for the earlier parser's weights."""
        path = BUNDLED_FOLDER / f"{stem}_{self._bundled_weights()}.bin"
        return path if self.nlp.lang == "en" and path.is_file() else None

    def adopt(self) -> None:
        """Work on the nearest earlier parser from now on."""
        self.digest, self._own = self._nearest().encoder_digest, None

    def parser(self) -> NeuralPredictor:
        parser = self._find()
        if parser is None:
            raise ModelError(
                f"'{self.name}' was trained on another encoder than that of "
                f"'{self._nearest().name}', whose vectors would give it wrong answers. Put back "
                "the parser that it was trained with, or train it again with this one in "
                "`frozen_components`. For the bundled weights, remove it and add it anew."
            )
        return parser

    def encode(self, docs: list[Doc]) -> list[Encoded]:
        """The parser's encoder runs only for Docs that it has not just seen."""
        parser = self.parser()
        if parser is not self._own:
            parser._hand_over_to(self.name)
        found = [parser._handover.take(doc, self.name) for doc in docs]
        missing = [doc for doc, each in zip(docs, found) if each is None]
        anew = iter(parser._encode_docs(missing) if missing else ())
        return [each or next(anew) for each in found]

    def to_data(self) -> dict[str, Any]:
        own: Any = self._own if self._earlier() and self._find() is self._own else None
        return {"digest": self.digest, "own": own and [own.weights, own.to_bytes()]}

    def from_data(self, data: dict[str, Any]) -> None:
        self.digest, self._own = data["digest"], None
        if data["own"]:
            weights, saved = data["own"]
            self._own = bundled_parser(weights).from_bytes(saved)

    def _earlier(self) -> list[NeuralPredictor]:
        parsers = []
        for name, component in self.nlp.components:
            if name == self.name:
                break
            if isinstance(component, NeuralPredictor):
                parsers.append(component)
        return parsers

    def _nearest(self) -> NeuralPredictor:
        if parsers := self._earlier():
            return parsers[-1]
        raise ModelError(
            f"'{self.name}' works on a parser's encoder. Add that first, as with "
            '`nlp.add_pipe("sdp_graph")`.'
        )

    def _find(self) -> NeuralPredictor | None:
        for parser in [*self._earlier()[::-1], *filter(None, [self._own])]:
            if parser.encoder_digest == self.digest:
                return parser
        self._nearest()
        weights = self._bundled_weights()
        if self.nlp.lang != "en" or self._refused == (weights, self.digest):
            return None
        bundled = bundled_parser(weights)
        if bundled.encoder_digest != self.digest:
            self._refused = weights, self.digest
            return None
        warnings.warn(
            f"'{self.name}' was trained on the bundled encoder, and this pipeline's parser has "
            "another. So it runs the bundled one as well, which is slower. Train it on this "
            "parser to avoid that.",
            stacklevel=2,
        )
        self._own = bundled
        return bundled

    def _bundled_weights(self) -> str:
        parsers = [parser for parser in self._earlier() if isinstance(parser, GraphParser)]
        return parsers[-1].weights if parsers else "fast"


def bundled_parser(weights: str) -> GraphParser:
    parser: Any = spacy.blank("en").add_pipe("sdp_graph", config={"weights": weights})
    return parser
