"""The tree labels of all conversions. Models store them: change `LABEL_FORMAT` with the syntax.

    label     = "@none" | part ("|" part)*
    part      = "@top" | ["~"] ["&" | "*"] name ["@" reference]
    reference = number | ("in" | "out" | "across") number | ("/" ["~"] name)+

A part is one edge of the graph, from the word that `reference` finds (by default the parent in
the tree) to the word that bears the label, or the other way with "~". In a name, the characters
of this syntax are percent-encoded.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote

from ..errors import SdpError

LABEL_FORMAT = 1
NO_EDGE = "@none"

# Kinds of reference.
ANCESTOR = "ancestor"  # `steps` up the tree: 1 is the parent, and 0 the word itself.
INWARD = "in"  # The sibling `steps` places nearer to the parent.
OUTWARD = "out"  # The sibling `steps` places farther from the parent.
ACROSS = "across"  # The parent's child number `steps` on its other side.
PATH = "path"  # From the parent down along `path`.
ROOT = "root"  # No edge: the word is a top.

# The end of an edge that stands for each conjunct of a coordination.
EACH_HEAD = "&"
EACH_DEP = "*"

Step = tuple[str, bool]  # The name and the `reverse` of a tree arc.


class Part(NamedTuple):
    name: str
    reverse: bool = False
    kind: str = ANCESTOR
    steps: int = 1
    path: tuple[Step, ...] = ()
    spread: str = ""

    @property
    def is_arc(self) -> bool:
        """Whether the edge joins the same two words as the tree's arc."""
        return self.kind == ANCESTOR and self.steps == 1


TOP = Part("", kind=ROOT)

_ESCAPES = {ord(char): f"%{ord(char):02X}" for char in "%|~@/&*"}
_PART = re.compile(r"(~?)([&*]?)([^~@/&*]*)(?:@(?:(in|out|across)?([0-9]{1,9})|/([^@&*]*)))?")


def encode(parts: Iterable[Part]) -> str:
    """The label of these parts. Arcs come first, then the top mark, then the near references.

    >>> encode([Part("ARG1", reverse=True, steps=2), Part("a|b")])
    'a%7Cb|~ARG1@2'
    """
    return _encode(tuple(parts))


@lru_cache(maxsize=1 << 14)
def _encode(parts: tuple[Part, ...]) -> str:
    ordered = sorted(parts, key=lambda p: (not p.is_arc, p != TOP, p.steps, p.reverse, p))
    return "|".join(map(_encode_part, ordered)) if parts else NO_EDGE


def _encode_part(part: Part) -> str:
    if part == TOP:
        return "@top"
    text = "~" * part.reverse + part.spread + part.name.translate(_ESCAPES)
    if part.is_arc:
        return text
    if part.kind == PATH:
        steps = ("/" + "~" * reverse + name.translate(_ESCAPES) for name, reverse in part.path)
        return f"{text}@{''.join(steps)}"
    return f"{text}@{'' if part.kind == ANCESTOR else part.kind}{part.steps}"


@lru_cache(maxsize=1 << 14)
def decode(label: str) -> tuple[Part, ...]:
    if label == NO_EDGE:
        return ()
    return tuple(_decode_part(text, label) for text in label.split("|"))


def _decode_part(text: str, label: str) -> Part:
    if text == "@top":
        return TOP
    match = _PART.fullmatch(text)
    if match is None:
        raise SdpError(f"{label!r} is not a tree label of format {LABEL_FORMAT}.")
    reverse, spread, name, kind, steps, path = match.groups()
    part = Part(unquote(name), bool(reverse), kind or ANCESTOR, int(steps or 1), spread=spread)
    if path is None:
        return part
    arcs = tuple((unquote(s.removeprefix("~")), s.startswith("~")) for s in path.split("/"))
    return part._replace(kind=PATH, path=arcs)
