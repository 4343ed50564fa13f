"""The files that a command reads and writes, by its arguments."""

import os
from argparse import Namespace

from ..jobs.overwriting import refuse

# The options of all commands that name files to read, and to write.
_READ = (
    *("sources", "source", "systems", "system", "gold", "against", "tune", "settings", "code"),
    "examples",
)
_WRITTEN = ("output", "save_settings")
# Pairs that are meant for changing a file, if both give the same name for it.
_IN_PLACE = {("convert", "sources", "output"), ("vote", "settings", "save_settings")}


def refuse_overwriting(args: Namespace) -> None:
    for written in _WRITTEN:
        # Without such an option, a command prints.
        output = getattr(args, written, "-" if written == "output" else None)
        for read in _READ if output else ():
            paths = _paths(getattr(args, read, None))
            if (args.command, read, written) in _IN_PLACE and output != "-":
                paths = [p for p in paths if os.path.abspath(p) != os.path.abspath(str(output))]
            refuse(str(output), paths)


def outputs(args: Namespace) -> list[str]:
    return [path for name in _WRITTEN for path in _paths(getattr(args, name, None))]


def _paths(value: object) -> list[str]:
    return [str(each) for each in (value if isinstance(value, list) else [value]) if each]
