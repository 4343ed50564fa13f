"""Options and messages that the commands which read or write treebanks share."""

import sys
from argparse import ArgumentParser
from collections.abc import Sequence

from ..formats import READ_FORMATS, WRITE_FORMATS, Losses


def add_input_options(parser: ArgumentParser, formats: Sequence[str] = READ_FORMATS) -> None:
    """Add `args.from_format` and `args.encoding`."""
    parser.add_argument(
        "--from",
        dest="from_format",
        type=str.lower,
        choices=formats,
        help="the input's format (default: from its content and extension)",
    )
    parser.add_argument(
        "--encoding",
        help="the input's encoding, such as gb18030 or windows-1252 (default: UTF-8 or UTF-16)",
    )


def add_output_options(parser: ArgumentParser, formats: Sequence[str] = WRITE_FORMATS) -> None:
    """Add `args.to_format`."""
    parser.add_argument(
        "--to",
        dest="to_format",
        type=str.lower,
        choices=formats,
        help="the output's format (default: from its extension)",
    )


def report_losses(losses: Losses) -> None:
    if losses:
        print(f"The output format cannot hold:\n{losses.describe()}", file=sys.stderr)
