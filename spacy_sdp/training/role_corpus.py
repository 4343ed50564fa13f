"""The corpus of the bundled roles: EWT with PropBank's roles and ratings of what happened.

Training adds MegaVeridicality's sentences, and GUM for its tags and entity types.
"""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, islice
from math import exp
from pathlib import Path
from typing import Any

import srsly
from spacy.tokens import Doc, DocBin
from spacy.training import Example
from spacy.vocab import Vocab

from ..errors import FormatError, SdpError
from ..formats import conllu
from ..formats.files import open_binary_output, read_lines
from ..graph import Edge, SemGraph, Sentence
from ..roles.analysis import NO_TYPE, Analysis
from ..roles.frame_files import files_in
from ..roles.storage import to_doc
from .coref_corpora import GUM_GENRES, corpus_files
from .corefud import read_corefud
from .corpora import CONVERTED, find, read_file

_ADVICE = "docs/roles.md says where to get it"
_FORM, _LEMMA, _UPOS, _XPOS, _HEAD = 1, 2, 3, 4, 6
_ROLESET, _FIRST_PREDICATE = 7, 8
_SKELETON = ".xml.gold_skel"

_Rows = list[list[str]]


def frame_files() -> Path:
    return _source("propbank", "frames")


def role_docs(vocab: Vocab, split: str) -> Iterator[Doc]:
    """A Doc a sentence. `split` is "train" or "dev"."""
    yield from _ewt(vocab, split)
    if split == "train":
        yield from _veridicality(vocab)
        yield from _gum(vocab)


def read_role_docs(vocab: Vocab, path: Path) -> list[Doc]:
    if not path.is_file():
        raise FormatError(path, None, "there is no such file")
    return list(DocBin().from_disk(path).get_docs(vocab))


def role_corpus(split: str, limit: int = 0) -> Path:
    """The DocBin of a split, or of its first sentences. It is written if it is not there yet."""
    path = CONVERTED / "propbank" / f"{split}{limit or ''}.spacy"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        packed = DocBin(
            docs=islice(role_docs(Vocab(), split), limit or None), store_user_data=True
        ).to_bytes()
        with open_binary_output(path) as stream:
            stream.write(packed)
    return path


def as_examples(docs: Iterable[Doc]) -> list[Example]:
    """The pipeline sees each Doc's own tokens, as one sentence."""
    examples = []
    for doc in docs:
        words, spaces = [token.text for token in doc], [bool(token.whitespace_) for token in doc]
        starts: list[Any] = [1] + [-1] * (len(doc) - 1)
        examples.append(Example(Doc(doc.vocab, words, spaces, sent_starts=starts), doc))
    return examples


def skeleton_graph(skeleton: _Rows, heads: list[int], pos: list[str]) -> SemGraph:
    """An edge leads to a role's first word whose head is outside it. The root's head is -1."""
    edges, senses = [], {}
    predicates = [i for i, row in enumerate(skeleton) if row[_ROLESET] != "-"]
    for column, predicate in enumerate(predicates, _FIRST_PREDICATE):
        if pos[predicate] == "AUX":
            continue
        senses[predicate] = skeleton[predicate][_ROLESET]
        label, start = "", 0
        for i, cell in enumerate(row[column] for row in skeleton):
            if cell.startswith("("):
                label, start = cell.strip("(*)"), i
            if cell.endswith(")") and label != "V" and not label.startswith(("R-", "C-")):
                span = range(start, i + 1)
                edges.append(Edge(predicate, next(j for j in span if heads[j] not in span), label))
    return SemGraph(edges, (), senses)


def _source(folder: str, name: str) -> Path:
    """A file or folder of that name, or its archive."""
    root = find(folder, _ADVICE)
    for path in (root / f"{name}{ending}" for ending in ("", ".gz", ".tar.gz")):
        if path.exists():
            return path
    raise SdpError(f"{root} has no {name}. {_ADVICE}.")


def _word_rows(lines: list[str]) -> _Rows:
    return [row for line in lines if (row := line.split("\t"))[0].isdigit()]


def _lines_of(sentence: Sentence) -> list[str]:
    return sentence.extras["conllu"]["lines"].splitlines()


def _tagged(rows: _Rows) -> Analysis:
    analysis = Analysis.blank([row[_FORM] for row in rows])
    analysis.pos, analysis.tags, analysis.lemmas = (
        [row[column] if row[column] != "_" else "" for row in rows]
        for column in (_UPOS, _XPOS, _LEMMA)
    )
    return analysis


def _heads(rows: _Rows) -> list[int]:
    return [int(row[_HEAD]) - 1 for row in rows]


def _blocks(content: bytes) -> list[list[str]]:
    return [block.splitlines() for block in re.split(r"\n\s*\n", content.decode()) if block.strip()]


def _ewt(vocab: Vocab, split: str) -> Iterator[Doc]:
    skeletons = {
        Path(name).name.removesuffix(_SKELETON): content
        for name, content in files_in(_source("propbank", "ewt-skeletons"), _SKELETON)
    }
    ratings = _ratings(split)
    remaining: Iterator[list[str]] = iter(())
    for sentence in read_file("ewt", f"en_ewt-ud-{split}.conllu"):
        lines = _lines_of(sentence)
        for line in filter(lambda line: line.startswith("# newdoc"), lines):
            remaining = iter(_blocks(skeletons.get(line.partition("-")[2].strip(), b"")))
        rows, skeleton = _word_rows(lines), [line.split() for line in next(remaining, [])]
        analysis = _tagged(rows)
        if len(skeleton) == len(rows):
            analysis.graph = skeleton_graph(skeleton, _heads(rows), analysis.pos)
        rated = ratings.get("".join(analysis.words), {})
        offsets = accumulate(map(len, analysis.words), initial=0)
        analysis.happened = {i: rated[at] for i, at in enumerate(offsets) if at in rated}
        yield to_doc(vocab, analysis, sentence.spaces)


def _ratings(split: str) -> dict[str, dict[int, float]]:
    """By a sentence's letters and a word's place in them, as EWT's words have since been recut."""
    ratings: dict[str, dict[int, float]] = {}
    for _, line in read_lines(_source("factuality", f"it-happened-{split}.jsonl")):
        record = srsly.json_loads(line)
        words = record["text"].split()
        for target in record["targets"]:
            offset = sum(map(len, words[: target["span1"][0]]))
            ratings.setdefault("".join(words), {})[offset] = (target["label"] + 3) / 6
    return ratings


def _veridicality(vocab: Vocab) -> Iterator[Doc]:
    """The rating is of the last verb, and in the manner of log odds."""
    path = _source("factuality", "mega-veridicality-v2.1-normalized.tsv")
    rows = csv.DictReader((line for _, line in read_lines(path)), delimiter="\t")
    for number, row in enumerate(rows, 2):
        words = re.findall(r"n't|\w+?(?=n't)|\w+|\.", row["sentence"].replace("\\", ""))
        verbs = [i for i, word in enumerate(words) if word in ("do", "have", "happened", "happen")]
        if not verbs:
            raise FormatError(path, number, "the sentence has no embedded verb")
        analysis = Analysis.blank(words)
        analysis.happened = {verbs[-1]: 1 / (1 + exp(-float(row["veridicalitynorm"])))}
        yield to_doc(vocab, analysis, [word not in ("n't", ".") for word in [*words[1:], "."]])


def _gum(vocab: Vocab) -> Iterator[Doc]:
    """A word has the type of the mention that it heads."""
    for name, lines in corpus_files("gum", "GUM_*.conllu"):
        _, genre, title = name.removesuffix(".conllu").split("_", 2)
        if genre not in GUM_GENRES or title in " ".join(GUM_GENRES[genre]).split():
            continue
        (doc,) = read_corefud(enumerate(lines, 1), name, vocab)
        typed = {span.root.i: span.label_ for spans in doc.spans.values() for span in spans}
        types = (typed.get(i, NO_TYPE) for i in range(len(doc)))
        for sentence in conllu.read(enumerate(lines, 1), name):
            analysis = _tagged(_word_rows(_lines_of(sentence)))
            analysis.types = list(islice(types, len(analysis)))
            yield to_doc(vocab, analysis, sentence.spaces)
