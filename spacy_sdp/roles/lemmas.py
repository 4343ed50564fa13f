"""Finds a word's lemma from its tag: known words by a table, others by the endings of those."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from os.path import commonprefix

_LONGEST_ENDING = 5
# A rule for an ending must fit so many words, and so large a share of those with that ending.
_MIN_WORDS, _MIN_SHARE = 3, 0.05
# A past such as "sang" or "shrunk" is too rare for a corpus to have it.
_PAST_TAGS, _PAST_VOWEL = ("VBD", "VBN"), re.compile(r"[au](?=(m|n[gk]?)$)")

# How many letters to cut off, and what to add.
_Rule = tuple[int, str]


@dataclass
class Lemmatiser:
    """Its tables are by tag, then by a word or an ending in lower case.

    A tag such as "VERB VBD" falls back on others with the same first word.
    """

    known: dict[str, dict[str, str]] = field(default_factory=dict)
    rules: dict[str, dict[str, list[_Rule]]] = field(default_factory=dict)
    # The tags of names, whose capitals stay.
    cased: list[str] = field(default_factory=list)

    @classmethod
    def learn(cls, examples: Iterable[tuple[str, str, str]]) -> "Lemmatiser":
        """From (word, tag, lemma)."""
        counts = Counter(examples)
        lemmas: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        capitals: Counter[str] = Counter()
        for (word, tag, lemma), count in counts.items():
            lemmas[tag, word.lower()][lemma] += count
            if word != word.lower():
                capitals[tag] += 1 if lemma != lemma.lower() else -1
        known: dict[str, dict[str, str]] = defaultdict(dict)
        for (tag, word), found in lemmas.items():
            known[tag][word] = found.most_common(1)[0][0]
        rules = {tag: _rules_by_ending(words) for tag, words in known.items()}
        return cls(dict(known), rules, sorted(+capitals))

    def lemma(self, word: str, tag: str, dictionary: frozenset[str] = frozenset()) -> str:
        """Of an unknown word's possible lemmas, one that is in the `dictionary` goes first."""
        lower = word.lower()
        kin = (other for other in self.known if other.partition(" ")[0] == tag.partition(" ")[0])
        tables = (self.known.get(each, {}) for each in chain([tag], kin))
        lemma = next((table[lower] for table in tables if lower in table), None)
        if lemma is None:
            guesses = list(self._guesses(lower, tag)) or [lower]
            if tag.endswith(_PAST_TAGS) and not lower.endswith("ed"):
                guesses += [_PAST_VOWEL.sub("i", lower)]
            lemma = next((guess for guess in guesses if guess in dictionary), guesses[0])
        if tag in self.cased and word != lower and len(word) == len(lower):
            shared = len(commonprefix([lower, lemma.lower()]))
            return word[:shared] + lemma[shared:]
        return lemma

    def _guesses(self, word: str, tag: str) -> Iterator[str]:
        rules = self.rules.get(tag, {})
        for size in range(min(_LONGEST_ENDING, len(word) - 1), -1, -1):
            for cut, added in rules.get(word[len(word) - size :], ()):
                yield word[: len(word) - cut] + added


def _rules_by_ending(lemmas: dict[str, str]) -> dict[str, list[_Rule]]:
    counts: dict[str, Counter[_Rule]] = defaultdict(Counter)
    for word, lemma in lemmas.items():
        shared = len(commonprefix([word, lemma.lower()]))
        rule = len(word) - shared, lemma.lower()[shared:]
        for size in range(rule[0], min(_LONGEST_ENDING, len(word) - 1) + 1):
            counts[word[len(word) - size :]][rule] += 1
    rules = {}
    for ending, found in counts.items():
        least = max(_MIN_WORDS, _MIN_SHARE * found.total())
        if frequent := [rule for rule, count in found.most_common() if count >= least]:
            rules[ending] = frequent
    return rules
