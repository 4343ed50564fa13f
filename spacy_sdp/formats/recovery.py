"""Lets a reader go on after a bad record, if its caller wants that."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..errors import FormatError

OnError = Callable[[FormatError], None] | None


class BadRecord(FormatError):
    """A fault of one record, after which the rest of the file could be read."""

    is_skippable = True


def report(error: FormatError, on_error: OnError) -> None:
    """Hand the error over, or raise it if nobody takes it."""
    bad = BadRecord(error.path, error.line, error.cause)
    if on_error is None:
        raise bad from None
    on_error(bad)


@contextmanager
def one_record(on_error: OnError) -> Iterator[None]:
    """An error in this block costs only the record that it reads."""
    try:
        yield
    except FormatError as error:
        report(error, on_error)
