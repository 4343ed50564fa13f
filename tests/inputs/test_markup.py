import html

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp import FormatError
from spacy_sdp.inputs import markup

pytest.importorskip("selectolax", reason='needs the extra: pip install ".[markup]"')
pytest.importorskip("markdown_it", reason='needs the extra: pip install ".[markup]"')

PAGE = """<!DOCTYPE html><html><head><meta charset="iso-8859-1"><style>p {}</style></head><body>
<h1>Café news<a href="#top">¶</a></h1><!-- a remark --><script>go("<p>")</script>
<div>Before<p>It is <b>very</b>
   good &amp; cheap.<sup><a href="#n">1</a></sup><p hidden>Not shown</p>after</div>
<ul><li>One<li>Two<br>lines</ul><table><tr><td>Left<td>Right</table>"""
NOTES = """---
title: Notes
---
Plans
=====

We *may* [move](http://example.org/a_b) to `v2`,
and ~~not~~ soon.[^1]

- [x] Pack boxes
  1. Tape them

> Quoted ![a logo](x.png) words

```sh
rm old
```

| Who | What |
|---|---|
| Al | Drives |

[^1]: Probably.
"""


@pytest.fixture(scope="session")
def blocks(read):
    return lambda *arguments: [text for _, text in read(*arguments)]


@pytest.mark.parametrize("name", ["page.HTM", "input"])
def test_html(blocks, name):
    assert (
        blocks(PAGE.encode("cp1252"), name)
        == blocks(PAGE, name)
        == [
            *("Café news", "Before", "It is very good & cheap.", "after"),
            *("One", "Two\nlines", "Left", "Right"),
        ]
    )


@pytest.mark.parametrize("name", ["notes.md", "input"])
def test_markdown(blocks, name):
    with pytest.warns(UserWarning, match="code left out: 1"):
        assert blocks(NOTES, name) == [
            *("Plans", "We may move to v2, and soon.", "Pack boxes", "Tape them", "> Quoted words"),
            *("Who", "What", "Al", "Drives", "Probably."),
        ]


@given(
    st.lists(st.tuples(st.sampled_from(["p", "li", "h2", "td"]), st.text("a<>&;\"'猫", min_size=1)))
)
def test_escaped_text_comes_back(blocks, parts):
    page = "".join(f"<{tag}><i>{html.escape(text)}</i></{tag}>" for tag, text in parts)
    assert blocks(page, "x.html") == [text for _, text in parts]


@given(
    st.lists(
        st.sampled_from([*"<>!/[]&#*`|- \n", "<pre>", "<sup>", "<![", "<a>", "w"]), max_size=25
    ),
    st.sampled_from(["x.html", "x.md"]),
)
@pytest.mark.filterwarnings("ignore")
def test_any_markup_gives_texts_or_our_error(blocks, parts, name):
    try:
        assert all(block == block.strip() != "" for block in blocks("".join(parts), name))
    except FormatError as error:
        assert name in str(error)


def test_deep_nesting_loses_nothing(blocks):
    assert blocks("<div>" * 1500 + "Deep", "x.html") == ["Deep"]
    assert blocks("> " * 30 + "Deep", "x.md") == ["> Deep"]


def test_the_limit_and_a_missing_extra_are_explained(blocks, monkeypatch):
    monkeypatch.setattr(markup, "MAX_MARKUP_CHARS", 100)
    with pytest.raises(FormatError, match="limit of 100"):
        blocks(PAGE, "x.html")
    monkeypatch.setattr(markup, "find_spec", lambda name: None)
    with pytest.raises(FormatError, match=r"x.md: .*\[markup\].*--from text"):
        blocks(NOTES, "x.md")
    assert blocks("# Plans", "x.md", "text") == ["# Plans"]


@pytest.mark.parametrize(
    "page",
    [
        "<p hidden>Old.<p>Ann sang.<p>Bo left.",
        "<ul><li hidden>Old.<li>Ann sang.<li>Bo left.</ul>",
        '<dl><dt style="display: none">Old.<dd>Ann sang.<dt>Bo left.</dl>',
        "<table><tr hidden><td>Old.<tr><td>Ann sang.<td>Bo left.</table>",
        '<p hidden="until-found">Ann sang.<p hidden="">Old.</p>Bo left.',
        '<head><title/><script src="a.js"/></head><p hidden/>Ann sang.<p>Bo left.',
        "<td>Ann sang.</td><td>Bo left.</td>",
    ],
)
def test_an_element_ends_where_a_browser_ends_it(blocks, page):
    assert blocks(page, "x.html") == ["Ann sang.", "Bo left."]


@pytest.mark.parametrize(
    "page, text",
    [
        ("10<sup>6</sup> tons", "10⁶ tons"),
        ("$9<sup>99</sup>", "$9⁹⁹"),
        ("$9<sup>.99</sup>", "$9.99"),
        ('$9<span class="price__cents">99</span>', "$9⁹⁹"),
        ("<b>10</b><sup><i>-3</i></sup> m<sup>2</sup>", "10⁻³ m²"),
        ("2<sup>n</sup> or 10<sup>2.5</sup>", "2^n or 10^2.5"),
        ("3<sup>1</sup>/<sub>2</sub> cups", "3¹/₂ cups"),
        ("101<sub>2</sub> H<sub>2</sub>O 21<sup>st</sup>", "101₂ H2O 21st"),
        ("5<s>0</s>0 or <b>1</b>0", "5 0 or 10"),
        ('in 2019<sup><a href="#n">[3]</a></sup>, timber.<sup>1,2</sup>', "in 2019, timber."),
        ('Rent<sup><a href="#n">see the lease</a></sup>', "Rent see the lease"),
        ("<math><msup><mn>10</mn><mn>6</mn></msup></math>", "10 6"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*struck")
def test_a_number_never_becomes_another(blocks, page, text):
    assert blocks(page, "x.html") == blocks(page, "x.md") == [text]


@pytest.mark.parametrize(
    "head, data, text",
    [
        ('<!-- <meta charset="koi8-r"> --><meta charset=latin1>', b"\x93\xe9\x81", "“é\x81"),
        ('<meta name="x" content="charset=koi8-r"><meta charset="ascii"/>', b"\xe9", "é"),
        ("<script>'<meta charset=koi8-r>'</script><meta charset=l1>", b"\xe9", "é"),
        (f"<style>{'p {} ' * 900}</style><meta charset=koi8-r>", b"\xc4\xc1", "да"),
        ('<meta charset="iso-8859-9">', b"\x93\xfd\x80", "“ı€"),
        ('<META CONTENT="text/html; charset=Shift_JIS" HTTP-EQUIV=Content-Type>', b"\x87\x40", "①"),
        ('<meta charset="euc-jp">', b"\xad\xa1", "①"),
        ('<meta charset="gbk">', b"\x80\xd6\xd0\xa2\xe3", "€中€"),
        ('<meta charset="windows-874">', b"\xa1\x80", "ก€"),
        ('<meta charset="ks_c_5601-1987">', b"\x8c\x63", "똠"),
        ('<meta charset="utf-16">', b"a", "a"),
        ('<?xml version="1.0" encoding="ISO-8859-2"?>', b"\xb3", "ł"),
    ],
    ids=range(12),
)
def test_a_page_s_charset_is_read_as_in_a_browser(blocks, head, data, text):
    assert blocks(f"{head}<p>".encode() + data + b" ok", "x.html") == [f"{text} ok"]


@pytest.mark.parametrize(
    "tag", ["<script>", "<style>", "<select>", "<s>", "<title>", "<p>", "<T>", "</div>", "<!--"]
)
@pytest.mark.parametrize("text", ["Put a {} tag in the page.", "Use List{}."])
def test_a_tag_that_markdown_only_mentions_is_text(blocks, tag, text):
    assert blocks(f"{text.format(tag)}\n\nBo left.", "x.md") == [text.format(tag), "Bo left."]


@pytest.mark.parametrize(
    "paragraphs",
    [
        ["<script> tags run code.", "End them with </script> too."],
        ["<style>", "Bo left."],
        ["<!-- opens a comment.", "Bo left."],
        ["Put it between <script> and </script> tags."],
        ["The class [^a-z] matches the rest."],
        ["[x] marks the spot."],
    ],
)
def test_prose_about_markup_is_kept(blocks, paragraphs):
    assert blocks("\n\n".join(paragraphs), "x.md") == paragraphs


def test_real_html_in_markdown_is_markup(blocks):
    notes = "<script>\ngo()\n\nstop()\n</script>\n\n<div hidden>\n\nOld.</div>\n\n<b>Ann</b> sang."
    assert blocks(notes, "x.md") == ["Ann sang."]
    assert blocks("<div>A <style> tag</div>\n\nBo left.", "x.md") == ["A <style> tag", "Bo left."]
    assert blocks("Use `[^a-z]` or `[^1]`.[^1]\n\n[^1]: So.", "x.md")[0] == "Use [^a-z] or [^1]."


@pytest.mark.parametrize(
    "top", ["Note: the door is open.", "Warning: keep out", "note: Ann sang\n\nBo left too."]
)
def test_prose_between_rules_is_no_front_matter(blocks, top):
    assert blocks(f"---\n{top}\n\n---\nEnd", "x.md") == [*top.split("\n\n"), "End"]


@pytest.mark.parametrize(
    "name, content, message",
    [
        ("x.md", "---\ntitle: We left at dawn.\n---\nHi", "front matter left out: 1"),
        ("x.md", "| a | b |\n|-|-|\n| `x|y` | lost |", "last column left out: 1"),
        ("x.html", "<s>Never closed<p>at all", "struck-out words left out: 4"),
        ("x.html", "<select><option>Red<option>Blue</select>", "ruby left out: 2"),
    ],
)
def test_what_is_left_out_is_counted(blocks, name, content, message):
    with pytest.warns(UserWarning, match=message):
        blocks(content, name)


def test_nesting_has_limits(blocks):
    assert blocks("<pre>" + "<b>" * 3000 + "Deep", "x.html") == ["Deep"]
    assert len(blocks("<table>" + "<tr><td><font size=1>a" * 2000, "x.html")) == 2000
    for name, content, limit in [
        ("x.html", "<div>" * 100_000, "5,000"),
        ("x.html", "".join(f"<p><font size={i}>a" for i in range(200)), "100"),
        ("x.md", "> " * 300 + "Deep", "200"),
    ]:
        with pytest.raises(FormatError, match=f"{name}.*limit of {limit}"):
            blocks(content, name)
