"""What makes two commands the same run: their settings and data, however paths are spelt."""

import hashlib
import json
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from thinc.api import Config

from .config_checks import settings_in

# Besides the section `paths`, these keys may name a file or folder.
_PATH_KEYS = ("path", "source", "tokenizer", "vocab", "clusters")


def settings_digest(configs: Iterable[Config], folder: Path) -> "hashlib._Hash":
    """Paths count as seen from `folder`, the run's own."""
    digest, folder = hashlib.sha256(), folder.resolve()
    for config in configs:
        values = {}
        for name, section, key in settings_in(config.interpolate()):
            is_encoder = key == "name" and "@architectures" in section
            may_be_path = name.startswith("paths.") or key in _PATH_KEYS or is_encoder
            value = section[key]
            is_path = may_be_path and isinstance(value, str)
            values[name] = _seen_from(folder, value) if is_path else value
        digest.update(json.dumps(values, sort_keys=True).encode())
    return digest


def _seen_from(folder: Path, name: str) -> str:
    path = Path(name).resolve()
    # The folder's own files may have yet to be written.
    if os.path.exists(path) or path.is_relative_to(folder):
        with suppress(ValueError):  # Windows has no path from one drive to another.
            return os.path.relpath(path, folder)
        return str(path)
    return name
