import json

import pytest

from spacy_sdp import SemGraph, formats
from spacy_sdp.cli.main import main
from spacy_sdp.graph import Sentence

WORDS = ["Dogs", "chase", "cats"]
RIGHT = SemGraph([(1, 0, "ARG1"), (1, 2, "ARG2")], [1], {1: "v:e-x-x"})
WRONG = SemGraph([(1, 0, "ARG1"), (0, 2, "compound")], [1], {1: "n:x"})
FILES = {"a.sdp": WRONG, "b.sdp": WRONG, "c.sdp": RIGHT, "rules.conllu": SemGraph([(1, 2, "ARG2")])}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, graph in {**FILES, "gold.sdp": RIGHT}.items():
        formats.write([Sentence(WORDS, graph, "7", tags=["NNS", "VBP", "NNS"])], name)


def vote(arguments):
    assert main(["vote", "-o", "out.sdp", *arguments.split()]) == 0
    (sentence,) = formats.read("out.sdp")
    assert (sentence.id, sentence.words, sentence.tags) == ("7", WORDS, ["NNS", "VBP", "NNS"])
    return sentence.graph


def test_options():
    assert vote("a.sdp b.sdp c.sdp") == WRONG
    assert vote("a.sdp b.sdp c.sdp --weights 1,1,3") == RIGHT
    assert len(vote("a.sdp b.sdp c.sdp --threshold 0.3").edges) == 3
    assert vote("c.sdp a.sdp --method blend") == RIGHT
    assert vote("c.sdp a.sdp rules.conllu --threshold 0.7 --abstaining rules.conllu").tops == [1]


def test_tuned_settings_apply_to_other_files(tmp_path):
    members = "a.sdp b.sdp c.sdp rules.conllu"
    tuned = vote(f"{members} --abstaining rules.conllu --tune gold.sdp --save-settings s.json")
    assert tuned.edges == RIGHT.edges
    for name in FILES:
        (tmp_path / name).rename(f"test.{name}")
    members = " ".join(f"test.{name}" for name in FILES)
    assert vote(f"{members} --settings s.json --save-settings again.json") == tuned
    assert json.loads((tmp_path / "again.json").read_text())["abstaining"] == ["test.rules.conllu"]
    assert len(vote(f"{members} --settings s.json --weights 1,1,1,1 --threshold 0").edges) == 3


@pytest.mark.parametrize(
    "arguments, message",
    [
        ("a.sdp other.sdp", "at word 3: a.sdp has 'cats', and other.sdp (id 8) has 'mice'"),
        ("a.sdp missing.sdp", "missing.sdp"),
        ("a.sdp b.sdp --weights 1", "1 weights for 2 members"),
        ("a.sdp b.sdp --abstaining c.sdp", "'c.sdp' is to abstain"),
        ("a.sdp b.sdp --settings one.json", "one.json is for 1 members"),
        ("a.sdp --settings new.json", "new.json: The voter's settings have format 99"),
        ("a.sdp --settings odd.json", "odd.json: These are not a voter's settings"),
        ("a.sdp --settings a.sdp", "a.sdp, line 1: this is not JSON"),
        ("a.sdp --relabel blank:xx", "has no sdp_labeler"),
        ("- -", "standard input"),
    ],
)
def test_an_error_leaves_the_output_as_it_was(tmp_path, capsys, arguments, message):
    formats.write([Sentence(["Dogs", "chase", "mice"], RIGHT, "8")], "other.sdp")
    (tmp_path / "one.json").write_text('{"version": 1, "members": ["x"]}')
    (tmp_path / "new.json").write_text('{"version": 99}')
    (tmp_path / "odd.json").write_text('{"version": 1, "members": ["x"], "weights": ["heavy"]}')
    (tmp_path / "out.sdp").write_text("kept")
    assert main(["vote", "-o", "out.sdp", *arguments.split()]) == 1
    assert message in capsys.readouterr().err
    assert (tmp_path / "out.sdp").read_text() == "kept"
