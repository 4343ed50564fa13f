"""Markdown as HTML. What only looks like a tag, a footnote or front matter stays text."""

import re
from collections import Counter, defaultdict
from html import escape
from itertools import pairwise
from typing import Any

from ..errors import FormatError
from ..layout.markers import ITEM
from .html import BLOCKS, LEFT_OUT, NOT_SHOWN
from .html_source import FORMATTING, OPTIONAL_END, RAW_TEXT, VOID

# Of quotes, lists and their items. The parser recurses, and would drop what is deeper.
MAX_NESTING = 200

# Left open, each of these takes all that follows it out of the text.
_SWALLOWING = RAW_TEXT | NOT_SHOWN | LEFT_OUT.keys()
_ELEMENTS = _SWALLOWING | BLOCKS | VOID | FORMATTING | {"span", "sub", "sup", "q", "ins", "kbd"}
_TAG_NAME = re.compile(r"<(/?)([a-z][a-z0-9-]*)(?=[\s/>])", re.IGNORECASE)
_TAG_THEN_WORD = re.compile(r"<\w+>[ ,]+[a-z]+ ")
_HIDES = re.compile(r"hidden|none", re.IGNORECASE)
_OTHER_ENDS = {"<!--": "-->", "<?": "?>", "<![CDATA[": "]]>"}

_FENCED_TOP = re.compile(r"(---|\+\+\+)[ \t]*\n(.*?)\n(?:\1|\.\.\.)[ \t]*(?:\n|$)", re.DOTALL)
_SETTING = re.compile(r"""["']?([\w.-]+)["']?[ \t]*(?::(?=\s|$)|=)(.*)""")
_INSIDE_SETTING = re.compile(r"$|[\s#\[\]{}]|- ")
_USUAL_SETTINGS = frozenset(
    "title description summary excerpt date author layout tags slug".split()  # noqa: SIM905
)
_SENTENCE = re.compile(r"(?:\w[\w,'’]* ){3}\w+[.!?]")
# GitHub's additions to Markdown: a task's box, an alert's kind, and footnotes.
_OPENING_MARKS = {
    "list_item_open": re.compile(r"^\[[ xX]\] "),
    "blockquote_open": re.compile(r"^\[![A-Z]+\]\s*"),
}
_FOOTNOTE = re.compile(r"^\[\^([\w-]+)\]:", re.MULTILINE)
_FOOTNOTE_MARK = re.compile(r"\[\^([\w-]+)\]")
_CELL_BORDER = re.compile(r"(?<!\\)\|")


def to_html(markdown: str, name: str, left_out: Counter[str]) -> str:
    from markdown_it import MarkdownIt

    markdown = _without_front_matter(markdown, left_out)
    footnotes = set(_FOOTNOTE.findall(markdown))
    markdown = _FOOTNOTE.sub("\n", markdown)
    parser = MarkdownIt("commonmark", {"maxNesting": MAX_NESTING + 2})
    parser.enable(["table", "strikethrough"])
    interrupts = {"alt": ["paragraph", "reference", "blockquote"]}
    parser.block.ruler.at("html_block", _HtmlBlockRule(markdown), interrupts)  # type: ignore[arg-type]
    tokens = parser.parse(markdown)
    if any(token.level > MAX_NESTING for token in tokens):
        cause = f"quotes and lists are nested deeper than the limit of {MAX_NESTING}"
        raise FormatError(name, None, cause)
    opened_in_blocks = _mend_html_blocks([each for each in tokens if each.type == "html_block"])
    for i, token in enumerate(tokens):
        if token.children:
            _drop_marks(token.children, _OPENING_MARKS.get(tokens[i - 2].type), footnotes)
            _mend_inline_html(token.children, opened_in_blocks)
            _keep_item_lines(token.children)
        elif token.type == "code_block" and _is_indented_item(token.content):
            token.type, token.content = "html_block", f"<pre>{escape(token.content)}</pre>"
    left_out["cells beyond a table's last column"] += _spare_cells(tokens, markdown.split("\n"))
    return parser.renderer.render(tokens, parser.options, {})


def _without_front_matter(markdown: str, left_out: Counter[str]) -> str:
    """A document may also open with a rule, and have another one further down."""
    top = _FENCED_TOP.match(markdown)
    lines = top[2].split("\n") if top else []
    settings = [_SETTING.match(line) for line in lines if not _INSIDE_SETTING.match(line)]
    if not top or not settings or not all(settings) or not lines[0].strip():
        return markdown
    pairs = [(setting[1], setting[2].rstrip()) for setting in settings if setting]
    is_usual = any(key.lower() in _USUAL_SETTINGS for key, _ in pairs)
    if not is_usual and any(key[0].isupper() or value.endswith(".") for key, value in pairs):
        return markdown
    left_out["sentences in front matter"] += sum(bool(_SENTENCE.search(x[-200:])) for x in lines)
    return markdown[top.end() :]


class _HtmlBlockRule:
    """CommonMark's rule, but not for a sentence that opens with the name of a tag."""

    def __init__(self, markdown: str) -> None:
        from markdown_it.rules_block import html_block

        self._standard = html_block
        self._last_ends = {
            tag[2].lower(): tag.start() for tag in _TAG_NAME.finditer(markdown) if tag[1]
        } | {start: markdown.rfind(end) for start, end in _OTHER_ENDS.items()}

    def __call__(self, state: Any, start: int, end: int, silent: bool) -> bool:
        place = state.bMarks[start] + state.tShift[start]
        if not state.src.startswith("<", place):
            return False
        line = state.src[place : state.eMarks[start]].rstrip()
        opened = next(filter(line.startswith, _OTHER_ENDS), None)
        if (tag := _TAG_NAME.match(line)) and not tag[1]:
            name = tag[2].lower()
            opened = name if name in _SWALLOWING or name == "pre" else None
            if opened and _TAG_THEN_WORD.match(line) and not line.endswith(">"):
                return False
        if opened and self._last_ends.get(opened, -1) < place and not line.endswith("/>"):
            return False
        return self._standard(state, start, end, silent)


def _mend_html_blocks(blocks: list[Any]) -> set[str]:
    """Escape what is never closed and would swallow the rest. Return the elements opened."""
    tags = [tag for block in blocks for tag in _TAG_NAME.finditer(block.content)]
    closed = {tag[2].lower() for tag in tags if tag[1]}

    def mend(tag: re.Match[str]) -> str:
        is_open = tag[2].lower() in _SWALLOWING and tag[2].lower() not in closed
        return escape(tag[0]) if is_open and tag.string.startswith(">", tag.end()) else tag[0]

    for block in blocks:
        ended, mark, rest = _TAG_NAME.sub(mend, block.content).rpartition("-->")
        block.content = ended + mark + rest.replace("<!--", "&lt;!--")
    return {tag[2].lower() for tag in tags if not tag[1]}


def _mend_inline_html(children: list[Any], opened_in_blocks: set[str]) -> None:
    """A tag without its partner is a word, as in "Put a <script> tag in a List<String>"."""
    waiting: dict[str, list[Any]] = defaultdict(list)
    lone = []
    has_pair = False
    for token in children:
        if token.type != "html_inline" or not (tag := _TAG_NAME.match(token.content)):
            continue
        name = tag[2].lower()
        if name in RAW_TEXT:  # GitHub shows these as text too.
            token.type = "text"
        elif name in VOID or token.content.endswith("/>"):
            continue
        elif not tag[1]:
            waiting[name].append(token)
        elif waiting[name]:
            waiting[name].pop()
            has_pair = True
        elif name not in opened_in_blocks:
            lone.append(token)
    for name, tokens in waiting.items():
        for token in tokens:
            is_meant = "=" in token.content or (has_pair and name in OPTIONAL_END)
            is_harmless = name in _ELEMENTS - _SWALLOWING and not _HIDES.search(token.content)
            if not (is_meant and is_harmless):
                lone.append(token)
    for token in lone:
        token.type = "text"


def _drop_marks(children: list[Any], opening: re.Pattern[str] | None, footnotes: set[str]) -> None:
    def drop(mark: re.Match[str]) -> str:
        if mark[1] not in footnotes and not mark[1].isdigit():
            return mark[0]
        return " " * mark.string[mark.end() : mark.end() + 1].isalnum()

    if opening and children[0].type == "text":
        children[0].content = opening.sub("", children[0].content)
    for token in children:
        if token.type == "text":
            token.content = _FOOTNOTE_MARK.sub(drop, token.content)


def _keep_item_lines(children: list[Any]) -> None:
    """Markdown knows no list that is marked "(a)", and would run its items together."""
    is_in_list = False
    for (before, token), after in zip(pairwise(children), children[2:]):
        if token.type == "softbreak" and after.type == "text" and ITEM.match(after.content):
            is_in_list = is_in_list or before.content.endswith((":", ";", ".", ","))
            if is_in_list:
                token.type = "hardbreak"


def _is_indented_item(code: str) -> bool:
    marker = ITEM.match(code)
    return marker is not None and marker["marker"].endswith((")", "."))


def _spare_cells(tokens: list[Any], lines: list[str]) -> int:
    """A `|` in a cell's text pushes the row's last cell out of the table."""
    spare = columns = 0
    for token, following in pairwise(tokens):
        if token.type == "table_open":
            columns = 0
        elif token.type == "th_open":
            columns += 1
        elif token.type == "tr_open" and following.type == "td_open":
            cells = _CELL_BORDER.split(lines[token.map[0]].lstrip("> \t").removeprefix("|"))
            spare += sum(bool(cell.strip()) for cell in cells[columns:])
    return spare
