"""`parse`: texts and treebanks through a pipeline, as a stream."""

import os
from argparse import ArgumentParser, Namespace
from functools import partial

from .. import formats
from ..errors import SdpError
from ..inputs import FORMATS, Settings, plain_text
from ..jobs import outputs, ray_engine
from ..jobs.items import BATCH_CHARS
from ..jobs.model import WEIGHTS, BatchParser, ModelSource, RoleParser
from ..jobs.options import Options
from ..jobs.reading import Reading, with_distinct_ids
from ..jobs.running import Job
from ..jobs.task import Task
from . import options
from .arguments import positive

# The writers of the others would number sentences themselves, anew in every shard.
_WITHOUT_IDS = ("conll", "conllu", "conll09", "up", "up1", "up2", "docbin")
# These leave finished work as it is, or the job has its own fingerprint of them.
_APART = (
    "command",
    "sources",
    "output",
    "model",
    "code",
    "resume",
    "on_error",
    "n_process",
    "ray_address",
)


def add_arguments(parser: ArgumentParser) -> None:
    add_pipeline_arguments(parser)
    options.add_output_options(parser, outputs.FORMATS)
    options.add_framework_option(parser, "dm for the bundled weights")
    parser.add_argument(
        "--roles",
        action="store_true",
        help="write the PropBank graph of sdp_roles, with tags and lemmas, and not the main graph",
    )


def run(args: Namespace) -> None:
    reading = Reading(job_options(args))
    format = args.to_format or outputs.choose_format(
        args.output, reading.first_format(), args.engine == "ray", args.roles
    )
    items = reading.items(needs_ids=format not in _WITHOUT_IDS)
    if format != "jsonl" and not reading.is_one_file:
        items = with_distinct_ids(items)
    task = Task(
        partial(RoleParser if args.roles else BatchParser, framework=args.framework),
        partial(outputs.write, names_files=not reading.is_one_file),
    )
    Job(reading, task, format).run(reading.batches(items, BATCH_CHARS))


def add_pipeline_arguments(parser: ArgumentParser) -> None:
    """All but the output's format, which `facts` and `knowledge` share."""
    add = parser.add_argument
    add(
        "sources",
        nargs="+",
        metavar="SRC",
        help="text, records, HTML, Markdown, PDF, Word, Excel, e-mail, treebanks or "
        "folders of them; - is standard input",
    )
    add("-o", "--output", default="-", metavar="DST", help="a file (default: standard output)")
    pipeline = parser.add_mutually_exclusive_group().add_argument
    pipeline(
        "--model",
        metavar="PATH",
        help="a spaCy pipeline; an English one without a semantic parser gets the bundled one",
    )
    pipeline(
        "--weights",
        choices=WEIGHTS,
        help="the bundled weights; accurate needs the extra 'accurate' (default: fast)",
    )
    add("--code", metavar="FILE", help="a Python file that registers the pipeline's own functions")
    add(
        "--unit",
        choices=plain_text.UNITS,
        default="auto",
        help="in plain text: paragraph joins wrapped lines, line keeps lines apart, sentence takes "
        "each line as one sentence (default: auto, which judges each line break)",
    )
    add(
        "--text-field",
        metavar="NAME",
        help="in records: the column or field with the text, by name or by number from 1 "
        "(default: text, or the only one that holds prose)",
    )
    add("--id-field", metavar="NAME", help="in records: the column or field with the id")
    options.add_input_options(parser, (*FORMATS, *formats.READ_FORMATS))
    add(
        "--on-error",
        choices=("stop", "skip"),
        default="stop",
        help="skip names each record that cannot be read or parsed, and goes on (default: stop)",
    )
    add(
        "--resume",
        action="store_true",
        help="go on from where a run with the same input, settings and DST was killed or stopped",
    )
    add(
        "--n-process",
        type=positive,
        metavar="N",
        help="workers (default: on a large input one for each core, as memory allows; 1 on Ray)",
    )
    add(
        "--engine",
        choices=("local", "ray"),
        default="local",
        help="ray parses on Ray Data, and DST is a new folder of shards",
    )
    add("--ray-address", metavar="ADDRESS", help="a running cluster (default: a local instance)")
    add(
        "--shard-size",
        type=positive,
        metavar="CHARS",
        help=f"input characters in a shard (default: {ray_engine.SHARD_CHARS})",
    )


def job_options(args: Namespace) -> Options:
    uses_ray, to_stdout = args.engine == "ray", formats.files.is_standard_output(args.output)
    if uses_ray and to_stdout:
        raise SdpError("--engine ray needs a file or folder for its output. Name it with -o.")
    if not uses_ray and (args.ray_address or args.shard_size):
        raise SdpError("--ray-address and --shard-size need --engine ray.")
    if args.code and not os.path.isfile(args.code):
        raise SdpError(f"--code {args.code}: no such file.")
    return Options(
        args.sources,
        args.output,
        args.command,
        ModelSource(args.model, args.code, args.weights or "fast"),
        args.from_format,
        args.encoding,
        Settings(args.unit, args.text_field, args.id_field),
        skips_errors=args.on_error == "skip",
        resume=args.resume,
        processes=args.n_process,
        on_ray=uses_ray,
        ray_address=args.ray_address,
        shard_chars=args.shard_size,
        settings={
            f"--{name.removesuffix('_format').replace('_', '-')}": value
            for name, value in vars(args).items()
            if name not in _APART
        },
    )
