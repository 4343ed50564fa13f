"""Pictures as SVG and HTML. They use no script, style sheet or id, so they embed anywhere."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from html import escape

from .layout import LABEL_SIZE, WORD_GAP, WORD_SIZE, PlacedArc, lay_out
from .marks import Marks, Status
from .text import pixels

LEVEL_HEIGHT = 21
LINE_HEIGHT = 16
MARGIN = 10
CORNER = 5
FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"
# Labels and dashes say the same as colour does, for those who cannot tell these apart.
COLOURS: dict[Status, str] = {
    "plain": "#39465a",
    "missing": "#0b66c3",
    "extra": "#cf222e",
    "mislabelled": "#a35f00",
}
_LEGEND: dict[Status, str] = {
    "missing": "− missing",
    "extra": "+ extra",
    "mislabelled": "mislabelled (gold label)",
}
# The classes keep Jupyter from typesetting what stands between two dollar signs.
_FRAME = '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x: auto; margin-bottom: 1em">'


@dataclass
class _Drawing:
    elements: list[str]
    width: float
    height: float


def to_svg(sentences: Iterable[Marks], legend: bool) -> str:
    """One picture, with the sentences under each other."""
    return _svg([*[_legend()] * legend, *map(_draw, sentences)])


def to_html(sentences: Iterable[Marks], legend: bool) -> Iterator[str]:
    """A picture for each sentence, which scrolls if it is wider than the page."""
    if legend:
        yield f"<div>{_svg([_legend()])}</div>\n"
    for marks in sentences:
        yield scrolling(_svg([_draw(marks)]))


def scrolling(svg: str) -> str:
    return f"{_FRAME}{svg}</div>\n"


def to_page(sentences: Iterable[Marks], legend: bool) -> Iterator[str]:
    yield (
        '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n'
        "<title>Semantic graphs</title>\n</head>\n<body>\n"
    )
    yield from to_html(sentences, legend)
    yield "</body>\n</html>\n"


def _svg(drawings: list[_Drawing]) -> str:
    groups, height = [], 0.0
    for drawing in drawings:
        groups += [f'<g transform="translate(0 {height:.0f})">', *drawing.elements, "</g>"]
        height += drawing.height
    width = max((drawing.width for drawing in drawings), default=0)
    start = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" font-family="{FONT}" font-size="{LABEL_SIZE}" '
        'text-anchor="middle" direction="ltr" style="max-width: none">'
    )
    return "\n".join([start, '<rect width="100%" height="100%" fill="#fff"/>', *groups, "</svg>\n"])


def _draw(marks: Marks) -> _Drawing:
    layout = lay_out(marks)
    elements, width, ground = [], layout.width, float(MARGIN)
    if marks.title:
        ground += LINE_HEIGHT
        elements.append(_text("id", marks.title, WORD_GAP, ground - 4, "#6b7585", anchor="start"))
        width = max(width, pixels(marks.title, LABEL_SIZE) + 2 * WORD_GAP)
    ground += layout.levels * LEVEL_HEIGHT + LABEL_SIZE
    elements += [_arc(placed, ground) for placed in layout.arcs]
    baseline = ground + WORD_SIZE + 4
    for word, notes, x in zip(marks.words, marks.notes, layout.word_x):
        elements.append(_text("word", word, x, baseline, "#111", size=WORD_SIZE))
        for line, (note, status) in enumerate(notes, 1):
            y = baseline + 2 + line * LINE_HEIGHT
            elements.append(_text(f"sense {status}", note, x, y, COLOURS[status]))
    note_lines = max(map(len, marks.notes), default=0)
    return _Drawing(elements, width, baseline + note_lines * LINE_HEIGHT + MARGIN + 4)


def _arc(placed: PlacedArc, ground: float) -> str:
    arc, left, right = placed.arc, placed.left.x, placed.right.x
    colour = COLOURS[arc.status]
    bar = ground - placed.left.level * LEVEL_HEIGHT
    if arc.head is None:
        line = f"M{left:.1f} {bar:.1f}V{ground:.1f}"
    else:
        line = (
            f"M{left:.1f} {ground:.1f}V{bar + CORNER:.1f}q0 -{CORNER} {CORNER} -{CORNER}"
            f"H{right - CORNER:.1f}q{CORNER} 0 {CORNER} {CORNER}V{ground:.1f}"
        )
    tip = left if arc.dep == placed.left.word else right
    dashes = ' stroke-dasharray="4 3"' * (arc.status == "missing")
    return (
        f'<g class="{"top" if arc.head is None else "edge"} {arc.status}">'
        f'<path d="{line}" fill="none" stroke="{colour}" stroke-width="1.2"{dashes}/>'
        f'<path d="M{tip:.1f} {ground + 2:.1f}l-3.5 -8h7z" fill="{colour}"/>'
        f"{_text('label', arc.label, placed.label_x, bar - 5, colour)}</g>"
    )


def _legend() -> _Drawing:
    elements, x = [], float(WORD_GAP)
    for status, text in _LEGEND.items():
        elements.append(_text("legend", text, x, 2 * MARGIN, COLOURS[status], anchor="start"))
        x += pixels(text, LABEL_SIZE) + WORD_GAP
    return _Drawing(elements, x, MARGIN + LINE_HEIGHT)


def _text(
    kind: str, text: str, x: float, y: float, colour: str, *, size: int = 0, anchor: str = ""
) -> str:
    style = f' font-size="{size}"' * bool(size) + f' text-anchor="{anchor}"' * bool(anchor)
    return (
        f'<text class="{kind}" x="{x:.1f}" y="{y:.1f}" fill="{colour}"{style}>{escape(text)}</text>'
    )
