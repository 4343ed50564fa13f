"""`--on-error`: what becomes of a record that cannot be read or parsed."""

import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from tqdm import tqdm

from ..display.text import visible
from ..errors import FormatError, ModelError, SdpError
from .entries import Failure, Passage, file_of


class Skips:
    """Names each on standard error, and counts them."""

    def __init__(self, command: str) -> None:
        self.command = command
        self.records = self.files = 0

    def record(self, error: FormatError | str) -> None:
        self.records += 1
        self._print(f"skipped {error}")

    def file(self, error: FormatError | OSError, was_read_in_part: bool) -> None:
        self.files += 1
        message = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) else error
        self._print(f"skipped {'the rest of ' * was_read_in_part}{message}")

    def report(self) -> None:
        if self.records or not self.files:
            print(f"Records skipped: {self.records:,}", file=sys.stderr)
        if self.files:
            print(f"Files skipped, whole or in part: {self.files:,}", file=sys.stderr)

    def _print(self, message: str) -> None:
        tqdm.write(f"spacy-sdp {self.command}: {visible(message)}", file=sys.stderr)


def with_advice(error: FormatError, rest: str) -> FormatError:
    cause = error.cause if error.cause.endswith((".", "?")) else f"{error.cause}."
    return FormatError(error.path, error.line, f"{cause}\n--on-error skip goes on without {rest}.")


def without_failures(results: Iterable[Any], on_failure: Callable[[str], Any]) -> Iterator[Any]:
    for item, found in results:
        if isinstance(item, Failure):
            on_failure(item.message)
        else:
            yield item, found


class Forgiving:
    """A worker that gives a `Failure` for each item that fails, and results for the others."""

    def __init__(self, make_worker: Callable[[Any], Any], source: Any) -> None:
        self.worker = make_worker(source)

    def __call__(self, batch: list[Any]) -> list[Any]:
        results = self._attempt(batch)
        if isinstance(results, Exception):
            return [result for entry in batch for result in self._alone(entry)]
        return results

    def _alone(self, entry: Any) -> list[Any]:
        results = self._attempt([entry])
        if not isinstance(results, Exception):
            return results
        if not isinstance(entry, Passage):
            return [_failure(entry, results)]
        # The others stay together, as a list's items need their lead-in.
        attempts = [self._attempt([item]) for item in entry.items]
        bad = {i: error for i, error in enumerate(attempts) if isinstance(error, Exception)}
        rest = replace(
            entry,
            items=[item for i, item in enumerate(entry.items) if i not in bad],
            gaps=[gap for i, gap in enumerate(entry.gaps) if i not in bad],
            context=[
                each for each in entry.context if isinstance(self._attempt([each.part]), list)
            ],
        )
        return [_failure(entry.items[i], error) for i, error in bad.items()] + self.worker([rest])

    def _attempt(self, batch: list[Any]) -> list[Any] | Exception:
        try:
            return self.worker(batch)
        except (ModelError, MemoryError):
            raise
        except Exception as error:
            return error


def _failure(item: Any, error: Exception) -> tuple[Failure, list[Any]]:
    cause = str(error) if isinstance(error, SdpError) else f"{type(error).__name__}: {error}"
    cause = f"the pipeline failed on {item.id or 'a sentence'}: {cause}"
    place = file_of(item) or "the input", getattr(item, "line", None)
    return Failure(str(FormatError(*place, cause))), []
