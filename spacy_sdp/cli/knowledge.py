"""`knowledge`: one graph of the people and things in many texts."""

import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial

from ..facts import Fact
from ..formats import Losses, files, temporary
from ..jobs import overwriting
from ..jobs.fact_finder import ResolvingFinder
from ..jobs.fact_outputs import Found
from ..jobs.joining import Window
from ..jobs.reading import Reading
from ..jobs.running import Job
from ..jobs.task import Task
from ..knowledge import writers
from ..knowledge.edges import Row, edge_rows
from ..knowledge.elements import Element, Link, Node, to_elements
from . import facts, options, parse


def add_arguments(parser: ArgumentParser) -> None:
    parse.add_pipeline_arguments(parser)
    options.add_output_options(parser, writers.FORMATS)
    facts.add_filters(parser)


def run(args: Namespace) -> None:
    job = parse.job_options(args)
    format = writers.choose_format(args.output, args.to_format)
    outputs = writers.output_paths(args.output, format)
    reading = Reading(job, outputs)
    for output in outputs if format == "csv" else ():
        overwriting.refuse(output, reading.paths)
        temporary.remove_abandoned(output)
    finder = partial(_EdgeFinder, **facts.filters(args))
    task = Task(finder, _write, is_whole=True)
    Job(reading, task, format).run(reading.passage_batches(_EdgeFinder.reach))


class _EdgeFinder(ResolvingFinder):
    def _rows(self, fact: Fact, window: Window) -> Iterator[Row]:
        first = window.pieces[window.context]
        scope = {"document": window.document, "doc": f"{first.number} {first.offset}"}
        rows = [row | scope for row in edge_rows(fact, self.asserted)]
        # A row without ends is only counted.
        yield from rows if rows or fact.to_tuple()[0] else [{"ends": None}]


def _write(results: Iterable[Found], path: str, format: str) -> Losses:
    losses = Losses()
    counts: Counter[type] = Counter()

    def rows() -> Iterator[Row]:
        for row in (row for _, sentences in results for rows in sentences for row in rows):
            if row["ends"]:
                yield row
            else:
                losses.add("facts without a subject, such as commands")

    def counted(elements: Iterable[Element]) -> Iterator[Element]:
        for element in elements:
            counts[type(element)] += 1
            yield element

    writers.write_elements(counted(to_elements(rows())), path, format)
    if not files.is_standard_output(path):
        print(f"Nodes: {counts[Node]:,}. Edges: {counts[Link]:,}.", file=sys.stderr)
    return losses
