"""`sdp_voter`, which joins named graphs into one, and the callback that names members' graphs."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import islice
from typing import Any

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.training import Example, validate_get_examples
from spacy.util import registry, resolve_dot_names

from ..doc.storage import MAIN, get_graph, graph_keys, set_sentence_graphs
from ..errors import ModelError, SdpError
from ..graph import SemGraph
from ..voting import Voter, tune
from . import saving
from .base import GRAPH_SCORE_WEIGHTS, GRAPH_SCORER, BatchAnnotator, GraphComponent, Scorer
from .gold import NO_GRAPHS, is_placeholder
from .hosts import Hosted
from .scorer import align_to_reference, score_graphs

# Of the training examples, when there is no development set to tune on.
MAX_TUNING_EXAMPLES = 2000
# A parser with random weights stays far below this labelled F1.
UNTRAINED_LF = 0.1
# Tuned on the dev set of Redwoods.
BUNDLED_WEIGHTS = {
    "en_accurate.bin": 9.0,
    "en_graph.bin": 3.0,
    "en_transition.bin": 1.0,
    "en_rules.bin": 0.25,
}


class GraphVoter(Hosted, BatchAnnotator, GraphComponent, Pipe):
    kind = "sdp_voter"

    def __init__(
        self,
        nlp: Language,
        name: str = "sdp_voter",
        *,
        graph_key: str = MAIN,
        members: list[str] | None = None,
        method: str = "threshold",
        weights: dict[str, float] | None = None,
        threshold: float | None = None,
        abstaining: list[str] | None = None,
        use_scores: bool | None = None,
        scorer: Scorer | None = None,
    ) -> None:
        self.join(nlp)
        self.vocab, self.name = nlp.vocab, name
        self.graph_key, self.scorer = graph_key, scorer
        self.members, self.abstaining = members, abstaining
        self.method, self.weights, self.threshold = method, weights, threshold
        self.use_scores = use_scores
        # Weights and a threshold that were chosen by hand are for whole votes.
        self._is_left_open = weights is None and threshold is None and method == "threshold"
        self.tuned: Voter | None = None
        if members is not None:
            self._configured()  # Reports bad settings at once.

    @property
    def voter(self) -> Voter:
        """The settings in force: the config's, and the tuned ones where it leaves them open."""
        voter, tuned = self._configured(), self.tuned
        if tuned is None and self._is_left_open:
            return replace(voter, weights=self._known_weights(voter))
        if tuned is None or voter.is_settled:
            return voter
        if (list(tuned.members), tuned.method) != (voter.members, voter.method):
            raise ModelError(
                f"'{self.name}' was tuned for the method {tuned.method!r} over "
                f"{list(tuned.members)}, and now has {voter.method!r} over {voter.members}. "
                "Initialize it again."
            )
        threshold = tuned.threshold if voter.threshold is None else voter.threshold
        use_scores = tuned.use_scores if self.use_scores is None else self.use_scores
        weights = voter.weights or tuned.weights
        return replace(voter, weights=weights, threshold=threshold, use_scores=use_scores)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        corpus: str | None = None,
    ) -> None:
        """Tune what is left open: on a `corpus` such as "corpora.dev", or else on the examples."""
        self.tuned, self.has_weights = None, False
        voter = self._configured()
        if voter.is_settled:
            return
        if corpus is not None:
            (read,) = resolve_dot_names(self.host().config.interpolate(), [corpus])
            given = read(self.host())
        else:
            validate_get_examples(get_examples, "GraphVoter.initialize")
            if is_placeholder(get_examples()):
                return
            given = islice(get_examples(), MAX_TUNING_EXAMPLES)
        pairs = [(eg, gold) for eg in given if (gold := get_graph(eg.reference)) is not None]
        if not pairs:
            raise SdpError(NO_GRAPHS.format(name=self.name))
        examples = self._run_members([example for example, _ in pairs])
        if untrained := self._untrained_member(voter, examples):
            warnings.warn(
                f"'{self.name}' is not tuned, because its member '{untrained}' has not been "
                "trained yet. Train the members first, and then assemble them: see docs/voting.md.",
                stacklevel=2,
            )
            return
        rows = [self._graphs_on_gold_tokens(example, voter) for example in examples]
        self.tuned, self.has_weights = tune(voter, rows, [gold for _, gold in pairs]), True

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        data = self.tuned.to_data() if self.tuned else {} if self._is_left_open else None
        return saving.pack(self.kind, data)

    def from_data(self, data: dict[str, Any]) -> None:
        self.tuned = Voter.from_data(data) if data else None

    def _load(self, packed: bytes, source: str, defaults: dict[str, Any] | None = None) -> None:
        super()._load(packed, source, defaults)
        # Saved without any data, it counts whole and equal votes.
        self._is_left_open &= self.has_weights

    def annotate(self, docs: list[Doc]) -> None:
        voter = self.voter
        for doc, graph in zip(docs, voter.vote([self._graphs(doc, voter) for doc in docs])):
            parts = [(range(len(doc)), graph)]
            set_sentence_graphs(doc, parts, self.graph_key, sentences_of=voter.members[0])

    def _configured(self) -> Voter:
        writers = [proc for _, proc in self.earlier() if hasattr(proc, "graph_key")]
        members = self.members
        if members is None:
            members = list(dict.fromkeys(proc.graph_key for proc in writers))
            if len(members) < 2:
                raise SdpError(
                    f"'{self.name}' needs several graphs, and the components before it write "
                    f"{members}. Give each parser its own `graph_key`, or list the `members`."
                )
        abstaining = self.abstaining
        if abstaining is None:
            keys = {proc.graph_key for proc in writers if getattr(proc, "abstains", False)}
            abstaining = [member for member in members if member in keys]
        if self.weights is not None and set(self.weights) != set(members):
            raise SdpError(
                f"'{self.name}' has weights for {list(self.weights)}, but the members {members}."
            )
        weights = None if self.weights is None else [self.weights[member] for member in members]
        use_scores = self._is_left_open if self.use_scores is None else self.use_scores
        return Voter(list(members), self.method, weights, self.threshold, abstaining, use_scores)

    def _known_weights(self, voter: Voter) -> list[float] | None:
        """None unless all members have bundled weights."""
        writers = {getattr(proc, "graph_key", None): proc for _, proc in self.earlier()}
        members: list[Any] = [writers.get(member) for member in voter.members]
        if not all(isinstance(each, GraphComponent) and each.find_weights() for each in members):
            return None
        known = [BUNDLED_WEIGHTS.get(each.origin, 0.0) for each in members]
        return known if all(known) else None

    def _graphs(self, doc: Doc, voter: Voter) -> list[SemGraph]:
        graphs = []
        for member in voter.members:
            if (graph := get_graph(doc, member)) is None:
                raise SdpError(
                    f"'{self.name}' misses its member {member!r}: the Doc has the graphs "
                    f"{graph_keys(doc)}. A component with graph_key={member!r} must come before "
                    "the voter, and be enabled."
                )
            graphs.append(graph)
        return graphs

    def _graphs_on_gold_tokens(self, example: Example, voter: Voter) -> list[SemGraph]:
        graphs, alignment = self._graphs(example.predicted, voter), align_to_reference(example)
        return [graph.renumber(alignment[0]) for graph in graphs] if alignment else graphs

    def _run_members(self, examples: list[Example]) -> list[Example]:
        docs: Iterable[Doc] = [example.predicted.copy() for example in examples]
        for _, proc in self.earlier():
            docs = proc.pipe(docs) if hasattr(proc, "pipe") else map(proc, docs)
        return [Example(doc, example.reference) for doc, example in zip(docs, examples)]

    def _untrained_member(self, voter: Voter, examples: list[Example]) -> str | None:
        """A member that is initialized along with the voter would be weighed by random output."""
        for name, proc in self.earlier():
            key = getattr(proc, "graph_key", "")
            if (
                key in voter.members
                and name in self.host().pipe_names
                and getattr(proc, "is_trainable", False)
                and score_graphs(examples, graph_key=key)["sdp_lf"] < UNTRAINED_LF
            ):
                return name
        return None


@Language.factory(
    "sdp_voter",
    assigns=["doc._.sem_graph"],
    default_config={
        "graph_key": MAIN,
        "members": None,
        "method": "threshold",
        "weights": None,
        "threshold": None,
        "abstaining": None,
        "use_scores": None,
        "scorer": GRAPH_SCORER,
    },
    default_score_weights=dict(GRAPH_SCORE_WEIGHTS),
)
def make_voter(
    nlp: Language,
    name: str,
    graph_key: str,
    members: list[str] | None,
    method: str,
    weights: dict[str, float] | None,
    threshold: float | None,
    abstaining: list[str] | None,
    use_scores: bool | None,
    scorer: Scorer | None,
) -> GraphVoter:
    return GraphVoter(
        nlp,
        name,
        graph_key=graph_key,
        members=members,
        method=method,
        weights=weights,
        threshold=threshold,
        abstaining=abstaining,
        use_scores=use_scores,
        scorer=scorer,
    )


def name_graphs(nlp: Language, components: Iterable[str]) -> Language:
    """Have each of `components` write its graph under its own name, also after saving.

    spaCy does not let a config change the settings of a sourced component.
    """
    for name in components:
        if name not in nlp.component_names or not hasattr(nlp.get_pipe(name), "graph_key"):
            raise SdpError(f"{name!r} is not a component of {nlp.component_names} with a graph.")
        component: Any = nlp.get_pipe(name)
        component.graph_key = nlp.get_pipe_config(name)["graph_key"] = name
    return nlp


@registry.callbacks("spacy_sdp.NameGraphs.v1")
def make_graph_namer(components: list[str]) -> Callable[[Language], Language]:
    return lambda nlp: name_graphs(nlp, components)
