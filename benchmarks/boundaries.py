"""Sentence finding on a treebank's raw text, in several layouts.

    PYTHONPATH=. python benchmarks/boundaries.py TREEBANK.conllu [--finder NAME] [--only LAYOUT ...]

Boundary F1 is given over the ends of all sentences, then without the ends of the treebank's
documents, then without those of its paragraphs. "exact" is the share of sentences that come out
whole. Times are CPU time, without the tokenizer's. The finder
"command" runs `spacy-sdp parse`; "pysbd", "sentencex" and "syntok" need those packages.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import spacy
from spacy.pipeline import Sentencizer
from spacy.tokens import Doc

from scripts.bundled.layouts import Paragraph, ends, read_documents, wrap
from spacy_sdp import formats
from spacy_sdp.doc.segments import sentence_bounds
from spacy_sdp.doc.words import token_texts


def prose(paragraphs: list[Paragraph], between: str = "\n\n", width: int = 0) -> str:
    texts = map(" ".join, paragraphs)
    return between.join(wrap(text, width) if width else text for text in texts)


def lines(paragraphs: list[Paragraph], between: str = "\n", width: int = 0) -> str:
    return prose([[line] for paragraph in paragraphs for line in paragraph], between, width)


LAYOUTS: dict[str, Callable[[list[Paragraph]], str]] = {
    "paragraphs": prose,
    "lower-case": lambda paragraphs: prose(paragraphs).lower(),
    "capitals": lambda paragraphs: prose(paragraphs).upper(),
    "single-newlines": partial(prose, between="\n"),
    **{f"wrapped-{width}": partial(prose, width=width) for width in (30, 40, 60, 72, 80, 100)},
    "wrapped-72-crlf": lambda paragraphs: prose(paragraphs, width=72).replace("\n", "\r\n"),
    "wrapped-72-single-newlines": partial(prose, between="\n", width=72),
    "lines": lines,
    "lines-crlf": partial(lines, between="\r\n"),
    "lines-lower-case": lambda paragraphs: lines(paragraphs).lower(),
    "lines-wrapped-72": partial(lines, width=72),
}
# These are cut into Docs of a few sentences, which show little of their layout.
SHORT_LAYOUTS = {"two-lines": (2, 0), "three-lines": (3, 0), "one-sentence-wrapped-50": (1, 50)}


def ours(doc: Doc, text: str) -> Iterable[str]:
    words = token_texts(doc)
    bounds = sentence_bounds(doc, words)
    return ("".join(words[start:end]) for start, end in bounds)


def sentencizer(doc: Doc, text: str) -> list[str]:
    starts = [i for i, is_start in enumerate(Sentencizer().predict([doc])[0]) if is_start]
    words = token_texts(doc)
    return ["".join(words[start:end]) for start, end in zip(starts, [*starts[1:], len(doc)])]


def command(doc: Doc, text: str) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "in.txt"), Path(folder, "out.conllu")
        source.write_bytes(text.encode())
        subprocess.run(
            [sys.executable, "-m", "spacy_sdp", "parse", source, "-o", target], check=True
        )
        return ["".join(sentence.words) for sentence in formats.read(target)]


def pysbd(doc: Doc, text: str) -> list[str]:
    from pysbd import Segmenter

    segmenter = Segmenter()
    return cut_at(text, [s for part in text.split("\n\n") for s in segmenter.segment(part)])


def sentencex(doc: Doc, text: str) -> list[str]:
    from sentencex import segment

    return cut_at(text, list(segment("en", text)))


def syntok(doc: Doc, text: str) -> list[str]:
    from syntok.segmenter import analyze

    starts = [sentence[0].offset for paragraph in analyze(text) for sentence in paragraph]
    return [text[start:end] for start, end in zip([0, *starts[1:]], [*starts[1:], None])]


def cut_at(text: str, sentences: list[str]) -> list[str]:
    """The whole text, cut after these sentences, of which a library may have dropped some."""
    cuts = [0]
    for sentence in map(str.strip, sentences):
        if (start := text.find(sentence, cuts[-1])) >= 0:
            cuts.append(start + len(sentence))
    return [text[start:end] for start, end in zip(cuts, [*cuts[1:], None])]


FINDERS = {f.__name__: f for f in (ours, command, sentencizer, pysbd, sentencex, syntok)}


def f1(gold: set[int], found: set[int]) -> float:
    return 200 * len(gold & found) / (len(gold) + len(found))


def texts(name: str, paragraphs: list[Paragraph]) -> list[str]:
    if name in LAYOUTS:
        return [LAYOUTS[name](paragraphs)]
    count, width = SHORT_LAYOUTS[name]
    sentences = lines(paragraphs).split("\n")
    starts = range(0, len(sentences), count)
    return [lines([sentences[start : start + count]], width=width) for start in starts]


def main() -> None:
    names = [*LAYOUTS, *SHORT_LAYOUTS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--finder", choices=FINDERS, default="ours")
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    parser.add_argument("--passes", type=int, default=1, help="the fastest is timed")
    args = parser.parse_args()
    nlp, find = spacy.blank("en"), FINDERS[args.finder]
    nlp.max_length = sys.maxsize
    documents = read_documents(args.treebank)
    paragraphs = [paragraph for document in documents for paragraph in document]
    gold = ends(sentence for paragraph in paragraphs for sentence in paragraph)
    left_out = [set(), set(ends(map(prose, documents))), set(ends(map("".join, paragraphs)))]
    find(nlp("Load it. Now"), "Load it. Now")
    print(f"{'layout':28}     all  in docs  in pars    exact  µs/word")
    for name in args.only:
        inputs = [(nlp(text), text) for text in texts(name, paragraphs)]
        seconds = []
        for _ in range(args.passes):
            started = time.process_time()
            results = [find(doc, text) for doc, text in inputs]
            seconds.append(time.process_time() - started)
        cost = 1e6 * min(seconds) / sum(len(doc) for doc, _ in inputs)
        found = ends(sentence for result in results for sentence in result)
        if found[-1] != gold[-1]:
            raise SystemExit(f"{name}: the sentences that were found do not add up to the text.")
        exact = 100 * len(set(zip([0, *gold], gold)) & set(zip([0, *found], found))) / len(gold)
        scores = [f1(set(gold) - given, set(found) - given) for given in left_out]
        print(f"{name:27}", *(f"{figure:8.1f}" for figure in [*scores, exact, cost]))


if __name__ == "__main__":
    main()
