"""`sdp_roles`: PropBank roles as a second graph, with tags, lemmas and factuality."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from spacy.language import Language
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc, Token
from spacy.training import Example, validate_get_examples
from thinc.api import Model, Optimizer, set_dropout_rate

from ..doc.collector import collector_paused
from ..doc.reading import ADDRESS, EMOJI, URL
from ..doc.segments import Segment, segment_doc
from ..doc.storage import set_sentence_graphs
from ..doc.words import token_texts
from ..errors import SdpError
from ..graph import SemGraph
from ..ml.batch import Batch
from ..ml.dense import Array
from ..ml.encoder import BUCKET_WORDS, encode_in_buckets
from ..ml.parser import embeddings, finish_update, model_from_data, model_to_data
from ..ml.runtime.network import INT8_BUCKET_WORDS
from ..pipeline.base import BatchAnnotator, GraphComponent, Learner, Scorer
from ..pipeline.following import ParserLink, in_buckets
from ..pipeline.gold import is_placeholder, warn_of_new_labels
from ..pipeline.hosts import Hosted
from ..pipeline.spacy_commands import plain_errors
from . import storage, tasks
from .analysis import Analysis
from .frame_files import Alias, read_aliases
from .gold import gold_analyses
from .lexicon import Lexicon, learn_lexicon
from .network import Classes, Int8Forward, RoleScorer, initialize

_DATA_VERSION = 1
_MIN_SCORE = 0.45
_STAND_INS = frozenset([URL, ADDRESS, EMOJI])
_NO_ROLES = (
    "None of the examples for '{name}' has gold roles. Read a CoNLL-2009 or Universal PropBank "
    "file with `spacy_sdp.Corpus.v1`, or set `example.reference._.sem_graphs['{key}']`."
)


class DocRoles(NamedTuple):
    graphs: list[tuple[list[int], SemGraph]]  # each sentence's token indices and its graph
    columns: dict[int, tuple[str, str, str]]  # by token: universal tag, tag, lemma
    happened: dict[int, float]


@Language.factory(
    "sdp_roles",
    assigns=["doc._.sem_graphs", "token.pos", "token.tag", "token.lemma", "token._.sem_happened"],
    default_config={
        "model": {"@architectures": "spacy_sdp.RoleScorer.v1"},
        "graph_key": storage.KEY,
        "min_score": _MIN_SCORE,
        "scorer": {"@scorers": "spacy_sdp.RoleScores.v1"},
    },
    default_score_weights={"roles_f": 1.0, "roleset_acc": 0.0, "pos_acc": 0.0, "happened_r": None},
)
def make_role_labeler(
    nlp: Language, name: str, model: Model, graph_key: str, min_score: float, scorer: Scorer | None
) -> "RoleLabeler":
    return RoleLabeler(nlp, model, name, graph_key=graph_key, min_score=min_score, scorer=scorer)


class RoleLabeler(Hosted, Learner, BatchAnnotator, GraphComponent, TrainablePipe):
    """It reads the vectors of the pipeline's parser, unless its model has a `tok2vec`."""

    kind = "sdp_roles"
    shown_scores = {
        **{"ROLES P": "roles_p", "ROLES R": "roles_r", "ROLES F": "roles_f"},
        **{"ROLESETS": "roleset_acc", "HAPPENED r": "happened_r"},
    }
    model: Model

    def __init__(
        self,
        nlp: Language,
        model: Model,
        name: str = "sdp_roles",
        *,
        graph_key: str = storage.KEY,
        min_score: float = _MIN_SCORE,
        scorer: Scorer | None = None,
    ) -> None:
        if not 0 < min_score < 1:
            raise SdpError(f"min_score must be between 0 and 1, but is {min_score}.")
        self.join(nlp)
        TrainablePipe.__init__(self, nlp.vocab, model, name)
        self.graph_key, self.min_score, self.scorer = graph_key, min_score, scorer
        self.link: Any = None if model.has_ref("encoder") else ParserLink(self)
        self.lexicon, self.saved_dtype = Lexicon(), "float32"
        self._widths = model.attrs["widths"]
        self._int8 = Int8Forward()

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.lexicon.edge_labels) if self.has_weights else self.bundled_labels()

    def annotate(self, docs: list[Doc]) -> None:
        self.set_annotations(docs, self.predict(docs))

    def predict(self, docs: Iterable[Doc]) -> list[DocRoles]:
        self.require_weights()
        docs = list(docs)
        results = [DocRoles([], {}, {}) for _ in docs]
        result_of = {id(doc): result for doc, result in zip(docs, results)}
        for bucket, found in self._predictions(docs):
            tokens = [(result_of[id(s.doc)], i) for s in bucket.segments for i in s.indices]
            # Backwards, so that a token with several words has the tags of its first.
            for (result, i), tag, entry in zip(tokens[::-1], found.tags[::-1], found.entries[::-1]):
                pos, own_tag = self.lexicon.tags[tag]
                result.columns[i] = pos, own_tag, entry.lemma
            rows = tasks.rated_rows(self.lexicon, found)
            for row, chance in zip(rows, found.happened[rows].tolist()):
                result, i = tokens[row]
                result.happened[i] = chance
            for segment, graph in zip(bucket.segments, found.graphs):
                result_of[id(segment.doc)].graphs.append((segment.indices, graph))
        return [result_of[id(doc)] for doc in docs]

    def set_annotations(self, docs: Iterable[Doc], results: list[DocRoles]) -> None:
        knows_lemmas = bool(self.lexicon.lemmatiser.known)
        with collector_paused():
            for doc, (graphs, columns, happened) in zip(docs, results):
                set_sentence_graphs(doc, graphs, self.graph_key)
                rows = [columns.get(i) or self._unread(doc[i]) for i in range(len(doc))]
                storage.fill_columns(
                    doc, rows if knows_lemmas else [(*row[:2], "") for row in rows]
                )
                storage.set_happened(doc, happened)

    def analyse(self, vectors: Array, batch: Batch, min_score: float) -> list[Analysis]:
        """For a student: each label of each pair that scores more than `min_score`."""
        self.require_weights()
        words = [word for segment in batch.segments for word in segment.words]
        found = tasks.predict(self.model, self.lexicon, vectors, batch, words, min_score, True)
        return tasks.analyses(self.model, self.lexicon, found, batch)

    def learn_from(self, examples: list[Example], drop: float) -> float | None:
        self.require_weights()
        batch, golds = self.golds_of(examples)
        if not golds:
            return None
        found = (edge.label for gold in golds if gold.graph for edge in gold.graph.edges)
        warn_of_new_labels(self.name, found, self.lexicon.edge_labels)
        self.saved_dtype = "float32"
        set_dropout_rate(self.model, drop)
        targets = [tasks.make_targets(self.lexicon, gold) for gold in golds]
        if self.link:
            loss, _ = tasks.learn(self.model, self.link.frozen_vectors(batch), batch, targets)
        else:
            vectors, backprop = self.model.get_ref("encoder").begin_update(batch)
            loss, d_vectors = tasks.learn(self.model, vectors, batch, targets)
            backprop(self.model.ops.as_contig(d_vectors))
        return loss

    def finish_update(self, sgd: Optimizer) -> None:
        finish_update(self.model, sgd)
        for embed in embeddings(self.model):
            embed.update_rows(sgd)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        frames: str | Path | None = None,
        from_bundled: bool = False,
    ) -> None:
        """`frames` is a folder or an archive of PropBank's frame files.

        With `from_bundled`, the bundled weights learn on, over this pipeline's parser.
        """
        validate_get_examples(get_examples, "RoleLabeler.initialize")
        if is_placeholder(get_examples()):
            self.require_weights()
            return
        if self.link:
            self.link.adopt()
        batch, golds = self.golds_of(list(get_examples()))
        if not any(gold.graph and gold.graph.nodes for gold in golds):
            with plain_errors():
                raise SdpError(_NO_ROLES.format(name=self.name, key=self.graph_key))
        if from_bundled and self.link:
            self.load_bundled()
            self.link.adopt()
        elif from_bundled:
            raise SdpError("The bundled roles read the parser's vectors, so leave out `tok2vec`.")
        else:
            self.start(golds, read_aliases(Path(frames)) if frames else (), batch)

    def start(self, golds: Sequence[Analysis], aliases: Sequence[Alias], batch: Batch) -> None:
        """Take the classes from the gold sentences, and draw new weights."""
        self._build(self._widths)
        if self.link:
            self.link.adopt()
            width = self.link.parser().encoder_width
        else:
            width = self.model.get_ref("encoder").initialize(batch).get_dim("nO")
        self.lexicon = lexicon = learn_lexicon(golds, aliases)
        columns: list[Any] = [lexicon.edge_labels, lexicon.tags, lexicon.types, lexicon.rolesets]
        sizes = map(len, columns)
        initialize(self.model, width, Classes(*sizes), batch)
        self.has_weights, self.saved_dtype = True, "float32"

    def bundled_path(self) -> Path | None:
        return self.link and self.link.bundled_path("en_roles")

    def to_data(self) -> dict[str, Any]:
        return {
            "version": _DATA_VERSION,
            "model": model_to_data(self.model, self.saved_dtype),
            "dtype": self.saved_dtype,
            "widths": self.model.attrs["widths"],
            "lexicon": self.lexicon.to_data(),
            "parser": self.link and self.link.to_data(),
        }

    def from_data(self, data: dict[str, Any]) -> None:
        if data.get("version", _DATA_VERSION) != _DATA_VERSION:
            raise ValueError(f"it has format {data['version']!r}. Upgrade spacy-sdp.")
        if (data["parser"] is None) != (self.link is None):
            raise ValueError("one of them has a tok2vec, and the other reads the parser's vectors")
        self._build(data["widths"])
        model_from_data(self.model, data["model"])
        self.lexicon, self.saved_dtype = Lexicon.from_data(data["lexicon"]), data["dtype"]
        if self.link:
            self.link.from_data(data["parser"])

    def _build(self, widths: dict[str, int]) -> None:
        """Saved weights bring their own sizes."""
        tok2vec = None if self.link else self.model.get_ref("tok2vec")
        self.model = RoleScorer(tok2vec, **widths)

    def _predictions(self, docs: list[Doc]) -> Iterator[tuple[Batch, tasks.Prediction]]:
        texts = {id(doc): token_texts(doc) for doc in docs}
        # A transformer's vectors do not suit 8 bits, and its own time dwarfs ours.
        in_int8 = self.link and self.link.parser(docs[0] if docs else None).int8_network()
        forward = self._int8 if in_int8 else None
        for bucket, vectors in self._encode(docs, INT8_BUCKET_WORDS if forward else BUCKET_WORDS):
            words: list[str] = []
            for s in bucket.segments:
                typed = list(map(texts[id(s.doc)].__getitem__, s.indices))
                words += typed if typed == s.words else map(_as_written, s.words, typed)
            inputs = self.model, self.lexicon, vectors, bucket, words, self.min_score
            yield bucket, tasks.predict(*inputs, forward=forward)

    def _encode(self, docs: list[Doc], bucket_words: int) -> Iterator[tuple[Batch, Array]]:
        if self.link is None:
            batch = Batch(docs, [segment for doc in docs for segment in segment_doc(doc)])
            if batch.segments:
                buckets = encode_in_buckets(self.model.get_ref("encoder"), batch, 1)
                yield from ((bucket, vectors) for _, bucket, vectors in buckets)
            return
        encoded = self.link.encode(docs)
        batch = Batch(docs, [segment for segments, _ in encoded for segment in segments])
        for _, bucket, vectors in in_buckets(batch, encoded, 1, bucket_words):
            yield bucket, vectors

    def golds_of(self, examples: list[Example]) -> tuple[Batch, list[Analysis]]:
        pairs: list[tuple[Segment, Analysis]] = []
        for example in examples:
            if storage.has_only_a_parse(example.reference, self.graph_key):
                continue
            read = self.link.parser().read if self.link else segment_doc
            segments = read(example.predicted)
            pairs += zip(segments, gold_analyses(example, segments, self.graph_key))
        docs = [example.predicted for example in examples]
        return Batch(docs, [segment for segment, _ in pairs]), [gold for _, gold in pairs]

    def _unread(self, token: Token) -> tuple[str, str, str]:
        """For blanks, list markers and citation marks, which the model does not see."""
        if token.is_space and any(self.lexicon.tags[0]):
            return "SPACE", "_SP", token.text
        wanted = "PUNCT" if token.is_punct else "NUM" if token.like_num else "X"
        pos, tag = next((pair for pair in self.lexicon.tags if pair[0] == wanted), ("", ""))
        return pos, tag, token.text


def _as_written(word: str, text: str) -> str:
    """The model may read a token in lower case, or a stand-in for it."""
    return text if word in _STAND_INS or word == text.lower() else word
