"""The ablation of Artsymenia, Dounar and Yermakovich (2016), with the log-linear scorer.

python benchmarks/ihs_ablation.py TRAIN TEST...

The outside graphs (SEM) come from a right-to-left arc-eager parser. On the training set they are
those of held-out folds, so that they are no more reliable there than on the test sets.
The last column counts gold eCoo edges: those found, those found the wrong way round, and all.
"""

import argparse
from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language
from spacy.training import Example

from spacy_sdp import formats
from spacy_sdp.doc.sentences import doc_to_sentence
from spacy_sdp.scoring import score_sentences
from spacy_sdp.training.corpus import make_corpus

MEASURES = ["LP", "LR", "LF", "NLF", "UF"]
OUTSIDE = {
    "system": {"@misc": "spacy_sdp.ArcEagerSystem.v1", "reverse": True},
    "graph_key": "outside",
}


def train(nlp: Language, examples: list[Example], config: dict[str, Any]) -> Any:
    model = {"@architectures": "spacy_sdp.LogLinearScorer.v1"}
    parser = nlp.create_pipe("sdp_transition", config={"model": model, **config})
    parser.initialize(lambda: examples)
    return parser


def parse(parser: Any, examples: list[Example]) -> list:
    return list(parser.pipe((example.predicted for example in examples), batch_size=1000))


def coordinations(sentences: list) -> set[tuple[int, int, int]]:
    return {
        (number, edge.head, edge.dep)
        for number, sentence in enumerate(sentences)
        for edge in sentence.graph.edges
        if edge.label == "eCoo"
    }


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("train")
    arguments.add_argument("tests", nargs="+", type=Path)
    arguments.add_argument("--folds", type=int, default=3)
    args = arguments.parse_args()

    nlp = spacy.blank("zh")
    examples, *tests = (
        list(make_corpus(path, gold_columns=["tags"])(nlp)) for path in [args.train, *args.tests]
    )
    for fold in range(args.folds):
        others = [example for i, example in enumerate(examples) if i % args.folds != fold]
        parse(train(nlp, others, OUTSIDE), examples[fold :: args.folds])
    parse(train(nlp, examples, OUTSIDE), [example for test in tests for example in test])

    pp = {"coordination_labels": ["eCoo"]}
    bs, sem = {"bootstrap_folds": args.folds}, {"outside_key": "outside"}
    systems = {"Base": {}, "PP": pp, "PP+BS": pp | bs, "PP+SEM": pp | sem, "All": pp | bs | sem}
    print(f"| System | File | {' | '.join(MEASURES)} | eCoo |\n|---|---|{'---:|' * 6}")
    for name, config in systems.items():
        parser = train(nlp, examples, config)
        for path, test in zip(args.tests, tests):
            gold, parsed = list(formats.read(path)), list(map(doc_to_sentence, parse(parser, test)))
            scores = score_sentences(gold, parsed)
            figures = " | ".join(f"{scores[measure]:.2f}" for measure in MEASURES)
            wanted, found = coordinations(gold), coordinations(parsed)
            turned = {(number, dep, head) for number, head, dep in found}
            counts = f"{len(wanted & found)}, {len(wanted & turned)}, {len(wanted)}"
            print(f"| {name} | {path.stem} | {figures} | {counts} |", flush=True)


if __name__ == "__main__":
    main()
