"""`sdp_senses`: gives the words of a graph their senses."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example, validate_get_examples
from spacy.vocab import Vocab

from ..doc.storage import MAIN, get_graph, set_senses, set_sentence_graphs
from ..errors import ModelError, SdpError
from ..graph import SemGraph, Sentence
from ..learners.perceptron import Perceptron
from ..learners.rules import Rule, RuleList
from .base import GRAPH_SCORER, BatchAnnotator, Scorer
from .feature_pipe import FeaturePipe
from .gold import is_placeholder, warn_of_new_labels
from .learners import PerceptronLearner, RuleLearner
from .word_features import WordFeatures, sources_of

NO_SENSE = ""
DEFAULT_CONFIG = {
    "graph_key": MAIN,
    "features": None,
    "learner": {"@misc": "spacy_sdp.C60.v2"},
    "scorer": GRAPH_SCORER,
}


@Language.factory(
    "sdp_senses",
    assigns=["doc._.sem_graph"],
    default_config=DEFAULT_CONFIG,
    default_score_weights={"sdp_sense_acc": 1.0, "sdp_sf": 0.0, "sdp_ff": 0.0},
)
def make_sense_labeler(
    nlp: Language,
    name: str,
    graph_key: str,
    features: list[str] | None,
    learner: Any,
    scorer: Scorer | None,
) -> "SenseLabeler":
    return SenseLabeler(
        nlp.vocab, name, learner=learner, graph_key=graph_key, features=features, scorer=scorer
    )


class SenseLabeler(BatchAnnotator, FeaturePipe):
    kind = "sdp_senses"
    bundled = {"en": "en_senses.bin"}

    _classifier: RuleList | Perceptron

    def __init__(
        self,
        vocab: Vocab,
        name: str,
        *,
        learner: RuleLearner | PerceptronLearner,
        graph_key: str = MAIN,
        features: list[str] | None = None,
        scorer: Scorer | None = None,
    ) -> None:
        super().__init__(vocab, name, graph_key=graph_key, features=features, scorer=scorer)
        self.learner = learner
        self._saw_corpus = False

    def bundled_path(self) -> Path | None:
        """None if the config asks for something other than the bundled rules."""
        if self._chosen_features is not None or isinstance(self.learner, PerceptronLearner):
            return None
        return super().bundled_path()

    @property
    def classifier(self) -> RuleList | Perceptron:
        self.require_weights()
        return self._classifier

    @property
    def rules(self) -> RuleList:
        """The C6.0 rules, best first."""
        if not isinstance(self.classifier, RuleList):
            raise ModelError(f"'{self.name}' is a perceptron, and has no rules.")
        return self.classifier

    @property
    def labels(self) -> tuple[str, ...]:
        if not self.has_weights:
            return self.bundled_labels()
        return tuple(label for label in self.classifier.labels if label != NO_SENSE)

    def predict(self, docs: Iterable[Doc]) -> list[SemGraph]:
        """Each Doc's graph with new senses, or a graph of senses alone if it had none."""
        docs = list(docs)
        graphs = [get_graph(doc, self.graph_key) for doc in docs]
        return [
            (graph or SemGraph()).replace(senses=senses)
            for graph, senses in zip(graphs, self._label(docs, graphs))
        ]

    def annotate(self, docs: list[Doc]) -> None:
        """As `predict` and `set_annotations`, but without writing the edges again."""
        reads_edges = "graph" in sources_of(self.classifier.features)
        graphs = [get_graph(doc, self.graph_key) if reads_edges else None for doc in docs]
        for doc, senses in zip(docs, self._label(docs, graphs)):
            set_senses(doc, senses, self.graph_key)

    def set_annotations(self, docs: Iterable[Doc], graphs: list[SemGraph]) -> None:
        for doc, graph in zip(docs, graphs):
            set_sentence_graphs(doc, [(range(len(doc)), graph)], self.graph_key)

    def explain(self, doc: Doc) -> list[Rule | None]:
        """For each token, the rule that labels it. Whitespace tokens have none."""
        rules = self.rules
        [tokens], words = self._read_words([doc], [get_graph(doc, self.graph_key)])
        matches = dict(zip(tokens, rules.match(words.columns(rules.features))))
        return [rules[matches[i]] if i in matches else None for i in range(len(doc))]

    def learn_from(self, examples: list[Example], drop: float) -> float | None:
        """Train the perceptron, whose loss is its number of errors. Rules stay as they are."""
        errors = None
        if isinstance(model := self.classifier, Perceptron):
            words, senses = _training_data(*self.read_examples(examples))
            errors = model.update(words.columns(model.features), words.lengths, senses)
        if not self._saw_corpus:
            graphs = filter(None, (get_graph(example.reference) for example in examples))
            found = {sense for graph in graphs for sense in graph.senses.values()}
            warn_of_new_labels(self.name, found, model.labels)
        return errors

    def initialize(
        self, get_examples: Callable[[], Iterable[Example]], *, nlp: Language | None = None
    ) -> None:
        """Learn the rules, or the perceptron's set of senses."""
        validate_get_examples(get_examples, "SenseLabeler.initialize")
        if is_placeholder(get_examples()):
            self.require_weights()
            return
        sentences, graphs = self.read_training_set(get_examples, nlp)
        if not any(graph.senses for graph in graphs):
            raise SdpError(f"The training corpus has no senses for '{self.name}' to learn.")
        features = self.choose_features(sentences, self.learner.default_features, nlp)
        words, senses = _training_data(sentences, graphs)
        self._classifier = self.learner.start(words, features, senses)
        self.has_weights = self._saw_corpus = True

    def to_data(self) -> dict[str, Any]:
        key = "rules" if isinstance(self._classifier, RuleList) else "perceptron"
        return {key: self._classifier.to_data()}

    def from_data(self, data: dict[str, Any]) -> None:
        self._classifier = (
            RuleList.from_data(data["rules"])
            if "rules" in data
            else Perceptron.from_data(data["perceptron"])
        )

    def _label(self, docs: list[Doc], graphs: list[SemGraph | None]) -> list[dict[int, str]]:
        tokens, words = self._read_words(docs, graphs)
        model = self.classifier
        columns = words.columns(model.features)
        senses = iter(
            model.predict(columns)
            if isinstance(model, RuleList)
            else model.predict(columns, words.lengths)
        )
        return [{i: sense for i, sense in zip(indices, senses) if sense} for indices in tokens]

    def _read_words(
        self, docs: list[Doc], graphs: list[SemGraph | None]
    ) -> tuple[list[list[int]], WordFeatures]:
        """The tokens to label in each Doc, and their features."""
        sources = sources_of(self.classifier.features)
        tokens, sentences = [], []
        for doc, graph in zip(docs, graphs):
            segments, of_doc = self.read(doc, graph, sources)
            tokens.append([i for segment in segments for i in segment.indices])
            sentences += of_doc
        return tokens, WordFeatures(sentences)


def _training_data(
    sentences: list[Sentence], golds: list[SemGraph]
) -> tuple[WordFeatures, list[str]]:
    """Features and gold senses. The edges are the gold ones where no parser has given any."""
    pairs = list(zip(sentences, golds))
    return (
        WordFeatures([replace(s, graph=s.graph or gold) for s, gold in pairs]),
        [gold.senses.get(i, NO_SENSE) for s, gold in pairs for i in range(len(s))],
    )
