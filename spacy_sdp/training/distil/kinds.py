"""Makes up sentences with their DM graphs, of kinds that the teacher gets wrong too.

They are headlines, gapping, short lines, infinitives of use and legal sentences, each with its
look-alikes. Patterns join phrases of a treebank, so the graphs are known and need no parser.
"""

import random
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from functools import cache, partial
from itertools import accumulate
from typing import Any, TypeVar

from spacy.tokens import Doc
from spacy.vocab import Vocab

from ...doc.reading import read_english
from ...doc.segments import Segment
from ...graph import SemGraph, Sentence
from ...pipeline.gold import split_graph
from .generation import third_person
from .homographs import TRANSITIVE
from .kinds_patterns import KINDS, PARALLEL_SUBJECTS, PATTERNS, WORDS
from .kinds_phrases import OPEN, Pattern, Phrase, Senses, word_class
from .kinds_stock import Clause, Stock

T = TypeVar("T")

# The sense of the word that stands for a verb that is left out.
GAP = "ellipsis_ref:e-u"

_ARTICLES = ("the", "a", "an")
_PARTICLES = frozenset(["up", "down", "out", "off", "back", "away", "over", "aside", "forward"])
_SMALL_IN_TITLES = frozenset([*_ARTICLES, "of", "in", "on", "at", "to", "for", "and", "'s"])
_TAKE_TOOLS = frozenset(["use", "install", "design", "develop", "build", "operate", "introduce"])
# What stands before each later clause in gapping.
_JOINTS = (
    [["and"]] * 9 + [[", and"]] * 4 + [[",", "and"], [",", ", and"]] * 2 + [[";"], [","], ["but"]]
)
_HOMOGRAPH_WEIGHT = 3
_TITLE_CASE_SHARE = 0.6
_MAX_LENGTH = 70


class _OutOfStock(Exception):
    """The treebank has no phrase of the kind that a pattern needs."""


def generate_kinds(treebank: list[Sentence], count: int, seed: int = 0) -> list[Sentence]:
    """Up to `count` different sentences, in the words that the parser reads. An id names the kind.

    The treebank needs lemmas, Penn tags, DM's labels and senses.
    """
    rng, vocab = random.Random(seed), Vocab()
    writer = _Writer(treebank, rng)
    sentences: dict[tuple[str, ...], Sentence] = {}
    for kind in rng.choices(list(KINDS), list(KINDS.values()), k=2 * count if writer.verbs else 0):
        try:
            phrase = writer.draw(kind)
        except _OutOfStock:
            continue
        if len(phrase.words) <= _MAX_LENGTH:
            as_title = kind == "headline" and rng.random() < _TITLE_CASE_SHARE
            sentence = _as_read(phrase, _spelt(phrase.words, as_title), vocab)
            sentence.id = f"{kind}-{len(sentences)}"
            sentences.setdefault(tuple(sentence.words), sentence)
        if len(sentences) == count:
            break
    return list(sentences.values())


def _spelt(words: list[str], as_title: bool) -> list[str]:
    spelt = []
    for i, (word, following) in enumerate(zip(words, [*words[1:], ""])):
        if word == "a(n)":
            word = "an" if following.lower().startswith(tuple("aeio")) else "a"
        is_capital = i == 0 or (as_title and word not in _SMALL_IN_TITLES)
        spelt.append(word[0].upper() + word[1:] if is_capital else word)
    return spelt


def _as_read(phrase: Phrase, words: list[str], vocab: Vocab) -> Sentence:
    graph = SemGraph([e for e in phrase.edges if e[1] != OPEN], [phrase.head], phrase.senses)
    indices = list(range(len(words)))
    segment = read_english(Segment(Doc(vocab, words), indices, words))
    moved = segment.indices != indices
    return Sentence(segment.words, split_graph(graph, [segment])[0] if moved else graph)


def _without_articles(phrase: Phrase) -> Phrase:
    words = enumerate(phrase.words)
    return phrase.reordered([i for i, word in words if word not in _ARTICLES or i == phrase.head])


def _is_bare(noun: Phrase) -> bool:
    """As in a headline: no determiner but an article, and no pronoun."""
    return all(
        word_class(sense) not in ("q", "pron") or noun.words[i] in _ARTICLES
        for i, sense in noun.senses.items()
    )


def _is_compound(noun: Phrase) -> bool:
    return _is_bare(noun) and (noun.head - 1, noun.head, "compound") in noun.edges


def _grouped(items: Iterable[T], key: Callable[[T], Hashable]) -> list[list[T]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())


def _verb(clause: Clause) -> str:
    return clause.predicate.words[0]


def _shape(clause: Clause) -> Hashable:
    """Predicates of one shape can share their verb."""
    words, edges, senses, _ = clause.predicate
    roles = sorted(label for a, b, label in edges if 0 in (a, b))
    second = word_class(senses.get(1, ""))
    return words[0], senses[0], *roles, words[1] if second in ("", "p") else second in ("q", "pron")


def _can_gap(clause: Clause) -> bool:
    words, edges, senses, _ = clause.predicate
    classes = [word_class(senses.get(i, "")) for i in range(len(words))]
    # Before a name or an adverb, the second subject would read as part of a phrase.
    return (
        1 < len(words) < 7
        and classes[-1] in ("n", "named")
        and classes[1] not in ("named", "pron")
        and "v" not in classes[1:]
        and _PARTICLES.isdisjoint(words)
        and not {"and", "or", "that"} & {*words}
        and sum(b == OPEN for _, b, _ in edges) == 1
    )


def _starts_clearly(predicate: Phrase) -> bool:
    """Whether the word after the verb could not be taken for a part of the subject."""
    return word_class(predicate.senses.get(1, "")) in ("q", "card", "p", "")


class _Writer:
    """Draws a phrase by its name: from the patterns, a word list, or the treebank."""

    def __init__(self, treebank: list[Sentence], rng: random.Random) -> None:
        self.rng, self.senses = rng, Senses(treebank)
        self.stock = stock = Stock(treebank)
        self.pattern = cache(Pattern)
        self.verbs = verbs = [c for c in stock.active if self.senses.count(_verb(c), "v")]
        everyday = self._pool(list(map(self._everyday, TRANSITIVE)))
        # A verb alone could as well be a noun, or have lost its object.
        short = [c for c in verbs if 1 < len(c.predicate.words) < 7]
        nouns = stock.singulars + stock.plurals
        self.short = self._mixed(self._clauses(short), everyday, 0.25)
        self.any = self._clauses([c for c in verbs if len(c.predicate.words) > 1])
        self.terse = self._clauses([c for c in short if _is_bare(c.predicate)])
        self.gappable = self._gappable(filter(_can_gap, short))
        passive = self._clauses([c for c in stock.passive if len(c.predicate.words) < 7])
        adjectival = self._clauses([c for c in stock.adjectival if len(c.predicate.words) < 4])
        singular, plural = (
            self._nouns([_without_articles(noun) for noun in pool if _is_bare(noun)])
            for pool in (stock.singulars, stock.plurals)
        )
        self.sources: dict[str, Callable[[], Phrase]] = {
            "noun": self._nouns(nouns),
            "singular": singular,
            "plural": plural,
            "compound": self._nouns([_without_articles(n) for n in nouns if _is_compound(n)]),
            "the_compound": self._nouns([n for n in nouns if _is_compound(n)]),
            "modified": self._nouns([n for n in stock.modified if len(n.words) < 9]),
            "terse_modified": self._nouns(
                [_without_articles(n) for n in stock.modified if _is_bare(n) and len(n.words) < 8]
            ),
            "name": self._nouns([n for n in stock.names if n.words[0].istitle()]),
            "one_name": self._nouns(
                [n for n in stock.names if len(n.words) == 1 and n.words[0].istitle()]
            ),
            "used_thing": self._nouns(self._tools()),
            "tools": lambda: self._word(third_person(self.draw("tool").words[0]), "n"),
            "adverbial": self._pool(_grouped(stock.adverbials, lambda p: p.words[0]), 0.7),
            "do": lambda: self.short().predicate,
            "long_do": lambda: self.any().predicate,
            "does": lambda: self._present(self.short(), False),
            "did": lambda: self._past(self.short()),
            "terse_do": lambda: _without_articles(self.terse().predicate),
            "terse_does": lambda: _without_articles(self._present(self.terse(), False)),
            "done": lambda: passive().predicate,
            "only_done": lambda: passive().predicate.reordered([0]),
            "terse_done": lambda: _without_articles(passive().predicate),
            "adjective": lambda: adjectival().predicate,
            "clause": lambda: self._clause(self.short(), "agent"),
            "terse_clause": lambda: _without_articles(self._clause(self.terse(), "bare_agent")),
            "terse_passive": partial(
                self._stative, passive, "{subject} {rest} | rest rest<subject"
            ),
            "label_passive": partial(
                self._stative, passive, "{subject} : {rest} | rest rest<subject"
            ),
            "label_adjective": partial(
                self._stative, adjectival, "{subject} : {rest} | rest rest<subject"
            ),
            "transitive": self._transitive,
            "gapped": self._gapped,
        }

    def draw(self, name: str) -> Phrase:
        if name in PATTERNS:
            return self._fill(self.rng.choice(PATTERNS[name]))
        if name in WORDS:
            kind, words = WORDS[name]
            return self._word(self.rng.choice(words), kind)
        return self.sources[name]()

    def _fill(self, pattern: str, **given: Phrase) -> Phrase:
        return self.pattern(pattern).fill(
            lambda name: given.get(name) or self.draw(name), self.senses, self.rng
        )

    def _word(self, word: str, kind: str) -> Phrase:
        return Phrase([word], [], {0: self.senses.usual(word, kind)}, 0)

    def _pool(
        self, groups: list[list[T]], power: float = 0.5, boost: Callable[[T], Any] | None = None
    ) -> Callable[[], T]:
        """Draws between by type and by token, so that rare words are seen and common ones lead."""
        weights = list(
            accumulate(
                len(group) ** power * (_HOMOGRAPH_WEIGHT if boost and boost(group[0]) else 1)
                for group in groups
            )
        )

        def draw() -> T:
            if not groups:
                raise _OutOfStock
            return self.rng.choice(self.rng.choices(groups, cum_weights=weights)[0])

        return draw

    def _mixed(self, one: Callable[[], T], other: Callable[[], T], share: float) -> Callable[[], T]:
        return lambda: other() if self.rng.random() < share else one()

    def _clauses(self, clauses: list[Clause]) -> Callable[[], Clause]:
        return self._pool(_grouped(clauses, _verb), boost=lambda c: self._is_homograph(_verb(c)))

    def _nouns(self, nouns: list[Phrase]) -> Callable[[], Phrase]:
        groups = _grouped(nouns, lambda noun: noun.words[noun.head])
        return self._pool(groups, boost=lambda noun: self._is_homograph(noun.words[noun.head]))

    def _is_homograph(self, word: str) -> bool:
        forms = (word, third_person(word), word.removesuffix("s"))
        return all(any(self.senses.count(form, kind) > 1 for form in forms) for kind in "nv")

    def _everyday(self, entry: str) -> list[Clause]:
        verb, *nouns = entry.split()
        transitive = f"{verb} {{thing}} | {verb}=v {verb}>1>_ {verb}>2>thing"
        return [Clause(self._fill(transitive, thing=self._word(noun, "n"))) for noun in nouns]

    def _tools(self) -> list[Phrase]:
        """Nouns for what people use and build, unless they take an infinitive as "plan" does."""
        objects = (
            (clause.predicate.words[b], clause.predicate.senses.get(b, ""))
            for clause in self.verbs
            if _verb(clause) in _TAKE_TOOLS
            for a, b, label in clause.predicate.edges
            if (a, label) == (0, "ARG2")
        )
        return [
            self._word(word, sense)
            for word, sense in objects
            if sense in ("n:x", "n_of:x-x") and word.islower() and not word.endswith(("s", "ing"))
            if not self.senses.takes_clause(word) and word != "time"
        ]

    def _present(self, clause: Clause, is_plural: bool) -> Phrase:
        verb = _verb(clause)
        return clause.predicate.starting_with(verb if is_plural else third_person(verb))

    def _past(self, clause: Clause) -> Phrase:
        past = self.stock.past(_verb(clause))
        if past is None:
            return self._fill("will {rest} | rest rest<_", rest=clause.predicate)
        return clause.predicate.starting_with(past)

    def _clause(self, clause: Clause, agent: str) -> Phrase:
        """In the present tense, with its own subject if it has one."""
        subject, is_plural = clause.subject, clause.is_plural
        if subject is None or (agent == "bare_agent" and not _is_bare(subject)):
            is_plural = self.rng.random() < 0.35
            subject = self.draw("plural_agent" if is_plural else agent)
        rest = self._present(clause, is_plural)
        return self._fill("{subject} {rest} | rest rest<subject", subject=subject, rest=rest)

    def _stative(self, pool: Callable[[], Clause], pattern: str) -> Phrase:
        rest, subject, _ = pool()
        if subject is None or not _is_bare(subject):
            subject = self.draw("bare")
        return _without_articles(self._fill(pattern, subject=subject, rest=rest))

    def _transitive(self) -> Phrase:
        """A verb in the past tense with a plain object that is still to come."""
        phrase = self._past(self.gappable()[0])
        verb = phrase.head
        roles = [label for a, b, label in phrase.edges if a == verb and b != OPEN]
        if roles != ["ARG2"] or verb + 1 not in phrase.senses:
            return self._transitive()
        return phrase.reordered(list(range(verb + 1)))

    def _gappable(self, clauses: Iterable[Clause]) -> Callable[[], list[Clause]]:
        """Draws three predicates with one verb."""
        groups = [group for group in _grouped(clauses, _shape) if len(group) > 1]
        groups += [self._everyday(entry) for entry in TRANSITIVE if entry.count(" ") > 1]
        weights = list(accumulate(len(group) ** 0.4 for group in groups))

        def draw() -> list[Clause]:
            if self.rng.random() < 0.3:
                verb = self.rng.choice(WORDS["choosing"][1])
                pattern = f"{verb} {{goods}} | {verb}=v {verb}>1>_ {verb}>2>goods"
                goods = self.rng.choice(["stuff", "stuff", "some_thing", "amount", "mass"])
                return [Clause(self._fill(pattern, goods=self.draw(goods))) for _ in range(3)]
            group = self.rng.choices(groups, cum_weights=weights)[0]
            return (self.rng.sample(group, min(3, len(group))) * 2)[:3]

        return draw

    def _gapped(self) -> Phrase:
        """The conjunction or comma before a later subject has the edges of the missing verb."""
        rng, clauses = self.rng, self.gappable()
        first, later, is_plural = rng.choice(PARALLEL_SUBJECTS)
        subjects = [self.draw(name) for name in (first, later, later)]
        own = [c.subject for c in clauses if c.subject and _starts_clearly(c.predicate)]
        if len(own) == len(clauses) and rng.random() < 0.6:
            subjects, is_plural = own, clauses[0].is_plural
        is_past = rng.random() < 0.65
        rest = self._past(clauses[0]) if is_past else self._present(clauses[0], is_plural)
        whole = self._fill("{one} {rest} | rest rest<one", one=subjects[0], rest=rest)
        last = whole.head
        for joint, subject, clause in zip(rng.choice(_JOINTS), subjects[1:], clauses[1:]):
            *commas, word = joint.split()
            pause = ", " if word != "," and rng.random() < (0.8 if word == ";" else 0.08) else ""
            gap = clause.predicate.starting_with(word)
            gap = gap._replace(senses=gap.senses | {0: GAP})
            part = self._fill(f"{{one}} {pause}{{gap}} | gap gap<one", one=subject, gap=gap)
            others = [i for i in range(len(part.words)) if i != part.head]
            part = part.reordered([part.head, *others])
            place = len(whole.words) + len(commas)
            pattern = " ".join(["{whole}", *commas, "{part} | whole"])
            whole = self._fill(pattern, whole=whole, part=part)
            whole.edges.append((last, place, f"_{word}_c" if word.isalpha() else "conj"))
            last = place
        return whole
