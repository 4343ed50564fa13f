import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp.cli.parsing.plain_text import MAX_TEXT, pieces, texts


def cut(text, unit="auto"):
    return list(texts(text.split("\n"), unit))


@pytest.mark.parametrize(
    "text, expected",
    [
        ("Ann signed the\nnew lease.\n\n\nBo left.", ["Ann signed the new lease.", "Bo left."]),
        ("Yesterday Ann met\nBo in town.", ["Yesterday Ann met Bo in town."]),
        ("Ann sang.\nBo left.\nThe end", ["Ann sang.", "Bo left.", "The end"]),
        ("Prices rise\nMayor resigns", ["Prices rise", "Mayor resigns"]),
        ("see you soon\nok thanks", ["see you soon", "ok thanks"]),
        ("He left.\nShe sang.\nWe all\nclapped.", ["He left. She sang. We all clapped."]),
        ("He left.\nShe met Mr.\nLee there.", ["He left. She met Mr. Lee there."]),
        ("我们今天去\n公园。", ["我们今天去公园。"]),
        ("  \n\t\n", []),
    ],
)
def test_wrapped_lines_are_joined_and_others_kept_apart(text, expected):
    assert cut(text) == expected


def test_a_given_unit_overrides_the_guess():
    assert cut("Prices rise\nMayor resigns", "paragraph") == ["Prices rise Mayor resigns"]
    assert cut("Ann signed the\nlease.", "line") == ["Ann signed the", "lease."]


@pytest.mark.parametrize("width", [25, 72, 10**6])
@pytest.mark.parametrize("unit", ["auto", "paragraph"])
def test_text_without_blank_lines_is_cut_between_sentences(width, unit):
    text = " ".join(f"Then Mr. Lee of the U.S. Navy counted {i} ships." for i in range(1500))
    found = cut(textwrap.fill(text, width), unit)
    assert " ".join(found) == text
    assert all(len(piece) <= MAX_TEXT and piece.endswith("ships.") for piece in found)


def test_an_endless_file_gives_texts_as_it_goes():
    def lines():
        yield from ["word " * 10] * 1000
        raise AssertionError("read too far ahead")

    assert next(texts(lines(), "auto")).startswith("word word")


def test_a_run_without_spaces_is_cut_at_the_limit():
    assert [len(piece) for piece in pieces("x" * (2 * MAX_TEXT + 1))] == [MAX_TEXT, MAX_TEXT, 1]


@given(
    st.lists(
        st.tuples(st.text("aB. \t。我", max_size=6), st.sampled_from([1, 1, 4000])), max_size=8
    ),
    st.sampled_from(["auto", "paragraph", "line"]),
)
def test_no_character_is_lost(parts, unit):
    lines = [text * times for text, times in parts]
    found = list(texts(lines, unit))
    assert "".join("".join(found).split()) == "".join("".join(lines).split())
    assert all(0 < len(text) <= MAX_TEXT for text in found)
