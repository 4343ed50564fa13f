"""Scores entities against the clusters of each Example's reference."""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any

from spacy.training import Example
from spacy.util import registry

from ..pipeline.base import Scorer
from .clusters import clusters_of
from .entity import get_entities, get_entity
from .gold import Tree, head_in_tree, mention_in_tree
from .inputs import Aligner, tree_of
from .measures import count_links, count_pronouns, summarise
from .mention import Mention, mention_of
from .words import HE, THEY, pronoun_kind


@registry.scorers("spacy_sdp.EntityScorer.v1")
def make_entity_scorer() -> Scorer:
    return score_entities


def score_entities(examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
    """Scores are None if no reference has clusters."""
    counts: Counter[str] = Counter()
    for example in examples:
        if clusters_of(example.reference):
            counts.update(_count(example))
    return {f"sdp_{key}": score if counts else None for key, score in summarise(counts).items()}


def _count(example: Example) -> Counter[str]:
    tree, doc = tree_of(example.reference), example.predicted
    has_tree = example.reference.has_annotation("DEP")
    move, gold = Aligner(example, to_predicted=False), clusters_of(example.reference)

    def head_of(start: int, end: int) -> int:
        return _head(tree, start, end) if has_tree else mention_of(tree.words, start, end).head

    def found_head(start: int, end: int) -> Hashable:
        moved = move(Mention(start, start, end))
        return head_of(moved.start, moved.end) if moved else ("unaligned", start, end)

    naming = {}
    for token in doc:
        if HE <= pronoun_kind(token.text) <= THEY and (entity := get_entity(token)):
            pronoun = move(Mention(token.i, token.i, token.i + 1))
            name = move(Mention(entity.head.i, entity.span.start, entity.span.end))
            if pronoun and name:
                naming[pronoun.head] = name
    counts = count_pronouns(tree, [[(s.start, s.end) for s in spans] for spans in gold], naming)
    gold_heads = [[head_of(span.start, span.end) for span in spans] for spans in gold]
    found_heads = [[found_head(s.start, s.end) for s in spans] for spans in clusters_of(doc)]
    counts.update(count_links(_distinct(gold_heads), _distinct(found_heads)))
    types: dict[Hashable, str] = {
        head: span.label_
        for heads, spans in zip(gold_heads, gold)
        for head, span in zip(heads, spans)
    }
    for entity in get_entities(doc) or ():
        for span in entity.mentions:
            if label := types.get(found_head(span.start, span.end)):
                counts.update(type_given=1, type_right=int(label == entity.type))
    return counts


def _head(tree: Tree, start: int, end: int) -> int:
    """A coordination must differ from its first conjunct."""
    mention = mention_in_tree(tree, start, end, is_person=False)
    if mention and tree.relations[mention.head] == "cc":
        return mention.head
    return head_in_tree(tree.heads, start, end)


def _distinct(clusters: Iterable[Iterable[Hashable]]) -> list[list[Hashable]]:
    """A second mention with the same head matches only a second one."""
    seen: Counter[Hashable] = Counter()
    numbered: list[list[Hashable]] = []
    for cluster in map(list, clusters):
        numbered.append([])
        for head in cluster if len(cluster) > 1 else ():
            seen[head] += 1
            numbered[-1].append((head, seen[head]))
    return numbered
