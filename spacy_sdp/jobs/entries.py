"""What batches hold besides bare items, and how batches and results are kept in files."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ..formats import Losses, files
from ..graph import SemGraph, Sentence
from ..inputs import Text


@dataclass
class FileText(Text):
    file: str = ""


@dataclass
class FileSentence(Sentence):
    file: str = ""


@dataclass
class Piece:
    """A part of an item, which starts at `offset` of its text, after the blanks in `gap`.

    `number` is the item's in its document.
    """

    part: Text | Sentence
    number: int = 0
    offset: int = 0
    gap: str = ""


@dataclass
class Passage:
    """Items that follow each other in one document, each after the blanks in `gaps`.

    `first` is the number of the first. `context` is earlier text that they may depend on.
    """

    items: list[Text | Sentence]
    gaps: list[str]
    document: int = 0
    first: int = 0
    context: list[Piece] = field(default_factory=list)


@dataclass
class Failure:
    """Takes the place of an item that the pipeline failed on."""

    message: str


_CLASSES = {
    each.__name__: each
    for each in (Text, Sentence, FileText, FileSentence, Piece, Passage, Failure)
}
# No reader lets this be a key.
_CLASS = "\ud800"


def with_file(item: Text | Sentence, file: str) -> FileText | FileSentence:
    return (FileText if isinstance(item, Text) else FileSentence)(**vars(item), file=file)


def file_of(item: Text | Sentence) -> str | None:
    return getattr(item, "file", None)


def dumps(value: Any) -> bytes:
    """As one line of JSON, in which each float is exact."""
    return json.dumps(value, default=_to_plain, separators=(",", ":")).encode()


def loads(data: bytes) -> Any:
    return json.loads(data, object_hook=_from_plain)


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def write_results(results: Iterable[Any], path: str, format: str) -> Losses:
    """For a `Task`, whose own writer is to see them later."""
    with files.open_binary_output(path) as stream:
        stream.writelines(dumps(result) + b"\n" for result in results)
    return Losses()


def read_results(path: files.PathLike) -> Iterator[Any]:
    with open(path, "rb") as stream:
        yield from map(loads, stream)


def _to_plain(value: Any) -> dict[str, Any]:
    if isinstance(value, SemGraph):
        edges = [(int(e.head), int(e.dep), e.label, float(e.score)) for e in value.edges]
        senses = [(int(i), sense) for i, sense in value.senses.items()]
        return {_CLASS: "SemGraph", "edges": edges, "tops": value.tops, "senses": senses}
    if type(value).__name__ not in _CLASSES:
        raise TypeError(f"A {type(value).__name__} is no plain data.")
    return {_CLASS: type(value).__name__, **vars(value)}


def _from_plain(data: dict[str, Any]) -> Any:
    name = data.pop(_CLASS, None)
    if name == "SemGraph":
        return SemGraph(data["edges"], data["tops"], dict(data["senses"]))
    return data if name is None else _CLASSES[name](**data)
