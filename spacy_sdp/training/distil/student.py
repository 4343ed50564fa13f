"""Trains a NumPy parser on gold sentences and a teacher's, with PyTorch doing the arithmetic."""

import random
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import torch
from spacy.util import minibatch
from thinc.api import set_dropout_rate

from ...doc.segments import Segment
from ...formats.files import open_binary_output
from ...ml.accelerated import lstm
from ...ml.accelerated.optimizer import MatrixOptimizer
from ...ml.accelerated.products import fast_products
from ...ml.arcs import ROOT
from ...ml.batch import Batch
from ...ml.direct_edges import JointTargets
from ...ml.embed import FeatureEmbed
from ...ml.pretrained.word_vectors import word_vectors
from ...pipeline import saving
from ...pipeline.gold import Gold
from ...pipeline.graph_parser import GraphParser
from ...sentence import Sentence
from ..casual import make_typed_text
from ..workers import run_steps, share_weights
from .course import Settings
from .labelling import Lesson

CHECKPOINT_SECONDS = 240
_KIND = "a student's training"
_WARMUP_STEPS = 100
_VECTOR_SCALE = 0.2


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
    def __init__(self, parser: GraphParser, lessons: list[Lesson], settings: Settings) -> None:
        self.parser, self.settings = parser, settings
        self._sentences = [lesson.sentence for lesson in lessons]
        self._targets = [
            _softened(targets, lesson) if settings.soft_targets else targets
            for some in minibatch(lessons, 10_000)
            for lesson, targets in zip(some, self._targets_of([each.sentence for each in some]))
        ]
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
        saved = None
        if checkpoint.is_file():
            saved = saving.unpack(_KIND, checkpoint.read_bytes(), str(checkpoint))
        if saved:
            self.parser.from_bytes(saved["parser"], exclude=["vocab"])
        model, done = self.parser.model, saved["done"] if saved else 0
        if processes > 1:
            share_weights(model.walk())
            torch.set_num_threads(1)
        optimizer = MatrixOptimizer(model, self.settings.weight_decay)
        if saved:
            optimizer.from_data(saved["optimizer"])
        set_dropout_rate(model, self.settings.dropout)

        def step(number: int, totals: dict[str, float]) -> None:
            number += done
            random.seed(f"{self.settings.seed} {number}")
            np.random.seed(random.getrandbits(32))
            loss, words = self._learn(steps[number].tolist())
            warmth = min(1, (number + 1) / min(_WARMUP_STEPS, len(steps) / 10))
            rate = self.settings.rate * warmth * (1 - number / len(steps))
            optimizer.step(rate, 1 / self.settings.batch_words)
            totals["loss"] = totals.get("loss", 0) + loss
            totals["words"] = totals.get("words", 0) + words

        while done < len(steps):
            started, totals = time.monotonic(), {"loss": 0.0, "words": 0.0}
            with fast_products(model, self._dtype):
                done += run_steps(step, len(steps) - done, CHECKPOINT_SECONDS, processes, totals)
            weights = self.parser.to_bytes(exclude=["vocab"])
            data = {"done": done, "parser": weights, "optimizer": optimizer.to_data()}
            with open_binary_output(checkpoint) as stream:
                stream.write(saving.pack(_KIND, data))
            words = totals["words"]
            report(done, totals["loss"] / words, words / (time.monotonic() - started))

    def _learn(self, numbers: list[int]) -> tuple[float, int]:
        originals = [self._sentences[number] for number in numbers]
        sentences = list(self._as_typed(originals))
        targets = [self._targets[number] for number in numbers]
        # Where words came or went, the teacher's graph stands in for its probabilities.
        moved = [i for i, each in enumerate(sentences) if each.graph is not originals[i].graph]
        for i, anew in zip(moved, self._targets_of([sentences[i] for i in moved])):
            targets[i] = anew
        batch, encoder = as_batch(sentences), self.parser.model.get_ref("encoder")
        vectors, backprop = lstm.encode(encoder, batch, self.settings.dropout, self._dtype)
        loss, d_vectors = self.parser.learn(vectors, batch, targets)
        backprop(d_vectors)
        return loss, len(vectors)

    def _targets_of(self, sentences: list[Sentence]) -> list[JointTargets]:
        graphs: list[Any] = [sentence.graph for sentence in sentences]
        return self.parser.make_targets(graphs, list(map(len, sentences)))


def _softened(targets: JointTargets, lesson: Lesson) -> JointTargets:
    if lesson.edges is None or lesson.chances is None:
        return targets
    is_top = targets.edges[:, 0] == ROOT
    return targets._replace(
        edges=np.concatenate([lesson.edges, targets.edges[is_top]]),
        chances=np.concatenate([lesson.chances, targets.chances[is_top]]),
    )
