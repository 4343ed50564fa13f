"""The parts of `layout/`, on strings."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp.boundaries.breaks import goes_on
from spacy_sdp.layout.edits import apply
from spacy_sdp.layout.markers import ITEM
from spacy_sdp.layout.mended import Layout
from spacy_sdp.layout.pages import steps


def mended(text):
    return " ".join(Layout([text], goes_on).mended[0].split())


@given(st.lists(st.text("ab ", max_size=4), min_size=1, max_size=6), st.data())
def test_edits_on_pieces_agree_with_edits_on_the_text(pieces, data):
    text = "".join(pieces)
    places = sorted(data.draw(st.sets(st.integers(0, len(text)), max_size=6)))
    edits = [
        (a, b, data.draw(st.text("xy", max_size=2))) for a, b in zip(places[::2], places[1::2])
    ]
    for start, end, new in reversed(edits):
        text = text[:start] + new + text[end:]
    edited = apply(pieces, edits)
    assert "".join(edited) == text and len(edited) == len(pieces)


LINES = ["", "\f", "12", "Annual Report", "It was not", "signed by Ann.", "(b) pets;", "\fThe end."]


@given(st.lists(st.sampled_from(LINES), max_size=12))
def test_steps_keep_every_line_and_skip_no_sentence(lines):
    found = list(steps(lines, goes_on))
    assert [line for step in found for line in [*step.skipped, step.line]] == lines
    assert not any(line.endswith((".", ";")) for step in found for line in step.skipped)


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("de-\nnies", "denies"),
        ("INDEM-\nNIFY", "INDEMNIFY"),
        ("does-\nn't", "doesn't"),
        ("well-\nknown", "well-known"),
        ("Anglo-\nSaxon", "Anglo-Saxon"),
        ("Gumi-\nbased", "Gumi-based"),
        ("a 5-\nyear lease", "a 5-year lease"),
        ("pre-\nand post-war", "pre- and post-war"),
        ("confi rmed", "confirmed"),
        ("an e ff ect", "an effect"),
        ("the staff are off ice", "the staff are off ice"),
        ("Put a <b> tag in rows[0]", "Put a <b> tag in rows[0]"),
        ("It is shown in [3].", "It is shown in [3]."),
        ("<p>10<sup>6</sup> cells</p>", "10^6 cells"),
        ("It ended.\n\fChapter Two\n\nAnn left.", "It ended. Chapter Two Ann left."),
    ],
)
def test_what_is_mended_and_what_is_not(typed, read):
    assert mended(typed) == read


@pytest.mark.parametrize(
    "marker", ["-", "➢", "❑", "★", "o", "§", "\uf0b7", "1.", "(b)", "iv)", "(xlii)", "(aa)", "2.1"]
)
def test_markers(marker):
    assert ITEM.match(f"{marker} Words")["marker"] == marker


@pytest.mark.parametrize(
    "line", ["-5 degrees", "Li. Wei", "2019. Then", "# Title", "[1] Berg", "§ 4 Rent"]
)
def test_what_is_no_item(line):
    assert ITEM.match(line) is None


@pytest.mark.parametrize(
    ("above", "below"),
    [
        ("Results", "Novak found a link."),
        ("Dear Ann,", "Thanks for the letter."),
        ("Ann and Bo,", "were you able to read the letter?"),
        ("I will call on Friday. Best regards, Per", "Thanks for the letter."),
        ("Types of Software That We Have Bought", "Agencies have used two kinds."),
        ("12 Harbour Road", "Bergen, Norway"),
        ("What we learned", "The alarm came too late."),
    ],
)
def test_short_lines_stay_apart(above, below):
    assert not goes_on(above, below, False)


@pytest.mark.parametrize(
    ("above", "below"),
    [
        ("The board met in May. It found no evidence that", "Acme stole it. The case was closed."),
        ("If any provision in this", "Agreement is found to be invalid, the rest stays."),
        ("Ann Berg,", "who founded Acme, did not leave."),
    ],
)
def test_a_sentence_goes_on_inside_its_paragraph(above, below):
    assert goes_on(above, below, False)


def test_a_short_paragraph_is_no_running_header():
    text = "The food is usually that\n\nMine was the best for me\n\ngood at the other place."
    assert "Mine was the best" in mended(text)


@pytest.mark.parametrize(
    "text, read",
    [
        ("See [the terms](https://example.org/a_(b)) first.", "See the terms first."),
        ("It is **not** due.", "It is not due."),
        ("Section [IV](b) and f[i](x.y) stay.", "Section [IV](b) and f[i](x.y) stay."),
        ("So do a**b**c and 2 ** 3 ** 4.", "So do a**b**c and 2 ** 3 ** 4."),
    ],
)
def test_markdown_is_read_without_its_marks(text, read):
    assert mended(text) == read
