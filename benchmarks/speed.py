"""Raw text to graphs beside spaCy's default parser, on one thread, and where our time goes.

python benchmarks/speed.py TREEBANK

TREEBANK is a Redwoods profile or another file that records spacing. Its text is parsed in
paragraphs of ten sentences. spaCy's parser has untrained weights, and the labels of an English one.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import statistics
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from typing import Any

import spacy
from spacy.language import Language
from spacy.util import minibatch

from spacy_sdp import formats
from spacy_sdp.doc.sentences import sentence_to_doc
from spacy_sdp.ml.parser import embeddings
from spacy_sdp.pipeline import neural

REPEATS = 3
DEPENDENCY_LABELS = 45
FIRST_GRAPH = """
import spacy, time
start = time.perf_counter()
nlp = spacy.blank("en")
nlp.add_pipe("sdp_graph")
assert nlp("Mary wants to sing.")._.sem_graph.edges
print(time.perf_counter() - start)
"""


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def spacy_parser() -> Language:
    nlp = spacy.blank("en")
    parser: Any = nlp.add_pipe("parser")
    for number in range(DEPENDENCY_LABELS):
        parser.add_label(f"label{number}")
    nlp.initialize()
    return nlp


def stages(nlp: Language, texts: list[str]) -> dict[str, float]:
    """Seconds in each stage, without those of the stages inside it."""
    parser: Any = nlp.get_pipe("sdp_graph")
    spent: Counter[str] = Counter()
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

    watch(neural, "read_sentences", "sentences and features")
    watch(embeddings(parser.model)[0], "_func", "sentences and features")
    watch(parser.model.get_ref("encoder"), "_func", "encoder")
    for scorer in parser.model.layers[1:]:
        watch(scorer, "_func", "arc, edge and sense scores")
    watch(parser, "parse", "joining into graphs")
    watch(parser, "decoder", "decoder")
    watch(parser, "set_annotations", "annotation")
    total = seconds(lambda: list(nlp.pipe(texts)))
    spent[running[0]] += total
    return dict(spent)


def main() -> None:
    ours, theirs = spacy.blank("en"), spacy_parser()
    ours.add_pipe("sdp_graph")
    sentences = [sentence_to_doc(ours.vocab, s).text.strip() for s in formats.read(sys.argv[1])]
    texts = [" ".join(sentences[i : i + 10]) for i in range(0, len(sentences), 10)]
    words = sum(len(ours.make_doc(text)) for text in texts)

    runs = [
        [seconds(lambda nlp=nlp: list(nlp.pipe(texts))) for nlp in (ours, theirs)]
        for _ in range(REPEATS)
    ]
    our_time, their_time = map(min, zip(*runs))
    print(f"{words} words")
    print(f"sdp_graph       {words / our_time:8.0f} words/s")
    print(f"spaCy's parser  {words / their_time:8.0f} words/s")
    print(f"ratio           {their_time / our_time:8.2f}")

    spent = stages(ours, texts)
    for stage, took in sorted(spent.items(), key=lambda item: -item[1]):
        print(f"  {stage:24} {took / sum(spent.values()):4.0%}")

    # In turns, so that a busy machine slows both alike.
    single, rival = [], 0.0
    for some in minibatch(sentences[:600], 30):
        single += [1000 * seconds(lambda text=text: ours(text)) for text in some]
        rival += sum(1000 * seconds(lambda text=text: theirs(text)) for text in some)
    median, ninth = statistics.median(single), statistics.quantiles(single, n=10)[-1]
    print(f"one sentence    {median:.1f} ms (median), {ninth:.1f} ms (90th percentile)")
    print(f"  its ratio     {rival / sum(single):8.2f}")
    first = subprocess.run([sys.executable, "-c", FIRST_GRAPH], check=True, capture_output=True)
    print(f"first graph     {float(first.stdout):.2f} s after `import spacy`")


if __name__ == "__main__":
    main()
