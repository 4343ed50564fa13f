"""How a parser with a thinc encoder gets from Docs to their graphs."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from spacy.language import Language
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc
from spacy.vocab import Vocab
from thinc.api import Model

from ..doc.chinese import NO_SEGMENTER, is_cut_into_characters
from ..doc.collector import collector_paused
from ..doc.language import LanguageCheck
from ..doc.reading import read_doc
from ..doc.segments import MAX_LENGTH, Segment
from ..doc.sentences import SOURCE_EXTENSION
from ..doc.storage import MAIN, set_parse
from ..doc.words import token_texts
from ..errors import SdpError
from ..graph import SemGraph
from ..ml.batch import Batch
from ..ml.dense import Array
from ..ml.encoder import BUCKET_WORDS, encode_in_buckets
from ..ml.runtime.network import INT8, Int8Network, ask_for_precision
from ..repair import repair, restore_chains
from .base import GraphComponent, Scorer
from .following import ParserLink, in_buckets
from .gold import Reader
from .handover import Encoded, Handover, Sentences, batches, by_doc, digest_of
from .hosts import Hosted
from .settings import Settings

# For each Doc, each sentence's token indices and its graph.
Parses = list[list[tuple[list[int], SemGraph]]]


class NeuralPredictor(Hosted, GraphComponent, TrainablePipe):
    """Cuts sentences, encodes them, and writes the graphs that a subclass's `parse` gives."""

    min_bucket_sentences = 1
    bucket_words = BUCKET_WORDS
    # Whether it reads each sentence from right to left.
    reverse = False
    # Whether it has learnt on Chinese words, and cannot read single characters.
    needs_segmenter = False
    _link: ParserLink | None = None

    def __init__(
        self,
        vocab: Vocab,
        model: Model,
        name: str,
        *,
        graph_key: str = MAIN,
        max_length: int = MAX_LENGTH,
        connect: bool = False,
        acyclic: bool = False,
        coordination_labels: Sequence[str] = (),
        scorer: Scorer | None = None,
        **chosen: Any,
    ) -> None:
        """`chosen` has fields of `Settings`. None leaves one to the weights."""
        if max_length < 1:
            raise SdpError(f"max_length must be at least 1, but is {max_length}.")
        TrainablePipe.__init__(self, vocab, model, name)
        self.graph_key, self.max_length, self.scorer = graph_key, max_length, scorer
        self.connect, self.acyclic = connect, acyclic
        self.coordination_labels = list(coordination_labels)
        self.chosen = {key: value for key, value in chosen.items() if value is not None}
        self.settle(Settings())
        self.edge_labels: list[str] = []
        self._check_language = LanguageCheck()
        self._handover = Handover()
        self._digest: str | None = None
        self._int8: Int8Network | None = None

    def parse(self, vectors: Array, batch: Batch) -> list[SemGraph]:
        raise NotImplementedError

    def settle(self, learnt: Settings) -> None:
        """Resolve `settings`, from those that come with the weights and the chosen ones."""
        self.learnt, self.settings = learnt, replace(learnt, **self.chosen)

    @property
    def normalise(self) -> bool:
        return self.settings.normalise

    @property
    def encoder_width(self) -> int:
        return self.model.get_ref("encoder").get_dim("nO")

    @property
    def link(self) -> ParserLink | None:
        """The way to an earlier parser's vectors, if the model has `spacy_sdp.SharedEncoder.v1`."""
        if "share" not in self.model.get_ref("encoder").attrs:
            return None
        self._link = self._link or ParserLink(self, is_parser=True)
        return self._link

    @property
    def reader(self) -> Reader:
        return self.link.parser().reader if self.link else Reader(self.normalise, self.reverse)

    def join(self, nlp: Language) -> None:
        super().join(nlp)
        if self.link:
            self.link.announce()

    def use_params(self, params: dict) -> Iterator[None]:
        """A plain generator, as `Language.use_params` steps through it."""
        with self.model.use_params(params):
            self.weights_changed()
            yield
        self.weights_changed()

    @property
    def encoder_digest(self) -> str:
        """Differs between encoders with different weights."""
        self.require_weights()
        if self._digest is None:
            self._digest = digest_of(self.model.get_ref("encoder"))
        return self._digest

    def weights_changed(self) -> None:
        """Drop all that was derived from the weights. Call it after changing `model` directly."""
        self._digest = None
        self._handover.clear()

    def __call__(self, doc: Doc) -> Doc:
        with collector_paused():
            return TrainablePipe.__call__(self, doc)

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for docs in batches(stream, batch_size):
            # One pause for both steps, so that the collector never sees the graphs in between.
            with collector_paused():
                parsed = list(TrainablePipe.pipe(self, docs, batch_size=len(docs)))
            yield from parsed

    def read(self, doc: Doc) -> list[Segment]:
        """The Doc's sentences, with the words that the model reads."""
        self.require_weights()
        if self.link:
            return self.link.parser(doc).read(doc)
        segments, starts = read_doc(doc, self.max_length, self.normalise)
        return Sentences(map(self.reader.ordered, segments), starts)

    @collector_paused()
    def predict(self, docs: Iterable[Doc]) -> Parses:
        self.require_weights()
        docs, link = list(docs), self.link
        encoded = link.encode(docs) if link else []
        per_doc = [segments for segments, _ in encoded] if link else list(map(self.read, docs))
        if not (link and docs and link.is_in_pipeline(link.parser(docs[0]))):
            self._check_text(docs)
        batch = Batch(docs, [segment for segments in per_doc for segment in segments])
        graphs: dict[int, SemGraph] = {}
        buckets = []
        for numbers, bucket, vectors in (
            in_buckets(batch, encoded, self.min_bucket_sentences, self.bucket_words)
            if link
            else self.encode(batch)
        ):
            if self._handover.readers:
                buckets.append((numbers, vectors))
            for number, graph in zip(numbers, self.parse(vectors, bucket)):
                graphs[number] = self._finish(graph, len(batch.segments[number]))
        if self._handover.readers:
            self._handover.keep(docs, by_doc(per_doc, self._in_order(batch, buckets)))
        in_order = (graphs[number] for number in range(len(graphs)))
        return [
            Sentences.like(doc, ((segment.indices, next(in_order)) for segment in doc))
            for doc in per_doc
        ]

    def _check_text(self, docs: list[Doc]) -> None:
        for doc in docs if self.needs_segmenter else ():
            # A treebank's words are as they should be.
            is_raw = len(doc) and not doc[0]._.get(SOURCE_EXTENSION) and not doc[0].tag
            if is_raw and is_cut_into_characters(token_texts(doc)):
                raise SdpError(NO_SEGMENTER.format(name=self.name))
        for doc in docs if self.vocab.lang == "en" else ():
            if warning := self._check_language(token_texts(doc)):
                warnings.warn(warning, stacklevel=3)

    def encode(self, batch: Batch) -> Iterator[tuple[list[int], Batch, Array]]:
        self.require_weights()
        if not batch.segments:
            return
        if self.link:
            yield from self.link.parser().encode(batch)
        elif network := self.int8_network():
            yield from network.encode(batch, self.min_bucket_sentences)
        else:
            encoder = self.model.get_ref("encoder")
            ask_for_precision(encoder, self.settings.precision)
            yield from encode_in_buckets(encoder, batch, self.min_bucket_sentences)

    def set_annotations(self, docs: Iterable[Doc], parses: Parses) -> None:
        with collector_paused():
            for doc, parts in zip(docs, parses):
                set_parse(doc, parts, getattr(parts, "starts", None), self.graph_key)

    def int8_network(self) -> Int8Network | None:
        if self.settings.precision != INT8:
            return None
        network = self._int8
        if network is None or network.model is not self.model:
            network = self._int8 = Int8Network(self.model) if Int8Network.fits(self.model) else None
        return network

    def add_reader(self, name: str) -> None:
        """From now on, keep the vectors of each batch until that component has asked for them."""
        self._handover.readers |= {name}

    def encoded(self, docs: list[Doc], reader: str) -> list[Encoded]:
        """The encoder runs only for Docs that it has not just seen."""
        found = [self._handover.take(doc, reader) for doc in docs]
        missing = [doc for doc, each in zip(docs, found) if each is None]
        anew = iter(self._encode_docs(missing) if missing else ())
        return [each or next(anew) for each in found]

    def _encode_docs(self, docs: list[Doc]) -> list[Encoded]:
        per_doc = list(map(self.read, docs))
        batch = Batch(docs, [segment for segments in per_doc for segment in segments])
        buckets = [(numbers, vectors) for numbers, _, vectors in self.encode(batch)]
        return by_doc(per_doc, self._in_order(batch, buckets))

    def _in_order(self, batch: Batch, buckets: list[tuple[list[int], Array]]) -> Array:
        if len(batch.segments) == 1:
            return buckets[0][1]
        ops, width = self.model.ops, self.encoder_width
        ordered = ops.xp.empty((batch.lengths.sum(), width), dtype="float32")
        for numbers, vectors in buckets:
            ordered[ops.xp.asarray(batch.rows_of(numbers))] = vectors
        return ordered

    def _finish(self, graph: SemGraph, length: int) -> SemGraph:
        if self.coordination_labels:
            graph = restore_chains(graph, self.coordination_labels)
        if self.connect or self.acyclic:
            graph = repair(
                graph,
                length,
                connect=self.connect,
                acyclic=self.acyclic,
                fallback_label=self.edge_labels[0] if self.edge_labels else "dep",
            )
        return graph
