"""C6.0 on senses, with Riga's nine features: greedy against exhaustive search, time and memory.

python benchmarks/c60.py TRAIN DEV
"""

import argparse
import resource
import sys
import time
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from spacy_sdp import Sentence, formats
from spacy_sdp.learners.c60 import learn_rules
from spacy_sdp.learners.rules import RuleList
from spacy_sdp.pipeline.word_features import WordFeatures

FEATURES = [name + at for at in ("", "[-1]", "[+1]") for name in ("form", "lemma", "tag")]

Result = TypeVar("Result")


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def senses_of(sentences: list[Sentence]) -> list[str]:
    return [s.graph.senses.get(i, "") for s in sentences for i in range(len(s))]


def learn(sentences: list[Sentence], search: str) -> RuleList:
    columns = WordFeatures(sentences).columns(FEATURES)
    return learn_rules(columns, senses_of(sentences), search=search)


def report(train: list[Sentence], dev: list[Sentence], search: str) -> None:
    rules, learning = timed(lambda: learn(train, search))
    found, labelling = timed(lambda: rules.predict(WordFeatures(dev).columns(FEATURES)))
    accuracy = 100 * np.mean([a == b for a, b in zip(found, senses_of(dev))])
    print(
        f"| {search} | {sum(map(len, train)):,} | {len(rules):,} | {accuracy:.2f} "
        f"| {learning:.1f} | {len(found) / labelling:,.0f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train")
    parser.add_argument("dev")
    parser.add_argument("--subset", type=int, default=4000, help="sentences for both searches")
    args = parser.parse_args()
    train, dev = list(formats.read(args.train)), list(formats.read(args.dev))

    print("| Search | Training words | Rules | Accuracy | CPU seconds | Words/s labelled |")
    print("|---|--:|--:|--:|--:|--:|")
    report(train[: args.subset], dev, "exhaustive")
    report(train[: args.subset], dev, "greedy")
    report(train, dev, "greedy")
    unit = 1 if sys.platform == "darwin" else 1024
    print(
        f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9:.2f} GB"
    )


if __name__ == "__main__":
    main()
