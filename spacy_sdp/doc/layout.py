"""The layout of a Doc, or of a few of its tokens."""

from functools import partial

from spacy.attrs import SPACY
from spacy.tokens import Doc, Span

from ..boundaries.breaks import goes_on
from ..layout.mended import MAY_NEED_MENDING, Layout

# In tokens: how far from a word its layout is decided.
_CONTEXT = 40


def layout_of(doc: Doc, words: list[str]) -> Layout:
    """`words` are the texts of its tokens."""
    spaces = doc.to_array(SPACY).tolist()
    return layout_in(doc, [f"{word} " if space else word for word, space in zip(words, spaces)])


def layout_in(doc: Doc, pieces: list[str]) -> Layout:
    return Layout(pieces, partial(goes_on, is_english=doc.lang_ == "en"))


def mended_text(span: Span, start_char: int, end_char: int) -> str:
    """What a reader takes these characters of the span for, on one line."""
    doc = span.doc
    before, after = doc[max(0, span.start - _CONTEXT) : span.start], doc[span.end :][:_CONTEXT]
    text, shift = span.text_with_ws, span.start_char
    start, end = max(0, start_char - shift), end_char - shift
    if MAY_NEED_MENDING.search(text + after[:2].text):
        pieces = [before.text_with_ws + text[:start], text[start:end], text[end:], after.text]
        layout = layout_in(doc, pieces)
        return " ".join(layout.forms(pieces, is_bare=True)[1].split())
    return " ".join(text[start:end].split())
