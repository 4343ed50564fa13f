"""Trains sdp_roles over bundled weights, into training/propbank. A killed run resumes."""

import argparse

from spacy.vocab import Vocab

from spacy_sdp.training.allocator import keep_freed_memory
from spacy_sdp.training.role_corpus import frame_files, read_role_docs, role_corpus

from .bundled.role_heads import SETTINGS, train_roles
from .running import TRAINING, run_script


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weights", choices=SETTINGS)
    parser.add_argument("--trial", type=int, default=0, help="take only so many sentences")
    parser.add_argument("--processes", type=int, default=1)
    args = parser.parse_args()
    docs = read_role_docs(Vocab(), role_corpus("train", args.trial))
    keep_freed_memory()
    folder = TRAINING / "propbank" / args.weights
    train_roles(args.weights, docs, frame_files(), folder, SETTINGS[args.weights], args.processes)


if __name__ == "__main__":
    run_script(main)
