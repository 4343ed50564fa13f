"""Writes nodes and edges as they come: as GraphML, as JSON Lines, or as CSV files for Neo4j."""

import csv
import json
import os
import re
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from typing import Any, TextIO
from xml.sax.saxutils import escape

from ..display.cells import to_cell
from ..errors import SdpError
from ..formats import files
from .edges import FIELDS, identifier
from .elements import Element, Node

FORMATS = ("graphml", "jsonl", "csv")

_EXTENSIONS = {
    ".graphml": "graphml",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".csv": "csv",
    "": "csv",
}
_CSV_NAME = re.compile(r"(.*)(\.csv(?:\.gz)?)", re.IGNORECASE | re.DOTALL)
# GraphML and Neo4j agree on these.
_TYPES = {str: "string", bool: "boolean", int: "long", float: "double"}
# XML has no way to write these.
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def choose_format(path: files.PathLike, format: str | None = None) -> str:
    if format is None:
        format = "jsonl" if files.is_stream(path) else _EXTENSIONS.get(files.extension(path))
    if format is None:
        raise SdpError(
            f"{path}: the extension names no format for a graph. Use .graphml, .jsonl, .csv, or "
            "none for a folder of CSV files."
        )
    if format not in FORMATS:
        raise SdpError(f"Cannot write a graph as {format!r}. Known: {', '.join(FORMATS)}.")
    if format == "csv" and files.is_stream(path):
        raise SdpError("A graph in CSV is two files. Name a folder for them.")
    return format


def output_paths(path: files.PathLike, format: str) -> list[str]:
    if format != "csv":
        return [os.fspath(path)]
    if name := _CSV_NAME.fullmatch(os.fspath(path)):
        return [f"{name[1]}.{part}{name[2]}" for part in ("nodes", "edges")]
    return [os.path.join(path, f"{part}.csv") for part in ("nodes", "edges")]


def write_elements(elements: Iterable[Element], path: files.PathLike, format: str) -> None:
    with ExitStack() as stack:
        if format == "csv" and not _CSV_NAME.fullmatch(os.fspath(path)) and not os.path.isdir(path):
            os.mkdir(path)
            stack.callback(_remove_if_empty, path)
        streams = [stack.enter_context(files.open_output(p)) for p in output_paths(path, format)]
        if format == "csv":
            _write_csv(elements, *streams)
            # A full disk shows here, before either file replaces an older one.
            for stream in streams:
                stream.flush()
        else:
            (_write_graphml if format == "graphml" else _write_json_lines)(elements, streams[0])


def _remove_if_empty(folder: files.PathLike) -> None:
    with suppress(OSError):
        os.rmdir(folder)


def _write_json_lines(elements: Iterable[Element], stream: TextIO) -> None:
    for each in elements:
        if isinstance(each, Node):
            record = {"element": "node", **each._asdict()}
        else:
            record = {"element": "edge", "source": each.source, "target": each.target} | each.fields
        stream.write(json.dumps(record, ensure_ascii=False) + "\n")


def _write_graphml(elements: Iterable[Element], stream: TextIO) -> None:
    stream.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    )
    for owner, fields in ("node", {"name": str, "type": str}), ("edge", FIELDS):
        for name, kind in fields.items():
            stream.write(
                f'<key id="{name}" for="{owner}" attr.name="{name}" attr.type="{_TYPES[kind]}"/>\n'
            )
    stream.write('<graph edgedefault="directed">\n')
    edges = 0
    for each in elements:
        if isinstance(each, Node):
            data = _data({"name": each.name, "type": each.type})
            stream.write(f'<node id="{each.id}">{data}</node>\n')
        else:
            edges += 1
            ends = f'source="{each.source}" target="{each.target}"'
            stream.write(f'<edge id="e{edges}" {ends}>{_data(each.fields)}</edge>\n')
    stream.write("</graph>\n</graphml>\n")


def _data(fields: dict[str, Any]) -> str:
    return "".join(
        f'<data key="{name}">{_xml(value)}</data>'
        for name, value in fields.items()
        if value is not None
    )


def _xml(value: Any) -> str:
    if not isinstance(value, str):
        return json.dumps(value)
    return escape(_NOT_XML.sub(" ", value), {"\r": "&#13;"})


def _write_csv(elements: Iterable[Element], node_stream: TextIO, edge_stream: TextIO) -> None:
    nodes, edges = (csv.writer(each, lineterminator="\n") for each in (node_stream, edge_stream))
    nodes.writerow(["id:ID", "name", "type", ":LABEL"])
    typed = [name if kind is str else f"{name}:{_TYPES[kind]}" for name, kind in FIELDS.items()]
    edges.writerow([":START_ID", ":END_ID", ":TYPE", *typed])
    for each in elements:
        if isinstance(each, Node):
            nodes.writerow(map(to_cell, [*each, identifier(each.type).capitalize()]))
        else:
            cells = [each.source.id, each.target.id, each.fields["edge_type"], *each.fields.values()]
            edges.writerow(map(to_cell, cells))
