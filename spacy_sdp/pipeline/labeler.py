"""`sdp_labeler`: gives the edges of a graph new labels with a maximum-entropy classifier."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.training import Example, validate_get_examples
from spacy.vocab import Vocab

from ..doc.segments import MAX_LENGTH, Segment, segment_doc
from ..doc.storage import MAIN, get_graph, set_graph
from ..errors import SdpError
from ..graph import Edge, SemGraph
from ..learners.loglinear import LogLinear, Training, softmax
from ..transitions.codecs import NO_CLASS, labels_by_arc
from ..transitions.label_model import arc_features, train_labels
from .base import GRAPH_SCORE_WEIGHTS, GRAPH_SCORER, GraphComponent, Scorer
from .gold import all_gold_sentences, is_placeholder, split_graph
from .training_set import whole_corpus
from .transition_inputs import has_tags, read_context, warn_without_tags


@Language.factory(
    "sdp_labeler",
    assigns=["doc._.sem_graph"],
    default_config={
        "graph_key": MAIN,
        "source_key": None,
        **vars(Training()),
        "scorer": GRAPH_SCORER,
    },
    default_score_weights=GRAPH_SCORE_WEIGHTS,
)
def make_labeler(
    nlp: Language,
    name: str,
    graph_key: str,
    source_key: str | None,
    epochs: int,
    learn_rate: float,
    dropout: float,
    min_count: int,
    scorer: Scorer | None,
) -> "Labeler":
    training = Training(epochs, learn_rate, dropout, min_count)
    return Labeler(nlp.vocab, name, graph_key, source_key, training, scorer)


class Labeler(GraphComponent, Pipe):
    """Reads the graph `source_key`, by default `graph_key` itself, and changes its labels.

    A pair of words with k edges gets its k best labels. An edge across sentences stays as it is.
    """

    kind = "sdp_labeler"

    def __init__(
        self,
        vocab: Vocab,
        name: str,
        graph_key: str,
        source_key: str | None,
        training: Training,
        scorer: Scorer | None,
    ) -> None:
        self.vocab, self.name, self.training, self.scorer = vocab, name, training, scorer
        self.graph_key = graph_key
        self.source_key = graph_key if source_key is None else source_key
        self.edge_labels: list[str] = []

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.edge_labels)

    def __call__(self, doc: Doc) -> Doc:
        self.require_weights()
        graph = get_graph(doc, self.source_key)
        if graph is None:
            raise SdpError(
                f"The Doc has no graph '{self.source_key}' for '{self.name}' to label. Put a "
                "parser or a voter with that graph_key first."
            )
        segments = segment_doc(doc)
        new = dict(self._relabel(segments, split_graph(graph, segments))) if segments else {}
        edges = []
        for edge in graph.edges:
            label, chance = new.get(edge, (edge.label, 1.0))
            edges.append(Edge(edge.head, edge.dep, label, edge.score * chance))
        set_graph(doc, graph.replace(edges=edges), self.graph_key)
        return doc

    def initialize(
        self, get_examples: Callable[[], Iterable[Example]], *, nlp: Language | None = None
    ) -> None:
        """Train on the gold graphs."""
        validate_get_examples(get_examples, "Labeler.initialize")
        if is_placeholder(get_examples()):
            self.require_weights()
            return
        golds = all_gold_sentences(
            whole_corpus(get_examples, nlp, self.name), MAX_LENGTH, self.name
        )
        labels = sorted({edge.label for gold in golds for edge in gold.graph.edges})
        if not labels:
            raise SdpError(f"The examples for '{self.name}' have no edges to learn labels from.")
        number = {label: i for i, label in enumerate(labels)}
        # Of several labels on one pair, each sentence in turn teaches another.
        labelled = [
            {
                arc: number[names[i % len(names)]] if names else NO_CLASS
                for arc, names in labels_by_arc(gold.graph).items()
            }
            for i, gold in enumerate(golds)
        ]
        segments = [gold.segment for gold in golds]
        self._model = train_labels(read_context(segments), labelled, len(labels), self.training)
        self.edge_labels, self._tagged, self.has_weights = labels, has_tags(segments), True

    def to_data(self) -> dict[str, Any]:
        return {"labels": self.edge_labels, "tagged": self._tagged, "model": self._model.to_data()}

    def from_data(self, data: dict[str, Any]) -> None:
        self._model = LogLinear.from_data(data["model"])
        self.edge_labels, self._tagged = list(data["labels"]), data["tagged"]

    def _relabel(
        self, segments: list[Segment], graphs: list[SemGraph]
    ) -> Iterator[tuple[Edge, tuple[str, float]]]:
        """Each edge, by the Doc's token indices, with its new label and that one's probability."""
        if self._tagged:
            warn_without_tags(segments, self.name)
        arcs = [labels_by_arc(graph) for graph in graphs]
        chances = iter(softmax(self._model.scores(arc_features(read_context(segments), arcs))))
        for segment, labelled in zip(segments, arcs):
            tokens = segment.indices
            for ((head, dep), names), row in zip(labelled.items(), chances):
                for name, best in zip(names, np.argsort(-row, kind="stable")):
                    edge = Edge(tokens[head], tokens[dep], name)
                    yield edge, (self.edge_labels[best], float(row[best]))
