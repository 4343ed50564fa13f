"""The second pass: settles the names, and gives each node before the first edge that has it."""

import os
import pickle
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import count, groupby
from operator import itemgetter
from tempfile import TemporaryFile
from typing import IO, Any, NamedTuple

from .aliases import Aliases
from .edges import Row, to_fields
from .mentions import DATE, GUESS, NAME, OTHER, End, Use
from .names import Thing, Things, in_document, join, with_regions
from .spelling import Key, key_of

NODE_FIELDS: dict[str, type] = {
    **{"name": str, "type": str, "named": bool, "aliases": str},
    **{"date": str, "amount": float, "unit": str},
}


class Node(NamedTuple):
    """`title` tells it from all others, if it may stand in many documents."""

    id: str
    fields: dict[str, Any]
    title: str = ""


class Edge(NamedTuple):
    source: Node
    target: Node
    fields: dict[str, Any]
    document: int


Element = Node | Edge


def to_elements(rows: Iterable[Row], aliases: Aliases, named: bool = False) -> Iterator[Element]:
    """Rows name their `document` and `doc`. They wait in a file, so memory holds only names."""
    with TemporaryFile() as edges, TemporaryFile() as documents:
        regions: dict[tuple[str, ...], set[Key]] = defaultdict(set)
        for _, group in groupby(rows, itemgetter("document")):
            size, uses, births = _spool(group, edges)
            keys, things = in_document(uses, births)
            for key in (key for key in things if key.region):
                regions[key.words].add(key)
            pickle.dump((size, keys, things), documents)
        corpus: Things = defaultdict(Thing)
        for _, _, things in _documents(documents, regions):
            for key in (key for key, thing in things.items() if not thing.is_local):
                corpus[key].add(things[key])
        graph = _Graph(corpus, aliases, named)
        edges.seek(0)
        for size, keys, things in _documents(documents, regions):
            local = {key: thing for key, thing in things.items() if thing.is_local}
            yield from graph.document((pickle.load(edges) for _ in range(size)), keys, local)


def _documents(file: IO[bytes], regions: dict) -> Iterator[tuple[int, dict, Things]]:
    end = file.seek(0, os.SEEK_END)
    file.seek(0)
    while file.tell() < end:
        size, keys, things = pickle.load(file)
        placed = with_regions(things, regions)
        keys = {name: placed.get(key, key) for name, key in keys.items()}
        yield size, keys, {placed.get(key, key): thing for key, thing in things.items()}


def _spool(rows: Iterable[Row], file: IO[bytes]) -> tuple[int, Counter[Use], dict]:
    """Writes a document's edges. Gives their number, its names, and its people's years of birth."""
    size, uses, births = 0, Counter[Use](), defaultdict(set)
    for row in rows:
        uses.update({Use(*use[:-1]): use[-1] for use in row.get("uses", ())})
        if "ends" in row:
            source, target = row["ends"] = [End(*end) for end in row["ends"]]
            if row["edge_type"] == "BORN_IN" and (source.type, target.kind) == ("person", DATE):
                births[source.name, source.key].add(target.key[:4])
            pickle.dump(row, file)
            size += 1
    return size, uses, births


class _Graph:
    def __init__(self, corpus: Things, aliases: Aliases, named: bool) -> None:
        self._targets, self._things = join(corpus, is_corpus=True)
        self._aliases, self._named = aliases, named
        self._organizations = defaultdict(set)
        for key, target in self._targets.items():
            if self._things[target].type == "organization":
                self._organizations[key.words].add(target)
        self._chosen: dict[str, Thing] = defaultdict(Thing)
        for thing in self._things.values():
            if name := aliases.name_for(thing.name, *thing.names):
                self._chosen[name].add(thing)
        self._shared: dict[Hashable, Node] = {}
        self._titles: set[str] = set()
        self._node_numbers, self._fact_numbers = count(1), count(1)

    def document(self, rows: Iterable[Row], keys: dict, local: Things) -> Iterator[Element]:
        self._keys, self._local = keys, local
        self._in_document: dict[Hashable, Node] = {}
        for _, group in groupby(rows, itemgetter("doc")):
            self._in_doc: dict[Hashable, Node] = {}
            facts: dict[str, int] = defaultdict(self._fact_numbers.__next__)
            for row in group:
                ends = [each for each in map(self._find, row["ends"]) if each]
                if len(ends) < 2 or (ends[0][0] is ends[1][0] and ends[0][1] == ends[1][1]):
                    continue
                for scope, key, end, thing in ends:
                    if key not in scope:
                        scope[key] = self._node(end, thing, scope is self._shared)
                        yield scope[key]
                fields = to_fields(row | {"fact_id": f"f{facts[row['fact']]}"})
                source, target = (scope[key] for scope, key, _, _ in ends)
                yield Edge(source, target, fields, row["document"])

    def _find(self, end: End) -> tuple[dict[Hashable, Node], Hashable, End, Thing | None] | None:
        """Where its node is kept and under which key. None if it is to have no node."""
        thing = None
        if end.kind in (NAME, GUESS):
            if found := self._key(end):
                scope, key = found
                thing = (self._local if scope is self._in_document else self._things)[key]
            elif end.kind == GUESS:
                return None
        forms = [thing.name, *thing.names] if thing else [end.name]
        if name := self._aliases.name_for(*forms):
            return self._shared, name, end._replace(kind=NAME, name=name), self._chosen.get(name)
        if thing:
            return scope, key, end._replace(kind=NAME, name=thing.name), thing
        if end.kind == DATE:
            return self._shared, (DATE, end.key), end, None
        is_left_out = self._named and end.kind == OTHER
        return None if is_left_out else (self._in_doc, (end.kind, end.key or end.name), end, None)

    def _key(self, end: End) -> tuple[dict[Hashable, Node], Key] | None:
        key = self._keys.get((end.name, end.key))
        if key in self._targets and key not in self._local:
            target = self._targets[key]
            is_wrong = end.kind == GUESS and self._things[target].type != "organization"
            return None if is_wrong else (self._shared, target)
        # The model takes many an unknown firm for a person.
        notes = self._local[key].notes if key else ()
        known = self._organizations.get(key_of(end.name, "organization").words, ())
        if len(known) == 1 and not {"article", "gender", "defined"}.intersection(notes):
            return self._shared, min(known)
        return (self._in_document, key) if key and end.kind == NAME else None

    def _node(self, end: End, thing: Thing | None, is_shared: bool) -> Node:
        id = f"n{next(self._node_numbers)}"
        others = dict.fromkeys([*thing.names, *thing.written] if thing else [])
        fields = {
            "name": end.name,
            "type": thing.type if thing else end.type,
            "named": end.kind == NAME,
            "aliases": "; ".join(each for each in others if each != end.name),
            "date": end.key if end.kind == DATE else "",
            "amount": end.amount,
            "unit": end.unit or "",
        }
        if not is_shared:
            return Node(id, fields)
        title = end.key if end.kind == DATE else end.name
        title += f" ({id})" * (title.upper() in self._titles)
        self._titles.add(title.upper())
        return Node(id, fields, title)
