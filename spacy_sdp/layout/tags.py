"""HTML that was left in a text, as in a record's `<p>Ann did <b>not</b> sign.</p>`."""

import re
from collections.abc import Iterator
from html import unescape

from .edits import Edit

_INLINE = "a|b|i|u|em|strong|span|font|small|big|mark|abbr|cite|code|tt|ins|sub|sup|img|wbr|q"
_BLOCK = (
    "p|div|h[1-6]|ul|ol|dl|dt|dd|table|thead|tbody|tr|td|th|pre|hr|section|article|figure"
    "|figcaption|center|html|body|head|title"
)
# Their content goes too: it is not shown, or its author has taken it back.
_UNREAD = "script|style|del|s|strike"
_ATTRIBUTES = r"(?:\s[^<>]{0,2000})?/?"
TAG = re.compile(
    rf"<(?P<unread>{_UNREAD}){_ATTRIBUTES}>(?P<content>[^<]*(?:</?(?:{_INLINE})>[^<]*){{0,20}})"
    r"</(?P=unread)>"
    rf"|<(?P<closes>/?)(?P<name>{_INLINE}|(?P<block>{_BLOCK})|blockquote|li|br){_ATTRIBUTES}>"
    r"|&(?:[a-z]{2,8}|#\d{2,6}|#x[\da-f]{2,5});",
    re.IGNORECASE,
)
# Without one of these, "<b>" is something that the text speaks of.
IS_HTML = re.compile(rf"</(?:{_INLINE}|{_BLOCK}|{_UNREAD}|blockquote|li)>|<br ?/?>", re.IGNORECASE)


def find_tags(text: str) -> Iterator[re.Match[str]]:
    """With the escaped characters, which need no tag beside them."""
    is_html = "<" in text and IS_HTML.search(text) is not None
    tags = TAG.finditer(text) if is_html or "&" in text else ()
    return (tag for tag in tags if is_html or tag[0][0] == "&")


def without_tags(text: str) -> Iterator[Edit]:
    for tag in find_tags(text):
        (start, end), name = tag.span(), (tag["name"] or "").lower()
        if tag[0][0] == "&":
            if (character := unescape(tag[0])) != tag[0]:
                yield start, end, character.replace("\xa0", " ")
        elif name == "blockquote" and tag["closes"]:
            yield from [(start, end - 1, "”"), (end - 1, end, "\n\n")]
        elif name in ("blockquote", "li") and not tag["closes"]:
            yield from [(start, end - 1, "\n"), (end - 1, end, "- " if name == "li" else "“")]
        elif name in ("sup", "sub") and text[start - 1 : start].isdigit() and not tag["closes"]:
            yield start, end, "^" if name == "sup" else "_"
        else:
            yield start, end, "\n\n" if tag["block"] else "\n" * (name == "br")
