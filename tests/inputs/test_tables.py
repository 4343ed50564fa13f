import csv
import io
import json
from itertools import chain, repeat

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp import FormatError
from spacy_sdp.formats import limits
from spacy_sdp.inputs.tables import read_table

pytestmark = pytest.mark.filterwarnings("ignore:.*(names of the columns|title above)")

TEXTS = [("a1", "The room was noisy, and cold."), ("a2", 'They said "no"; we left.\nFor good.')]
ROWS = [[id, text, "poor"] for id, text in TEXTS]


def saved(rows, delimiter=",", **options):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, **options).writerows(rows)
    return stream.getvalue()


@pytest.mark.parametrize("name", ["in.csv", "in.tsv", "in.txt", "input"])
@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize(
    "top",
    [
        [["id", "text", "label"]],
        [["ID", " Review Text", "Label"]],
        [["", "body", "label"]],
        [["Ticket No", "What went wrong?", "Grade"]],
        [["Guests", "", ""], ["", "", ""], ["id", "text", "label"]],
        [],
    ],
)
def test_tables_as_programs_save_them(read, name, delimiter, top):
    assert read(saved(top + ROWS, delimiter).encode("utf-16"), name) == TEXTS


@given(
    st.lists(
        st.text('ab ,;\t"\n猫', max_size=8).map(lambda text: f"x{text}"), min_size=1, max_size=5
    ),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_the_csv_module_writes_comes_back(read, texts, delimiter, quoting):
    # With tabs and line breaks, a cell of TSV can look just like rows of unquoted TSV.
    texts = [text.replace("\t", " ") if "\n" in text else text for text in texts]
    rows = [["id", "text", "n"], *([f"r{i}", text, i] for i, text in enumerate(texts))]
    content = saved(rows, delimiter, quoting=quoting)
    assert read(content, "in.csv") == [(f"r{i}", text) for i, text in enumerate(texts)]


@given(st.text('a1 ,;\t"\n', max_size=40), st.sampled_from(["", "id,text\n", "text\tb\n"]))
@pytest.mark.filterwarnings("ignore")
def test_any_content_gives_texts_or_our_error(read, content, header):
    try:
        assert all(
            text in content.replace('""', '"') + content
            for _, text in read(header + content, "x.csv")
            if '"' not in text
        )
    except FormatError as error:
        assert "x.csv" in str(error)


def test_quotation_marks_in_unquoted_tsv_are_text(read):
    texts = ['"Great" is too much', '"Never again, I said', "It was fine", 'A screen of 12"']
    content = "".join(f"{i}\t{text}\tneg\n" for i, text in enumerate(texts, 1))
    assert [text for _, text in read(content)] == texts


@pytest.mark.parametrize("header", ["", "text\n", "Comments\n"])
def test_one_column_needs_no_quotes(read, header):
    texts = ["Well, it broke.", "We left, and so did they.", "No, thanks."]
    assert [text for _, text in read(header + "\n".join(texts), "in.csv")] == texts


@pytest.mark.filterwarnings("ignore:.*remarks")
def test_a_table_without_a_header_may_have_remarks_and_a_quoted_first_row(read):
    assert read("# Exported today\n# By Al\n" + saved(ROWS[::-1], "\t")) == TEXTS[::-1]


def test_a_column_that_starts_empty_is_still_the_text(read):
    assert read("id,comment,label\n1,,good\n", "in.csv") == [("1", "")]


def test_other_columns_stay_in_the_record(open_input):
    [text] = open_input("sep=;\nn;text;n;\n1;It works.;2;\n", "in.csv").items()
    assert json.loads(text.record) == {"n": "1", "text": "It works.", "n (3)": "2", "4": ""}


def test_the_column_is_named_or_the_choices_are_listed(read):
    content = "key,title,body\nk,A day at the sea,We swam and then we ate.\n"
    with pytest.raises(FormatError, match="(?s)--text-field.*'title'.*'body', as in 'We swam"):
        read(content, "in.csv", text_field="tilte")
    with pytest.raises(FormatError, match="(?s)several fields.*'title'.*'body'"):
        read(content, "in.csv")
    assert read(content, "in.csv", text_field="Title") == [("k", "A day at the sea")]
    assert read(content, text_field="3", id_field="title")[0][0] == "A day at the sea"


def test_a_choice_among_prose_columns_is_told(read):
    with pytest.warns(UserWarning, match="from 'review', and not from 'shop'"):
        [(_, text)] = read("shop,review\nThe Old Mill,The bread there is always stale.\n", "in.csv")
    assert text.startswith("The bread")


@pytest.mark.parametrize(
    "last, message",
    [
        ("2,Well, it broke,neg", "line 3: found 4 cells"),
        ('2,"It was cut', "line 3: .*never closed"),
        ('2,"He said "no" twice",neg', "line 3: a quoted cell is broken"),
        ("2", 'line 3: .* "text"'),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_broken_rows_are_refused(read, last, message):
    with pytest.raises(FormatError, match=f"in.csv, {message}"):
        read(f"id,text,label\n1,It works.,pos\n{last}\n", "in.csv")


def test_a_short_row_is_told(read):
    with pytest.warns(UserWarning, match="line 2: found 2 cells"):
        read("id,text,label\n1,It works.\n2,It fails.,neg\n", "in.csv")


def test_tsv_without_a_header_may_be_ragged(open_input):
    content = "It works well.\ta\nIt fails often.\tb\tc\nWe all left.\td\n"
    with pytest.warns(UserWarning, match="line 2: found 3 cells"):
        texts = list(open_input(content, "in.tsv").items())
    assert json.loads(texts[1].record) == {"1": "It fails often.", "2": "b", "3": "c"}


def test_rows_stream_and_a_cell_has_a_limit(read, monkeypatch):
    lines = enumerate(chain(["id,text"], repeat("1,It goes on.")), 1)
    assert next(read_table(lines, "endless", ",", None)).value["text"] == "It goes on."
    assert len(read(f'id,text\n1,"{"word " * 40_000}"\n', "in.csv")[0][1]) == 200_000
    monkeypatch.setattr(limits, "MAX_LINE_CHARS", 1000)
    lines = enumerate(chain(["id,text", '1,"open'], repeat("and on")), 1)
    with pytest.raises(FormatError, match="line 2: .*1,000"):
        next(read_table(lines, "endless", ",", None))


@pytest.mark.parametrize("first", ["Ann,Wrong answer", "Ann,Great", "Bo,No comment", "Bad review"])
def test_a_first_row_that_only_ends_like_a_name_needs_a_choice(read, first):
    below = "Cy,It broke on the first day.\n" if "," in first else "It broke on the first day.\n"
    name = first.split(",")[-1]
    with pytest.raises(FormatError, match=f"line 1: .*or be a record.*{name}.*--text-field"):
        read(f"{first}\n{below}", "in.csv")
    assert read(f"{first}\n{below}", "in.csv", text_field=name)[0][1].endswith("first day.")


def test_a_first_row_with_a_usual_name_is_the_header_and_is_shown(read):
    with pytest.warns(UserWarning, match="line 1 for the names.*'Hotel', 'Review'"):
        assert len(read("Hotel,Review\nRitz,It was cold all night.\n", "in.csv")) == 1


@pytest.mark.parametrize("header", ["Name,Review Text", "n,text", "Grade,Comment", "title,body"])
@pytest.mark.filterwarnings("error")
def test_a_plain_header_needs_no_warning(read, header):
    assert read(f"{header}\n4,It broke on the first day.\n", "in.csv")[0][1].endswith("day.")


@given(
    st.lists(st.text('a ,"\r\n', max_size=8).map(lambda text: f"{text}x{text}"), min_size=1),
    st.sampled_from(["\n", "\r\n"]),
)
def test_a_cell_is_just_what_the_csv_module_reads(read, texts, end):
    content = saved([["id", "text"], *enumerate(texts, 1)]).replace("\r\n", end)
    expected = list(csv.reader(io.StringIO(content, newline="")))[1:]
    assert read(content, "in.csv") == list(map(tuple, expected))


@pytest.mark.parametrize(
    "row, text",
    [
        ('1, "Yes" she said.', ' "Yes" she said.'),
        ('1,"Yes" she said.', '"Yes" she said.'),
        ('1, "Yes, sir," she said.', ' "Yes, sir," she said.'),
        ('1, "Never she said.', ' "Never she said.'),
        ('1, "Yes, sir" ', "Yes, sir"),
        ('1, She said "yes".', ' She said "yes".'),
    ],
)
def test_a_typed_cell_may_open_with_a_quotation(read, row, text):
    assert read(f'id,text\n{row}\n2,"No"\n', "in.csv") == [("1", text), ("2", "No")]


@pytest.mark.parametrize("rows", [",,kg\na,It works.,2", "a,It works.,2\nTotal,,2"])
def test_a_row_of_units_or_totals_is_told(read, rows):
    with pytest.warns(UserWarning, match="units or totals"):
        assert ("a", "It works.") in read(f"id,text,weight\n{rows}\n", "in.csv")
