"""Finds the command, runs it, and turns its errors into a message and an exit status."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from ..errors import SdpError

# Each names a module here with `add_arguments(parser)` and `run(args)`.
COMMANDS = {
    "parse": "parse plain text, or the tokens of a treebank file",
    "convert": "convert between formats",
    "score": "score a system's graphs against gold graphs",
    "roundtrip": "show what each tree conversion and transition oracle keeps of a corpus",
    "vote": "join the graphs of several parsers into one",
    "render": "draw graphs as SVG or HTML",
}


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    parser = argparse.ArgumentParser(prog="spacy-sdp", description="Semantic dependency graphs.")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, summary in COMMANDS.items():
        command_parser = commands.add_parser(name, help=summary, description=summary)
        if argv and argv[0] == name:
            command = import_module(f".{name}", __package__)
            command.add_arguments(command_parser)
    args = parser.parse_args(argv)
    try:
        command.run(args)
    except (SdpError, OSError) as error:
        print(f"spacy-sdp {args.command}: {error}", file=sys.stderr)
        return 1
    return 0
