"""Writes facts: as JSON Lines, CSV or TSV, or as tables for a terminal."""

import csv
import json
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from rich.cells import cell_len

from ..display.cells import to_cell
from ..display.text import visible
from ..errors import SdpError
from ..formats import Losses, files
from .fact_finder import FactRow
from .items import Item

Found = tuple[Item, list[list[FactRow]]]

FORMATS = ("jsonl", "csv", "tsv", "table", "html")
COLUMNS = (
    *("id", "subject", "relation", "rest", "negated", "modality", "modality_word", "score"),
    *("predicate", "predicate_start_char", "predicate_end_char", "sentence_id", "line"),
    *("sentence", "sentence_start_char", "sentence_end_char", "roles"),
    *("file", "lemma", "kind", "time", "place", "source", "conditions", "deontic", "happened"),
    *("triples", "page"),
)

_EXTENSIONS = {
    **{".jsonl": "jsonl", ".ndjson": "jsonl", ".csv": "csv", ".tsv": "tsv"},
    **{".html": "html", ".htm": "html"},
}
_TABLE_COLUMNS = ("score", "status", "subject", "relation", "rest")
# A sentence's table has those of these that it has a value for.
_MORE_COLUMNS = ("deontic", "conditions", "source", "time", "place", "lemma", "kind", "happened")


def choose_format(
    path: str, is_folder: bool, formats: tuple[str, ...] = FORMATS, content: str = "facts"
) -> str:
    extensions = {extension: name for extension, name in _EXTENSIONS.items() if name in formats}
    if files.is_standard_output(path):
        return "table" if sys.stdout.isatty() else "jsonl"
    if is_folder and not files.extension(path):
        return "jsonl"
    if files.extension(path) not in extensions:
        raise SdpError(
            f"{path}: the extension names no format for {content}. Use one of "
            f"{', '.join(extensions)}, or --to ({', '.join(formats)})."
        )
    return extensions[files.extension(path)]


def write(results: Iterable[Found], path: str, format: str, names_files: bool = False) -> Losses:
    losses = Losses()
    sentences = sentences_with_rows(results, losses)
    with files.open_output(path) as stream:
        if format == "table":
            stream.writelines(_table(rows, names_files) for rows in sentences)
        elif format == "jsonl":
            for rows in sentences:
                stream.writelines(json.dumps(row, ensure_ascii=False) + "\n" for row in rows)
        else:
            writer = csv.writer(
                stream, delimiter="," if format == "csv" else "\t", lineterminator="\n"
            )
            writer.writerow(COLUMNS)
            writer.writerows(_cells(row) for rows in sentences for row in rows)
    return losses


def sentences_with_rows(results: Iterable[Found], losses: Losses) -> Iterator[list[FactRow]]:
    for _, sentences in results:
        losses.add("texts without words", not sentences)
        yield from filter(None, sentences)


def flat_row(row: FactRow) -> dict[str, Any]:
    subject, relation, *rest = row["tuple"]
    return row | {
        "subject": subject,
        "relation": relation,
        "rest": "; ".join(rest),
        "modality_word": row["modality_word"] and row["modality_word"]["text"],
        "predicate": row["predicate"]["text"],
        "predicate_start_char": row["predicate"]["start_char"],
        "predicate_end_char": row["predicate"]["end_char"],
        "time": _wording(row["time"]),
        "place": _wording(row["place"]),
        "source": _wording(row["source"]),
        "conditions": "; ".join(filter(None, map(_wording, row["conditions"]))),
    }


def _wording(argument: dict[str, Any] | None) -> str | None:
    return argument["text"] if argument else None


def status_of(row: FactRow) -> str:
    word = row["modality_word"] and row["modality_word"]["text"]
    modality = row["modality"] and ": ".join(filter(None, [row["modality"], word]))
    return ", ".join(filter(None, ["negated" * row["negated"], modality])) or "asserted"


def _cells(row: FactRow) -> list[str]:
    happened = row["happened"] and round(row["happened"], 4)
    values = flat_row(row) | {"score": round(row["score"], 4), "happened": happened}
    return [to_cell(values[column]) for column in COLUMNS]


def _table(rows: list[FactRow], names_file: bool) -> str:
    values = [flat_row(row) | {"status": status_of(row)} for row in rows]
    more = [name for name in _MORE_COLUMNS if any(row[name] not in (None, "") for row in values)]
    names = [*_TABLE_COLUMNS, *more]
    cells = [[name.capitalize() for name in names]]
    cells += [[_table_cell(row[name]) for name in names] for row in values]
    widths = [max(map(cell_len, column)) for column in zip(*cells)]
    lines = [one_line(f"{title(rows[0], names_file)}: {rows[0]['sentence']}")]
    for each, row in zip(cells, [None, *rows]):
        padded = (f"  {cell}{' ' * (width - cell_len(cell))}" for cell, width in zip(each, widths))
        lines.append("".join(padded).rstrip())
        # Too wide for a column.
        if row and (triples := _other_triples(row)):
            lines.append(f"{' ' * (widths[0] + 4)}triples: {one_line(triples)}")
    return "\n".join(lines) + "\n\n"


def title(row: FactRow, names_file: bool) -> str:
    """A record's own id does not name its file."""
    file, id = row["file"], row["sentence_id"]
    name = f"{file}, {id}" if names_file and not id.startswith(f"{file}:") else id
    return f"{name}, page {row['page']}" if row["page"] else name


def _other_triples(row: FactRow) -> str:
    """Those that say more than the tuple does."""
    triples = [list(filter(None, triple)) for triple in row["triples"]]
    if triples == [list(filter(None, row["tuple"]))]:
        return ""
    return " ".join(f"({'; '.join(triple)})" for triple in triples)


def _table_cell(value: str | float | None) -> str:
    return f"{value:.2f}" if isinstance(value, int | float) else one_line(value or "")


def one_line(text: str) -> str:
    return visible(" ".join(text.split()))
