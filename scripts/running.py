"""What the scripts share."""

import sys
from collections.abc import Callable
from itertools import islice
from pathlib import Path

from confection import ConfigValidationError
from thinc.api import Config

from spacy_sdp import SdpError, formats
from spacy_sdp.training import systems
from spacy_sdp.training.corpora import CONVERTED

TRAINING = Path("training")
# spaCy reads the value of a variable as JSON, which makes a tab of the \t in C:\texts.
_BACKSLASHES = str.maketrans({"\b": r"\b", "\f": r"\f", "\n": r"\n", "\r": r"\r", "\t": r"\t"})


def run_script(main: Callable[[], None]) -> None:
    sys.argv[1:] = [unquoted(argument).translate(_BACKSLASHES) for argument in sys.argv[1:]]
    try:
        main()
    except (SdpError, OSError, ConfigValidationError) as error:
        sys.exit(f"Error: {error}")


def unquoted(argument: str) -> str:
    """On Windows, spaCy splits a command of project.yml at its quotes, but leaves them on."""
    return (
        argument[1:-1] if len(argument) > 1 and argument[0] == argument[-1] in "'\"" else argument
    )


def first_sentences(treebank: Path, count: int) -> Path:
    """A file with only so many, for a trial."""
    path = CONVERTED / "trial.sdp"
    CONVERTED.mkdir(exist_ok=True)
    formats.write(islice(formats.read(treebank), count), path)
    return path


def run_folder(corpus: str, system: str) -> Path:
    """`system` is a config's name or path. A conversion's name may follow, after a colon."""
    return TRAINING / corpus / systems.run_name(system)


def load_system(system: str) -> Config:
    return systems.load_system(system, Path("configs"))
