"""What every reader here gives, and the settings that they share."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass
class Text:
    """Raw text, which starts on `line` of its file.

    `record` is the JSON object that it came from, and `used_fields` are those that gave its id
    and text. `pages` has a PDF's page for each of its lines. With `is_alone` it is a document.
    """

    id: str
    text: str
    is_sentence: bool = False
    record: str | None = None
    line: int | None = None
    used_fields: Sequence[str] = ("id", "text")
    pages: Sequence[int] = ()
    is_alone: bool = False


@dataclass(frozen=True)
class Settings:
    """`id_prefix` goes before the ids that are made up from a text's or a line's number.

    With `is_typed`, someone waits for the answer to each line, so no reader looks ahead.
    """

    unit: str = "auto"
    text_field: str | None = None
    id_field: str | None = None
    id_prefix: str = ""
    is_typed: bool = False
