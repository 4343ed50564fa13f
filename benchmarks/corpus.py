"""`parse` on a corpus: peak memory as the corpus grows, and the speed-up with more workers.

    python benchmarks/corpus.py [--sentences 100000] [--model PATH]

Every sentence brings a word that no other has, as names and numbers do in real text, and that a
pipeline would keep if nothing freed it. Times include start-up. Needs Linux or macOS.
"""

import argparse
import filecmp
import os
import random
import string
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

# In every run, so that the speed-up is that of the workers.
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "VECLIB_MAXIMUM_THREADS": "1"}
TEMPLATES = [
    "{} wants to sing.",
    "We never hired {}.",
    "{} and Bo left.",
    "She met {} today.",
    "Prices rose in {}.",
]


def write_corpus(path: Path, sentences: int) -> None:
    rng = random.Random(0)
    with path.open("w") as stream:
        for _ in range(sentences):
            name = "".join(rng.choices(string.ascii_lowercase, k=8)).title()
            print(rng.choice(TEMPLATES).format(name), file=stream)


def measure(*arguments: str | Path) -> tuple[float, float]:
    """Seconds on the clock, and the peak resident memory of the largest process in MB."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "spacy_sdp", "parse", *arguments]
    process = subprocess.Popen(command, env=os.environ | ONE_THREAD)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - start, peak_bytes / 1e6


def same_sentences(path: Path, shards: Path) -> bool:
    # Imported last: a child's peak memory counts that of the process which started it.
    from spacy_sdp import formats

    joined = (sentence for shard in sorted(shards.iterdir()) for sentence in formats.read(shard))
    return all(a == b for a, b in zip(formats.read(path), joined, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sentences", type=int, default=100_000)
    parser.add_argument("--model", help="default: the bundled model")
    args = parser.parse_args()
    model = ["--model", args.model] if args.model else []
    with tempfile.TemporaryDirectory() as name:
        small, large, one, two, shards = (
            Path(name, file) for file in ("small.txt", "large.txt", "one.sdp", "two.sdp", "shards")
        )
        write_corpus(small, args.sentences // 10)
        write_corpus(large, args.sentences)
        _, small_memory = measure(small, "-o", one, "--n-process", "1", *model)
        seconds, large_memory = measure(large, "-o", one, "--n-process", "1", *model)
        runs = [("1 process", seconds, "")]
        taken, _ = measure(large, "-o", two, "--n-process", "2", *model)
        runs.append(("2 processes", taken, filecmp.cmp(one, two, shallow=False)))
        if find_spec("ray"):
            taken, _ = measure(large, "-o", shards, "--n-process", "2", "--engine", "ray", *model)
            runs.append(("Ray, 2 workers", taken, same_sentences(one, shards)))

    print("| Sentences | Peak memory, MB | Ratio |\n|---:|---:|---:|")
    for count, memory in [(args.sentences // 10, small_memory), (args.sentences, large_memory)]:
        print(f"| {count:,} | {memory:.0f} | {memory / small_memory:.2f} |")
    print("\n| Engine | Seconds | Sentences/s | Speed-up | Same output |\n|---|---:|---:|---:|---|")
    for engine, taken, same in runs:
        speed = args.sentences / taken
        print(f"| {engine} | {taken:.1f} | {speed:,.0f} | {seconds / taken:.2f} | {same} |")
    if not find_spec("ray"):
        print('\nRay was left out. It needs the extra: pip install ".[ray]"')


if __name__ == "__main__":
    main()
