"""`render`: the graphs of a treebank file as SVG or HTML, alone or against gold."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import islice

from .. import formats
from ..display import svg
from ..display.marks import Marks
from ..display.pictures import FORMATS, mark_sentences
from ..errors import SdpError
from ..graph import Sentence
from . import options
from .arguments import positive

_EXTENSIONS = {".svg": "svg", ".html": "html", ".htm": "html"}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("source", metavar="SRC", help="a treebank file; - is standard input")
    parser.add_argument(
        "-o", "--output", required=True, metavar="DST", help="a .svg or .html file, or -"
    )
    parser.add_argument("--gold", metavar="FILE", help="mark where the graphs differ from these")
    parser.add_argument(
        "--id", dest="ids", action="append", metavar="ID", help="draw this sentence; repeatable"
    )
    parser.add_argument("--limit", type=positive, metavar="N", help="draw the first N sentences")
    options.add_input_options(parser)
    options.add_output_options(parser, FORMATS)


def run(args: Namespace) -> None:
    format = args.to_format or _EXTENSIONS.get(formats.files.extension(args.output))
    if format is None and not formats.files.is_standard_output(args.output):
        raise SdpError(f"{args.output}: the extension names no format. Use .svg, .html or --to.")
    if args.source == args.gold == "-":
        raise SdpError("Only one of SRC and --gold can be standard input.")
    sentences, legend = islice(_marks(args), args.limit), args.gold is not None
    with formats.files.open_output(args.output) as stream:
        for part in (
            svg.to_page(sentences, legend) if format == "html" else [svg.to_svg(sentences, legend)]
        ):
            stream.write(part)


def _marks(args: Namespace) -> Iterator[Marks]:
    name = formats.files.display_name(args.source)
    golds = _Golds(args.gold, args.encoding) if args.gold else None
    unseen, number = set(args.ids or ()), 0
    for number, sentence in enumerate(
        formats.read(args.source, args.from_format, args.encoding), 1
    ):
        id = sentence.id or str(number)
        if args.ids is None or id in args.ids:
            unseen.discard(id)
            try:
                yield from mark_sentences(sentence, golds.find(sentence, number) if golds else None)
            except SdpError as error:
                raise SdpError(f"{name}, sentence {id}: {error}") from None
    if number == 0:
        raise SdpError(f"{name} has no sentences to draw.")
    if unseen:
        raise SdpError(f"{name} has no sentence with the id {min(unseen)!r}.")


class _Golds:
    def __init__(self, path: str, encoding: str | None) -> None:
        self.sentences = list(formats.read(path, None, encoding))
        self.by_id = {(gold.id, *gold.words): gold for gold in self.sentences if gold.id}

    def find(self, sentence: Sentence, number: int) -> Sentence:
        """The one with the same id and words, or else the one in the same place."""
        gold = self.by_id.get((sentence.id, *sentence.words))  # type: ignore[arg-type]
        if gold is None and number > len(self.sentences):
            raise SdpError("the gold file has no such sentence.")
        return self.sentences[number - 1] if gold is None else gold
