"""What stands for a word in the records on a Doc's tokens.

`Span.as_doc` copies the records of all tokens, also those outside the span. So no record may hold
text: it has a word's mark, and keeps what would give the word away under that word as a key.
"""

import base64
import hashlib
import zlib
from collections.abc import Sequence
from functools import lru_cache
from itertools import cycle

# A word's length and eight bits of a checksum, which thousands of words share. Records of the
# earlier formats have the word itself.
Mark = int | str
# For "sell.01": how each letter of "sell" differs from that of the word, and then "01".
HiddenSense = Sequence[int | str]


@lru_cache(maxsize=1 << 16)
def mark_of(word: str) -> int:
    return len(word) << 8 | zlib.crc32(word.encode()) & 0xFF


def fits(mark: Mark, word: str) -> bool:
    return mark == mark_of(word) or mark == word


def length_of(mark: Mark) -> int:
    return len(mark) if isinstance(mark, str) else mark >> 8


def hide_sense(sense: str, word: str) -> str | HiddenSense:
    """A roleset has the word's lemma. Other senses are classes, and stay as they are."""
    lemma, dot, number = sense.rpartition(".")
    if not dot or not word:
        return sense
    return (*(ord(a) ^ ord(b) for a, b in zip(lemma, cycle(word.lower()))), number)


def show_sense(hidden: HiddenSense, word: str) -> str:
    *letters, number = hidden
    lemma = "".join(chr(int(a) ^ ord(b)) for a, b in zip(letters, cycle(word.lower())))
    return f"{lemma}.{number}"


def seal(text: str, words: Sequence[str]) -> str:
    """Only the same words open it again."""
    return base64.b64encode(_masked(bytes(8) + text.encode(), words)).decode()


def unseal(sealed: str, words: Sequence[str]) -> str | None:
    data = _masked(base64.b64decode(sealed), words)
    return data[8:].decode() if data[:8] == bytes(8) else None


def _masked(data: bytes, words: Sequence[str]) -> bytes:
    key = hashlib.shake_128("\0".join(words).encode()).digest(len(data))
    masked = int.from_bytes(data, "big") ^ int.from_bytes(key, "big")
    return masked.to_bytes(len(data), "big")
