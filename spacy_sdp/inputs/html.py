"""The blocks of text that a browser shows for a page, each with its place in lists and quotes."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from ..layout.markers import numeral
from .html_source import prepared
from .main_text import keep_main_text

NOT_SHOWN = frozenset(
    """
    script style template noscript datalist iframe object canvas rp annotation annotation-xml
    noembed noframes audio video
    """.split()  # noqa: SIM905
)
# What is shown but is no part of the text, by the name under which it is counted.
LEFT_OUT = {
    # Its author has taken it back, as with a "not".
    **dict.fromkeys(["del", "s", "strike"], "struck-out words"),
    **dict.fromkeys(["select", "svg", "rt"], "words in drop-down lists, drawings and ruby"),
}
BLOCKS = frozenset(
    """
    address article aside blockquote body button caption center dd details dialog dir div dl dt
    fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html label legend
    li listing main menu nav ol optgroup option p plaintext pre search section summary table tbody
    td textarea tfoot th thead title tr ul xmp
    """.split()  # noqa: SIM905
)

_HIDDEN_STYLE = re.compile(r"display\s*:\s*none", re.IGNORECASE)
# Shops set the cents of a price small and high, with no point before them.
_RAISED_STYLE = re.compile(
    r"\b(?:sup|super|superscript|cents?|fraction|decimals?)\b", re.IGNORECASE
)
_OWN_LINKS = ("¶", "#", "§", "↩", "↩︎")
_BLANKS = re.compile(r"[ \t\n\f\r\xa0]+")
_WORD = re.compile(r"\w+")
# The parser leaves no NUL in the text, so these stand for nothing else.
_LINE_BREAK, _SEAM = "\0n", "\0s"
_SEAM_IN_NUMBER = re.compile(rf"(?<=\d)(?:{_SEAM})+(?=[.,]?\d)")
_SMALL_CHARACTERS = "0123456789+-−–()"
_SMALL = {
    "sup": str.maketrans(_SMALL_CHARACTERS, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁽⁾"),
    "sub": str.maketrans(_SMALL_CHARACTERS, "₀₁₂₃₄₅₆₇₈₉₊₋₋₋₍₎"),
}
_SMALL_NUMBER = re.compile(r"\(?[-+−–]?[0-9]+\)?")
_ORDINAL = re.compile(r"st|nd|rd|th|e|er|re|ème|[oaºª°®™*†‡%]+", re.IGNORECASE)
_NOTE_MARK = re.compile(r"[\[(]?(?:(?:note |nb )?\d{1,4}|[a-z]|[*†‡]+)[\])]?", re.IGNORECASE)
_NOTE_SEPARATORS = re.compile(r"[,;–-]\s*|(?<=\])\s*(?=\[)")
_ENDS_IN_NUMBER = re.compile(r"[\d⁰¹²³⁴-⁹][.,/⁄]?$")
# A clause's end or a name, which has no power.
_BEFORE_NOTE = re.compile(r"(?:[^\W\d][.,;:!?][\"”’]?|[A-Z][a-z]{3,})$")
_MOST_SMALL_PARTS = 50
# Of the items that get a letter or a Roman numeral.
_HIGHEST = {"a": 26, "i": 39}


class Place(NamedTuple):
    """`list` numbers the outermost list or is 0, and `quote` likewise the outermost quotation."""

    list: int = 0
    depth: int = 0
    quote: int = 0


class Block(NamedTuple):
    """`marker` is the bullet or number that a browser puts before it, if it opens an item."""

    text: str
    place: Place
    marker: str


@dataclass
class _List:
    """`kind` is HTML's: 1, a, A, i or I, or empty for bullets."""

    kind: str = ""
    number: int = 1


def read_blocks(html: str, name: str, left_out: Counter[str], is_page: bool) -> list[Block]:
    from selectolax.lexbor import LexborHTMLParser

    reader, root = _Reader(left_out), LexborHTMLParser(prepared(html, name)).root
    if is_page:
        keep_main_text(root, left_out)
    reader.read(root)
    return reader.blocks


class _Reader:
    def __init__(self, left_out: Counter[str]) -> None:
        self.blocks: list[Block] = []
        self._left_out = left_out
        self._parts: list[str] = []
        self._place, self._list, self._marker = Place(), _List(), ""
        self._containers = self._links = 0
        self._is_preformatted = False
        self._counted_as: str | None = None
        # Nodes to enter, and what to do on leaving one. Tags nest deeper than Python can recurse.
        self._stack: list[Any] = []

    def read(self, root: Any) -> None:
        self._stack.append(root)
        while self._stack:
            node = self._stack.pop()
            if callable(node):
                node()
            elif node.is_text_node:
                self._add_text(node.text_content or "")
            elif node.is_element_node and self._enter(node, node.tag, node.attributes):
                child = node.last_child
                while child is not None:
                    self._stack.append(child)
                    child = child.prev

    def _add_text(self, text: str) -> None:
        if self._counted_as:
            self._left_out[self._counted_as] += len(_WORD.findall(text))
        elif text:
            self._parts.append(text.replace("\n", _LINE_BREAK) if self._is_preformatted else text)

    def _set_inside(self, attribute: str, value: Any) -> None:
        """Until the element that is being entered ends."""
        self._stack.append(partial(setattr, self, attribute, getattr(self, attribute)))
        setattr(self, attribute, value)

    def _enter(self, node: Any, tag: str, attributes: dict[str, str | None]) -> bool:
        """Return whether the element's content is to be read."""
        if tag in NOT_SHOWN or (attributes and _is_hidden(attributes)):
            return False
        if self._counted_as:
            return tag not in ("title", "desc")  # A drawing's, which are not shown.
        if tag in BLOCKS:
            return self._enter_block(node, tag, attributes)
        if tag in LEFT_OUT or tag == "img":
            self._parts.append(_SEAM)
            self._set_inside("_counted_as", LEFT_OUT.get(tag))
        elif tag == "br":
            self._parts.append(_LINE_BREAK)
        elif tag == "a":
            self._links += 1
            child = node.child
            return not (child and child.next is None and child.text_content in _OWN_LINKS)
        elif tag == "q":
            self._parts.append("“")
            self._stack.append(partial(self._add_text, "”"))
        elif tag in _SMALL or _RAISED_STYLE.search(_styling(attributes)):
            links = self._links - (node.parent.tag == "a" and node.prev is node.next is None)
            finish = self._finish_small
            self._stack.append(partial(finish, tag, self._parts, len(self._parts), links))
        elif tag in ("mn", "mi"):  # MathML sets powers and fractions by their place alone.
            self._parts.append(_SEAM)
        return True

    def _enter_block(self, node: Any, tag: str, attributes: dict[str, str | None]) -> bool:
        self._end_block()
        if tag == "pre" and not self._is_preformatted:
            if node.css_first("code") or "highlight" in _styling(node.parent.attributes):
                self._left_out["blocks of code"] += 1
                return False
            self._set_inside("_is_preformatted", True)
        elif tag in ("ul", "ol", "menu"):
            self._containers += 1
            kind = (attributes.get("type") or "1") if tag == "ol" else ""
            self._set_inside("_list", _List(kind, _number(attributes.get("start"), 1)))
            outermost, depth = self._place.list or self._containers, self._place.depth + 1
            self._set_inside("_place", self._place._replace(list=outermost, depth=depth))
        elif tag == "li":
            self._list.number = _number(attributes.get("value"), self._list.number) + 1
            self._marker = _marker(self._list.kind, self._list.number - 1)
            self._stack.append(partial(setattr, self, "_marker", ""))
        elif tag == "blockquote" and not self._place.quote:
            self._containers += 1
            self._set_inside("_place", self._place._replace(quote=self._containers))
        self._stack.append(self._end_block)
        return True

    def _end_block(self) -> None:
        if self._parts:
            if text := _tidy("".join(self._parts)):
                self.blocks.append(Block(text, self._place, self._marker))
                self._marker = ""
            self._parts = []

    def _finish_small(self, tag: str, parts: list[str], start: int, links: int) -> None:
        """Rewrite raised or lowered text, which is `parts` from `start` on, for one line."""
        if parts is not self._parts or len(parts) - start > _MOST_SMALL_PARTS:
            parts.insert(start, _SEAM)
            return
        text = "".join(parts[start:])
        before = "".join(part[-9:] for part in parts[max(0, start - 3) : start])
        core = text.strip()
        is_linked = self._links > links
        if tag == "sup" and (is_linked or _BEFORE_NOTE.search(before)) and _is_note_mark(core):
            parts[start:] = [_SEAM]
        elif tag == "sup" and is_linked and core.startswith("["):
            self._left_out["notes such as [citation needed]"] += 1
            parts[start:] = [_SEAM]
        elif core:
            small = _on_the_line(tag, core, before.replace(_SEAM, ""))
            parts[start:] = [text.replace(core, small, 1), _SEAM]


def _is_hidden(attributes: dict[str, str | None]) -> bool:
    if "hidden" in attributes and (attributes["hidden"] or "").lower() != "until-found":
        return True
    return _HIDDEN_STYLE.search(attributes.get("style") or "") is not None


def _styling(attributes: dict[str, str | None]) -> str:
    return f"{attributes.get('class')} {attributes.get('style')}".replace("_", " ")


def _is_note_mark(text: str) -> bool:
    return all(_NOTE_MARK.fullmatch(mark) for mark in _NOTE_SEPARATORS.split(text) if mark)


def _on_the_line(tag: str, text: str, before: str) -> str:
    """So that 10 to the 6th does not become 106. H2O and 1st are as people type them."""
    follows_number = _ENDS_IN_NUMBER.search(before) is not None
    if tag not in _SMALL:  # Only its class says that it is raised.
        is_cents = before[-1:].isdigit() and text.isdigit()
        return text.translate(_SMALL["sup"]) if is_cents else text
    if tag == "sub" and not follows_number:
        return text
    if _SMALL_NUMBER.fullmatch(text):
        return text.translate(_SMALL[tag])
    if follows_number and not _ORDINAL.fullmatch(text) and not re.fullmatch(r"[.,]\d\d", text):
        return f"{'^' if tag == 'sup' else '_'}{text}"
    return f" {text}" if " " in text or len(text) > 3 else text


def _number(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch(r"[0-9]{1,6}", text) else default


def _marker(kind: str, number: int) -> str:
    is_spelt = 0 < number <= _HIGHEST.get(kind.lower(), 0)
    return f"{numeral(kind, number) if is_spelt else number}." if kind else "-"


def _tidy(text: str) -> str:
    """Blanks collapse as in a browser, but for the line break in a hyphenated word."""

    def collapse(blanks: re.Match[str]) -> str:
        before = text[max(0, blanks.start() - 2) : blanks.start()]
        return "\n" if "\n" in blanks[0] and before[:1].isalpha() and before[1:] == "-" else " "

    if _SEAM in text:
        text = _SEAM_IN_NUMBER.sub(" ", text).replace(_SEAM, "")
    lines = _BLANKS.sub(collapse, text).split(_LINE_BREAK)
    return "\n".join(map(str.strip, lines)).strip()
