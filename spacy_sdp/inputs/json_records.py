"""JSON Lines, and JSON files of any size, a record at a time."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from ..errors import FormatError
from ..formats import limits
from ..formats.decoding import Lines, check_decoded
from ..formats.json_lines import load_line
from ..formats.recovery import OnError, one_record, report
from .records import Row
from .wrappers import unwrapped

_ADVICE = "For plain text, use --from text."
_NOT_BLANK = re.compile(r"[^\s\ufeff]")


def read_json_lines(
    lines: Lines, name: str, text_field: str | None = None, on_error: OnError = None
) -> Iterator[Row]:
    def rows() -> Iterator[Row]:
        for number, line in lines:
            if line := line.strip():
                try:
                    yield _row(line, name, number, number)
                except FormatError as error:
                    report(error, on_error)

    return unwrapped(rows(), name, text_field, on_error)


def read_json(
    text: Iterable[str], name: str, text_field: str | None = None, on_error: OnError = None
) -> Iterator[Row]:
    """The items of an array, or objects that follow each other, or the lists that they wrap."""
    scanner = _Scanner(text, name)

    def rows() -> Iterator[Row]:
        for number, (line, value) in enumerate(_values(scanner), 1):
            with one_record(on_error):
                yield _row(json.dumps(value, ensure_ascii=False), name, line, number)

    is_object = scanner.peek() == "{"
    rest = rows()
    first = list(islice(rest, 1))
    is_lone = is_object and not scanner.peek()
    yield from unwrapped(chain(first, rest), name, text_field, on_error, is_lone)


def _row(text: str, name: str, line: int, number: int) -> Row:
    check_decoded(text, name, line)
    return Row(line, number, *load_line(text, name, line, _ADVICE))


def _values(scanner: "_Scanner") -> Iterator[tuple[int, Any]]:
    while scanner.peek():
        if scanner.take("["):
            yield from _items(scanner)
        else:
            yield scanner.line, scanner.value()


def _items(scanner: "_Scanner") -> Iterator[tuple[int, Any]]:
    while not scanner.take("]"):
        yield scanner.line, scanner.value()
        if not scanner.take(",") and scanner.peek() != "]":
            raise scanner.error("Expecting ',' or ']'")


class _Scanner:
    """Reads JSON values from text that arrives in pieces."""

    def __init__(self, text: Iterable[str], name: str) -> None:
        self.name, self.line = name, 1
        self._pieces = iter(text)
        self._buffer, self._position = "", 0
        self._decoder = json.JSONDecoder()

    def peek(self) -> str:
        """The next character that is not blank, or "" at the end."""
        while not (match := _NOT_BLANK.search(self._buffer, self._position)):
            self._advance(len(self._buffer))
            if not self._read_more():
                return ""
        self._advance(match.start())
        return match[0]

    def take(self, character: str) -> bool:
        if found := self.peek() == character:
            self._position += 1
        return found

    def value(self) -> Any:
        while True:
            try:
                value, end = self._decoder.raw_decode(self._buffer, self._position)
            except json.JSONDecodeError as error:
                line = self.line + self._buffer.count("\n", self._position, error.pos)
                # Only a fault near the end, or in an open string, can be where a piece ends.
                may_go_on = len(self._buffer) - error.pos < 20 or "Unterminated" in error.msg
                self._check_length(len(self._buffer) if may_go_on else error.pos)
                if not (may_go_on and self._read_more()):
                    raise self.error(error.msg, line) from None
            except (ValueError, RecursionError) as error:  # A huge number, or deep nesting.
                raise FormatError(self.name, self.line, f"unusable JSON: {error}") from None
            else:
                self._check_length(end)
                self._advance(end)
                return value

    def error(self, cause: str, line: int | None = None) -> FormatError:
        cause = f"not JSON, or cut short: {cause.removesuffix(' at')}. {_ADVICE}"
        return FormatError(self.name, line or self.line, cause)

    def _check_length(self, end: int) -> None:
        if end - self._position > limits.MAX_LINE_CHARS:
            cause = f"the value is longer than the limit of {limits.MAX_LINE_CHARS:,} characters"
            raise FormatError(self.name, self.line, f"{cause}. Save its records as an array.")

    def _advance(self, end: int) -> None:
        self.line += self._buffer.count("\n", self._position, end)
        self._position = end

    def _read_more(self) -> bool:
        """At least double what is held, as a value is decoded anew after each read."""
        held = self._buffer[self._position :]
        parts, added = [held], 0
        for piece in self._pieces:
            parts.append(piece)
            added += len(piece)
            if added > len(held):
                break
        self._buffer, self._position = "".join(parts), 0
        return added > 0
