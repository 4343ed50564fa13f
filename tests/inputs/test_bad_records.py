import json
import os

import pytest

from spacy_sdp import FormatError
from spacy_sdp.inputs import Input, Settings

pytestmark = pytest.mark.filterwarnings("ignore:.*cut short")

JSON_LINES = b'{"text": "Ann sang."}\n%s\n{"text": "Bo left."}\n'
TABLE = b"n,text\n1,Ann sang.\n%s\n3,Bo left.\n"
CONLLU = b"1\t%s\t_\tX\t_\t_\t0\troot\t_\t_\n\n"


@pytest.mark.parametrize(
    "name, content, line, cause",
    [
        ("x.jsonl", JSON_LINES % b'{"text": "Cut', 2, "not JSON"),
        ("x.jsonl", JSON_LINES % b'{"text": 3}', 2, "a string in"),
        ("x.jsonl", JSON_LINES % b"[3]", 2, "expected an object"),
        ("x.jsonl", JSON_LINES % b'{"text": "caf\x81"}', 2, "0x81"),
        ("x.jsonl", JSON_LINES % b'{"text": "a\0b"}', 2, "0x00|NUL"),
        ("x.json", b'[{"text": "Ann sang."},\n{},\n{"text": "Bo left."}]', 2, "a string in"),
        ("x.json", b'["Ann sang.",\n"caf\x81",\n"Bo left."]', 2, "0x81"),
        ("x.csv", TABLE % b"2,Well, no", 3, "found 3 cells"),
        ("x.csv", TABLE % b"2", 3, 'found 1 cell, but the table has 2 columns.*no "text"'),
        ("x.csv", TABLE % b'2,"Cut', 3, "never closed"),
        ("x.csv", TABLE % b"2,caf\x81", 3, "0x81"),
        ("x.txt", b"Ann sang.\n\nA\ncaf\x81\n\nBo left.", 4, "0x81"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_record_stops_the_reading_or_is_handed_over_in_its_place(
    open_input, name, content, line, cause
):
    with pytest.raises(FormatError, match=f"{name}, line {line}: .*(?:{cause})"):
        list(open_input(content, name).items())
    events = []
    for text in open_input(content, name).items(on_error=events.append):
        events.append(text.text)
    first, error, last = events
    assert (first, error.line, last) == ("Ann sang.", line, "Bo left.")
    with pytest.raises(FormatError, match=cause):
        raise error


def test_a_treebank_goes_on_after_a_bad_sentence(open_input):
    content = CONLLU % b"Hi" + CONLLU % b"A\tB" + CONLLU % b"Bye"
    errors = []
    sentences = open_input(content, "x.conllu").items(errors.append)
    assert [each.words for each in sentences] == [["Hi"], ["Bye"]]
    assert [error.line for error in errors] == [3]


def test_an_error_says_whether_skipping_would_help(read, open_input):
    with pytest.raises(FormatError) as caught:
        read(JSON_LINES % b"{", "x.jsonl")
    assert caught.value.is_skippable
    errors = []
    with pytest.raises(FormatError, match="line 2: not JSON") as caught:
        list(open_input('[{"text": "A"}, 3,\n{"text": ', "x.json").items(errors.append))
    assert len(errors) == 1 and not hasattr(caught.value, "is_skippable")


@pytest.mark.parametrize("name", ["x.json", "x.jsonl"])
@pytest.mark.parametrize("number", ["1e999", "-1E400", "NaN", "-Infinity"])
def test_a_record_stays_valid_json(open_input, name, number):
    content = f'{{"id": {number}, "text": "NaN", "n": [0.5, {number}]}}\n' * 2
    with pytest.warns(UserWarning, match="read as null"):
        text, _ = open_input(content, name).items()
    assert (text.id, json.loads(text.record)) == (
        "1",
        {"id": None, "text": "NaN", "n": [0.5, None]},
    )


def test_a_file_name_that_is_not_utf8_is_spelled_out(tmp_path):
    path = tmp_path / os.fsdecode(b"caf\xe9.txt")
    try:
        path.write_text("Ann sang.")
    except OSError:
        pytest.skip("the file system takes only UTF-8 names")
    source = Input(path, settings=Settings(id_prefix=f"{path.name}:"))
    assert source.source.name.endswith("caf\\xe9.txt")
    assert [text.id for text in source.items()] == ["caf\\xe9.txt:1"]
