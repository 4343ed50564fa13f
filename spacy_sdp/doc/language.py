"""Notices text that is clearly not English, of which an English model makes meaningless graphs.

    check = LanguageCheck()  # One for each parser.
    if warning := check(token_texts(doc)):
        warnings.warn(warning)

It goes by script, common words and spelling. Capitalised words may be names and count for
nothing, and neither does an unknown word, so that code and typos raise no alarm.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache

from .common_words import (
    ENGLISH,
    ENGLISH_SPELLING,
    FOREIGN,
    FOREIGN_OPENERS,
    FOREIGN_SPELLING,
    LOAN_PHRASES,
    LOAN_WORDS,
    LOOKALIKES,
    NAME_PARTICLES,
)

# In tokens. A foreign phrase that English text quotes is outweighed within this distance.
_WINDOW = 80
# A foreign word is one sign, and half of one if it may be English or a part of a name.
_LEAST_SIGNS = 1.5
_LEAST_CHARACTERS = 4
_LEAST_SHARE = 0.2
_OPENERS = frozenset('.!?:¿¡"“«„-–—')
_CODE_MARKS = frozenset("={")
_WORD = re.compile(r"[^\W\d_]+(?:['’-][^\W\d_]+)*")
_BEYOND_ENGLISH = re.compile("[^\0-\x7f“”‘’–—…]")
_OTHER_SCRIPT = re.compile("[\u0370-\u1cff\u1f00-\u1fff\u3040-\u9fff\uac00-\ud7af]+")
# Scripts that are written without spaces, and have about two characters to a word.
_UNSPACED = ("CJK", "HIRAGANA", "KATAKANA", "THAI", "LAO", "KHMER", "MYANMAR", "TIBETAN")
_SCRIPT_NAMES = {
    "CJK": "Chinese",
    "HIRAGANA": "Japanese",
    "KATAKANA": "Japanese",
    "HANGUL": "Korean",
}
_ANY_FOREIGN = frozenset().union(*FOREIGN.values())
_ONLY_ENGLISH = ENGLISH - _ANY_FOREIGN


class LanguageWarning(UserWarning):
    """An English model was given text in another language."""


class LanguageCheck:
    """Gives a warning for the first foreign text, and None ever after.

    Threads may share one, and it can be pickled. Use it only where `nlp.lang` is "en".
    """

    def __init__(self) -> None:
        # Not a flag, as only one thread can pop it; not a lock, which cannot be pickled.
        self._unspent = [True]

    def __call__(self, words: Sequence[str]) -> LanguageWarning | None:
        """`words` are the tokens of a whole Doc."""
        if not self._unspent:
            return None
        if not (found := foreign_stretch(words)):
            return None
        try:
            self._unspent.pop()
        except IndexError:
            return None
        language, window = found
        opening = " ".join(" ".join(window).split())[:60]
        return LanguageWarning(
            f"This model is for English, but some text looks like {language}: "
            f"{opening!r}. Graphs and facts of text in other languages are meaningless."
        )


def foreign_stretch(words: Sequence[str]) -> tuple[str, Sequence[str]] | None:
    """A name such as "Spanish", and the first stretch of tokens that is clearly not English."""
    return next(((name, each) for each in _windows(words) if (name := _judge(each))), None)


def _windows(words: Sequence[str]) -> Iterator[Sequence[str]]:
    for start in range(0, len(words), _WINDOW):
        # The last one overlaps its neighbour, so that a quotation at the end is not judged alone.
        start = max(0, min(start, len(words) - _WINDOW))
        yield words[start : start + _WINDOW]


def _judge(tokens: Sequence[str]) -> str | None:
    suspects = sum(map(_may_be_foreign, tokens))
    if not suspects:
        return None
    text = " ".join(tokens)
    if not text.isascii() and _BEYOND_ENGLISH.search(text):
        text = unicodedata.normalize("NFC", text)
        return _by_script(text) or _by_words(text)
    lowered = text.lower().split()
    # Even if each suspect counted in full, `_by_words` would find them outweighed.
    if _LEAST_SIGNS * (suspects - 1) < 2 * len(_ONLY_ENGLISH.intersection(lowered)):
        return None
    if len(ENGLISH.intersection(lowered)) > 2 * len(_ANY_FOREIGN.intersection(lowered)):
        return None
    return _by_words(text)


@lru_cache(maxsize=1 << 16)
def _may_be_foreign(token: str) -> bool:
    """Most English has no such token, and needs no closer look."""
    word = token.lower().replace("’", "'")
    return (
        not word.strip("“”‘–—…").isascii()
        or (word in _ANY_FOREIGN and word not in ENGLISH)
        or FOREIGN_SPELLING.search(word) is not None
        or " " in word
    )


def _by_script(text: str) -> str | None:
    weights: Counter[str] = Counter()
    has_common_word = False
    for run in _OTHER_SCRIPT.findall(text):
        script = unicodedata.name(run[-1], "?").split()[0].split("-")[0]
        if script in _UNSPACED:
            weights[script] += len(run)
        elif len(run) > 1:  # A single Greek letter is a symbol.
            weights[script] += 2
        has_common_word |= script in _UNSPACED or (not run[0].isupper() and len(run) > 1)
    latin = _WORD.findall(_OTHER_SCRIPT.sub(" ", text))
    english = sum(word in ENGLISH or word.istitle() and word.lower() in ENGLISH for word in latin)
    weight = weights.total() + 2 * any(mark in text for mark in "。！？")
    is_name = not has_common_word and not text.isupper()
    # Any language has brands and commands in Latin letters, so an English word tells far more.
    if is_name or not weights or weight < _LEAST_CHARACTERS or weight <= len(latin) + 10 * english:
        return None
    script = "HIRAGANA" if "HIRAGANA" in weights else weights.most_common(1)[0][0]
    return _SCRIPT_NAMES.get(script, f"a language in {script.title()} script")


def _by_words(text: str) -> str | None:
    weights = _weigh_words(LOAN_PHRASES.sub("", text.lower() if text.isupper() else text).split())
    spelt = {word for word in weights if FOREIGN_SPELLING.search(word)} - LOAN_WORDS
    english = {w for w in weights if w in ENGLISH or ENGLISH_SPELLING.search(w)} - spelt
    suspects = (weights.keys() & _ANY_FOREIGN) - english | spelt
    name, known = max(FOREIGN.items(), key=lambda entry: len(entry[1] & suspects))
    found = [weights[word] for word in suspects & known | spelt] + [1] * (
        "¿" in text or "¡" in text
    )
    # A word of both languages, such as "no" or "was", speaks for neither.
    against = len(english - known) + len(_CODE_MARKS.intersection(text))
    neutral = len(english & known)
    if (
        len(weights) < 2
        or sum(found) < max(_LEAST_SIGNS + 2 * against, _LEAST_SHARE * (len(weights) - neutral))
        or (max(found) < 1 and len(found) < 5)
    ):
        return None
    is_clear = len(suspects & known) > 2
    return name if is_clear else "another language"


def _weigh_words(tokens: list[str]) -> dict[str, float]:
    """The words that are no names or code, in lower case, with how much each would count."""
    weights: dict[str, float] = {}
    for i, token in enumerate(tokens):
        if len(token) > 40 or not _WORD.fullmatch(token):
            continue
        word = token.lower().replace("’", "'")
        opens = (i == 0 or tokens[i - 1] in _OPENERS) and token == token.capitalize()
        if not (token.islower() or opens or word in ENGLISH):
            continue
        following = tokens[i + 1 : i + 4]
        name = next((each for each in following if each not in NAME_PARTICLES), "")
        if word in LOOKALIKES or (name[:1].isupper() and (opens or word in NAME_PARTICLES)):
            weight = 0.5
        elif opens and word in FOREIGN_OPENERS and len(following) > 1 and name.isalpha():
            weight = _LEAST_SIGNS
        else:
            weight = 1.0
        weights[word] = max(weight, weights.get(word, 0))
    return weights
