"""Cuts phrases out of a DM treebank, where they come away with their graphs whole."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...doc.words import plain
from ...graph import Sentence
from .kinds_phrases import OPEN, Phrase, word_class

_MAX_SENTENCE, _MAX_PHRASE, _MAX_BEFORE_NOUN = 40, 13, 4
_WORD = re.compile(r"[A-Za-z0-9$%][\w.,&]*|'s|-")
_NOUN_TAGS = frozenset(["NN", "NNS", "NNP", "NNPS"])
_LAST_TAGS = _NOUN_TAGS | {"PRP", "CD", "RB", "RP", "JJ"}
_BEFORE_NOUN_TAGS = _NOUN_TAGS | {"DT", "JJ", "CD", "PRP$", "POS", "HYPH", "VBN", "VBG"}
# A modifier that follows a phrase can be left behind.
_LOOSE_LABELS = frozenset(["ARG1", "ARG2", "loc", "appos"])
_BE = frozenset(["is", "are", "was", "were", "been", "be"])
_LIGHT_VERBS = frozenset(["be", "have", "do", "say", "go", "get", "let", "seem"])
_NO_MAIN_VERB = ("v_modal", "v_qmodal", "v_id", "v_there")


class Clause(NamedTuple):
    """The predicate starts with its head, which is a lemma if the clause is active."""

    predicate: Phrase
    subject: Phrase | None = None
    is_plural: bool = False


class Stock:
    def __init__(self, treebank: Iterable[Sentence]) -> None:
        self.active: list[Clause] = []
        self.passive: list[Clause] = []
        self.adjectival: list[Clause] = []
        self.singulars: list[Phrase] = []
        self.plurals: list[Phrase] = []
        self.names: list[Phrase] = []
        self.modified: list[Phrase] = []  # nouns with what follows them
        self.adverbials: list[Phrase] = []
        self._pasts: dict[str, Counter[str]] = defaultdict(Counter)
        for sentence in treebank:
            is_annotated = sentence.graph and sentence.tags and sentence.lemmas
            if is_annotated and 0 < len(sentence) <= _MAX_SENTENCE:
                self._add(_Cutter(sentence))

    def past(self, lemma: str) -> str | None:
        return self._pasts[lemma].most_common(1)[0][0] if lemma in self._pasts else None

    def _add(self, cutter: "_Cutter") -> None:
        nouns = {}
        for i, kind in enumerate(cutter.classes):
            if kind in ("n", "named") and cutter.tags[i] in _NOUN_TAGS:
                start = cutter.noun_start(i)
                if noun := cutter.cut(start, i, i):
                    nouns[i] = noun
                    common = self.plurals if cutter.tags[i] == "NNS" else self.singulars
                    (self.names if kind == "named" else common).append(noun)
                if kind == "n" and cutter.tags[i + 1] in ("IN", "TO", "CC"):
                    self.modified += [p for p in cutter.cuts(start, i) if p.head < len(p.words) - 1]
        for i, kind in enumerate(cutter.classes):
            if kind == "p" and cutter.tags[i] == "IN":
                host = cutter.roles[i].get("ARG1", i)
                if cutter.classes[host] == "v" and "ARG2" in cutter.roles[i]:
                    self.adverbials += cutter.cuts(i, i, host)[:1]
            elif kind in ("v", "a") and cutter.words[i].isalpha() and cutter.words[i].islower():
                self._add_clauses(cutter, i, nouns)

    def _add_clauses(self, cutter: "_Cutter", i: int, nouns: dict[int, Phrase]) -> None:
        word, lemma, tag = cutter.words[i], cutter.lemmas[i], cutter.tags[i]
        before = [(label, j) for label, j in cutter.roles[i].items() if j < i]
        if len(before) != 1 or cutter.senses[i].startswith(_NO_MAIN_VERB):
            return
        (role, subject), is_verb = before[0], cutter.classes[i] == "v"
        follows_be = not _BE.isdisjoint(cutter.words[max(0, i - 2) : i])
        if is_verb and role == "ARG1" and tag.startswith("VB"):
            if lemma in _LIGHT_VERBS or not lemma.isalpha() or lemma[0] != word[0]:
                return
            if tag == "VBD" and word not in (lemma + "s", lemma + "ing"):
                self._pasts[lemma][word] += 1
            pool, word = self.active, lemma
        elif follows_be and (is_verb, role, tag) == (True, "ARG2", "VBN"):
            pool = self.passive
        elif follows_be and (is_verb, role, tag) == (False, "ARG1", "JJ"):
            pool = self.adjectival
        else:
            return
        for phrase in filter(_suits_any_subject, cutter.cuts(i, i, subject)):
            is_plural = cutter.tags[subject] in ("NNS", "NNPS")
            pool.append(Clause(phrase.starting_with(word), nouns.get(subject), is_plural))


class _Cutter:
    def __init__(self, sentence: Sentence) -> None:
        assert sentence.graph and sentence.tags and sentence.lemmas
        self.words, self.lemmas = list(map(plain, sentence.words)), sentence.lemmas
        self.tags, self.senses = [*sentence.tags, "."], sentence.graph.senses
        self.classes = [word_class(self.senses.get(i, "")) for i in range(len(sentence))]
        if self.classes[0] != "named" and self.words[0][1:] == self.words[0][1:].lower():
            self.words[0] = "I" if self.words[0] == "I" else self.words[0].lower()
        self.roles: list[dict[str, int]] = [{} for _ in self.words]
        self.touching: list[list[tuple[int, int, str]]] = [[] for _ in self.words]
        for edge in sentence.graph.edges:
            for end in (edge.head, edge.dep):
                self.touching[end].append((edge.head, edge.dep, edge.label))
            if edge.label.startswith("ARG"):
                self.roles[edge.head][edge.label] = edge.dep

    def noun_start(self, noun: int) -> int:
        start = noun
        for i in range(noun - 1, max(-1, noun - 1 - _MAX_BEFORE_NOUN), -1):
            if self.tags[i] not in _BEFORE_NOUN_TAGS or self.tags[start] == "DT":
                break
            if any(a == i and i < b <= noun for a, b, _ in self.touching[i]):
                if self.tags[i] in ("VBN", "VBG") and self.tags[i - 1] != "DT":
                    break
                start = i
        return start

    def cuts(self, start: int, head: int, outside: int | None = None) -> list[Phrase]:
        """The shortest phrase from `start` on, and the longest."""
        found = [p for end in self._ends(head) if (p := self.cut(start, end, head, outside))]
        return found[:1] + found[1:][-1:]

    def _ends(self, head: int) -> Iterator[int]:
        for end in range(head, min(head + _MAX_PHRASE, len(self.words))):
            if not _WORD.fullmatch(self.words[end]):
                return
            following = self.tags[end + 1]
            # A word without edges may be the verb's particle.
            is_break = not following.isalpha() or following == "CC" or self.touching[end + 1]
            if is_break and (end == head or self.tags[end] in _LAST_TAGS):
                yield end

    def cut(self, start: int, end: int, head: int, outside: int | None = None) -> Phrase | None:
        """None unless the words hang together. Edges to the word `outside` are left open."""
        edges = []
        for i in range(start, end + 1):
            is_verb = i == head and self.classes[i] == "v"
            for a, b, label in self.touching[i]:
                if start <= a <= end and start <= b <= end:
                    if b == head and self.senses.get(a, "").endswith("h") and a > head:
                        return None  # It would be the top.
                    if a == i:
                        edges.append((a - start, b - start, label))
                elif a == i:
                    if b == outside and label.startswith("ARG"):
                        edges.append((a - start, OPEN, label))
                    elif label.startswith("ARG") or not is_verb:
                        return None
                elif (i != head and a < start) or not (is_verb or label in _LOOSE_LABELS):
                    return None
        words = self.words[start : end + 1]
        senses = {i - start: self.senses[i] for i in range(start, end + 1) if i in self.senses}
        phrase = Phrase(words, edges, senses, head - start)
        return phrase if all(map(_WORD.fullmatch, words)) and _is_connected(phrase) else None


def _suits_any_subject(predicate: Phrase) -> bool:
    """A second verb would keep its own tense, and a reflexive its own person."""
    return not any(
        head == 0 and label.endswith(("_c", "conj")) for head, _, label in predicate.edges
    ) and not any(word.endswith(("self", "selves")) for word in predicate.words)


def _is_connected(phrase: Phrase) -> bool:
    reached, size = {phrase.head}, 0
    while size < len(reached):
        size = len(reached)
        for a, b, _ in phrase.edges:
            if b != OPEN and (a in reached or b in reached):
                reached.update((a, b))
    return reached.issuperset(phrase.senses)
