"""Options that the commands which read or write treebanks share."""

from argparse import ArgumentParser
from collections.abc import Sequence

from ..formats import READ_FORMATS, WRITE_FORMATS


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
        help="the input's encoding, such as gb18030 (default: Unicode or Windows-1252)",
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


def add_framework_option(parser: ArgumentParser, default: str = "that of MRP input") -> None:
    """Add `args.framework`."""
    parser.add_argument(
        "--framework",
        type=str.lower,
        metavar="NAME",
        help=f"for MRP output: the kind of the graphs, such as dm or psd (default: {default})",
    )
