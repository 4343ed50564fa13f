"""Options and messages that the commands which read or write treebanks share."""

import sys
import warnings
from argparse import ArgumentParser
from collections.abc import Iterable, Iterator, Sequence

from ..formats import READ_FORMATS, WRITE_FORMATS, Losses, mrp
from ..graph import Sentence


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


def add_framework_option(parser: ArgumentParser, default: str = "that of MRP input") -> None:
    """Add `args.framework`."""
    parser.add_argument(
        "--framework",
        type=str.lower,
        metavar="NAME",
        help=f"for MRP output: the kind of the graphs, such as dm or psd (default: {default})",
    )


def with_framework(
    sentences: Iterable[Sentence], framework: str | None, format: str
) -> Iterator[Sentence]:
    """State the framework if one is given, and warn of MRP output that has none."""
    has_warned = False
    for sentence in sentences:
        if framework:
            sentence = mrp.with_framework(sentence, framework)
        elif (
            format == "mrp"
            and not has_warned
            and sentence.graph is not None
            and not mrp.framework_of(sentence)
        ):
            warnings.warn(
                "the kind of these graphs is unknown, so the MRP output has no framework, and "
                "mtool will score it 0. State it with --framework, such as dm or psd.",
                stacklevel=2,
            )
            has_warned = True
        yield sentence


def report_losses(losses: Losses) -> None:
    if losses:
        print(f"The output format cannot hold:\n{losses.describe()}", file=sys.stderr)
