"""Writes nodes and edges as they come: as GraphML, JSON Lines, CSV for Neo4j, or Parquet."""

import csv
import json
import os
import re
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TextIO
from xml.sax.saxutils import escape

from ..display.cells import to_cell
from ..errors import SdpError
from ..formats import files
from .edges import FIELDS, identifier
from .elements import NODE_FIELDS, Element, Node

FORMATS = ("graphml", "jsonl", "csv", "parquet")

_EXTENSIONS = {
    ".graphml": "graphml",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".csv": "csv",
    ".parquet": "parquet",
    "": "csv",
}
# The extension and the names of a format's files in a folder.
_TABLES = {
    "csv": (".csv.gz", ("nodes", "edges")),
    "parquet": (".parquet", ("entities", "relationships", "text_units")),
}
# GraphML and Neo4j agree on these.
_TYPES = {str: "string", bool: "boolean", int: "long", float: "double"}
# XML has no way to write these.
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def choose_format(path: files.PathLike, format: str | None = None) -> str:
    if format is None:
        format = "jsonl" if files.is_stream(path) else _EXTENSIONS.get(files.extension(path))
    if format is None:
        raise SdpError(
            f"{path}: the extension names no format for a graph. Use .graphml, .jsonl, .csv, "
            ".parquet, or none for a folder of CSV files."
        )
    if format not in FORMATS:
        raise SdpError(f"Cannot write a graph as {format!r}. Known: {', '.join(FORMATS)}.")
    if format in _TABLES and files.is_stream(path):
        count = "CSV is two" if format == "csv" else "Parquet is three"
        raise SdpError(f"A graph in {count} files. Name a folder for them.")
    if format == "parquet" and not find_spec("pyarrow"):
        raise SdpError('Parquet needs the extra: pip install ".[parquet]".')
    return format


def output_paths(path: files.PathLike, format: str) -> list[str]:
    if format not in _TABLES:
        return [os.fspath(path)]
    extension, parts = _TABLES[format]
    if name := re.fullmatch(rf"(?is)(.*)(\.{format}|{re.escape(extension)})", os.fspath(path)):
        return [f"{name[1]}.{part}{name[2]}" for part in parts]
    return [os.path.join(path, part + extension) for part in parts]


def write_elements(elements: Iterable[Element], path: files.PathLike, format: str) -> None:
    paths = output_paths(path, format)
    with ExitStack() as stack:
        if Path(paths[0]).parent == Path(path) and not os.path.isdir(path):
            os.mkdir(path)
            stack.callback(_remove_if_empty, path)
        opener: Any = files.open_binary_output if format == "parquet" else files.open_output
        streams = [stack.enter_context(opener(each)) for each in paths]
        if format == "parquet":
            from .parquet import write_parquet

            write_parquet(elements, *streams)
        elif format == "csv":
            # Spreadsheets do not open gzip, and databases want the values as they are.
            _write_csv(elements, streams, is_guarded=not paths[0].lower().endswith(".gz"))
        else:
            (_write_graphml if format == "graphml" else _write_json_lines)(elements, streams[0])
        # A full disk shows here, before any file replaces an older one.
        for stream in streams:
            stream.flush()


def _remove_if_empty(folder: files.PathLike) -> None:
    with suppress(OSError):
        os.rmdir(folder)


def _write_json_lines(elements: Iterable[Element], stream: TextIO) -> None:
    for each in elements:
        if isinstance(each, Node):
            record = {"element": "node", "id": each.id} | each.fields
        else:
            ends = {"source": each.source.id, "target": each.target.id}
            record = {"element": "edge"} | ends | each.fields
        stream.write(json.dumps(record, ensure_ascii=False) + "\n")


def _write_graphml(elements: Iterable[Element], stream: TextIO) -> None:
    stream.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    )
    for owner, fields in ("node", NODE_FIELDS | {"label": str}), ("edge", FIELDS):
        for name, kind in fields.items():
            id, about = _key_id(name, owner), f'attr.name="{name}" attr.type="{_TYPES[kind]}"'
            stream.write(f'<key id="{id}" for="{owner}" {about}/>\n')
    stream.write('<graph edgedefault="directed">\n')
    edges = 0
    for each in elements:
        if isinstance(each, Node):
            data = _data(each.fields | {"label": each.fields["name"]}, "node")
            stream.write(f'<node id="{each.id}">{data}</node>\n')
        else:
            edges += 1
            # Gephi merges parallel edges unless this attribute tells them apart.
            label = each.fields["edge_type"]
            ends = f'source="{each.source.id}" target="{each.target.id}" label="{label}"'
            stream.write(f'<edge id="e{edges}" {ends}>{_data(each.fields, "edge")}</edge>\n')
    stream.write("</graph>\n</graphml>\n")


def _key_id(name: str, owner: str) -> str:
    return f"node_{name}" if owner == "node" and name in FIELDS else name


def _data(fields: dict[str, Any], owner: str) -> str:
    return "".join(
        f'<data key="{_key_id(name, owner)}">{_xml(value)}</data>'
        for name, value in fields.items()
        if value is not None
    )


def _xml(value: Any) -> str:
    if not isinstance(value, str):
        return json.dumps(value)
    return escape(_NOT_XML.sub(" ", value), {"\r": "&#13;"})


def _write_csv(elements: Iterable[Element], streams: list[TextIO], is_guarded: bool) -> None:
    nodes, edges = (csv.writer(each, lineterminator="\n") for each in streams)
    name, type, *more = _typed(NODE_FIELDS)
    nodes.writerow(["id:ID", name, type, ":LABEL", *more])
    edges.writerow([":START_ID", ":END_ID", ":TYPE", *_typed(FIELDS)])
    for each in elements:
        if isinstance(each, Node):
            name, type, *more = each.fields.values()
            table, cells = nodes, [each.id, name, type, identifier(type).capitalize(), *more]
        else:
            ends = each.source.id, each.target.id
            table, cells = edges, [*ends, each.fields["edge_type"], *each.fields.values()]
        table.writerow(to_cell(cell, is_guarded) for cell in cells)


def _typed(fields: dict[str, type]) -> list[str]:
    return [name if kind is str else f"{name}:{_TYPES[kind]}" for name, kind in fields.items()]
