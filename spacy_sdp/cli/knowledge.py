"""`knowledge`: one graph of the people and things in many texts."""

import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial

from ..events.examples import ExampleError, in_file, read_examples
from ..formats import Losses, files, temporary
from ..jobs import overwriting
from ..jobs.edge_finder import EdgeFinder
from ..jobs.fact_outputs import Found
from ..jobs.reading import Reading
from ..jobs.running import Job
from ..jobs.task import Task
from ..knowledge import writers
from ..knowledge.aliases import Aliases
from ..knowledge.edges import MIN_SCORE, Filters, Row
from ..knowledge.elements import Edge, Element, Node, to_elements
from . import facts, options, parse


def add_arguments(parser: ArgumentParser) -> None:
    parse.add_pipeline_arguments(parser)
    options.add_output_options(parser, writers.FORMATS)
    facts.add_filters(parser, MIN_SCORE, "those above 0.5")
    add = parser.add_argument
    add("--named", action="store_true", help="keep only edges between names, values and events")
    add("--aliases", metavar="FILE", help="YAML or JSON: for each name, a list of its other names")
    add("--examples", metavar="FILE", help="as for events, which then become nodes")


def run(args: Namespace) -> None:
    job, aliases = parse.job_options(args), Aliases(args.aliases)
    examples = None if args.examples is None else read_examples(args.examples)
    # Only the second pass reads the first two, so a job may resume with others.
    del job.settings["--aliases"], job.settings["--named"]
    job.settings["--examples"] = examples and list(map(list, examples.items()))
    format = writers.choose_format(args.output, args.to_format)
    outputs = writers.output_paths(args.output, format)
    reading = Reading(job, outputs)
    for output in outputs:
        overwriting.refuse(output, filter(None, [args.aliases, args.examples]))
        if len(outputs) > 1:
            overwriting.refuse(output, reading.paths)
            temporary.remove_abandoned(output)
    finder = partial(EdgeFinder, filters=Filters(**facts.filters(args)), examples=examples)
    task = Task(finder, partial(_write, aliases=aliases, named=args.named), is_whole=True)
    try:
        Job(reading, task, format).run(reading.passage_batches(EdgeFinder.reach))
    except ExampleError as error:
        raise in_file(error, args.examples) from error


def _write(
    results: Iterable[Found], path: str, format: str, aliases: Aliases, named: bool
) -> Losses:
    left_out = Losses()
    counts: Counter[type] = Counter()

    def rows() -> Iterator[Row]:
        for row in (row for _, sentences in results for rows in sentences for row in rows):
            left_out.add(row.get("left_out", ""), "left_out" in row)
            yield row

    def counted(elements: Iterable[Element]) -> Iterator[Element]:
        for element in elements:
            counts[type(element)] += 1
            yield element

    writers.write_elements(counted(to_elements(rows(), aliases, named)), path, format)
    if not files.is_standard_output(path):
        print(f"Nodes: {counts[Node]:,}. Edges: {counts[Edge]:,}.", file=sys.stderr)
    if left_out:
        print(f"Left out:\n{left_out.describe()}", file=sys.stderr)
    return Losses()
