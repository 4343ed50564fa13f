"""Numbers the nodes, and gives each before the first edge that has it."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from .edges import Row, to_fields
from .nodes import EVERYWHERE, IN_DOC, IN_DOCUMENT


class Node(NamedTuple):
    id: str
    name: str
    type: str


class Link(NamedTuple):
    source: str
    target: str
    fields: dict[str, Any]


Element = Node | Link


def to_elements(rows: Iterable[Row]) -> Iterator[Element]:
    """Rows name their `document` and `doc`. A key is forgotten when its scope ends."""
    ids: dict[int, dict[str, str]] = {EVERYWHERE: {}, IN_DOCUMENT: {}, IN_DOC: {}}
    current: dict[int, Any] = {}
    count = 0
    for row in rows:
        for scope, now in (IN_DOCUMENT, row["document"]), (IN_DOC, (row["document"], row["doc"])):
            if current.get(scope) != now:
                current[scope], ids[scope] = now, {}
        ends = []
        for end in row["ends"]:
            known = ids[end["scope"]]
            if end["key"] not in known:
                count += 1
                known[end["key"]] = f"n{count}"
                yield Node(f"n{count}", end["name"], end["type"])
            ends.append(known[end["key"]])
        yield Link(ends[0], ends[1], to_fields(row))
