import csv
import json
import pickle
import sys
from contextlib import nullcontext
from functools import cache

import pytest

from spacy_sdp import Fact
from spacy_sdp.cli.main import main
from spacy_sdp.jobs import ray_engine
from spacy_sdp.jobs.model import ModelSource

TEXT = "  Mary opened the door. Tom did not\nsign the lease. Prices might rise."
load_once = cache(ModelSource.load)


@pytest.fixture
def facts(tmp_path, monkeypatch, capsys):
    """Run the command on one record, or on a file's content, and give what it prints."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(ModelSource, "load", lambda source: load_once(source))

    def run(*options, text=TEXT, id="r1", content=None):
        (tmp_path / "in").write_text(content or json.dumps({"id": id, "text": text}))
        assert main(["facts", "in", *options]) == 0
        return capsys.readouterr().out

    return run


def rows(output):
    return [json.loads(line) for line in output.splitlines()]


def test_rows_are_the_facts_of_the_doc(facts):
    found, expected = rows(facts()), load_once(ModelSource())(TEXT)._.sem_facts
    assert [tuple(row["tuple"]) for row in found] == [fact.to_tuple() for fact in expected]
    assert [(row["id"], row["sentence_id"]) for row in found] == [("r1", f"r1.{n}") for n in "123"]


def test_offsets_fit_the_record_even_if_it_is_parsed_in_pieces(facts):
    text = TEXT + " " * 10_000 + TEXT
    found = rows(facts(text=text))
    assert found[-1]["sentence_id"] == "r1.6"
    for row in found:
        assert text[row["sentence_start_char"] : row["sentence_end_char"]] == row["sentence"]
        for part in [row["predicate"], *(each for role in row["roles"].values() for each in role)]:
            assert text[part["start_char"] : part["end_char"]] == part["text"]


def test_plain_text_has_line_numbers_and_a_treebank_its_ids(facts):
    assert [row["line"] for row in rows(facts(content=f"\n\n{TEXT}"))] == [3, 3, 4]
    treebank = "#s7\n1\tMary\tMary\tNNP\n2\tsang\tsing\tVBD\n3\t.\t.\t.\n\n"
    assert [(row["id"], row["tuple"]) for row in rows(facts(content=treebank))] == [
        ("s7", ["Mary", "sang"])
    ]


def test_a_whole_number_is_a_score_too(facts, monkeypatch):
    to_json = Fact.to_json
    monkeypatch.setattr(Fact, "to_json", lambda fact: to_json(fact) | {"score": 1})
    assert rows(facts())[0]["score"] == 1


def test_filters(facts):
    scores = sorted(row["score"] for row in rows(facts()))
    kept = [row["score"] for row in rows(facts("--min-score", str(scores[-1])))]
    assert kept == [score for score in scores if score == scores[-1]]
    assert [row["sentence_id"] for row in rows(facts("--asserted"))] == ["r1.1"]
    with pytest.raises(SystemExit):
        facts("--min-score", "80")


@pytest.mark.parametrize("name, delimiter", [("out.csv", ","), ("out.tsv", "\t")])
def test_no_cell_is_a_formula(facts, name, delimiter):
    facts("-o", name, id="=1+1", text='@Tom said "no",\tand left.\n\n+Mary did not\nsing.')
    with open(name, encoding="utf-8", newline="") as stream:
        found = list(csv.DictReader(stream, delimiter=delimiter))
    assert {row["id"] for row in found} == {"'=1+1"}
    assert {row["sentence"] for row in found} == {
        '\'@Tom said "no", and left.',
        "'+Mary did not sing.",
    }
    assert found[-1]["negated"] == "true" and json.loads(found[-1]["roles"])
    assert not any(cell.startswith(tuple("=+-@")) for row in found for cell in row.values())


def test_a_terminal_gets_a_table(facts, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    output = facts(id="\x1b]0")
    assert "\x1b" not in output and ".2: Tom did not sign the lease.\n  Score  Status" in output
    assert "negated" in output and "possible: might" in output


def test_rays_workers_write_the_same_rows(facts, tmp_path, monkeypatch):
    def run_here(ray, shards, workers, arguments):
        worker = ray_engine._ShardParser(*pickle.loads(pickle.dumps(arguments)))
        return map(json.loads, worker({"item": range(shards)})["report"])

    monkeypatch.setattr("spacy_sdp.jobs.ray_instance.require_ray", lambda: None)
    monkeypatch.setattr(ray_engine, "connected", lambda *arguments: nullcontext())
    monkeypatch.setattr(ray_engine, "_run", run_here)
    table = "key,body\na,Mary opened the door.\nb,Tom did not sing.\nc,Ann closed the shop.\n"
    facts("--asserted", "--engine", "ray", "--shard-size", "10", "-o", "shards", content=table)
    found = rows("".join(path.read_text() for path in sorted((tmp_path / "shards").iterdir())))
    expected = rows(facts("--asserted", content=table))
    assert [(row["id"], row["tuple"]) for row in found] == [(r["id"], r["tuple"]) for r in expected]
    assert [row["id"] for row in found] == ["a", "c"]


def test_an_unknown_extension_lists_the_formats(tmp_path, capsys):
    assert main(["facts", "-", "-o", str(tmp_path / "out.sdp")]) == 1
    assert "jsonl, csv, tsv, table" in capsys.readouterr().err
