"""What the scripts share."""

import sys
from collections.abc import Callable
from pathlib import Path

from spacy_sdp import SdpError

TRAINING = Path("training")


def run_script(main: Callable[[], None]) -> None:
    try:
        main()
    except (SdpError, OSError) as error:
        sys.exit(f"Error: {error}")


def run_folder(corpus: str, system: str) -> Path:
    """`system` is a config's name or path. A conversion's name may follow, after a colon."""
    config, _, conversion = system.partition(":")
    return TRAINING / corpus / "-".join(filter(None, [Path(config).stem, conversion]))
