"""From records of any format to texts."""

import json
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from ..errors import FormatError
from ..formats.recovery import OnError, report
from . import fields
from .text import Settings, Text

# The fields are chosen from the first records, up to either of these.
_SAMPLE_RECORDS = 100
_SAMPLE_CHARS = 1_000_000
_TOTAL = re.compile(r"\s*(?:grand |sub-?)?(?:totals?|sum|average|mean):?\s*", re.IGNORECASE)


class Row(NamedTuple):
    """`number` stands in for a missing id. `json` is `value` as JSON.

    `wrapper` names the list that held the record. `flaw` says why it may lack its text field.
    """

    line: int
    number: int
    value: Any
    json: str
    wrapper: str = ""
    flaw: str = ""


def make_row(line: int, number: int, value: Any) -> Row:
    return Row(line, number, value, json.dumps(value, ensure_ascii=False))


def read_records(
    rows: Iterable[Row], name: str, settings: Settings, on_error: OnError = None
) -> Iterator[Text]:
    rows = _objects(rows, name, on_error)
    first = _first_rows(rows, settings)
    if not first:
        return
    settings = _inside(first[0].wrapper, settings)
    sample = [fields.flatten(row.value) for row in first]
    text_field = _text_field(sample, name, settings)
    if settings.id_field is None:
        id_field = fields.choose_id_field(sample, text_field)
    else:
        id_field = fields.named_field(settings.id_field, "--id-field", sample, name)
    is_nested = "." in text_field + id_field
    has_warned = False
    for row in chain(first, rows):
        record = fields.flatten(row.value) if is_nested else row.value
        text = record.get(text_field, ())
        if not isinstance(text, str | None):
            field = json.dumps(text_field, ensure_ascii=False)
            cause = f"expected an object with a string in {field}"
            if row.flaw:
                cause = f"{row.flaw}, so the row has no {field}"
            report(FormatError(name, row.line, cause), on_error)
            continue
        own_id = _id(record.get(id_field))
        lacks_id = id_field in record and not own_id
        if text == "" and not has_warned and (lacks_id or _is_total(record)):
            doubt = "Is it a row of units or totals? It is kept as a record without sentences."
            warnings.warn(f"{name}, line {row.line}: the text is empty. {doubt}", stacklevel=2)
            has_warned = True
        id = own_id or f"{settings.id_prefix}{row.number}"
        yield Text(
            id, text or "", record=row.json, line=row.line, used_fields=(id_field, text_field)
        )


def _is_total(record: fields.Record) -> bool:
    return _TOTAL.fullmatch(str(next(iter(record.values())))) is not None


def _inside(wrapper: str, settings: Settings) -> Settings:
    """A field of wrapped records may be named by its path, as in "data.text"."""
    if not wrapper:
        return settings
    text_field, id_field = (
        field.removeprefix(f"{wrapper}.") if field and field != wrapper else None
        for field in (settings.text_field, settings.id_field)
    )
    return replace(settings, text_field=text_field, id_field=id_field)


def _objects(rows: Iterable[Row], name: str, on_error: OnError) -> Iterator[Row]:
    """A file of bare strings has no field names, so each is a "text"."""
    has_strings = None
    for row in rows:
        if has_strings is None:
            has_strings = isinstance(row.value, str)
        if has_strings and isinstance(row.value, str):
            yield make_row(row.line, row.number, {"text": row.value})._replace(wrapper=row.wrapper)
        elif isinstance(row.value, dict):
            yield row
        else:
            cause = f"expected an object with a text field, found {row.json[:40]}"
            report(FormatError(name, row.line, cause), on_error)


def _first_rows(rows: Iterator[Row], settings: Settings) -> list[Row]:
    first, size = [], 0
    for row in rows:
        first.append(row)
        size += len(row.json)
        if settings.is_typed or len(first) == _SAMPLE_RECORDS or size > _SAMPLE_CHARS:
            break
    return first


def _text_field(sample: list[fields.Record], name: str, settings: Settings) -> str:
    if settings.text_field is not None:
        return fields.named_field(settings.text_field, "--text-field", sample, name)
    chosen, others = fields.choose_text_field(sample, name)
    if others:
        warnings.warn(
            f"{name}: taking the text from {chosen!r}, and not from "
            f"{', '.join(map(repr, others))}. Choose with --text-field.",
            stacklevel=2,
        )
    return chosen


def _id(value: Any) -> str:
    if value is None or isinstance(value, str):
        return (value or "").strip()
    return json.dumps(value, ensure_ascii=False)
