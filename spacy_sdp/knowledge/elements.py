"""The second pass: settles the names, and gives each node before the first edge that has it."""

import os
import pickle
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import cache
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


class _Spot(NamedTuple):
    """Where an end's node is kept. `nodes` are those of the corpus, the document or the Doc."""

    nodes: dict[Hashable, Node]
    key: Hashable
    end: End
    thing: Thing | None = None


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
            find = cache(self._find)
            for row in group:
                a, b = (find(end._replace(score=1.0)) for end in row["ends"])
                if not (a and b) or (a.nodes is b.nodes and a.key == b.key):
                    continue
                for each in (a, b):
                    if each.key not in each.nodes:
                        yield each.nodes.setdefault(each.key, self._node(each))
                fields = to_fields(row | {"fact_id": f"f{facts[row['fact']]}"})
                yield Edge(a.nodes[a.key], b.nodes[b.key], fields, row["document"])

    def _find(self, end: End) -> _Spot | None:
        """None if it is to have no node."""
        spot = self._find_name(end) if end.kind in (NAME, GUESS) else None
        if not spot and end.kind == GUESS:
            return None
        thing = spot.thing if spot else None
        if name := self._aliases.name_for(*([thing.name, *thing.names] if thing else [end.name])):
            return _Spot(self._shared, name, End(NAME, name, end.type), self._chosen.get(name))
        if end.kind == DATE:
            return _Spot(self._shared, (DATE, end.key), end)
        if self._named and end.kind == OTHER:
            return None
        return spot or _Spot(self._in_doc, (end.kind, end.key or end.name), end)

    def _find_name(self, end: End) -> _Spot | None:
        key: Any = self._keys.get((end.name, end.key))
        target = None if key in self._local else self._targets.get(key)
        # The model takes many an unknown firm for a person.
        known = self._organizations.get(key_of(end.name, "organization").words, ())
        notes = self._local[key].notes if key in self._local else ()
        if not target and len(known) == 1 and {"article", "gender", "term"}.isdisjoint(notes):
            [target] = known
        thing = self._things[target] if target else self._local.get(key)
        if not thing or (end.kind == GUESS and not (target and thing.type == "organization")):
            return None
        nodes = self._shared if target else self._in_document
        return _Spot(nodes, target or key, End(NAME, thing.name, thing.type), thing)

    def _node(self, spot: _Spot) -> Node:
        id, end, thing = f"n{next(self._node_numbers)}", spot.end, spot.thing
        others = dict.fromkeys([*thing.names, *thing.written] if thing else [])
        fields = {
            "name": end.name,
            "type": (thing.type if thing else end.type) or "phrase",
            "named": end.kind == NAME,
            "aliases": "; ".join(each for each in others if each != end.name),
            "date": end.key if end.kind == DATE else "",
            "amount": end.amount,
            "unit": end.unit or "",
        }
        if spot.nodes is not self._shared:
            return Node(id, fields)
        title = end.key if end.kind == DATE else end.name
        title += f" ({id})" * (title.upper() in self._titles)
        self._titles.add(title.upper())
        return Node(id, fields, title)
