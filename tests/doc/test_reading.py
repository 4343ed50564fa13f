import unicodedata

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp.doc.glue import cut_glued_tokens
from spacy_sdp.doc.reading import ADDRESS, URL, read_english, read_sentences
from spacy_sdp.doc.segments import segment_doc

NLP = spacy.blank("en")
CUTTING = spacy.blank("en")
cut_glued_tokens(CUTTING)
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
        ("It is safe.[citation needed]", "It is safe ."),
        ("It is safe [dead link], we hear", "It is safe , we hear"),
        ("Some[who?] doubt it,[note 4] or did.[b]", "Some doubt it , or did ."),
        ("It sank.[3]:45 We swam", "It sank . | We swam"),
        ("It sank[3]and rose", "It sank and rose"),
        ("He [the old cook] left", "He [ the old cook ] left"),
        ("we didnot pay", "we did not pay"),
        ("WE WILLNOT PAY", "we will not pay"),
        ("it was notpaid and I didn'tcall", "it was not paid and I did n't call"),
        ("Thisis one ofthe best", "This is one of the best"),
        ("a notable notice, nevertheless", "a notable notice , nevertheless"),
        ("It shut in 2019.It reopened", "It shut in 2019 . | It reopened"),
        ("It shut.[2][3]Owls came", "It shut . | Owls came"),
        ("It is safe.[citation needed]We hope", "It is safe . | We hope"),
        (
            "Is it late?Trains ran (twice).The end",
            "Is it late ? | Trains ran ( twice ) . | The end",
        ),
        ("i paid.they didnot", "i paid . | they did not"),
        ("In 2019,prices rose;wages fell", "In 2019 , prices rose ; wages fell"),
        ("1.Open the lid", "Open the lid"),
        ("Call IO.Read on the U.S.Army list", "Call IO.Read on the U.S.Army list"),
        ("Use Yahoo!Mail now", "Use Yahoo!Mail now"),
        ("See https://example.org/v2.The?Id now", f"See {URL} now"),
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


PIECES = "2019|.|?|,|;|(|)|[|]|[3]|[a]|It|The|the|didnot|cats|BBC|n't|-|\u200b| |\n|[note |a@b.org"
GLUED = st.lists(st.sampled_from([*PIECES.split("|"), "[dead link]"]), max_size=12).map("".join)


def test_two_sentences_share_the_token_that_holds_their_boundary():
    first, second = read_sentences(NLP("It shut in 2019.It reopened"), 200, normalise=True)
    assert (first.indices, second.indices) == ([0, 1, 2, 3, 3], [3, 4])


@given(GLUED)
def test_readings_of_glued_text_follow_their_tokens(text):
    doc = NLP(text)
    readings = read_sentences(doc, 200, normalise=True)
    indices = [i for reading in readings for i in reading.indices]
    assert indices == sorted(indices)
    assert all(word.strip() for reading in readings for word in reading.words)
    if len(readings) == len(segments := segment_doc(doc)):
        # A citation mark may reach from one sentence into the next.
        assert readings == list(map(read_english, segments)) or ("[" in text and segments[1:])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("We didnot pay in 2019.It shut.", "We did not pay in 2019 . | It shut ."),
        (
            "It sells timber.[12] Acme.[2][3]We",
            "It sells timber . [ 12 ] | Acme . [ 2 ] [ 3 ] | We",
        ),
        ("It is safe.[citation needed]", "It is safe . [ citation needed ]"),
        ("See www.example.org/v2.The,page", "See www.example.org/v2.The,page"),
    ],
)
def test_the_cutting_tokenizer_gives_each_part_a_token(text, expected):
    assert " | ".join(" ".join(s.words) for s in segment_doc(CUTTING(text))) == expected


@given(GLUED)
def test_the_cutting_tokenizer_keeps_the_text_and_the_old_cuts(text):
    doc = CUTTING(text)
    assert doc.text == text
    assert {token.idx for token in NLP(text)} <= {token.idx for token in doc}


def test_a_pipeline_with_the_cutting_tokenizer_can_be_saved(tmp_path):
    CUTTING.to_disk(tmp_path)
    assert len(spacy.load(tmp_path)("didnot pay")) == 2


def test_a_stop_is_parted_from_a_decomposed_accent():
    text = "She sold the café. René left (to José.)"
    tokens = CUTTING(unicodedata.normalize("NFD", text))
    assert [unicodedata.normalize("NFC", t.text) for t in tokens] == [t.text for t in NLP(text)]
