"""Keeps a command from writing over what it reads."""

import os
import re
import stat
import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import closing, suppress
from typing import TextIO

from ..errors import FormatError, SdpError
from ..formats import TEXT_FORMATS, Source, files
from ..formats.detection import EXTENSIONS

# The options of all commands that name files to read, and to write.
_READ = ("sources", "source", "systems", "system", "gold", "tune", "settings", "code")
_WRITTEN = ("output", "save_settings")
# Pairs that are meant for changing a file, if both give the same name for it.
_IN_PLACE = {("convert", "sources", "output"), ("vote", "settings", "save_settings")}
# How the outputs of parse, facts and knowledge start, where they could pass for input.
_OWN_OUTPUT = re.compile(
    rb'id[,\t]subject[,\t]relation[,\t]|id:ID,|:START_ID,|\{"element": "node", |'
    rb'\{"id": .*"(?:sem_sentences|sentence_id)": |<!DOCTYPE html>\n<!-- spacy-sdp '
)


def check_command(args: Namespace) -> None:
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


def refuse(output: str, inputs: Iterable[str]) -> None:
    """Links count, and so do files that the shell has opened as standard streams."""
    target = _identity("-" if files.is_standard_output(output) else output, sys.stdout)
    for path in inputs if target else ():
        if _identity(path, sys.stdin) == target:
            name = "standard output" if files.is_standard_output(output) else output
            other = "" if path == output else f" ({files.display_name(path)})"
            raise SdpError(f"{name} is also an input{other}. Choose another output.")


def check_in_folder(path: str, folder: str) -> None:
    """The output lies in a folder of inputs. It may replace an earlier output, but no input."""
    with closing(files.read_chunks(path)) as chunks:
        opening = next(chunks, b"")
    if not opening.strip() or _OWN_OUTPUT.match(opening):
        return
    if files.extension(path) in EXTENSIONS:
        with suppress(FormatError):
            source = Source(path)
            first = None if source.format in TEXT_FORMATS else next(source.sentences(), None)
            if first is not None and not (first.id or "").startswith(files.display_name(folder)):
                raise _in_folder(path, folder)
        return
    raise _in_folder(path, folder)


def _in_folder(path: str, folder: str) -> SdpError:
    return SdpError(
        f"{path} is also an input, as it is in {folder}. Choose another output, or delete it first."
    )


def _paths(value: object) -> list[str]:
    return [str(each) for each in (value if isinstance(value, list) else [value]) if each]


def _identity(path: str, stream: TextIO) -> tuple[int, int] | None:
    """Of a regular file. A terminal or /dev/null may well be read and written at once."""
    try:
        status = os.fstat(stream.fileno()) if path == "-" else os.stat(path)
    except (AttributeError, OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
