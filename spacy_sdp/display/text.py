"""Makes users' text safe to show, and measures it."""

import re
import unicodedata

from rich.cells import cell_len

# Control characters, which drive terminals and are illegal in XML; line separators; direction
# overrides, which would reorder the text around them; and code points that are no characters.
_UNSAFE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]",
)


def visible(text: str) -> str:
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text)


def pixels(text: str, font_size: float) -> float:
    """A generous guess at the width of text, since the viewer chooses the font."""
    return font_size * sum(map(_character_ems, text))


def _character_ems(character: str) -> float:
    if character in " .,:;'!|ijl":
        return 0.32
    if character in "frtI()[]-":
        return 0.42
    if character in "mwMW%@&":
        return 1.0
    if character.isascii():
        return 0.76 if character.isupper() else 0.62
    if unicodedata.category(character) == "So":
        return 1.3
    width = cell_len(character)
    return 0.85 if width == 1 and character.isalpha() else min(width, 1.05)
