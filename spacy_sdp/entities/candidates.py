"""Which mentions each may refer to: a bounded number, so that time is linear.

A noun refers to an earlier noun. A pronoun refers to an earlier pronoun, or to a noun on either
side. So no two names are ever joined by way of a pronoun.
"""

import numpy as np

from .found import Mentions
from .words import HE, IT, NOUN, SHE, THAT, THEY, YOU

_MIN_PERSON = 0.1


class Index:
    """Finds the neighbours of each mention among the chosen ones that have a certain key."""

    def __init__(self, mentions: Mentions, chosen: np.ndarray, keys: np.ndarray | int = 0) -> None:
        self.size = len(mentions)
        self.n_keys = len(mentions.passage.forms) + 2 * len(mentions.labels) + YOU + 2
        documents = mentions.passage.document[mentions.head]
        self.document = np.searchsorted(documents, documents)
        members = np.flatnonzero(chosen)
        self.sorted = np.sort(self._places(members, (keys + np.zeros(self.size, int))[members]))

    def neighbours(
        self, asking: np.ndarray, keys: np.ndarray | int, before: int, after: int = 0
    ) -> tuple[np.ndarray, np.ndarray]:
        """Pairs of a mention that the mask `asking` has, and a neighbour with its key."""
        askers = np.flatnonzero(asking)
        if not len(self.sorted) or not len(askers):
            return askers[:0], askers[:0]
        places = self._places(askers, keys if isinstance(keys, int) else keys[askers])
        near = np.searchsorted(self.sorted, places)[:, None] + np.arange(-before, after)
        found = self.sorted.take(near, mode="clip") - (places - askers)[:, None]
        fits = (near >= 0) & (near < len(self.sorted)) & (found >= 0) & (found < self.size)
        return askers[np.nonzero(fits)[0]], found[fits]

    def rank(self, mentions: np.ndarray, keys: np.ndarray | int = 0) -> np.ndarray:
        """The difference of two ranks is the number of members with that key between them."""
        return np.searchsorted(self.sorted, self._places(mentions, keys))

    def _places(self, mentions: np.ndarray, keys: np.ndarray | int) -> np.ndarray:
        return (self.document[mentions] * self.n_keys + keys + 1) * self.size + mentions


def find_candidates(mentions: Mentions) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of a mention and one that it may refer to, sorted by both."""
    kind, named, form = mentions.kind, mentions.is_named, mentions.passage.form
    head, first, best_type = form[mentions.head], mentions.content[:, 0], mentions.types.argmax(1)
    noun, gendered = kind == NOUN, (kind == HE) | (kind == SHE)
    other = (kind == IT) | (kind == THEY)
    person = noun & (mentions.chance_of("person", "animal") > _MIN_PERSON)
    agent = noun & (mentions.chance_of("person", "organization") > 0.5)
    has_words = noun & (first >= 0)
    nouns, by_head = Index(mentions, noun), Index(mentions, noun, head)
    by_first = Index(mentions, named & has_words, first)
    pronouns = Index(mentions, ~noun, np.where(kind == THAT, IT, kind))
    pairs = [
        nouns.neighbours(noun, 0, 5),
        Index(mentions, noun, best_type).neighbours(noun, best_type, 5),
        Index(mentions, named, best_type).neighbours(noun, best_type, 4),
        by_head.neighbours(noun, head, 4),
        by_head.neighbours(named & has_words, first, 1),
        by_first.neighbours(named & has_words, first, 3),
        Index(mentions, named, mentions.initials).neighbours(named, head, 1),
        by_head.neighbours(mentions.initials >= 0, mentions.initials, 1),
        nouns.neighbours(gendered | (kind == THAT), 0, 6, 1),
        Index(mentions, person).neighbours(gendered, 0, 12, 3),
        Index(mentions, person & named).neighbours(gendered, 0, 8, 2),
        nouns.neighbours(other, 0, 20, 2),
        Index(mentions, agent).neighbours(other, 0, 5),
        pronouns.neighbours(gendered | other, kind, 3),
    ]
    size = max(len(mentions), 1)
    codes = np.sort(np.concatenate([asker * size + found for asker, found in pairs]))
    return np.divmod(codes[np.diff(codes, prepend=-1) > 0], size)
