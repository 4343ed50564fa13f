"""Times `sdp_transition` against `sdp_graph`, and on sentences of 10 to 200 words.

python benchmarks/transition.py TRANSITION_MODEL GRAPH_MODEL CORPUS
"""

import argparse
import time

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from spacy_sdp import formats

LENGTHS = [10, 25, 50, 100, 200]


def seconds_a_word(nlp: Language, sentences: list[list[str]]) -> float:
    docs = [
        Doc(nlp.vocab, words, sent_starts=[True] + [False] * (len(words) - 1))
        for words in sentences
    ]
    start = time.process_time()
    for _ in nlp.pipe(docs):
        pass
    return (time.process_time() - start) / sum(map(len, sentences))


def least(runs: list[tuple[Language, list[list[str]]]], repeats: int) -> list[float]:
    """The runs take turns, so that a busy moment does not fall on one of them only."""
    rounds = [[seconds_a_word(*run) for run in runs] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("transition_model")
    parser.add_argument("graph_model")
    parser.add_argument("corpus", help="the words to parse, in any treebank format")
    parser.add_argument("--words", type=int, default=12_000, help="to parse at each length")
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()

    transition, graph = spacy.load(args.transition_model), spacy.load(args.graph_model)
    sentences = [sentence.words for sentence in formats.read(args.corpus)]
    ours, theirs = least([(transition, sentences), (graph, sentences)], args.repeats)
    print(f"sdp_transition: {1 / ours:,.0f} words/s. sdp_graph: {1 / theirs:,.0f} words/s.")
    print(f"Throughput ratio: {theirs / ours:.2f}\n")

    words = [word for sentence in sentences for word in sentence][: args.words]
    cuts = [[words[i : i + n] for i in range(0, len(words) - n + 1, n)] for n in LENGTHS]
    times = least([(transition, cut) for cut in cuts], args.repeats)
    print("| Words a sentence | µs a word | Ratio |\n|---:|---:|---:|")
    for length, seconds in zip(LENGTHS, times):
        print(f"| {length} | {1e6 * seconds:.0f} | {seconds / times[0]:.2f} |")


if __name__ == "__main__":
    main()
