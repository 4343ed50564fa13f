"""Has the accurate model label text, and trains a fast parser on it. A killed run resumes."""

import argparse
from collections.abc import Iterator
from dataclasses import fields
from functools import partial
from pathlib import Path

import spacy

from spacy_sdp import SdpError
from spacy_sdp.inputs import Input, Text
from spacy_sdp.inputs import Settings as InputSettings
from spacy_sdp.inputs.plain_text import UNITS, pieces
from spacy_sdp.training.corpora import CONVERTED, CORPORA, split_path
from spacy_sdp.training.distil.course import Settings
from spacy_sdp.training.distil.run import distil

from .running import TRAINING, run_script

# Trained weights need gentler steps, and a field has less text.
TUNING = {"epochs": 3, "batch_words": 1000, "rate": 0.0005, "generated": 0}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("text", nargs="+", help="files, folders, or corpora such as ewt")
    parser.add_argument("--whole", nargs="+", default=[], help="text that --words does not cut")
    parser.add_argument("--unit", choices=UNITS, default="auto", help="as for `spacy-sdp parse`")
    parser.add_argument("--gold", default="", help="a treebank file, or a corpus such as redwoods")
    parser.add_argument("--teacher", help="a trained pipeline in the place of the accurate model")
    parser.add_argument("--output", type=Path, default=TRAINING / "student")
    parser.add_argument("--labelled", type=Path, default=CONVERTED / "labelled")
    parser.add_argument("--processes", type=int, default=1, help="work on this many cores")
    for field in fields(Settings):
        flag, kind = "--" + field.name.replace("_", "-"), field.type
        if kind is bool:
            parser.add_argument(flag, action=argparse.BooleanOptionalAction)
        elif callable(kind):
            parser.add_argument(flag, type=kind, help=f"default: {field.default}")
    args = parser.parse_args()
    if args.processes < 1:
        raise SdpError("--processes must be at least 1.")
    if not all(args.text):
        raise SdpError("Name a file or a folder of text, as in --vars.text notes.txt.")

    given = {f.name: value for f in fields(Settings) if (value := vars(args)[f.name]) is not None}
    settings = Settings(**{**(TUNING if args.from_bundled else {}), **given})
    sources, whole = (
        [list(texts_of(path, args.unit)) for name in names for path in files_in(name)]
        for names in (args.text, args.whole)
    )
    gold = split_path(args.gold, "train") if args.gold in CORPORA else args.gold
    distil(
        sources,
        args.output,
        args.labelled,
        whole=whole,
        gold=Path(gold) if gold else None,
        teacher=spacy.load(args.teacher) if args.teacher else None,
        settings=settings,
        processes=args.processes,
        report=partial(print, flush=True),
    )
    print(f"Use it with spacy.load({str(args.output)!r}), or with `spacy-sdp parse --model`.")


def files_in(name: str) -> list[Path]:
    path = Path(name)
    if name in CORPORA and not path.exists():
        return [split_path(name, "train")]
    if not path.is_dir():
        return [path]
    return sorted(each for each in path.rglob("[!.]*") if each.is_file())


def texts_of(path: Path, unit: str) -> Iterator[str]:
    for item in Input(path, settings=InputSettings(unit=unit)).items():
        if isinstance(item, Text):
            yield from pieces(item.text)
        else:
            spaces = item.spaces or [True] * len(item)
            yield "".join(word + " " * space for word, space in zip(item.words, spaces)).strip()


if __name__ == "__main__":
    run_script(main)
