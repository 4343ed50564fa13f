"""What the linking model is told of each mention and each pair, beside word vectors."""

from typing import NamedTuple

import numpy as np

from .candidates import Index, find_candidates
from .found import Mentions
from .passage import ENDING, ENDINGS, ROLES, SHAPE, SHAPES, SUBJECT, Passage
from .words import HE, NOUN, SHE, YOU

# Counts of a word look back so many mentions, so that a long document is like a short one.
_MEMORY = 150

# Each word, mention or pair has one value in a column, from 0 to below the column's size.
Column = tuple[np.ndarray, int]


class Flags(NamedTuple):
    """The positions of the ones in each row of a matrix that is `width` wide."""

    ones: np.ndarray
    width: int

    def dense(self, rows: slice | np.ndarray = slice(None)) -> np.ndarray:
        ones = self.ones[rows]
        matrix = np.zeros((len(ones), self.width), "float32")
        matrix.ravel()[ones + self.width * np.arange(len(ones))[:, None]] = 1
        return matrix


class Links(NamedTuple):
    """Mention `asker[p]` may refer to `candidate[p]`. `words` has rows that describe a mention."""

    asker: np.ndarray
    candidate: np.ndarray
    words: np.ndarray
    of_mention: Flags
    of_pair: Flags


def word_flags(passage: Passage) -> Flags:
    rows, shape = np.arange(len(passage)), passage.traits[:, SHAPE]
    is_first, is_last = rows == passage.sentence_start, rows + 1 == passage.sentence_end
    return _flags(
        (shape, SHAPES),
        (np.where(is_first, SHAPES, np.roll(shape, 1)), SHAPES + 1),
        (np.where(is_last, SHAPES, np.roll(shape, -1)), SHAPES + 1),
        (passage.traits[:, ENDING], len(ENDINGS) + 1),
        (passage.role, len(ROLES)),
        _yes(passage.is_verb),
    )


def describe(mentions: Mentions) -> Links:
    asker, candidate = find_candidates(mentions)
    passage, head = mentions.passage, mentions.head
    by_head = Index(mentions, mentions.kind == NOUN, passage.form[head])
    given = _given_names(mentions)
    words = np.stack([head, given, mentions.start, passage.up[head]], axis=1)
    pairs = [
        *_distances(mentions, asker, candidate),
        *_spellings(mentions, asker, candidate),
        *_syntax(mentions, asker, candidate),
        *_salience(mentions, by_head, asker, candidate),
    ]
    of_mention = _flags(*_of_mention(mentions, by_head, given))
    return Links(asker, candidate, words, of_mention, _flags(*pairs))


def _given_names(mentions: Mentions) -> np.ndarray:
    """The row of a name's first word. For a bare surname, that of the full name before it."""
    form, is_full = mentions.passage.form[mentions.head], mentions.first < mentions.head
    full = Index(mentions, mentions.is_named & is_full & (mentions.title == 0), form)
    bare, source = full.neighbours(mentions.is_named & ~is_full, form, 1)
    rows = np.where(mentions.is_named, mentions.first, mentions.head)
    rows[bare] = rows[source]
    return rows


def _of_mention(mentions: Mentions, by_head: Index, given: np.ndarray) -> list[Column]:
    passage, head, own = mentions.passage, mentions.head, np.arange(len(mentions))
    form, sentence = passage.form[head], passage.sentence[head]
    first_of_document = by_head.document
    last_of_document = np.searchsorted(first_of_document, first_of_document, side="right") - 1
    rank = by_head.rank(own, form)
    earlier = rank - by_head.rank(np.maximum(own - _MEMORY, first_of_document), form)
    later = by_head.rank(np.minimum(own + _MEMORY, last_of_document), form) - rank
    verb = passage.verb_above[head]
    first_of_sentence = np.searchsorted(sentence, sentence)
    is_subject = (passage.role[head] >= SUBJECT - 1) & (passage.role[head] <= SUBJECT)
    subjects = np.cumsum(is_subject) - is_subject
    return [
        (mentions.kind, YOU + 1),
        _yes(mentions.is_named),
        (mentions.title, 4),
        (passage.role[head], len(ROLES)),
        (passage.role[passage.up[head]], len(ROLES)),
        (passage.role[verb], len(ROLES)),
        (passage.traits[head, SHAPE], SHAPES),
        (passage.traits[head, ENDING], len(ENDINGS) + 1),
        (passage.traits[given, ENDING], len(ENDINGS) + 1),
        _bucket(mentions.end - mentions.first, 2, 3, 4, 7),
        _bucket(own - first_of_sentence, 1, 2, 4, 8),
        _bucket(subjects - subjects[first_of_sentence], 1, 2),
        _bucket(earlier, 1, 2, 4),
        _bucket(later, 2, 3, 5),
        _yes(mentions.quotation >= 0),
        _yes(passage.in_brackets[head]),
        _yes(np.maximum.accumulate(np.append(0, mentions.end[:-1]))[: len(own)] > head),
    ]


def _distances(mentions: Mentions, i: np.ndarray, j: np.ndarray) -> list[Column]:
    passage, head, kind = mentions.passage, mentions.head, mentions.kind
    sentence, is_noun = passage.sentence[head], kind == NOUN
    nouns = np.cumsum(is_noun)
    best_type = mentions.types.argmax(axis=1)
    alike = 2 * best_type + mentions.is_named
    peers, kinds = Index(mentions, is_noun, alike), Index(mentions, ~is_noun, kind)
    own = np.arange(len(mentions))
    peers_between = peers.rank(i, alike[j]) - peers.rank(own, alike)[j]
    same_between = kinds.rank(own, kind)[i] - kinds.rank(j, kind[i]) - (kind[i] == kind[j])
    other = np.where(is_noun[j], mentions.is_named[j], 2 + (kind[i] == kind[j]))
    return [
        _bucket(sentence[i] - sentence[j], 0, 1, 2, 3, 4, 6, 10),
        _bucket(head[i] - head[j], -12, -6, -3, 0, 2, 3, 5, 8, 13, 20, 32, 64, 128),
        _bucket(mentions.start[i] - mentions.end[j], 0, 1, 2, 3),
        _bucket(nouns[i] - nouns[j], -1, 0, 1, 2, 3, 5, 8, 13),
        _bucket(peers_between, 0, 1, 2, 3, 4, 6),
        _bucket(same_between * ~is_noun[i], 1, 2),
        (4 * np.where(kind[i] > HE, kind[i] - 1, kind[i]) + other, 20),
        _yes(best_type[i] == best_type[j]),
    ]


def _spellings(mentions: Mentions, i: np.ndarray, j: np.ndarray) -> list[Column]:
    form, content, named = mentions.passage.form[mentions.head], mentions.content, mentions.is_named
    initials, size = mentions.initials, (content >= 0).sum(axis=1)
    nouns = np.flatnonzero(mentions.kind[i] == NOUN)
    mine, theirs = content[i[nouns]].T.copy(), content[j[nouns]].T.copy()
    shared, heads = np.zeros(len(i), int), np.zeros(len(i), int)
    shared[nouns] = ((mine[:, None] == theirs).any(axis=1) & (mine >= 0)).sum(axis=0)
    heads[nouns] = (theirs == form[i[nouns]]).any(axis=0) + 2 * (mine == form[j[nouns]]).any(axis=0)
    overlap = (shared > 0) * (1 + (shared >= size[i]) + 2 * (shared >= size[j]))
    return [
        (overlap + 5 * (named[i] + named[j].astype(int)), 15),
        (np.where(form[i] == form[j], 4, heads), 5),
        _yes((shared > 0) & (content[i, 0] == content[j, 0])),
        _yes((initials[j] == form[i]) | (initials[i] == form[j])),
        _yes(mentions.title[i] * mentions.title[j] == 2),
    ]


def _syntax(mentions: Mentions, i: np.ndarray, j: np.ndarray) -> list[Column]:
    passage, head, quotation = mentions.passage, mentions.head, mentions.quotation
    up, role, verb = passage.up[head], passage.role[head], passage.verb_above[head]
    above = passage.verb_above[verb]
    clauses = [verb[i] == verb[j], above[i] == verb[j], verb[i] == above[j], above[i] == above[j]]
    head_i, head_j, further = head[i], head[j], passage.up[up]
    paths = [up[i] == head_j, up[j] == head_i, up[i] == up[j], further[i] == head_j]
    paths += [further[j] == head_i, further[i] == up[j]]
    holds = (mentions.start[j] <= head_i) & (head_i < mentions.end[j])
    is_held = (mentions.start[i] <= head_j) & (head_j < mentions.end[i])
    quoted = quotation >= 0
    quoting = [mentions.speaker[i] == j, quotation[i] == quotation[j], ~quoted[j], ~quoted[i]]
    return [
        _first_of(clauses),
        _first_of(paths),
        _first_of([holds, is_held]),
        _first_of(quoting),
        _yes(role[i] == role[j]),
        _yes(passage.form[verb[i]] == passage.form[verb[j]]),
    ]


def _salience(mentions: Mentions, by_head: Index, i: np.ndarray, j: np.ndarray) -> list[Column]:
    form, kind = mentions.passage.form[mentions.head], mentions.kind
    own = np.arange(len(mentions))
    since = by_head.rank(i, form[j]) - by_head.rank(own, form)[j]
    # Which pronouns come straight after a word, elsewhere in the document, tells of its gender.
    person = (kind == NOUN) & (mentions.chance_of("person") > 0.5)
    pronoun, noun = Index(mentions, person).neighbours((kind == HE) | (kind == SHE), 0, 1)
    _, word = np.unique(by_head.document * by_head.n_keys + form, return_inverse=True)
    counts = np.zeros((len(own), 2), int)
    np.add.at(counts, (word[noun], kind[pronoun] - HE), 1)
    before = np.full(len(own), -1)
    before[pronoun] = word[noun]
    is_she, counts_too = (kind[i] == SHE).astype(int), (kind[i] == HE) | (kind[i] == SHE)
    same = counts[word[j], is_she] - (before[i] == word[j])
    return [
        _bucket(since, 1, 2, 3),
        _bucket(same * counts_too, 1, 2, 4),
        _bucket(counts[word[j], 1 - is_she] * counts_too, 1, 2, 4),
    ]


def _bucket(values: np.ndarray, *limits: int) -> Column:
    table = np.searchsorted(limits, np.arange(limits[0] - 1, limits[-1] + 1), side="right")
    return table.take(values - (limits[0] - 1), mode="clip"), len(limits) + 1


def _yes(values: np.ndarray) -> Column:
    return values, 2


def _first_of(tests: list[np.ndarray]) -> Column:
    first = np.zeros(len(tests[0]), int)
    for number, holds in reversed(list(enumerate(tests, 1))):
        first[holds] = number
    return first, len(tests) + 1


def _flags(*columns: Column) -> Flags:
    ones, width = np.empty((len(columns), len(columns[0][0])), np.int16), 0
    for row, (values, size) in zip(ones, columns):
        row[:] = values
        row += width
        width += size
    return Flags(np.ascontiguousarray(ones.T), width)
