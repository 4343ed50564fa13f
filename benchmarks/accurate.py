"""The accurate weights on ONNX Runtime beside each path of PyTorch, on one thread.

python benchmarks/accurate.py TREEBANK [--limit SENTENCES] [--python PATH]

Each path has its own process, and they take turns. Times are the CPU time of the whole parser.
`--python` names the interpreter for ONNX Runtime, such as that of a venv with only the extra
`accurate`. "PyTorch auto" is how a pipeline that an earlier release saved runs. Needs Linux.
"""

import fair

if __name__ == "__main__":
    fair.restart_in_fair_environment()

import argparse
import json
import resource
import subprocess
import sys
import time
from dataclasses import replace
from itertools import islice
from typing import Any

import spacy

from spacy_sdp import Sentence, formats
from spacy_sdp.doc.sentences import doc_to_sentence, sentence_to_doc
from spacy_sdp.scoring import score_sentences

RUNTIME, AUTO = "ONNX Runtime int8", "PyTorch auto"
PRECISIONS = {RUNTIME: "int8", AUTO: None, "PyTorch float32": "float32"}
TURN = 25
FIRST_GRAPH = """
import spacy, time
nlp = spacy.blank("en")
nlp.add_pipe("sdp_graph", config={"weights": "accurate"})
assert nlp("Mary wants to sing.")._.sem_graph.edges
print(time.process_time())
"""


def serve(args: argparse.Namespace) -> None:
    """Parse a turn's sentences for each line of input, and then give the figures."""
    nlp = spacy.blank("en")
    parser: Any = nlp.add_pipe("sdp_graph", config={"weights": "accurate"})
    parser.require_weights()
    parser.settle(replace(parser.learnt, precision=PRECISIONS[args.serve]))
    nlp("It warms up.")
    golds = list(islice(formats.read(args.treebank), args.limit))
    docs = [sentence_to_doc(nlp.vocab, Sentence(gold.words, id=gold.id)) for gold in golds]
    print(len(docs), flush=True)
    spent = 0.0
    for line in sys.stdin:
        spent += fair.seconds(list, nlp.pipe(docs[int(line) : int(line) + TURN]))
        print(flush=True)
    lf = score_sentences(golds, map(doc_to_sentence, docs))["LF"]
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(json.dumps([sum(map(len, docs)) / spent, lf, megabytes]))


def first_graph(python: str) -> tuple[float, float]:
    """From the start of a process, in CPU time and on the clock."""
    start, env = time.perf_counter(), fair.environment_without(list(fair.KEEP_MEMORY))
    ran = subprocess.run([python, "-c", FIRST_GRAPH], check=True, stdout=subprocess.PIPE, env=env)
    return float(ran.stdout), time.perf_counter() - start


def compare(args: argparse.Namespace) -> None:
    starts = [first_graph(args.python) for _ in range(2)]
    workers: dict[str, Any] = {}
    for path in PRECISIONS:
        command = [args.python if path == RUNTIME else sys.executable, *sys.argv, "--serve", path]
        pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        workers[path] = subprocess.Popen(command, **pipes)
        count = int(workers[path].stdout.readline())
    for first in range(0, count, TURN):
        for worker in workers.values():
            print(first, file=worker.stdin, flush=True)
            worker.stdout.readline()
    results = {path: json.loads(worker.communicate()[0]) for path, worker in workers.items()}
    print(f"| Path | Words/s | Against {AUTO} | LF | Peak memory, MB |")
    for path, (rate, lf, megabytes) in results.items():
        print(
            f"| {path} | {rate:.0f} | {rate / results[AUTO][0]:.2f} | {lf:.2f} | {megabytes:.0f} |"
        )
    for name, (cpu, clock) in zip(("First", "Second"), starts):
        print(f"{name} start: a graph after {cpu:.1f} s of CPU time, {clock:.1f} s on the clock.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank")
    parser.add_argument("--limit", type=int)
    parser.add_argument("--python", default=sys.executable)
    parser.add_argument("--serve", choices=list(PRECISIONS), help=argparse.SUPPRESS)
    args = parser.parse_args()
    (serve if args.serve else compare)(args)


if __name__ == "__main__":
    main()
