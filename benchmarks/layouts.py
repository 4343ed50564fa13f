"""How many real sentences keep their facts when their layout changes.

PYTHONPATH=tests python benchmarks/layouts.py [--sentences N] [--seed N] [--show N] [WAY ...]

It needs the folder `text` in SDP_DATA or assets/, with a sentence a line.
"""

import argparse
import random

import spacy
from relayout import WAYS, compare

from spacy_sdp.formats.files import read_lines
from spacy_sdp.training.corpora import find

GENRES = ("onestop", "oanc-government", "oanc-nonfiction", "medquad", "github", "gum-bio")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ways", nargs="*", default=list(WAYS))
    parser.add_argument("--sentences", type=int, default=1800)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--show", type=int, default=0, help="so many that lost their facts")
    arguments = parser.parse_args()
    rng, sentences = random.Random(arguments.seed), []
    for genre in GENRES:
        lines = [line for _, line in read_lines(next(find("text").glob(f"{genre}*")))]
        whole = [line for line in lines if line.count(" ") > 3 and line[-1] in '.?!"”']
        sentences += rng.sample(whole, arguments.sentences // len(GENRES))
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph")
    nlp.add_pipe("sdp_roles")
    print("Way, sentences, % that keep their facts, sentences that gain an assertion")
    for way in arguments.ways:
        counts, lost = compare(nlp, sentences, way, rng)
        kept = 100 * counts["kept"] / counts["sentences"]
        print(f"{way:15} {counts['sentences']:5} {kept:5.1f} {counts['asserted']:3}", flush=True)
        for text in lost[:: max(1, len(lost) // arguments.show)] if arguments.show else ():
            print("   ", repr(text))


if __name__ == "__main__":
    main()
