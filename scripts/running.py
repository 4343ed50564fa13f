"""What the scripts share."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from spacy.util import load_config
from thinc.api import Config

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


def load_system(system: str) -> Config:
    name, _, conversion = system.partition(":")
    path = Path(name) if name.endswith(".cfg") else Path("configs") / f"{name}.cfg"
    if not path.is_file():
        known = ", ".join(sorted(path.stem for path in Path("configs").glob("*.cfg")))
        raise SdpError(f"There is no config {path}. Choose from: {known}.")
    config = load_config(path)
    if conversion:
        sections = sections_of(config["components"], "spacy_sdp.Conversion.v1")
        if not sections:
            raise SdpError(f"{path} has no conversion to set to '{conversion}'.")
        sections[0]["name"] = conversion
    return config


def sections_of(section: dict[str, Any], function: str) -> list[dict[str, Any]]:
    """The parts of a config that name a registered function."""
    inner = [value for value in section.values() if isinstance(value, dict)]
    found = [section] if function in section.values() else []
    return found + [each for value in inner for each in sections_of(value, function)]
