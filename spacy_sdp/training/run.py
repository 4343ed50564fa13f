"""`spacy train`, but it resumes after a kill, and augments the corpus anew each epoch."""

import hashlib
import os
import random
import shutil
import sys
import time
from collections.abc import Collection, Iterator
from dataclasses import asdict, dataclass, field
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.schemas import ConfigSchemaTraining
from spacy.training import Example
from spacy.training.initialize import init_nlp
from spacy.training.loop import create_evaluation_callback, subdivide_batch, update_meta
from spacy.util import get_sourced_components, registry, resolve_dot_names
from thinc.api import Config, fix_random_seed

from ..errors import SdpError
from ..pipeline.feature_pipe import FeaturePipe
from . import checkpoint
from .allocator import release_freed_memory, without_garbage_collection
from .config_checks import check_config
from .identity import settings_digest
from .lock import locks_output
from .workers import run_steps, share_weights, threads_restored

CHECKPOINT_SECONDS = 180.0
PROGRESS_SECONDS = 20.0
_STEPS_BETWEEN_RELEASES = 50


@dataclass
class Position:
    run: str  # a digest of the config and the corpus files
    step: int = 0
    epoch: int = 0
    batch: int = 0  # how many of this epoch's are done
    words: int = 0
    seconds: float = 0.0
    best_step: int = 0
    best_score: float | None = None
    losses: dict[str, float] = field(default_factory=dict)


@locks_output
def train(
    config: Config, output: Path, checkpoint_seconds: float = CHECKPOINT_SECONDS, processes: int = 1
) -> Language:
    """Write `model-best` and `model-last` to `output`, going on from any checkpoint there."""
    check_config(config)
    path, digests = output / checkpoint.FILE_NAME, _digests(config, output)
    saved = checkpoint.read(path) if path.exists() else None
    if saved and saved["position"]["run"] not in digests:
        raise SdpError(
            f"{output} holds an unfinished run with other settings or data. Repeat its command to "
            f"finish it, choose another folder, or delete {path} to start again."
        )
    config.to_disk(output / "config.cfg", interpolate=False)
    with without_garbage_collection():
        run = _Run(init_nlp(config), output, Position(digests[0]))
        run.adapt_sourced_components(get_sourced_components(config))
    if saved:
        checkpoint.restore(saved, run.nlp, run.optimizer)
        run.position = Position(**saved["position"])
        print(f"Resuming at step {run.position.step}.", flush=True)
    # The other learners keep their weights outside thinc's layers, where no process shares them.
    if any(isinstance(pipe, FeaturePipe) for _, pipe in checkpoint.learners(run.nlp)):
        processes = 1
    with threads_restored():
        if processes > 1:
            share_weights(checkpoint.parts_of(run.nlp))
        run.finish(checkpoint_seconds, processes)
    return run.nlp


class _Run:
    def __init__(self, nlp: Language, output: Path, position: Position) -> None:
        self.nlp, self.output, self.position = nlp, output, position
        config = nlp.config.interpolate()
        schema: Any = ConfigSchemaTraining
        self.settings = settings = registry.resolve(config["training"], schema=schema)
        self.corpus, dev = resolve_dot_names(
            config, [settings["train_corpus"], settings["dev_corpus"]]
        )
        self.optimizer = settings["optimizer"]
        self.evaluate = create_evaluation_callback(nlp, dev, settings["score_weights"])
        self._optimizer_step = 0
        self._examples: list[Example] = []

    def adapt_sourced_components(self, sourced: Collection[str]) -> None:
        """spaCy does not show them the corpus before it trains them."""
        for name, pipe in self.nlp.pipeline:
            if name in sourced and name not in self.settings["frozen_components"]:
                getattr(pipe, "adapt", lambda examples: None)(self.corpus(self.nlp))

    def finish(self, checkpoint_seconds: float, processes: int) -> None:
        position, settings = self.position, self.settings
        with self.nlp.select_pipes(disable=settings["frozen_components"]):
            log, close_log = settings["logger"](self.nlp, sys.stdout, sys.stderr)
        path, frequency = self.output / checkpoint.FILE_NAME, settings["eval_frequency"]
        last_saved, started = time.monotonic(), time.monotonic() - position.seconds
        self._progress = os.getpid(), position.step, last_saved, last_saved
        evaluated = False
        for batches in self._stretches():
            seconds = last_saved + checkpoint_seconds - time.monotonic()
            step = partial(self._update, batches)
            done = run_steps(step, len(batches), seconds, processes, position.losses)
            position.step += done
            position.batch += done
            position.words += sum(len(example) for batch in batches[:done] for example in batch)
            position.seconds = time.monotonic() - started
            for _ in range(done - 1):
                log(None)
            evaluated = position.step % frequency == 0
            log(self._evaluate_and_save() if evaluated else None)
            if position.step == settings["max_steps"] or (evaluated and self._out_of_patience()):
                break
            if time.monotonic() - last_saved >= checkpoint_seconds:
                checkpoint.save(path, self.nlp, self.optimizer, asdict(position))
                last_saved = time.monotonic()
        if not evaluated:
            log(self._evaluate_and_save())
        close_log()
        path.unlink(missing_ok=True)

    def _stretches(self) -> Iterator[list[list[Example]]]:
        """The batches from the position to the next evaluation, or to the end of the epoch."""
        position, settings = self.position, self.settings
        while not 0 < settings["max_epochs"] <= position.epoch:
            batches = self._read_epoch()
            while position.batch < len(batches):
                size = settings["eval_frequency"] - position.step % settings["eval_frequency"]
                if settings["max_steps"]:
                    size = min(size, settings["max_steps"] - position.step)
                yield batches[position.batch : position.batch + size]
            position.epoch, position.batch = position.epoch + 1, 0
            del batches

    def _read_epoch(self) -> list[list[Example]]:
        self._seed("epoch", self.position.epoch)
        with without_garbage_collection():
            examples = list(self._examples or self.corpus(self.nlp))
        if getattr(self.corpus, "is_constant", False):
            self._examples = list(examples)
        if not examples:
            raise SdpError("The training corpus has no sentences.")
        random.shuffle(examples)
        return list(self.settings["batcher"](examples))

    def _update(self, batches: list[list[Example]], number: int, losses: dict[str, float]) -> None:
        position, settings = self.position, self.settings
        batch, step = batches[number], position.step + number
        self._show_progress(step)
        if step % _STEPS_BETWEEN_RELEASES == 0:
            release_freed_memory()
        self._seed("step", step)
        for _ in range(step - self._optimizer_step):
            self.optimizer.step_schedules()
        self._optimizer_step = step
        if settings["before_update"]:
            settings["before_update"](self.nlp, {"step": step, "epoch": position.epoch})
        frozen, no_optimizer = settings["frozen_components"], False
        for part in subdivide_batch(batch, settings["accumulate_gradient"]):
            self.nlp.update(
                part,
                drop=settings["dropout"],
                losses=losses,
                sgd=no_optimizer,  # type: ignore[arg-type]
                exclude=frozen,
                annotates=settings["annotating_components"],
            )
        for name, pipe in self.nlp.pipeline:
            learner: Any = pipe
            has_model = getattr(pipe, "model", None) not in (True, False, None)
            if name not in frozen and getattr(pipe, "is_trainable", False) and has_model:
                learner.finish_update(self.optimizer)

    def _seed(self, kind: str, number: int) -> None:
        """Random numbers follow from the position, so a checkpoint need not hold their state."""
        fix_random_seed(random.Random(f"{self.settings['seed']} {kind} {number}").getrandbits(32))

    def _evaluate_and_save(self) -> dict[str, Any]:
        position, nlp = self.position, self.nlp
        with nlp.use_params(self.optimizer.averages):
            score, scores = self.evaluate()
            losses = {name: float(loss) for name, loss in position.losses.items()}
            info = {**asdict(position), "score": score, "other_scores": scores, "losses": losses}
            with nlp.select_pipes(disable=self.settings["frozen_components"]):
                update_meta(self.settings, nlp, info)
            self._save_as("model-last")
            if position.best_score is None or score >= position.best_score:
                position.best_score, position.best_step = float(score), position.step
                self._save_as("model-best")
        position.losses = {}
        return {**info, "seconds": int(position.seconds), "checkpoints": []}

    def _save_as(self, name: str) -> None:
        """A kill at any moment leaves a whole pipeline, the old or the new."""
        path, new, old = (self.output / f"{name}{end}" for end in ("", ".new", ".old"))
        shutil.rmtree(new, ignore_errors=True)
        (self.settings["before_to_disk"] or (lambda nlp: nlp))(self.nlp).to_disk(new)
        if path.exists():
            shutil.rmtree(old, ignore_errors=True)
            path.rename(old)
        new.rename(path)
        shutil.rmtree(old, ignore_errors=True)

    def _out_of_patience(self) -> bool:
        patience = self.settings["patience"]
        return bool(patience) and self.position.step - self.position.best_step >= patience

    def _show_progress(self, step: int) -> None:
        now, steps = time.monotonic(), self.settings["max_steps"]
        pid, first_step, since, shown = self._progress
        if pid != os.getpid() or now - shown < PROGRESS_SECONDS or step == first_step:
            return
        self._progress = pid, first_step, since, now
        line = f"Step {step}"
        if steps:
            left = (steps - step) * (now - since) / (step - first_step)
            line += f" of {steps}, {timedelta(seconds=round(left))} left"
        print(line, file=sys.stderr, flush=True)


def _digests(config: Config, output: Path) -> list[str]:
    """The run's, and the one that release 0.2.0 would have given it."""
    digests = [settings_digest([config], output), hashlib.sha256(config.to_str().encode())]
    for path in config.interpolate().get("paths", {}).values():
        if isinstance(path, str) and Path(path).is_file():
            for digest in digests:
                digest.update(Path(path).read_bytes())
    return [digest.hexdigest() for digest in digests]
