import json
import pickle
from contextlib import nullcontext
from pathlib import Path

import pytest
import spacy

from spacy_sdp import SdpError
from spacy_sdp.cli.main import main
from spacy_sdp.jobs import ray_engine
from spacy_sdp.jobs.model import ModelSource
from spacy_sdp.jobs.reading import Reading

CODE = Path(__file__).with_name("toy_parser.py")


@pytest.fixture(scope="session")
def toy_options(tmp_path_factory):
    """The options that make `parse` use the toy pipeline."""
    spacy.util.import_file("python_code", CODE)
    nlp = spacy.blank("en")
    nlp.add_pipe("toy_parser")
    folder = tmp_path_factory.mktemp("toy")
    nlp.to_disk(folder)
    return ["--model", str(folder), "--code", str(CODE)]


@pytest.fixture
def toy_log(tmp_path_factory, monkeypatch):
    """Reads what the toy pipeline reports, as (process id, event)."""
    path = tmp_path_factory.mktemp("log") / "log"
    path.touch()
    monkeypatch.setenv("TOY_LOG", str(path))
    return lambda: [tuple(line.split(" ", 1)) for line in path.read_text().splitlines()]


@pytest.fixture(scope="session")
def named_pipeline(toy_options):
    """The bundled parser, with entities that are easy to foresee."""
    nlp = spacy.blank("en")
    for name in ("toy_trap", "sdp_graph", "sdp_roles", "toy_entities"):
        nlp.add_pipe(name)
    return nlp


@pytest.fixture
def run(named_pipeline, tmp_path, monkeypatch):
    """Runs a command line with that pipeline in an empty folder, and gives the exit status."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(ModelSource, "load", lambda source: named_pipeline)
    return lambda line: main(line.split())


@pytest.fixture
def fake_ray(monkeypatch):
    """Runs the shards of `--engine ray` in this process, the last one first."""

    def run_here(ray, shards, workers, arguments):
        worker = ray_engine._ShardParser(*pickle.loads(pickle.dumps(arguments)))
        for shard in reversed(range(shards)):
            report = json.loads(worker({"item": [shard]})["report"][0])
            if "error" in report:
                raise SdpError(report["error"])
            yield report

    monkeypatch.setattr("spacy_sdp.jobs.ray_instance.require_ray", lambda: None)
    monkeypatch.setattr(ray_engine, "connected", lambda *arguments: nullcontext())
    monkeypatch.setattr(ray_engine, "_run", run_here)


@pytest.fixture
def small_batches(monkeypatch):
    """A batch for each two or three short records."""
    batches = Reading.batches
    monkeypatch.setattr(Reading, "batches", lambda self, items, _=0: batches(self, items, 120))
