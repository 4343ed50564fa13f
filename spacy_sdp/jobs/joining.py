"""Parses a passage as one Doc, and finds the way back from its offsets to the items'."""

from abc import abstractmethod
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy
from spacy.attrs import SENT_START
from spacy.tokens import Doc, Span

from ..doc.segments import sentence_bounds
from ..doc.sentences import parsed_bounds
from ..doc.words import token_texts
from .entries import Passage, Piece
from .items import BATCH_CHARS, Item, grouped, size
from .model import BatchWorker
from .passages import LISTS, Reach, windows

Result = TypeVar("Result")

_OFFSETS = ("start_char", "end_char")
_TOKEN_INDICES = ("i", "head", "start", "end")


@dataclass
class Window:
    """A parsed Doc whose pieces begin at `starts`. The first `context` of them give no results."""

    doc: Doc
    pieces: list[Piece]
    starts: list[int]
    context: int = 0
    document: int = 0

    def sentences(self) -> list[Span]:
        """Those that have words, after the context."""
        words, first = token_texts(self.doc), self.starts[self.context]
        spans = []
        for start, end in parsed_bounds(self.doc):
            shown = [i for i in range(start, end) if not words[i].isspace()]
            if shown and self.doc[shown[0]].idx >= first:
                spans.append(self.doc[shown[0] : shown[-1] + 1])
        return spans

    def locate(self, offset: int) -> tuple[Piece, int]:
        """The piece at an offset of the Doc, and what to add for an offset of its item."""
        i = bisect(self.starts, offset) - 1
        return self.pieces[i], self.pieces[i].offset - self.starts[i]

    def placed(self, data: Any, home: Piece) -> Any:
        """With offsets into the items' texts, and without indices of tokens, which no output has.

        What lies in another item than that of `home` gets that item's id.
        """
        if isinstance(data, list | tuple):
            return [self.placed(each, home) for each in data]
        if not isinstance(data, dict):
            return data
        result = {
            key: self.placed(value, home) if isinstance(value, dict | list | tuple) else value
            for key, value in data.items()
            if not (key in _TOKEN_INDICES and isinstance(value, int))
        }
        if "start_char" in data:
            piece, shift = self.locate(data["start_char"])
            result |= {key: data[key] + shift for key in _OFFSETS}
            if piece.number != home.number:
                result["id"] = piece.part.id
        return result


class PassageWorker(BatchWorker[Result]):
    reach: Reach = LISTS

    @abstractmethod
    def _results(self, window: Window, sentences: list[Span]) -> list[Result]:
        """One for each sentence."""

    def extract(self, part: Item, doc: Doc, offset: int) -> list[Result]:
        window = Window(doc, [Piece(part, offset=offset)], [0])
        return self._results(window, window.sentences())

    def __call__(self, batch: Sequence[Any]) -> list[tuple[Item, list[Result]]]:
        passages = [each if isinstance(each, Passage) else Passage([each], [""]) for each in batch]
        found: dict[tuple[int, int], list[Result]] = defaultdict(list)
        cut = ((i, *each) for i, p in enumerate(passages) for each in windows(p, self.reach))
        for group in grouped(cut, lambda each: sum(size(p.part) for p in each[2]), 2 * BATCH_CHARS):
            with self.nlp.memory_zone():
                joined = [self._join(context + pieces) for _, context, pieces in group]
                docs = self.nlp.pipe([doc for doc, _ in joined])
                for (i, context, pieces), (_, starts), doc in zip(group, joined, docs, strict=True):
                    window = Window(
                        doc, context + pieces, starts, len(context), passages[i].document
                    )
                    sentences = window.sentences()
                    for sentence, result in zip(sentences, self._results(window, sentences)):
                        found[i, window.locate(sentence.start_char)[0].number].append(result)
        return list(self._labelled(passages, found))

    def _labelled(
        self, passages: list[Passage], found: dict[tuple[int, int], list[Result]]
    ) -> Iterator[tuple[Item, list[Result]]]:
        for i, passage in enumerate(passages):
            for number, item in enumerate(passage.items, passage.first):
                self.label(item, found[i, number])
                yield item, found[i, number]

    def _join(self, pieces: list[Piece]) -> tuple[Doc, list[int]]:
        """Each piece keeps the tokens and sentences that `parse` gives it alone."""
        parts = [self._to_doc(piece.part) for piece in pieces]
        if len(parts) == 1:
            return parts[0], [0]
        docs: list[Doc] = []
        marks: list[int] = []
        firsts = []
        for piece, part in zip(pieces, parts):
            if docs and piece.gap:
                docs.append(Doc(self.nlp.vocab, [piece.gap], [False]))
                marks.append(-1)
            firsts.append(len(marks))
            docs.append(part)
            marks += self._sentence_marks(part)
        doc = Doc.from_docs(docs, ensure_whitespace=False)
        column: Any = numpy.array(marks).astype("uint64")
        doc.from_array([SENT_START], column)
        return doc, [doc[first].idx for first in firsts]

    def _sentence_marks(self, doc: Doc) -> list[int]:
        if self._finds_sentences:
            return [1, *doc.to_array(SENT_START).astype("int64").tolist()[1:]]
        marks = [-1] * len(doc)
        for start, _ in sentence_bounds(doc, token_texts(doc)):
            marks[start] = 1
        return marks
