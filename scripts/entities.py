"""Trains the bundled weights of sdp_entities on a bundled parser, and writes them.

python -m scripts.entities fast|accurate [--new-words | --from-bundled] [--seed N] [--trial N]

It needs the folder `coreference` in SDP_DATA or assets/, and Faker.
"""

import argparse
from typing import Any

import spacy

from .bundled.bundling import bundle
from .bundled.entity_recipe import train
from .running import run_script

# LitBank helps the transformer little, and would take it long.
LITBANK_DOCS = {"fast": 100, "accurate": 50}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weights", choices=list(LITBANK_DOCS))
    parser.add_argument(
        "--trial", type=int, default=0, help="only so many documents of each corpus"
    )
    start = parser.add_mutually_exclusive_group()
    start.add_argument(
        "--new-words", action="store_true", help="make the word table anew, which needs PyTorch"
    )
    start.add_argument("--from-bundled", action="store_true", help="go on from today's weights")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph", config={"weights": arguments.weights})
    component: Any = nlp.add_pipe("sdp_entities")
    train(
        nlp,
        component,
        LITBANK_DOCS[arguments.weights],
        arguments.new_words,
        arguments.trial,
        arguments.from_bundled,
        arguments.seed,
    )
    path = bundle(component)
    print(f"{path}: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    run_script(main)
