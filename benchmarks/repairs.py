"""What each repair of the graph is worth: CaRB, PropBank and BenchIE with it switched off.

python benchmarks/repairs.py $SDP_DATA [--weights accurate] [--cache FOLDER]

"fired" counts the sentences of the three sets in which it changed the graph.
"""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest import mock

import benchie
import carb
import propbank
from parses import add_model_options, parse_sentences
from spacy.tokens import Doc

from spacy_sdp.facts.syntax import repairs


def fired_in(doc: Doc) -> set[str]:
    return {step.name for fact in doc._.sem_facts for step in fact.explain()}


class Measure:
    """Reads again only the sentences that a repair touches."""

    def __init__(self, docs: list[Doc], read: Callable[[Doc], Any], score: Callable[[list], float]):
        self.docs, self.read, self.score = docs, read, score
        self.fired, self.results = list(map(fired_in, docs)), list(map(read, docs))

    def without(self, names: set[str]) -> float:
        kept = [each for each in repairs.REPAIRS if each[0] not in names]
        with mock.patch.object(repairs, "REPAIRS", kept):
            parts = zip(self.docs, self.fired, self.results)
            return self.score(
                [self.read(doc) if names & fired else old for doc, fired, old in parts]
            )


def load_measures(options: argparse.Namespace) -> list[Measure]:
    def parse(name: str, sentences: list[list[str]]) -> list[Doc]:
        cache = options.cache and options.cache / f"{name}.spacy"
        return parse_sentences(sentences, argparse.Namespace(**vars(options) | {"cache": cache}))

    tuples = carb.read_gold(options.data / "carb/dev.tsv.gz")
    roles = list(propbank.read_gold(options.data / "propbank/en_ewt-up-dev.conllu.gz"))
    clusters = benchie.read_gold(options.data / "benchie/dev.txt.gz")
    return [
        Measure(
            parse("carb", [text.split() for text in tuples]),
            carb.extractions,
            lambda found: carb.score(tuples, dict(zip(tuples, found))).f1,
        ),
        Measure(
            parse("propbank", [each.words for each in roles]),
            propbank.roles_of_facts,
            lambda found: propbank.score(zip(roles, found))["F1"],
        ),
        Measure(
            parse("benchie", [each.text.split() for each in clusters]),
            benchie.main_triples,
            lambda found: benchie.score(zip(clusters, found))[2],
        ),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--cache", type=Path, help="a folder to keep the parses in")
    add_model_options(parser)
    measures = load_measures(parser.parse_args())
    full = [measure.without(set()) for measure in measures]
    print("with all: CaRB {:.2f}  PropBank {:.2f}  BenchIE {:.2f}".format(*full))
    names = [name for name, _, _ in repairs.REPAIRS]
    for label, off in [*((name, {name}) for name in names), ("all", set(names))]:
        fired = sum(bool(off & each) for measure in measures for each in measure.fired)
        changes = (f"{each.without(off) - before:+.2f}" for each, before in zip(measures, full))
        print(f"without {label:18} fired {fired:4} ", *changes)


if __name__ == "__main__":
    main()
