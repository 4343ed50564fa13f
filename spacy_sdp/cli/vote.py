"""`vote`: joins the graphs that several parsers gave for the same sentences."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from .. import formats
from ..errors import FormatError, SdpError
from ..formats import files
from ..graph import SemGraph, Sentence
from ..jobs.outputs import report_losses, with_framework
from ..scoring import zip_sentences
from ..voting import METHODS, Voter, tune
from . import options

BATCH_SIZE = 500

Row = tuple[Sentence, ...]


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("systems", nargs="+", metavar="SYSTEM", help="one file a member; ties go to earlier ones")
    add("-o", "--output", required=True, metavar="DST", help="a file; - is standard output")
    add("--method", choices=METHODS, help="blend keeps the best tree (default: threshold)")
    add("--weights", type=numbers, metavar="W,W,...", help="one a member (default: equal)")
    add("--threshold", type=float, help="the share of the vote to exceed (default: 0.5)")
    add(
        "--abstaining",
        action="append",
        metavar="SYSTEM",
        help="a member that counts only where it gives an edge; may be repeated",
    )
    add("--tune", metavar="GOLD", help="choose the weights and threshold that are not given")
    add("--save-settings", metavar="JSON", help="write the settings that were used")
    add("--settings", metavar="JSON", help="use saved settings, with the members in the same order")
    add("--relabel", metavar="MODEL", help="a pipeline whose sdp_labeler labels the result")
    options.add_input_options(parser)
    options.add_output_options(parser)
    options.add_framework_option(parser)


def numbers(text: str) -> list[float]:
    return [float(part) for part in text.split(",")]


def run(args: Namespace) -> None:
    paths = [*args.systems, *([args.tune] if args.tune else [])]
    if paths.count("-") > 1:
        raise SdpError("Only one of the files can be standard input.")
    to_format = formats.output_format(args.output, args.to_format)
    voter = _voter(args)
    treebanks = [formats.read(path, args.from_format, args.encoding) for path in paths]
    rows: Iterable[Row] = zip_sentences(treebanks, [files.display_name(path) for path in paths])
    if args.tune:
        with_gold = list(rows)
        rows = [row[:-1] for row in with_gold]
        voter = tune(voter, [_graphs(row) for row in rows], _graphs(row[-1] for row in with_gold))
        _report(voter)
    sentences = _vote(voter, iter(rows))
    if args.relabel:
        sentences = _relabel(sentences, args.relabel)
    sentences = with_framework(sentences, args.framework, to_format)
    report_losses(formats.write(sentences, args.output, to_format))
    if args.save_settings:
        with files.open_output(args.save_settings) as stream:
            print(json.dumps(voter.to_data(), indent=2), file=stream)


def _voter(args: Namespace) -> Voter:
    """The saved settings, if any, under the options that are given."""
    voter = _load_settings(args.settings, args.systems) if args.settings else Voter(args.systems)
    names = ("method", "weights", "threshold", "abstaining")
    given = {name: getattr(args, name) for name in names if getattr(args, name) is not None}
    return replace(voter, **given)


def _load_settings(path: str, systems: list[str]) -> Voter:
    text = "\n".join(line for _, line in files.read_lines(path))
    try:
        saved = Voter.from_data(json.loads(text))
    except json.JSONDecodeError as error:
        raise FormatError(path, error.lineno, f"this is not JSON: {error.msg}.") from error
    except SdpError as error:
        raise FormatError(path, None, str(error)) from error
    if len(saved.members) != len(systems):
        raise SdpError(
            f"{path} is for {len(saved.members)} members ({', '.join(saved.members)}), "
            f"and {len(systems)} files are given."
        )
    abstaining = [system for system, abstains in zip(systems, saved.abstains) if abstains]
    return replace(saved, members=systems, abstaining=abstaining)


def _graphs(sentences: Iterable[Sentence]) -> list[SemGraph]:
    return [sentence.graph or SemGraph() for sentence in sentences]


def _vote(voter: Voter, rows: Iterator[Row]) -> Iterator[Sentence]:
    while batch := list(islice(rows, BATCH_SIZE)):
        for row, graph in zip(batch, voter.vote([_graphs(row) for row in batch])):
            yield replace(row[0], graph=graph)


def _relabel(sentences: Iterable[Sentence], model: str) -> Iterator[Sentence]:
    import spacy

    from ..doc.sentences import sentence_to_doc
    from ..doc.storage import get_graph, set_graph

    nlp = spacy.load(model)
    labelers = [name for name in nlp.pipe_names if nlp.get_pipe_meta(name).factory == "sdp_labeler"]
    if not labelers:
        raise SdpError(f"{model} has no sdp_labeler to relabel with. It has {nlp.pipe_names}.")
    labeler: Any = nlp.get_pipe(labelers[-1])
    # Taggers and encoders still run, but a parser would replace the voted graph.
    others = [n for n, proc in nlp.pipeline if hasattr(proc, "graph_key") and proc is not labeler]

    def docs() -> Iterator[tuple[spacy.tokens.Doc, Sentence]]:
        for sentence in sentences:
            doc = sentence_to_doc(nlp.vocab, replace(sentence, graph=None))
            set_graph(doc, sentence.graph, labeler.source_key)
            yield doc, sentence

    for doc, sentence in nlp.pipe(docs(), as_tuples=True, disable=others):
        yield replace(sentence, graph=get_graph(doc, labeler.graph_key))


def _report(voter: Voter) -> None:
    for member, weight in zip(voter.members, voter.weights or ()):
        print(f"Weight {weight:.4g}: {member}", file=sys.stderr)
    if voter.threshold is not None:
        print(f"Threshold: {voter.threshold:.4g}", file=sys.stderr)
