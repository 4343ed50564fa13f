"""Time and peak memory of `knowledge` on one file, and on the same text several times as long.

python benchmarks/long_jobs.py TEXT... [--chars 200000] [--times 5]

It takes the path of `facts --resolve` too. The names repeat, so memory should stay flat.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path


def measure(text: str, folder: Path) -> tuple[float, float]:
    """CPU seconds, and the peak of resident memory in MB on Linux."""
    (folder / "in.txt").write_text(text, "utf-8")
    command = [sys.executable, "-m", "spacy_sdp", "knowledge", "in.txt", "-o", "out.graphml"]
    command += ["--n-process", "1"]
    threads = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    process = subprocess.Popen(command, cwd=folder, env=os.environ | threads)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        sys.exit("The command failed.")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", nargs="+", type=Path)
    parser.add_argument("--chars", type=int, default=200_000)
    parser.add_argument("--times", type=int, default=5)
    args = parser.parse_args()
    text = "".join(path.read_text("utf-8") + "\n\n" for path in args.texts)
    text *= max(1, args.chars // len(text))
    with tempfile.TemporaryDirectory() as folder:
        short, long = (measure(text * times, Path(folder)) for times in (1, args.times))
    for times, (seconds, memory) in (1, short), (args.times, long):
        print(f"{len(text) * times:>12,} characters {seconds:7.1f} s {memory:7.0f} MB")
    print(f"Ratios: time {long[0] / short[0]:.2f}, memory {long[1] / short[1]:.2f}")


if __name__ == "__main__":
    main()
