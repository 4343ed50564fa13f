"""Takes batches through the workers to the output, on any engine, keeping what is finished."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from tqdm import tqdm

from ..errors import SdpError
from ..formats import Losses, files
from . import entries, fingerprints, notices, outputs, processes, ray_engine, ray_instance
from .items import Batch
from .journal import Journal
from .reading import Reading
from .skipping import Forgiving, without_failures
from .task import Task


class Job:
    def __init__(self, reading: Reading, task: Task, format: str) -> None:
        self.reading, self.options, self.task, self.format = reading, reading.options, task, format
        if self.options.skips_errors:
            self.task = replace(task, make_worker=partial(Forgiving, task.make_worker))  # type: ignore[arg-type]
        model = self.options.model
        self.model = replace(model, name=_absolute(model.name), code=_absolute(model.code))
        self.sentences = 0

    def run(self, batches: Iterable[Batch]) -> None:
        output = self.options.output
        to_stdout = files.is_standard_output(output)
        shows_progress = sys.stderr.isatty() and not (to_stdout and sys.stdout.isatty())
        with tqdm(unit=" sentences", leave=False, disable=not shows_progress) as self._bar:
            losses = self._on_ray(batches) if self.options.on_ray else self._here(batches)
        if not to_stdout:
            name = files.display_name(output)
            print(f"Sentences parsed to {name}: {self.sentences:,}", file=sys.stderr)
        outputs.report_losses(losses)
        if self.options.skips_errors:
            self.reading.skips.report()

    def _here(self, batches: Iterable[Batch]) -> Losses:
        n_process = 1 if self.reading.is_typed else self.options.processes
        parse = partial(
            processes.parse_batches, model=self.model, n_process=n_process, task=self.task
        )
        with ExitStack() as stack:
            if self.options.resume or not files.is_stream(self.options.output):
                results = stack.enter_context(self._journal()).results(batches, parse)
            else:
                results = parse(batches)
            stack.enter_context(closing(results))
            return self.task.write(self._counted(results), self.options.output, self.format)

    def _counted(self, results: Iterable[list[Any]]) -> Iterator[Any]:
        for batch in results:
            yield from without_failures(batch, self.reading.skips.record)
            self._advance(sum(len(found) for _, found in batch))

    def _on_ray(self, batches: Iterable[Batch]) -> Losses:
        options, task, format = self.options, self.task, self.format
        ray_instance.require_ray()
        if task.is_whole:
            task, format = replace(task, write=entries.write_results), "results"
        else:
            ray_engine.check_target(options.output)
        shard_chars = options.shard_chars or ray_engine.SHARD_CHARS
        cluster = ray_engine.Cluster(options.ray_address, options.processes or 1, shard_chars)
        losses, shards = Losses(), {}
        with self._journal() as journal:
            with closing(cluster.parse(batches, self.model, task, format, journal)) as reports:
                for report in reports:
                    notices.repeat(report["notices"])
                    for failure in report["failures"]:
                        self.reading.skips.record(failure)
                    losses.update(report["losses"])
                    shards[report["shard"]] = report["path"], report["name"]
                    self._advance(report["sentences"])
            if task.is_whole:
                results = (entries.read_results(shards[number][0]) for number in sorted(shards))
                return self.task.write(chain.from_iterable(results), options.output, self.format)
            folder = journal.scratch / "output"
            folder.mkdir()
            for path, name in shards.values():
                os.replace(path, folder / name)
            os.replace(folder, Path(options.output).resolve())
            return losses

    def _journal(self) -> AbstractContextManager[Journal]:
        options = self.options
        if files.is_stream(options.output):
            option = "--resume" if options.resume else "--engine ray"
            raise SdpError(f"{option} cannot write to a pipe or a device. Name a file with -o.")
        settings = fingerprints.of_settings(options, self.format)
        inputs = fingerprints.of_inputs(self.reading.paths)
        return Journal(
            options.output, settings, inputs, options.resume, options.skips_errors
        ).opened()

    def _advance(self, count: int) -> None:
        self.sentences += count
        self._bar.update(count)


def _absolute(name: str | None) -> str | None:
    """Workers may start in another folder. The name of an installed pipeline stays as it is."""
    return os.path.abspath(name) if name and os.path.exists(name) else name
