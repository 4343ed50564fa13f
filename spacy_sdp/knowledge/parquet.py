"""Writes the three tables that Microsoft's GraphRAG takes for a graph of one's own."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import islice
from typing import IO, Any

import pyarrow
import pyarrow.parquet

from .edges import FIELDS
from .elements import NODE_FIELDS, Element, Node

_TYPES = {str: pyarrow.string(), bool: pyarrow.bool_(), int: pyarrow.int64()}
_TYPES |= {float: pyarrow.float64(), list: pyarrow.list_(pyarrow.string())}
_IDS = {"id": str, "human_readable_id": int}
_TEXTS = {"description": str, "text_unit_ids": list}
_COLUMNS = (
    _IDS | {"title": str, **_TEXTS, "frequency": int, "degree": int} | NODE_FIELDS,
    _IDS
    | {"source": str, "target": str, **_TEXTS, "weight": float, "combined_degree": int}
    | FIELDS,
    _IDS | {"text": str, "n_tokens": int, "document_id": str},
)
_SCHEMA = """
    CREATE TABLE node (id TEXT PRIMARY KEY, data TEXT);
    CREATE TABLE edge (source TEXT, target TEXT, data TEXT);
    CREATE TABLE unit (id TEXT PRIMARY KEY, data TEXT);
    CREATE TABLE touch (node TEXT, unit TEXT);
"""
_DEGREES = """
    CREATE TABLE degree (id TEXT PRIMARY KEY, edges INTEGER, units TEXT);
    INSERT INTO degree SELECT node, count(*), json_group_array(DISTINCT unit) FROM touch GROUP BY 1;
"""
_NODES = "SELECT data, edges, units FROM node JOIN degree USING (id) ORDER BY node.rowid"
_EDGES = """
    SELECT data, a.edges + b.edges FROM edge
    JOIN degree a ON a.id = source JOIN degree b ON b.id = target ORDER BY edge.rowid
"""
_ROWS_AT_ONCE = 10_000


def write_parquet(elements: Iterable[Element], *streams: IO[bytes]) -> None:
    """Degrees are known only at the end, so the rows wait in a nameless database on disk."""
    with closing(sqlite3.connect("")) as db:
        db.executescript(_SCHEMA)
        for number, each in enumerate(elements):
            _insert(db, each, number)
        db.executescript(_DEGREES)
        nodes = (
            json.loads(data) | {"degree": n, "frequency": len(ids), "text_unit_ids": ids}
            for data, n, units in db.execute(_NODES)
            for ids in [json.loads(units)]
        )
        edges = (json.loads(data) | {"combined_degree": n} for data, n in db.execute(_EDGES))
        units = (json.loads(data) for (data,) in db.execute("SELECT data FROM unit ORDER BY rowid"))
        for rows, columns, stream in zip((nodes, edges, units), _COLUMNS, streams):
            _write_table(rows, columns, stream)


def _title(node: Node) -> str:
    """GraphRAG links nodes by their titles, and looks these up in capitals."""
    return (node.title or f"{node.fields['name']} ({node.id})").upper()


def _insert(db: sqlite3.Connection, each: Element, number: int) -> None:
    fields = each.fields
    if isinstance(each, Node):
        own = {
            "id": each.id,
            "title": _title(each),
            "description": "{name} ({type})".format(**fields),
        }
        db.execute("INSERT INTO node VALUES (?, ?)", [each.id, json.dumps(fields | own)])
        return
    unit = f"{each.document}:{fields['text_id']}:{fields['sentence_start_char']}"
    text = {"id": unit, "text": fields["sentence"], "document_id": fields["file"] or each.document}
    text |= {"n_tokens": len(fields["sentence"].split()), "document_id": str(text["document_id"])}
    # A language model reads only the description, so that has the status too.
    statement = f"{each.source.fields['name']} {fields['label']} {each.target.fields['name']}"
    data = fields | {
        **{"id": f"e{number}", "source": _title(each.source), "target": _title(each.target)},
        **{"description": f"{statement}: {fields['sentence']}", "weight": fields["score"]},
        "text_unit_ids": [unit],
    }
    ends = each.source.id, each.target.id
    db.execute("INSERT OR IGNORE INTO unit VALUES (?, ?)", [unit, json.dumps(text)])
    db.execute("INSERT INTO edge VALUES (?, ?, ?)", [*ends, json.dumps(data)])
    db.executemany("INSERT INTO touch VALUES (?, ?)", [(end, unit) for end in ends])


def _write_table(rows: Iterator[dict[str, Any]], columns: dict, stream: IO[bytes]) -> None:
    schema = pyarrow.schema({name: _TYPES[kind] for name, kind in columns.items()})
    numbered = (row | {"human_readable_id": number} for number, row in enumerate(rows))
    with pyarrow.parquet.ParquetWriter(stream, schema) as writer:
        while batch := list(islice(numbered, _ROWS_AT_ONCE)):
            writer.write_table(pyarrow.Table.from_pylist(batch, schema))
