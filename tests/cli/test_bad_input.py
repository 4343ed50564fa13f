"""`--on-error`, and files that are named or numbered in awkward ways."""

import csv
import json
import os
import sys
from pathlib import Path

import pytest

from spacy_sdp import formats
from spacy_sdp.cli.main import main

GOOD = '{"id": "a", "text": "Ann sold the house."}\n{"id": "b", "text": "Bo bought it."}\n'
LAST = '{"id": "c", "text": "Cy painted the door."}\n'
TREEBANK = "#SDP 2015\n#s1\n1\tAnn\t_\t_\t-\t-\t_\n2\tsang\t_\t_\t+\t-\t_\n\n"


def rows(path):
    def refuse(constant):
        raise ValueError(f"{constant} is no JSON")

    lines = Path(path).read_text("utf-8").splitlines()
    return [json.loads(line, parse_constant=refuse) for line in lines]


@pytest.mark.parametrize("command", ["parse", "facts", "knowledge"])
def test_skip_names_and_counts_what_stop_stops_at(run, capsys, command):
    Path("in.jsonl").write_text(GOOD + LAST)
    assert run(f"{command} in.jsonl -o clean.jsonl") == 0
    Path("in.jsonl").write_bytes(GOOD.encode() + b'{"text": "cut\n[1]\n\xff\n' + LAST.encode())
    assert run(f"{command} in.jsonl -o out.jsonl --on-error skip") == 0
    assert rows("out.jsonl") == rows("clean.jsonl")
    said = capsys.readouterr().err
    assert all(f"skipped in.jsonl, line {n}: " in said for n in (3, 4, 5))
    assert "line 3: not JSON" in said and said.endswith("Records skipped: 3\n")

    Path("in.jsonl").write_text(GOOD + "{oops\n")
    assert run(f"{command} in.jsonl -o out.jsonl") == 1
    assert "--on-error skip" in capsys.readouterr().err


def test_a_file_that_cannot_be_read_is_skipped_too(run, capsys):
    Path("a.txt").write_bytes(b"%PDF-1.7\n\0\0")
    Path("b.jsonl").write_text(GOOD)
    assert run("parse a.txt b.jsonl -o out.sdp") == 1
    assert "--on-error skip" in capsys.readouterr().err
    assert run("parse a.txt b.jsonl -o out.sdp --on-error skip") == 0
    assert [sentence.id for sentence in formats.read("out.sdp")] == ["a", "b"]
    said = capsys.readouterr().err
    assert "skipped a.txt" in said and "Files skipped, whole or in part: 1" in said
    assert run("parse a.txt -o out.sdp --on-error skip") == 1
    assert len(list(formats.read("out.sdp"))) == 2


@pytest.mark.parametrize("options", ["parse", "facts", "facts --engine ray"])
def test_a_text_that_the_pipeline_fails_on_is_skipped(run, fake_ray, monkeypatch, capsys, options):
    monkeypatch.setenv("TOY_TRAP", "error Bo")
    Path("in.txt").write_text("Ann sold the house.\n\nBo bought it.\n\nCy painted the door.\n")
    assert run(f"{options} in.txt -o out --to jsonl --on-error skip") == 0
    found = rows("out/part-000000.jsonl" if "ray" in options else "out")
    assert [row["id"] for row in found] == ["1", "3"]
    said = capsys.readouterr().err
    assert "skipped in.txt, line 3: the pipeline failed on 2: trapped" in said
    assert "Records skipped: 1" in said


@pytest.mark.slow
def test_workers_skip_too_and_finish_what_came_before_a_stop(toy_options, tmp_path, capsys):
    source, output = tmp_path / "in.jsonl", tmp_path / "out.sdp"
    texts = ["FAIL", *["Go." + " " * 400] * 120]
    source.write_text("".join(json.dumps({"text": text}) + "\n" for text in texts[1:]) + "{oops\n")
    line = ["parse", str(source), "-o", str(output), "--n-process", "2", *toy_options]
    assert main(line) == 1 and "Go on with --resume" in capsys.readouterr().err
    source.write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))
    assert main([*line, "--on-error", "skip"]) == 0
    assert "RuntimeError: no such luck" in capsys.readouterr().err
    assert len(list(formats.read(output))) == 120


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
@pytest.mark.parametrize(
    "line",
    [
        "parse x.sdp -o {} --to sdp",
        "facts y.sdp x.sdp -o {} --to csv",
        "knowledge x.sdp -o {} --to jsonl",
        "parse y.sdp --code x.sdp -o {} --to sdp",
        "render x.sdp -o {} --to svg",
        "render y.sdp --gold x.sdp -o {} --to svg",
        "vote y.sdp x.sdp -o {} --to sdp",
        "vote y.sdp y.sdp --tune x.sdp -o {} --to sdp",
        "vote x.sdp y.sdp -o z.sdp --save-settings {}",
    ],
)
def test_an_output_that_is_an_input_is_refused(run, capsys, line, link):
    for name in ("x.sdp", "y.sdp"):
        Path(name).write_text(TREEBANK)
    if link:
        link("x.sdp", "other")
    assert run(line.format("other" if link else "./x.sdp")) == 1
    assert "is also an input" in capsys.readouterr().err
    assert Path("x.sdp").read_text() == TREEBANK


def test_a_file_is_changed_in_place_only_under_its_own_name(run):
    Path("x.sdp").write_text(TREEBANK)
    os.symlink("x.sdp", "x.conll")
    assert run("convert x.sdp -o x.conll") == 1 and run("convert x.sdp -o x.sdp") == 0
    assert run("vote x.sdp x.sdp -o z.sdp --save-settings s.json") == 0
    assert run("vote x.sdp x.sdp -o z.sdp --settings s.json --save-settings s.json") == 0


def test_redirected_streams_are_files_too(run, monkeypatch):
    Path("x.jsonl").write_text(GOOD)
    with open("x.jsonl") as source, open("x.jsonl", "a") as sink, monkeypatch.context() as patch:
        patch.setattr(sys, "stdin", source)
        assert run("facts - -o x.jsonl") == 1
        patch.setattr(sys, "stdout", sink)
        assert run("facts x.jsonl") == 1
    assert Path("x.jsonl").read_text() == GOOD


@pytest.mark.parametrize(
    "command, own, output",
    [
        ("facts", "x.csv", "out.csv"),
        ("facts", "x.html", "out.html"),
        ("facts", "x.jsonl", "out.jsonl"),
        ("parse", "x.jsonl", "out.jsonl"),
        ("parse", "x.sdp", "out.sdp"),
        ("knowledge", "x.jsonl", "out.jsonl"),
        ("knowledge", "x.csv", "out"),
    ],
)
def test_in_a_folder_only_an_earlier_output_is_replaced(run, command, own, output):
    content = {"x.csv": "text\nAnn sang.\n", "x.jsonl": GOOD, "x.sdp": TREEBANK}.get(own, "<p>Go.")
    os.mkdir("in")
    Path("in/a.txt").write_text("Bo bought a car.")
    if own == "x.html":
        pytest.importorskip("selectolax", reason="needs the extra `markup`")
    Path("in", own).write_text(content)
    if output != "out":
        assert run(f"{command} in -o in/{own}") == 1 and Path("in", own).read_text() == content
    outputs = []
    for _ in range(2):
        assert run(f"{command} in -o in/{output}") == 0
        outputs.append(Path("in", "out/edges.csv.gz" if output == "out" else output).read_bytes())
    assert outputs[0] == outputs[1]


def test_records_with_the_same_ids_can_be_told_apart(run):
    Path("a.jsonl").write_text(GOOD)
    Path("b.jsonl").write_text(LAST + GOOD)
    files = ["a.jsonl"] * 2 + ["b.jsonl"] * 3
    assert run("facts a.jsonl b.jsonl -o out.csv") == 0
    with open("out.csv", newline="") as stream:
        assert [(row["file"], row["id"]) for row in csv.DictReader(stream)] == [
            *zip(files, "abcab")
        ]
    assert run("parse a.jsonl b.jsonl -o out.jsonl") == 0
    assert [(row["sem_file"], row["id"]) for row in rows("out.jsonl")] == [*zip(files, "abcab")]
    assert run("parse a.jsonl b.jsonl -o out.conllu") == 0
    assert [each.id for each in formats.read("out.conllu")] == [*"abc", "b.jsonl:a", "b.jsonl:b"]


@pytest.mark.parametrize("command", ["parse", "facts", "knowledge"])
def test_numbers_beyond_a_float_give_valid_json(run, command):
    Path("in.jsonl").write_text('{"id": 1e999, "text": "Ann sold a car.", "n": [-1e999, NaN]}\n')
    assert run(f"{command} in.jsonl -o out.jsonl") == 0 and rows("out.jsonl")


@pytest.mark.skipif(sys.platform != "linux", reason="needs file names that are any bytes")
@pytest.mark.parametrize(
    "line",
    [
        "parse --to sdp",
        "parse --to jsonl",
        "facts --to csv",
        "facts --to html",
        "knowledge --to graphml",
    ],
)
def test_a_file_name_need_not_be_utf_8(run, line):
    os.mkdir("in")
    Path(os.fsdecode(b"in/caf\xe9.txt")).write_text("Ann sold the house.")
    output = os.fsdecode(b"r\xe9sultat")
    assert run(f"{line} in -o {output}") == 0
    assert "in/caf\\xe9.txt" in Path(output).read_text("utf-8").replace("\\\\", "\\")
