"""Quotations and the turns of a transcript, and who speaks in them."""

from typing import NamedTuple

import numpy as np

from .passage import APPOSITION, IS_SPEECH, SUBJECT, Passage

_OPENING, _CLOSING, _EITHER = ("“", "„", "«", "``"), ("”", "»", "''"), '"'
_MARKS = frozenset([*_OPENING, *_CLOSING, _EITHER, "‘", "’"])
# A quotation that is not closed after so many words was a stray mark.
_MAX_WORDS = 400
# How many words may stand between a quotation and its verb, as in `," Ann Berg of Acme said`.
_MAX_GAP = 14


class Quotation(NamedTuple):
    """The rows of its marks, and of its speaker's head or -1."""

    first: int
    last: int
    speaker: int


def find_quotations(passage: Passage, is_head: np.ndarray) -> list[Quotation]:
    """`is_head` marks the words that can be speakers."""
    bounds = _bounds(passage)
    outside = np.ones(len(passage), bool)
    for first, last in bounds:
        outside[first : last + 1] = False
    verbs = np.flatnonzero(outside & (passage.traits[:, IS_SPEECH] > 0))
    quotations: list[Quotation] = []
    for first, last in bounds:
        speaker = -1
        if (verb := _verb_of(passage, verbs, first, last)) is not None:
            speaker = _subject(passage, verb, is_head, outside)
        elif quotations and _goes_on(passage, quotations[-1], first, last):
            speaker = quotations[-1].speaker
        quotations.append(Quotation(first, last, speaker))
    return quotations


def find_labels(
    passage: Passage, head: np.ndarray, name_start: np.ndarray, end: np.ndarray
) -> np.ndarray:
    """For each mention, the one whose name labels its turn, or -1. `name_start` is -1 for no name.

    A label opens its sentence, after no more than a time. The turn ends with its paragraph, or at
    anything else that may be a label.
    """
    words = passage.words
    if ":" not in passage.spellings:
        return np.full(len(head), -1)
    colons = np.flatnonzero(passage.spelling == passage.spellings.index(":"))
    colons = np.array([-1, *(i for i in colons.tolist() if i and not words[i - 1].islower())])
    speakers = np.full(len(colons), -1)
    for i in np.flatnonzero((name_start >= 0) & np.isin(end, colons)).tolist():
        before = words[passage.sentence_start[name_start[i]] : name_start[i]]
        if not any(map(str.isalpha, "".join(before))):
            speakers[np.searchsorted(colons, end[i])] = i
    turn = np.searchsorted(colons, head) - 1
    return np.where(passage.paragraph[colons[turn]] == passage.paragraph[head], speakers[turn], -1)


def _bounds(passage: Passage) -> list[tuple[int, int]]:
    marks = [i for i, word in enumerate(passage.spellings) if word in _MARKS]
    bounds: list[tuple[int, int]] = []
    opened, words = None, passage.words
    for row in np.flatnonzero(np.isin(passage.spelling, marks)).tolist() if marks else ():
        word = words[row]
        if opened is not None and (
            passage.paragraph[row] != passage.paragraph[opened] or row - opened > _MAX_WORDS
        ):
            opened = None
        if opened is None:
            opened = row if word in (*_OPENING, _EITHER, "‘") else None
        elif words[opened] == "‘":
            # Only after punctuation is a single mark sure not to be an apostrophe.
            if word == "’":
                if not words[row - 1][-1].isalnum():
                    bounds.append((opened, row))
                    opened = None
                elif not words[row - 1].endswith("s"):
                    opened = None
        elif word in _OPENING:
            opened = row
        elif word in (*_CLOSING, _EITHER):
            bounds.append((opened, row))
            opened = None
    return bounds


def _verb_of(passage: Passage, verbs: np.ndarray, first: int, last: int) -> int | None:
    """A verb of saying in the sentence that the quotation ends in, or else in that of its start."""
    place = int(np.searchsorted(verbs, last))
    sentence, words = passage.sentence, passage.words
    before = after = None
    if place and first - verbs[place - 1] <= _MAX_GAP:
        verb = int(verbs[place - 1])
        leads_in = words[first - 1] in (":", ",") and sentence[verb] == sentence[first - 1]
        before = verb if leads_in or sentence[verb] == sentence[first + 1] else None
        if leads_in:
            return before
    if place < len(verbs) and verbs[place] - last <= _MAX_GAP and words[last - 1] != ".":
        verb = int(verbs[place])
        after = verb if sentence[verb] == sentence[last - 1] else None
    return after if before is None else before


def _subject(passage: Passage, verb: int, is_head: np.ndarray, outside: np.ndarray) -> int:
    rows = np.arange(passage.sentence_start[verb], passage.sentence_end[verb])
    rows = rows[is_head[rows] & outside[rows]]
    subjects = rows[(passage.up[rows] == verb) & (passage.role[rows] > APPOSITION)]
    if len(subjects) and subjects[0] < verb:
        return int(subjects[0]) if passage.role[subjects[0]] == SUBJECT else -1
    # As in `," said Ann`, and not in `Ann came and told Bo`.
    is_inverted = verb > 0 and not outside[verb - 1] or passage.words[verb - 1] == ","
    return int(subjects[0]) if len(subjects) and is_inverted else -1


def _goes_on(passage: Passage, previous: Quotation, first: int, last: int) -> bool:
    """As the second quotation does in `"No," Ann said. "I left."`"""
    return (
        passage.paragraph[previous.last] == passage.paragraph[first]
        and 2 < first - previous.last <= _MAX_GAP
        and passage.sentence[first - 1] == passage.sentence[previous.last - 1]
        and bool(passage.traits[previous.last : first, IS_SPEECH].any())
        and passage.words[last - 1] != ","
    )
