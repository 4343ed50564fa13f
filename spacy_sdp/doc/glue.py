"""Where English text lacks a space: `didnot`, `in 2019.It reopened`, `timber.[12]`."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc

from ..boundaries import lexicon
from ..boundaries.weights import load_weights
from ..layout.citations import CITATION
from ..layout.tags import find_tags
from .words import token_texts

_PAIRS = [
    "do does did is are was were has have had could will would shall should must might may need am"
    " why but | not",
    "of in on to for at by with from and about into that is was | the this my your our their",
    "I we you they | have had will would did do can need want",
    "it he she this there | is was has will",
    "we you they there | are were",
    "I | am was",
    "no | longer",
    "at | least",
    "thank | you",
]
_REAL_WORDS = frozenset(["notable", "notably", "notate", "noticed", "iam", "tomy", "Tomy", "Ido"])
_FIRST_OF_PAIR = {
    (first + second).lower(): len(first)
    for firsts, seconds in (pair.split("|") for pair in _PAIRS)
    for first in firsts.split()
    for second in seconds.split()
}
_DENIAL = re.compile(r"(?:[a-z]{2,6}n['’]t|not|never)(?=[a-z]{3})")

_PLACE = re.compile(
    r"(?P<address>(?<!\S)\S{0,200}?(?:://|@|www\.)\S*)"
    rf"|(?P<stop>[.!?])[\"”’)]{{0,2}}(?P<cited>(?:{CITATION.pattern}){{0,9}})"
    r"(?=(?P<next>[A-Z][a-z]+|[AI]|the|we|they|he|she|please)(?![\w(]|\.\w))"
    r"|(?P<line>[.!?]\n+)(?=\w)"
    r"|(?<=[\w%)])[,;](?=[A-Za-z][a-z])"
    r"|(?P<word>(?<![^\W\d])[A-Za-z][A-Za-z'’]{2,24}(?![\w@]))"
)
# spaCy parts a stop from a letter, but not from an accent that is a character of its own.
_STOP_AFTER_ACCENT = re.compile(r"(?<=[a-z][\u0300-\u036f])\.(?!\w)")
_BEFORE_STOP = re.compile(r"(?:(?P<number>(?<![^\W_])\d[\d,.]*%?)|(?P<word>[^\W_]{2,})|[)\]\"”])$")


def missing_spaces(text: str) -> Iterator[tuple[int, bool]]:
    """Each offset before which a space is missing, and whether a sentence starts there."""
    for place in _PLACE.finditer(text):
        if place["word"]:
            if length := _first_word(place["word"]):
                yield place.start() + length, False
        elif place["stop"]:
            if _ends_sentence(place):
                yield place.end(), True
        elif not place["address"]:
            yield place.end(), bool(place["line"])


@lru_cache(maxsize=1 << 14)
def _first_word(word: str) -> int:
    """The length of the first of two words that are written as one, or 0."""
    lower = word.lower()
    if lower in _FIRST_OF_PAIR:
        # Names and acronyms, such as "ITIS", are seldom denials.
        is_typed = word[1:].islower() or lower.endswith("not")
        return _FIRST_OF_PAIR[lower] if is_typed and word not in _REAL_WORDS else 0
    denial = _DENIAL.match(lower)
    if denial is None or lower in _REAL_WORDS or not word[1:].islower():
        return 0
    tag = load_weights().tags.get(lower[denial.end() :], "")
    is_denied = tag.startswith(("V", "JJ", "RB")) or not denial[0].isalpha()
    return denial.end() if is_denied else 0


def _ends_sentence(place: re.Match[str]) -> bool:
    """As opposed to the marks in "ASP.Net", "rows[0].Name", "U.S.Army" and "Yahoo!Mail"."""
    before = _BEFORE_STOP.search(place.string[max(0, place.start() - 30) : place.start()])
    if before is None:
        return bool(place["cited"])
    if f"{before[0].lower()}{place['stop']}" in lexicon.NAMES_WITH_MARK:
        return False
    is_clear = before["number"] or place["cited"] or place["stop"] != "."
    return bool(is_clear) or place["next"].lower() in lexicon.OPENERS


@lru_cache(maxsize=1 << 16)
def may_be_glued(token: str) -> bool:
    if token.isalpha():
        return _first_word(token) > 0
    return "[" in token or any(missing_spaces(token)) or bool(_STOP_AFTER_ACCENT.search(token))


def cut_glued_tokens(nlp: Language) -> None:
    """Make an English pipeline's tokenizer cut where a space is missing. The text stays as it is.

    This is for one process: a pipeline that is saved has its old tokenizer.
    """
    if nlp.lang == "en" and not isinstance(nlp.tokenizer, _CuttingTokenizer):
        nlp.tokenizer = _CuttingTokenizer(nlp.tokenizer)


class _CuttingTokenizer:
    def __init__(self, tokenizer: Callable[[str], Doc]) -> None:
        self.tokenizer = tokenizer

    def __getattr__(self, name: str) -> Any:
        if name == "tokenizer":
            raise AttributeError(name)
        return getattr(self.tokenizer, name)

    def __call__(self, text: str) -> Doc:
        doc = self.tokenizer(text)
        tags = [tag for tag in find_tags(text) if tag[0][0] == "<"]
        if not tags and not any(map(may_be_glued, token_texts(doc))):
            return doc
        marks = (end for mark in [*CITATION.finditer(text), *tags] for end in mark.span())
        stops = (stop.start() for stop in _STOP_AFTER_ACCENT.finditer(text))
        cuts = sorted({*marks, *stops, *(offset for offset, _ in missing_spaces(text))})
        words, spaces = [], []
        for token in doc:
            start, end = token.idx, token.idx + len(token)
            parts = [token.text]
            if inner := cuts[bisect_right(cuts, start) : bisect_left(cuts, end)]:
                pieces = (text[a:b] for a, b in pairwise([start, *inner, end]))
                parts = [part.text for piece in pieces for part in self.tokenizer(piece)]
            words += parts
            spaces += [False] * (len(parts) - 1) + [bool(token.whitespace_)]
        return Doc(doc.vocab, words, spaces)
