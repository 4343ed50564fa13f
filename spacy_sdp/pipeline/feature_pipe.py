"""The base of the components that learn from string features, with no neural network."""

from collections.abc import Callable, Iterable
from itertools import takewhile

from spacy.language import Language
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab
from thinc.api import noop

from ..doc.segments import MAX_LENGTH, Segment, segment_doc
from ..doc.storage import get_graph
from ..errors import ModelError, SdpError
from ..graph import SemGraph, Sentence
from .base import GraphComponent, Learner, Scorer
from .gold import NO_GRAPHS, gold_sentences, split_graph
from .training_set import whole_corpus
from .word_features import sources_of

_REMEDIES = {
    "tags": "put a tagger before it",
    "lemmas": "put a lemmatizer before it",
    "graph": "put a parser such as sdp_graph before it, with the same graph_key",
}
_TRAINING_REMEDY = (
    "Name the columns in the corpus reader's `gold_columns`, or list a component that sets them "
    "in both `frozen_components` and `annotating_components`."
)


class FeaturePipe(Learner, GraphComponent, TrainablePipe):
    """Turns Docs into the sentences that `WordFeatures` reads, for training and prediction.

    `features` is the user's choice. With None, training takes those of the subclass's defaults
    that the training Docs allow.
    """

    def __init__(
        self,
        vocab: Vocab,
        name: str,
        *,
        graph_key: str,
        features: list[str] | None,
        scorer: Scorer | None,
    ) -> None:
        # An empty model lets spaCy batch, log and average this component like any other.
        TrainablePipe.__init__(self, vocab, noop(), name)
        self.graph_key, self.scorer = graph_key, scorer
        self._chosen_features = features
        sources_of(features or ())

    def read(
        self, doc: Doc, graph: SemGraph | None, sources: set[str]
    ) -> tuple[list[Segment], list[Sentence]]:
        """The Doc's sentences, which must have what the model was trained with."""
        segments = segment_doc(doc)
        sentences = _to_sentences(segments, graph, sources)
        if sentences and (lacking := sorted(sources - _sources_in(sentences))):
            raise ModelError(
                f"'{self.name}' was trained with features of the {' and '.join(lacking)}, which "
                f"this Doc lacks: {', '.join(_REMEDIES[source] for source in lacking)}, or train "
                "it without those features."
            )
        return segments, sentences

    def read_examples(self, examples: Iterable[Example]) -> tuple[list[Sentence], list[SemGraph]]:
        """The sentences as the component sees them, and their gold graphs."""
        sentences, graphs = [], []
        for example in examples:
            golds = gold_sentences(example, MAX_LENGTH)
            graph = get_graph(example.predicted, self.graph_key)
            sentences += _to_sentences([gold.segment for gold in golds], graph, set(_REMEDIES))
            graphs += [gold.graph for gold in golds]
        return sentences, graphs

    def read_training_set(
        self, get_examples: Callable[[], Iterable[Example]], nlp: Language | None
    ) -> tuple[list[Sentence], list[SemGraph]]:
        sentences, graphs = self.read_examples(whole_corpus(get_examples, nlp, self.name))
        if not sentences:
            raise SdpError(NO_GRAPHS.format(name=self.name))
        return sentences, graphs

    def choose_features(
        self,
        sentences: list[Sentence],
        defaults: Callable[[set[str]], list[str]],
        nlp: Language | None,
    ) -> list[str]:
        available = _sources_in(sentences)
        if nlp is not None and self._follows_parser(nlp):
            available.add("graph")
        if self._chosen_features is None:
            return defaults(available)
        # Gold edges can stand in for a parser's.
        if lacking := sorted(sources_of(self._chosen_features) - available - {"graph"}):
            raise SdpError(
                f"'{self.name}' has features of the {' and '.join(lacking)}, which the training "
                f"Docs lack. {_TRAINING_REMEDY}"
            )
        return self._chosen_features

    def _follows_parser(self, nlp: Language) -> bool:
        earlier = takewhile(lambda pipe: pipe is not self, (pipe for _, pipe in nlp.components))
        return any(getattr(pipe, "graph_key", None) == self.graph_key for pipe in earlier)


def _to_sentences(
    segments: list[Segment], graph: SemGraph | None, sources: set[str]
) -> list[Sentence]:
    sentences = [Sentence(segment.words) for segment in segments]
    if not sentences:
        return []
    doc = segments[0].doc
    if "graph" in sources and graph is not None:
        whole = len(segments[0]) == len(doc)
        for sentence, part in zip(sentences, [graph] if whole else split_graph(graph, segments)):
            sentence.graph = part
    for source, attributes in (("tags", ["TAG", "POS"]), ("lemmas", ["LEMMA"])):
        if source in sources and (values := _token_strings(doc, attributes)):
            for sentence, segment in zip(sentences, segments):
                setattr(sentence, source, [values[i] for i in segment.indices])
    return sentences


def _token_strings(doc: Doc, attributes: list[str]) -> list[str] | None:
    """Each token's value of the first of these attributes that the Doc has."""
    for attribute in attributes:
        keys = doc.to_array(attribute).tolist()
        if any(keys):
            return list(map(doc.vocab.strings.__getitem__, keys))
    return None


def _sources_in(sentences: list[Sentence]) -> set[str]:
    given = (name for name in _REMEDIES if any(getattr(s, name) is not None for s in sentences))
    return {"words", *given}
