"""Trains on a corpus, with the config fitted to its language and size. A killed run resumes.

Further arguments override the config as in `spacy train`: --training.dropout 0.3
"""

import argparse
from pathlib import Path

from spacy.cli._util import parse_config_overrides
from thinc.api import Config

from spacy_sdp import SdpError, formats
from spacy_sdp.training import recipes
from spacy_sdp.training.allocator import keep_freed_memory
from spacy_sdp.training.bases import fine_tuning_config, start_from_bundled, tuning_epochs
from spacy_sdp.training.corpora import get_corpus, split_path
from spacy_sdp.training.run import train
from spacy_sdp.training.systems import sections_of, spacy_language

from .running import load_system, run_folder, run_script

DEMONSTRATION = """
This model started from the bundled English weights, and the small sample taught it little more.
To train on a real corpus, fetch the corpora and choose one (see docs/project.md):

    python -m spacy project assets
    python -m spacy project run train . --vars.corpus wsj

Or give your own treebank: spacy-sdp train FILE --base fast -o my-model
"""


def _on_bundled_weights(config: Config, system: str, paths: list[Path], epochs: float) -> Config:
    """The sample is far too small to learn English from."""
    words = sum(map(len, formats.read(paths[0])))
    if system == "graph":
        config = fine_tuning_config("fast", "en")
        config["paths"].update(train=str(paths[0]), dev=str(paths[1]))
        # Gently, as a few short sentences would soon undo what it knows of long ones.
        recipes.set_rate(config, 0.0001, warmup_steps=5)
        recipes.set_epochs(config, words, epochs or 2)
    elif start_from_bundled(config):
        recipes.set_epochs(config, words, epochs or tuning_epochs(words))
    return config


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("corpus")
    parser.add_argument("system", help="a config in configs/, as in graph or graph:packing")
    parser.add_argument("--epochs", type=float, default=0, help="0 takes the corpus's own number")
    parser.add_argument("--longer", type=float, default=1.0, help="a factor on the epochs")
    parser.add_argument(
        "--deep", action="store_true", help="three LSTM layers and more dropout, into SYSTEM-deep"
    )
    parser.add_argument("--train", default="", help="with the corpus 'own'")
    parser.add_argument("--dev", default="", help="with the corpus 'own'")
    parser.add_argument("--lang", default="en", help="with the corpus 'own'")
    parser.add_argument("--encoder", help="a Hugging Face model in the place of the LSTM")
    parser.add_argument("--output", type=Path)
    parser.add_argument("--processes", type=int, default=1, help="train on this many cores")
    args, overrides = parser.parse_known_args()

    if args.corpus == "own":
        if not (args.train and args.dev):
            raise SdpError("The corpus 'own' needs --vars.train FILE and --vars.dev FILE.")
        corpus = recipes.settings_for(formats.read(args.train), spacy_language(args.lang))
        paths = [Path(args.train), Path(args.dev)]
    elif args.train or args.dev:
        raise SdpError("To train on your own files, add --vars.corpus own.")
    else:
        corpus = get_corpus(args.corpus)
        paths = [split_path(args.corpus, split) for split in ("train", "dev")]

    config = load_system(args.system)
    if args.encoder:
        recipes.use_transformer(config, args.encoder, corpus)
    if args.deep:
        if not sections_of(config["components"], recipes.BILSTM):
            raise SdpError(f"--deep is for an LSTM encoder, and '{args.system}' has none.")
        corpus = recipes.deepened(corpus)
    recipes.fit(config, corpus, paths[0], paths[1], args.epochs, args.longer)
    if args.corpus == "sample" and not (args.deep or args.encoder):
        config = _on_bundled_weights(config, args.system, paths, args.epochs)

    folder = run_folder(args.corpus, args.system)
    output = args.output or (folder.with_name(f"{folder.name}-deep") if args.deep else folder)
    keep_freed_memory()
    train(
        recipes.overridden(config, parse_config_overrides(overrides)),
        output,
        processes=args.processes,
    )
    if args.corpus == "sample":
        print(DEMONSTRATION)


if __name__ == "__main__":
    run_script(main)
