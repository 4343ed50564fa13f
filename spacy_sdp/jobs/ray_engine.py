"""Parses on Ray Data, into a folder of shards that are in the order of the input.

The input is first cut into files beside the output, where every worker can reach them. So it is
read and checked by the same code as without Ray, and Ray itself carries only shard numbers.
"""

import logging
import os
from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import srsly

from ..errors import SdpError
from . import entries, notices
from .items import Batch, grouped, size
from .journal import Journal
from .model import BatchWorker, ModelSource
from .ray_instance import connected
from .skipping import without_failures
from .task import Task

SHARD_CHARS = 500_000
# Ray replaces a dead worker and tries again, for ever if a shard kills every worker.
_ATTEMPTS = 3
_EXTENSIONS = {
    "sdp2014": "sdp",
    "sdp2015": "sdp",
    "docbin": "spacy",
    "table": "txt",
    "up": "conllu",
    "up1": "conllu",
    "up2": "conllup",
}


def check_target(output: str) -> None:
    target = Path(output).resolve()
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise SdpError(f"{output} exists. --engine ray writes a new folder of shards.")
    if not target.parent.is_dir():
        raise SdpError(f"{target.parent} is not a folder.")


@dataclass(frozen=True)
class Cluster:
    address: str | None
    workers: int
    shard_chars: int

    def parse(
        self,
        batches: Iterable[Batch],
        model: ModelSource,
        task: Task,
        format: str,
        journal: Journal,
    ) -> Generator[dict[str, Any], None, None]:
        """A report for each shard, once the file that it calls `path` is there."""
        shards = grouped(batches, lambda batch: sum(map(size, batch)), self.shard_chars)
        waiting: dict[int, str] = {}
        # With its number, as two shards with the same texts are still two files.
        for shard, key, content in journal.keyed(enumerate(shards)):
            if journal.has(key) and (journal.kept / key).exists():
                yield journal.get(key) | {"path": journal.kept / key}
            else:
                (journal.scratch / f"{len(waiting)}.input").write_bytes(entries.dumps(content))
                waiting[shard] = key
        if not waiting:
            return
        workers = min(self.workers, len(waiting))
        with connected(self.address, workers, journal.scratch) as ray:
            for report in _run(ray, len(waiting), workers, (model, task, journal.scratch, format)):
                key = waiting[report["shard"]]
                os.replace(journal.scratch / report["name"], journal.kept / key)
                journal.put(report["shard"], key, report, bool(report["failures"]))
                yield report | {"path": journal.kept / key}


def _run(ray: Any, shards: int, workers: int, arguments: tuple) -> Iterator[dict[str, Any]]:
    context = ray.data.DataContext.get_current()
    context.enable_progress_bars = context.print_on_execution_start = False
    logging.getLogger("ray.data").setLevel(logging.CRITICAL)
    # Ray waits without end for workers that the cluster has no room for.
    cpus = int(ray.cluster_resources().get("CPU", 0))
    dataset = ray.data.from_items(list(range(shards)), override_num_blocks=shards).map_batches(
        _ShardParser,
        fn_constructor_args=arguments,
        batch_size=1,
        compute=ray.data.ActorPoolStrategy(
            min_size=max(1, min(workers, cpus)), max_size=workers, max_tasks_in_flight_per_actor=1
        ),
        num_cpus=1,
    )
    try:
        for batch in dataset.iter_batches(batch_size=None, prefetch_batches=0):
            for report in map(srsly.json_loads, batch["report"]):
                if "error" in report:
                    raise SdpError(report["error"])
                yield report
    except ray.data.exceptions.ExecutionTimeoutError as error:
        raise SdpError(
            "Ray gave up, as no shard was finished for too long. Check that the cluster has free "
            "CPUs and memory, or lower --shard-size."
        ) from error
    except ray.exceptions.RayError as error:
        raise SdpError(f"A Ray worker failed: {error}") from error


class _ShardParser:
    """One lives in each worker, and loads the pipeline once."""

    def __init__(self, model: ModelSource, task: Task, folder: Path, format: str) -> None:
        self.model, self.task, self.folder, self.format = model, task, folder, format
        self.parser: BatchWorker[Any] | None = None

    def __call__(self, batch: dict[str, Any]) -> dict[str, list[str]]:
        return {"report": [srsly.json_dumps(self._report(int(shard))) for shard in batch["item"]]}

    def _report(self, number: int) -> dict[str, Any]:
        """An error that the user can mend goes back as text, which Ray would bury in a trace."""
        source = self.folder / f"{number}.input"
        if not source.is_file():
            return {"error": f"A worker cannot see {self.folder.parents[1]}. All must share it."}
        failures: list[str] = []
        try:
            shard, batches = entries.loads(source.read_bytes())
            name = f"part-{shard:06}.{_EXTENSIONS.get(self.format, self.format)}"
            with source.with_suffix(".attempts").open("ab") as attempts:
                if attempts.tell() >= _ATTEMPTS:
                    return {"error": f"{_ATTEMPTS} workers died on {name}. Did memory run out?"}
                attempts.write(b".")
            with notices.collected() as warnings:
                results = list(without_failures(self._parse(batches), failures.append))
                losses = self.task.write(results, str(self.folder / name), self.format)
        except (SdpError, OSError) as error:
            return {"error": str(error)}
        return {
            "shard": shard,
            "name": name,
            "losses": dict(losses),
            "sentences": sum(len(sentences) for _, sentences in results),
            "notices": warnings,
            "failures": failures,
        }

    def _parse(self, batches: list[Batch]) -> Iterator[Any]:
        self.parser = self.parser or self.task.make_worker(self.model)
        for batch in batches:
            yield from self.parser(batch)
