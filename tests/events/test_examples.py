import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp import FormatError, SdpError
from spacy_sdp.events import read_examples
from spacy_sdp.events.examples import unmark_all

SALE = {"sale": ["[Ann](seller) sold it for [$5](price)."]}
words = st.text("ab é$", min_size=1, max_size=4).map(lambda text: f"x{text}x".replace("$", "$5"))


@given(st.lists(st.tuples(words, words), min_size=1, max_size=4))
def test_each_slot_has_the_characters_of_its_words(parts):
    marked = " ".join(f"[{inside}](s{n}) {after}" for n, (inside, after) in enumerate(parts))
    (example,) = unmark_all({"a": [marked]})
    found = [example.text[start:end].split() for start, end in example.slots.values()]
    assert found == [inside.split() for inside, _ in parts]


@pytest.mark.parametrize(
    ("examples", "reason"),
    [
        ({}, "no examples"),
        (["[Ann](a) left."], "no examples"),
        ({"a": []}, "no list of sentences"),
        ({"a": "[Ann](a) left."}, "no list of sentences"),
        ({"a: b": ["[Ann](a) left."]}, "must be a name"),
        ({"a": ["Ann left."]}, "marks no slot"),
        ({"a": ["[Ann](a) met [Bo] (b)."]}, "a bracket belongs to no slot"),
        ({"a": ["[Ann]() left."]}, "both words and a plain name"),
        ({"a": ["[Ann](a) met [Bo](a)."]}, "the slot 'a' twice"),
    ],
)
def test_bad_examples_are_refused(examples, reason):
    with pytest.raises(SdpError, match=reason):
        unmark_all(examples)


def test_yaml_and_json_give_the_same(tmp_path):
    (tmp_path / "a.yml").write_text(f'sale:\n  - "{SALE["sale"][0]}"\n', "utf-8-sig")
    (tmp_path / "a.json").write_text(json.dumps(SALE, indent="\t"))
    assert read_examples(tmp_path / "a.yml") == read_examples(tmp_path / "a.json") == SALE


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.yml", "sale:\n  - [Ann](a) sold it.\n", r"a.yml, line 2: .*quotation marks"),
        ("a.yml", 'a: ["[Bo](a) left."]\na: ["[Bo](a) sang."]\n', "line 2: found duplicate key"),
        ("a.yml", 'a:\n  - "[Bo](a) left."\n  - "Bo sang."\n', "line 3: .* marks no slot"),
        ("a.yml", "a: !!python/object/apply:os.getcwd []\n", "line 1: could not determine"),
        ("a.yml", "", "a.yml: There are no examples"),
        ("a.json", '{\n"a": [}', "line 2: not JSON"),
    ],
)
def test_a_bad_file_is_named_with_the_line(tmp_path, name, content, message):
    (tmp_path / name).write_text(content)
    with pytest.raises(FormatError, match=message):
        read_examples(tmp_path / name)
