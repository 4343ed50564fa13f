"""The corpora of the bundled entity weights, in the folder `coreference`."""

import csv
import json
import re
import tarfile
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import PurePath
from typing import NamedTuple

from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.training import Example

from ..entities.clusters import CLUSTER_KEY
from ..errors import SdpError
from ..formats.files import read_lines
from .corefud import as_example, read_corefud
from .corpora import FETCH, find

# The genres whose texts may be used commercially, with their dev and test documents.
GUM_GENRES = {
    "academic": ("exposure librarians", "discrimination eegimaa"),
    "bio": ("byron emperor", "dvorak jespersen"),
    "court": ("loan negligence", "insanity mitigation"),
    "interview": ("cyclone gaming", "hill libertarian"),
    "news": ("homeopathic iodine", "nasa sensitive"),
    "speech": ("impeachment inauguration", "austria newzealand"),
    "textbook": ("governments labor", "chemistry union"),
    "vlog": ("portland radiology", "london studying"),
    "voyage": ("athens coron", "oakland vavau"),
}


class GapCase(NamedTuple):
    """A pronoun, two names, and whether it refers to each."""

    doc: Doc
    pronoun: int
    names: tuple[Span, Span]
    answers: tuple[bool, bool]


def read_gum(nlp: Language, split: str) -> Iterator[tuple[str, Example]]:
    """The "train" or "dev" documents, each after its name, such as "bio_byron"."""
    for name, lines in corpus_files("gum", "GUM_*.conllu"):
        _, genre, title = name.removesuffix(".conllu").split("_", 2)
        if genre in GUM_GENRES:
            dev, test = (titles.split() for titles in GUM_GENRES[genre])
            if split == ("dev" if title in dev else "test" if title in test else "train"):
                for doc in read_corefud(enumerate(lines, 1), name, nlp.vocab):
                    yield f"{genre}_{title}", as_example(doc)


def read_litbank(nlp: Language) -> Iterator[Example]:
    """Only people, places, facilities, vehicles and organisations are marked, with no types."""
    for _, lines in corpus_files("litbank", "*_brat.conll"):
        rows = [line.split("\t") for line in lines if "\t" in line]
        words, starts = [row[3] for row in rows], [row[2] == "0" for row in rows]
        reference = Doc(nlp.vocab, words, sent_starts=list(starts))
        opened: dict[str, list[int]] = {}
        clusters: dict[str, list[Span]] = {}
        for i, row in enumerate(rows):
            for opens, key, closes in re.findall(r"(\(?)(\d+)(\)?)", row[-1]):
                if opens:
                    opened.setdefault(key, []).append(i)
                if closes:
                    clusters.setdefault(key, []).append(reference[opened[key].pop() : i + 1])
        for number, spans in enumerate(clusters.values(), 1):
            reference.spans[CLUSTER_KEY.format(number)] = spans
        yield as_example(reference)


def read_tne(nlp: Language, split: str) -> Iterator[Example]:
    """A line has `text`, and `chains` of character spans. "It" and possessives are not marked."""
    for _, lines in corpus_files("tne", f"tne-{split}.jsonl"):
        for record in map(json.loads, filter(None, lines)):
            reference = nlp.make_doc(record["text"])
            for number, chain in enumerate(record["chains"], 1):
                spans = (reference.char_span(a, b, alignment_mode="expand") for a, b in chain)
                reference.spans[CLUSTER_KEY.format(number)] = list(filter(None, spans))
            yield Example(nlp.make_doc(record["text"]), reference)


def read_gap(nlp: Language, part: str) -> Iterator[GapCase]:
    """`part` is "development" or "validation"."""
    for _, lines in corpus_files("gap", f"gap-{part}.tsv"):
        for row in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE):
            doc = nlp.make_doc(row["Text"])
            pronoun, first, second = (_span(doc, row, key) for key in ("Pronoun", "A", "B"))
            answers = row["A-coref"].upper() == "TRUE", row["B-coref"].upper() == "TRUE"
            yield GapCase(doc, pronoun.start, (first, second), answers)


def _span(doc: Doc, row: dict[str, str], key: str) -> Span:
    start = int(row[f"{key}-offset"])
    span = doc.char_span(start, start + len(row[key]), alignment_mode="expand")
    assert span is not None
    return span


def corpus_files(corpus: str, pattern: str) -> Iterator[tuple[str, list[str]]]:
    """Names and lines, from the corpus's archive if it has one, or else from plain files."""
    folder = find("coreference")
    if (archive := folder / f"{corpus}.tar.gz").is_file():
        with tarfile.open(archive) as tar:
            for member in tar:
                name, stream = PurePath(member.name).name, tar.extractfile(member)
                if stream and fnmatch(name, pattern):
                    yield name, stream.read().decode().split("\n")
        return
    paths = {path.name: path for ending in ("", ".gz") for path in folder.rglob(pattern + ending)}
    if not paths:
        raise SdpError(f"{folder} has no {pattern}. {FETCH}.")
    for name in sorted(paths):
        yield name.removesuffix(".gz"), [line for _, line in read_lines(paths[name])]
