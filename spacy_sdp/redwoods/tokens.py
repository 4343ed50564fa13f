"""An item's tokens, without wiki or HTML markup."""

import html
import re
from dataclasses import dataclass

from delphin.tokens import YYTokenLattice

from .skips import BAD_TOKENS, NOT_TEXT, Skip

# Wiki markup is a pair such as ⌊/ … /⌋. The tokenizer may have cut a bracket from its sign.
_WIKI_BRACKET = re.compile(r"⌊.?|.?⌋")
_TEMPLATE_ARGUMENTS = re.compile(r"¦[^⌋]*⌋")
_HTML_TAG = re.compile(r"</?(?:a|b|i|em|strong|li|title|sup|sub|font|code|img|br|h[1-6])/?>")
_PLACEHOLDER = re.compile(r"<(?:math/|ipa/|code/|foreign/|img/?)>")
_ONE_PLAIN_WORD = re.compile(r"[^\s\\{}<>^_&]+")

# The tagger of the profiles gives most punctuation the tag of a full stop.
_PUNCTUATION_TAGS = {
    form: tag
    for tag, forms in {
        ",": ",",
        ".": ".?!",
        ":": ":;–—…",
        "``": "“‘",
        "''": "”",
        "-LRB-": "([{",
        "-RRB-": ")]}",
        "HYPH": "-",
    }.items()
    for form in forms
}


@dataclass(slots=True)
class Token:
    """`start` and `end` count characters of the item's text, markup included.

    `span` is how the MRS refers to the token. It differs for the last word inside an HTML
    element, which the profiles stretch over the whole element.
    """

    word: str
    tag: str
    start: int
    end: int
    span: tuple[int, int]
    space: bool = False

    @property
    def is_punctuation(self) -> bool:
        return self.word in _PUNCTUATION_TAGS or not self.word.strip("’'\"-.*/")


def read_tokens(lattice: str, text: str) -> list[Token]:
    """The tokens of a `p-input` field, whose spans point into `text`."""
    try:
        found = YYTokenLattice.from_string(lattice).tokens
    except ValueError as error:
        raise Skip(BAD_TOKENS) from error
    if [token.start for token in found] != list(range(len(found))):
        raise Skip(BAD_TOKENS)
    markup = _markup_offsets(text)
    tokens: list[Token] = []
    for token in found:
        if not token.lnk:
            raise Skip(BAD_TOKENS)
        start, end = span = token.lnk.data
        if tokens and start < tokens[-1].start:
            start = end - len(text[tokens[-1].end : end].lstrip())
        source = "".join(c for i, c in enumerate(text[start:end], start) if i not in markup)
        word = _plain_word(token.form, source)
        if word:
            tag = _PUNCTUATION_TAGS.get(word) or (token.pos[0][0] if token.pos else "")
            tokens.append(Token(word, tag, start, end, span))
    if not tokens:
        raise Skip(BAD_TOKENS)
    for token, following in zip(tokens, tokens[1:]):
        gap = range(token.end, min(following.start, len(text)))
        token.space = any(text[i].isspace() and i not in markup for i in gap)
    return tokens


def _markup_offsets(text: str) -> set[int]:
    patterns = _WIKI_BRACKET, _TEMPLATE_ARGUMENTS, _HTML_TAG
    return {i for p in patterns for match in p.finditer(text) for i in range(*match.span())}


def _plain_word(form: str, source: str) -> str:
    """The word of a token, or "" if it is all markup. `source` is its text, less the markup."""
    word = re.sub(r"\\(.)", r"\1", form) if "\\" in form else form
    if _PLACEHOLDER.search(word):
        word = html.unescape(source).strip()
        if not _ONE_PLAIN_WORD.fullmatch(word):
            raise Skip(NOT_TEXT)
        return word
    if not source.strip():
        return ""
    return _HTML_TAG.sub("", _WIKI_BRACKET.sub("", word)).strip()
