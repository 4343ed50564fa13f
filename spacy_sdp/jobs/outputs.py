"""Writes what was parsed: as a treebank, as JSON Lines, or as tables."""

import json
import sys
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace

from .. import formats
from ..display.table import to_table
from ..errors import SdpError
from ..formats import Losses, files, mrp
from ..formats.detection import EXTENSIONS, JSON_LINES_EXTENSIONS
from ..graph import Sentence
from ..inputs.reading import RECORD_FORMATS
from ..query.export import to_json
from .entries import file_of
from .items import Parsed, Text

ROLE_FORMATS = ("conll09", "up", "up1", "up2")
FORMATS = tuple(sorted((*formats.WRITE_FORMATS, "jsonl", "table"), key=ROLE_FORMATS.__contains__))
RESULT_FIELD = "sem_sentences"
_FILE_FIELD = "sem_file"


def choose_format(path: str, input_format: str, is_folder: bool, is_roles: bool = False) -> str:
    """By extension. Where there is none to go by, that of the input if it can hold graphs."""
    if input_format in ROLE_FORMATS and not is_roles:
        input_format = "conllu"
    if files.is_standard_output(path) and sys.stdout.isatty():
        return "table"
    if files.extension(path) in JSON_LINES_EXTENSIONS:
        return "jsonl"
    if files.is_standard_output(path) or (is_folder and not files.extension(path)):
        if input_format in RECORD_FORMATS:
            return "jsonl"
        return input_format if input_format in FORMATS and input_format != "docbin" else "sdp"
    if files.extension(path) not in EXTENSIONS:
        raise SdpError(
            f"{path}: the extension names no format. Use one of {', '.join(EXTENSIONS)}, .jsonl, "
            f"or --to ({', '.join(FORMATS)})."
        )
    return formats.output_format(path, like=input_format)


def write(results: Iterable[Parsed], path: str, format: str, names_files: bool = False) -> Losses:
    losses = Losses()
    if format in formats.WRITE_FORMATS:
        sentences = with_framework(_sentences(results, format, losses), None, format)
        losses.update(formats.write(sentences, path, format))
        return losses
    with files.open_output(path) as stream:
        for parsed in results:
            if format == "jsonl":
                stream.write(_record(parsed, names_files))
            else:
                stream.write("".join(map(to_table, parsed[1])))
    return losses


def with_framework(
    sentences: Iterable[Sentence], framework: str | None, format: str
) -> Iterator[Sentence]:
    """State the framework if one is given, and warn of MRP output that has none."""
    has_warned = False
    for sentence in sentences:
        if framework:
            sentence = mrp.with_framework(sentence, framework)
        elif (
            format == "mrp"
            and not has_warned
            and sentence.graph is not None
            and not mrp.framework_of(sentence)
        ):
            warnings.warn(
                "the kind of these graphs is unknown, so the MRP output has no framework, and "
                "mtool will score it 0. State it with --framework, such as dm or psd.",
                stacklevel=2,
            )
            has_warned = True
        yield sentence


def report_losses(losses: Losses) -> None:
    if losses:
        print(f"The output format cannot hold:\n{losses.describe()}", file=sys.stderr)


def _sentences(results: Iterable[Parsed], format: str, losses: Losses) -> Iterator[Sentence]:
    for item, sentences in results:
        if isinstance(item, Text):
            losses.add("texts without words", not sentences)
            if item.record:
                other_fields = json.loads(item.record).keys() - set(item.used_fields)
                losses.add("JSON fields besides id and text", len(other_fields))
            if format.startswith("sdp") or format == "conll":
                # These never hold spacing, and whoever has the text needs no warning of that.
                sentences = [replace(sentence, spaces=None) for sentence in sentences]
            elif format == "conllu":
                sentences = [_composed(sentence, losses) for sentence in sentences]
        yield from sentences


def _composed(sentence: Sentence, losses: Losses) -> Sentence:
    """UD allows only text in Unicode's composed form."""

    def compose(words: list[str]) -> list[str]:
        return [unicodedata.normalize("NFC", word) for word in words]

    words, extras = compose(sentence.words), sentence.extras
    losses.add("words not in Unicode NFC", sum(map(str.__ne__, words, sentence.words)))
    if "conllu" in extras:
        extras = extras | {"conllu": extras["conllu"] | {"words": words}}
    lemmas = sentence.lemmas and compose(sentence.lemmas)
    return replace(sentence, words=words, lemmas=lemmas, extras=extras)


def _record(parsed: Parsed, names_file: bool) -> str:
    item, sentences = parsed
    record = {"id": item.id}
    if isinstance(item, Text):
        record |= json.loads(item.record) if item.record else {"text": item.text}
    result = [
        {name: column for name in ("lemmas", "tags", "spaces") if (column := getattr(each, name))}
        | to_json(each)
        for each in sentences
    ]
    place = {_FILE_FIELD: file_of(item)} if names_file else {}
    return json.dumps({**record, RESULT_FIELD: result, **place}, ensure_ascii=False) + "\n"
