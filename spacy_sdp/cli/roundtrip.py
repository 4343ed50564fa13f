"""`roundtrip SRC`: what each tree conversion and transition oracle keeps of a corpus."""

import argparse
import json
from collections.abc import Callable, Sequence
from pathlib import Path

from spacy.util import import_file, registry

from .. import formats
from ..errors import SdpError
from ..graph import SemGraph
from ..pipeline import conversions as _conversions  # noqa: F401  (registers them)
from ..transitions import SYSTEMS, TransitionSystem, rebuild
from ..trees import CONVERSIONS, Conversion, TreeLabels, compare, roundtrip
from .options import add_input_options

BUILT_IN: dict[str, Callable[[], Conversion | TransitionSystem]] = {**CONVERSIONS, **SYSTEMS}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", help="a corpus with graphs, in any format")
    parser.add_argument(
        "--conversion",
        action="append",
        metavar="NAME",
        help=f"a name in spaCy's misc registry, or one of: {', '.join(BUILT_IN)}. "
        "May be repeated (default: all of these)",
    )
    parser.add_argument(
        "--min-count",
        type=int,
        default=1,
        metavar="N",
        help="back off the composite tree labels seen under N times, as training does",
    )
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("--code", type=Path, help="a Python file that registers your conversions")
    add_input_options(parser)


def run(args: argparse.Namespace) -> None:
    if args.code:
        if args.code.suffix != ".py" or not args.code.is_file():
            raise SdpError(f"--code needs a Python file, and {args.code} is none.")
        import_file("python_code", args.code)
    methods = {name: _make(name) for name in args.conversion or BUILT_IN}
    graphs, lengths = [], []
    for sentence in formats.read(args.source, args.from_format, args.encoding):
        if sentence.graph is not None:
            graphs.append(sentence.graph)
            lengths.append(len(sentence))
    if not any(graph.edges or graph.tops for graph in graphs):
        raise SdpError(f"{args.source} has no graphs.")

    rows = ((name, _measure(m, graphs, lengths, args.min_count)) for name, m in methods.items())
    if args.json:
        print(json.dumps(dict(rows), indent=2))
        return
    width = max(map(len, methods))
    print(f"{len(graphs)} graphs, {sum(len(graph.edges) for graph in graphs)} edges")
    print(f"{'':<{width}}  edge loss %      LF  labels")
    for name, row in rows:
        print(f"{name:<{width}}" + "{edge_loss:13.2f}{LF:8.2f}{labels:8}".format(**row), flush=True)


def _make(name: str) -> Conversion | TransitionSystem:
    if name in BUILT_IN:
        return BUILT_IN[name]()
    if not registry.has("misc", name):
        raise SdpError(
            f"Unknown conversion {name!r}. Give a name in spaCy's misc registry (with --code for "
            f"the file that registers it), or one of: {', '.join(BUILT_IN)}."
        )
    try:
        method = registry.get("misc", name)()
    except TypeError as error:
        raise SdpError(f"{name} cannot be made without arguments: {error}") from error
    if not isinstance(method, Conversion | TransitionSystem):
        raise SdpError(f"{name} is neither a conversion nor a transition system.")
    return method


def _measure(
    method: Conversion | TransitionSystem,
    graphs: Sequence[SemGraph],
    lengths: Sequence[int],
    min_count: int,
) -> dict[str, float]:
    if isinstance(method, Conversion):
        method.fit(graphs)
        trees = method.to_trees(graphs, lengths)
        labels = TreeLabels.from_trees(trees, min_count) if min_count > 1 else None
        return roundtrip(method, graphs, trees, labels)
    rebuilt = (rebuild(method, graph, length) for graph, length in zip(graphs, lengths))
    edge_labels = {edge.label for graph in graphs for edge in graph.edges}
    return {**compare(graphs, rebuilt), "labels": len(edge_labels)}
