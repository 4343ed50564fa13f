import csv
import json
from functools import cache
from pathlib import Path

import pytest

from spacy_sdp.cli.main import main
from spacy_sdp.jobs.model import ModelSource

pytestmark = pytest.mark.slow

EXAMPLES = {
    "acquisition": ["[Acme](buyer) bought [Zenith](target) for [$5m](price) in [2019](date)."],
    "payment": ["[Acme](payer) paid [the rent](debt)."],
}
TEXT = (
    "Ann Berg lives in Oslo.\n\nShe bought Orbit for $7.5 million in June 2018. "
    "Bo Lind did not buy Veltra. The tenant shall pay the fee. Tourists bought hats."
)
load_once = cache(ModelSource.load)


@pytest.fixture
def events(tmp_path, monkeypatch, capsys):
    """Runs the command in a folder with in.txt and examples.json, and gives what it prints."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(ModelSource, "load", lambda source: load_once(source))
    Path("in.txt").write_text(TEXT)

    def run(line, examples=EXAMPLES, status=0):
        Path("examples.json").write_text(json.dumps(examples, indent=1))
        assert main(["events", "--examples", "examples.json", *line.split()]) == status
        return capsys.readouterr()[status]

    return run


def table(output):
    return list(csv.DictReader(output.splitlines()))


def test_a_row_has_slots_values_and_its_place(events):
    row, _ = table(events("in.txt --to csv"))
    expected = {
        **{"type": "acquisition", "buyer": "Ann Berg", "target": "Orbit", "payer": ""},
        **{"price": "$7.5 million", "price_amount": "7500000.0", "price_unit": "USD"},
        **{"date": "June 2018", "date_iso": "2018-06", "file": "in.txt", "line": "3", "page": ""},
    }
    assert {key: row[key] for key in expected} == expected
    paragraph = TEXT.split("\n\n")[1]
    for name, text in {"sentence": row["sentence"], "predicate": "bought", "buyer": "She"}.items():
        assert paragraph[int(row[f"{name}_start_char"]) : int(row[f"{name}_end_char"])] == text


@pytest.mark.parametrize(
    ("options", "subjects"),
    [
        ("--min-score 0.5", ["Ann Berg"]),
        ("--no-resolve", ["She", "Tourists"]),
        ("--no-asserted", ["Ann Berg", "Bo Lind", "The tenant", "Tourists"]),
        ("--deontic", ["The tenant"]),
    ],
)
def test_options_choose_the_rows(events, options, subjects):
    rows = map(json.loads, events(f"in.txt {options}").splitlines())
    assert [next(iter(row["texts"].values()))[0] for row in rows] == subjects


def test_a_terminal_gets_each_event_under_its_sentence(events):
    lines = events("in.txt --to table --no-asserted").splitlines()
    assert lines[3].endswith("Bo Lind did not buy Veltra.")
    assert lines[4].endswith("acquisition(buyer: Bo Lind; target: Veltra) [negated]")


def test_a_cell_is_no_formula(events):
    Path("in.txt").write_text("@nasa bought Orbit.")
    assert table(events("in.txt --to csv"))[0]["buyer"] == "'@nasa"


def test_a_pdf_gives_the_page(events):
    canvas = pytest.importorskip("reportlab.pdfgen.canvas").Canvas("in.pdf")
    for sentence in ("It rained all day.", "Nordvik bought Orbit in 2018."):
        canvas.drawString(72, 500, sentence)
        canvas.showPage()
    canvas.save()
    assert [row["page"] for row in table(events("in.pdf --to csv"))] == ["2"]


def test_a_folder_may_hold_the_examples_and_earlier_outputs(events):
    for output in ("a.csv", "b.jsonl", "a.csv"):
        events(f". -o {output}")
    assert [row["target"] for row in table(Path("a.csv").read_text())] == ["Orbit", "hats"]


def test_workers_and_shards_give_the_same_rows(events, fake_ray):
    alone = events("in.txt --to csv")
    assert events("in.txt --to csv --n-process 2") == alone
    events("in.txt -o shards --to csv --engine ray")
    assert [path.read_text() for path in Path("shards").glob("*.csv")] == [alone]


@pytest.mark.parametrize(
    ("options", "examples", "message"),
    [
        ("", {"a": ["[Acme](a) may buy [Bo](b)."]}, "examples.json, line 3: Cannot use the"),
        ("--n-process 2", {"a": ["[Acme](a) may buy [Bo](b)."]}, "examples.json, line 3: Cannot"),
        ("-o out.csv", {"a": ["[Ann](id) left."]}, "has a column 'id' of its own"),
        ("-o out.html", EXAMPLES, "the extension names no format for events"),
        ("-o examples.json --to jsonl", EXAMPLES, "is also an input"),
    ],
)
def test_mistakes_get_a_message(events, options, examples, message):
    assert message in events(f"in.txt {options}", examples, status=1)
    assert not list(Path().glob("out.*"))
