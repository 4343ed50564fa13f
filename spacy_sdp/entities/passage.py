"""Documents as arrays with a row a word: all that the models see beside the encoder's vectors."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import chain, count

import numpy as np

from . import words as english

# What an edge says of the word that it attaches. Later ones win where a word has several.
ROLES = (
    NO_ROLE,
    MODIFIER,
    PREPOSITION,
    COMPOUND,
    CONJUNCT,
    APPOSITION,
    OF_PREPOSITION,
    OBJECT,
    PASSIVE_SUBJECT,
    SUBJECT,
    POSSESSOR,
) = range(11)
SHAPES = 12
# The columns of `Passage.traits`.
KIND, SHAPE, ENDING, TITLE, IS_CONTENT, IS_SPEECH, BRACKET = range(7)
ENDINGS = ("s", "a", "e", "y", "o", "i", "n")
NO_TITLE, MALE, FEMALE, OTHER_TITLE = range(4)

_MAX_CLIMB = 6
_FUNCTION_WORDS = english.DETERMINERS | english.BREAKS | english.CONJUNCTIONS | {"'s", "’s"}
_BY_LABEL = {"compound": COMPOUND, "poss": POSSESSOR}


class Passage:
    """One or more documents. Numbers of sentences, paragraphs and documents never decrease.

    `up` is the row that each word hangs from, or its own, and `role` says how. For a verb's object,
    `subject` is the row of that verb's subject, and for other words -1.
    """

    def __init__(
        self,
        words: list[str],
        document: np.ndarray,
        paragraph: np.ndarray,
        sentence: np.ndarray,
        attachments: tuple[np.ndarray, ...],
    ) -> None:
        self.words, self.document = words, document
        self.paragraph, self.sentence = paragraph, sentence
        self.up, self.role, self.is_verb, self.subject = attachments

    def __len__(self) -> int:
        return len(self.words)

    # What follows is worked out on demand, as most passages are only joined into a larger one.
    @cached_property
    def spellings(self) -> list[str]:
        return list(dict.fromkeys(self.words))

    @cached_property
    def spelling(self) -> np.ndarray:
        number = dict(zip(self.spellings, count()))
        return np.fromiter(map(number.__getitem__, self.words), int, len(self.words))

    @cached_property
    def forms(self) -> dict[str, int]:
        return dict(zip(dict.fromkeys(map(english.form_of, self.spellings)), count()))

    @cached_property
    def form(self) -> np.ndarray:
        numbers = map(self.forms.__getitem__, map(english.form_of, self.spellings))
        return np.fromiter(numbers, int)[self.spelling]

    @cached_property
    def traits(self) -> np.ndarray:
        traits = np.fromiter(chain.from_iterable(map(_traits, self.spellings)), int)
        return traits.reshape(-1, BRACKET + 1)[self.spelling]

    @cached_property
    def sentence_start(self) -> np.ndarray:
        return np.searchsorted(self.sentence, self.sentence)

    @cached_property
    def sentence_end(self) -> np.ndarray:
        return np.searchsorted(self.sentence, self.sentence, side="right")

    @cached_property
    def verb_above(self) -> np.ndarray:
        """The verb of each word's clause, or else the highest word that was reached."""
        above = self.up
        for _ in range(_MAX_CLIMB):
            above = np.where(self.is_verb[above], above, self.up[above])
        return above

    @cached_property
    def in_brackets(self) -> np.ndarray:
        depth = np.cumsum(self.traits[:, BRACKET])
        return depth > (depth - self.traits[:, BRACKET])[self.sentence_start]


def attach(
    length: int, edges: Iterable[tuple[int, int, str, float]], senses: dict[int, str]
) -> tuple[np.ndarray, ...]:
    """A DM graph as something like a syntactic tree: a Passage's `up` to `subject`."""
    subjects = np.full(length, -1)
    up, roles, parts = list(range(length)), [0] * length, [""] * length
    for i, sense in senses.items():
        parts[i] = sense[:2]
    for head, dep, label, _ in edges:
        if label[:3] != "ARG":
            if label in _BY_LABEL:
                word, above, role = head, dep, _BY_LABEL[label]
            elif label == "appos":
                word, above, role = max(head, dep), min(head, dep), APPOSITION
            elif label == "conj" or label[-2:] == "_c":
                word, above, role = dep, head, CONJUNCT
            else:
                word, above, role = head, dep, MODIFIER
        elif parts[head] in ("v:", "v_"):
            role = OBJECT if dep > head else SUBJECT if label == "ARG1" else PASSIVE_SUBJECT
            word, above = dep, head
            # The two sides of "is" are one thing.
            is_subject = role == SUBJECT or (role == PASSIVE_SUBJECT and subjects[head] < 0)
            if is_subject and not senses[head].startswith("v_id"):
                subjects[head] = dep
            # The first verb of a subject is the one that it stands before.
            if role == roles[dep]:
                continue
        elif label == "ARG1":
            word, above, role = head, dep, PREPOSITION if parts[head] in ("p:", "p_") else MODIFIER
        else:
            word, above, role = dep, head, OF_PREPOSITION
        if role >= roles[word]:
            up[word], roles[word] = above, role
    is_verb = np.array([part in ("v:", "v_") for part in parts], bool)
    ups, role_of = np.array(up, int), np.array(roles, int)
    return ups, role_of, is_verb, np.where(role_of == OBJECT, subjects[ups], -1)


def join(passages: Sequence[Passage]) -> Passage:
    """Each passage is one document, and none is empty."""
    if len(passages) == 1:
        return passages[0]
    lengths = [len(passage) for passage in passages]
    shift = np.repeat(np.cumsum(lengths) - lengths, lengths)
    paragraph, sentence, up, role, is_verb, subject = (
        np.concatenate([getattr(passage, name) for passage in passages])
        for name in ("paragraph", "sentence", "up", "role", "is_verb", "subject")
    )
    words = [word for passage in passages for word in passage.words]
    attachments = (up + shift, role, is_verb, np.where(subject < 0, -1, subject + shift))
    return Passage(words, shift, paragraph + shift, sentence + shift, attachments)


@lru_cache(maxsize=1 << 16)
def _traits(word: str) -> tuple[int, ...]:
    lower, form = word.lower(), english.form_of(word)
    ending = ENDINGS.index(lower[-1]) + 1 if lower.endswith(ENDINGS) else 0
    title = NO_TITLE
    if form in english.TITLES and word[0].isupper():
        is_male, is_female = form in english.MALE_TITLES, form in english.FEMALE_TITLES
        title = MALE if is_male else FEMALE if is_female else OTHER_TITLE
    is_content = any(map(str.isalnum, word)) and lower not in _FUNCTION_WORDS
    bracket = (word in ("(", "[")) - (word in (")", "]"))
    kind, is_speech = english.pronoun_kind(word), lower in english.SPEECH_VERBS
    return kind, _shape(word), ending, title, is_content, is_speech, bracket


def _shape(word: str) -> int:
    tests = [
        word in english.CONJUNCTIONS,
        word in ("'s", "’s"),
        word == ",",
        word in ("-", "–"),
        word.lower() in english.DETERMINERS,
        word.lower() in english.BREAKS,
        word.isdigit() and len(word) == 4,
        any(map(str.isdigit, word)),
        word.isupper() and len(word) > 1,
        word[0].isupper(),
        word[0].isalpha(),
        True,
    ]
    return tests.index(True)
