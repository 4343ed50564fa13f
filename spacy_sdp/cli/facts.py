"""`facts`: who did what in texts and treebanks, as a stream."""

from argparse import ArgumentParser, Namespace
from functools import partial
from typing import Any

from ..jobs import fact_outputs, report
from ..jobs.fact_finder import FactFinder, ResolvingFinder
from ..jobs.reading import Reading
from ..jobs.running import Job
from ..jobs.task import Task
from . import options, parse
from .arguments import fraction


def add_arguments(parser: ArgumentParser) -> None:
    parse.add_pipeline_arguments(parser)
    options.add_output_options(parser, fact_outputs.FORMATS)
    add_filters(parser)
    parser.add_argument(
        "--resolve",
        action="store_true",
        help="give names in the place of pronouns and short forms, from the same file or record",
    )


def run(args: Namespace) -> None:
    job = parse.job_options(args)
    format = args.to_format or fact_outputs.choose_format(args.output, args.engine == "ray")
    finder: Any = ResolvingFinder if args.resolve else FactFinder
    reading = Reading(job)
    write: Any = partial(fact_outputs.write, names_files=not reading.is_one_file)
    if format == "html":
        finder, write = report.ResolvingFinder if args.resolve else report.Finder, report.write
    task = Task(partial(finder, **filters(args)), write, is_whole=format == "html")
    Job(reading, task, format).run(reading.passage_batches(finder.reach))


def add_filters(parser: ArgumentParser, min_score: float = 0.0, kept: str = "all") -> None:
    parser.add_argument(
        "--min-score",
        type=fraction,
        default=min_score,
        metavar="S",
        help=f"keep the facts with at least this score, from 0 to 1 (default: {kept})",
    )
    parser.add_argument(
        "--asserted",
        action="store_true",
        help="keep only plain facts, which are neither denied nor possible, reported or the like",
    )
    parser.add_argument(
        "--deontic",
        action="store_true",
        help="keep only what someone must, may, must not or need not do",
    )


def filters(args: Namespace) -> dict[str, Any]:
    return {"min_score": args.min_score, "asserted": args.asserted, "deontic": args.deontic}
