"""`facts` reads a file or a record as one document, however it is cut for the parser."""

import csv
import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_sdp import Sentence, formats
from spacy_sdp.inputs import plain_text
from spacy_sdp.jobs import passages as _passages
from spacy_sdp.jobs.fact_finder import FactFinder, ResolvingFinder
from spacy_sdp.jobs.fact_outputs import COLUMNS
from spacy_sdp.jobs.items import Text, size
from spacy_sdp.jobs.passages import Cutter, Reach

ITEMS = ["sublet the flat", "keep pets", "paint the walls", "change the locks"]
FILLER = "The rain fell on the roof of the old barn all through the night."


@pytest.fixture
def facts(run, capsys):
    def find(name, content, options=""):
        if name.endswith((".md", ".html")):
            pytest.importorskip("selectolax", reason="needs the extra `markup`")
        if content is not None:
            Path(name).write_text(content, "utf-8")
        assert run(f"facts {name} {options}") == 0
        return [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return find


@pytest.fixture
def short_passages(monkeypatch):
    monkeypatch.setattr(plain_text, "MAX_TEXT", 100)
    monkeypatch.setattr(FactFinder, "reach", Reach(100, 1, 0))
    monkeypatch.setattr(ResolvingFinder, "reach", Reach(100, 80, 10))


def with_verb(rows, word):
    return [row for row in rows if row["predicate"]["text"] == word]


@pytest.mark.parametrize(
    "name, content",
    [
        ("a.txt", "Ann Berg lives in Oslo.\n\nPrices rose.\n\nShe sold the house.\n"),
        ("a.md", "# Ann Berg\n\n- Prices rose.\n\nShe sold the house.\n"),
        ("a.html", "<h1>Ann Berg</h1><table><tr><td>Prices rose.</table><p>She sold the house."),
    ],
)
def test_a_pronoun_reaches_over_blocks_and_stays_as_written(facts, name, content):
    [plain] = with_verb(facts(name, content), "sold")
    [row] = with_verb(facts(name, content, "--resolve"), "sold")
    assert plain["tuple"][0] == "She" and row["tuple"] == ["Ann Berg", "sold", "the house"]
    assert row["triples"] == [row["tuple"]]
    [she] = row["roles"]["ARG1"]
    assert (she["text"], she["start_char"], she["end_char"]) == ("She", 0, 3)
    assert she["entity"]["name"] == "Ann Berg"
    same = ("id", "sentence_id", "line", "sentence", "sentence_start_char", "predicate")
    assert [row[key] for key in same] == [plain[key] for key in same]


def test_a_pronoun_never_reaches_another_record_or_file(facts):
    first, second = "Ann Berg lives in Oslo.", "She sold the house."
    Path("b.txt").write_text(second)
    rows = facts("a.txt", first, "b.txt --resolve")
    rows += facts("a.csv", f"text\n{first}\n{second}\n{first} {second}\n", "--resolve")
    assert [row["tuple"][0] for row in with_verb(rows, "sold")] == ["She", "She", "Ann Berg"]


def test_a_treebank_is_one_document_up_to_newdoc(facts):
    texts = ["Ann Berg lives in Oslo .", "She sold the house .", "She sold the car ."]
    formats.write([Sentence(text.split(), id=f"s{n}") for n, text in enumerate(texts)], "a.conllu")
    content = Path("a.conllu").read_text().replace("# sent_id = s2", "# newdoc\n# sent_id = s2")
    rows = with_verb(facts("a.conllu", content, "--resolve"), "sold")
    assert [(row["id"], row["tuple"][0]) for row in rows] == [("s1", "Ann Berg"), ("s2", "She")]
    assert [row["predicate"]["start_char"] for row in rows] == [4, 4]


@pytest.mark.parametrize("as_record", [False, True])
def test_names_reach_over_the_cuts_of_a_long_document(facts, short_passages, as_record):
    paragraphs = ["Ann Berg lives in Oslo.", *[FILLER] * 8, "She sold the house."]
    paragraphs += [*[FILLER] * 2, "Bo Lind came.", FILLER, "She sold the car."]
    text = "\n\n".join(paragraphs)
    source = ("a.jsonl", json.dumps({"text": text})) if as_record else ("a.txt", text)
    rows = facts(*source, "--resolve")
    assert [row["tuple"][0] for row in with_verb(rows, "sold")] == ["Ann Berg", "Bo Lind"]
    assert len(with_verb(rows, "fell")) == 11
    for row in rows:
        whole = text if as_record else paragraphs[int(row["id"]) - 1]
        assert whole[row["sentence_start_char"] : row["sentence_end_char"]] == row["sentence"]
        for part in [row["predicate"], *(each for role in row["roles"].values() for each in role)]:
            assert whole[part["start_char"] : part["end_char"]] == part["text"]


@pytest.mark.parametrize(
    "name, lead_in, item",
    [
        ("a.txt", "The tenant shall not:\n", "- {};\n"),
        ("a.txt", "The tenant shall not:\n\n", "- {};\n\n"),
        ("a.md", "The tenant shall not:\n\n", "1. {}\n"),
        ("a.html", "<p>The tenant shall not:<ul>", "<li>{}"),
    ],
)
@pytest.mark.parametrize("is_cut", [False, True])
def test_each_item_of_a_list_has_its_lead_in(facts, request, name, lead_in, item, is_cut):
    if is_cut:
        request.getfixturevalue("short_passages")
    rows = facts(name, lead_in + "".join(map(item.format, ITEMS * 5)), "--deontic")
    found = [(row["tuple"][0], row["deontic"]) for row in with_verb(rows, "keep")]
    assert found == [("The tenant", "prohibition")] * 5


@pytest.mark.parametrize("is_cut", [False, True])
def test_a_quotation_keeps_its_speaker(facts, request, is_cut):
    if is_cut:
        request.getfixturevalue("short_passages")
    said = ["Ann said: “The plan failed.", *[f"“{FILLER}"] * 5, "“The mayor stole the money.”"]
    rows = facts("a.txt", "\n\n".join([*said, "Bo sold the house."]))
    [stole], [sold] = with_verb(rows, "stole"), with_verb(rows, "sold")
    assert (stole["modality"], stole["source"]["text"]) == ("reported", "Ann")
    assert stole["source"].get("id", stole["id"]) == "1" and stole["source"]["start_char"] == 0
    assert sold["modality"] is None


def test_sentences_have_the_ids_that_parse_gives(facts, run):
    text = "Notes\n\nAnn sang. Bo left\nthe room.\n\nCy paid.\nSam won.\n\nPrices rose at Acme Inc."
    rows = facts("a.txt", text)
    assert run("parse a.txt -o a.sdp") == 0
    words = {sentence.id: "".join(sentence.words) for sentence in formats.read("a.sdp")}
    assert len(rows) == 5
    assert all(words[row["sentence_id"]] == "".join(row["sentence"].split()) for row in rows)


def test_a_lease_gives_a_table_of_duties(facts, run, capsys):
    lease = "The flat has two rooms. If the rent is late, the tenant must pay a fee in May. "
    lease += "The landlord may enter the flat. The tenant must not keep pets."
    rows = facts("a.txt", lease, "--deontic")
    assert [row["deontic"] for row in rows] == ["obligation", "permission", "prohibition"]
    assert run("facts a.txt --deontic -o a.csv") == 0
    with open("a.csv", newline="") as stream:
        table = list(csv.DictReader(stream))
    assert list(table[0]) == list(COLUMNS) and COLUMNS[16:18] == ("roles", "file")
    assert (table[0]["lemma"], table[0]["kind"], table[0]["deontic"]) == (
        "pay",
        "verb",
        "obligation",
    )
    assert "the rent is late" in table[0]["conditions"] and "May" in table[0]["time"]
    assert json.loads(table[0]["triples"]) == rows[0]["triples"]
    assert run("facts a.txt --deontic --to table") == 0
    header, first = capsys.readouterr().out.splitlines()[1:3]
    assert first[header.index("Deontic") :].startswith("obligation")


@settings(max_examples=25)
@given(st.lists(st.text('ab -:;"“\n', max_size=30), max_size=60), st.sampled_from([0, 20]))
def test_passages_have_each_text_once_and_a_bounded_context(texts, opening):
    items = [Text(str(n), text) for n, text in enumerate(texts)]
    passages = list(Cutter(Reach(50, 20, opening))(items, is_plain_text=False))
    assert [item for passage in passages for item in passage.items] == items
    for passage in passages:
        assert size(passage) < 50 + 40 and passage.items[0] is items[passage.first]
        assert all(piece.number < passage.first for piece in passage.context)
        assert len(passage.context) <= 2 + 1 + _passages._LEAD_INS + 2
