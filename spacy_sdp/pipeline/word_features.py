"""String features of words, by name: `form`, `tag[-1]`, `suffix3&shape`.

An attribute may have an offset to another word of the sentence, and `&` joins several into one.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache, partial
from itertools import accumulate, pairwise

import numpy as np
from spacy.lang.lex_attrs import word_shape

from ..doc.words import plain
from ..errors import SdpError
from ..graph import SemGraph, Sentence
from .phrase_features import next_nouns, next_phrases, previous_verbs

BEFORE, AFTER = "<s>", "</s>"
PARTICLE_REACH = 5
CACHED_WORDS = 10_000

_DIGIT = re.compile(r"\d")
_PART = re.compile(r"(\w+)(?:\[([+-]?\d{1,3})\])?")


def _of_plain_word(attribute: Callable[[str], str]) -> Callable[[str], str]:
    return lru_cache(CACHED_WORDS)(lambda word: attribute(plain(word)))


_OF_FORM = {
    "form": _of_plain_word(str),
    "lower": _of_plain_word(str.lower),
    "prefix5": _of_plain_word(lambda form: form[:5].lower()),
    "suffix2": _of_plain_word(lambda form: form[-2:].lower()),
    "suffix3": _of_plain_word(lambda form: form[-3:].lower()),
    "shape": _of_plain_word(word_shape),
}
_without_digits = _of_plain_word(lambda form: _DIGIT.sub("0", form.lower()))


def _label_sets(length: int, labelled: Iterable[tuple[int, str]]) -> list[str]:
    values = [""] * length
    for word, label in sorted(set(labelled)):
        values[word] = f"{values[word]} {label}" if values[word] else label
    return values


def _incoming(words: list[str], graph: SemGraph) -> list[str]:
    return _label_sets(len(words), ((edge.dep, edge.label) for edge in graph.edges))


def _outgoing(words: list[str], graph: SemGraph) -> list[str]:
    return _label_sets(len(words), ((edge.head, edge.label) for edge in graph.edges))


def _arguments(words: list[str], graph: SemGraph) -> list[str]:
    """Outgoing labels, marked where the argument has arguments too, as a clause does."""
    heads = {edge.head for edge in graph.edges if edge.label.startswith("ARG")}
    marked = ((e.head, e.label + "*" * (e.dep in heads)) for e in graph.edges)
    return _label_sets(len(words), marked)


def _particles(words: list[str], graph: SemGraph) -> list[str]:
    """The next word without edges, such as the `up` that makes `pick` another verb."""
    attached = {end for edge in graph.edges for end in (edge.head, edge.dep)}
    values = [""] * len(words)
    for i in reversed(range(len(words))):
        if i not in attached and words[i].isalpha():
            start = max(0, i - PARTICLE_REACH)
            values[start:i] = [words[i].lower()] * (i - start)
    return values


def _argument_words(label: str, words: list[str], graph: SemGraph) -> list[str]:
    values = [""] * len(words)
    for edge in graph.edges:
        if edge.label == label:
            values[edge.head] = _without_digits(words[edge.dep])
    return values


_OF_GRAPH: dict[str, Callable[[list[str], SemGraph], list[str]]] = {
    "in": _incoming,
    "out": _outgoing,
    "args": _arguments,
    "arg1": partial(_argument_words, "ARG1"),
    "arg2": partial(_argument_words, "ARG2"),
    "particle": _particles,
}

_OF_PHRASES = {"verb": previous_verbs, "noun": next_nouns, "frame": next_phrases}

# What a sentence must have for each attribute. Those of phrases need lemmas too.
SOURCES = {
    **dict.fromkeys(_OF_FORM, "words"),
    "lemma": "lemmas",
    "tag": "tags",
    **dict.fromkeys(_OF_PHRASES, "tags"),
    **dict.fromkeys(_OF_GRAPH, "graph"),
}


def parse_feature(name: str) -> list[tuple[str, int]]:
    """The feature's attributes, each with its offset."""
    parts = []
    for text in name.split("&"):
        part = _PART.fullmatch(text)
        if not part or part[1] not in SOURCES:
            raise SdpError(
                f"Unknown feature {name!r}. Write it like 'form', 'tag[-1]' or 'suffix3&shape', "
                f"with these attributes: {', '.join(SOURCES)}."
            )
        parts.append((part[1], int(part[2] or 0)))
    return parts


def sources_of(features: Iterable[str]) -> set[str]:
    """The fields of `Sentence` that these features read."""
    attributes = {attribute for name in features for attribute, _ in parse_feature(name)}
    sources = {SOURCES[attribute] for attribute in attributes}
    return sources | {"lemmas"} if attributes & _OF_PHRASES.keys() else sources


def readable_features(features: Iterable[str], sources: set[str]) -> list[str]:
    """Those of the features that read nothing but `sources`."""
    return [name for name in features if sources_of([name]) <= sources]


class WordFeatures:
    """The features of all words of some sentences, which lie end to end."""

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        self._sentences = sentences
        self._attributes: dict[str, np.ndarray] = {}
        self.lengths = [len(sentence) for sentence in sentences]
        sizes = np.array(self.lengths, np.int64)
        self.words_before = np.arange(sizes.sum()) - np.repeat(sizes.cumsum() - sizes, sizes)
        self.words_after = np.repeat(sizes, sizes) - self.words_before - 1

    def columns(
        self, features: Iterable[str], rows: np.ndarray | slice = slice(None)
    ) -> dict[str, list[str]]:
        columns = {}
        for name in features:
            parts = [self._shifted(*part)[rows].tolist() for part in parse_feature(name)]
            columns[name] = parts[0] if len(parts) == 1 else list(map("&".join, zip(*parts)))
        return columns

    def _shifted(self, attribute: str, offset: int) -> np.ndarray:
        if attribute not in self._attributes:
            self._attributes[attribute] = np.array(self._values(attribute), object)
        values = self._attributes[attribute]
        if offset:
            values = np.roll(values, -offset)
            values[self.words_before < -offset] = BEFORE
            values[self.words_after < offset] = AFTER
        return values

    @cached_property
    def _words(self) -> list[str]:
        return [word for sentence in self._sentences for word in sentence.words]

    def _values(self, attribute: str) -> list[str]:
        if attribute in _OF_FORM:
            return list(map(_OF_FORM[attribute], self._words))
        if attribute in _OF_GRAPH:
            of_graph = _OF_GRAPH[attribute]
            return [v for s in self._sentences for v in of_graph(s.words, s.graph or SemGraph())]
        if attribute in _OF_PHRASES:
            tags, lemmas = (self._shifted(name, 0).tolist() for name in ("tag", "lemma"))
            of_phrases, bounds = _OF_PHRASES[attribute], pairwise([0, *accumulate(self.lengths)])
            return [v for a, b in bounds for v in of_phrases(tags[a:b], lemmas[a:b])]
        source = SOURCES[attribute]
        given = [v for s in self._sentences for v in getattr(s, source) or [""] * len(s)]
        return list(map(_OF_FORM["form"], given))
