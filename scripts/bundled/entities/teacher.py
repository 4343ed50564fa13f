"""Trains the accurate weights: adapters on a reader of passages, and their network."""

import hashlib
import random
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import torch
from spacy.util import minibatch
from thinc.api import Adam, Model, fix_random_seed, set_dropout_rate
from thinc.types import ArgsKwargs

from spacy_sdp.entities import network
from spacy_sdp.entities.component import EntityFinder
from spacy_sdp.entities.passage import join
from spacy_sdp.entities.reader import PassageReader, cut_windows
from spacy_sdp.entities.words import NOUN
from spacy_sdp.formats.files import open_binary_output
from spacy_sdp.ml.dense import dropout_mask
from spacy_sdp.ml.transformer_settings import TransformerSettings

from . import fitting
from .lessons import Lesson, in_batches, labels_of, link_labels, mention_targets
from .words import fill_table

READER = TransformerSettings("FacebookAI/roberta-base", 10, 48, 6, 0.6, 0.0, "auto")
WIDTHS = {"mention_width": 256, "link_width": 320, "pair_width": 128, "product_width": 128}
# Chosen on the dev sets, for precision.
THRESHOLDS = [0.7, 0.8]
# How often each corpus is read.
PASSES = {"gum": 4.0, "gap": 3.0, "tne": 1.2, "litbank": 0.45, "stories": 0.6}
_RATE, _WARMUP, _DROPOUT = 1e-3, 100, 0.1
_WORDS_A_STEP = 450
# Every word has a loss as a mention, which would drown that of the links.
_MENTION_SHARE = 0.25
_SECONDS_A_CHECKPOINT, _WORDS_A_FILE = 300, 50_000
# How often an epoch over the finished reader has each corpus's mentions.
_MENTION_REPEATS = {"gum": 4, "stories": 3, "gap": 1, "tne": 1, "whole": 1}


def train_teacher(
    component: EntityFinder,
    lessons: Sequence[Lesson],
    folder: Path,
    seed: int,
    new_words: bool = False,
) -> None:
    """It goes on from a checkpoint in `folder`, with a new optimizer."""
    fix_random_seed(seed)
    steps = _steps(lessons)
    checkpoints = sorted(folder.glob("teacher-*.bin"))
    if checkpoints:
        component.from_bytes(checkpoints[-1].read_bytes())
    else:
        _start(component, lessons, new_words)
    done = int(checkpoints[-1].stem.partition("-")[2]) if checkpoints else 0
    model, reader = component.model, component.reader
    assert reader is not None
    for name in ("mentions", "links"):
        set_dropout_rate(model.get_ref(name).get_ref("hidden"), _DROPOUT)
    _remember_frozen_layers(reader)
    optimizer = Adam(_RATE, L2=0.02, grad_clip=1.0, use_averages=False)
    losses, saved = Counter[str](), time.monotonic()
    for step in range(done, len(steps)):
        optimizer.learn_rate = _RATE * min((step - done + 1) / _WARMUP, 1 - step / len(steps))
        losses.update(_learn(model, reader, steps[step]))
        model.finish_update(optimizer)
        reader.shim.finish_update(optimizer)
        if step % 100 == 99:
            print(f"{step + 1}/{len(steps)}", *(f"{k} {v:.0f}" for k, v in sorted(losses.items())))
            losses.clear()
        if time.monotonic() - saved > _SECONDS_A_CHECKPOINT or step + 1 == len(steps):
            (folder / f"teacher-{step + 1:05}.bin").write_bytes(component.to_bytes())
            saved = time.monotonic()


def finish_teacher(component: EntityFinder, lessons: Sequence[Lesson], folder: Path) -> None:
    """With the reader fixed, it learns the mentions of more text, and is calibrated."""
    lessons = [lesson for lesson in lessons if lesson.source in _MENTION_REPEATS]
    add_vectors(component, lessons, folder)
    lessons = [replace(lesson, text=lesson.teachers_text) for lesson in lessons]
    model, items = component.model, []
    for source, repeats in _MENTION_REPEATS.items():
        for batch in in_batches([each for each in lessons if each.source == source], 1000):
            targets = [mention_targets(model, lesson, knows_heads=True) for lesson in batch]
            items += repeats * [fitting.join_targets([lesson.text for lesson in batch], targets)]
    fitting.train_mentions(model, items, 1, 1e-3, _DROPOUT)
    labelled = [each for each in lessons if each.source in PASSES and not each.is_held_out]
    fitting.train_links(model, fitting.labelled_pieces(model, labelled), 1, 3e-4, 0.2)
    fitting.calibrate(model, [lesson for lesson in lessons if lesson.is_held_out])
    model.attrs["thresholds"] = THRESHOLDS


def add_vectors(component: EntityFinder, lessons: Sequence[Lesson], folder: Path) -> None:
    """They are kept in `folder`, as they take half an hour."""
    reader = component.reader
    assert reader is not None
    weights = hashlib.sha256(reader.to_data()["weights"]).hexdigest()
    for source in dict.fromkeys(lesson.source for lesson in lessons):
        own = [lesson for lesson in lessons if lesson.source == source]
        for batch in in_batches(own, _WORDS_A_FILE, with_held_out=True):
            passages = [lesson.text.passage for lesson in batch]
            text = " ".join([weights, *(word for each in passages for word in each.words)])
            path = folder / f"vectors-{hashlib.sha256(text.encode()).hexdigest()[:16]}.npy"
            if not path.exists():
                parts = [reader(join(some)).astype("float16") for some in minibatch(passages, 8)]
                with open_binary_output(path) as stream:
                    np.save(stream, np.vstack(parts))
            ends = np.cumsum(list(map(len, passages)))[:-1]
            for lesson, vectors in zip(batch, np.split(np.load(path, mmap_mode="r"), ends)):
                lesson.teachers_vectors = np.asarray(vectors)


def _start(component: EntityFinder, lessons: Sequence[Lesson], new_words: bool) -> None:
    component.model, component.reader = network.EntityScorer(**WIDTHS), PassageReader(READER)
    gum = [lesson for lesson in lessons if lesson.source == "gum" and lesson.gold]
    if new_words:
        fill_table(component.model.get_ref("words"), gum)
    else:
        component.copy_bundled_words()
    passage = join([lesson.text.passage for lesson in gum[::12]])
    sample = network.Text(passage, component.reader(passage))
    network.initialize(component.model, sample, labels_of(gum))
    component.has_weights = True


def _steps(lessons: Sequence[Lesson]) -> list[list[Lesson]]:
    """A batch stays together, and each reading of it has its own stretch of the run."""
    timed = [
        ((number + random.random()) / passes, batch)
        for source, passes in PASSES.items()
        for batch in in_batches([each for each in lessons if each.source == source], _WORDS_A_STEP)
        for number in range(int(np.ceil(passes)))
    ]
    return [batch for moment, batch in sorted(timed, key=lambda each: each[0]) if moment < 1]


def _remember_frozen_layers(reader: PassageReader) -> None:
    """They give a batch the same states each time, which saves a third of the work."""
    reader.shim.width()
    layers = reader.shim._model.transformer.encoder.layer[: READER.frozen_layers]
    runs, known = [layer.forward for layer in layers], dict[bytes, torch.Tensor]()

    def run_all(states: torch.Tensor, *args: Any, **kwargs: Any) -> torch.Tensor:
        key = states[..., 0].numpy().tobytes()
        if key not in known:
            for run in runs:
                states = run(states, *args, **kwargs)
            known[key] = states.half()
        return known[key].float()

    for layer in layers:
        layer.forward = lambda states, *args, **kwargs: states
    layers[0].forward = run_all


def _learn(model: Model, reader: PassageReader, lessons: Sequence[Lesson]) -> Counter[str]:
    texts = [lesson.text for lesson in lessons]
    windows, rows = cut_windows(join([text.passage for text in texts]))
    output, backprop = reader.shim.begin_update(ArgsKwargs((windows,), {}))
    mean, width = model.get_param("mean"), output.shape[1]
    mask = dropout_mask(model.ops, (len(rows), width), _DROPOUT)
    vectors = mean + (output.detach().numpy()[rows] - mean) * mask
    d_vectors, losses = np.zeros_like(vectors), Counter[str]()
    to_words, to_heads = (
        model.get_ref(name).get_ref("hidden").get_param("W")[:width].T
        for name in ("mentions", "links")
    )
    ends = np.cumsum([len(text.passage) for text in texts])[:-1]
    for lesson, own, gradient in zip(lessons, np.split(vectors, ends), np.split(d_vectors, ends)):
        text = lesson.text._replace(vectors=own)
        loss, d_first = network.learn_mentions(model, text, mention_targets(model, lesson))
        gradient += _MENTION_SHARE * d_first @ to_words
        losses["mentions"] += loss  # type: ignore[assignment]
        mentions = network.find_mentions(model, text)
        inputs, labels = network.link_inputs(model, text, mentions), link_labels(lesson, mentions)
        loss, d_first = network.learn_links(model, inputs, mentions.kind == NOUN, *labels)
        gradient[mentions.head] += d_first @ to_heads
        losses[lesson.source] += loss  # type: ignore[assignment]
    d_output = torch.zeros_like(output)
    d_output[rows] = torch.from_numpy(d_vectors * mask * model.get_param("scale"))
    backprop(ArgsKwargs((output,), {"grad_tensors": d_output}))
    return losses
