"""Tells Chinese words from the single characters that spaCy cuts raw Chinese text into."""

import re
from collections.abc import Sequence

_HAN = re.compile("[\u3400-\u9fff]")
_HAN_WORD = re.compile("[\u3400-\u9fff]{2}")
# Of segmented sentences, a few short ones have no word of two characters.
_MANY_CHARACTERS = 5

NO_SEGMENTER = (
    "'{name}' was trained on Chinese words, and this text is cut into single characters. Install "
    'a segmenter with pip install ".[chinese]", or give the pipeline a Doc of words. A pipeline '
    'that you put together yourself needs `segmenter = "jieba"` in [nlp.tokenizer].'
)


def has_chinese_words(words: Sequence[str]) -> bool:
    return _HAN_WORD.search(" ".join(words)) is not None


def is_cut_into_characters(words: Sequence[str]) -> bool:
    return len(_HAN.findall("".join(words))) >= _MANY_CHARACTERS and not has_chinese_words(words)
