"""What on a web page is not its own text: navigation, asides, footers and banners."""

import re
from collections import Counter
from typing import Any

_MAIN = "main, [role=main]"
_AROUND = ("nav", "aside", "footer", "dialog", "button")
_ROLES = ("navigation", "complementary", "contentinfo", "banner", "search", "dialog", "alertdialog")
_NAMES = re.compile(
    r"(?:^|[\s_-])(?:cookies?|consent|sidebar|related|newsletter|breadcrumbs?|nav|navbar|navbox"
    r"|menu|footer|share|social|advert|advertisement|ads|promo|toc|hatnote|editsection|catlinks)"
    r"(?:$|[\s_-])",
    re.IGNORECASE,
)
# A heading's or a term's id repeats its words, and says nothing of its place.
_CONTAINERS = ("div", "section", "ul", "ol", "form", "table", "span", "p", "header")
_WORD = re.compile(r"\w+")


def keep_main_text(root: Any, left_out: Counter[str]) -> None:
    """Takes the rest out of the tree. What has most of the words stays, whatever its class."""
    root.strip_tags(["script", "style", "template", "noscript"], recursive=True)
    body = root.css_first("body") or root
    size, main = _count(body), body.css_first(_MAIN)
    holders = set()
    for node in body.css(f"{_MAIN}, h1"):
        while node is not None and node.mem_id not in holders:
            holders.add(node.mem_id)
            node = node.parent
    unwanted, stack = [], [(body, main is None or not _count(main))]
    while stack:
        parent, is_inside = stack.pop()
        for node in parent.iter():
            if node.mem_id in holders and node.tag not in _AROUND:
                is_main = node.tag in ("main", "h1") or node.attributes.get("role") == "main"
                stack.append((node, is_inside or is_main))
            elif is_inside and not (_is_around(node) and _is_minor(node, size)):
                stack.append((node, True))
            else:
                unwanted.append(node)
                left_out["words of navigation, asides and footers"] += _count(node)
    for node in unwanted:
        node.decompose()


def _count(node: Any) -> int:
    return len(_WORD.findall(node.text(separator=" ")))


def _is_minor(node: Any, size: int) -> bool:
    return node.tag in _AROUND or 2 * _count(node) <= size


def _is_around(node: Any) -> bool:
    attributes = node.attributes
    if node.tag in _AROUND or attributes.get("role") in _ROLES:
        # A quotation's source stands in its footer.
        return node.parent.tag != "blockquote"
    if node.tag not in _CONTAINERS:
        return False
    is_titled = any(child.tag in ("h2", "h3", "h4") for child in node.iter())
    own_id = "" if node.tag in ("section", "span") or is_titled else attributes.get("id")
    return _NAMES.search(f"{attributes.get('class') or ''} {own_id or ''}") is not None
