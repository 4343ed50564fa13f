"""Trains a NumPy parser on gold sentences and a teacher's, with PyTorch doing the arithmetic."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from spacy.util import minibatch

from ...doc.segments import Segment
from ...graph import Sentence
from ...ml.accelerated import lstm
from ...ml.arcs import ROOT
from ...ml.batch import Batch
from ...ml.dense import Array
from ...ml.direct_edges import JointTargets
from ...ml.embed import FeatureEmbed
from ...ml.parser import embeddings
from ...ml.pretrained.word_vectors import word_vectors
from ...pipeline.gold import Gold
from ...pipeline.graph_parser import GraphParser
from ...roles import tasks
from ...roles.analysis import Analysis
from ...roles.component import RoleLabeler
from ..casual import make_typed_text
from . import trainer
from .course import Settings
from .hints import HintTask
from .labelling import Lesson

CHECKPOINT_SECONDS = 240
_VECTOR_SCALE = 0.2
# How much the roles count for the encoder, beside the graph.
_ROLE_WEIGHT = 0.7
_MIN_ROLE_WORD_COUNT = 10


class Shown(NamedTuple):
    """A sentence in one step, and what is known of it."""

    sentence: Sentence
    targets: JointTargets | None
    roles: Analysis | None
    hints: np.ndarray | None


def as_batch(sentences: list[Sentence]) -> Batch:
    """The student's features come from the words alone, so it needs no Docs."""
    doc: Any = None
    return Batch([], [Segment(doc, list(range(len(each))), each.words) for each in sentences])


def as_golds(sentences: list[Sentence]) -> list[Gold]:
    graphs: list[Any] = [sentence.graph for sentence in sentences]
    return [Gold(*pair, []) for pair in zip(as_batch(sentences).segments, graphs)]


def start_from_transformer(embed: FeatureEmbed, sentences: list[Sentence], name: str) -> None:
    """Give each word the transformer's embedding of its most usual spelling."""
    counts = Counter(word for sentence in sentences for word in sentence.words)
    spellings = [word for word, _ in counts.most_common()]
    column = embed.attrs["features"].index("NORM")
    rows, _ = embed.rows(as_batch([Sentence(spellings)]))
    known, first = np.unique(rows[:, column], return_index=True)
    vectors = word_vectors(name, [spellings[i] for i in first], embed.get_dim("nO"))
    table: Any = embed.get_param("E")
    table *= 0.3
    table[known[known != column]] = _VECTOR_SCALE * vectors[known != column]


class Student:
    """With a `labeler`, the encoder learns for that too, from the lessons that have roles."""

    def __init__(
        self,
        parser: GraphParser,
        lessons: list[Lesson],
        settings: Settings,
        labeler: RoleLabeler | None = None,
    ) -> None:
        self.parser, self.settings, self._labeler = parser, settings, labeler
        self._sentences = [lesson.sentence for lesson in lessons]
        self._targets = [
            _softened(targets, lesson) if settings.soft_targets else targets
            for some in minibatch(lessons, 10_000)
            for lesson, targets in zip(some, self._targets_of([each.sentence for each in some]))
        ]
        self._roles = [lesson.roles if labeler else None for lesson in lessons]
        self._hints = [lesson.hints for lesson in lessons]
        width = parser.model.get_ref("encoder").get_dim("nO")
        self._hint_task = HintTask(width, settings.hints) if settings.hints else None
        with_roles = [each for each, roles in zip(self._sentences, self._roles) if roles]
        for embed in embeddings(labeler.model) if labeler and with_roles else ():
            embed.add_values(as_batch(with_roles), _MIN_ROLE_WORD_COUNT)
        self._as_typed = make_typed_text(lower_case=0.16)
        self._dtype = lstm.fastest_dtype()

    def train(
        self,
        steps: list[np.ndarray],
        checkpoint: Path,
        processes: int,
        report: Callable[[int, float, float], None],
    ) -> None:
        """Every few minutes, save, and report the steps done, loss a word and words/s."""
        parts = {"parser": self.parser, "roles": self._labeler, "hints": self._hint_task}
        components = {name: part for name, part in parts.items() if part is not None}
        if self._labeler:
            self._labeler.link.adopt()
        course = steps, self.settings, checkpoint, CHECKPOINT_SECONDS
        trainer.train(components, self._learn, *course, processes, report)
        self.parser.weights_changed()
        if self._labeler:
            self._labeler.link.adopt()

    def _learn(self, numbers: list[int]) -> tuple[float, int]:
        shown = list(map(self._shown, numbers))
        vectors, backprop = self._encode(shown)
        loss, d_vectors = 0.0, np.zeros_like(vectors)
        batch = as_batch([each.sentence for each in shown])
        for field, weight, learn in [
            ("targets", 1.0, self.parser.learn),
            ("roles", _ROLE_WEIGHT, self._learn_roles),
            ("hints", 1.0, self._learn_hints),
        ]:
            column = (getattr(each, field) for each in shown)
            known = {i: value for i, value in enumerate(column) if value is not None}
            if known:
                rows: Any = batch.rows_of(list(known)) if len(known) < len(shown) else slice(None)
                some = Batch([], [batch.segments[i] for i in known])
                part, d_rows = learn(vectors[rows], some, list(known.values()))
                loss += weight * part
                d_vectors[rows] += weight * d_rows
        backprop(d_vectors)
        return loss, len(vectors)

    def _shown(self, number: int) -> Shown:
        """The lesson as someone might have typed it."""
        original = self._sentences[number]
        roles, hints = self._roles[number], self._hints[number] if self._hint_task else None
        # Each word's place rides along as its lemma.
        places = list(map(str, range(len(original))))
        (typed,) = self._as_typed([replace(original, lemmas=places)])
        if typed.lemmas == places and typed.graph is original.graph:
            return Shown(typed, self._targets[number], roles, hints)
        # Where words came or went, the teacher's graph stands in for its probabilities.
        sources = [int(place or -1) for place in typed.lemmas or ()]
        hints = None if hints is None or -1 in sources else hints[sources]
        (targets,) = self._targets_of([typed])
        return Shown(typed, targets, roles and roles.moved(typed.words, sources), hints)

    def _encode(self, shown: list[Shown]) -> tuple[Array, Callable[[Array], None]]:
        batch = as_batch([each.sentence for each in shown])
        encoder = self.parser.model.get_ref("encoder")
        return lstm.encode(encoder, batch, self.settings.dropout, self._dtype)

    def _learn_roles(self, vectors: Array, batch: Batch, golds: list[Any]) -> tuple[float, Array]:
        assert self._labeler
        wanted = [tasks.make_targets(self._labeler.lexicon, gold) for gold in golds]
        return tasks.learn(self._labeler.model, vectors, batch, wanted)

    def _learn_hints(self, vectors: Array, batch: Batch, hints: list[Any]) -> tuple[float, Array]:
        assert self._hint_task
        return self._hint_task.learn(vectors, np.concatenate(hints))

    def _targets_of(self, sentences: list[Sentence]) -> list[Any]:
        """None for a sentence that has only roles."""
        known = [sentence for sentence in sentences if sentence.graph is not None]
        graphs: list[Any] = [sentence.graph for sentence in known]
        made = iter(self.parser.make_targets(graphs, list(map(len, known))) if known else ())
        return [None if sentence.graph is None else next(made) for sentence in sentences]


def _softened(targets: JointTargets, lesson: Lesson) -> JointTargets:
    if lesson.edges is None or lesson.chances is None:
        return targets
    is_top = targets.edges[:, 0] == ROOT
    return targets._replace(
        edges=np.concatenate([lesson.edges, targets.edges[is_top]]),
        chances=np.concatenate([lesson.chances, targets.chances[is_top]]),
    )
