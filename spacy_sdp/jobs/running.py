"""Takes batches through the workers to the output, on any engine, keeping what is finished."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from tqdm import tqdm

from ..cli import options
from ..errors import SdpError
from ..formats import Losses, files
from . import entries, notices, processes, ray_engine, ray_instance
from .fingerprints import job_settings
from .items import Batch
from .journal import Journal
from .model import ModelSource
from .reading import Reading
from .skipping import Forgiving, without_failures
from .task import Task


class Job:
    def __init__(self, reading: Reading, task: Task, format: str) -> None:
        self.reading, self.args, self.task, self.format = reading, reading.args, task, format
        if reading.is_forgiving:
            self.task = replace(task, make_worker=partial(Forgiving, task.make_worker))  # type: ignore[arg-type]
        args = self.args
        self.model = ModelSource(
            _absolute(args.model), _absolute(args.code), args.weights or "fast"
        )
        self.resume = getattr(args, "resume", False)
        self.sentences = 0

    def run(self, batches: Iterable[Batch]) -> None:
        output = self.args.output
        to_stdout = files.is_standard_output(output)
        shows_progress = sys.stderr.isatty() and not (to_stdout and sys.stdout.isatty())
        with tqdm(unit=" sentences", leave=False, disable=not shows_progress) as self._bar:
            losses = self._on_ray(batches) if self.args.engine == "ray" else self._here(batches)
        if not to_stdout:
            name = files.display_name(output)
            print(f"Sentences parsed to {name}: {self.sentences:,}", file=sys.stderr)
        options.report_losses(losses)
        if self.reading.is_forgiving:
            self.reading.skips.report()

    def _here(self, batches: Iterable[Batch]) -> Losses:
        n_process = 1 if self.reading.is_typed else self.args.n_process
        parse = partial(
            processes.parse_batches, model=self.model, n_process=n_process, task=self.task
        )
        with ExitStack() as stack:
            if self.resume or not files.is_stream(self.args.output):
                results = stack.enter_context(self._journal()).results(batches, parse)
            else:
                results = parse(batches)
            stack.enter_context(closing(results))
            return self.task.write(self._counted(results), self.args.output, self.format)

    def _counted(self, results: Iterable[list[Any]]) -> Iterator[Any]:
        for batch in results:
            yield from without_failures(batch, self.reading.skips.record)
            self._advance(sum(len(found) for _, found in batch))

    def _on_ray(self, batches: Iterable[Batch]) -> Losses:
        args, task, format = self.args, self.task, self.format
        ray_instance.require_ray()
        if task._is_whole:
            task, format = replace(task, write=entries.write_results), "results"
        else:
            ray_engine.check_target(args.output)
        shard_chars = args.shard_size or ray_engine.SHARD_CHARS
        cluster = ray_engine.Cluster(args.ray_address, args.n_process, shard_chars)
        losses, names = Losses(), {}
        with self._journal() as journal:
            with closing(cluster.parse(batches, self.model, task, format, journal)) as reports:
                for report in reports:
                    notices.repeat(report["notices"])
                    for failure in report["failures"]:
                        self.reading.skips.record(failure)
                    losses.update(report["losses"])
                    names[report["shard"]] = report["name"]
                    self._advance(report["sentences"])
            if not task._is_whole:
                os.replace(journal.kept, Path(args.output).resolve())
                return losses
            shards = (entries.read_results(journal.kept / names[n]) for n in sorted(names))
            return self.task.write(
                (each for shard in shards for each in shard), args.output, self.format
            )

    def _journal(self) -> Journal:
        if files.is_stream(self.args.output):
            option = "--resume" if self.resume else "--engine ray"
            raise SdpError(f"{option} cannot write to a pipe or a device. Name a file with -o.")
        settings = job_settings(self.args, self.reading.paths, self.format)
        return Journal(self.args.output, settings, self.resume)

    def _advance(self, count: int) -> None:
        self.sentences += count
        self._bar.update(count)


def _absolute(name: str | None) -> str | None:
    """Workers may start in another folder. The name of an installed pipeline stays as it is."""
    return os.path.abspath(name) if name and os.path.exists(name) else name
