"""Finds the records inside JSON objects that only wrap them, as exports and pages of an API do."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, count
from typing import Any

from ..errors import FormatError
from ..formats.recovery import OnError, report
from . import fields
from .fields import Record
from .records import Row, make_row

# What exports and APIs call their list. A list of another name may be a part of one record.
_LIST_NAMES = frozenset(
    """
    data results result items records rows hits value values entries docs documents objects
    edges nodes examples list
    """.split()  # noqa: SIM905
)
_PROSE_WORDS = 3
_MOST_EMPTY_PAGES = 100
_WORD = re.compile(r"\w+")


def unwrapped(
    rows: Iterable[Row], name: str, text_field: str | None, on_error: OnError, is_lone: bool = False
) -> Iterator[Row]:
    """The first object decides for all. `is_lone` says that it is the file's only value."""
    rows = iter(rows)
    first: list[Row] = []
    for row in rows:
        first.append(row)
        is_last = is_lone or len(first) > _MOST_EMPTY_PAGES
        if is_last or not _may_be_empty_page(row.value, text_field):
            break
    if not first:
        return
    value = first[-1].value
    if is_lone and (table := _table(value, text_field)):
        yield from (make_row(first[0].line, n, each) for n, each in enumerate(table, 1))
    elif (key := _choose_list(first[-1], name, text_field, is_lone)) is not None:
        yield from _inner_rows(chain(first, rows), key, name, on_error)
    else:
        for row in chain(first, rows):
            if text_field is None and row.json.count("{") + row.json.count("[") > 1:
                _refuse_both(row, name)
            yield row


def _is_list_name(key: str) -> bool:
    return key.rpartition(".")[2].lower() in _LIST_NAMES


def _may_be_empty_page(value: Any, text_field: str | None) -> bool:
    flat = fields.flatten(value) if isinstance(value, dict) else {}
    if text_field and "." in text_field and _field(flat, text_field) is None:
        return not _lists(flat)
    return any(items == [] and _is_list_name(key) for key, items in flat.items())


def _table(value: Any, text_field: str | None) -> list[Record] | None:
    """The records of an object that has columns, as pandas saves them, or one record a key."""
    if not isinstance(value, dict) or not _are_objects(value):
        return None
    if text_field and isinstance(_field(fields.flatten(value), text_field), str):
        return None
    first, *others = value.values()
    if first and all(column.keys() == first.keys() for column in others):
        if all(key.isdigit() for key in first):
            return [{field: column[key] for field, column in value.items()} for key in first]
        is_named = text_field in value or any(map(fields.is_text_name, value))
        if is_named and others and not any(map(fields.is_text_name, first)):
            return [{"id": key} | {field: value[field][key] for field in value} for key in first]
    return _keyed(value)


def _are_objects(value: Record) -> bool:
    return bool(value) and all(isinstance(each, dict) for each in value.values())


def _keyed(value: Record) -> list[Record] | None:
    """Objects that are alike, each under its id."""
    if len(value) < 2 or not _are_objects(value) or all(map(fields.is_text_name, value)):
        return None
    first, *others = value.values()
    alike = sum(
        2 * sum(key in first for key in other) > min(len(first), len(other)) for other in others
    )
    is_alike = 2 * alike > len(others) and any(map(_most_words, value.values()))
    return [{"id": key} | record for key, record in value.items()] if is_alike else None


def _lists(flat: Record) -> dict[str, list[Any]]:
    """Those that hold objects, or that hold texts by their name."""
    found = {}
    for key, items in flat.items():
        if isinstance(items, dict):
            items = _is_list_name(key) and _keyed(items)
        if isinstance(items, list) and items:
            is_named = _is_list_name(key) or fields.is_text_name(key.removesuffix("s"))
            if isinstance(items[0], dict) or (isinstance(items[0], str) and is_named):
                found[key] = items
    return found


def _own_texts(flat: Record, lists: Iterable[str]) -> dict[str, str]:
    inside = tuple(f"{key}." for key in lists if isinstance(flat[key], dict))
    return {k: v for k, v in flat.items() if isinstance(v, str) and not k.startswith(inside)}


def _choose_list(row: Row, name: str, text_field: str | None, is_lone: bool) -> str | None:
    """The list that holds the records, or None if the object is a record itself."""
    flat = fields.flatten(row.value) if isinstance(row.value, dict) else {}
    lists = _lists(flat)
    if text_field is None:
        own = _own_texts(flat, lists)
        if _main_field(own):
            return None
        keys = [key for key in lists if _holds_texts(key, lists[key])]
        if not keys and not any(map(fields.is_text_name, own)):
            keys = [key for key in lists if _has_prose(lists[key])] or [*lists] * is_lone
    elif isinstance(_field(flat, text_field), str):
        return None
    else:
        keys = [key for key in lists if f"{text_field}.".startswith(f"{key}.")][:1]
        keys = keys or [key for key in lists if _field(_first(lists[key]), text_field) is not None]
    if len(keys) > 1:
        cause = f"several lists could hold the records: {', '.join(map(repr, keys[:10]))}"
        advice = f"Choose one, as with --text-field {_path(keys[0], lists[keys[0]])}"
        raise FormatError(name, row.line, f"{cause}. {advice}.")
    return keys[0] if keys else None


def _inner_rows(pages: Iterable[Row], key: str, name: str, on_error: OnError) -> Iterator[Row]:
    numbers = count(1)
    for page in pages:
        items = fields.flatten(page.value).get(key) if isinstance(page.value, dict) else page.value
        if items is None and not _is_list_name(key):  # As a post has no replies.
            continue
        if isinstance(items, dict) and (_are_objects(items) or not items):
            items = [{"id": id} | record for id, record in items.items()]
        if isinstance(items, list):
            for item in items:
                yield make_row(page.line, next(numbers), item)._replace(wrapper=key)
        else:
            cause = f"expected a list of records in {key!r}, found {page.json[:40]}"
            report(FormatError(name, page.line, cause), on_error)


def _refuse_both(row: Row, name: str) -> None:
    """An object with a text, and with a list of other texts, may be a record or may wrap them."""
    flat = fields.flatten(row.value) if isinstance(row.value, dict) else {}
    lists = {key: items for key, items in _lists(flat).items() if _holds_texts(key, items)}
    own = _own_texts(flat, lists)
    if not lists or not (own_field := _main_field(own)):
        return
    known = set(_WORD.findall(" ".join(own.values())))
    for key, items in lists.items():
        # Its own sentences or entities have no other words than it has.
        if not all(
            known.issuperset(_WORD.findall(text))
            for item in items
            for text in _texts(item)
            if _is_prose(text)
        ):
            raise FormatError(
                name,
                row.line,
                f"the object has both its own text and a list of {len(items):,} in {key!r}. "
                f"Choose --text-field {own_field} for its own, or --text-field "
                f"{_path(key, items)} for those in the list.",
            )


def _holds_texts(key: str, items: list[Any]) -> bool:
    """A list of authors or of places has long names, but no text."""
    is_named = _is_list_name(key) or any(map(fields.is_text_name, _first(items)))
    ends = (text.endswith((".", "!", "?", "。")) for item in items for text in _texts(item))
    is_page = _is_list_name(key) and any(map(fields.is_text_name, _first(items)))
    return is_page or (_has_prose(items) and (is_named or any(ends)))


def _path(key: str, items: list[Any]) -> str:
    texts = {name: text for name, text in _first(items).items() if isinstance(text, str)}
    return f"{key}.{_main_field(texts) or next(iter(texts), 'text')}"


def _main_field(texts: dict[str, str]) -> str | None:
    """None if nothing there looks like text, as a page's status and links do not."""
    prose = [key for key, text in texts.items() if _is_prose(text)]
    longest = max(prose, key=lambda key: fields.count_words(texts[key]), default=None)
    return fields.find_field("text", list(texts)) or longest


def _field(flat: Record, wanted: str) -> Any:
    name = fields.find_field(wanted, list(flat))
    return None if name is None else flat[name]


def _first(items: list[Any]) -> Record:
    return fields.flatten(items[0]) if isinstance(items[0], dict) else {"text": items[0]}


def _texts(item: Any) -> list[str]:
    values = fields.flatten(item).values() if isinstance(item, dict) else [item]
    return [each for each in values if isinstance(each, str)]


def _is_prose(text: str) -> bool:
    words = fields.count_words(text)
    return words >= _PROSE_WORDS or (words > 1 and text.endswith((".", "!", "?")))


def _has_prose(items: list[Any]) -> bool:
    return any(_is_prose(text) for item in items for text in _texts(item))


def _most_words(item: Any) -> int:
    return max(map(fields.count_words, _texts(item)), default=0)
