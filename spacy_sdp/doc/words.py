"""The words of a Doc, and spelling that should make no difference to their parse."""

import re
import unicodedata

from spacy.attrs import ORTH
from spacy.tokens import Doc

_TO_ASCII = str.maketrans(
    {
        **dict.fromkeys("“”„‟«»″", '"'),
        **dict.fromkeys("‘’‚‛′´`ʼ", "'"),
        **dict.fromkeys("‐‑‒–—―−", "-"),
        "…": "...",
    }
)
_TYPED = {"''": '"', "--": "-", "---": "-"}
_EMOJI = re.compile("[\U0001f000-\U0001faff\u2600-\u27bf\u2b00-\u2bff\ufe0f\u200d]+")
# Soft hyphens, zero-width spaces and joiners, direction marks, variation selectors and the BOM.
_INVISIBLE = re.compile(
    "[\u00ad\u034f\u061c\u180e\u200b-\u200f\u202a-\u202e\u2060-\u2064\u2066-\u2069"
    "\ufe00-\ufe0f\ufeff]"
)
_URL = re.compile(r"(https?://|ftp://|www\.)\S+", re.IGNORECASE)

# By spaCy's hash of the text, which is the same in every Vocab.
_text_of: dict[int, str] = {}
_MAX_KEPT_TEXTS = 1 << 16


def token_texts(doc: Doc) -> list[str]:
    """Every component asks, and a StringStore would decode each word anew each time."""
    orths = doc.to_array(ORTH).tolist()
    try:
        return list(map(_text_of.__getitem__, orths))
    except KeyError:
        strings, known = doc.vocab.strings, _text_of.get
        texts = [known(orth) or strings[orth] for orth in orths]
        if len(_text_of) > _MAX_KEPT_TEXTS:
            _text_of.clear()
        _text_of.update(zip(orths, texts))
        return texts


def plain(word: str) -> str:
    """The word with one ASCII spelling for each kind of quote and dash."""
    word = word.translate(_TO_ASCII)
    return _TYPED.get(word, word)


def visible(word: str) -> str:
    """The word without invisible characters, and with its accents composed."""
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", word))


def clean(word: str) -> str:
    """Both `visible` and `plain`."""
    return plain(visible(word))


def is_emoji(word: str) -> bool:
    return _EMOJI.fullmatch(word) is not None


def is_url(word: str) -> bool:
    return _URL.fullmatch(word) is not None
