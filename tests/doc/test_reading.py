import unicodedata

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp.doc.reading import ADDRESS, URL, read_sentences

NLP = spacy.blank("en")
PROSE = "Dr. Núñez doesn't sell the well-known café's stamps (or cards), I'm told."


def read(text):
    return " | ".join(" ".join(s.words) for s in read_sentences(NLP(text), 200, normalise=True))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("i didnt order this", "i did n't order this"),
        ("im sure theyre late", "i 'm sure they 're late"),
        ("id like my id back", "i 'd like my id back"),
        ("THE SHOP DOESN'T.", "the shop does n't ."),
        ("WE CANNOT AND WONT", "we can not and wo n't"),
        ("We DON'T sell it", "We DO n't sell it"),
        ("The Shop Doesn'T Sell Stamps", "the shop does n't sell stamps"),
        ("mr. lee left the u.s. in may", "mr. lee left the u.s. in may"),
        ("MR. LEE LEFT ACME CORP. TODAY.", "mr. lee left acme corp. today ."),
        ("we met mr.", "we met mr ."),
        ("Ann is in New York", "Ann is in New York"),
        ("O'Neil wants rock'n'roll", "O'Neil wants rock'n'roll"),
        ("(b) notify the landlord;", "notify the landlord ;"),
        ("2. Press the button", "Press the button"),
        ("iv) Press the button", "Press the button"),
        ("• Press the button", "Press the button"),
        ("- [x] Press the button", "Press the button"),
        ("-5 is cold", "-5 is cold"),
        ("2 dogs barked", "2 dogs barked"),
        ("2.5 dogs barked", "2.5 dogs barked"),
        ("J. Smith left", "J. Smith left"),
        ("e. coli grows", "e. coli grows"),
        ("It failed in 1959.[3][4]", "It failed in 1959 ."),
        ("Dams fail [3], we hear", "Dams fail , we hear"),
        ("Dams fail [3, 4] at times", "Dams fail at times"),
        ("It is shown in [3]", "It is shown in [ 3 ]"),
        ("Visit https://example.org/faq or ask a.b@example.org", f"Visit {URL} or ask {ADDRESS}"),
        ("Visit example.org now", f"Visit {URL} now"),
        ("It is an exam-\nple of it", "It is an example of it"),
        ("It is an exam\u00ad\r\nple of it", "It is an example of it"),
        ("It is pre-\nand post", "It is pre- and post"),
        ("It is good -\nand cheap", "It is good - and cheap"),
    ],
)
def test_readings(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize("apostrophe", "’‘ʼ´`′")
def test_any_apostrophe_reads_like_the_plain_one(apostrophe):
    assert read(PROSE.replace("'", apostrophe)) == read(PROSE)


@given(st.lists(st.tuples(st.integers(0, len(PROSE)), st.sampled_from("\u200b\u00ad\u2060\ufeff"))))
def test_invisible_characters_change_nothing(insertions):
    text = PROSE
    for place, character in sorted(insertions[:4], reverse=True):
        text = text[:place] + character + text[place:]
    assert read(unicodedata.normalize("NFD", text)) == read(PROSE)


@given(st.text("aIn'ts´.-[]3() \n\u200b\u0301", max_size=25))
def test_a_reading_has_words_in_the_order_of_its_tokens(text):
    doc = NLP(text)
    for segment in read_sentences(doc, 200, normalise=True):
        assert segment.words and all(word.strip() for word in segment.words)
        assert len(segment.words) == len(segment.indices)
        assert segment.indices == sorted(segment.indices)
    assert doc.text == text
