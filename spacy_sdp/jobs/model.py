"""Loads the pipeline, and parses batches with it in constant memory."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from ..doc.glue import cut_glued_tokens
from ..doc.segments import sentence_bounds
from ..doc.sentences import doc_to_sentence, doc_to_sentences, sentence_to_doc
from ..doc.storage import MAIN, get_graph, has_graph
from ..doc.words import token_texts
from ..entities.storage import has_entities
from ..errors import ModelError, SdpError
from ..formats import with_framework
from ..graph import SemGraph, Sentence
from ..inputs.plain_text import blank_colour_codes, placed_pieces
from .items import BATCH_CHARS, Item, Text, grouped, size

Result = TypeVar("Result")

BUNDLED_COMPONENTS = ("sdp_graph", "sdp_senses")
WEIGHTS = ("fast", "accurate")


@dataclass(frozen=True)
class ModelSource:
    """All that a worker needs to load the pipeline. Without a `name`, it is the bundled one."""

    name: str | None = None
    code: str | None = None
    weights: str = "fast"

    def load(self) -> Language:
        try:
            if self.code is not None:
                spacy.util.import_file("python_code", self.code)
            if self.name is not None:
                return spacy.load(self.name)
        except SdpError:
            raise
        except Exception as error:  # spaCy reports a damaged pipeline as any kind of error.
            raise ModelError(
                f"Cannot load the pipeline {self.name or self.code}: {error}"
            ) from error
        nlp = spacy.blank("en")
        cut_glued_tokens(nlp)
        self.add_parser(nlp)
        return nlp

    def add_parser(self, nlp: Language) -> None:
        parser_name, senses_name = BUNDLED_COMPONENTS
        config = {} if self.weights == "fast" else {"weights": self.weights}
        parser = nlp.add_pipe(parser_name, config=config)
        if not getattr(parser, "predicts_senses", False):
            nlp.add_pipe(senses_name)


class BatchWorker(ABC, Generic[Result]):
    """Gives each item of a batch with one result for each of its sentences."""

    # Factories to add to an English pipeline that lacks them, and whether it can do without.
    _additions: dict[str, bool] = {}

    def __init__(self, source: ModelSource) -> None:
        self.nlp = source.load()
        if _lacks_parser(self.nlp):
            source.add_parser(self.nlp)
        for factory, is_optional in self._additions.items():
            _add(self.nlp, factory, is_optional)
        # Also makes the components load what they keep, which must not land in a memory zone.
        probe = self.nlp(_probe(self.nlp))
        self._key = self._choose_graph(probe)
        if not has_graph(probe, self._key):
            raise ModelError(
                f"The pipeline {source.name} sets no semantic graph. "
                f"Its components are: {', '.join(self.nlp.pipe_names) or 'none'}."
            )
        self._finds_sentences = probe.has_annotation("SENT_START")

    def _choose_graph(self, probe: Doc) -> str:
        return MAIN

    @abstractmethod
    def extract(self, part: Item, doc: Doc, offset: int) -> list[Result]:
        """The results for a part of an item, which starts at `offset` of its text."""

    @abstractmethod
    def label(self, item: Item, sentences: list[Result]) -> None:
        """Give the results of a whole item their ids."""

    def __call__(self, batch: Sequence[Any]) -> list[tuple[Item, list[Result]]]:
        found: list[list[Result]] = [[] for _ in batch]
        parts = ((i, *part) for i, item in enumerate(batch) for part in _parts(item))
        # One item can be far longer than a batch should be.
        for group in grouped(parts, lambda entry: size(entry[2]), 2 * BATCH_CHARS):
            # Without a zone, spaCy keeps every new word for ever.
            with self.nlp.memory_zone():
                docs = self.nlp.pipe([self._to_doc(part) for _, _, part in group])
                for (i, offset, part), doc in zip(group, docs, strict=True):
                    found[i] += self.extract(part, doc, offset)
        for item, sentences in zip(batch, found):
            self.label(item, sentences)
        return list(zip(batch, found))

    def _to_doc(self, item: Item) -> Doc:
        if isinstance(item, Sentence):
            words = [word or "_" for word in item.words]
            return sentence_to_doc(self.nlp.vocab, replace(item, words=words, extras={}))
        doc = self.nlp.make_doc(item.text)
        if item.is_sentence:
            for token in doc:
                token.is_sent_start = token.i == 0
        elif self._finds_sentences and "\n" in item.text:
            _mark_line_starts(doc)
        return doc


class BatchParser(BatchWorker[Sentence]):
    def __init__(self, source: ModelSource, framework: str | None = None) -> None:
        super().__init__(source)
        stated = "dm" if source.name is None else _framework(self.nlp)
        self.framework = framework or (stated if self._key == MAIN else "propbank")

    def _choose_graph(self, probe: Doc) -> str:
        """A pipeline may have only roles."""
        return MAIN if has_graph(probe) else _roles_key(self.nlp)

    def extract(self, part: Item, doc: Doc, offset: int) -> list[Sentence]:
        if self._key != MAIN and isinstance(part, Sentence) and len(doc) == len(part):
            lemmas, tags = [t.lemma_ for t in doc], [t.tag_ or t.pos_ for t in doc]
            part = replace(
                part,
                lemmas=part.lemmas or (lemmas if any(lemmas) else None),
                tags=part.tags or (tags if any(tags) else None),
            )
        sentences = _to_sentences(part, doc, self._key)
        return [with_framework(each, self.framework) for each in sentences]

    def label(self, item: Item, sentences: list[Sentence]) -> None:
        if isinstance(item, Text):
            for sentence, id in zip(sentences, sentence_ids(item.id, len(sentences))):
                sentence.id = id


class RoleParser(BatchParser):
    _additions = {"sdp_roles": False}

    def _choose_graph(self, probe: Doc) -> str:
        return _roles_key(self.nlp)


def _roles_key(nlp: Language) -> str:
    components: list[Any] = [nlp.get_pipe(name) for name in _names(nlp, "sdp_roles")]
    return components[-1].graph_key if components else MAIN


def _names(nlp: Language, factory: str) -> list[str]:
    return [name for name in nlp.component_names if nlp.get_pipe_meta(name).factory == factory]


def _lacks_parser(nlp: Language) -> bool:
    """As spaCy's own English pipelines do. A component of the user's may set the graph."""
    factories = [nlp.get_pipe_meta(name).factory for name in nlp.component_names]
    if nlp.lang != "en" or not factories or any(each.startswith("sdp_") for each in factories):
        return False
    return not has_graph(nlp(_probe(nlp)))


def _probe(nlp: Language) -> Doc:
    """With tags and lemmas, as a model may expect them from the treebank that it is to parse."""
    tags = ["PRON", "VERB"]
    return Doc(nlp.vocab, ["It", "works"], tags=tags, pos=tags, lemmas=["it", "work"])


def _add(nlp: Language, factory: str, is_optional: bool) -> None:
    if names := _names(nlp, factory):
        if not set(names) & set(nlp.pipe_names):
            nlp.enable_pipe(names[-1])
    elif factory == "sdp_entities" and has_entities(nlp("It works.")):
        return  # A component of the user's own sets them.
    elif nlp.lang == "en":
        try:
            nlp.add_pipe(factory)
            nlp("It works.")
        except ValueError as error:
            if factory in nlp.component_names:
                nlp.remove_pipe(factory)
            if not is_optional:
                raise ModelError(f"Cannot add {factory} to the pipeline: {error}") from error
            warnings.warn(f"going on without {factory}: {error}", stacklevel=2)
    elif not is_optional:
        raise ModelError(f"The pipeline has no {factory}, and the bundled one is for English.")


def sentence_ids(text_id: str, count: int) -> list[str]:
    return [text_id] if count == 1 else [f"{text_id}.{n}" for n in range(1, count + 1)]


def _framework(nlp: Language) -> str | None:
    """That of the last component to set edges of the main graph."""
    writers = [
        component
        for name, component in nlp.pipeline
        if getattr(component, "graph_key", MAIN if hasattr(component, "framework") else None)
        == MAIN
        and nlp.get_pipe_meta(name).factory != "sdp_senses"
    ]
    return getattr(writers[-1], "framework", None) if writers else None


def _mark_line_starts(doc: Doc) -> None:
    """spaCy's own components run on over a heading's end, but respect a start that is set."""
    words = token_texts(doc)
    for start, _ in sentence_bounds(doc, words)[1:]:
        if "\n" in words[start - 1]:
            doc[start].is_sent_start = True


def _parts(item: Item) -> Iterator[tuple[int, Item]]:
    if isinstance(item, Sentence):
        yield 0, item
    else:
        for offset, piece in placed_pieces(blank_colour_codes(item.text)):
            yield offset, Text(item.id, piece, item.is_sentence)


def _to_sentences(item: Item, doc: Doc, key: str) -> list[Sentence]:
    if isinstance(item, Text):
        return [doc_to_sentence(doc, key)] if item.is_sentence else doc_to_sentences(doc, key)
    if len(doc) != len(item):
        raise SdpError(
            f"The pipeline merged or split tokens of sentence {item.id or item.words[:5]}, "
            "but a treebank's tokens must stay as they are."
        )
    return [replace(item, graph=get_graph(doc, key) or SemGraph())]
