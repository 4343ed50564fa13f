"""Files and standard streams: transparent gzip on the way in, atomic replacement on the way out."""

import errno
import gzip
import io
import os
import re
import shutil
import sys
import zlib
from collections.abc import Generator, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, TextIO, cast

from ..errors import FormatError, SdpError
from . import temporary
from .decoding import Lines, decode_lines

PathLike = str | os.PathLike[str]

_CHUNK_BYTES = 1 << 18
_MAGIC_BYTES = 4
_DESCRIPTOR_PATH = re.compile(r"/dev/stderr|/dev/fd/\d+|/proc/[^/]+/fd/\d+")


def display_name(path: PathLike) -> str:
    """What messages call an input. A byte of its name that is not UTF-8 is spelled out."""
    return "standard input" if os.fspath(path) == "-" else printable(os.fspath(path))


def printable(name: str) -> str:
    return name.encode("utf-8", "surrogateescape").decode("utf-8", "backslashreplace")


def extension(path: PathLike) -> str:
    """The extension in lower case, under any `.gz`."""
    return Path(os.fspath(path).lower().removesuffix(".gz")).suffix


def is_standard_output(path: PathLike) -> bool:
    return os.fspath(path) in ("-", "/dev/stdout")


def is_stream(path: PathLike) -> bool:
    """Whether an output is a pipe, a device or the like, which cannot be replaced whole."""
    if is_standard_output(path) or _DESCRIPTOR_PATH.fullmatch(os.fspath(path)):
        return True
    return os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))


def read_lines(path: PathLike, encoding: str | None = None) -> Lines:
    """Yield (line number, text without its line end) from a file, or from standard input for -."""
    return decode_lines(read_chunks(path), display_name(path), encoding)


def read_chunks(path: PathLike) -> Generator[bytes, None, None]:
    """Yield a file's bytes as they arrive, decompressed if they are gzip, whatever its name."""
    with ExitStack() as stack:
        stream: Any = (
            sys.stdin.buffer if os.fspath(path) == "-" else stack.enter_context(open(path, "rb"))
        )
        start = stream.read(_MAGIC_BYTES)
        if start.startswith(b"\x1f\x8b"):
            stream = stack.enter_context(gzip.open(cast(IO[bytes], _Rewound(start, stream))))
            start = b""
        try:
            # A line that is complete already must not wait for the next one on a pipe.
            chunk = start if start.endswith(b"\n") and b"\0" not in start else b""
            chunk = chunk or start + stream.read1(_CHUNK_BYTES)
            while chunk:
                yield chunk
                chunk = stream.read1(_CHUNK_BYTES)
        except (EOFError, gzip.BadGzipFile, zlib.error) as error:
            cause = f"the gzip data is damaged or cut short ({error})"
            raise FormatError(display_name(path), None, cause) from None


class _Rewound:
    """A stream with its first bytes put back, as a pipe cannot seek."""

    def __init__(self, start: bytes, rest: IO[bytes]) -> None:
        self._start, self._rest = io.BytesIO(start), rest

    def read(self, size: int) -> bytes:
        return self._start.read(size) or self._rest.read(size)


@contextmanager
def open_output(path: PathLike) -> Iterator[TextIO]:
    """`open_binary_output` for UTF-8 text with LF line ends."""
    if is_standard_output(path) and not hasattr(sys.stdout, "buffer"):  # As in a notebook.
        yield sys.stdout
        return
    with open_binary_output(path) as binary:
        yield cast(TextIO, _Utf8Writer(binary))


class _Utf8Writer(io.TextIOBase):
    """Unlike TextIOWrapper it holds nothing back, and never closes the stream under it."""

    encoding = "utf-8"

    def __init__(self, binary: IO[bytes]) -> None:
        self._binary = binary
        self._interactive = binary.isatty()

    def write(self, text: str) -> int:
        try:
            self._binary.write(text.encode("utf-8"))
        except UnicodeEncodeError as error:
            around = text[max(0, error.start - 20) : error.end + 20]
            raise SdpError(f"Cannot write {around!r}: it has half a surrogate pair.") from None
        if self._interactive:
            self._binary.flush()
        return len(text)

    def flush(self) -> None:
        self._binary.flush()

    def isatty(self) -> bool:
        return self._interactive

    def writable(self) -> bool:
        return True

    def __del__(self) -> None:
        """IOBase would flush here, when the stream under it may be closed or broken."""


@contextmanager
def open_binary_output(path: PathLike) -> Iterator[IO[bytes]]:
    """Write a file that appears whole when the block ends well, and not at all otherwise.

    `-` is standard output, and a name that ends in `.gz` is compressed. A symbolic link is
    followed, and a file that exists keeps its permissions. Devices and pipes are written in place.
    """
    with ExitStack() as stack:
        stream: Any
        if is_standard_output(path):
            sys.stdout.flush()
            stream = sys.stdout.buffer
        elif is_stream(path) or os.path.isdir(path):
            stream = stack.enter_context(open(path, "ab"))
        else:
            stream = stack.enter_context(_replacement(path))
        if os.fspath(path).lower().endswith(".gz"):
            # Without a name and a time, the same content gives the same bytes.
            stream = stack.enter_context(gzip.GzipFile("", "wb", 6, stream, mtime=0))
        yield stream
        stream.flush()


@contextmanager
def _replacement(path: PathLike) -> Iterator[IO[bytes]]:
    target = Path(os.path.realpath(path))
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), os.fspath(path))
    try:
        target.parent.stat()  # The lock would make a missing folder.
        with temporary.draft_of(target) as draft:
            with open(draft, "xb") as stream:
                if target.exists():
                    shutil.copymode(target, draft)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            os.replace(draft, target)
    except OSError as error:
        hidden = os.fspath(temporary.beside(target, ""))
        if str(error.filename).startswith(hidden) or error.filename == os.fspath(target.parent):
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        raise
