"""A treebank's sentences as raw text, laid out in the ways that people store it."""

import gzip
import re
import textwrap
from collections.abc import Iterable
from itertools import accumulate
from pathlib import Path

Paragraph = list[str]


def read_documents(path: Path) -> list[list[Paragraph]]:
    """The sentences of a CoNLL-U file, as its `newdoc`, `newpar` and `text` comments give them."""
    documents: list[list[Paragraph]] = []
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as lines:
        for line in lines:
            if line.startswith("# newdoc") or not documents:
                documents.append([[]])
            if line.startswith("# newpar") and documents[-1][-1]:
                documents[-1].append([])
            if line.startswith("# text = "):
                documents[-1][-1].append(line.removeprefix("# text = ").strip())
    return documents


def wrap(text: str, width: int) -> str:
    """Hard-wrapped as editors do it: at spaces and after hyphens."""
    return textwrap.fill(text, width, break_long_words=False)


def size(text: str) -> int:
    """Characters other than space, which no layout changes."""
    return len(re.sub(r"\s+", "", text))


def ends(sentences: Iterable[str]) -> list[int]:
    """Where each sentence ends, as the `size` of the text up to there."""
    return list(accumulate(filter(None, map(size, sentences))))
