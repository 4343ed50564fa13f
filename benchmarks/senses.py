"""Sense accuracy and frame scores of each learner, on graphs that a parser predicts.

python benchmarks/senses.py TRAIN DEV PARSER [--systems bundled ...]

The learners train on gold edges, as in configs/senses.cfg. The parser sees words alone.
"""

import argparse
import random
import time
from dataclasses import replace

import spacy
from c60 import senses_of
from spacy.tokens import Doc

from spacy_sdp import Sentence, formats
from spacy_sdp.learners.perceptron import Perceptron
from spacy_sdp.pipeline.senses_learners import make_perceptron_learner, make_rule_learner
from spacy_sdp.pipeline.word_features import WordFeatures
from spacy_sdp.scoring import score_sentences

TAGGED = {"words", "tags", "lemmas"}
SYSTEMS = {
    "c60-words": (make_rule_learner(), {"words"}),
    "c60-words-edges": (make_rule_learner(), {"words", "graph"}),
    "c60-tags": (make_rule_learner(), TAGGED),
    "c60-tags-edges": (make_rule_learner(), TAGGED | {"graph"}),
    "perceptron-tags": (make_perceptron_learner(), TAGGED),
}
BATCH_SENTENCES = 40


def parse(model: str, sentences: list[Sentence]) -> list[Sentence]:
    nlp = spacy.load(model)
    docs = (Doc(nlp.vocab, s.words, sent_starts=[i == 0 for i in range(len(s))]) for s in sentences)
    return [replace(s, graph=doc._.sem_graph) for s, doc in zip(sentences, nlp.pipe(docs))]


def learn(system: str, train: list[Sentence], epochs: int):
    if system == "bundled":
        return spacy.blank("en").add_pipe("sdp_senses").rules
    learner, sources = SYSTEMS[system]
    model = learner.start(WordFeatures(train), learner.default_features(sources), senses_of(train))
    if isinstance(model, Perceptron):
        rng = random.Random(0)
        for _ in range(epochs):
            # A batch decodes as many steps as its longest sentence has words.
            ordered = sorted(train, key=lambda sentence: len(sentence) * rng.uniform(0.9, 1.1))
            for batch in shuffled_batches(ordered, rng):
                words = WordFeatures(batch)
                model.update(words.columns(model.features), words.lengths, senses_of(batch))
    return model


def shuffled_batches(sentences: list[Sentence], rng: random.Random) -> list[list[Sentence]]:
    batches = list(spacy.util.minibatch(sentences, BATCH_SENTENCES))
    return rng.sample(batches, len(batches))


def label(model, sentences: list[Sentence]) -> list[Sentence]:
    words = WordFeatures(sentences)
    lengths = [words.lengths] if isinstance(model, Perceptron) else []
    found = iter(model.predict(words.columns(model.features), *lengths))
    senses = [{i: sense for i, sense in zip(range(len(s)), found) if sense} for s in sentences]
    return [replace(s, graph=s.graph.replace(senses=own)) for s, own in zip(sentences, senses)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("train", "dev", "parser"):
        parser.add_argument(name)
    names = ["bundled", *SYSTEMS]
    parser.add_argument("--systems", nargs="+", choices=names, default=names)
    parser.add_argument("--epochs", type=int, default=3, help="of the perceptron")
    args = parser.parse_args()
    train = list(formats.read(args.train)) if set(args.systems) & set(SYSTEMS) else []
    gold = list(formats.read(args.dev))
    parsed = parse(args.parser, gold)

    print(f"The parser has {score_sentences(gold, parsed)['LF']:.2f} LF.\n")
    print("| System | Accuracy | SF | FF | CPU seconds to learn or load |\n|---|--:|--:|--:|--:|")
    for system in args.systems:
        start = time.process_time()
        model = learn(system, train, args.epochs)
        seconds = time.process_time() - start
        scores = score_sentences(gold, label(model, parsed))
        cells = " | ".join(f"{scores[key]:.2f}" for key in ("sense_acc", "SF", "FF"))
        print(f"| {system} | {cells} | {seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()
