"""What spaCy has no hook for: our scores in `evaluate`, plain errors, and a component's move."""

import inspect
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import FrameType

from spacy.language import Language
from wasabi import msg

from ..errors import SdpError
from ..graph import SemGraph
from ..scoring.description import describe

_RARE = 10
_LINKING = "_link_components"


@contextmanager
def plain_errors() -> Iterator[None]:
    """Under a command of spaCy's, bad input ends in a message. Python callers get the error."""
    try:
        yield
    except SdpError as error:
        if any(frame.f_code.co_name.endswith("_cli") for frame in _callers("spacy.cli.")):
            msg.fail(str(error), exits=1)
        raise


def show_in_evaluate(name: str, scores: dict[str, float | None], examples: int) -> None:
    """`spacy evaluate` prints a fixed list of spaCy's own measures."""
    if not any(frame.f_locals.get("silent") is False for frame in _callers("spacy.cli.evaluate")):
        return
    if not examples:
        advice = "Convert a treebank first: spacy-sdp convert FILE -o FILE.spacy"
        msg.fail("There is nothing to score, as spaCy reads only .spacy files.", advice, exits=1)
    if rows := {key: f"{100 * score:.2f}" for key, score in scores.items() if score is not None}:
        msg.table(rows, title=f"Scores of {name}")
    else:
        msg.warn(f"The data has no gold annotation of the kind that '{name}' gives.")


def describe_in_debug_data(name: str, graphs: Sequence[SemGraph]) -> None:
    """`spacy debug data` checks a fixed list of spaCy's own components."""
    if not any(frame.f_locals.get("silent") is False for frame in _callers("spacy.cli.debug_data")):
        return
    found = describe(graphs)
    msg.divider(f"Semantic graphs ({name})")
    msg.info(f"{len(graphs):,} graphs with {found.labels.total():,} edges")
    msg.info(f"{len(found.labels):,} labels")
    msg.text(", ".join(f"{label} ({count:,})" for label, count in found.labels.most_common()))
    if rare := sum(count < _RARE for count in found.labels.values()):
        msg.warn(f"{rare:,} labels have fewer than {_RARE} edges")
    msg.info(f"{found.shared:,} of {found.arguments:,} arguments have several heads")
    msg.info(f"{found.cyclic:,} graphs have a cycle, and {found.topless:,} have no top")


def linking_pipeline() -> Language | None:
    """The pipeline that is naming its components, as it does whenever it gets another."""
    frames = (each for each in _callers("spacy.language") if each.f_code.co_name == _LINKING)
    return next((frame.f_locals["self"] for frame in frames), None)


def is_loading() -> bool:
    """Whether a pipeline is being made from its config, so that its weights are still to come."""
    return any(frame.f_code.co_name == "from_config" for frame in _callers("spacy.language"))


def _callers(module: str) -> Iterator[FrameType]:
    frame = inspect.currentframe()
    while frame is not None:
        if frame.f_globals.get("__name__", "").startswith(module):
            yield frame
        frame = frame.f_back
