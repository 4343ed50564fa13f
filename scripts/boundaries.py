"""Learns the weights for sentence finding from the train file of UD English EWT.

python -m scripts.boundaries en_ewt-ud-train.conllu
"""

import argparse
from pathlib import Path

from spacy_sdp.boundaries import weights

from .bundled.sentence_finder import learn


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", type=Path)
    learn(parser.parse_args().train)
    print(f"Wrote {weights.PATH}")


if __name__ == "__main__":
    main()
