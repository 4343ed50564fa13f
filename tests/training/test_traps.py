"""Ways in which a run could go wrong without a word, or end in a traceback."""

import ctypes
import multiprocessing
import subprocess
import sys
from pathlib import Path

import pytest
import spacy

from spacy_sdp import SdpError, formats
from spacy_sdp.cli.main import main
from spacy_sdp.training import checkpoint, run, workers
from spacy_sdp.training.lock import LOCK, locked
from spacy_sdp.training.treebank import Plan, Request, read_graphs

SAMPLE = Path(__file__).parents[2] / "assets" / "sample"
SMALL = {"training.max_steps": 2, "components.sdp_graph.model.tok2vec.width": 8}
FLAGS = [part for key, value in SMALL.items() for part in (f"--{key}", str(value))]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    formats.write(list(formats.read(SAMPLE / "dev.sdp"))[:6], "small.sdp")


def train(output, *arguments):
    return main(["train", "small.sdp", "--lang", "xx", "-o", str(output), *FLAGS, *arguments])


def interrupt_at_the_first_checkpoint(patch):
    save, real = checkpoint.save, run.train

    def save_and_stop(*arguments):
        save(*arguments)
        raise KeyboardInterrupt

    patch.setattr(checkpoint, "save", save_and_stop)
    patch.setattr(run, "train", lambda *args, **kwargs: real(*args, 0, **kwargs))


def test_a_second_run_leaves_a_folder_in_use_alone(monkeypatch, capsys):
    real, seen = run.train, []

    def meanwhile(config, folder, **options):
        corpus = Path(config["paths"]["train"])
        before = corpus.read_bytes()
        seen.append(main(["train", str(SAMPLE / "dev.sdp"), "--lang", "xx", "-o", "model"]))
        seen.append(corpus.read_bytes() == before)
        return real(config, folder, **options)

    monkeypatch.setattr(run, "train", meanwhile)
    assert train("model") == 0
    assert seen == [1, True] and "model is in use by another run" in capsys.readouterr().err
    assert not Path("model", LOCK).exists()


@pytest.mark.slow
def test_the_lock_holds_against_another_process_until_that_is_killed():
    program = (
        "from pathlib import Path; from spacy_sdp.training.lock import locked\n"
        "with locked(Path('model')): print(flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as holder:
        holder.stdout.readline()
        assert train("model") == 1
        holder.kill()
    assert train("model") == 0


def test_a_lock_leaves_nothing_behind():
    with pytest.raises(KeyError), locked(Path("new")):
        raise KeyError
    assert not Path("new").exists()


def test_a_run_resumes_however_its_folder_is_spelt(monkeypatch, tmp_path, capsys):
    with monkeypatch.context() as patch:
        interrupt_at_the_first_checkpoint(patch)
        assert train("model") == 130
    assert train(tmp_path / "model", "--training.dropout", "0.4") == 1
    assert train(tmp_path / "model" / ".." / "model") == 0
    assert "Resuming at step 1" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["cost$5", "it's \\n $$ 100% #é"])
@pytest.mark.slow
def test_a_folder_may_have_any_name(name):
    assert train(name) == 0
    assert sorted(path.name for path in Path().iterdir()) == sorted([name, "small.sdp"])
    assert spacy.load(name)("The dog slept.")._.sem_graph is not None


@pytest.mark.slow
def test_so_may_that_of_an_ensemble_or_a_base():
    assert train("cost$5 \\n", "--system", "hybrid", "--training.max_steps", "40") == 0
    assert train("base$1") == 0
    assert main(["train", "small.sdp", "--base", "base$1", "-o", "tuned", *FLAGS[:2]]) == 0
    assert spacy.load("tuned").pipe_names == ["sdp_graph"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--training.eval_frequency 0", "training.eval_frequency takes a whole number from 1 up"),
        ("--training.dropout 1.0", "training.dropout takes a number from 0 to below 1, not 1.0"),
        ("--training.dropout high", "training.dropout takes a number"),
        ("--training.dropout", "training.dropout takes a number"),
        ("--training.accumulate_gradient 0", "accumulate_gradient takes"),
        ("--training.batcher.words 0", "training.batcher.words takes"),
        ("--training.max_steps=-1", "max_steps takes"),
        ("--training.max_steps 0", "would never end"),
        ("--training.optimizer.beta2 1", "beta2 takes"),
        ("--training.optimizer.learn_rate.initial_rate 0", "initial_rate takes a number above 0"),
        ("--components.sdp_graph.model.tok2vec.depth 0", "depth takes"),
        ("--system.seed=-1", "seed takes"),
        ('--training.frozen_components ["tagger"]', "a list of names from ['sdp_graph']"),
        ("--paths.vectors ${nowhere", "nowhere"),
        ("-o ${HOME}/model", "Give -o a path without '$'"),
        ("--encoder cost$5", "Give --encoder a path without '$'"),
    ],
)
def test_a_bad_value_is_refused_before_anything_is_written(arguments, message, capsys):
    assert train("model", *arguments.split()) == 1
    assert message in capsys.readouterr().err
    assert [path.name for path in Path().iterdir()] == ["small.sdp"]


def test_only_the_command_changes_the_allocator(monkeypatch):
    calls = []

    class Library:
        def __getattr__(self, name):
            return lambda *arguments: calls.append(name)

    monkeypatch.setattr("platform.libc_ver", lambda: ("glibc", ""))
    monkeypatch.setattr(ctypes, "CDLL", lambda name: Library())
    sentences = read_graphs("small.sdp", None, None)
    Plan(Request("xx", overrides=SMALL), sentences, sentences, Path("first")).carry_out()
    assert "mallopt" not in calls
    assert train("second") == 0 and "mallopt" in calls


def test_without_fork_several_processes_are_refused_by_name(monkeypatch):
    monkeypatch.setattr(multiprocessing, "get_all_start_methods", lambda: ["spawn"])
    with pytest.raises(SdpError, match="needs Linux or macOS. Use --processes 1"):
        workers.run_steps(lambda *_: None, 2, 10, 2, {})
    assert workers.run_steps(lambda *_: None, 2, 10, 1, {}) == 2
