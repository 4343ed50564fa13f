"""The tables of an [incr tsdb()] profile, joined into one record an item."""

import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from delphin import tsdb

from ..errors import FormatError


@dataclass(frozen=True, slots=True)
class Item:
    """`tokens` and `mrs` are as the profile spells them, and empty where it has none."""

    id: str
    text: str
    tokens: str = ""
    mrs: str = ""


class Profile:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        relations = folder / tsdb.SCHEMA_FILENAME
        if not relations.is_file():
            raise FormatError(folder, None, _why_no_profile(folder))
        try:
            self.schema = tsdb.read_schema(relations)
        except (tsdb.TSDBError, OSError, ValueError, AttributeError) as error:
            raise FormatError(relations, None, f"not a profile's schema: {error}") from error

    def items(self) -> Iterator[Item]:
        """The analysed items in the order of the result table, then the others.

        Only the result table is large, and it is streamed.
        """
        texts = {item_id: text for _, (item_id, text) in self._rows("item", "i-id", "i-input")}
        parses = {}
        for line, (parse_id, item_id, tokens) in self._rows("parse", "parse-id", "i-id", "p-input"):
            if item_id not in texts:
                raise FormatError(self._path("parse"), line, f"the item table lacks {item_id!r}")
            parses[parse_id] = item_id, tokens
        preferred = self._preferred_results()
        for line, (parse_id, result, mrs) in self._rows("result", "parse-id", "result-id", "mrs"):
            if parse_id not in parses:
                raise FormatError(self._path("result"), line, f"the parse table lacks {parse_id!r}")
            item_id, tokens = parses[parse_id]
            if item_id in texts and preferred.get(parse_id, result) == result:
                yield Item(item_id, texts.pop(item_id), tokens, mrs)
        for item_id, text in texts.items():
            yield Item(item_id, text)

    def _preferred_results(self) -> dict[str, str]:
        """The annotator's last choice for each parse. A thinned profile has no such table."""
        if not any((self.folder / name).is_file() for name in ("preference", "preference.gz")):
            return {}
        return {
            parse: result
            for _, (parse, result) in self._rows("preference", "parse-id", "result-id")
        }

    def _path(self, table: str) -> Path:
        try:
            return tsdb.get_path(self.folder, table)
        except tsdb.TSDBError as error:
            raise FormatError(self.folder, None, f"the profile has no {table} table") from error

    def _rows(self, table: str, *columns: str) -> Iterator[tuple[int, list[str]]]:
        names = [field.name for field in self.schema.get(table, ())]
        for column in columns:
            if column not in names:
                relations = self.folder / tsdb.SCHEMA_FILENAME
                raise FormatError(relations, None, f"the column {table}.{column} is not declared")
        wanted = [names.index(column) for column in columns]
        path, number = self._path(table), None
        try:
            with tsdb.open(self.folder, table, encoding="utf-8-sig") as lines:
                for number, line in enumerate(lines, 1):
                    if line.isspace():
                        continue
                    fields = line.rstrip("\r\n").split(tsdb.FIELD_DELIMITER)
                    if len(fields) != len(names):
                        cause = f"expected {len(names)} fields, found {len(fields)}"
                        raise FormatError(path, number, cause)
                    yield number, [_unescape(fields[i]) for i in wanted]
        except tsdb.TSDBError as error:
            raise FormatError(path, number, str(error)) from error
        except (OSError, EOFError, zlib.error, UnicodeDecodeError) as error:
            raise FormatError(path, None, f"cannot be read: {error}") from error


def _unescape(field: str) -> str:
    # PyDelphin walks a field by character, and few fields have an escape.
    return tsdb.unescape(field) if "\\" in field else field


def _why_no_profile(folder: Path) -> str:
    if not folder.is_dir():
        return "no such folder"
    cause = f"not a Redwoods profile: it has no '{tsdb.SCHEMA_FILENAME}' file"
    inner = min(folder.glob(f"*/{tsdb.SCHEMA_FILENAME}"), default=None)
    return f"{cause}. Name the profiles inside it, such as {inner.parent}" if inner else cause
