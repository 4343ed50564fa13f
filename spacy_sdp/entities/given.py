"""What earlier components have found: names in `doc.ents`, and clusters in `doc.spans`."""

from typing import Any, NamedTuple

import numpy as np
from spacy.pipeline import EntityRecognizer, EntityRuler
from spacy.tokens import Doc

from ..doc.words import token_texts
from .clusters import clusters_of
from .found import Mentions
from .inputs import TYPES, Reading, names_of
from .mention import Mention, mention_of


class Given(NamedTuple):
    """On the rows of a batch, from `first` on. A cluster has the heads of its mentions."""

    first: int
    mentions: list[tuple[Mention, str]]
    clusters: list[list[int]]
    hints: list[tuple[Mention, str]]


def given_in(doc: Doc, reading: Reading, first: int, earlier: list[Any]) -> Given:
    """The guesses of a `ner` among the `earlier` components are only hints."""
    clusters = list(filter(None, clusters_of(doc, own=False)))
    if not clusters and not doc.has_annotation("ENT_IOB"):
        return Given(first, [], [], [])
    words, by_head = token_texts(doc), {}
    names, hints = {}, []
    has_ner = any(isinstance(each, EntityRecognizer) for each in earlier)
    rulers = [each for each in earlier if has_ner and isinstance(each, EntityRuler)]
    ruled = {start for ruler in rulers for _, start, _ in ruler.match(doc)}
    for name, kind in names_of(doc, words):
        placed = _place(reading, name, first)
        if has_ner and kind in TYPES.values() and name.start not in ruled:
            hints += [(placed, kind)] if placed else []
            continue
        names.update(dict.fromkeys(range(name.start, name.end), (name, kind)))
        if placed:
            by_head[placed.head] = (placed, kind)
    heads: list[list[int]] = [[] for _ in clusters]
    spans = [(span, number) for number, spans in enumerate(clusters) for span in spans]
    taken = set()
    for span, number in sorted(spans, key=lambda each: len(each[0])):
        mention, kind = mention_of(words, span.start, span.end), span.label_
        if mention.head in names:
            name, name_kind = names[mention.head]
            if span.start <= max(name.start, name.name_start) and name.end <= span.end:
                mention, kind = name._replace(start=span.start), name_kind
        placed = _place(reading, mention, first)
        if placed and placed.head not in taken:
            taken.add(placed.head)
            by_head[placed.head] = (placed, kind)
            heads[number].append(placed.head)
    return Given(first, list(by_head.values()), heads, hints)


def use_clusters(
    mentions: Mentions, groups: list[list[int]], scores: list[float], given: list[Given]
) -> tuple[list[list[int]], list[float]]:
    """In a Doc that came with clusters, they take the place of all the model's links."""
    firsts = [each.first for each in given if each.clusters]
    if not firsts:
        return groups, scores
    is_replaced = np.isin(mentions.passage.document[mentions.head], firsts)
    adopted = [
        sorted(np.searchsorted(mentions.head, heads).tolist())
        for each in given
        for heads in filter(None, each.clusters)
    ]
    alone = set(np.flatnonzero(is_replaced).tolist()).difference(*adopted)
    kept = [group for group in groups if not is_replaced[group[0]]]
    return sorted(kept + adopted + [[i] for i in alone]), np.where(is_replaced, 1, scores).tolist()


def _place(reading: Reading, mention: Mention, first: int) -> Mention | None:
    placed = reading.on_rows(mention)
    return placed and placed.shifted(first)
