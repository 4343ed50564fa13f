"""Writes events: as JSON Lines, as CSV or TSV with a column for each slot, or for a terminal."""

import csv
from collections import Counter
from collections.abc import Iterable
from typing import Any

from ..display.cells import to_cell
from ..errors import SdpError
from ..events.examples import Example, slot_names
from ..facts.values import read_amount, read_date
from ..formats import Losses, files
from . import fact_outputs
from .fact_finder import FactRow

FORMATS = ("jsonl", "csv", "tsv", "table")
_COLUMNS = (
    *("score", "negated", "modality", "deontic", "sentence", "file", "page", "line", "id"),
    *("sentence_id", "sentence_start_char", "sentence_end_char"),
    *("predicate", "predicate_start_char", "predicate_end_char"),
)


def columns_for(examples: list[Example]) -> list[str]:
    """A slot whose example is a date or an amount also gets columns for its value."""
    slots, columns = slot_names(examples), ["type"]
    for slot in slots:
        texts = [each.text[slice(*each.slots[slot])] for each in examples if slot in each.slots]
        columns += [slot, *[f"{slot}_iso"] * any(map(read_date, texts))]
        columns += [f"{slot}_amount", f"{slot}_unit"] * any(map(read_amount, texts))
    columns += [*_COLUMNS, *(f"{slot}_{end}_char" for slot in slots for end in ("start", "end"))]
    name, count = Counter(columns).most_common(1)[0]
    if count > 1:
        raise SdpError(f"The table has a column {name!r} of its own. Give that slot another name.")
    return columns


def write(
    results: Iterable[fact_outputs.Found],
    path: str,
    format: str,
    columns: list[str],
    names_files: bool = False,
) -> Losses:
    if format == "jsonl":
        return fact_outputs.write(results, path, format)
    losses = Losses()
    sentences = fact_outputs.sentences_with_rows(results, losses)
    with files.open_output(path) as stream:
        if format == "table":
            stream.writelines(_table(rows, names_files) for rows in sentences)
        else:
            delimiter = "," if format == "csv" else "\t"
            writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
            writer.writerow(columns)
            flat = (_flat(row) for rows in sentences for row in rows)
            writer.writerows([to_cell(row.get(column)) for column in columns] for row in flat)
    return losses


def _flat(row: FactRow) -> dict[str, Any]:
    known = fact_outputs.flat_row(row["fact"]) | row
    known |= {"score": round(row["score"], 4), "predicate": row["predicate"]["text"]}
    flat: dict[str, Any] = {}
    for slot, arguments in row["slots"].items():
        # Several values do not fit a cell of numbers or dates.
        only = arguments[0] if len(arguments) == 1 else {}
        flat |= {
            f"{slot}_iso": only.get("date"),
            f"{slot}_amount": only.get("amount"),
            f"{slot}_unit": only.get("unit"),
            f"{slot}_start_char": arguments[0]["start_char"],
            f"{slot}_end_char": arguments[-1]["end_char"],
        }
    texts = {slot: "; ".join(each) for slot, each in row["texts"].items()}
    return flat | texts | {column: known[column] for column in ("type", *_COLUMNS)}


def _table(rows: list[FactRow], names_file: bool) -> str:
    lines = [f"{fact_outputs.title(rows[0], names_file)}: {rows[0]['sentence']}"]
    for row in rows:
        slots = "; ".join(f"{slot}: {' | '.join(each)}" for slot, each in row["texts"].items())
        status = fact_outputs.status_of(row["fact"])
        lines.append(f"{row['score']:.2f} {row['type']}({slots})")
        lines[-1] += f" [{status}]" * (status != "asserted")
    return "\n  ".join(map(fact_outputs.one_line, lines)) + "\n\n"
