"""How fast a treebank file is read and written, against merely splitting its lines into cells.

python benchmarks/reading.py corpus/wsj/train.sdp
"""

import argparse
import io
import time
import tracemalloc
from itertools import islice

from spacy_sdp import formats


def cpu_seconds(work):
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def split_cells(path):
    return sum(len(line.split("\t")) for _, line in formats.files.read_lines(path))


def peak_kilobytes(path, sentences):
    tracemalloc.start()
    for _ in islice(formats.read(path), sentences):
        pass
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1000


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", help="an SDP, CoNLL, CoNLL-U or MRP file")
    parser.add_argument("--memory", action="store_true", help="also trace memory, which is slow")
    args = parser.parse_args()
    path, format = args.path, formats.Source(args.path).format

    floor, _ = cpu_seconds(lambda: split_cells(path))
    reading, lengths = cpu_seconds(lambda: [len(sentence) for sentence in formats.read(path)])
    copying, _ = cpu_seconds(
        lambda: formats.write_stream(formats.read(path), io.StringIO(), format)
    )
    print(f"{len(lengths):,} sentences and {sum(lengths):,} words, as {format}; CPU time")
    for name, seconds in [("split lines", floor), ("read", reading), ("read and write", copying)]:
        print(f"{name:15}{seconds:6.2f} s{seconds / floor:6.1f} x")
    if args.memory:
        tenth, whole = peak_kilobytes(path, len(lengths) // 10), peak_kilobytes(path, None)
        print(f"peak memory: {tenth:,.0f} kB for a tenth, {whole:,.0f} kB for all")


if __name__ == "__main__":
    main()
