"""`spacy-sdp distil`: the accurate weights label text, and the fast ones learn from it."""

import shlex
import warnings
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Iterable, Iterator
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import get_type_hints

import spacy

from ..errors import SdpError
from ..formats import READ_FORMATS
from ..inputs import FORMATS, Input, Text
from ..inputs import Settings as InputSettings
from ..inputs.fields import NoTextField
from ..inputs.plain_text import UNITS, pieces
from ..jobs.inputs import find_files
from ..ml.transformer import require_extra
from ..training.allocator import keep_freed_memory
from ..training.corpora import CORPORA, split_path
from ..training.distil.course import Settings
from ..training.distil.run import distil
from ..training.output import WORK
from ..training.role_corpus import role_corpus
from .arguments import positive
from .options import add_input_options

_HELP = {
    "from_bundled": "go on from the fast weights, and not from nothing",
    "words": "label only so many words; 0 is all",
    "generated": "sentences to make up, of each kind",
    "gold_repeats": "how often an epoch shows a gold sentence",
    "min_count": "how often a new word must occur to be learnt by itself",
    "rate": "the learning rate",
    "soft_targets": "learn the teacher's probabilities, and not only its graphs",
    "roles": "learn the teacher's roles, tags and factuality too, and keep an sdp_roles",
    "role_repeats": "how often an epoch shows a sentence with gold roles",
    "role_words": "have the teacher give roles for only so many words of the text; 0 is all",
    "hints": "the weight of learning the teacher's word vectors too",
    "kinds": "headlines, gapped and legal sentences to make up; needs --gold",
    "vectors": "the model whose embeddings a new student's words start from",
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.allow_abbrev = False
    add = parser.add_argument
    add("text", nargs="+", metavar="TEXT", help="files, folders, or a corpus such as ewt")
    add("-o", "--output", metavar="DIR", help="a new folder for the pipeline")
    add("--whole", nargs="+", default=[], metavar="TEXT", help="text that --words does not cut")
    add("--gold", metavar="FILE", help="a DM treebank to learn from too, or a corpus's name")
    add("--gold-roles", metavar="FILE", help="with --roles: a DocBin of gold roles, or propbank")
    add("--teacher", metavar="PATH", help="a trained pipeline in the place of the accurate weights")
    add("--labelled", metavar="DIR", help="keep the teacher's graphs here, for further runs")
    add("--processes", type=positive, default=1, help="work on this many cores")
    add("--unit", choices=UNITS, default="auto", help="as for `spacy-sdp parse`")
    add("--text-field", metavar="NAME", help="the field or column of records that has the text")
    add_input_options(parser, list(dict.fromkeys([*FORMATS, *READ_FORMATS])))
    _add_settings(parser)
    parser.set_defaults(from_bundled=True)


def _add_settings(parser: ArgumentParser) -> None:
    """A flag for each field of `Settings`. One that is not given is None."""
    kinds, tuning, new = get_type_hints(Settings), Settings(from_bundled=True), Settings()
    group = parser.add_argument_group("training")
    for name in (field.name for field in fields(Settings)):
        flag, about = "--" + name.replace("_", "-"), _HELP.get(name, "")
        usual, other = getattr(tuning, name), getattr(new, name)
        if kinds[name] is bool:
            group.add_argument(flag, action=BooleanOptionalAction, help=about)
        elif kinds[name] in (int, float, str):
            default = f"{usual}" if usual == other else f"{usual}, or {other} for a new student"
            group.add_argument(flag, type=kinds[name], help=f"{about} (default: {default})")


def run(args: Namespace) -> None:
    if not args.output:
        raise SdpError("Name a folder for the pipeline with -o.")
    if not all(args.text + args.whole):
        raise SdpError("Name a file or a folder of text.")
    given = {field.name: getattr(args, field.name, None) for field in fields(Settings)}
    settings = Settings(**{name: value for name, value in given.items() if value is not None})
    require_extra("Distillation")
    output = Path(args.output)
    labelled = Path(args.labelled or output / WORK / "labelled")
    sources, whole = (
        list(_read(names, args, leave_out=[output, labelled])) for names in (args.text, args.whole)
    )
    keep_freed_memory()
    distil(
        sources,
        output,
        labelled,
        whole=whole,
        gold=file_of(args.gold) if args.gold else None,
        gold_roles=_roles_file(args.gold_roles) if args.gold_roles else None,
        teacher=spacy.load(args.teacher) if args.teacher else None,
        settings=settings,
        processes=args.processes,
        report=partial(print, flush=True),
    )
    print(f"Use it with `spacy.load({str(output)!r})`, or:\n")
    print(f"    spacy-sdp parse FILE --model {shlex.quote(str(output))}")


def file_of(name: str) -> Path:
    return split_path(name, "train") if name in CORPORA and not Path(name).exists() else Path(name)


def _roles_file(name: str) -> Path:
    return role_corpus("train") if name == "propbank" and not Path(name).is_file() else Path(name)


def _read(names: Iterable[str], args: Namespace, leave_out: list[Path]) -> Iterator[list[str]]:
    """The texts of each file. A folder is searched as `parse` searches it."""
    settings = InputSettings(unit=args.unit, text_field=args.text_field)
    own_folders = [folder.resolve() for folder in leave_out]
    for source in map(str, map(file_of, names)):
        for path in find_files([source], args.output):
            is_in_folder = path != source
            if is_in_folder and any(map(Path(path).resolve().is_relative_to, own_folders)):
                continue
            try:
                yield list(_texts(Input(path, args.from_format, args.encoding, settings)))
            except NoTextField:
                if not is_in_folder:
                    raise
                warnings.warn(f"skipping {path}, in which no field looks like text.", stacklevel=2)


def _texts(source: Input) -> Iterator[str]:
    for item in source.items():
        if isinstance(item, Text):
            yield from pieces(item.text)
        else:
            spaces = item.spaces or [True] * len(item)
            yield "".join(word + " " * space for word, space in zip(item.words, spaces)).strip()
