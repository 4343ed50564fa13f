"""Learns the weights for sentence finding from the train file of UD English EWT.

python -m scripts.boundaries en_ewt-ud-train.conllu [--whole]
"""

import argparse
from pathlib import Path

from spacy_sdp.boundaries import weights

from .bundled.entities.texts import whole_documents
from .bundled.sentence_finder import learn


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", type=Path)
    parser.add_argument("--whole", action="store_true", help="also from the folder `whole`")
    arguments = parser.parse_args()
    learn(arguments.train, whole_documents() if arguments.whole else ())
    print(f"Wrote {weights.PATH}")


if __name__ == "__main__":
    main()
