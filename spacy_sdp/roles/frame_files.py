"""Reads which words lead to which rolesets from PropBank's frame files."""

import re
import tarfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..errors import FormatError

# The others are idioms and light-verb phrases.
_CLASSES = {"v": "VERB", "n": "NOUN", "j": "ADJ"}
# Not all of the published files are well-formed XML.
_ROLESET = re.compile(r'<roleset\s[^>]*?\bid="([^"]+)"(.*?)</roleset>', re.DOTALL)
_ALIAS = re.compile(r'<alias\s[^>]*?\bpos="([vnj])"[^>]*>([^<]+)</alias>')
_EXAMPLE_FORM = re.compile(r"<rel\b[^>]*>\s*([a-z]+)")


class Alias(NamedTuple):
    lemma: str
    pos: str
    roleset: str
    # Whether a verb has this roleset too.
    is_verbal: bool
    # The predicates of the roleset's examples, as they are spelt there.
    forms: frozenset[str] = frozenset()


def read_aliases(path: Path) -> list[Alias]:
    """`path` is a folder of frame files, or a tar archive of them."""
    aliases = []
    for _, content in files_in(path, ".xml"):
        for roleset, body in _ROLESET.findall(content.decode(errors="replace")):
            words = [(word.strip().lower(), _CLASSES[pos]) for pos, word in _ALIAS.findall(body)]
            is_verbal = any(pos == "VERB" for _, pos in words)
            forms = frozenset(_EXAMPLE_FORM.findall(body))
            aliases += [Alias(*word, roleset, is_verbal, forms) for word in words]
    if not aliases:
        raise FormatError(path, None, "expected PropBank's frame files, and found no roleset")
    return aliases


def files_in(path: Path, extension: str) -> Iterator[tuple[str, bytes]]:
    """The names and contents of a folder's or a tar archive's files, in order of their names."""
    if path.is_dir():
        yield from ((str(file), file.read_bytes()) for file in sorted(path.rglob(f"*{extension}")))
        return
    if not path.is_file() or not tarfile.is_tarfile(path):
        raise FormatError(path, None, f"expected a folder or a tar archive of {extension} files")
    with tarfile.open(path) as archive:
        found = [
            (f"{path}/{member.name}", stream.read())
            for member in archive
            if member.name.endswith(extension) and (stream := archive.extractfile(member))
        ]
    yield from sorted(found)
