"""Finds the command, runs it, and turns its errors into a message and an exit status."""

import argparse
import errno
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from ..display.text import visible
from ..errors import SdpError
from ..formats import temporary
from ..formats.files import is_standard_output, is_stream
from ..jobs import notices
from ..jobs.signals import Stopped, handling, stop
from . import paths, startup

# Each names a module here, with `add_arguments(parser)` and `run(args)`.
COMMANDS = {
    "parse": "parse text, records, or the tokens of a treebank file",
    "facts": "list who did what in text, records or a treebank file",
    "events": "make a table of the events in texts that are like your examples",
    "knowledge": "make a graph of the people and things in texts, and what links them",
    "convert": "convert between formats",
    "score": "score a system's graphs against gold graphs",
    "roundtrip": "show what each tree conversion and transition oracle keeps of a corpus",
    "vote": "join the graphs of several parsers into one",
    "render": "draw graphs as SVG or HTML",
    "train": "train a pipeline on a treebank",
    "distil": "teach the fast parser a field's text",
}
# As in a shell: 128 and the signal's number.
_SIGNALLED = 128
_SIGPIPE = 13


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    parser = argparse.ArgumentParser(prog="spacy-sdp", description="Semantic dependency graphs.")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, summary in COMMANDS.items():
        command_parser = commands.add_parser(name, help=summary, description=summary)
        if argv and argv[0] == name:
            command = import_module(f"{__package__}.{name}")
            command.add_arguments(command_parser)
    args, unknown = parser.parse_known_args(argv)
    if hasattr(args, "overrides"):
        args.overrides = unknown
    elif unknown:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    try:
        startup.finish()
        with handling(stop, "SIGTERM", "SIGHUP"), notices.printed_once(f"spacy-sdp {args.command}"):
            _prepare_outputs(args)
            command.run(args)
            sys.stdout.flush()
    except KeyboardInterrupt:
        message, status = "interrupted", _SIGNALLED + signal.SIGINT
    except Stopped as stopped:
        message, status = f"stopped by {stopped.signal.name}", _SIGNALLED + stopped.signal
    except BrokenPipeError:
        message, status = "stopped, as the reader closed the pipe", _SIGNALLED + _SIGPIPE
    except MemoryError:
        message, status = "out of memory", 1
    except OSError as error:
        message, status = _describe(error, getattr(args, "output", None) or "-"), 1
    except SdpError as error:
        message, status = str(error), 1
    else:
        return 0
    _end_output(flush=status == 1)
    # A message may quote the input, which must not drive the terminal.
    message = "\n".join(map(visible, message.split("\n")))
    with suppress(OSError):
        print(f"spacy-sdp {args.command}: {message}", file=sys.stderr)
    return status


def _prepare_outputs(args: argparse.Namespace) -> None:
    paths.refuse_overwriting(args)
    for output in paths.outputs(args):
        if not is_stream(output):
            temporary.remove_abandoned(output)


def _describe(error: OSError, output: str) -> str:
    if error.filename is not None:
        return f"{error.filename}: {error.strerror}"
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        name = "standard output" if is_standard_output(output) else output
        return f"cannot write {name}: {error.strerror}"
    return str(error)


def _end_output(flush: bool) -> None:
    """Python flushes at exit, which would fail again on a broken output, or wait on a full pipe."""
    with suppress(OSError):
        if flush:
            sys.stdout.flush()
            return
    if sys.__stdout__ is not None and sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())
