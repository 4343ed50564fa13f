"""Trains a pretrained encoder's adapters on for graphs and roles at once, from gold sentences."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from spacy.language import Language

from spacy_sdp.graph import Sentence
from spacy_sdp.ml.dense import Array
from spacy_sdp.ml.pretrained.pieces import MASKED
from spacy_sdp.roles.analysis import Analysis
from spacy_sdp.training.allocator import without_garbage_collection
from spacy_sdp.training.distil.course import Settings, shuffled_steps
from spacy_sdp.training.distil.kinds import generate_kinds
from spacy_sdp.training.distil.labelling import Lesson
from spacy_sdp.training.distil.pipelines import as_read, make_room, read_gold, read_gold_roles
from spacy_sdp.training.distil.student import Shown, Student, as_batch
from spacy_sdp.training.distil.trainer import reporter
from spacy_sdp.training.lock import locks_output
from spacy_sdp.training.output import OutputFolder
from spacy_sdp.training.workers import threads_restored

SETTINGS = Settings(
    from_bundled=True,
    epochs=1,
    gold_repeats=1,
    role_repeats=3,
    kinds=12_000,
    batch_words=1400,
    rate=0.002,
    dropout=0.15,
    weight_decay=0.1,
    seed=1,
)
_ADAPTER_RATE = 0.4
# How often an epoch shows a made-up sentence, one with only tags and types, and any other that has
# no roles, such as those with only a rating.
_KIND_SHARE, _TYPED_SHARE, _RATED_SHARE = 1.0, 0.5, 1.2
# The adapters know the treebank almost by heart, and hidden words give them something to learn.
_MASKED_SHARE = 0.06


class _Teacher(Student):
    def _encode(self, shown: list[Shown]) -> tuple[Array, Callable[[Array], None]]:
        # A tag or a rating cannot be told without its word.
        sentences = [each.sentence if each.roles else _masked(each.sentence) for each in shown]
        return self.parser.model.get_ref("encoder").begin_update(as_batch(sentences))


def _masked(sentence: Sentence) -> Sentence:
    hidden = np.random.random(len(sentence)) < _MASKED_SHARE
    return Sentence([MASKED if hide else word for word, hide in zip(sentence.words, hidden)])


@locks_output
@threads_restored()
def train_teacher(
    nlp: Language,
    gold: Path,
    gold_roles: Path,
    output: Path,
    settings: Settings = SETTINGS,
    processes: int = 1,
    report: Callable[[str], None] = print,
) -> Language:
    """`nlp` has a trained `sdp_graph` with adapters, and its `sdp_roles`. The same call resumes."""
    parser: Any = nlp.get_pipe("sdp_graph")
    labeler: Any = nlp.get_pipe("sdp_roles")
    data = [nlp.to_bytes(), gold.read_bytes(), gold_roles.read_bytes(), repr(settings).encode()]
    folder = OutputFolder(output)
    folder.begin(hashlib.sha256(b"".join(data)).hexdigest())
    with without_garbage_collection():
        treebank, analyses = read_gold(gold), list(read_gold_roles(gold_roles).values())
        read = list(as_read(nlp.vocab, treebank))
        kinds = generate_kinds(treebank, settings.kinds, settings.seed)
        make_room(parser, read + kinds, (), settings)
        lessons = [*map(Lesson, read + kinds), *map(_lesson_of, analyses)]
        teacher = _Teacher(parser, lessons, settings, labeler)
    for shim in parser.model.get_ref("encoder").shims:
        shim.settings = replace(shim.settings, rate_factor=_ADAPTER_RATE)
    shares = [settings.gold_repeats] * len(read) + [_KIND_SHARE] * len(kinds)
    shares += [_share_of(analysis, settings) for analysis in analyses]
    lengths = np.array([len(lesson.sentence) for lesson in lessons])
    steps = shuffled_steps(lengths, [np.array(shares)] * round(settings.epochs), settings)
    checkpoint = folder.work / "teacher" / "checkpoint.bin"
    teacher.train(steps, checkpoint, processes, reporter(len(steps), settings, report))
    folder.finish(nlp)
    return nlp


def _lesson_of(analysis: Analysis) -> Lesson:
    return Lesson(Sentence(analysis.words), roles=analysis)


def _share_of(analysis: Analysis, settings: Settings) -> float:
    if analysis.graph:
        return settings.role_repeats
    return _TYPED_SHARE if any(analysis.types) else _RATED_SHARE
