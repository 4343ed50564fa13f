"""Raw text to graphs and to facts beside spaCy's default parser, and where our time goes.

python benchmarks/speed.py TREEBANK [--limit SENTENCES] [--graphs-only] [--float32]

TREEBANK is a Redwoods profile or another file that records spacing. Its text is parsed in
paragraphs of ten sentences, and at one sentence a Doc. spaCy's parser has untrained weights, and as
many labels as an English one. Times are CPU time on one thread. In the first of the three passes,
the first comparison's words are new to both sides.
"""

import fair

if __name__ == "__main__":
    fair.restart_in_fair_environment()

import argparse
import gc
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from itertools import islice
from typing import Any

import spacy
from spacy.language import Language
from spacy.util import minibatch

from spacy_sdp import formats
from spacy_sdp.doc.sentences import sentence_to_doc

PASSES = 3
DEPENDENCY_LABELS = 45
RIVAL = "spaCy's parser"
FIRST_GRAPH = """
import spacy, time
start = time.process_time()
nlp = spacy.blank("en")
nlp.add_pipe("sdp_graph")
assert nlp("Mary wants to sing.")._.sem_graph.edges
print(time.process_time() - start)
"""


def spacy_parser() -> Language:
    nlp = spacy.blank("en")
    parser: Any = nlp.add_pipe("parser")
    for number in range(DEPENDENCY_LABELS):
        parser.add_label(f"label{number}")
    nlp.initialize()
    return nlp


def english(*followers: str, **config: Any) -> Language:
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph", config=config)
    for name in followers:
        nlp.add_pipe(name)
    return nlp


def compare(title: str, sides: dict[str, Any], turns: list[list[str]]) -> None:
    tokenizer = spacy.blank("en").tokenizer
    words = sum(len(tokenizer(text)) for turn in turns for text in turn)
    for work in sides.values():
        work(["It warms up."])
    gc.collect()
    times = fair.take_turns(sides, turns, PASSES)
    print(f"{title}, {words:,} words")
    for name, own in times.items():
        rate = words / statistics.median(own)
        print(f"  {name:18} {rate:7.0f} words/s  {fair.ratio(times[RIVAL], own)}")


def stages(texts: list[str]) -> dict[str, float]:
    """Seconds in each stage, without those of the stages inside it."""
    nlp = english()
    list(nlp.pipe(texts))
    gc.collect()
    parser: Any = nlp.get_pipe("sdp_graph")
    spent: dict[str, float] = defaultdict(float)
    running = ["tokenizer and the rest"]

    def watch(owner: Any, attribute: str, stage: str) -> None:
        function = getattr(owner, attribute)

        def timed(*args: Any, **kwargs: Any) -> Any:
            running.append(stage)
            start = time.process_time()
            result = function(*args, **kwargs)
            took = time.process_time() - start
            spent[running.pop()] += took
            spent[running[-1]] -= took
            return result

        setattr(owner, attribute, timed)

    watch(parser, "read", "sentences and reading")
    watch(parser.int8_network(), "_run_lstms", "LSTM")
    watch(parser.int8_network(), "project", "scorers")
    for scorer in parser.model.layers[1:]:
        watch(scorer, "_func", "scorers")
    watch(parser, "parse", "decoding and joining")
    watch(parser, "set_annotations", "writing to the Doc")
    total = fair.seconds(lambda: list(nlp.pipe(texts)))
    spent[running[0]] += total
    return dict(spent)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank")
    parser.add_argument("--limit", type=int)
    parser.add_argument("--graphs-only", action="store_true")
    parser.add_argument("--float32", action="store_true")
    args = parser.parse_args()
    pipelines = {RIVAL: spacy_parser(), "graphs": english()}
    if args.float32:
        pipelines["graphs, float32"] = english(precision="float32")
    vocab, read = spacy.Vocab(), islice(formats.read(args.treebank), args.limit)
    sentences = [sentence_to_doc(vocab, sentence).text.strip() for sentence in read]
    paragraphs = list(map(" ".join, minibatch(sentences, 10)))

    together = {name: lambda texts, n=nlp: list(n.pipe(texts)) for name, nlp in pipelines.items()}
    alone = {name: lambda texts, n=nlp: list(map(n, texts)) for name, nlp in pipelines.items()}
    if not args.graphs_only:
        full = english("sdp_roles", "sdp_entities")
        together["facts"] = lambda texts: [doc._.sem_facts for doc in full.pipe(texts)]
        alone["facts"] = lambda texts: [full(text)._.sem_facts for text in texts]
    compare("In paragraphs, all at once", together, [paragraphs])
    compare("In paragraphs, 20 at a time", together, list(minibatch(paragraphs, 20)))
    compare("One sentence a Doc", alone, list(minibatch(sentences[:200], 25)))

    spent = stages(paragraphs)
    print("Graphs in paragraphs")
    for stage, took in sorted(spent.items(), key=lambda item: -item[1]):
        print(f"  {stage:24} {took / sum(spent.values()):4.0%}")
    first = subprocess.run([sys.executable, "-c", FIRST_GRAPH], check=True, capture_output=True)
    print(f"The first graph comes {float(first.stdout):.2f} s after `import spacy`.")


if __name__ == "__main__":
    main()
