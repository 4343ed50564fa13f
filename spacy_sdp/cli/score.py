"""`score GOLD SYSTEM`: the shared tasks' measures, as tables or as JSON."""

import argparse
import json
from collections.abc import Iterator
from typing import Any

from .. import formats
from ..errors import SdpError
from ..formats.files import display_name
from ..scoring import REPRESENTATIONS, score_sentences
from ..scoring.comparison import LEVEL, compare_systems
from . import options

# The keys of each row: precision, recall, F1, and exact match or accuracy.
ROWS = {
    "Labelled": ("LP", "LR", "LF", "LM"),
    "Unlabelled": ("UP", "UR", "UF", "UM"),
    "Non-local": ("NLF", "NUF"),
    "Predications": ("PP", "PR", "PF"),
    "Frames": ("FP", "FR", "FF"),
    "Senses": ("SF", "sense_acc"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("gold", help="the gold file")
    parser.add_argument("system", help="the system's output, in any format, for the same words")
    parser.add_argument(
        "--against",
        metavar="OTHER",
        help="another system's output: say if the two differ, by a paired bootstrap",
    )
    parser.add_argument("--json", action="store_true", help="print everything as JSON")
    parser.add_argument(
        "--representation",
        choices=list(REPRESENTATIONS),
        help="says which edges are core arguments (default: guessed from the gold labels)",
    )
    parser.add_argument("--no-punct", action="store_true", help="leave out edges to punctuation")
    parser.add_argument("--no-tops", action="store_true", help="leave out the tops")
    parser.add_argument(
        "--details",
        action="store_true",
        help="add tables by label, by length, and by how many predicates share an argument",
    )
    options.add_input_options(parser)


def run(args: argparse.Namespace) -> None:
    paths = [args.gold, args.system, *filter(None, [args.against])]
    if paths.count("-") > 1:
        raise SdpError("Only one of the files can be standard input.")
    gold, system, *others = (list(formats.read(p, args.from_format, args.encoding)) for p in paths)
    names: Any = tuple(map(display_name, paths))
    counted = {"punct": not args.no_punct, "tops": not args.no_tops}
    scores = score_sentences(gold, system, args.representation, names=names[:2], **counted)
    if others:
        scores["against"] = compare_systems(gold, system, others[0], names=names, **counted)
    if args.json:
        print(json.dumps(scores, indent=2))
        return
    print(*_summary(scores), sep="\n")
    if others:
        print("", *_comparison(scores["against"], names[2]), sep="\n")
    if args.details:
        print("", *_breakdown("Label", scores["per_label"]), sep="\n")
        print("", *_breakdown("Length", scores["per_length"]), sep="\n")
        print("", *_breakdown("Predicates sharing an argument", scores["per_sharing"]), sep="\n")
        if "per_subject_sharing" in scores:
            print("", *_breakdown("Verbs sharing an ARG1", scores["per_subject_sharing"]), sep="\n")


def _summary(scores: dict[str, Any]) -> Iterator[str]:
    yield "{sentences} sentences, {gold} gold edges, {system} system edges".format(
        **scores["counts"]
    )
    for title, keys in ROWS.items():
        if cells := [f"{key:>3} {scores[key]:6.2f}" for key in keys if key in scores]:
            yield f"{title:<13}" + "  ".join(cells)


def _comparison(found: dict[str, Any], name: str) -> Iterator[str]:
    low, high = found["interval"]
    yield f"Against {name}, which has LF {found['other_LF']:.2f}:"
    yield f"Difference {found['difference']:+.2f}, {LEVEL}% interval {low:+.2f} to {high:+.2f}"
    yield "The two differ." if found["differs"] else "These sentences cannot tell the two apart."


def _breakdown(title: str, rows: dict[str, dict[str, float]]) -> Iterator[str]:
    width = max(map(len, [title, *rows]))
    measures = [key for key in "PRF" if all(key in row for row in rows.values())]
    yield f"{title:<{width}}    gold  system" + "".join(f"{key:>8}" for key in measures)
    for name, row in rows.items():
        counts = f"{name:<{width}}{row['gold']:8}{row['system']:8}"
        yield counts + "".join(f"{row[key]:8.2f}" for key in measures)
