"""The rate of `facts` on all cores against one, on the clock and with the start of each process.

python benchmarks/cores.py TEXT

It also runs a separate one-process command on each core at once. Cores that share a cache or
execution units slow each other, so that row shows what the machine allows. Needs Linux.
"""

import argparse
import filecmp
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import fair


def seconds(text: str, outputs: list[Path], *options: str) -> float:
    """For one command for each output, all at once."""
    command = [sys.executable, "-m", "spacy_sdp", "facts", text, *options, "-o"]
    start, env = time.perf_counter(), os.environ | fair.ONE_THREAD | fair.KEEP_MEMORY
    running = [subprocess.Popen([*command, output], env=env) for output in outputs]
    codes = [process.wait() for process in running]
    if any(codes):
        sys.exit("A command failed.")
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text")
    text, cores = parser.parse_args().text, len(os.sched_getaffinity(0))
    with tempfile.TemporaryDirectory() as folder:
        alone, together, *apart = (Path(folder, f"{n}.jsonl") for n in range(2 + cores))
        one = seconds(text, [alone], "--n-process", "1")
        print(f"One process: {one:.1f} s", flush=True)
        took = seconds(text, [together])
        is_same = filecmp.cmp(alone, together, shallow=False)
        print(f"The default: {took:.1f} s, {one / took:.2f}. Same output: {is_same}", flush=True)
        took = seconds(text, apart, "--n-process", "1")
        print(f"{cores} separate commands: {took:.1f} s, {cores * one / took:.2f}")


if __name__ == "__main__":
    main()
