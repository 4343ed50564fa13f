"""Every word that a generated file shows is in a text, or is counted in a warning.

Each `@` of a template becomes a word of its own. `OLD` stands for words that are not shown.
"""

import csv
import io
import re
import warnings
from itertools import count

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp import FormatError

INLINE = [
    *("@", "@:", '"@', "@.”", "<b>@</b>", "@<br>@", "<a href=x>@</a>", "<s>@</s>", "<q>@</q>"),
    *("@ <sup>@</sup>", "@ <sup><a href=#n>@</a></sup>", "<span hidden>OLD</span>", "@ < @"),
    *("<svg><text>@</text></svg>", "<!-- OLD -->", "@ &amp; @", "<ruby>@<rt>@</rt></ruby>"),
]
HTML = [
    *("<p>{}", "<p>{}</p>", "<h2>{}</h2>", "<div>{}", "</div><div>{}</div>", "<pre>{}</pre>"),
    *("<p hidden>OLD<p>{}", "<ul><li hidden>OLD<li>{}<li>@</ul>", "<ol><li>{}<ul><li>@"),
    *("<table><tr><td>{}<td hidden>OLD<td>@</table>", "<blockquote>{}</blockquote>"),
    *('<p hidden="until-found">{}', "<script>OLD</script><p>{}", "<dl><dt>{}<dd>@</dl>"),
    *("<p><select><option>@</select>{}", "<p><i>{}", "<p>(a) {}", "<style/><p>{}"),
]
MENTIONS = [
    *("@ <script> @", "@ <style> @", "@ <select> @", "@ <s> @", "@ <textarea> @", "@ <@>"),
    *("`[^@]`", "[^@]", "*@*", "~~@~~", "[@](x)", "@ <template> @", "@ <del> @"),
]
MARKDOWN = [
    *(
        "{}",
        "# {}",
        "- {}\n  1. @",
        "> {}",
        "---\n{}\n\n---",
        "---\n@: @.\n@ {}\n---",
        "<style> {}",
    ),
    *("| @ | @ |\n|-|-|\n| {} | @ |", "{}\n(a) @\n(b) @", "<div>\n\n{}\n\n</div>", "- [x] {}"),
]
CELLS = ["@", "@ @", '"@" @', "@, @", "@;@", "@\n@", "@\r\n@", " @", "Wrong answer", "@ comment"]


def documents(blocks, inline):
    line = st.lists(st.sampled_from(inline), min_size=1, max_size=3).map(" ".join)
    block = st.builds(
        lambda outer, inner: outer.format(f"@ {inner}"), st.sampled_from(blocks), line
    )
    return st.lists(block, min_size=1, max_size=6).map("\n\n".join)


def numbered(template):
    numbers = count()
    return re.sub("@", lambda _: f"w{next(numbers)}x", template)


def words(text):
    return re.findall(r"w\d+x", text)


def read_with_warnings(open_input, content, name, **settings):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        texts = list(open_input(content, name, **settings).items())
    return texts, " ".join(str(warning.message) for warning in caught)


@given(
    st.tuples(documents(HTML, INLINE), st.just("x.html"))
    | st.tuples(documents(MARKDOWN, INLINE + MENTIONS), st.just("x.md"))
)
def test_pages_and_markdown(open_input, document):
    pytest.importorskip("selectolax", reason='needs the extra: pip install ".[markup]"')
    content, name = numbered(document[0]), document[1]
    texts, told = read_with_warnings(open_input, content, name)
    found = " ".join(text.text for text in texts)
    counted = sum(map(int, re.findall(r"left out: (\d+)", told)))
    assert "OLD" not in found
    assert words(found) == [word for word in words(content) if word in found]
    assert len(words(content)) - len(words(found)) == counted


@given(
    documents(["{}", "- {}", "  (a) {}", "{}\n@.\n@.", "\n\n{}"], ["@", "@:", '"@', '@."', "@;"])
)
def test_plain_text(open_input, template):
    content = numbered(template)
    texts = list(open_input(content, "x.txt", "text").items())
    assert [word for text in texts for word in words(text.text)] == words(content)
    assert all(text.text in "\n".join(content.split("\n")[text.line - 1 :]) for text in texts)


@given(
    st.lists(st.tuples(st.sampled_from(["Ann", "@", "7"]), st.sampled_from(CELLS)), min_size=1),
    st.sampled_from([[], [("name", "text")]]),
    st.sampled_from([("x.csv", ","), ("x.csv", ";"), ("x.tsv", "\t")]),
)
def test_tables(open_input, rows, header, kind):
    stream = io.StringIO()
    csv.writer(stream, delimiter=kind[1]).writerows(header + [*rows, ("Bo", "It broke at once.")])
    content = numbered(stream.getvalue())
    try:
        texts = list(open_input(content, kind[0], text_field="2").items())
    except FormatError as error:
        assert not header and "or be a record" in error.cause
    else:
        assert words(content) == words(" ".join(text.record for text in texts))
        assert len(texts) == len(rows) + 1
