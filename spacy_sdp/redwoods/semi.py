"""The grammar's SEM-I: the argument types that it declares for each predicate.

PyDelphin's loader builds and checks the whole predicate hierarchy, which takes two seconds.
Senses need only the synopses, so they are read here, and parsed when first asked for.
"""

import os
import re
from collections import defaultdict
from functools import lru_cache
from pathlib import Path

from ..errors import FormatError

_MAIN_FILE = "erg.smi"
_INCLUDE = re.compile(r"^include:\s*(\S+)", re.MULTILINE)
_SYNOPSIS = re.compile(r"^[ \t]+(\S+)(?: < [^:\n]+)? : (ARG0 .*)", re.MULTILINE)
_ROLE = re.compile(r"(\[ )?\b(ARG\d?|RSTR|BODY) ([a-z])\b")
# The most specific variable types that each type allows.
_KINDS = {"u": {*"exh"}, "i": {*"ex"}, "p": {*"xh"}, "e": {"e"}, "x": {"x"}, "h": {"h"}}


class Semi:
    def __init__(self, synopses: dict[str, list[str]]) -> None:
        self._synopses = synopses
        self._chosen: dict[tuple[object, ...], list[str]] = {}

    def argument_types(self, predicate: str, used: dict[str, str]) -> list[str]:
        """The types of the first synopsis that fits the `used` types by role, or else those."""
        key = predicate, *used.items()
        if key not in self._chosen:
            synopses = map(_ROLE.findall, self._synopses.get(predicate, ()))
            fitting = ([kind for _, _, kind in roles] for roles in synopses if _fits(roles, used))
            self._chosen[key] = next(fitting, list(used.values()))
        return self._chosen[key]


def _fits(roles: list[tuple[str, str, str]], used: dict[str, str]) -> bool:
    return used.keys() <= {role for _, role, _ in roles} and all(
        _KINDS.get(kind, set()) & _KINDS.get(used[role], set()) if role in used else optional
        for optional, role, kind in roles
    )


def find_semi(profile: Path) -> Path | None:
    """Look beside the folder of profiles, then in a checkout of the grammar, then in SDP_DATA."""
    collection = profile.resolve().parent
    folders = [collection.parent / "redwoods-semi", collection.parent.parent / "etc"]
    if os.environ.get("SDP_DATA"):
        folders.append(Path(os.environ["SDP_DATA"]) / "redwoods-semi")
    return next((folder for folder in folders if (folder / _MAIN_FILE).is_file()), None)


@lru_cache(maxsize=2)
def load_semi(path: Path) -> Semi:
    """Read a SEM-I file, or the `erg.smi` of a folder, with the files that it includes."""
    synopses = defaultdict(list)
    files = [path / _MAIN_FILE if path.is_dir() else path]
    for file in files:
        try:
            text = file.read_text(encoding="utf-8-sig")
        except (OSError, UnicodeDecodeError) as error:
            raise FormatError(file, None, f"the SEM-I cannot be read: {error}") from error
        for predicate, synopsis in _SYNOPSIS.findall(text):
            synopses[predicate.lower()].append(synopsis)
        included = [(file.parent / name).resolve() for name in _INCLUDE.findall(text)]
        files.extend(other for other in included if other not in files)
    if not synopses:
        raise FormatError(files[0], None, "not a SEM-I: it declares no predicate's arguments")
    return Semi(synopses)
