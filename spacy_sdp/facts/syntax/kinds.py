"""Each word's part of speech, from its sense, its edges and its neighbours."""

from copy import copy
from functools import lru_cache
from operator import itemgetter

from ..english import lexicon
from ..english.inflection import is_base, is_gerund, is_participle, is_past, is_surely_past
from ..english.lexicon import word_set
from ..passages.text import Link, Text
from ..rules import Log

# ADJECTIVE covers adverbs, and PREPOSITION covers subordinators, as their edges are alike.
UNLINKED, NOUN, VERB, ADJECTIVE, PREPOSITION, MODAL, NEGATION, CONJUNCTION, OTHER = range(9)

# The score of an edge that a repair adds on good, but not sure, evidence.
LIKELY = 0.8

_BY_SENSE = {
    "v": VERB,
    "a": ADJECTIVE,
    "p": PREPOSITION,
    "x": PREPOSITION,
    "c": CONJUNCTION,
    **dict.fromkeys(["much-many", "little-few", "ord", "card", "polite"], ADJECTIVE),
    **dict.fromkeys(["q", "x_deg", "x_comp", "comp", "superl", "greet", "neg", "ellipsis"], OTHER),
}
_MARKERS = lexicon.PREPOSITIONS | lexicon.SUBORDINATORS
_ADVERBS = lexicon.ADVERBS | lexicon.PLACES | lexicon.PARTICLES
_NEVER_VERBS = (
    _MARKERS
    | _ADVERBS
    | lexicon.AUXILIARIES
    | lexicon.COORDINATORS
    | lexicon.CONNECTIVES
    | lexicon.DETERMINERS
    | lexicon.PRONOUNS
    | set(lexicon.OWNERS)
    | lexicon.QUESTION_WORDS
    | lexicon.NOT
    | {"ago"}
) - {"like", "back", "provided"}
_FULL_VERBS = lexicon.BE | lexicon.HAVE | lexicon.DO
_BEFORE_BASES = lexicon.MODALS | lexicon.DO | {"please"}
_PASSED_OVER = lexicon.ADVERBS | lexicon.NOT
_RAISING = word_set("seem appear need tend begin start continue happen look sound keep")
_NOUN_MARKS = frozenset({"BV", "poss"})
_NO_VERB_LABELS = frozenset({"compound", "poss", "mwe"})


class Words:
    """A working copy of a Text, with its edges by word and the kind of each word."""

    def __init__(self, text: Text, log: Log) -> None:
        self.text = text = copy(text)
        text.words, text.lemmas = self.words, self.lemmas = text.words[:], text.lemmas[:]
        text.forms, text.spaced = text.forms[:], text.spaced[:]
        self.log, self.length, self.tops = log, text.length, text.tops
        if text.item:
            log.add("list-item", text.item_head, text.item_governor, text.item_head)
        # The label and the score of each predicate's PropBank roles, by their words.
        self.roles: dict[int, dict[int, tuple[str, float]]] = {}
        for head, dep, label, score in text.role_links:
            self.roles.setdefault(head, {})[dep] = label, score
        # The closing bracket of each opening one, and the other way round.
        self.asides = _pair_asides(self.words) if "(" in self.words else {}
        self.openings = {closing: opening for opening, closing in self.asides.items()}
        # The repair that is at work, and the verb that each gap stands for.
        self.repair = ""
        self.gaps: dict[int, int] = {}
        self.outgoing: list[list[Link]] = [[] for _ in self.words]
        self.incoming: list[list[Link]] = [[] for _ in self.words]
        # Where each label leads from a word. Of two edges with one label, the surer counts.
        self.targets: list[dict[str, int]] = [{} for _ in self.words]
        for link in sorted(text.links, key=itemgetter(3)):
            head, dep, label, _ = link
            if head != dep and not (label in ("ARG1", "ARG2") and _is_mark(self.words[dep])):
                self.outgoing[head].append(link)
                self.incoming[dep].append(link)
                self.targets[head][label] = dep
        self.kinds = [UNLINKED] * len(self.words)
        determined = {dep for _, dep, label, _ in text.links if label in _NOUN_MARKS}
        for i, (targets, incoming) in enumerate(zip(self.targets, self.incoming)):
            # Half of all words are settled by the first two cases.
            if "BV" in targets:
                self.kinds[i] = OTHER
            elif (
                i in determined
                and "ARG2" not in targets
                and "ARG1" not in targets
                or self.words[i] in ("may", "will")
                and self._is_name(i)
            ):
                self.kinds[i] = NOUN
            elif targets or incoming or i in self.tops or self._is_lone_verb(i):
                self.kinds[i] = self._kind(i)

    def add(self, head: int, dep: int, label: str, score: float) -> None:
        if head != dep:
            link = head, dep, label, score
            self.outgoing[head].append(link)
            self.incoming[dep].append(link)
            self.targets[head][label] = dep
            if self.repair:
                self.note(head, dep)

    def note(self, head: int, dep: int) -> None:
        for word in {head, dep}:
            self.log.add(self.repair, word, head, dep)

    def remove(self, link: Link) -> None:
        head, dep, _, _ = link
        self.outgoing[head].remove(link)
        self.incoming[dep].remove(link)
        self.targets[head] = {label: other for _, other, label, _ in self.outgoing[head]}

    def cut_outgoing(self, word: int) -> None:
        for link in self.outgoing[word][:]:
            self.remove(link)

    def cut(self, word: int) -> None:
        for link in self.incoming[word] + self.outgoing[word]:
            self.remove(link)

    def move_top(self, new: int, *old: int | None) -> None:
        self.tops = [new if top in old else top for top in self.tops]

    def make_plain(self, verb: int, lower: int) -> None:
        """Turns a verb into an auxiliary of `lower`, which has no edges."""
        for link in self.incoming[verb] + self.outgoing[verb]:
            self.remove(link)
            if link[1] == verb:
                self.add(link[0], lower, link[2], link[3])
        self.kinds[verb] = UNLINKED
        self.move_top(lower, verb)

    def has_incoming(self, word: int, label: str) -> bool:
        return any(link[2] == label for link in self.incoming[word])

    def first_word(self, word: int) -> int:
        """The start of a multi-word entry such as "because of", whose edges one word carries."""
        while self.targets[word].get("mwe") == word - 1:
            word -= 1
        return word

    def name(self, word: int) -> str:
        """The word, or the whole of its multi-word entry."""
        if "mwe" not in self.targets[word]:
            return self.words[word]
        name = " ".join(self.words[self.first_word(word) : word + 1])
        return "in order to" if name == "in order" else name

    def word_before(self, i: int) -> int:
        """The word on the left, past any adverbs and "not"."""
        i -= 1
        while self.words[i] in _PASSED_OVER or self.words[i].endswith("ly"):
            i -= 1
        return i

    def _kind(self, i: int) -> int:
        word, targets, sense = self.words[i], self.targets[i], self.text.senses[i]
        if "neg" in targets and "ARG2" not in targets:
            return NEGATION
        if "ARG1" in targets and "ARG2" not in targets and self._is_modal(i):
            return MODAL
        if not targets and self.incoming[i] and self.incoming[i][0][2] == "mwe":
            return VERB if word == "thank" else OTHER
        if word in _FULL_VERBS and ("ARG1" in targets or "ARG2" in targets):
            return VERB
        if word in lexicon.NOT:
            return OTHER
        if word in lexicon.PRONOUNS:
            return NOUN
        kind = None if sense is None else _kind_of_sense(sense)
        if kind == VERB and word not in _NEVER_VERBS:
            return VERB
        if is_participle(word) and targets.get("ARG2", i) < i and word not in _NEVER_VERBS:
            # Only a passive has its ARG2 before it.
            return VERB
        # A sense is a guess too, and a missed verb is a missed fact.
        may_be_verb = word not in _NEVER_VERBS and _NO_VERB_LABELS.isdisjoint(targets)
        if may_be_verb and self._must_be_verb(i):
            return VERB
        if kind is None or kind == VERB or (word in _MARKERS and "ARG2" in targets):
            return self._guess(i)
        if kind == ADJECTIVE and "ARG1" not in targets and (sense or "").startswith("card"):
            return NOUN
        return kind

    def _is_lone_verb(self, i: int) -> bool:
        return i in self.roles and self.text.tags[i] == "VERB" and self.words[i] not in _NEVER_VERBS

    def _is_name(self, i: int) -> bool:
        """Whether "May" or "Will" is a month or a person."""
        forms, after = self.text.forms, self.words[i + 1]
        if not forms[i].istitle() or after in lexicon.SUBJECT_PRONOUNS | lexicon.NOT:
            return False
        is_before_tense = after in lexicon.TENSED_AUXILIARIES
        is_before_tense |= is_surely_past(after)
        is_inside = i > 0 and (forms[i - 1].islower() or forms[i - 1][0].isdigit())
        return is_before_tense or is_inside or not after[:1].isalpha()

    def _is_modal(self, i: int) -> bool:
        word, after = self.words[i], self.words[i + 1]
        if word in lexicon.MODALS:
            return not self.has_incoming(i, "BV")
        if word in ("need", "dare"):
            return after in lexicon.NOT
        if word not in lexicon.HALF_MODALS or self.targets[i]["ARG1"] < i:
            return False
        if word == "better":
            return self.words[i - 1] in ("had", "'d")
        return after in lexicon.TO or word in ("gonna", "gotta")

    def _must_be_verb(self, i: int) -> bool:
        """By its tag, or without tags by the word before it."""
        word, targets, tag = self.words[i], self.targets[i], self.text.tags[i]
        if not word[0].isalpha() or any(link[2] in _NOUN_MARKS for link in self.incoming[i]):
            return False
        left, subject = self.word_before(i), targets.get("ARG1", i)
        before = self.words[left]
        if before in _BEFORE_BASES and is_base(word) and self.kinds[left] != NOUN:
            is_subject = any(head > i and label == "ARG1" for head, _, label, _ in self.incoming[i])
            is_subject &= not targets
            is_object = self.targets[left].get("ARG2") == i
            return subject <= i and not (is_subject or is_object or tag == "ADV")
        if tag:
            return tag == "VERB" and subject <= i and before not in lexicon.BE
        if before in ("i", "we", "they", "he", "she"):
            return subject == left and self.words[left - 1] not in lexicon.BE
        has_object = "ARG2" in targets and self.words[i + 1] not in lexicon.COMPLEMENT_MARKERS
        return has_object and before not in lexicon.BE and word not in _MARKERS

    def _guess(self, i: int) -> int:
        """From the edges alone."""
        word, targets = self.words[i], self.targets[i]
        subject = targets.get("ARG1")
        before = self.words[self.word_before(i)]
        has_object = "ARG2" in targets or "ARG3" in targets
        is_determined = any(link[2] in _NOUN_MARKS for link in self.incoming[i])
        if subject is None and not has_object:
            is_weather = before == "it" and not self.incoming[i - 1]
            is_bare = before == "to" and not self.targets[i - 1] and is_base(word)
            is_verb = is_weather or is_bare or (is_gerund(word) and before in lexicon.PREPOSITIONS)
            is_verb = is_verb or ("subord" in targets and (is_gerund(word) or is_participle(word)))
            is_modified = is_determined or "compound" in targets or self.has_incoming(i, "compound")
            return VERB if is_verb and not is_modified and word not in _NEVER_VERBS else NOUN
        if word in lexicon.COORDINATORS:
            return CONJUNCTION
        if word in _MARKERS:
            return PREPOSITION
        if not word[0].isalpha() or "mwe" in targets:
            return PREPOSITION if has_object else ADJECTIVE
        if is_determined:
            return NOUN
        if word in _NEVER_VERBS:
            return PREPOSITION if has_object else ADJECTIVE
        if is_gerund(word) or is_past(word) or is_participle(word):
            return VERB
        if before in lexicon.BE or any(link[2].startswith("comp_") for link in self.incoming[i]):
            return ADJECTIVE
        if subject is None or has_object:
            return VERB
        if subject > i:
            if self.lemmas[i] in _RAISING:
                return VERB
            return NOUN if self.words[i + 1] in lexicon.COMPLEMENT_MARKERS else ADJECTIVE
        # An adverb after its verb points left as well.
        return VERB if self.kinds[subject] == NOUN and not word.endswith("ly") else ADJECTIVE


def _pair_asides(words: list[str]) -> dict[int, int]:
    pairs, opened = {}, []
    for i, word in enumerate(words):
        if word == "(":
            opened.append(i)
        elif word == ")" and opened and "(" not in words[i - 1][1:]:
            pairs[opened.pop()] = i
    return pairs


@lru_cache(maxsize=1 << 12)
def _kind_of_sense(sense: str) -> int:
    name = sense.partition(":")[0]
    return _BY_SENSE.get(name) or _BY_SENSE.get(name.partition("_")[0], NOUN)


@lru_cache(maxsize=1 << 14)
def _is_mark(word: str) -> bool:
    """Whether it is punctuation or a smiley, and so no argument."""
    return word in ("na", "ta") or (not word.strip(".,!?()-:;") and word not in (":", ";", "-"))
