"""Sense accuracy and frame scores of each learner, on graphs that a parser predicts.

python benchmarks/senses.py TRAIN DEV PARSER [--test TEST] [--systems bundled ...]

The learners train on gold edges, as in configs/senses.cfg. The parser sees words alone.
"""

import argparse
import gc
import random
from dataclasses import replace
from functools import partial
from statistics import mean

import spacy
from c60 import senses_of, timed
from spacy.tokens import Doc

from spacy_sdp import Sentence, formats
from spacy_sdp.doc.sentences import sentence_to_doc
from spacy_sdp.learners.perceptron import Perceptron
from spacy_sdp.pipeline import saving
from spacy_sdp.pipeline.learners import (
    make_perceptron_learner,
    make_ranked_rule_learner,
    make_rule_learner,
)
from spacy_sdp.pipeline.word_features import WordFeatures
from spacy_sdp.scoring import score_sentences

TAGGED = {"words", "tags", "lemmas"}
SYSTEMS = {
    "c60-words": (make_ranked_rule_learner(), {"words"}),
    "c60-words-edges": (make_ranked_rule_learner(), {"words", "graph"}),
    "c60-tags": (make_ranked_rule_learner(), TAGGED),
    "c60-tags-edges": (make_ranked_rule_learner(), TAGGED | {"graph"}),
    "c60-tags-no-anchors": (make_ranked_rule_learner(anchors=[]), TAGGED),
    "c60-tags-no-held-out": (make_ranked_rule_learner(held_out=0, smoothing=0.2), TAGGED),
    "c60-v1-tags": (make_rule_learner(), TAGGED),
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


def make_labeler(model):
    labeler = spacy.blank("en").add_pipe("sdp_senses")
    key = "perceptron" if isinstance(model, Perceptron) else "rules"
    labeler.from_bytes(saving.pack(labeler.kind, {key: model.to_data()}))
    return labeler


def label(labeler, sentences: list[Sentence]) -> tuple[list[Sentence], float]:
    """The sentences with senses, and the words a second from Doc to Doc."""
    docs = [sentence_to_doc(labeler.vocab, sentence) for sentence in sentences]
    # Or the collector would walk the training set again and again.
    gc.freeze()
    docs, seconds = timed(lambda: list(labeler.pipe(docs, batch_size=256)))
    labelled = [replace(s, graph=doc._.sem_graph) for s, doc in zip(sentences, docs)]
    return labelled, sum(map(len, docs)) / seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("train", "dev", "parser"):
        parser.add_argument(name)
    names = ["bundled", *SYSTEMS]
    parser.add_argument("--systems", nargs="+", choices=names, default=names)
    parser.add_argument("--epochs", type=int, default=3, help="of the perceptron")
    parser.add_argument("--test", help="a second file, on which to measure accuracy")
    args = parser.parse_args()
    train = list(formats.read(args.train)) if set(args.systems) & set(SYSTEMS) else []
    golds = [list(formats.read(path)) for path in (args.dev, args.test) if path]
    parses = [parse(args.parser, gold) for gold in golds]

    print(f"The parser has {score_sentences(golds[0], parses[0])['LF']:.2f} LF.\n")
    print("| System | Accuracy | SF | FF | Test accuracy | CPU seconds to learn | Words/s |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for system in args.systems:
        model, seconds = timed(partial(learn, system, train, args.epochs))
        labeler = make_labeler(model)
        outputs, speeds = zip(*(label(labeler, parsed) for parsed in parses))
        dev, *test = map(score_sentences, golds, outputs)
        cells = [f"{dev[key]:.2f}" for key in ("sense_acc", "SF", "FF")]
        cells += [f"{test[0]['sense_acc']:.2f}" if test else "", f"{seconds:.1f}"]
        print(f"| {system} | {' | '.join(cells)} | {mean(speeds):,.0f} |", flush=True)


if __name__ == "__main__":
    main()
