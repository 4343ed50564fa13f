"""The punctuation that ends a sentence, and what clings to it."""

import re

from spacy.pipeline import Sentencizer

from ..layout.citations import CITATION, NUMBERS

STOPS = "".join(Sentencizer.default_punct_chars) + "…"
PAUSES = frozenset(",;:，；：、")
HYPHENS = frozenset("-‐‑")
QUOTES = frozenset("\"'“”‘’«»")

# One range, because a class with many characters beyond U+FFFF is searched one by one.
_COMMON_STOPS = re.escape("".join(stop for stop in STOPS if stop <= "\uffff"))
_STOP = rf"[{_COMMON_STOPS}\U00010000-\U0001dfff](?<=[{re.escape(STOPS)}])"
_SPACE = r"\s{0,3}"

EMOTICON = r"(?:>?[:;=]['-]?(?:\)+|\(+|[DPp])|<3|\^_*\^|-_+-)(?![\w(])"
_EMOJI = r"[\U0001f000-\U0001faff\u2600-\u27bf\u2b00-\u2bff]"
# These also start list items and headings, so there must be no doubt that they follow the stop.
_NOTE_SIGN = r"[*_†‡]{1,3}(?!\w)|[⁰¹²³⁴-⁹][⁰¹²³⁴-⁹⁻˒,–-]{0,20}(?!\w)"
_AUTHOR_AND_YEAR = r"(?i:[^\W\d]{2,30}(?:\set\sal\.?|\s(?:and|&)\s\w{2,30})?,?\s\d{4}[a-z]?)"
_NOTE = "|".join(
    [
        r"\[[^\[\]]{1,40}\](?::\s?\d{1,4}(?:[–-]\d{1,4})?)?",
        # `Layout` leaves one that starts a line, as a list's marker may look so.
        rf"{_SPACE}(?:{CITATION.pattern}|\[[a-z]{{1,2}}\])(?![\w(])",
        rf"{_SPACE}\({_AUTHOR_AND_YEAR}\)",
        rf"\({NUMBERS}\)|\^{NUMBERS}",
        # A superscript that lost its formatting, as in "was shown.12 The".
        rf"(?<=[^\W\d]{{3}}\.){NUMBERS}(?=\s)",
        _NOTE_SIGN,
    ]
)
_CLOSER = "|".join(
    [
        rf"{_SPACE}[)\]}}）】」』》]",
        r"""["'”’»>]|[“‘«](?!\S)""",
        # A quote that stands alone, as in tokenized text and in French.
        r"""\s{1,3}(?:''|["'”’»])(?!\S)""",
    ]
)
_FURTHER_STOP = rf"{_STOP}|\s{{1,3}}{_STOP}(?!\.*\w)"
_TAIL = rf"(?:{_FURTHER_STOP}|{_CLOSER}|{_NOTE}|{_SPACE}(?:{_EMOJI}|{EMOTICON}))*"

ENDING = re.compile(rf"(?P<stop>{_STOP}(?:{_STOP})*)(?P<tail>{_TAIL})\s*")
