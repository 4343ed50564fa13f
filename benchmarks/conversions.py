"""Times each conversion on a corpus, in CPU time, both ways.

python benchmarks/conversions.py CORPUS
"""

import argparse
import time

from spacy_sdp import formats
from spacy_sdp.trees import CONVERSIONS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", help="a corpus with graphs, in any format")
    sentences = formats.read(parser.parse_args().corpus)
    graphs, lengths = zip(*((s.graph, len(s)) for s in sentences if s.graph is not None))
    print(f"{len(graphs)} sentences, {sum(lengths)} words")
    for name, make in CONVERSIONS.items():
        conversion = make()
        start = time.process_time()
        conversion.fit(graphs)
        trees = conversion.to_trees(graphs, lengths)
        middle = time.process_time()
        for tree in trees:
            conversion.to_graph(tree)
        back = 1e6 * (time.process_time() - middle) / sum(lengths)
        print(f"{name:<26}{middle - start:6.1f} s to trees{back:6.1f} µs a word back")


if __name__ == "__main__":
    main()
