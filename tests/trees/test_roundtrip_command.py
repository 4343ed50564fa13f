import json

import pytest

from spacy_sdp import SemGraph, Sentence, formats
from spacy_sdp.cli.main import main
from spacy_sdp.transitions import SYSTEMS
from spacy_sdp.trees import CONVERSIONS

OWN_CONVERSION = """
from spacy import registry
from spacy_sdp.trees import Conversion, Tree

@registry.misc("tests.Flat.v1")
class Flat(Conversion):
    def convert(self, graphs, lengths):
        return [Tree([-1] * n, ["@none"] * n) for n in lengths]
"""


@pytest.fixture
def corpus(tmp_path):
    graph = SemGraph([(1, 0, "ARG1"), (1, 2, "ARG2"), (2, 0, "ARG1"), (3, 2, "ARG1")], [1])
    formats.write([Sentence(["Bo", "tries", "singing", "loudly"], graph, "1")], tmp_path / "a.sdp")
    return str(tmp_path / "a.sdp")


def measure(capsys, *arguments):
    assert main(["roundtrip", *arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_all_conversions_and_oracles(corpus, capsys):
    rows = measure(capsys, corpus)
    assert list(rows) == [*CONVERSIONS, *SYSTEMS]
    assert rows["weighted"] == {"edge_loss": 0, "LF": 100, "labels": 4}
    assert rows["pruning"] == pytest.approx({"edge_loss": 25, "LF": 800 / 9, "labels": 3})
    assert rows["list"] == {"edge_loss": 0, "LF": 100, "labels": 2}


def test_min_count(corpus, capsys):
    rows = measure(capsys, corpus, "--conversion", "weighted", "--min-count", "2")
    assert rows["weighted"]["edge_loss"] == 25


def test_table(corpus, capsys):
    assert main(["roundtrip", corpus, "--conversion", "pruning"]) == 0
    assert capsys.readouterr().out.splitlines()[-1].split() == ["pruning", "25.00", "88.89", "3"]


def test_registered_names(corpus, capsys, tmp_path):
    (tmp_path / "own.py").write_text(OWN_CONVERSION)
    names = ["--conversion", "tests.Flat.v1", "--conversion", "spacy_sdp.PackingConversion.v1"]
    rows = measure(capsys, corpus, *names, "--code", str(tmp_path / "own.py"))
    assert [row["edge_loss"] for row in rows.values()] == [100, 0]


@pytest.mark.parametrize(
    "options, message",
    [
        (["--conversion", "wieghted"], "one of: weighted,"),
        (["--conversion", "spacy_sdp.Eisner.v1"], "neither a conversion"),
        (["--conversion", "spacy.ngram_suggester.v1"], "without arguments"),
        (["--code", "missing.py"], "missing.py"),
        (["--code", "notes.txt"], "notes.txt"),
    ],
)
def test_bad_options(corpus, capsys, options, message):
    assert main(["roundtrip", corpus, *options]) == 1
    assert message in capsys.readouterr().err


def test_a_corpus_without_graphs(tmp_path, capsys):
    formats.write([Sentence(["Hello"], id="1")], tmp_path / "words.sdp")
    assert main(["roundtrip", str(tmp_path / "words.sdp")]) == 1
    assert "words.sdp has no graphs" in capsys.readouterr().err
