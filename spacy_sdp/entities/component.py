"""`sdp_entities`: finds mentions, their types, and which of them are the same thing."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from spacy.language import Language
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc
from spacy.training import Example, validate_get_examples
from thinc.api import Model, set_dropout_rate

from ..doc.collector import collector_paused
from ..doc.words import token_texts
from ..errors import SdpError
from ..ml.parser import model_from_data, model_to_data
from ..pipeline import saving
from ..pipeline.base import BatchAnnotator, GraphComponent, Learner, Scorer
from ..pipeline.following import ParserLink
from ..pipeline.gold import is_placeholder
from ..pipeline.hosts import Hosted
from ..pipeline.spacy_commands import plain_errors
from . import inputs, network
from . import scorer as _scorer  # noqa: F401  (registers it)
from .chains import find_groups
from .clusters import clusters_of, set_clusters
from .given import given_in, use_clusters
from .gold import Gold
from .mention import Chain
from .naming import make_chains
from .reader import PassageReader
from .storage import set_chains
from .words import NOUN

# Format 1 has no `widths` and no `reader`.
_DATA_VERSION = 2
_SAMPLE_DOCS = 10
# Training keeps the vectors of so many words, for the encoder does not change.
_MAX_CACHED_WORDS = 2_000_000


class _Lesson(NamedTuple):
    text: network.Text
    gold: Gold


@Language.factory(
    "sdp_entities",
    assigns=["doc._.sem_entities", "token._.sem_entity", "doc.spans"],
    requires=["doc._.sem_graph"],
    default_config={
        "model": {"@architectures": "spacy_sdp.EntityScorer.v1"},
        "min_score": None,
        "scorer": {"@scorers": "spacy_sdp.EntityScorer.v1"},
    },
    default_score_weights={
        "sdp_coref_f": 0.5,
        "sdp_pronoun_f": 0.5,
        "sdp_pronoun_p": 0.0,
        "sdp_pronoun_r": 0.0,
        "sdp_type_acc": 0.0,
    },
)
def make_entity_finder(
    nlp: Language, name: str, model: Model, min_score: float | None, scorer: Scorer | None
) -> "EntityFinder":
    return EntityFinder(nlp, model, name, min_score=min_score, scorer=scorer)


class EntityFinder(Hosted, Learner, BatchAnnotator, GraphComponent, TrainablePipe):
    kind = "sdp_entities"
    shown_scores = {
        **{"COREF F": "sdp_coref_f", "PRONOUN P": "sdp_pronoun_p", "PRONOUN R": "sdp_pronoun_r"},
        **{"PRONOUN F": "sdp_pronoun_f", "TYPES": "sdp_type_acc"},
    }

    def __init__(
        self,
        nlp: Language,
        model: Model,
        name: str = "sdp_entities",
        *,
        min_score: float | None = None,
        scorer: Scorer | None = None,
    ) -> None:
        if min_score is not None and not 0 <= min_score <= 1:
            raise SdpError(f"min_score must be between 0 and 1, but is {min_score}.")
        self.join(nlp)
        TrainablePipe.__init__(self, nlp.vocab, model, name)
        self.link, self._min_score, self.scorer = ParserLink(self), min_score, scorer
        self.saved_dtype = "float32"
        self.reader: PassageReader | None = None
        self._configured_widths = model.attrs["widths"]
        self._lessons: dict[int, _Lesson | None] = {}
        self._cached_words = 0

    @property
    def labels(self) -> tuple[str, ...]:
        """The types of entities."""
        return tuple(self.model.attrs["labels"]) if self.has_weights else self.bundled_labels()

    @property
    def min_score(self) -> float:
        """That of the config, or else the one that was chosen for the weights."""
        if self._min_score is None:
            self.find_weights()
        return self.model.attrs["thresholds"][0] if self._min_score is None else self._min_score

    @min_score.setter
    def min_score(self, value: float | None) -> None:
        self._min_score = value

    def annotate(self, docs: list[Doc]) -> None:
        with collector_paused():
            self.set_annotations(docs, self.predict(docs))

    def predict(self, docs: Iterable[Doc]) -> list[list[Chain]]:
        """Each Doc's chains of mentions, on its tokens."""
        docs = list(docs)
        self.require_weights()
        readings = self.read(docs)
        numbers = [n for n, reading in enumerate(readings) if len(reading.tokens)]
        per_doc: list[list[Chain]] = [[] for _ in docs]
        if numbers:
            found = self._find([docs[n] for n in numbers], [readings[n] for n in numbers])
            for number, chain in found:
                per_doc[numbers[number]].append(chain)
        return per_doc

    def read(self, docs: list[Doc]) -> list[inputs.Reading]:
        """With the vectors of its own reader if it has one, or else with the parser's."""
        readings = inputs.read_docs(self.link, docs)
        for number, (text, tokens) in enumerate(readings if self.reader else ()):
            if self.reader and len(tokens):
                vectors = self.reader(text.passage)
                readings[number] = inputs.Reading(text._replace(vectors=vectors), tokens)
        return readings

    def _find(self, docs: list[Doc], readings: list[inputs.Reading]) -> Iterator[tuple[int, Chain]]:
        text = inputs.join_texts([reading.text for reading in readings])
        lengths = [len(reading.tokens) for reading in readings]
        earlier, firsts = [each for _, each in self.earlier(docs[0])], accumulate([0, *lengths])
        given = [given_in(*each, earlier) for each in zip(docs, readings, firsts)]
        known = network.known_words(self.model, text.passage)
        fixed = [mention for each in given for mention in each.mentions]
        hints = [hint for each in given for hint in each.hints]
        mentions = network.find_mentions(self.model, text, fixed, known, hints)
        links = network.link_chances(self.model, text, mentions, known)
        groups, scores = use_clusters(
            mentions,
            *find_groups(mentions, links, self.min_score, self.model.attrs["thresholds"][1]),
            given,
        )
        tokens = np.concatenate([reading.tokens for reading in readings])
        doc_of = np.repeat(np.arange(len(docs)), lengths)[mentions.head].tolist()
        numbers = (doc_of[group[0]] for group in groups)
        return zip(numbers, make_chains(mentions, groups, scores, tokens))

    def set_annotations(self, docs: Iterable[Doc], chains: list[list[Chain]]) -> None:
        for doc, found in zip(docs, chains):
            set_chains(doc, found)
            set_clusters(doc, found)

    def learn_from(self, examples: list[Example], drop: float) -> float | None:
        self.require_weights()
        set_dropout_rate(self.model, drop)
        loss = 0.0
        for text, gold in filter(None, map(self._lesson, examples)):
            self.saved_dtype = "float32"
            targets = network.targets_of(self.model, text.passage, gold)
            loss += network.learn_mentions(self.model, text, targets).loss
            mentions = network.find_mentions(self.model, text, [(m, "") for m in gold.mentions])
            loss += network.learn_links(
                self.model,
                network.link_inputs(self.model, text, mentions),
                mentions.kind == NOUN,
                gold.cluster_of_rows(len(text.passage))[mentions.head],
                network.link_weights(mentions),
            ).loss
        return loss

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        from_bundled: bool = False,
    ) -> None:
        """Start from scratch, or with `from_bundled` from the bundled weights and their types.

        Either way an English model takes the bundled weights' fixed table of words.
        """
        validate_get_examples(get_examples, "EntityFinder.initialize")
        self._lessons, self._cached_words = {}, 0
        if is_placeholder(get_examples()):
            self.require_weights()
            return
        types: Counter[str] = Counter()
        for example in get_examples():
            types.update(s.label_ for spans in clusters_of(example.reference) for s in spans)
        if not types:
            with plain_errors():
                raise SdpError(
                    f"None of the examples for '{self.name}' has gold clusters. Read CorefUD "
                    "files with `spacy_sdp.CorefCorpus.v1`, or set "
                    '`example.reference.spans["coref_clusters_1"]` and so on.'
                )
        if from_bundled:
            self.load_bundled()
            return
        self.link.adopt()
        self.reader = None
        self.copy_bundled_words()
        lessons = islice(filter(None, map(self._lesson, get_examples())), _SAMPLE_DOCS)
        sample = inputs.join_texts([lesson.text for lesson in lessons])
        network.initialize(self.model, sample, sorted(filter(None, types)) or [""])
        self.has_weights = True

    def bundled_path(self) -> Path | None:
        return self.link.bundled_path("en_entities")

    def to_data(self) -> dict[str, Any]:
        return {
            "version": _DATA_VERSION,
            "model": model_to_data(self.model, self.saved_dtype),
            "dtype": self.saved_dtype,
            "link": self.link.to_data(),
            "widths": self.model.attrs["widths"],
            "reader": self.reader and self.reader.to_data(),
        }

    def from_data(self, data: dict[str, Any]) -> None:
        if data["version"] not in (1, _DATA_VERSION):
            raise ValueError(f"it has format {data['version']!r}. Upgrade spacy-sdp.")
        # The default config takes weights of any widths, as the bundled ones differ in theirs.
        if self._configured_widths == network.EntityScorer().attrs["widths"]:
            self.model = network.EntityScorer(*data.get("widths", ()))
        model_from_data(self.model, data["model"])
        self.reader = PassageReader.from_data(data["reader"]) if data.get("reader") else None
        self.model.get_ref("words").reset()
        self.saved_dtype = data["dtype"]
        self.link.from_data(data["link"])
        self._lessons, self._cached_words = {}, 0

    def copy_bundled_words(self) -> None:
        if path := self.bundled_path():
            data: Any = saving.unpack(self.kind, path.read_bytes(), str(path))
            bundled, table = (
                network.EntityScorer(*data.get("widths", ())),
                self.model.get_ref("words"),
            )
            model_from_data(bundled, data["model"])
            if bundled.get_ref("words").get_dim("nO") == table.get_dim("nO"):
                table.copy_from(bundled.get_ref("words"))

    def _lesson(self, example: Example) -> _Lesson | None:
        clusters = clusters_of(example.reference)
        spans = (tuple((s.start, s.end, s.label) for s in spans) for spans in clusters)
        key = hash((*token_texts(example.predicted), *spans))
        if key in self._lessons:
            return self._lessons[key]
        (reading,) = self.read([example.predicted])
        gold = inputs.gold_of(example, reading) if len(reading.tokens) else None
        text = reading.text._replace(vectors=reading.text.vectors.astype("float16"))
        lesson = None if gold is None else _Lesson(text, gold)
        if self._cached_words < _MAX_CACHED_WORDS:
            self._lessons[key] = lesson
            self._cached_words += len(reading.tokens)
        return lesson
