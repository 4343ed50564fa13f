"""Opens an input, finds its format, and hands it to that format's reader."""

import os
from collections.abc import Iterator
from itertools import chain

from ..errors import FormatError, SdpError
from ..sentence import Sentence
from . import conll, conllu, docbin, files, limits, mrp, sdp
from .decoding import Lines, decode_lines
from .detection import detect_text_format
from .files import PathLike

_LINE_READERS = {"sdp": sdp.read, "conll": conll.read, "conllu": conllu.read, "mrp": mrp.read}
READ_FORMATS = (*_LINE_READERS, "docbin", "redwoods")
TEXT_FORMATS = ("text", "jsonl")  # These hold texts to parse, not sentences.


class Source:
    """An input with its `format`: one of READ_FORMATS or TEXT_FORMATS.

    What detection reads is given out again, so it works on standard input and pipes. Use either
    `sentences()` or `lines()`, once.
    """

    def __init__(
        self, path: PathLike, format: str | None = None, encoding: str | None = None
    ) -> None:
        if format not in (None, *READ_FORMATS, *TEXT_FORMATS):
            raise SdpError(f"Cannot read the format {format!r}. Known: {', '.join(READ_FORMATS)}.")
        self.path, self.name = path, files.display_name(path)
        self._is_blank = False
        if format is None and os.fspath(path) != "-" and os.path.isdir(path):
            format = "redwoods"
        self._chunks: Iterator[bytes] = files.read_chunks(path)
        if format is None:
            start = next(self._chunks, b"")
            self._chunks = chain([start], self._chunks)
            if start.startswith(docbin.MAGIC) or files.extension(path) == ".spacy":
                format = "docbin"
        self._lines = decode_lines(self._chunks, self.name, encoding)
        self.format: str = format or self._detect()

    def _detect(self) -> str:
        seen: list[tuple[int, str]] = []

        def look_ahead() -> Iterator[str]:
            size = 0
            for number, line in self._lines:
                seen.append((number, line))
                yield line
                size += len(line)
                if number > limits.MAX_SENTENCE_LINES or size > limits.MAX_LINE_CHARS:
                    return
            self._is_blank = not any(line.strip() for _, line in seen)

        format = detect_text_format(look_ahead(), files.extension(self.path))
        self._lines = chain(seen, self._lines)
        return format

    def lines(self) -> Lines:
        """(line number, text) for every line."""
        return self._lines

    def sentences(self) -> Iterator[Sentence]:
        if self.format == "redwoods":
            from ..redwoods import read_profile

            yield from read_profile(self.path)
        elif self.format == "docbin":
            yield from docbin.read(self._chunks, self.name)
        elif self.format in _LINE_READERS:
            yield from _LINE_READERS[self.format](self._lines, self.name)
        elif not self._is_blank:
            first = next((number for number, line in self._lines if line.strip()), None)
            kind = "plain text" if self.format == "text" else "JSON Lines without graphs"
            raise FormatError(
                self.name,
                first,
                f"this looks like {kind}, not a treebank. If it is one, name its format with "
                f"--from ({', '.join(READ_FORMATS)}).",
            )


def read(
    path: PathLike, format: str | None = None, encoding: str | None = None
) -> Iterator[Sentence]:
    """Stream the sentences of a file, of a Redwoods profile, or of standard input for `-`."""
    yield from Source(path, format, encoding).sentences()
