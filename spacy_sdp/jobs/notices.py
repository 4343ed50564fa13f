"""Warnings as one line each on standard error, once, whichever process they come from."""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from tqdm import tqdm

from ..display.text import visible
from ..doc.language import LanguageWarning

# Plain data, which can travel from a worker: whether it is about the language, and the message.
Notice = tuple[bool, str]


@contextmanager
def printed_once(prefix: str) -> Iterator[None]:
    seen: set[str] = set()

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        # Each worker quotes another foreign sentence.
        key = "language" if issubclass(category, LanguageWarning) else str(message)
        if key not in seen:
            seen.add(key)
            with suppress(OSError):
                tqdm.write(f"{prefix}: warning: {visible(str(message))}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.showwarning = show
        yield


@contextmanager
def collected() -> Iterator[list[Notice]]:
    """For a worker: the list has the block's warnings when it ends."""
    notices: list[Notice] = []
    with warnings.catch_warnings(record=True) as caught:
        yield notices
    notices += [(issubclass(each.category, LanguageWarning), str(each.message)) for each in caught]


def repeat(notices: Iterable[Notice]) -> None:
    for is_language, message in notices:
        warnings.warn(message, LanguageWarning if is_language else UserWarning, stacklevel=2)
