"""`sdp_rules`: short edges from C6.0 rules (Barzdins et al., SemEval 2015, section 4.2)."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example, validate_get_examples
from spacy.vocab import Vocab

from ..doc.collector import collector_paused
from ..doc.storage import MAIN, set_sentence_graphs
from ..errors import SdpError
from ..graph import Edge, SemGraph
from ..learners.c60 import learn_rules
from ..learners.rules import Rule, RuleList
from .base import GRAPH_SCORE_WEIGHTS, GRAPH_SCORER, Scorer
from .feature_pipe import FeaturePipe
from .gold import edge_labels_of, is_placeholder, warn_of_new_labels
from .word_features import SOURCES, WordFeatures, readable_features, sources_of

ATTRIBUTES = ["lower", "tag", "suffix2", "shape"]
# On the other words too, these triple the time to learn and add little.
_ONLY_AT_ENDS = {"prefix5", "suffix2", "suffix3", "shape"}
DEFAULT_CONFIG = {
    "graph_key": MAIN,
    "attributes": None,
    "max_distance": 4,
    "min_ratio": 0.9,
    "scorer": GRAPH_SCORER,
}

# A class is the edges between two words, such as ">ARG2" if the left one is the head.
RIGHTWARD, LEFTWARD, SEPARATOR = ">", "<", "\t"
NO_EDGE = ""


@Language.factory(
    "sdp_rules",
    assigns=["doc._.sem_graph"],
    default_config=DEFAULT_CONFIG,
    default_score_weights=GRAPH_SCORE_WEIGHTS,
)
def make_rule_parser(
    nlp: Language,
    name: str,
    graph_key: str,
    attributes: list[str] | None,
    max_distance: int,
    min_ratio: float,
    scorer: Scorer | None,
) -> "RuleParser":
    return RuleParser(
        nlp.vocab,
        name,
        graph_key=graph_key,
        attributes=attributes,
        max_distance=max_distance,
        min_ratio=min_ratio,
        scorer=scorer,
    )


class RuleParser(FeaturePipe):
    """Has a list of rules for each distance, which classifies the phrases of that length."""

    kind = "sdp_rules"
    bundled = {"en": "en_rules.bin"}
    # To the voter, a pair of words without an edge is no vote against one.
    abstains = True

    def __init__(
        self,
        vocab: Vocab,
        name: str,
        *,
        graph_key: str = MAIN,
        attributes: list[str] | None = None,
        max_distance: int = 4,
        min_ratio: float = 0.9,
        scorer: Scorer | None = None,
    ) -> None:
        allowed = [attribute for attribute, source in SOURCES.items() if source != "graph"]
        if attributes is not None and not (attributes and set(attributes) <= set(allowed)):
            raise SdpError(f"attributes takes some of {allowed}, but is {attributes}.")
        if max_distance < 1:
            raise SdpError(f"max_distance must be at least 1, but is {max_distance}.")
        if not 0 <= min_ratio < 1:
            raise SdpError(f"min_ratio must be at least 0 and below 1, but is {min_ratio}.")
        super().__init__(vocab, name, graph_key=graph_key, features=attributes, scorer=scorer)
        self.max_distance, self.min_ratio = max_distance, min_ratio
        self._rules: dict[int, RuleList] = {}
        self._saw_corpus = False

    def bundled_path(self) -> Path | None:
        """None if the config asks for something other than the bundled rules."""
        chosen = self._chosen_features, self.max_distance, self.min_ratio
        defaults = tuple(DEFAULT_CONFIG[key] for key in ("attributes", "max_distance", "min_ratio"))
        return super().bundled_path() if chosen == defaults else None

    @property
    def rules(self) -> dict[int, RuleList]:
        """The rules for each distance, best first. Offsets count from the left word."""
        self.require_weights()
        return self._rules

    @property
    def labels(self) -> tuple[str, ...]:
        if not self.has_weights:
            return self.bundled_labels()
        classes = {name for rules in self._rules.values() for name in rules.labels if name}
        return tuple(sorted({edge[1:] for name in classes for edge in name.split(SEPARATOR)}))

    @collector_paused()
    def predict(self, docs: Iterable[Doc]) -> list[SemGraph]:
        return [SemGraph(edges) for edges in self._find_edges(list(docs))]

    @collector_paused()
    def set_annotations(self, docs: Iterable[Doc], graphs: list[SemGraph]) -> None:
        for doc, graph in zip(docs, graphs):
            set_sentence_graphs(doc, [(range(len(doc)), graph)], self.graph_key)

    def explain(self, doc: Doc) -> dict[Edge, Rule]:
        """Each edge that the component gives the Doc, with the rule that draws it."""
        found = self._find_edges([doc])[0]
        return {edge: self.rules[distance][at] for edge, (distance, at) in found.items()}

    def learn_from(self, examples: list[Example], drop: float) -> None:
        """Nothing is left to learn after `initialize`."""
        if not self._saw_corpus:
            warn_of_new_labels(self.name, edge_labels_of(examples), self.labels)

    def initialize(
        self, get_examples: Callable[[], Iterable[Example]], *, nlp: Language | None = None
    ) -> None:
        """Learn the rules."""
        validate_get_examples(get_examples, "RuleParser.initialize")
        if is_placeholder(get_examples()):
            self.require_weights()
            return
        sentences, graphs = self.read_training_set(get_examples, nlp)
        attributes = self.choose_features(sentences, partial(readable_features, ATTRIBUTES), nlp)
        words = WordFeatures(sentences)
        self._rules, self.origin = {}, None
        for distance in range(1, min(self.max_distance + 1, max(words.lengths))):
            lefts = np.flatnonzero(words.words_after >= distance)
            classes = _classes(graphs, words.lengths, distance)
            self._rules[distance] = learn_rules(
                words.columns(_phrase_features(attributes, distance), lefts),
                [classes.get(left, NO_EDGE) for left in lefts.tolist()],
                min_ratio=self.min_ratio,
            )
        self.has_weights = self._saw_corpus = True

    def to_data(self) -> dict[str, Any]:
        return {"rules": [rules.to_data() for rules in self._rules.values()]}

    def from_data(self, data: dict[str, Any]) -> None:
        self._rules = dict(enumerate(map(RuleList.from_data, data["rules"]), 1))

    def _find_edges(self, docs: list[Doc]) -> list[dict[Edge, tuple[int, int]]]:
        """Each edge has the distance and the position of its rule."""
        sources = sources_of(name for rules in self.rules.values() for name in rules.features)
        places, sentences = [], []
        for number, doc in enumerate(docs):
            segments, of_doc = self.read(doc, None, sources)
            places += [(number, token) for segment in segments for token in segment.indices]
            sentences += of_doc
        found: list[dict[Edge, tuple[int, int]]] = [{} for _ in docs]
        words = WordFeatures(sentences)
        for distance, rules in self.rules.items():
            lefts = np.flatnonzero(words.words_after >= distance)
            matches = rules.match(words.columns(rules.features, lefts))
            lefts, matches = lefts[matches >= 0], matches[matches >= 0]
            rows = zip(lefts.tolist(), matches.tolist(), *rules.outcomes(matches))
            for left, position, label, ratio in (row for row in rows if row[2] != NO_EDGE):
                (number, first), (_, last) = places[left], places[left + distance]
                for edge in label.split(SEPARATOR):
                    head, dep = (first, last) if edge[0] == RIGHTWARD else (last, first)
                    found[number][Edge(head, dep, edge[1:], ratio)] = distance, position
        return found


def _phrase_features(attributes: list[str], distance: int) -> list[str]:
    """The two words, those between them, and one on each side."""
    context = [name for name in attributes if name not in _ONLY_AT_ENDS]
    return [
        *attributes,
        *(f"{name}[{distance:+}]" for name in attributes),
        *(f"{name}[{i:+}]" for i in (*range(1, distance), -1, distance + 1) for name in context),
    ]


def _classes(graphs: list[SemGraph], lengths: list[int], distance: int) -> dict[int, str]:
    """The class of each pair that has edges, by the place of its left word among all words."""
    edges = defaultdict(list)
    start = 0
    for graph, length in zip(graphs, lengths):
        for edge in graph.edges:
            if abs(edge.head - edge.dep) == distance:
                if SEPARATOR in edge.label:
                    raise SdpError(f"The edge label {edge.label!r} has a tab in it.")
                direction = RIGHTWARD if edge.head < edge.dep else LEFTWARD
                edges[start + min(edge.head, edge.dep)].append(direction + edge.label)
        start += length
    return {left: SEPARATOR.join(names) for left, names in edges.items()}
