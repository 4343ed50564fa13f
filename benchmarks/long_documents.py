"""Time and peak memory for one Doc of 100,000 characters and one of 1,000,000.

python benchmarks/long_documents.py TREEBANK

Each Doc is parsed in a new process, once as it is and once without any punctuation. Needs Linux.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import multiprocessing
import re
import resource
import sys
import time

import spacy

from spacy_sdp import formats


def measure(text: str) -> tuple[float, float, float]:
    """Seconds to parse, seconds to read every token's heads, and peak MB."""
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph")
    nlp("Warm up.")
    start = time.process_time()
    doc = nlp(text)
    parsed = time.process_time()
    if not sum(len(token._.sem_heads) for token in doc):
        raise SystemExit("The Doc has no edges.")
    read = time.process_time()
    return parsed - start, read - parsed, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main() -> None:
    text = " ".join(word for sentence in formats.read(sys.argv[1]) for word in sentence.words) + " "
    for name, source in [("as it is", text), ("no punctuation", re.sub(r"\W+", " ", text))]:
        results = []
        for size in (100_000, 1_000_000):
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                results.append(pool.apply(measure, [(source * (size // len(source) + 1))[:size]]))
        (small, small_read, _), (large, large_read, memory) = results
        print(
            f"{name:15} {large:5.1f} s, {large / small:4.1f} times the small Doc's; "
            f"{memory:4.0f} MB; reading token extensions {large_read / small_read:4.1f} times"
        )


if __name__ == "__main__":
    main()
