"""`--resume`: a job that was broken off ends with the bytes of an unbroken one."""

import io
import json
import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest
import spacy

from spacy_sdp.formats import temporary
from spacy_sdp.jobs.journal import Journal

RAY = "--engine ray --shard-size 120"


def records(count, padding=0):
    return "".join(
        json.dumps({"id": n, "text": f"Ann Berg sold lot L{n}. She left.", "x": " " * padding})
        + "\n"
        for n in range(count)
    )


def contents(folder):
    """With hidden files, so that none may be left."""
    paths = filter(Path.is_file, Path(folder).rglob("*"))
    found = {str(path.relative_to(folder)): path.read_bytes() for path in paths}
    assert found and not any(name.startswith(".") for name in os.listdir(folder))
    return found


@pytest.fixture
def job(run, small_batches, fake_ray, monkeypatch):
    """Runs a command, which fails at the word `trap` if there is one."""
    Path("in.jsonl").write_text(records(12))
    os.mkdir("whole")
    os.mkdir("broken")

    def attempt(line, trap=""):
        monkeypatch.setenv("TOY_TRAP", f"error {trap}")
        return run(line)

    return attempt


@pytest.mark.parametrize(
    "command, output",
    [
        *(("parse", name) for name in ("a.sdp.gz", "a.conllu", "a.mrp", "a.spacy", "a.jsonl")),
        *(("facts", name) for name in ("a.csv", "a.jsonl", "a.html")),
        *(("knowledge", name) for name in ("a.graphml", "a")),
        (f"parse {RAY}", "a"),
        (f"facts --resolve {RAY}", "a"),
        (f"knowledge {RAY}", "a.graphml"),
    ],
)
@pytest.mark.slow
def test_stopped_twice_equals_unbroken(job, toy_log, command, output):
    assert job(f"{command} in.jsonl -o whole/{output}") == 0
    line = f"{command} in.jsonl -o broken/{output}"
    first, second = ("L8", "L4") if "ray" in command else ("L4", "L8")
    assert job(line, first) == 1 and job(f"{line} --resume", second) == 1
    assert not os.path.exists(f"broken/{output}")
    before = len(toy_log())
    assert job(f"{line} --resume") == 0
    assert contents("broken") == contents("whole")
    assert 0 < len(toy_log()) - before <= 6  # Of 12 records.


@pytest.mark.parametrize(
    "change, message",
    [
        ("--min-score 0.5", "--min-score has changed"),
        ("--resolve", "--resolve has changed"),
        ("--to tsv", "--to has changed"),
        ("--weights accurate", "--weights has changed"),
        ("--engine ray", "--engine has changed"),
        (("L11", "M11"), "the input in.jsonl has changed"),
    ],
)
def test_a_change_is_refused_and_costs_no_work(job, capsys, change, message):
    line = "facts in.jsonl -o broken/a.csv --resume"
    assert job(line, "L6") == 1
    if isinstance(change, tuple):
        status = os.stat("in.jsonl")
        Path("in.jsonl").write_text(records(12).replace(*change))
        os.utime("in.jsonl", ns=(status.st_atime_ns, status.st_mtime_ns))
    assert job(f"{line} {change if isinstance(change, str) else ''}") == 1
    assert message in capsys.readouterr().err
    Path("in.jsonl").write_text(records(12))
    assert job(line.replace("broken", os.path.abspath("broken")), "L0") == 0


@pytest.mark.parametrize("engine", ["", RAY])
def test_standard_input_must_give_the_same_again(job, monkeypatch, capsys, engine):
    def attempt(text, trap=""):
        stream = io.BufferedReader(io.BytesIO(text.encode()))
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(stream))
        return job(f"parse - -o broken/a --to sdp --resume {engine}", trap)

    assert attempt(records(12), "L6") == 1
    for other in (records(12).replace("sold", "sent"), records(2)):
        assert attempt(other) == 1 and "the input has changed" in capsys.readouterr().err
    assert attempt(records(12)) == 0


@pytest.mark.slow
def test_a_bad_record_can_be_skipped_on_resuming(job, capsys):
    Path("in.jsonl").write_text(records(110) + "{oops\n" + records(3))
    assert job("parse in.jsonl -o whole/a.sdp --on-error skip") == 0
    assert job("parse in.jsonl -o broken/a.sdp") == 1
    assert "Go on with --resume" in capsys.readouterr().err
    assert job("parse in.jsonl -o broken/a.sdp --on-error skip --resume", "L50") == 0
    assert contents("broken") == contents("whole")
    assert "Records skipped: 1\n" in capsys.readouterr().err


def test_a_damaged_journal_is_named_and_gives_no_output(job, capsys):
    assert job("parse in.jsonl -o broken/a.sdp", "L8") == 1
    (journal,) = Path("broken/.a.sdp.unfinished").glob("journal*")
    journal.write_bytes(b"\1" * 5000)
    assert job("parse in.jsonl -o broken/a.sdp --resume") == 1
    assert ".a.sdp.unfinished" in capsys.readouterr().err
    assert not os.path.exists("broken/a.sdp")


@pytest.mark.parametrize("engine", ["", RAY])
def test_without_resume_a_job_uses_the_work_that_still_fits(job, toy_log, engine):
    line = f"facts in.jsonl --to csv {engine} -o"
    assert job(f"{line} broken/a", "L3" if engine else "L8") == 1
    # Neither a run that fails at once nor one with other settings costs any work.
    assert job(f"{line} broken/a --min-score 0.1", "L11" if engine else "L0") == 1
    Path("in.jsonl").write_text(records(12).replace("L6", "M6"))
    before = len(toy_log())
    assert job(f"{line} broken/a") == 0
    parsed = len(toy_log()) - before
    assert job(f"{line} whole/a") == 0
    assert contents("broken") == contents("whole") and b"M6" in b"".join(contents("whole").values())
    assert 0 < parsed < len(toy_log()) - before - parsed


def test_work_with_other_settings_is_not_used(job):
    assert job("facts in.jsonl -o broken/a.csv --min-score 0.99", "L8") == 1
    assert job("facts in.jsonl -o broken/a.csv") == job("facts in.jsonl -o whole/a.csv") == 0
    assert contents("broken") == contents("whole")


@pytest.mark.parametrize("skips_errors", [True, False])
def test_a_failure_is_kept_only_for_a_job_that_skips_errors(job, skips_errors):
    with pytest.raises(KeyError), Journal("a.sdp", {}, {}, skips_errors=True).opened() as journal:
        journal.put(0, "bad", [], has_failures=True)
        raise KeyError
    with Journal("a.sdp", {}, {}, skips_errors=skips_errors).opened() as journal:
        assert journal.has("bad") == skips_errors


def test_a_pipe_cannot_be_resumed(job, capsys):
    assert job("parse in.jsonl --resume") == 1
    assert "Name a file with -o" in capsys.readouterr().err


def test_two_runs_cannot_share_an_output(job, capsys):
    with Journal("a.sdp", {}, {}).opened() as other:
        assert job("parse in.jsonl -o a.sdp") == 1
        assert other.scratch.exists()
    assert "Another run is writing a.sdp" in capsys.readouterr().err


def test_any_command_removes_a_killed_runs_file_but_no_other(job):
    assert job("parse in.jsonl -o a.sdp") == 0
    name = "broken/" + "long" * 20
    dead, other = (temporary.beside(each, "0123456789ab.tmp") for each in (name, f"{name}er"))
    for path in (dead, other):
        path.touch()
        path.with_suffix(".lock").touch()
    with temporary.draft_of(name) as live:
        live.touch()
        assert job(f"convert a.sdp -o {name} --to sdp") == 0
        assert (dead.exists(), live.exists(), other.exists()) == (False, True, True)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux signals")
@pytest.mark.parametrize(
    "command, output, engine",
    [
        ("parse", "a.sdp.gz", ""),
        ("facts", "a.csv", "--n-process 2"),
        ("knowledge", "a.graphml", "--engine ray --shard-size 30000"),
    ],
)
def test_killed_twice_equals_unbroken(
    toy_options, toy_log, tmp_path, monkeypatch, command, output, engine
):
    if "ray" in engine and not find_spec("ray"):
        pytest.skip('needs the extra: pip install ".[ray]"')
    monkeypatch.chdir(tmp_path)
    nlp = spacy.blank("en")
    for name in ("toy_trap", "sdp_graph", "toy_entities"):
        nlp.add_pipe(name)
    nlp.to_disk("model")
    Path("in.jsonl").write_text(records(40, padding=10_000))

    def attempt(folder, options="", trap=""):
        os.makedirs(folder, exist_ok=True)
        line = f"{command} in.jsonl -o {folder}/{output} --model model {options}".split()
        monkeypatch.setenv("TOY_TRAP", f"kill {trap}")
        process = subprocess.Popen([sys.executable, "-m", "spacy_sdp", *line, *toy_options[2:]])
        Path(os.environ["TOY_LOG"] + ".pid").write_text(str(process.pid))
        return process.wait()

    assert attempt("whole") == 0
    assert attempt("broken", engine, "L18") == -9
    assert attempt("broken", f"{engine} --resume", "L33") == -9
    before = len(toy_log())
    assert attempt("broken", f"{engine} --resume") == 0
    assert contents("broken") == contents("whole")
    assert 0 < len(toy_log()) - before < 30
