import json
from itertools import chain, repeat

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp import FormatError
from spacy_sdp.formats import limits
from spacy_sdp.inputs.json_records import read_json

RECORDS = [{"id": 7, "text": "Ann sang."}, {"id": "b", "text": "Bo left."}]
VALUES = st.recursive(
    st.none() | st.booleans() | st.floats(allow_nan=False) | st.text('a"\\\n猫😀],'),
    lambda inner: st.lists(inner, max_size=2),
    max_leaves=3,
)


@pytest.mark.parametrize("name", ["in.json", "in.jsonl", "input"])
@pytest.mark.parametrize(
    "content",
    [
        json.dumps(RECORDS),
        json.dumps(RECORDS, indent=2),
        json.dumps({"data": RECORDS}),
        json.dumps({"data": {"items": RECORDS}}, indent=2),
        "\n".join(map(json.dumps, RECORDS)),
        "\n".join(json.dumps(record, indent=2) for record in RECORDS),
        json.dumps({"id": {"0": 7, "1": "b"}, "text": {"0": "Ann sang.", "1": "Bo left."}}),
    ],
)
def test_the_shapes_of_json(read, name, content):
    assert read(content.encode("utf-8-sig"), name) == [("7", "Ann sang."), ("b", "Bo left.")]


def test_strings_nulls_and_inner_fields(read):
    assert read('["Ann sang.", "Bo left."]') == [("1", "Ann sang."), ("2", "Bo left.")]
    assert read('[{"text": null}]') == [("1", "")] and read("[]") == []
    assert read('{"body": "It broke at once.", "tags": [{"name": "late"}]}')[0][1].endswith("once.")
    content = '{"stars": 2, "review": {"by": "Al", "body": "It broke at once."}}'
    assert read(content) == read(content, text_field="review.body") == [("1", "It broke at once.")]


@pytest.mark.parametrize(
    "more",
    [
        {"input": "x", "framework": "dm"},
        {"input": "x", "targets": ["a"], "nodes": 3},
        {"flavor": "mint", "nodes": []},
    ],
)
def test_fields_with_the_names_of_mrp_are_just_fields(read, more):
    assert read(json.dumps(RECORDS[0] | more)) == [("7", "Ann sang.")]


def test_mrp_is_told_by_its_values(open_input):
    assert open_input('{"input": "It broke at once.", "framework": "django"}').format == "json"
    assert open_input('{"input": "It broke at once.", "targets": ["dm"]}').format == "mrp"


@given(st.lists(VALUES, max_size=4), st.sampled_from([None, 1]), st.booleans(), st.integers(1, 9))
def test_records_do_not_depend_on_how_the_text_arrives(values, indent, is_ascii, size):
    records = [{"text": value} for value in values]
    text = json.dumps(records, indent=indent, ensure_ascii=is_ascii)
    pieces = [text[i : i + size] for i in range(0, len(text), size)]
    assert [row.value for row in read_json(pieces, "x")] == records


@given(st.integers(1, 60))
def test_an_array_that_is_cut_anywhere_is_refused(read, length):
    with pytest.raises(FormatError, match=r"in.json, line \d+: .*cut short"):
        read(json.dumps(RECORDS, indent=1)[:-length], "in.json")


@pytest.mark.parametrize(
    "content, message",
    [
        ('[\n{"text": "a"},\n{"text": b}]', "line 3: not JSON"),
        ('[{"text": "a"},\n 3]', "line 2: expected an object"),
        ('[{"text": "\\ud800"}]', "line 1: unusable JSON"),
        ("[" * 100_000, "unusable JSON"),
        ('{"train": [{"text": "a"}], "test": [{"text": "b"}]}', "'train', 'test'"),
    ],
    ids=range(5),
)
def test_errors_name_the_place(read, content, message):
    with pytest.raises(FormatError, match=message):
        read(content, "in.json")


def test_an_array_streams_and_a_record_has_a_limit(read, monkeypatch):
    assert next(read_json(chain("[", repeat('"on",')), "endless")).value == "on"
    monkeypatch.setattr(limits, "MAX_LINE_CHARS", 1000)
    assert len(read(json.dumps(RECORDS * 100), "in.json")) == 200
    with pytest.raises(FormatError, match="limit of 1,000"):
        next(read_json(chain('["', repeat("on ")), "endless"))


FOUND = [("7", "Ann sang."), ("b", "Bo left.")]


@pytest.mark.parametrize("own", ["text", "title"])
def test_a_text_beside_a_list_of_records_needs_a_choice(read, own):
    content = json.dumps({own: "Export of reviews", "data": RECORDS})
    with pytest.raises(FormatError, match=f"line 1: .*--text-field {own} .*--text-field data.text"):
        read(content, "in.json")
    assert read(content, "in.json", text_field=own)[0][1] == "Export of reviews"
    assert read(content, "in.json", text_field="data.text") == FOUND


@pytest.mark.parametrize("own", [{}, {"text": "A page"}, {"message": "OK", "next": 2}])
@pytest.mark.parametrize(
    "save",
    [
        json.dumps,
        lambda pages: "\n".join(map(json.dumps, pages)),
        lambda pages: "".join(json.dumps(page, indent=1) for page in pages),
    ],
    ids=["array", "lines", "indented"],
)
def test_the_pages_of_an_api(read, own, save):
    pages = [own | {"results": part} for part in ([], RECORDS[:1], RECORDS[1:], [])]
    assert read(save(pages), "in.json", text_field="results.text") == FOUND
    if "text" in own:
        with pytest.raises(FormatError, match="--text-field text .*--text-field results.text"):
            read(save(pages), "in.json")
    else:
        assert read(save(pages), "in.json") == FOUND


def test_a_record_with_a_list_of_others_names_both_choices(read):
    posts = [{"id": 1, "text": "Who sang?"}, {"id": 2, "text": "Who left?", "replies": RECORDS}]
    content = "\n".join(map(json.dumps, posts))
    with pytest.raises(FormatError, match="line 2: .*--text-field text.*--text-field replies.text"):
        read(content)
    assert read(content, text_field="text") == [("1", "Who sang?"), ("2", "Who left?")]
    assert read(content, text_field="replies.text") == FOUND


@pytest.mark.filterwarnings("error")
def test_a_record_s_own_parts_need_no_warning(read):
    record = {"text": "Ann sang. Bo left.", "sentences": RECORDS, "tags": [{"text": "pop"}]}
    record["authors"] = [{"name": "Anna Maria Lund"}]
    assert read(json.dumps(record)) == [("1", record["text"])]


@pytest.mark.parametrize(
    "value",
    [
        {"7": {"text": "Ann sang."}, "b": {"text": "Bo left.", "n": 1}},
        {"data": {"7": {"text": "Ann sang."}, "b": {"text": "Bo left."}}},
        {"text": {"7": "Ann sang.", "b": "Bo left."}, "n": {"7": 1, "b": 2}},
    ],
)
def test_records_under_their_ids(read, value):
    assert read(json.dumps(value), "in.json") == FOUND
