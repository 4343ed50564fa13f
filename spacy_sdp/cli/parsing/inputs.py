"""From files, folders and standard input to one stream of texts and treebank sentences."""

import json
import os
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ... import formats
from ...errors import FormatError, SdpError
from ...formats.detection import EXTENSIONS
from ...formats.files import extension
from ...formats.json_lines import load_line
from . import plain_text
from .items import Item, Text

FOLDER_EXTENSIONS = ("", ".txt", ".text", ".md", ".jsonl", ".ndjson", *EXTENSIONS)


def find_files(sources: Sequence[str], output: str) -> list[str]:
    """Each source, with a folder's files in its place. A missing one fails before any work."""
    if sources.count("-") > 1:
        raise SdpError("Standard input can be read only once.")
    paths = []
    for source in sources:
        if source != "-":
            os.stat(source)
        is_profile = any(Path(source, name).is_file() for name in ("relations", "relations.gz"))
        if source != "-" and os.path.isdir(source) and not is_profile:
            paths += _folder_files(source, output)
        else:
            paths.append(source)
    return paths


def _folder_files(folder: str, output: str) -> list[str]:
    def fail(error: OSError) -> None:
        raise error

    found: list[str] = []
    skipped: list[str] = []
    for parent, folders, names in os.walk(folder, onerror=fail):
        folders[:] = [name for name in folders if not name.startswith(".")]
        for path in (os.path.join(parent, name) for name in names if not name.startswith(".")):
            is_text = extension(path) in FOLDER_EXTENSIONS and os.path.isfile(path)
            is_output = os.path.realpath(path) == os.path.realpath(output)
            (found if is_text and not is_output else skipped).append(path)
        skipped += filter(os.path.islink, (os.path.join(parent, name) for name in folders))
    if not found:
        raise SdpError(f"{folder} has no files to parse ({', '.join(FOLDER_EXTENSIONS[1:])}).")
    if skipped:
        print(
            f"{folder}: skipping {len(skipped):,} entries that are no input, "
            f"such as {min(skipped)!r}.",
            file=sys.stderr,
        )
    return sorted(found)


def read_items(
    source: formats.Source, unit: str, id_prefix: str, needs_ids: bool
) -> Iterator[Item]:
    """`id_prefix` goes before the ids that are made up here: a text's or a sentence's number."""
    if source.format == "text":
        lines = source.lines()
        if unit == "sentence":
            lines = ((n, _checked_sentence(line, source, n)) for n, line in lines)
        for number, text in enumerate(plain_text.texts((line for _, line in lines), unit), 1):
            yield Text(f"{id_prefix}{number}", text, unit == "sentence")
    elif source.format == "jsonl":
        for number, line in source.lines():
            if line := line.strip():
                id, text = _read_record(line, source.name, number)
                if unit == "sentence":
                    _checked_sentence(text, source, number)
                id = f"{id_prefix}{number}" if id is None else id
                yield Text(id, text, unit == "sentence", line)
    else:
        for number, sentence in enumerate(source.sentences(), 1):
            if needs_ids and not sentence.id:
                sentence.id = f"{id_prefix}{number}"
            # The model must not see the answer.
            yield replace(sentence, graph=None)


def _checked_sentence(text: str, source: formats.Source, number: int) -> str:
    if len(text) > plain_text.MAX_TEXT:
        cause = f"with --unit sentence, a sentence may have {plain_text.MAX_TEXT:,} characters"
        raise FormatError(source.name, number, f"{cause}, and this has {len(text):,}")
    return text


def _read_record(line: str, name: str, number: int) -> tuple[str | None, str]:
    record = load_line(line, name, number, "For plain text, use --from text.")
    if not isinstance(record, dict) or not isinstance(record.get("text"), str):
        raise FormatError(name, number, 'expected an object with a string in "text"')
    id = record.get("id")
    return (id if id is None or isinstance(id, str) else json.dumps(id)), record["text"]
