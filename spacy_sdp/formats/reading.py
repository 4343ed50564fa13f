"""Opens an input, finds its format, and hands it to that format's reader."""

import os
from collections.abc import Callable, Iterator
from itertools import chain

from ..errors import FormatError, SdpError
from ..graph import Sentence
from . import conll, conll09, conllu, docbin, files, limits, mrp, sdp, up
from .decoding import Lines, decode, decode_lines, is_utf8, split_lines
from .detection import EXTENSIONS, JSON_LINES_EXTENSIONS, detect_text_format
from .files import PathLike
from .recovery import OnError

_LINE_READERS: dict[str, Callable[..., Iterator[Sentence]]] = {
    "sdp": sdp.read,
    "conll": conll.read,
    "conllu": conllu.read,
    "mrp": mrp.read,
    "conll09": conll09.read,
    "up": up.read,
}
READ_FORMATS = (*_LINE_READERS, "docbin", "redwoods")
TEXT_FORMATS = ("text", "jsonl")  # These hold texts to parse, not sentences.


class Source:
    """An input with its `format`: one of READ_FORMATS or TEXT_FORMATS.

    What detection reads is given out again, so it works on standard input and pipes. Use one of
    `sentences()`, `lines()` and `text()`, once.
    """

    def __init__(
        self,
        path: PathLike,
        format: str | None = None,
        encoding: str | None = None,
        detect_other: Callable[[bytes, str], str | None] = lambda *_: None,
    ) -> None:
        """`detect_other` may know the caller's formats, by the first bytes and the extension."""
        if format not in (None, *READ_FORMATS, *TEXT_FORMATS):
            raise SdpError(f"Cannot read the format {format!r}. Known: {', '.join(READ_FORMATS)}.")
        self.path, self.name = path, files.display_name(path)
        # One encoding is named for many files, of which some are often in UTF-8 all the same.
        is_unicode = encoding and os.path.isfile(path) and is_utf8(files.read_chunks(path))
        self._encoding = "utf-8" if is_unicode else encoding
        self._is_blank = False
        if format is None and os.fspath(path) != "-" and os.path.isdir(path):
            format = "redwoods"
        self._unread: Iterator[bytes] = files.read_chunks(path)
        self._seen: list[bytes] = []
        self.format: str = (
            format or detect_other(self._start(), files.extension(path)) or self._detect()
        )

    def _start(self) -> bytes:
        return next(self._look_ahead(), b"")

    def _detect(self) -> str:
        extension = files.extension(self.path)
        if self._start().startswith(docbin.MAGIC) or extension == ".spacy":
            return "docbin"
        # JSON can be one line of any length.
        if extension not in EXTENSIONS and self.opening(1).lstrip().startswith("["):
            return "jsonl" if extension in JSON_LINES_EXTENSIONS else "text"

        def first_lines() -> Iterator[str]:
            size, is_blank = 0, True
            for number, line in split_lines(self._preview(), self.name):
                yield line
                size += len(line)
                is_blank = is_blank and not line.strip()
                if number > limits.MAX_SENTENCE_LINES or size > limits.MAX_LINE_CHARS:
                    return
            self._is_blank = is_blank

        return detect_text_format(first_lines(), extension)

    def _look_ahead(self) -> Iterator[bytes]:
        yield from self._seen[:]
        for chunk in self._unread:
            self._seen.append(chunk)
            yield chunk

    def _preview(self) -> Iterator[str]:
        """A bad byte is left for the reader to report, which may go on after it."""
        return decode(self._look_ahead(), self.name, self._encoding, is_lenient=True)

    def pieces(self, keeps_ends: bool = False, is_lenient: bool = False) -> Iterator[str]:
        """As `text`, with the options of `decoding.decode`."""
        return decode(
            self._chunks(), self.name, self._encoding, keeps_ends=keeps_ends, is_lenient=is_lenient
        )

    def _chunks(self) -> Iterator[bytes]:
        seen, self._seen = self._seen, []
        return chain(seen, self._unread)

    def whole(self, limit: int) -> bytes:
        data = bytearray()
        for chunk in self._chunks():
            data += chunk
            if len(data) > limit:
                cause = f"the file is larger than the limit of {limit:,} bytes. Split it."
                raise FormatError(self.name, None, cause)
        return bytes(data)

    def opening(self, length: int) -> str:
        """At least the first `length` characters, or all. They are still to be read afterwards."""
        text = ""
        for piece in self._preview():
            text = (text + piece).lstrip("\ufeff")
            if len(text) >= length:
                break
        return text

    def lines(self) -> Lines:
        """(line number, text) for every line."""
        return decode_lines(self._chunks(), self.name, self._encoding)

    def text(self) -> Iterator[str]:
        """The text in pieces, with no limit on the length of a line."""
        return self.pieces()

    def sentences(self, words_only: bool = False, on_error: OnError = None) -> Iterator[Sentence]:
        """With `words_only`, CoNLL-U is read even if its columns hold no valid tree or graph.

        `on_error` gets the error of each bad sentence in a text format, and reading goes on.
        """
        if self.format == "redwoods":
            from ..redwoods import read_profile

            yield from read_profile(self.path)
        elif self.format == "docbin":
            yield from docbin.read(self._chunks(), self.name)
        elif self.format == "conllu":
            yield from conllu.read(self.lines(), self.name, words_only, on_error)
        elif self.format in _LINE_READERS:
            yield from _LINE_READERS[self.format](self.lines(), self.name, on_error)
        elif not self._is_blank:
            first = next((number for number, line in self.lines() if line.strip()), None)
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
