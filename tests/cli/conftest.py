from pathlib import Path

import pytest
import spacy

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
