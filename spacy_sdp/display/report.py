"""One page with texts beside their facts. It loads nothing, and runs no script but its own."""

import base64
import hashlib
from collections.abc import Iterable, Iterator
from html import escape
from importlib.resources import files
from typing import NamedTuple

from .text import visible


class Mention(NamedTuple):
    start: int
    end: int
    name: str
    type: str


class FactView(NamedTuple):
    """`statuses` and `keywords` are for the filters, and `reason` explains the statuses."""

    cells: tuple[str, str, str]
    statuses: list[str]
    reason: str
    details: dict[str, str]
    score: float
    keywords: list[str]


class Block(NamedTuple):
    """A sentence. A new `heading` starts a section."""

    heading: str
    text: str
    starts_paragraph: bool
    mentions: list[Mention]
    facts: list[FactView]


# The style sheet has a colour for each.
_TYPES = ("person", "organization", "place", "time", "event")


def to_page(blocks: Iterable[Block]) -> Iterator[str]:
    style, script = (_resource(f"report.{kind}") for kind in ("css", "js"))
    policy = f"default-src 'none'; style-src {_hash(style)}; script-src {_hash(script)}"
    legend = " ".join(f'<mark class="{name}">{name}</mark>' for name in (*_TYPES, "other"))
    yield (
        '<!DOCTYPE html>\n<!-- spacy-sdp facts -->\n<html lang="en">\n<head>\n'
        f'<meta charset="utf-8">\n<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>Facts</title>\n<style>{style}</style>\n</head>\n<body>\n<header>\n<h1>Facts</h1>\n"
        '<label>Words <input id="words" type="search" placeholder="a name or a verb"></label>\n'
        '<label>Status <select id="status"><option value="">any</option></select></label>\n'
        '<label>Score from <input id="score" type="number" min="0" max="1" step="0.1" value="0">'
        "</label>\n"
        f'<output id="count"></output>\n<span class="legend">{legend}</span>\n</header>\n<main>\n'
    )
    heading = None
    for block in blocks:
        if block.heading != heading:
            yield "</section>\n" * (heading is not None)
            heading = block.heading
            yield f"<section>\n<h2>{_text(heading)}</h2>\n"
        yield (
            f'<div class="sentence{" first" * block.starts_paragraph}">'
            f'<p dir="auto">{_marked(block.text, block.mentions)}</p>\n'
            f"<ul>{''.join(map(_fact, block.facts))}</ul></div>\n"
        )
    yield "<p>The input has no text.</p>\n" if heading is None else "</section>\n"
    yield f"</main>\n<script>{script}</script>\n</body>\n</html>\n"


def _marked(text: str, mentions: list[Mention]) -> str:
    """A mention may lie in another, as "her" does in "her firm". One that crosses it is cut."""
    parts, ends, done = [], [len(text)], 0
    for mention in sorted(mentions, key=lambda mention: (mention.start, -mention.end)):
        while len(ends) > 1 and ends[-1] <= mention.start:
            parts += [_text(text[done : ends[-1]]), "</mark>"]
            done = ends.pop()
        kind = mention.type if mention.type in _TYPES else "other"
        name = _text(mention.name)
        parts.append(_text(text[done : mention.start]))
        parts.append(
            f'<mark class="{kind}" data-name="{name}" title="{name} ({_text(mention.type)})">'
        )
        done = mention.start
        ends.append(min(mention.end, ends[-1]))
    for end in reversed(ends[1:]):
        parts += [_text(text[done:end]), "</mark>"]
        done = end
    return "".join(parts) + _text(text[done:])


def _fact(fact: FactView) -> str:
    subject, relation, rest = map(_text, fact.cells)
    badges = "".join(
        f' <span class="status {_text(status)}" title="{_text(fact.reason)}">{_text(status)}</span>'
        for status in fact.statuses
        if status != "asserted"
    )
    details = " · ".join(f"{name}: {_text(value)}" for name, value in fact.details.items())
    words = _text(" ".join([*fact.cells, *fact.details.values(), *fact.keywords]))
    return (
        f'<li data-status="{_text(" ".join(fact.statuses))}" data-words="{words}"'
        f' data-score="{fact.score:.4f}">'
        f'<span class="score" title="score">{fact.score:.2f}</span>'
        f"<span>{subject} <b>{relation}</b> {rest}{badges}"
        f"{f'<small>{details}</small>' * bool(details)}</span></li>\n"
    )


def _text(text: str) -> str:
    return escape(visible(text.translate({9: " ", 10: " ", 12: " ", 13: " "})))


def _resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


def _hash(source: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"
