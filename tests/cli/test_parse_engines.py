"""Worker processes, Ray, and the ways in which a run can end."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
from importlib.util import find_spec

import pytest

from spacy_sdp import formats
from spacy_sdp.cli import parse as parse_command
from spacy_sdp.cli.main import main
from spacy_sdp.jobs import processes, resources

pytestmark = pytest.mark.slow
COMMAND = [sys.executable, "-m", "spacy_sdp", "parse"]
posix_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux signals and devices")


@pytest.fixture
def corpus(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "in.txt"
    path.write_text("".join(f"Ann counts {'and counts ' * (i % 7)}to {i}.\n" for i in range(200)))
    return path


def test_two_processes_give_the_same_file(corpus, toy_options, toy_log, monkeypatch, capsys):
    corpus.write_text(corpus.read_text().replace("Ann", "FOREIGN"))
    monkeypatch.setattr(parse_command, "BATCH_CHARS", 300)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "8")
    assert main(["parse", "in.txt", "-o", "two.sdp", "--n-process", "2", *toy_options]) == 0
    assert [event for _, event in toy_log()] == ["loaded threads=1"] * 2
    assert capsys.readouterr().err.count("spacy-sdp parse: warning: not English") == 1
    assert os.environ["OPENBLAS_NUM_THREADS"] == "8"
    assert main(["parse", "in.txt", "-o", "one.sdp", *toy_options]) == 0
    assert corpus.with_name("two.sdp").read_text() == corpus.with_name("one.sdp").read_text()
    assert [sentence.words[-2] for sentence in formats.read("two.sdp")] == [*map(str, range(200))]


@pytest.mark.parametrize(
    "worker_chars, room, workers", [(10**6, 8, 0), (100, 1, 0), (100, 2, 2), (4000, 8, 2)]
)
def test_by_default_the_input_and_the_machine_decide_on_workers(
    corpus, toy_options, toy_log, monkeypatch, worker_chars, room, workers
):
    monkeypatch.setattr(parse_command, "BATCH_CHARS", 300)
    monkeypatch.setattr(processes, "WORKER_CHARS", worker_chars)
    monkeypatch.setattr(resources, "room_for_workers", lambda: room)
    assert main(["parse", "in.txt", "-o", "any.sdp", *toy_options]) == 0
    assert len(toy_log()) == 1 + workers
    assert main(["parse", "in.txt", "-o", "one.sdp", "--n-process", "1", *toy_options]) == 0
    assert corpus.with_name("any.sdp").read_text() == corpus.with_name("one.sdp").read_text()


@posix_only
def test_a_killed_worker_ends_the_run(corpus, toy_options, capsys):
    corpus.write_text("Now KILL this.")
    assert main(["parse", "in.txt", "-o", "out.sdp", "--n-process", "2", *toy_options]) == 1
    assert "was killed by signal 9" in capsys.readouterr().err
    assert os.listdir() == ["in.txt"] and not multiprocessing.active_children()


@posix_only
@pytest.mark.parametrize(
    "number, workers, message",
    [(signal.SIGINT, "2", "interrupted"), (signal.SIGTERM, "1", "stopped by SIGTERM")],
)
def test_a_signal_leaves_no_file_and_no_worker(
    corpus, toy_options, toy_log, number, workers, message
):
    corpus.write_text("Now WAIT here.")
    with subprocess.Popen(
        [*COMMAND, "in.txt", "-o", "out.sdp", "--n-process", workers, *toy_options],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while "waiting" not in dict(toy_log()).values() and process.poll() is None:
            time.sleep(0.05)
        os.killpg(process.pid, number)
        assert process.communicate(timeout=60)[1] == f"spacy-sdp parse: {message}\n"
    assert process.returncode == 128 + number
    assert os.listdir() == ["in.txt"]
    assert not any(os.path.exists(f"/proc/{pid}") for pid, _ in toy_log())


@posix_only
def test_a_closed_pipe_ends_the_run(corpus, toy_options):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as pipe:
        done = subprocess.run(
            [*COMMAND, "in.txt", *toy_options], stdout=pipe, stderr=subprocess.PIPE
        )
    assert done.returncode == 141
    assert done.stderr == b"spacy-sdp parse: stopped, as the reader closed the pipe\n"


@posix_only
def test_a_full_disk_is_named(corpus, toy_options, capsys):
    assert main(["parse", "in.txt", "-o", "/dev/full", "--to", "sdp", *toy_options]) == 1
    assert "cannot write /dev/full: No space left on device" in capsys.readouterr().err


def test_ray_is_not_imported_until_it_is_asked_for(corpus, toy_options):
    assert main(["parse", "in.txt", "-o", "out.sdp", *toy_options]) == 0
    assert "ray" not in sys.modules


needs_ray = pytest.mark.skipif(not find_spec("ray"), reason='needs the extra: pip install ".[ray]"')


@needs_ray
def test_ray_never_writes_over_a_folder(corpus, toy_options, capsys):
    assert main(["parse", "in.txt", "-o", ".", "--engine", "ray", *toy_options]) == 1
    assert "exists" in capsys.readouterr().err and os.listdir() == ["in.txt"]


@needs_ray
def test_a_ray_timeout_is_a_message():
    # In a process of its own, as Ray must not be imported here. No instance is started.
    code = """if True:
        from unittest.mock import MagicMock
        import pytest, ray.data.exceptions
        from spacy_sdp import SdpError
        from spacy_sdp.jobs.ray_engine import _run
        fake = MagicMock(exceptions=ray.exceptions, **{"data.exceptions": ray.data.exceptions})
        dataset = fake.data.from_items().map_batches()
        dataset.iter_batches.side_effect = ray.data.exceptions.ExecutionTimeoutError()
        with pytest.raises(SdpError, match="--shard-size"):
            list(_run(fake, 1, 1, ()))
    """
    subprocess.run([sys.executable, "-c", code], check=True)


@needs_ray
def test_ray_shards_add_up_to_the_output_of_one_process(corpus, toy_options, toy_log):
    corpus.with_name("tokens.sdp").write_text("1\tNo\tno\tDT\n2\tid\tid\tNN\n\n")
    arguments = ["in.txt", "tokens.sdp", *toy_options]
    ray_options = ["--engine", "ray", "--n-process", "2", "--shard-size", "1000"]
    done = subprocess.run(
        [*COMMAND, *arguments, "-o", "shards", *ray_options], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    loads = [pid for pid, event in toy_log() if event == "loaded threads=1"]
    assert 1 <= len(loads) == len(set(loads)) <= 2
    assert {event for _, event in toy_log() if event.startswith("node")} == {"node 127.0.0.1"}
    assert sorted(os.listdir()) == ["in.txt", "shards", "tokens.sdp"]

    shards = sorted(corpus.with_name("shards").iterdir())
    assert len(shards) > 4
    assert main(["parse", *arguments, "-o", "one.sdp"]) == 0
    joined = [sentence for shard in shards for sentence in formats.read(shard)]
    assert joined == list(formats.read("one.sdp")) and joined[-1].id == "tokens.sdp:1"
