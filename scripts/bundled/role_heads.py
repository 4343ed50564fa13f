"""Trains `sdp_roles` on gold sentences, over a parser that stays as it is."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import fix_random_seed

from spacy_sdp.doc.segments import Segment
from spacy_sdp.ml.batch import Batch
from spacy_sdp.ml.transformer import require_extra
from spacy_sdp.roles import tasks
from spacy_sdp.roles.frame_files import read_aliases
from spacy_sdp.training.allocator import without_garbage_collection
from spacy_sdp.training.distil.course import Settings, shuffled_steps
from spacy_sdp.training.distil.pipelines import new_pipeline
from spacy_sdp.training.lock import locks_output
from spacy_sdp.training.output import OutputFolder
from spacy_sdp.training.role_corpus import as_examples

SETTINGS = {
    "fast": Settings(epochs=8, batch_words=2000, rate=0.006, dropout=0.12, weight_decay=0.1),
    "accurate": Settings(epochs=24, batch_words=2500, rate=0.006, dropout=0.2, weight_decay=0.1),
}
WIDTHS = {
    "fast": {},
    "accurate": {"width": 256, "lstm_width": 160, "edge_width": 128, "label_width": 112}
    | {"word_width": 256, "roleset_width": 64},
}
# How often an epoch shows a sentence that has no roles.
_SHARE_WITHOUT_ROLES = 0.4
_SECONDS = 120  # between checkpoints


@locks_output
def train_roles(
    weights: str,
    docs: list[Doc],
    frames: Path,
    output: Path,
    settings: Settings,
    processes: int = 1,
    report: Callable[[str], None] = print,
) -> Language:
    """Over the bundled parser with those `weights`. The same call resumes a killed run."""
    require_extra("This way of training")
    from spacy_sdp.training.distil.trainer import reporter, train

    nlp = new_pipeline({"weights": weights})
    labeler: Any = nlp.add_pipe("sdp_roles", config={"model": WIDTHS[weights]})
    fix_random_seed(settings.seed)
    with without_garbage_collection():
        labeler.link.adopt()
        batch, golds = labeler.golds_of(as_examples(docs))
        labeler.start(golds, read_aliases(frames), batch)
        targets = [tasks.make_targets(labeler.lexicon, gold) for gold in golds]
        # Before any fork, so that the processes share them.
        labeler.link.encode_new(batch)

    def learn(numbers: list[int]) -> tuple[float, int]:
        segments: list[Segment] = [batch.segments[number] for number in numbers]
        some = Batch([], segments)
        vectors = labeler.link.frozen_vectors(some)
        loss, _ = tasks.learn(labeler.model, vectors, some, [targets[n] for n in numbers])
        return loss, len(vectors)

    shares = np.array([1 if gold.graph else _SHARE_WITHOUT_ROLES for gold in golds])
    steps = shuffled_steps(batch.lengths, [shares] * round(settings.epochs), settings)
    folder = OutputFolder(output)
    folder.begin(f"{settings} {labeler.link.digest} {batch.lengths.sum()}")
    checkpoint = folder.work / "roles" / "checkpoint.bin"
    progress = reporter(len(steps), settings, report)
    train({"roles": labeler}, learn, steps, settings, checkpoint, _SECONDS, processes, progress)
    folder.finish(nlp)
    return nlp
