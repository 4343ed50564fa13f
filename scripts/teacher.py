"""Trains the accurate weights and their roles on, together, into training/redwoods/teacher.

A killed run resumes.
"""

import argparse
from dataclasses import replace
from functools import partial

from spacy_sdp.training.allocator import keep_freed_memory
from spacy_sdp.training.corpora import split_path
from spacy_sdp.training.distil.pipelines import new_pipeline
from spacy_sdp.training.role_corpus import role_corpus

from .bundled.teacher import SETTINGS, train_teacher
from .running import TRAINING, first_sentences, run_script


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trial", type=int, default=0, help="take only so many sentences")
    parser.add_argument("--processes", type=int, default=1)
    args = parser.parse_args()
    gold, settings = split_path("redwoods", "train"), SETTINGS
    if args.trial:
        gold, settings = first_sentences(gold, args.trial), replace(settings, kinds=args.trial)
    keep_freed_memory()
    train_teacher(
        new_pipeline({"weights": "accurate"}, roles=True),
        gold,
        role_corpus("train", args.trial),
        TRAINING / "redwoods" / "teacher",
        settings,
        args.processes,
        partial(print, flush=True),
    )


if __name__ == "__main__":
    run_script(main)
