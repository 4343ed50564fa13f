"""Reads CorefUD: CoNLL-U with mentions in the MISC column, as `Entity=(id-type-...` and `id)`."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from spacy.language import Language
from spacy.parts_of_speech import IDS as UNIVERSAL_TAGS
from spacy.tokens import Doc, Span
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab

from ..doc.words import token_texts
from ..entities.clusters import CLUSTER_KEY
from ..errors import FormatError, SdpError
from ..formats.conllu import spaces_of
from ..formats.files import read_lines
from ..formats.tables import BLANK, Block, quote, read_blocks
from ..pipeline.spacy_commands import plain_errors

_ID, _FORM, _UPOS, _HEAD, _DEPREL, _MISC = 0, 1, 3, 6, 7, 9
_BRACKET = re.compile(r"\(([^()]+)(\))?|([^()]+)\)")
_PART = re.compile(r"\[(\d+)/\d+\]$")
_FIELDS = re.compile(r"#\s*global\.Entity\s*=\s*(\S+)")
_NEW_DOCUMENT = re.compile(r"#\s*newdoc\b")


@registry.readers("spacy_sdp.CorefCorpus.v1")
def make_coref_corpus(
    path: str | Path | list[str] | None, encoding: str | None = None, limit: int = 0
) -> Callable[[Language], Iterator[Example]]:
    """One example a document, on the file's tokens and sentences. A folder means its files."""
    if not path:
        with plain_errors():
            raise SdpError("The corpus has no path. Give one with --paths.train and --paths.dev.")
    return _Corpus(list(map(Path, path if isinstance(path, list) else [path])), encoding, limit)


@dataclass
class _Corpus:
    paths: list[Path]
    encoding: str | None
    limit: int

    def __call__(self, nlp: Language) -> Iterator[Example]:
        with plain_errors():
            docs = (
                doc
                for path in self.paths
                for file in _files_in(path)
                for doc in read_corefud(read_lines(file, self.encoding), str(file), nlp.vocab)
            )
            yield from map(as_example, islice(docs, self.limit or None))


def as_example(reference: Doc) -> Example:
    """The pipeline sees only the tokens and sentences."""
    spaces = [bool(token.whitespace_) for token in reference]
    starts = [bool(token.is_sent_start) for token in reference]
    doc = Doc(reference.vocab, token_texts(reference), spaces, sent_starts=list(starts))
    return Example(doc, reference)


def read_corefud(lines: Iterable[tuple[int, str]], name: str, vocab: Vocab) -> Iterator[Doc]:
    """Docs with trees, and with each entity as a span group whose labels are its type.

    Mentions of empty nodes alone are left out, and one in several parts is its first part.
    """
    document, type_field = _Document(name), 1
    for block in read_blocks(lines, name):
        if document.words and any(map(_NEW_DOCUMENT.match, block.comments)):
            yield document.to_doc(vocab)
            document = _Document(name)
        for fields in filter(None, map(_FIELDS.match, block.comments)):
            names = fields[1].split("-")
            type_field = names.index("etype") if "etype" in names else len(names)
        document.add(block, type_field)
    if document.words:
        yield document.to_doc(vocab)


@dataclass
class _Document:
    name: str
    words: list[str] = field(default_factory=list)
    spaces: list[bool] = field(default_factory=list)
    starts: list[bool] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)
    heads: list[int] = field(default_factory=list)
    relations: list[str] = field(default_factory=list)
    clusters: dict[str, list[tuple[int, int, str]]] = field(default_factory=dict)
    # For each id, the start, type and line of the mentions that are not closed yet.
    opened: dict[str, list[tuple[int, str, int]]] = field(default_factory=dict)

    def add(self, block: Block, type_field: int) -> None:
        block.check_width(10)
        word_rows = [row for row in block.rows if row[_ID].isdigit()]
        first = len(self.words)
        self.spaces += spaces_of(block, word_rows)
        for i, row in enumerate(block.rows):
            start = len(self.words)
            if row[_ID].isdigit():
                block.check_word(i, start - first + 1)
                head = -1 if row[_HEAD] == BLANK else block.head(i, row[_HEAD], len(word_rows))
                self.words.append(row[_FORM])
                self.starts.append(start == first)
                self.tags.append(row[_UPOS] if row[_UPOS] in UNIVERSAL_TAGS else "")
                self.heads.append(start if head < 0 else first + head)
                self.relations.append("" if row[_HEAD] == BLANK else row[_DEPREL])
            for item in row[_MISC].split("|"):
                if item.startswith("Entity="):
                    self._read_brackets(item.removeprefix("Entity="), start, type_field, block, i)

    def _read_brackets(self, text: str, start: int, type_field: int, block: Block, i: int) -> None:
        if _BRACKET.sub("", text):
            raise block.error(i, f"{quote(text)} is not a list of mention brackets")
        for opening, closes, key in _BRACKET.findall(text):
            if opening:
                fields = opening.split("-")
                key, kind = fields[0], "".join(fields[type_field : type_field + 1])
                self.opened.setdefault(key, []).append((start, kind, block.numbers[i]))
            if closes or not opening:
                if not self.opened.get(key):
                    raise block.error(i, f"a mention of {quote(key)} ends here, but none began")
                first, kind, _ = self.opened[key].pop()
                part = _PART.search(key)
                if first < len(self.words) and (part is None or part[1] == "1"):
                    mentions = self.clusters.setdefault(_PART.sub("", key), [])
                    mentions.append((first, len(self.words), kind))

    def to_doc(self, vocab: Vocab) -> Doc:
        for key, opened in self.opened.items():
            for _, _, line in opened:
                raise FormatError(self.name, line, f"a mention of {quote(key)} never ends")
        if all(self.relations):
            doc = Doc(
                vocab, self.words, self.spaces, pos=self.tags, heads=self.heads, deps=self.relations
            )
        else:
            doc = Doc(vocab, self.words, self.spaces, pos=self.tags, sent_starts=list(self.starts))
        for number, mentions in enumerate(sorted(map(sorted, self.clusters.values())), 1):
            doc.spans[CLUSTER_KEY.format(number)] = [Span(doc, *mention) for mention in mentions]
        return doc


def _files_in(path: Path) -> list[Path]:
    if not path.exists():
        raise SdpError(f"The corpus {path} does not exist.")
    files = (
        sorted([*path.rglob("*.conllu"), *path.rglob("*.conllu.gz")]) if path.is_dir() else [path]
    )
    if not files:
        raise SdpError(f"The folder {path} has no .conllu files.")
    return files
