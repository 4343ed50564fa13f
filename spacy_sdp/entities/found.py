"""The mentions of a Passage, as arrays in the order of their heads."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .mention import NO_NAME
from .passage import IS_CONTENT, KIND, TITLE, Passage
from .quotes import Quotation, find_labels, find_quotations
from .words import NOUN

# So many words of a mention are compared with another's.
COMPARED_WORDS = 5


@dataclass
class Mentions:
    """`head` to `name_start` are rows. `types` has a probability for each of `labels`."""

    passage: Passage
    head: np.ndarray
    start: np.ndarray
    end: np.ndarray
    name_start: np.ndarray
    score: np.ndarray
    types: np.ndarray
    labels: list[str]
    # MALE or FEMALE where a name of several words begins with such a first name, or else 0.
    gender: np.ndarray

    def __len__(self) -> int:
        return len(self.head)

    @cached_property
    def kind(self) -> np.ndarray:
        return np.where(self.is_named, NOUN, self.passage.traits[self.head, KIND])

    @cached_property
    def is_named(self) -> np.ndarray:
        return self.name_start != NO_NAME

    @cached_property
    def first(self) -> np.ndarray:
        """The first word of the name, or else of the mention."""
        return np.where(self.is_named, self.name_start, self.start)

    @cached_property
    def title(self) -> np.ndarray:
        """That of the word before the name, or of its first word."""
        titles, first = self.passage.traits[:, TITLE], self.first
        before = np.where(self.start < first, titles[first - 1], 0)
        return np.where(before > 0, before, titles[first]) * self.is_named

    @cached_property
    def content(self) -> np.ndarray:
        """The forms of the first words that are no function words, padded with -1."""
        rows = self.first[:, None] + np.arange(2 * COMPARED_WORDS)
        inside = rows < self.end[:, None]
        rows = np.minimum(rows, len(self.passage) - 1)
        counts = inside & (self.passage.traits[rows, IS_CONTENT] > 0)
        forms = np.where(counts, self.passage.form[rows], -1)
        order = np.argsort(~counts, axis=1, kind="stable")[:, :COMPARED_WORDS]
        return np.take_along_axis(forms, order, axis=1).astype(np.int32)

    @cached_property
    def initials(self) -> np.ndarray:
        """The form that abbreviates a name, if the passage has it, or else -1."""
        found, words = np.full(len(self), -1), self.passage.words
        for i in np.flatnonzero(self.is_named & (self.end - self.name_start > 1)).tolist():
            letters = [word[0] for word in words[self.name_start[i] : self.end[i]]]
            spellings = ["".join(filter(str.isupper, letters)), "".join(letters)]
            forms = (self.passage.forms.get(s.lower(), -1) for s in spellings if len(s) > 1)
            found[i] = next((form for form in forms if form >= 0), -1)
        return found

    @cached_property
    def quotations(self) -> list[Quotation]:
        is_head = np.zeros(len(self.passage), bool)
        is_head[self.head] = True
        return find_quotations(self.passage, is_head)

    @cached_property
    def quotation(self) -> np.ndarray:
        """Which of `quotations` each is in, or -1."""
        numbers = np.full(len(self.passage), -1)
        for number, (first, last, _) in enumerate(self.quotations):
            numbers[first:last] = number
        return numbers[self.head]

    @cached_property
    def speaker(self) -> np.ndarray:
        """The mention that speaks each, or -1."""
        rows = np.array([*(quotation.speaker for quotation in self.quotations), -1])
        return np.where(rows < 0, -1, np.searchsorted(self.head, rows))[self.quotation]

    @cached_property
    def label(self) -> np.ndarray:
        """The name that labels the turn which each is in, as in "Ann Berg: I left", or -1."""
        return find_labels(
            self.passage, self.head, np.where(self.is_named, self.start, -1), self.end
        )

    @cached_property
    def subject(self) -> np.ndarray:
        """For a verb's object that is no reflexive, the mention that is its subject, or else -1."""
        passage, words = self.passage, self.passage.words
        of_row = np.full(len(passage) + 1, -1)
        of_row[self.head] = np.arange(len(self))
        # The graph has the first of "Ann and Bo" in the place of both.
        for i, head in enumerate(self.head.tolist()):
            if words[head] == "and":
                of_row[self.start[i] : head] = i
        is_reflexive = [words[head].lower().endswith(("self", "selves")) for head in self.head]
        subjects = np.where(is_reflexive, -1, of_row[passage.subject[self.head]])
        return np.where(subjects < np.arange(len(self)), subjects, -1)

    def chance_of(self, *labels: str) -> np.ndarray:
        return self.types[:, [label in labels for label in self.labels]].sum(axis=1)
