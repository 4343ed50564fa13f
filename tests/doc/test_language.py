import gzip
import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp import formats
from spacy_sdp.doc.language import LanguageCheck, LanguageWarning, foreign_stretch

TOKENIZER = spacy.blank("en").tokenizer
SPANISH = "Los vecinos quieren que el ayuntamiento arregle la calle antes del invierno."


def foreign_language(words):
    return (foreign_stretch(words) or [None])[0]


def words(text):
    return [token.text for token in TOKENIZER(text)]


@pytest.mark.parametrize(
    "text, name",
    [
        (SPANISH, "Spanish"),
        (SPANISH.upper(), "Spanish"),
        ("Nous avons raté le dernier train pour Lyon.", "French"),
        ("Ich habe den Schlüssel nicht gefunden.", "German"),
        ("Non abbiamo ancora ricevuto il pacco che hai spedito.", "Italian"),
        ("Ik heb het boek nog niet gelezen.", "Dutch"),
        ("我们明天用 Python 重写这个程序。", "Chinese"),
        ("駅まで歩きました。", "Japanese"),
        ("Поезд опоздал.", "Cyrillic"),
        ("وصل القطار متأخرا", "Arabic"),
    ],
)
def test_languages_are_named(text, name):
    assert name in foreign_language(words(text))


@pytest.mark.parametrize(
    "text",
    [
        "El perro duerme.",
        "¿Dónde vives?",
        "Me gusta el café.",
        "María compró un coche nuevo.",
        "Mi hermano trabaja en una tienda.",
        "Je suis fatigué.",
        "Le chat dort.",
        "Der Hund schläft.",
        "Die Katze sitzt auf der Matte.",
        "Das ist gut.",
        "Eu não sei.",
        "他来了。",
        "Tôi không biết đường.",
        "Pociąg się spóźnił.",
    ],
)
def test_short_sentences_count_where_they_are_clear(text):
    assert foreign_language(words(text))


@pytest.mark.parametrize(
    "text",
    [
        "José de la Cruz met Ursula von der Leyen in Rio de Janeiro.",
        "María del Carmen García y López",
        "El Niño hits Los Angeles",
        "Der Spiegel reports losses.",
        "Иван Петров",
        "王小明",
        "Our office in 北京市朝阳区 opened.",
        "Please call Иван Петров or 王小明.",
        "Crème brûlée à la carte",
        "Lee et al. propose de novo assembly",
        'She said "no hay de qué" and left the room.',
        "teh recieved pakage wsa brokn adn i wnat refnd",
        "im gonna die lol",
        "yo ya son won",
        "for el in els: del el",
        "x = os.path.join(de, la); y = un(x)",
        "ls -la /etc | du -sh",
        "α = β + γ · δ",
        "¯\\_(ツ)_/¯ 🙂",
        "",
    ],
)
def test_english_names_code_and_typos_pass(text):
    assert foreign_language(words(text)) is None


def test_a_foreign_passage_is_found_in_a_long_english_text():
    english = words("The council promised to mend the road before the winter. ") * 50
    assert foreign_language(english + words(SPANISH)) is None
    assert foreign_language(english + words(SPANISH) * 15 + english) == "Spanish"


def test_a_check_warns_once_among_threads_and_survives_pickling():
    check = pickle.loads(pickle.dumps(LanguageCheck()))
    assert check(words("It works.")) is None
    with ThreadPoolExecutor(8) as pool:
        [warning] = filter(None, pool.map(check, [words(SPANISH)] * 64))
    assert isinstance(warning, LanguageWarning) and "Spanish: 'Los vecinos" in str(warning)


@given(st.lists(st.text(max_size=6) | st.sampled_from(["el", "que", "。", "猫", "¿"]), max_size=12))
def test_any_tokens_get_an_answer(tokens):
    assert (LanguageCheck()(tokens) is None) == (foreign_language(tokens) is None)


def test_real_english_passes_and_real_chinese_does_not(sdp_data):
    english = formats.read(sdp_data / "ewt/en_ewt-ud-dev.conllu.gz")
    # One of its sentences is French.
    assert sum(bool(foreign_language(s.words)) for s in islice(english, 1000)) <= 1
    with gzip.open(sdp_data / "text/peps-techdocs.txt.gz", "rt", encoding="utf-8") as lines:
        assert not [line for line in islice(lines, 2000) if foreign_language(line.split())]
    chinese = islice(formats.read(sdp_data / "semeval2016/news.valid.conll"), 100)
    assert sum(foreign_language(s.words) == "Chinese" for s in chinese) >= 90
