from xml.etree import ElementTree

import pytest

from spacy_sdp import SemGraph, Sentence, formats
from spacy_sdp.cli.main import main


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def sentence(id, text, label):
        return Sentence(text.split(), SemGraph([(1, 0, label)], [1]), id)

    system = [sentence("a", "Ann sang", "ARG1"), sentence("b", "Bo fell", "ARG1")]
    formats.write(system, "system.sdp")
    formats.write([sentence("b", "Bo fell", "ARG2"), system[0]], "gold.sdp")
    formats.write([sentence("a", "Ann slept", "ARG1")], "other.sdp")


def texts(path, kind):
    return [e.text for e in ElementTree.parse(path).iter() if e.get("class") == kind]


@pytest.mark.parametrize(
    "options, ids", [([], ["a", "b"]), (["--limit", "1"], ["a"]), (["--id", "b"], ["b"])]
)
def test_sentences_are_chosen(options, ids):
    assert main(["render", "system.sdp", "-o", "out.SVG", *options]) == 0
    assert texts("out.SVG", "id") == ids


def test_gold_is_found_by_id():
    assert main(["render", "system.sdp", "--gold", "gold.sdp", "-o", "out.svg"]) == 0
    assert texts("out.svg", "label") == ["ARG1", "top", "ARG1 (gold ARG2)", "top"]


def test_a_page_has_a_picture_for_each_sentence(tmp_path):
    assert main(["render", "system.sdp", "-o", "out.html"]) == 0
    page = (tmp_path / "out.html").read_text()
    assert page.startswith("<!DOCTYPE html>") and page.count("<svg") == 2


@pytest.mark.parametrize(
    "options, message",
    [
        (["--id", "z"], "no sentence with the id 'z'"),
        (["--gold", "other.sdp"], "sentence a: Gold must have the same words"),
        (["-o", "out.png"], "names no format"),
    ],
)
def test_an_error_leaves_no_picture(tmp_path, capsys, options, message):
    assert main(["render", "system.sdp", "-o", "out.html", *options]) == 1
    assert message in capsys.readouterr().err
    assert not list(tmp_path.glob("*out*"))
