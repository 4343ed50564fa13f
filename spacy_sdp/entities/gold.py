"""From a corpus's mentions, which are whole phrases, to the short ones that the model finds."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from .mention import CLITICS, NO_NAME, Mention, end_of_name, start_of_name

NO_CLUSTER, UNKNOWN = -1, -2

_CUT_RELATIONS = frozenset(["acl", "appos", "parataxis", "advcl", "conj", "cc", "dep", "list"])
_CUT_WORDS = frozenset([",", "(", "[", ":", ";", "--", "—"])


class Tree(NamedTuple):
    """Universal Dependencies. A root is its own head."""

    words: Sequence[str]
    tags: Sequence[str]
    heads: Sequence[int]
    relations: Sequence[str]


class Gold(NamedTuple):
    """Mentions in the order of their heads, each with a type and the number of its cluster."""

    mentions: list[Mention]
    types: list[str]
    clusters: list[int]

    def cluster_of_rows(self, length: int) -> np.ndarray:
        clusters = np.full(length, NO_CLUSTER)
        for mention, cluster in zip(self.mentions, self.clusters):
            if mention.name_start != NO_NAME:
                clusters[mention.name_start : mention.end] = cluster
        clusters[[mention.head for mention in self.mentions]] = self.clusters
        return clusters


def make_gold(found: Iterable[tuple[Mention, str, int]]) -> Gold:
    """Of mentions with one head the shortest stays, and none stays inside another's name."""
    by_head: dict[int, tuple[Mention, str, int]] = {}
    for each in sorted(found, key=lambda each: each[0].start - each[0].end):
        by_head[each[0].head] = each
    in_names = {
        row
        for head, (mention, _, _) in by_head.items()
        if mention.name_start != NO_NAME
        for row in range(mention.name_start, mention.end)
        if row != head
    }
    kept = [by_head[head] for head in sorted(by_head.keys() - in_names)]
    return Gold([each[0] for each in kept], [each[1] for each in kept], [each[2] for each in kept])


def head_in_tree(heads: Sequence[int], start: int, end: int) -> int:
    """The first word whose head is outside the span."""
    outside = (i for i in range(start, end) if heads[i] == i or not start <= heads[i] < end)
    return next(outside, start)


def mention_in_tree(tree: Tree, start: int, end: int, is_person: bool) -> Mention | None:
    """None for a clause. A name has its last word as head, and a coordination its conjunction."""
    words, tags, heads, relations = tree
    head = head_in_tree(heads, start, end)
    children = {relations[i].partition(":")[0]: i for i in range(start, end) if heads[i] == head}
    if tags[head] in ("VERB", "AUX", "PUNCT") or "cop" in children or "nsubj" in children:
        return None
    if "conj" in children:
        last = children["conj"]
        for i in range(head, last):
            if heads[i] == last and relations[i] == "cc":
                return Mention(i, start, _end_of_phrase(tree, last, end))
    last = children.get("flat", head)
    # "The President" is a description, although it is tagged as a name.
    is_role = is_person and last == head and ("det" in children or "nmod" in children)
    if tags[head] != "PROPN" or is_role:
        return Mention(head, start, _end_of_phrase(tree, last, end))
    if is_person:
        return Mention(last, start, last + 1, head)
    return Mention(last, start, end_of_name(words, last, end), start_of_name(words, head, start))


def _end_of_phrase(tree: Tree, head: int, limit: int) -> int:
    """Before any clause or apposition."""
    words, tags, heads, relations = tree
    cuts = {i for i in range(head + 1, limit) if relations[i].partition(":")[0] in _CUT_RELATIONS}
    end = head + 1
    for i in range(head + 1, limit):
        above = i
        for _ in range(head, limit):
            if above in cuts or not head < above < limit:
                break
            above = heads[above]
        if above in cuts or words[i] in _CUT_WORDS:
            break
        if tags[i] not in ("PUNCT", "ADP", "DET") and words[i] not in CLITICS:
            end = i + 1
    return end
