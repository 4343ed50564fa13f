"""Words that print has taken apart: by a hyphen at a line's end, or at a ligature."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from .edits import WRAP, Edit

WORD_LIST = Path(__file__).parents[1] / "models" / "en_words.txt"

_HYPHEN_AT_END = re.compile(
    rf"[-‐‑\xad](?<=[^\W_].)[ \t]*(?:\r\n?|[\n\f{WRAP}])[ \t\f]*([^\W_]+(?:['’]t\b)?)"
)
_STEM = re.compile(r"(?<![^\W_])[^\W_]+\Z")
_LIGATURE = re.compile("[\ufb00-\ufb06]")
_AT_LIGATURE = re.compile(r"f(?:f[il]?|[il])(?= [a-z]|(?<= ff)\b)")
_RUN_BEFORE, _RUN_AFTER = re.compile(r"\b([A-Za-z]+)( ?)\Z"), re.compile(r" ([a-z]+)\b")
# As in "pre- and post-war".
_AFTER_OPEN_HYPHEN = ("and", "or", "to")
_LONGEST = 30


@cache
def _words() -> frozenset[str]:
    return frozenset(WORD_LIST.read_text("utf-8").split())


def _is_word(word: str) -> bool:
    return word.lower() in _words() or word.capitalize() in _words()


def usual_case(word: str) -> str:
    """Whether it is a "word", a "name" or "unknown"."""
    return "word" if word.lower() in _words() else "name" if _is_word(word) else "unknown"


def without_ligatures(text: str) -> Iterator[Edit]:
    for ligature in () if text.isascii() else _LIGATURE.finditer(text):
        yield *ligature.span(), unicodedata.normalize("NFKC", ligature[0])


def whole_words(text: str) -> list[Edit]:
    """Each edit starts in a word's first part, which thereby gets the whole word."""
    edits: list[Edit] = []
    for edit in sorted([*_at_hyphens(text), *_at_ligatures(text)]):
        if not edits or edit[0] >= edits[-1][1]:
            edits.append(edit)
    return edits


def _at_hyphens(text: str) -> Iterator[Edit]:
    for rest in _HYPHEN_AT_END.finditer(text):
        hyphen, tail = rest.start(), rest[1]
        stem = _STEM.search(text[max(0, hyphen - _LONGEST) : hyphen])
        if stem is None or (tail in _AFTER_OPEN_HYPHEN and not _is_word(stem[0] + tail)):
            continue
        if rest[0][0] == "\xad" or _is_one_word(stem[0], tail):
            yield hyphen - 1, rest.end(), text[hyphen - 1] + tail
        else:
            # The hyphen becomes a token of its own, as on one line.
            yield from [(hyphen, hyphen + 1, ""), (hyphen + 1, rest.start(1), "-")]


def _is_one_word(stem: str, tail: str) -> bool:
    """As "de-nies" is, and "well-known", "Anglo-Saxon" and "5-year" are not."""
    if not (stem[-1].isalpha() and tail[0].isalpha()) or (tail[0].isupper() and not stem.isupper()):
        return False
    if _is_word(stem + tail):
        return True
    is_acronym = len(stem) > 1 and stem.isupper() and tail.islower()
    # As in "Gumi-based": hardly a name ends in a participle.
    is_whole = _is_word(stem) or is_acronym or (stem.istitle() and tail.endswith("ed"))
    return not (len(tail) > 2 and _is_word(tail) and is_whole)


def _at_ligatures(text: str) -> Iterator[Edit]:
    """As in "con fi rmed", "the fi rst", "confi rmed" and "the sta ff"."""
    for ligature in _AT_LIGATURE.finditer(text):
        (start, end), letters = ligature.span(), ligature[0]
        before = _RUN_BEFORE.search(text[max(0, start - _LONGEST) : start])
        left, space = before.groups() if before else ("", " ")
        right = after[1] if (after := _RUN_AFTER.match(text, end)) else ""
        if not space:
            is_apart = _is_word(left + letters) and _is_word(right)
            if right and not is_apart and _is_word(left + letters + right):
                yield end - 1, end + 1 + len(right), letters[-1] + right
            continue
        readings = [(left, right), ("", right), (left, "")]
        unknown = "" if _is_word(left) else left, "" if _is_word(right) else right
        left, right = next((r for r in readings if any(r) and _is_word(letters.join(r))), unknown)
        first = start - 2 if left else end - 1
        if left or right:
            joined = text[first] + letters * bool(left) + right
            yield first, end + (len(right) + 1) * bool(right), joined
