"""A treebank sentence, as every format reads and writes it."""

from dataclasses import dataclass, field
from typing import Any

from .graph import SemGraph


@dataclass
class Sentence:
    """Words with their annotation. A column that the source lacks is None; a missing value is "".

    `graph` is None in a token-only file. `spaces[i]` says whether a space follows word `i`.
    `extras` holds what only one format can express, as plain JSON data under that format's
    name, so that writing the same format again loses nothing.
    """

    words: list[str]
    graph: SemGraph | None = None
    id: str | None = None
    lemmas: list[str] | None = None
    tags: list[str] | None = None
    spaces: list[bool] | None = None
    extras: dict[str, Any] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.words)
