"""`spacy-sdp distil`: what it reads, and what it asks of the library."""

import argparse
import sys
from dataclasses import fields
from pathlib import Path

import pytest
import spacy
import tiny

from scripts import distil as script
from spacy_sdp import SdpError
from spacy_sdp.cli import distil
from spacy_sdp.training.distil.course import Settings


@pytest.fixture(autouse=True)
def notes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {
        "notes/a.txt": b"Rain fell.",
        "notes/deep/b.jsonl": b'{"text": "Mary wants to sing."}\n',
        "notes/deep/figures.json": b'[{"n": 1}, {"n": 2}]',
        "notes/.git/config": b"The secret is here.",
        "notes/logo.png": b"\x89PNG\r\n\x1a\n\0\0",
    }
    for name, data in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(data)


@pytest.fixture
def asked(monkeypatch):
    """The arguments of the library's `distil`, which does not run."""
    found = {}

    def note(sources, output, labelled, **options):
        found.update(options, sources=sources, output=output, labelled=labelled)

    monkeypatch.setattr(distil, "distil", note)
    monkeypatch.setattr(distil, "require_extra", len)
    return found


def command(*arguments):
    parser = argparse.ArgumentParser()
    distil.add_arguments(parser)
    distil.run(parser.parse_args(arguments))


def test_a_folder_gives_only_its_texts(asked):
    Path("notes/student").mkdir()
    Path("notes/student/tokenizer").write_text("An earlier run wrote this.")
    with pytest.warns(UserWarning, match="figures.json"):
        command("notes", "-o", "notes/student")
    assert asked["sources"] == [["Rain fell."], ["Mary wants to sing."]]


def test_it_tunes_the_fast_weights_gently_unless_told_otherwise(asked):
    command("notes/a.txt", "-o", "out", "--epochs", "2")
    settings = asked["settings"]
    assert (settings.from_bundled, settings.rate, settings.epochs) == (True, 0.0005, 2)
    assert settings == Settings(from_bundled=True, epochs=2)
    command("notes/a.txt", "-o", "out", "--no-from-bundled")
    assert asked["settings"] == Settings()


def test_every_setting_has_a_flag():
    parser = argparse.ArgumentParser()
    distil.add_arguments(parser)
    assert {field.name for field in fields(Settings)} <= set(vars(parser.parse_args(["text"])))


def test_the_script_keeps_its_defaults(asked, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["script", "notes/a.txt", "--gold="])
    script.main()
    assert (asked["output"], asked["labelled"]) == (
        Path("training/student"),
        Path("corpus/labelled"),
    )
    assert (asked["settings"], asked["gold"]) == (Settings(), None)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["notes"], "with -o"),
        (["", "-o", "x"], "Name a file"),
        (["notes", "-ox", "--rate=0"], "rate"),
    ],
)
def test_mistakes_get_a_message(asked, arguments, message):
    with pytest.raises(SdpError, match=message):
        command(*arguments)


@pytest.mark.slow
@pytest.mark.usefixtures("small_transformer")
def test_it_makes_a_pipeline_and_keeps_none_of_the_text():
    tiny.joint().to_disk("teacher")
    Path("field.txt").write_text("Rain fell zorbly.\n" * 3)
    command("field.txt", "-o", "cost$5", "--teacher", "teacher", "--epochs", "1")
    parser = spacy.load("cost$5").get_pipe("sdp_graph")
    assert "zorbly" in parser.model.get_ref("encoder").layers[0].attrs["values"][0]
    assert not list(Path("cost$5").rglob("*labelled*"))
