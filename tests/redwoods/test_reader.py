import sys
from collections import Counter
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from spacy_sdp.errors import FormatError, SdpError
from spacy_sdp.redwoods import read_profile

OWLS = "Owls hoot", "Owls hoot", "_owl_n_1 0 h4 x3; _hoot_v_1 1 h1 e2 ARG1=x3"
FORMULA = "⌊×\\pi×⌋ hoot", "<math/>|NN|⌊×\\pi×⌋ hoot", OWLS[2]
WORDLESS = "Hm", "Hm", "unknown 0 h1 e2 ARG=u3"
BROKEN = "Owls", "Owls", "_owl_n_1 0 h4 x3 ]"


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def write_semi(folder):
    folder.mkdir(parents=True)
    (folder / "erg.smi").write_text("include: surface.smi\n")
    (folder / "surface.smi").write_text(
        "predicates:\n"
        "  _hoot_v_1 : ARG0 e, ARG1 h.\n"
        "  _hoot_v_1 : ARG0 e, ARG1 x, ARG2 x.\n"
        "  _hoot_v_1 : ARG0 e, ARG1 i { NUM pl }, [ ARG2 p ].\n"
    )


def test_compressed_and_windows_tables_read_like_plain_ones(make_profile):
    folder = make_profile(OWLS, OWLS)
    plain = list(read_profile(folder))
    assert [sentence.id for sentence in plain] == ["1", "2"]
    for name in "item", "parse", "result":
        table = folder / name
        table.write_bytes(b"\xef\xbb\xbf" + table.read_bytes().replace(b"\n", b"\r\n") + b"\r\n")
    assert list(read_profile(folder)) == plain
    for name in "item", "parse", "result":
        (folder / name).unlink()
    assert list(read_profile(make_profile(OWLS, OWLS, compress=True))) == plain


def test_the_preferred_result_is_taken_or_else_the_first(make_profile):
    folder = make_profile(OWLS)
    first = (folder / "result").read_text()
    (folder / "result").write_text(first + first.replace("@0@", "@1@").replace("ARG1", "ARG2"))
    assert [s.graph.edges[0].label for s in read_profile(folder)] == ["ARG1"]
    (folder / "preference").write_text("10@1@0\n10@2@1\n")
    assert [s.graph.edges[0].label for s in read_profile(folder)] == ["ARG2"]


def test_skipped_items_are_counted_by_cause(make_profile, caplog):
    folder = make_profile("Hoot owls the", FORMULA, OWLS, WORDLESS, BROKEN, OWLS)
    edit(folder / "parse", "60@6@(1, 0, 1,", "60@6@(1, 4, 5,")
    report = Counter()
    assert [sentence.id for sentence in read_profile(folder, report=report)] == ["3"]
    assert report == {
        "no analysis": 1,
        "formula, code or image for a word": 1,
        "no word for the top": 1,
        "unreadable MRS": 1,
        "no readable tokens": 1,
    }
    assert "skipped 5" not in caplog.text
    list(read_profile(folder))
    assert caplog.text.count("skipped 5 of 6 items") == 1
    assert "unreadable MRS: 1" in caplog.text


@pytest.mark.parametrize("place", ["tsdb/redwoods-semi", "etc", "data/redwoods-semi", "given"])
def test_senses_have_the_types_of_the_fitting_synopsis(make_profile, tmp_path, monkeypatch, place):
    write_semi(tmp_path / place)
    monkeypatch.setenv("SDP_DATA", str(tmp_path / "data"))
    semi = tmp_path / "given" / "erg.smi" if place == "given" else None
    [sentence] = read_profile(make_profile(OWLS), semi)
    assert sentence.graph.senses == {0: "n:x", 1: "v:e-i-p"}


def test_without_a_semi_senses_have_the_types_of_the_mrs(make_profile, caplog):
    [sentence] = read_profile(make_profile(OWLS))
    assert sentence.graph.senses[1] == "v:e-x"
    assert "found no SEM-I" in caplog.text


@pytest.mark.parametrize("name, cause", [("absent.smi", "cannot be read"), ("item", "not a SEM-I")])
def test_a_wrong_semi_is_refused(make_profile, name, cause):
    folder = make_profile(OWLS)
    with pytest.raises(FormatError, match=cause):
        list(read_profile(folder, folder / name))


@pytest.mark.parametrize(
    "table, old, new, message",
    [
        ("item", "2@", "2@@", "item, line 2: expected 2 fields, found 3"),
        ("item", "2@Owls", "2@\\qOwls", "item, line 2: invalid escape"),
        ("parse", "20@2@", "20@7@", "parse, line 2: the item table lacks '7'"),
        ("result", "20@0@", "70@0@", "result, line 2: the parse table lacks '70'"),
        ("relations", "p-input", "p-other", "relations: the column parse.p-input is not declared"),
        ("relations", "item:", "?", "relations: not a profile's schema"),
    ],
)
def test_a_damaged_table_is_named(make_profile, table, old, new, message):
    folder = make_profile(OWLS, OWLS)
    edit(folder / table, old, new)
    with pytest.raises(FormatError, match=message):
        list(read_profile(folder))


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.sampled_from(["parse", "result", "relations"]), st.data())
def test_any_damage_gives_a_sentence_a_skip_or_a_format_error(make_profile, table, data):
    folder = make_profile(OWLS)
    text = (folder / table).read_text()
    start = data.draw(st.integers(0, len(text)))
    end = start + data.draw(st.integers(0, 8))
    (folder / table).write_text(
        text[:start] + data.draw(st.text('[]<>:#" 9h', max_size=2)) + text[end:]
    )
    report = Counter()
    with suppress(FormatError):
        assert len(list(read_profile(folder, report=report))) + report.total() == 1


def test_a_truncated_or_missing_table_is_named(make_profile):
    folder = make_profile(OWLS, compress=True)
    table = folder / "result.gz"
    table.write_bytes(table.read_bytes()[:-20])
    with pytest.raises(FormatError, match="result.gz: cannot be read"):
        list(read_profile(folder))
    table.unlink()
    with pytest.raises(FormatError, match="has no result table"):
        list(read_profile(folder))


def test_a_folder_that_is_no_profile(make_profile):
    folder = make_profile(OWLS)
    with pytest.raises(FormatError, match="Name the profiles inside it, such as .*tiny"):
        list(read_profile(folder.parent))
    with pytest.raises(FormatError, match="no such folder"):
        list(read_profile(folder / "absent"))


def test_the_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "delphin.tsdb", None)
    with pytest.raises(SdpError, match=r"pip install .*\[redwoods\]"):
        list(read_profile(tmp_path))
