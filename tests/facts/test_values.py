from datetime import date

import spacy
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp.facts import Argument
from spacy_sdp.facts.values import read_amount, read_date

DATES = {
    "2019": "2019",
    "June 2018": "2018-06",
    "March 4, 1920": "1920-03-04",
    "March 4 , 1920": "1920-03-04",
    "the 4th of July, 1776": "1776-07-04",
    "the 1st day of May, 2003": "2003-05-01",
    "Monday, Sept. 3, 2001": "2001-09-03",
    "25 December 800": "0800-12-25",
    "the summer of 1969": "1969",
    "mid-2004": "2004",
    "2020-02-29": "2020-02-29",
    "13/04/2020": "2020-04-13",
    "4/13/2020": "2020-04-13",
    "4.4.2020": "2020-04-04",
}
NO_DATES = [
    *("May 9", "yesterday", "last year", "03/04/2020", "the 1990s", "1990-1995", "2011-12"),
    *("June 31, 2018", "12 May 44", "1200 BC", "1500 m", "10.5", "before 2019", "since 2019"),
    *("about 1850", "the 2019 budget", "Windows 2000", "$2019", "5000", "0/0/2020", ""),
]
AMOUNTS = {
    "$7.5bn": (7.5e9, "USD"),
    "$ 5 million": (5e6, "USD"),
    "US$1.1 billion in cash": (1.1e9, "USD"),
    "£40m": (4e7, "GBP"),
    "about €1,250,000.50": (1250000.5, "EUR"),
    "NOK 30 million": (3e7, "NOK"),
    "$5 million CAD": (5e6, "CAD"),
    "twenty-five million dollars": (2.5e7, "USD"),
    "two hundred thousand euros": (2e5, "EUR"),
    "a million dollars": (1e6, "USD"),
    "a fine of $2019": (2019, "USD"),
    "a $3 million fine": (3e6, "USD"),
    "¥300": (300, None),
    "a 9% stake": (9, "%"),
    "51 per cent of Zenith": (51, "%"),
    "-5%": (-5, "%"),
    "1,200": (1200, None),
}
NO_AMOUNTS = [
    *("Zenith", "2019", "Boeing 747", "20 employees", "5 m", "one", "five pounds", "June 4"),
    *("$5 to $7 million", "$5-7 million", "$5 to 7 million", "more than $5", "$5 or more"),
    *("half a million dollars", "one hundred and five dollars", "€1.234,50", "$5 mil", "3M"),
    *("a firm with $5 million", "$5 in cash and $2 in stock", "in excess of $5", "the age of 30"),
    *("5 percentage points", "$5 Hong Kong dollars", ""),
]


def test_dates_are_as_exact_as_the_text():
    assert {text: read_date(text) for text in DATES} == DATES


def test_no_date_is_guessed():
    assert [text for text in NO_DATES if read_date(text)] == []


def test_amounts_have_their_scale_and_unit():
    assert {text: read_amount(text) for text in AMOUNTS} == AMOUNTS


def test_no_amount_is_guessed():
    assert [text for text in NO_AMOUNTS if read_amount(text)] == []


def test_an_argument_has_the_values_of_its_phrase():
    doc = spacy.blank("en")("$7.5bn in June 2018")
    price, when = Argument(doc[0], doc[:-3]), Argument(doc[-2], doc[-2:])
    assert (price.amount, price.unit, price.date) == (7.5e9, "USD", None)
    assert (when.amount, when.unit, when.date) == (None, None, "2018-06")


@given(
    st.dates(date(1000, 1, 1), date(2099, 12, 31)),
    st.sampled_from(["%B %d, %Y", "%d %b %Y", "%Y-%m-%d", "%A, %d %B %Y"]),
)
def test_a_written_date_is_read_back(day, form):
    assert read_date(day.strftime(form)) == day.isoformat()


@given(st.integers(0, 10**12))
def test_a_written_sum_is_read_back(cents):
    assert read_amount(f"${cents // 100:,}.{cents % 100:02}") == (cents / 100, "USD")


@given(
    st.lists(
        st.sampled_from(
            ["$", "5", "2019", "May", "31", ",", ".", "-", "m", "million", "%", "of", "the", "٣"]
        ),
        max_size=5,
    )
)
def test_nothing_is_both_a_date_and_an_amount(words):
    text = " ".join(words)
    assert not (read_date(text) and read_amount(text))
