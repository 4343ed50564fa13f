"""The classes that a role labeler learns, and the lemma and possible rolesets of each word."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from .analysis import Analysis
from .frame_files import Alias
from .lemmas import Lemmatiser

# Rarer rolesets share one vector, which so learns what to make of a word that was never seen.
_MIN_ROLESET_COUNT = 3
# In a word class with this share of predicates, a word that no table has may be one too.
_OPEN_SHARE = 0.5
_MAX_CACHED_WORDS = 100_000
_PENN_CLASSES = {"V": "VERB", "N": "NOUN", "J": "ADJ"}


class Entry(NamedTuple):
    lemma: str
    rolesets: Sequence[str]  # "" is a predicate whose roleset cannot be told
    rows: Sequence[int]  # of the rolesets' vectors


@dataclass
class Lexicon:
    edge_labels: list[str] = field(default_factory=list)
    # Those that a predicate has once at most.
    single_labels: list[str] = field(default_factory=list)
    # Pairs of a universal tag and the corpus's own.
    tags: list[Sequence[str]] = field(default_factory=list)
    types: list[str] = field(default_factory=list)
    knows_happened: bool = False
    # Those with a vector of their own.
    rolesets: list[str] = field(default_factory=list)
    # By word class, then by lemma.
    candidates: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    # For each open word class, what follows an unknown lemma in its roleset, if anything can.
    open_classes: dict[str, str | None] = field(default_factory=dict)
    lemmatiser: Lemmatiser = field(default_factory=Lemmatiser)

    def __post_init__(self) -> None:
        self.tag_number = {(pos, tag): i for i, (pos, tag) in enumerate(self.tags)}
        self._row = {roleset: i for i, roleset in enumerate(self.rolesets, 1)}
        self._dictionary = {name: frozenset(words) for name, words in self.candidates.items()}
        self._entries: dict[tuple[str, int], Entry] = {}

    def entry(self, word: str, tag_number: int) -> Entry:
        entry = self._entries.get((word, tag_number))
        if entry is None:
            pos, tag = self.tags[tag_number]
            dictionary = self._dictionary.get(_word_class(pos, tag), frozenset())
            entry = self.entry_of(self.lemmatiser.lemma(word, f"{pos} {tag}", dictionary), pos, tag)
            if len(self._entries) >= _MAX_CACHED_WORDS:
                self._entries.clear()
            self._entries[word, tag_number] = entry
        return entry

    def entry_of(self, lemma: str, pos: str, tag: str) -> Entry:
        word_class, key = _word_class(pos, tag), lemma.lower()
        rolesets = self.candidates.get(word_class, {}).get(key, [])
        if not rolesets and word_class in self.open_classes:
            ending = self.open_classes[word_class]
            rolesets = [key + ending if ending and key.isalpha() else ""]
        return Entry(lemma, rolesets, [self._row.get(roleset, 0) for roleset in rolesets])

    def to_data(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Lexicon":
        return cls(**{**data, "lemmatiser": Lemmatiser(**data["lemmatiser"])})


def learn_lexicon(corpus: Sequence[Analysis], aliases: Sequence[Alias] = ()) -> Lexicon:
    graphs = [each.graph for each in corpus if each.graph is not None]
    labels = Counter(edge.label for graph in graphs for edge in graph.edges)
    per_predicate = (Counter((e.head, e.label) for e in graph.edges) for graph in graphs)
    repeats = Counter(label for found in per_predicate for (_, label), n in found.items() if n > 1)
    rolesets = Counter(sense for graph in graphs for sense in graph.senses.values())
    tags = Counter(pair for each in corpus for pair in zip(each.pos, each.tags) if any(pair))
    seen, open_classes = _seen_rolesets(corpus)
    lemmatiser = Lemmatiser.learn(
        (word, f"{pos} {tag}", lemma)
        for each in corpus
        for word, pos, tag, lemma in zip(each.words, each.pos, each.tags, each.lemmas)
        if lemma
    )
    if lemmatiser.known and aliases:
        lemmatiser.known["VERB"] = _irregular_verbs(aliases)
    return Lexicon(
        edge_labels=[label for label, _ in labels.most_common()],
        single_labels=[label for label, count in labels.items() if repeats[label] < count / 100],
        tags=[pair for pair, _ in tags.most_common()] or [("", "")],
        types=sorted({name for each in corpus for name in each.types if name}),
        knows_happened=any(each.happened for each in corpus),
        rolesets=[name for name, count in rolesets.most_common() if count >= _MIN_ROLESET_COUNT],
        candidates=_with_aliases(seen, aliases, rolesets),
        open_classes=open_classes,
        lemmatiser=lemmatiser,
    )


def _irregular_verbs(aliases: Sequence[Alias]) -> dict[str, str]:
    """Such as "sang", which a small corpus may lack, from the frame files' examples."""
    words = {alias.lemma.partition("_")[0] for alias in aliases if alias.pos == "VERB"}
    own = {(alias.roleset, alias.lemma) for alias in aliases}
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for alias in aliases:
        for form in alias.forms - words if alias.pos == "VERB" else ():
            lemma = alias.lemma.partition("_")[0]
            is_regular = form.endswith(("ing", "s")) or form.endswith("ed") and len(form) > 4
            is_similar = len(form) > 2 and form[0] == lemma[0] and abs(len(form) - len(lemma)) < 4
            if is_similar and not is_regular and (alias.roleset, form) not in own:
                found[form][lemma] += 1
    return {form: lemmas.most_common(1)[0][0] for form, lemmas in sorted(found.items())}


def _word_class(pos: str, tag: str) -> str:
    return pos or _PENN_CLASSES.get(tag[:1], tag[:1])


def _seen_rolesets(
    corpus: Sequence[Analysis],
) -> tuple[dict[str, dict[str, list[str]]], dict[str, str | None]]:
    counts: Counter[tuple[str, str, str]] = Counter()
    words: Counter[str] = Counter()
    for each in corpus:
        if each.graph is not None:
            classes = list(map(_word_class, each.pos, each.tags))
            words.update(classes)
            for i, sense in predicates_of(each).items():
                counts[classes[i], (each.lemmas[i] or each.words[i]).lower(), sense] += 1
    seen: dict[str, dict[str, list[str]]] = defaultdict(dict)
    predicates: Counter[str] = Counter()
    endings: dict[str, Counter[str | None]] = defaultdict(Counter)
    for (word_class, lemma, sense), count in counts.most_common():
        seen[word_class].setdefault(lemma, []).append(sense)
        predicates[word_class] += count
        endings[word_class][sense[len(lemma) :] if sense.startswith(f"{lemma}.") else None] += 1
    # Without tags, any word may be a predicate.
    is_open = (name for name in seen if not name or predicates[name] > _OPEN_SHARE * words[name])
    return dict(seen), {name: endings[name].most_common(1)[0][0] for name in is_open}


def predicates_of(analysis: Analysis) -> dict[int, str]:
    """Each predicate's roleset, or "" where the graph has roles for it but none."""
    graph = analysis.graph
    if graph is None:
        return {}
    return {**{edge.head: "" for edge in graph.edges if edge.score == 1}, **graph.senses}


def _with_aliases(
    seen: dict[str, dict[str, list[str]]], aliases: Iterable[Alias], counts: Counter[str]
) -> dict[str, dict[str, list[str]]]:
    """A word gains the frame files' rolesets that were learnt, and their likeliest if it has none.

    That is the corpus's most frequent, or else a verb's, or else the first.
    """
    ranked = sorted(aliases, key=lambda a: (-counts[a.roleset], not a.is_verbal, a.roleset[-2:]))
    for alias in ranked:
        if alias.lemma.replace("-", "").isalpha():
            rolesets = seen.setdefault(alias.pos, {}).setdefault(alias.lemma, [])
            is_learnt = counts[alias.roleset] >= _MIN_ROLESET_COUNT
            if not rolesets or (is_learnt and alias.roleset not in rolesets):
                rolesets.append(alias.roleset)
    return seen
