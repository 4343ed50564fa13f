"""From bytes to numbered lines. Unicode and Windows-1252 need no name, and other encodings do."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import chain

from charset_normalizer import from_bytes

from ..errors import FormatError, SdpError
from . import charsets, limits
from .binary import describe_binary

Lines = Iterator[tuple[int, str]]

# UTF-32 comes first, as its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
# Lenient decoding leaves half a surrogate pair, which no text has, for each bad byte.
_FIRST_STAND_IN = 0xDC00
_STAND_IN = re.compile("[\udc00-\udcff]")
_TYPED_BYTES = 1000
_ADVICE = "Name the file's encoding with --encoding, such as gb18030 or windows-1250."
_WIDE = ["utf_16_le", "utf_16_be", "utf_32_le", "utf_32_be"]
# How Windows-1252 shows the quotation marks and dashes of UTF-8: "didnâ€™t" would deny nothing.
_MISREAD = "â€"


def decode_lines(chunks: Iterable[bytes], name: str, encoding: str | None = None) -> Lines:
    """Yield (line number, text). LF, CRLF and CR end a line; a byte-order mark is dropped."""
    return split_lines(decode(chunks, name, encoding), name)


def split_lines(pieces: Iterable[str], name: str, keeps_ends: bool = False) -> Lines:
    done, unfinished = 0, ""
    for piece in pieces:
        text = unfinished + piece
        lines = _with_ends(text) if keeps_ends else text.split("\n")
        if len(lines[0]) > limits.MAX_LINE_CHARS:
            cause = f"the line is longer than the limit of {limits.MAX_LINE_CHARS:,} characters"
            raise FormatError(name, done + 1, cause)
        if "\ufeff" in text:  # Files joined with `cat` have marks further down too.
            lines = [line.lstrip("\ufeff") for line in lines]
        unfinished = lines.pop()
        yield from enumerate(lines, done + 1)
        done += len(lines)
    if unfinished:
        yield done + 1, unfinished


def _with_ends(text: str) -> list[str]:
    """As from `split`, the last line is the unfinished one."""
    lines = io.StringIO(text, newline="").readlines()
    return [*lines, ""] if text[-1:] in "\r\n" else lines


def decode(
    chunks: Iterable[bytes],
    name: str,
    encoding: str | None,
    *,
    keeps_ends: bool = False,
    is_lenient: bool = False,
) -> Iterator[str]:
    """Yield the text as it arrives, with LF for every line end. A byte-order mark stays.

    With `is_lenient`, bad bytes stay in the text, for `check_decoded` to find.
    """
    chunks = iter(chunks)
    start = next(chunks, b"")
    if binary := describe_binary(start, name):
        raise FormatError(name, None, binary)
    encoding, declared = _stated_encoding(start, encoding), None
    if encoding is None and start.lstrip().startswith(b"<"):
        start = _page_start(start, chunks)
        encoding = declared = charsets.declared_encoding(start)
    errors = _error_handler(declared, is_lenient)
    decoder = codecs.getincrementaldecoder(encoding or "ascii")(errors)
    newlines = io.IncrementalNewlineDecoder(None, translate=not keeps_ends)
    line = 1
    for chunk in chain([start], chunks, [b""]):
        if encoding is None and not chunk.isascii():
            chunk += b"" if chunk[-1:].isascii() else next(chunks, b"")
            encoding = _narrow_encoding(chunk)
            decoder = codecs.getincrementaldecoder(encoding)(errors)
        try:
            text = newlines.decode(decoder.decode(chunk, not chunk), not chunk)
        except UnicodeDecodeError as error:
            assert encoding is not None
            before = newlines.decode(error.object[: error.start].decode(encoding, "replace"), True)
            cause = f"the byte 0x{error.object[error.start]:02x} is not valid {encoding} here."
            if not chunk:
                cause += " The file may be cut short."
            raise FormatError(name, line + _count_ends(before), f"{cause} {_ADVICE}") from None
        if encoding == "cp1252" and _MISREAD in text:
            place = line + _count_ends(text[: text.index(_MISREAD)])
            cause = "this line is in UTF-8, and the rest in Windows-1252. Save all in one of them."
            raise FormatError(name, place, cause)
        if "\0" in text:
            place = line + _count_ends(text[: text.index("\0")])
            if place == 1 or not is_lenient:
                raise FormatError(name, place, f"a NUL character: this is not text. {_ADVICE}")
            text = text.replace("\0", chr(_FIRST_STAND_IN))
        line += _count_ends(text)
        yield text


def _page_start(start: bytes, chunks: Iterator[bytes]) -> bytes:
    """Enough to hold a declaration. A short chunk may be a typed line, which must not wait."""
    while _TYPED_BYTES < len(start) < charsets.MOST_BYTES and (chunk := next(chunks, b"")):
        start += chunk
    return start


def _count_ends(text: str) -> int:
    return text.count("\n") + ("\r" in text and text.count("\r") - text.count("\r\n"))


def check_decoded(text: str, name: str, line: int) -> None:
    """Refuse text that starts on `line`, if lenient decoding left a bad byte in it."""
    if not text.isascii() and (bad := _STAND_IN.search(text)):
        cause = f"the byte 0x{ord(bad[0]) - _FIRST_STAND_IN:02x} is not valid text here."
        raise FormatError(name, line + _count_ends(text[: bad.start()]), f"{cause} {_ADVICE}")


@cache
def _error_handler(declared: str | None, is_lenient: bool) -> str:
    """The name under which `codecs` knows what to do with bytes that a codec lacks."""

    def handle(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeDecodeError)
        if declared and (found := charsets.web_character(error, declared)):
            return found
        if not is_lenient:
            raise error
        return chr(_FIRST_STAND_IN + error.object[error.start]), error.end

    name = f"spacy_sdp.{declared}.{is_lenient}"
    codecs.register_error(name, handle)
    return name


def is_utf8(chunks: Iterable[bytes]) -> bool:
    """Whether all is valid UTF-8 and some is not ASCII, as text in no other encoding is."""
    is_ascii = True
    try:
        for text in codecs.iterdecode(chunks, "utf-8"):
            if "\0" in text:
                return False
            is_ascii = is_ascii and text.isascii()
    except UnicodeDecodeError:
        return False
    return not is_ascii


def _stated_encoding(start: bytes, given: str | None) -> str | None:
    """That which the first bytes show or the user gives. None leaves it to the text to say."""
    given = None if given is None else _codec_name(given)
    for mark, marked in _MARKS.items():
        if start.startswith(mark):
            return marked
    if given in ("utf-16", "utf-32"):
        return _best_of(start, [f"{given}-le", f"{given}-be"]) or f"{given}-le"
    # A few NULs are damage, but in UTF-16 every blank has one.
    is_wide = given is None and 2 * start.count(0) > sum(map(start.count, b" \t\r\n")) > 0
    return _best_of(start, _WIDE) if is_wide else given


def _narrow_encoding(sample: bytes) -> str:
    """Damaged UTF-8 stays UTF-8, as does what nothing fits, so that its bad byte is named."""
    text = sample.decode("utf-8", "surrogateescape")
    bad = len(_STAND_IN.findall(text))
    good = len(text) - len(text.encode("ascii", "ignore")) - bad
    return (bad > good and _best_of(sample, ["cp1252"])) or "utf-8"


def _best_of(sample: bytes, encodings: list[str]) -> str | None:
    best = from_bytes(sample, cp_isolation=encodings, preemptive_behaviour=False).best()
    return None if best is None else codecs.lookup(best.encoding).name


def _codec_name(given: str) -> str:
    with suppress(LookupError, ValueError):
        "a".encode(given)  # Also refuses codecs that are not for text, such as "zlib".
        return codecs.lookup(given).name
    if name := charsets.codec_for(given):
        return name
    raise SdpError(f"--encoding {given!r} is not a known text encoding.")
