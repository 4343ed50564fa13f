"""`events`: a table of the events in texts that are like the user's examples."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from functools import partial
from os.path import realpath

from ..events.examples import ExampleError, in_file, read_examples, unmark_all
from ..jobs import event_outputs, fact_outputs
from ..jobs.event_finder import EventRowFinder
from ..jobs.reading import Reading
from ..jobs.running import Job
from ..jobs.task import Task
from . import options, parse
from .arguments import fraction


def add_arguments(parser: ArgumentParser) -> None:
    parse.add_pipeline_arguments(parser)
    options.add_output_options(parser, event_outputs.FORMATS)
    add = parser.add_argument
    add(
        "--examples",
        required=True,
        metavar="FILE",
        help="YAML or JSON: for each type of event, sentences such as '[Ann](seller) sold it.'",
    )
    add(
        "--min-score",
        type=fraction,
        default=0.0,
        metavar="S",
        help="keep the events with at least this score, from 0 to 1 (default: all)",
    )
    add(
        "--asserted",
        action=BooleanOptionalAction,
        help="leave out what is denied, possible, reported or the like (default, unless --deontic)",
    )
    add("--deontic", action="store_true", help="keep only duties, permissions and their denials")
    add(
        "--resolve",
        action=BooleanOptionalAction,
        default=True,
        help="give names in the place of pronouns and short forms (default)",
    )


def run(args: Namespace) -> None:
    job, examples = parse.job_options(args), read_examples(args.examples)
    # A job that resumes depends on what the file says, and not on its name.
    job.settings["--examples"] = list(map(list, examples.items()))
    format = args.to_format or fact_outputs.choose_format(
        args.output, args.engine == "ray", event_outputs.FORMATS, "events"
    )
    columns = event_outputs.columns_for(unmark_all(examples)) if format in ("csv", "tsv") else []
    finder = partial(
        EventRowFinder,
        examples=examples,
        resolve=args.resolve,
        min_score=args.min_score,
        asserted=not args.deontic if args.asserted is None else args.asserted,
        deontic=args.deontic,
    )
    reading = Reading(job)
    # A JSON file of examples may lie in a folder of texts.
    own = realpath(args.examples)
    reading.paths = [path for path in reading.paths if path in job.sources or realpath(path) != own]
    write = partial(event_outputs.write, columns=columns, names_files=not reading.is_one_file)
    try:
        Job(reading, Task(finder, write), format).run(reading.passage_batches(EventRowFinder.reach))
    except ExampleError as error:
        raise in_file(error, args.examples) from error
