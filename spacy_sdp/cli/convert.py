"""`convert`: from any treebank format to any other, with a count of what does not fit."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import chain

from .. import formats
from ..graph import Sentence
from ..jobs.outputs import report_losses, with_framework
from . import options


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "sources",
        nargs="+",
        metavar="SRC",
        help="treebank files or Redwoods profiles, joined in order; - is standard input",
    )
    parser.add_argument(
        "-o", "--output", required=True, metavar="DST", help="a file; - is standard output"
    )
    options.add_input_options(parser)
    options.add_output_options(parser)
    options.add_framework_option(parser)


def run(args: Namespace) -> None:
    sources = (formats.Source(path, args.from_format, args.encoding) for path in args.sources)
    first = next(sources)
    to_format = args.to_format
    keeps_format = first.format in formats.WRITE_FORMATS and first.format != "docbin"
    if to_format is None and keeps_format and formats.files.is_standard_output(args.output):
        to_format = first.format
    count = 0

    def sentences() -> Iterator[Sentence]:
        nonlocal count
        for source in chain([first], sources):
            for sentence in source.sentences():
                count += 1
                yield sentence

    to_format = formats.output_format(args.output, to_format, like=first.format)
    stated = with_framework(sentences(), args.framework, to_format)
    losses = formats.write(stated, args.output, to_format)
    if not formats.files.is_standard_output(args.output):
        print(f"Sentences converted to {args.output}: {count:,}", file=sys.stderr)
    report_losses(losses)
