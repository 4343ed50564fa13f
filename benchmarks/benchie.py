"""`fact.triples()` against BenchIE's fact clusters (Gashteovski et al. 2022).

python benchmarks/benchie.py $SDP_DATA/benchie/dev.txt.gz [--weights accurate] [--system FILE]

A triple is right if its three slots equal one wording of a cluster, but for spaces. A cluster
counts once, and a triple that matches none is wrong. Only facts above 0.5 are scored.
"""

import argparse
import gzip
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from parses import add_cache_option, add_model_options, parse_sentences
from spacy.tokens import Doc

Triple = Sequence[str]


class Sentence(NamedTuple):
    id: str
    text: str
    # For each cluster, a pattern for each of its wordings.
    clusters: list[list[re.Pattern[str]]]


def _lines(path: Path) -> list[str]:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as file:
        return file.read().splitlines()


def read_gold(path: Path) -> list[Sentence]:
    sentences = []
    for line in _lines(path):
        if line.startswith("sent_id:"):
            sentences.append(Sentence(*line.removeprefix("sent_id:").split("\t"), []))
        elif re.match(r"\d+ ?--> ?Cluster", line):
            sentences[-1].clusters.append([])
        elif line.count("-->") == 2:
            sentences[-1].clusters[-1].append(re.compile(_pattern(line)))
    return sentences


def _pattern(wording: str) -> str:
    """Words in brackets are optional."""
    parts = re.split(r"\[([^\]]*)\]", wording.replace(" ", ""))
    return "".join(
        f"(?:{re.escape(part)})?" if i % 2 else re.escape(part) for i, part in enumerate(parts)
    )


def cluster_of(sentence: Sentence, triple: Triple) -> int | None:
    text = "-->".join(triple).replace(" ", "")
    found = (
        i
        for i, patterns in enumerate(sentence.clusters)
        if any(pattern.fullmatch(text) for pattern in patterns)
    )
    return next(found, None)


def score(pairs: Iterable[tuple[Sentence, Sequence[Triple]]]) -> tuple[float, float, float]:
    """Precision, recall and F1."""
    right = wrong = wanted = 0
    for sentence, triples in pairs:
        found = [cluster_of(sentence, triple) for triple in triples]
        right, wrong = right + len(set(found) - {None}), wrong + found.count(None)
        wanted += len(sentence.clusters)
    given = right + wrong
    return 100 * right / (given or 1), 100 * right / wanted, 200 * right / (given + wanted)


def read_system(path: Path, gold: list[Sentence]) -> list[list[Triple]]:
    triples = defaultdict(list)
    for name, *triple in (line.split("\t") for line in _lines(path)):
        triples[name].append(triple)
    return [triples[sentence.id] for sentence in gold]


def main_triples(doc: Doc) -> list[Triple]:
    """Without a mark such as "[reported]", which BenchIE's wordings have no place for."""
    triples = (each for fact in doc._.sem_facts if fact.score > 0.5 for each in fact.triples())
    return [(first, re.sub(r" \[[a-z, ]+\]$", "", link), last) for first, link, last in triples]


def extract(gold: list[Sentence], options: argparse.Namespace) -> list[list[Triple]]:
    return list(map(main_triples, parse_sentences((each.text.split() for each in gold), options)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold", type=Path)
    parser.add_argument("--system", type=Path, help="score this file of triples, and parse nothing")
    add_model_options(parser)
    add_cache_option(parser)
    options = parser.parse_args()
    gold = read_gold(options.gold)
    system = read_system(options.system, gold) if options.system else extract(gold, options)
    print("precision {:.1f}  recall {:.1f}  F1 {:.1f}".format(*score(zip(gold, system))))


if __name__ == "__main__":
    main()
