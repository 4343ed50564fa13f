"""`spacy-sdp distil`, with the project's folders, and a new student unless --from-bundled."""

import argparse

from spacy_sdp.cli import distil
from spacy_sdp.training.corpora import CONVERTED
from spacy_sdp.training.role_corpus import role_corpus

from .running import TRAINING, first_sentences, run_script


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    distil.add_arguments(parser)
    parser.add_argument("--trial", type=int, default=0, help="about so many sentences of each part")
    parser.set_defaults(
        from_bundled=False, output=TRAINING / "student", labelled=CONVERTED / "labelled"
    )
    args = parser.parse_args()
    if args.trial:
        _shrink(args, args.trial)
    distil.run(args)


def _shrink(args: argparse.Namespace, size: int) -> None:
    args.words, args.whole, args.epochs = 1, [], 1
    args.generated, args.kinds = (min(size, count or 0) for count in (args.generated, args.kinds))
    if args.gold:
        args.gold = str(first_sentences(distil.file_of(args.gold), size))
    if args.gold_roles == "propbank":
        args.gold_roles = str(role_corpus("train", size))


if __name__ == "__main__":
    run_script(main)
