"""Gives `spacy train` the examples of any treebank file, in batches of similar length."""

import random
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.parts_of_speech import IDS as UNIVERSAL_TAGS
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import minibatch, registry

from .. import formats
from ..doc.sentences import SOURCE_EXTENSION, sentence_to_doc
from ..doc.words import token_texts
from ..errors import FormatError, SdpError
from ..formats.tags import universal_tags
from ..graph import Sentence
from ..pipeline.spacy_commands import plain_errors

SentenceAugmenter = Callable[[Iterable[Sentence]], Iterator[Sentence]]

NO_GRAPH = (
    "sentence {name} has tokens only, and no graph. `spacy convert` drops graphs: train on the "
    "treebank file itself, or on the output of `spacy-sdp convert`"
)
ROLE_FORMATS = ("conll09", "up", "up1", "up2")
_COLUMNS = {"tags": ["TAG", "POS"], "lemmas": ["LEMMA"]}


@registry.readers("spacy_sdp.Corpus.v1")
def make_corpus(
    path: str | Path | list[str] | None,
    format: str | None = None,
    encoding: str | None = None,
    gold_tokens: bool = True,
    gold_columns: list[str] = [],  # noqa: B006
    limit: int = 0,
    sentence_augmenter: SentenceAugmenter | None = None,
) -> Callable[[Language], Iterator[Example]]:
    """One example a sentence.

    The pipeline sees the file's tokens, or without `gold_tokens` the raw text. `gold_columns`
    names what else it sees of the file: "tags", "lemmas".
    """
    if not path:
        with plain_errors():
            raise SdpError("The corpus has no path. Give one with --paths.train and --paths.dev.")
    if set(gold_columns) - set(_COLUMNS) or (gold_columns and not gold_tokens):
        raise SdpError(f"gold_columns takes {list(_COLUMNS)}, and needs gold_tokens.")
    paths = [Path(each) for each in (path if isinstance(path, list) else [path])]
    attributes = [name for column in gold_columns for name in _COLUMNS[column]]
    return _Corpus(paths, format, encoding, gold_tokens, attributes, limit, sentence_augmenter)


def with_graphs(source: formats.Source) -> Iterator[Sentence]:
    """A treebank of roles has sentences that nobody labelled. In any other, one is a mistake."""
    skipped = 0
    for number, sentence in enumerate(source.sentences(), 1):
        if sentence.graph is not None:
            yield sentence
        elif source.format in ROLE_FORMATS:
            skipped += 1
        elif sentence.words:
            raise FormatError(source.path, None, NO_GRAPH.format(name=sentence.id or number))
    if skipped:
        message = f"{source.name}: leaving out {skipped:,} sentences whose roles are not labelled."
        warnings.warn(message, stacklevel=2)


@dataclass
class _Corpus:
    paths: list[Path]
    format: str | None
    encoding: str | None
    gold_tokens: bool
    attributes: list[str]
    limit: int
    augmenter: SentenceAugmenter | None

    @property
    def is_constant(self) -> bool:
        """Whether every epoch has the same examples, which then need to be read only once."""
        return self.augmenter is None

    def __call__(self, nlp: Language) -> Iterator[Example]:
        sentences: Iterable[Sentence] = islice(self._sentences(), self.limit or None)
        for sentence in self.augmenter(sentences) if self.augmenter else sentences:
            reference = sentence_to_doc(nlp.vocab, sentence)
            doc = self._input_of(nlp, reference)
            for token, tag in zip(reference, universal_tags(sentence) or ()):
                if tag in UNIVERSAL_TAGS:
                    token.pos_ = tag
            yield Example(doc, reference)

    def _sentences(self) -> Iterator[Sentence]:
        with plain_errors():
            for path in self.paths:
                yield from with_graphs(formats.Source(path, self.format, self.encoding))

    def _input_of(self, nlp: Language, reference: Doc) -> Doc:
        if not self.gold_tokens:
            return nlp.make_doc(reference.text)
        doc = Doc(nlp.vocab, token_texts(reference), reference.to_array("SPACY").tolist())
        attributes: list[int | str] = ["SENT_START", "SPACY", *self.attributes]
        values: Any = reference.to_array(attributes)
        # Shows that these are a treebank's words.
        for token in doc[:1]:
            token._.set(SOURCE_EXTENSION, reference[0]._.get(SOURCE_EXTENSION))
        return doc.from_array(attributes, values)


@registry.batchers("spacy_sdp.LengthBatcher.v1")
def make_length_batcher(
    words: int = 1000, buffer: int = 2000
) -> Callable[[Iterable[Example]], Iterator[list[Example]]]:
    """Batches of about `words` words in random order, each of similar examples from a buffer."""
    return partial(_batch_by_length, words=words, buffer=buffer)


def _batch_by_length(
    examples: Iterable[Example], words: int, buffer: int
) -> Iterator[list[Example]]:
    for chunk in minibatch(examples, buffer):
        # Noise in the order lets a batch differ from epoch to epoch, and mixes in near lengths.
        chunk.sort(key=lambda example: len(example) * random.uniform(0.9, 1.1))
        total = sum(map(len, chunk))
        batches: list[list[Example]] = [[] for _ in range(max(1, round(total / words)))]
        seen = 0
        for example in chunk:
            batches[seen * len(batches) // (total + 1)].append(example)
            seen += len(example)
        random.shuffle(batches)
        yield from filter(None, batches)
