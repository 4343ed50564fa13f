"""Runs a course of steps over some components' weights, with checkpoints."""

import random
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import torch
from thinc.api import Model, noop, set_dropout_rate

from ...formats.files import open_binary_output
from ...ml.accelerated.lstm import fastest_dtype
from ...ml.accelerated.optimizer import MatrixOptimizer
from ...ml.accelerated.products import fast_products
from ...pipeline import saving
from ..workers import run_steps, share_weights
from .course import Settings

_KIND = "a student's training"
_WARMUP_STEPS = 100


def train(
    components: dict[str, Any],
    learn: Callable[[list[int]], tuple[float, int]],
    steps: list[np.ndarray],
    settings: Settings,
    checkpoint: Path,
    seconds: float,
    processes: int,
    report: Callable[[int, float, float], None],
) -> None:
    """`learn` adds the gradients of the sentences with those numbers, and gives loss and words.

    Every `seconds`, save, and report the steps done, loss a word and words/s.
    """
    checkpoint.parent.mkdir(parents=True, exist_ok=True)
    saved = None
    if checkpoint.is_file():
        saved = saving.unpack(_KIND, checkpoint.read_bytes(), str(checkpoint))
    for name, component in components.items():
        if saved:
            component.from_bytes(saved[name], exclude=["vocab"])
    model: Model = noop()
    model.layers.extend(component.model for component in components.values())
    done = saved["done"] if saved else 0
    if processes > 1:
        share_weights(model.walk())
        torch.set_num_threads(1)
    optimizer = MatrixOptimizer(model, settings.weight_decay)
    if saved:
        optimizer.from_data(saved["optimizer"])
    set_dropout_rate(model, settings.dropout)

    def step(number: int, totals: dict[str, float]) -> None:
        number += done
        random.seed(f"{settings.seed} {number}")
        np.random.seed(random.getrandbits(32))
        loss, words = learn(steps[number].tolist())
        warmth = min(1, (number + 1) / min(_WARMUP_STEPS, len(steps) / 10))
        optimizer.step(settings.rate * warmth * (1 - number / len(steps)), 1 / settings.batch_words)
        totals["loss"] = totals.get("loss", 0) + loss
        totals["words"] = totals.get("words", 0) + words

    while done < len(steps):
        started, totals = time.monotonic(), {"loss": 0.0, "words": 0.0}
        with fast_products(model, fastest_dtype()):
            done += run_steps(step, len(steps) - done, seconds, processes, totals)
        weights = {name: each.to_bytes(exclude=["vocab"]) for name, each in components.items()}
        data = {"done": done, **weights, "optimizer": optimizer.to_data()}
        with open_binary_output(checkpoint) as stream:
            stream.write(saving.pack(_KIND, data))
        words = totals["words"]
        report(done, totals["loss"] / words, words / (time.monotonic() - started))


def reporter(
    steps: int, settings: Settings, report: Callable[[str], None]
) -> Callable[[int, float, float], None]:
    """Puts what `train` reports into words."""

    def progress(done: int, loss: float, speed: float) -> None:
        minutes = (steps - done) * settings.batch_words / speed / 60
        report(
            f"Step {done} of {steps}: loss {loss:.3f}, {speed:.0f} words/s, "
            f"{minutes:.0f} minutes left"
        )

    return progress
