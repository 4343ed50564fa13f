"""What spaCy's own commands have no hook for: our scores in `evaluate`, and plain errors."""

import inspect
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from wasabi import msg

from ..errors import SdpError

_SHOWN = ("lp", "lr", "lf", "uf", "sense_acc", "ff")


@contextmanager
def plain_errors() -> Iterator[None]:
    """Under a command of spaCy's, bad input ends in a message. Python callers get the error."""
    try:
        yield
    except SdpError as error:
        if any(frame.f_code.co_name.endswith("_cli") for frame in _callers("spacy.cli.")):
            msg.fail(str(error), exits=1)
        raise


def show_in_evaluate(name: str, scores: dict[str, Any]) -> None:
    """`spacy evaluate` prints a fixed list of spaCy's own measures."""
    if any(frame.f_locals.get("silent") is False for frame in _callers("spacy.cli.evaluate")):
        found = {key.upper(): scores.get(f"sdp_{key}") for key in _SHOWN}
        rows = {key: f"{100 * score:.2f}" for key, score in found.items() if score is not None}
        if rows:
            msg.table(rows, title=f"Semantic graphs ({name})")
        else:
            msg.warn(
                f"The data has no gold graphs for '{name}'. Write it with `spacy-sdp convert`."
            )


def _callers(module: str) -> Iterator[FrameType]:
    frame = inspect.currentframe()
    while frame is not None:
        if frame.f_globals.get("__name__", "").startswith(module):
            yield frame
        frame = frame.f_back
