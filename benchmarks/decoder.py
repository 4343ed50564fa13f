"""Times `chu_liu_edmonds` against ufal.chu_liu_edmonds (C++) on a trained parser's own scores.

python benchmarks/decoder.py MODEL CORPUS
"""

import argparse
import time
from collections.abc import Callable

import numpy as np
import spacy
from ufal.chu_liu_edmonds import chu_liu_edmonds as ufal_decode

from spacy_sdp import formats
from spacy_sdp.decoding import chu_liu_edmonds, eisner
from spacy_sdp.doc.sentences import sentence_to_doc


def arc_scores(model: str, corpus: str) -> list[tuple[np.ndarray, np.ndarray]]:
    nlp = spacy.load(model)
    docs = [sentence_to_doc(nlp.vocab, sentence) for sentence in formats.read(corpus)]
    for _, component in nlp.pipeline:
        if hasattr(component, "arc_scores"):
            return list(component.arc_scores(docs))
        docs = [component(doc) for doc in docs]
    raise SystemExit(f"{model} has no sdp_graph component.")


def milliseconds(work: Callable[[], object], repeats: int) -> float:
    """The least CPU time of several runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return 1000 * min(times)


def total(table: np.ndarray, heads: np.ndarray) -> float:
    return table[np.arange(1, len(table)), heads[1 : len(table)]].sum()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", help="a trained pipeline with an sdp_graph component")
    parser.add_argument("corpus", help="the sentences to score, in any treebank format")
    parser.add_argument("--repeats", type=int, default=10)
    args = parser.parse_args()

    batches = arc_scores(args.model, args.corpus)
    # ufal gets its input ready-made, outside the timing: unpadded float64, with NaN for no arc.
    tables = [s[:n, :n].astype(np.float64) for batch in batches for s, n in zip(*batch)]
    for table in tables:
        np.fill_diagonal(table, -np.inf)
    ufal_tables = [np.where(np.isfinite(table), table, np.nan) for table in tables]

    ours = [heads for batch in batches for heads in chu_liu_edmonds(*batch)]
    best = np.array([total(table, heads) for table, heads in zip(tables, ours)])
    theirs = [total(t, np.array(ufal_decode(u)[0])) for t, u in zip(tables, ufal_tables)]
    if differing := np.count_nonzero(~np.isclose(best, theirs, rtol=1e-9)):
        raise SystemExit(f"The decoders' trees differ in score on {differing} sentences.")
    contracted = np.mean([(t.max(axis=1)[1:].sum() > b) for t, b in zip(tables, best)])
    print(f"{len(tables)} sentences in {len(batches)} batches; {contracted:.0%} need a contraction")

    runs: dict[str, Callable[[], object]] = {
        "ufal.chu_liu_edmonds": lambda: [ufal_decode(table) for table in ufal_tables],
        "chu_liu_edmonds": lambda: [chu_liu_edmonds(*batch) for batch in batches],
        "chu_liu_edmonds, single root": lambda: [chu_liu_edmonds(s, n, True) for s, n in batches],
        "eisner": lambda: [eisner(*batch) for batch in batches],
    }
    times = {name: milliseconds(work, args.repeats) for name, work in runs.items()}
    for name, taken in times.items():
        print(f"{name:<30}{taken:8.1f} ms{taken / times['ufal.chu_liu_edmonds']:7.2f} x ufal")


if __name__ == "__main__":
    main()
