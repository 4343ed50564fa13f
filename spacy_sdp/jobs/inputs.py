"""From files, folders and standard input to one stream of texts and treebank sentences."""

import os
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from ..errors import FormatError, SdpError
from ..formats.detection import EXTENSIONS
from ..formats.files import extension
from ..graph import Sentence
from ..inputs import Input, detection, documents
from ..inputs.fields import NoTextField
from .items import Item
from .overwriting import check_in_folder, holds_findings

FOLDER_EXTENSIONS = ("", ".txt", ".text", *detection.EXTENSIONS, *documents.EXTENSIONS, *EXTENSIONS)


def find_files(sources: Sequence[str], output: str, *outputs: str) -> list[str]:
    """Each source, with a folder's files in its place. A missing one fails before any work."""
    if sources.count("-") > 1:
        raise SdpError("Standard input can be read only once.")
    paths = []
    for source in sources:
        if source != "-":
            os.stat(source)
        is_profile = any(Path(source, name).is_file() for name in ("relations", "relations.gz"))
        if source != "-" and os.path.isdir(source) and not is_profile:
            paths += _folder_files(source, {os.path.realpath(each) for each in (output, *outputs)})
        else:
            paths.append(source)
    return paths


def _folder_files(folder: str, outputs: set[str]) -> list[str]:
    def fail(error: OSError) -> None:
        raise error

    found: list[str] = []
    skipped: list[str] = []
    for parent, folders, names in os.walk(folder, onerror=fail):
        folders[:] = [name for name in folders if not name.startswith(".")]
        # Office keeps a hidden "~$name" beside a file that is open.
        for path in (os.path.join(parent, n) for n in names if not n.startswith((".", "~$"))):
            is_text = extension(path) in FOLDER_EXTENSIONS and os.path.isfile(path)
            is_output = os.path.realpath(path) in outputs
            if is_text and is_output:
                check_in_folder(path, folder)
            is_input = is_text and not is_output and not holds_findings(path)
            (found if is_input else skipped).append(path)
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


def input_items(
    source: Input,
    needs_ids: bool,
    is_in_folder: bool = False,
    on_error: Callable[[FormatError], None] | None = None,
) -> Iterator[Item]:
    number = 0

    def skip(error: FormatError) -> None:
        nonlocal number
        number += 1  # The sentences after it keep their ids.
        assert on_error is not None
        on_error(error)

    try:
        for item in source.items(skip) if on_error else source.items():
            number += 1
            if isinstance(item, Sentence) and needs_ids and not item.id:
                item.id = f"{source.settings.id_prefix}{number}"
            yield item
    except NoTextField as error:
        # Settings and figures lie beside the texts in many a folder.
        if not is_in_folder:
            raise
        warnings.warn(f"skipping {error.path}, in which no field looks like text.", stacklevel=2)
