"""Checks sentences, hands them to a format's writer, and counts what that format cannot hold."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import TextIO

from ..errors import SdpError
from ..graph import Sentence
from . import conll, conll09, conllu, docbin, extras, files, limits, mrp, sdp, up
from .detection import EXTENSIONS
from .files import PathLike
from .losses import Losses

_LINE_WRITERS: dict[str, Callable[[Iterable[Sentence], TextIO, Losses], None]] = {
    "sdp": sdp.write,
    "sdp2014": partial(sdp.write, version=2014),
    "sdp2015": partial(sdp.write, version=2015),
    "conll": conll.write,
    "conllu": conllu.write,
    "mrp": mrp.write,
    "conll09": conll09.write,
    "up": up.write,
    "up1": partial(up.write, version=1),
    "up2": partial(up.write, version=2),
}
WRITE_FORMATS = (*_LINE_WRITERS, "docbin")
_SHARED_EXTENSIONS: dict[tuple[str, str | None], str] = {
    (".conllu", "up"): "up1",
    (".conll", "conll09"): "conll09",
}


def output_format(path: PathLike, format: str | None = None, like: str | None = None) -> str:
    """The format that is given, else that of the extension. Standard output gets SDP.

    Where several formats share the extension, that of the input, `like`, is preferred.
    """
    extension = files.extension(path)
    if format is None:
        format = "sdp" if files.is_standard_output(path) else EXTENSIONS.get(extension)
        format = _SHARED_EXTENSIONS.get((extension, like), format)
    if format == "up" and extension == ".conllup":
        format = "up2"
    if format is None:
        raise SdpError(
            f"{path}: the extension names no format. Use one of {', '.join(EXTENSIONS)}, "
            f"or --to ({', '.join(WRITE_FORMATS)})."
        )
    if format not in WRITE_FORMATS:
        raise SdpError(f"Cannot write the format {format!r}. Known: {', '.join(WRITE_FORMATS)}.")
    return format


def write(sentences: Iterable[Sentence], path: PathLike, format: str | None = None) -> Losses:
    """Write a file atomically, or standard output for `-`. Return what the format left out."""
    format = output_format(path, format)
    if format != "docbin":
        with files.open_output(path) as stream:
            return write_stream(sentences, stream, format)
    losses = Losses()
    with files.open_binary_output(path) as binary:
        docbin.write(_prepared(sentences, format, losses), binary)
    return losses


def write_stream(sentences: Iterable[Sentence], stream: TextIO, format: str) -> Losses:
    """Write a whole file's content to an open text stream, in any format but DocBin."""
    if format not in _LINE_WRITERS:
        raise SdpError(f"Cannot write {format!r} as text. Known: {', '.join(_LINE_WRITERS)}.")
    losses = Losses()
    _LINE_WRITERS[format](_prepared(sentences, format, losses), stream, losses)
    return losses


def _prepared(sentences: Iterable[Sentence], format: str, losses: Losses) -> Iterator[Sentence]:
    for number, sentence in enumerate(sentences, 1):
        if fault := _fault(sentence):
            raise SdpError(f"Cannot write sentence {sentence.id or number}: {fault}.")
        if not sentence.words and format != "mrp":
            losses.add("sentences without words")
            continue
        if format == "docbin":
            losses.add("empty words, written as _", sentence.words.count(""))
            sentence = replace(sentence, words=[word or "_" for word in sentence.words])
        else:
            extras.count_foreign(sentence, format, losses)
        yield sentence


def _fault(sentence: Sentence) -> str | None:
    length = len(sentence)
    if length > limits.MAX_SENTENCE_WORDS:
        return limits.too_many_words()
    for name in ("lemmas", "tags", "spaces"):
        column = getattr(sentence, name)
        if column is not None and len(column) != length:
            return f"it has {length} words and {len(column)} {name}"
    for node in sentence.graph.nodes if sentence.graph else ():
        if not 0 <= node < length:
            return f"it has {length} words, and its graph names index {node}"
    return None
