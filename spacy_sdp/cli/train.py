"""`spacy-sdp train`: from a treebank file to a pipeline."""

import shlex
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from confection import ConfigValidationError
from spacy.cli._util import parse_config_overrides

from ..errors import SdpError
from ..formats import Source
from ..training.allocator import keep_freed_memory
from ..training.corpus import ROLE_FORMATS
from ..training.treebank import (
    DEFAULT_SYSTEM,
    ROLES,
    Plan,
    Request,
    hold_out,
    read_graphs,
    read_source,
)
from .options import add_input_options

_SHOWN = {
    **{f"sdp_{key.lower()}": key for key in ("LP", "LR", "LF", "UF")},
    "sdp_sense_acc": "SENSES",
    **{f"roles_{key.lower()}": f"ROLES {key}" for key in "PRF"},
    "roleset_acc": "ROLESETS",
    "pos_acc": "UPOS",
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.allow_abbrev = False
    # main.py puts the arguments that it does not know here.
    parser.set_defaults(overrides=[])
    parser.epilog = "Config overrides work as in `spacy train`: --training.dropout 0.3"
    parser.add_argument("train", metavar="TRAIN", help="a treebank in any of the formats")
    parser.add_argument("--dev", help="the development set (default: a tenth of TRAIN)")
    parser.add_argument("--lang", help="a spaCy language code, or xx for any")
    parser.add_argument("-o", "--output", metavar="DIR", help="a new folder for the pipeline")
    parser.add_argument(
        "--system",
        help=f"a parser ({DEFAULT_SYSTEM}, the default; graph, graph:CONVERSION, biaffine, "
        "transition), a paper's system (peking, riga, copenhagen, ihs, ict), hybrid, "
        "roles (the default for CoNLL-2009 and Universal PropBank) or a .cfg file",
    )
    parser.add_argument("--encoder", metavar="NAME", help="a Hugging Face model, or its folder")
    parser.add_argument("--base", metavar="fast|accurate|PATH", help="fine-tune these weights")
    parser.add_argument("--epochs", type=float, default=0, help="default: by the corpus's size")
    parser.add_argument("--processes", type=int, default=1, help="train on this many cores")
    parser.add_argument("--print-config", action="store_true", help="print it, and do not train")
    add_input_options(parser)


def run(args: Namespace) -> None:
    if not (args.output or args.print_config):
        raise SdpError("Name a folder for the pipeline with -o.")
    if args.processes < 1 or not 0 <= args.epochs < float("inf"):
        raise SdpError("--processes and --epochs take a number above 0.")
    overrides = _parse_overrides(args.overrides)
    source = Source(args.train, args.from_format, args.encoding)
    train = read_source(source)
    system = args.system or (ROLES if source.format in ROLE_FORMATS else None)
    if args.dev:
        dev = read_graphs(args.dev, args.from_format, args.encoding)
    else:
        train, dev = hold_out(train)
        print(f"Holding out {len(dev)} sentences, and training on {len(train)}.", file=sys.stderr)
    request = Request(args.lang, system, args.encoder, args.base, args.epochs, overrides)
    try:
        plan = Plan(request, train, dev, Path(args.output or "OUTPUT"))
        if args.print_config:
            print(plan.describe())
            return
        keep_freed_memory()
        _, scores = plan.carry_out(args.processes)
    except ConfigValidationError as error:
        raise SdpError(str(error).strip()) from error
    _report(scores, args.output, plan.gold_columns)


def _parse_overrides(arguments: list[str]) -> dict[str, Any]:
    for argument in arguments:
        if argument.startswith("--") and "." not in argument.partition("=")[0]:
            raise SdpError(f"There is no option {argument}. See `spacy-sdp train --help`.")
    return parse_config_overrides(list(arguments))


def _report(scores: dict[str, Any], output: str, columns: list[str]) -> None:
    found = {name: scores.get(key) for key, name in _SHOWN.items()}
    figures = (f"{key} {100 * score:.2f}" for key, score in found.items() if score is not None)
    print(f"\nOn the development set: {'  '.join(figures)}")
    has_roles = "roles_f" in scores and "sdp_lf" not in scores
    print(f"Use it with `spacy.load({output!r})`, or:\n")
    print(f"    spacy-sdp parse FILE --model {shlex.quote(output)}{' --roles' * has_roles}")
    if columns:
        print(f"\nThis system reads {' and '.join(columns)}, so its input must have them.")
