"""Keeps a command from writing over what it reads, and from reading what it wrote."""

import os
import re
import stat
import sys
from collections.abc import Iterable
from contextlib import closing, suppress
from typing import TextIO

from ..errors import FormatError, SdpError
from ..formats import TEXT_FORMATS, Source, files
from ..formats.detection import EXTENSIONS

# How the outputs of facts, events and knowledge start. They only look like input.
_FINDINGS = re.compile(
    rb'id[,\t]subject[,\t]relation[,\t]rest[,\t]|id:ID,|:START_ID,|\{"element": "node", |'
    rb'\{"id": (?:"(?:[^"\\]|\\.)*"|null), "sentence_id": "[^\n]*"sentence_start_char": |'
    rb"type[,\t][^\n]*[,\t]sentence_start_char[,\t]sentence_end_char[,\t]predicate[,\t]|"
    rb"<!DOCTYPE html>\n<!-- spacy-sdp |<\?xml [^>]*>\n<graphml "
)
_PARSED = re.compile(rb'\{"id": .*"sem_sentences": ')


def refuse(output: str, inputs: Iterable[str]) -> None:
    """Links count, and so do files that the shell has opened as standard streams."""
    target = _identity("-" if files.is_standard_output(output) else output, sys.stdout)
    for path in inputs if target else ():
        if _identity(path, sys.stdin) == target:
            name = "standard output" if files.is_standard_output(output) else output
            other = "" if path == output else f" ({files.display_name(path)})"
            raise SdpError(f"{name} is also an input{other}. Choose another output.")


def holds_findings(path: str) -> bool:
    """A file that cannot be read is reported when its turn comes."""
    with suppress(OSError, FormatError):
        return _FINDINGS.match(_opening(path)) is not None
    return False


def check_in_folder(path: str, folder: str) -> None:
    """The output lies in a folder of inputs. It may replace an earlier output, but no input."""
    opening = _opening(path)
    if not opening.strip() or _FINDINGS.match(opening) or _PARSED.match(opening):
        return
    if files.extension(path) in EXTENSIONS:
        with suppress(FormatError):
            source = Source(path)
            first = None if source.format in TEXT_FORMATS else next(source.sentences(), None)
            if first is not None and not (first.id or "").startswith(files.display_name(folder)):
                raise _in_folder(path, folder)
        return
    raise _in_folder(path, folder)


def _opening(path: str) -> bytes:
    with closing(files.read_chunks(path)) as chunks:
        return next(chunks, b"")


def _in_folder(path: str, folder: str) -> SdpError:
    return SdpError(
        f"{path} is also an input, as it is in {folder}. Choose another output, or delete it first."
    )


def _identity(path: str, stream: TextIO) -> tuple[int, int] | None:
    """Of a regular file. A terminal or /dev/null may well be read and written at once."""
    try:
        status = os.fstat(stream.fileno()) if path == "-" else os.stat(path)
    except (AttributeError, OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
