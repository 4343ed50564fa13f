"""`fact.deontic` against model-labelled predicates in real terms and policies.

python benchmarks/duties.py tests/facts/duties.tsv $SDP_DATA [--weights accurate] [--errors]

A label points at a word in a file of the data folder, which is parsed with the lines around it. A
duty is right if the word is the predicate of a fact with that `deontic`. A look-alike, such as
"may result in", is right if no fact of the word has one.
"""

import argparse
import gzip
import json
from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from parses import add_cache_option, add_model_options, parse_texts

# Lines on each side. They tell a contract's "may" from a newspaper's.
CONTEXT = 2
# A whole document is parsed from at least so many characters before the word, to as many after.
WINDOW = 1500


class Judged(NamedTuple):
    duty: str
    found: str
    line: str
    offset: int


@cache
def _lines(path: Path) -> list[str]:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as file:
        return file.read().splitlines()


def _around(path: Path, number: int, offset: int) -> tuple[str, int]:
    """The text to parse, and the offset in it."""
    lines, at = _lines(path), number - 1
    if ".jsonl" in path.suffixes:
        text = json.loads(lines[at])["text"]
        start = text.rfind("\n\n", 0, max(0, offset // WINDOW * WINDOW - WINDOW)) + 1
        return text[start : (offset // WINDOW + 2) * WINDOW], offset - start
    before = "".join(line + "\n\n" for line in lines[max(0, at - CONTEXT) : at] if line)
    return before + "\n\n".join(filter(None, lines[at : at + 1 + CONTEXT])), len(before) + offset


def judge(labels: Path, data: Path, options: argparse.Namespace) -> Iterator[Judged]:
    rows = [line.split("\t") for line in _lines(labels) if not line.startswith("#")]
    places = [_around(data / name, int(number), int(offset)) for name, number, offset, _ in rows]
    texts = list(dict.fromkeys(text for text, _ in places))
    docs = dict(zip(texts, parse_texts(texts, options)))
    for (text, start), row in zip(places, rows):
        word = docs[text].char_span(start, start + 1, alignment_mode="expand")
        found = next((fact.deontic for fact in word._.sem_facts if fact.deontic), "none")
        yield Judged(row[3], found, text, start)


def share_right(judged: list[Judged]) -> float:
    return 100 * sum(each.duty == each.found for each in judged) / len(judged)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("labels", type=Path)
    parser.add_argument("data", type=Path)
    parser.add_argument("--errors", action="store_true")
    add_model_options(parser)
    add_cache_option(parser)
    options = parser.parse_args()
    judged = list(judge(options.labels, options.data, options))
    for duty, found, line, offset in judged if options.errors else ():
        if duty != found:
            words = f"{line[max(0, offset - 150) : offset]}*{line[offset:][:25]}".split()
            print(f"{duty}, not {found}:", *words)
    duties = [each for each in judged if each.duty != "none"]
    others = [each for each in judged if each.duty == "none"]
    swapped = sum(each.found not in (each.duty, "none") for each in duties)
    print(f"{len(duties)} duties: {share_right(duties):.1f}% right, {swapped} taken for another")
    for kind in sorted({each.duty for each in duties}):
        own = [each for each in duties if each.duty == kind]
        taken = Counter(each.found for each in own if each.found not in (kind, "none"))
        print(f"  {len(own)} of {kind}: {share_right(own):.1f}% right", dict(taken) or "")
    print(f"{len(others)} look-alikes: {share_right(others):.1f}% right")


if __name__ == "__main__":
    main()
