"""The layout of a Doc, or of a few of its tokens."""

from functools import partial
from weakref import WeakKeyDictionary

from spacy.attrs import ORTH, SPACY
from spacy.tokens import Doc, Span

from ..boundaries.breaks import goes_on
from ..layout.mended import MAY_NEED_MENDING, Layout

# In tokens: how far from a word its layout is decided.
_CONTEXT = 40
# A Layout does not refer to its Doc, so both are freed together.
_kept: WeakKeyDictionary[Doc, tuple[bytes, Layout]] = WeakKeyDictionary()


def layout_of(doc: Doc, words: list[str]) -> Layout:
    """`words` are the texts of its tokens. It is worked out once, unless the tokens change."""
    tokens = doc.to_array([ORTH, SPACY])
    key, kept = tokens.tobytes(), _kept.get(doc)
    if kept is None or kept[0] != key:
        pieces = [f"{w} " if space else w for w, space in zip(words, tokens[:, 1].tolist())]
        _kept[doc] = kept = key, layout_in(doc, pieces)
    return kept[1]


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
