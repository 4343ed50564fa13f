"""Chains of mentions in `doc.spans`, where other coreference components put theirs too."""

import re
import struct
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import srsly
from spacy.tokens import Doc, Span, SpanGroup

from .mention import Chain

CLUSTER_KEY = "coref_clusters_{}"
# Marks the spans that `sdp_entities` wrote, which it may replace. A group's `attrs` would not
# survive `Doc.from_docs`, which also runs the groups of one name together. Of a span's two ids,
# only `kb_id` survives `Doc.to_json`.
OWN_MARK = "sdp_entities"

_CLUSTER_KEY = re.compile(r"coref_clusters_\d+")


class Cluster(SpanGroup):
    """Keeps to its characters. spaCy's retokenizer leaves a group on the old token numbers."""

    def __getitem__(self, i: int) -> Span:
        with suppress(IndexError):
            span = super().__getitem__(i)
            if (span[0].idx, span[-1].idx + len(span[-1])) == (span.start_char, span.end_char):
                return span
        # spaCy gives no Span past the Doc's end, but does write its characters.
        saved: Any = srsly.msgpack_loads(super().to_bytes())
        for number, packed in enumerate(saved["spans"]):
            span_id, kb_id, label, _, _, start, end = struct.unpack(">QQQllll", packed)
            moved = self.doc.char_span(start, end, label, kb_id, None, "expand", span_id)
            self[number] = moved  # type: ignore[index]
        return super().__getitem__(i)

    def __iter__(self) -> Iterator[Span]:
        return map(self.__getitem__, range(len(self)))

    def to_bytes(self) -> bytes:
        return SpanGroup(self.doc, name=self.name, attrs=self.attrs, spans=list(self)).to_bytes()


def set_clusters(doc: Doc, chains: Iterable[Chain]) -> None:
    """Another component's clusters stay, and then there are no others."""
    for key in _keys(doc):
        if _is_own(doc.spans[key]) or not len(doc.spans[key]):
            del doc.spans[key]
    if _keys(doc):
        return
    for number, chain in enumerate((each for each in chains if len(each.mentions) > 1), 1):
        spans = [
            Span(doc, start, end, chain.type, kb_id=OWN_MARK, span_id=OWN_MARK)
            for start, end in sorted(mention[1:3] for mention in chain.mentions)
        ]
        key = CLUSTER_KEY.format(number)
        doc.spans[key] = Cluster(doc, name=key, spans=spans)


def clusters_of(doc: Doc, own: bool = True) -> list[list[Span]]:
    """Without `own`, only those that another component wrote."""
    groups = (doc.spans[key] for key in _keys(doc))
    return [list(filter(len, group)) for group in groups if own or not _is_own(group)]


def _keys(doc: Doc) -> list[str]:
    return [key for key in doc.spans if isinstance(key, str) and _CLUSTER_KEY.fullmatch(key)]


def _is_own(group: SpanGroup) -> bool:
    return len(group) > 0 and OWN_MARK in (group[0].id_, group[0].kb_id_)
