"""Counts matches one sentence at a time, and turns the counts into scores."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Set
from dataclasses import dataclass
from typing import Any

from ..graph import SemGraph
from .frames import core_test

ROOT = -1
TOP_LABEL = "<top>"
LENGTH_BINS = ("1", "2", "3", "4", "5-9", "10-")

Arc = tuple[int, int, str]


def graph_arcs(graph: SemGraph) -> set[Arc]:
    """(head, dependent, label) of each edge. A top is an edge from a virtual root."""
    arcs = {(edge.head, edge.dep, edge.label) for edge in graph.edges}
    arcs.update((ROOT, top, TOP_LABEL) for top in graph.tops)
    return arcs


@dataclass
class Counts:
    gold: int = 0
    system: int = 0
    correct: int = 0

    def add(self, gold: Set[Any], system: Set[Any]) -> None:
        self.gold += len(gold)
        self.system += len(system)
        self.correct += len(gold & system)

    def scores(self, prefix: str, scale: float) -> dict[str, float]:
        return {
            f"{prefix}P": _share(self.correct, self.system, scale),
            f"{prefix}R": _share(self.correct, self.gold, scale),
            f"{prefix}F": _share(2 * self.correct, self.gold + self.system, scale),
        }


class Breakdown:
    """Counts for each kind of edge."""

    def __init__(self) -> None:
        self.gold: Counter[str] = Counter()
        self.system: Counter[str] = Counter()
        self.correct: Counter[str] = Counter()

    def add(self, gold: list[str], system: list[str], correct: list[str]) -> None:
        self.gold.update(gold)
        self.system.update(system)
        self.correct.update(correct)

    def scores(self, kinds: Iterable[str], scale: float) -> dict[str, dict[str, float]]:
        rows = {
            kind: Counts(self.gold[kind], self.system[kind], self.correct[kind]) for kind in kinds
        }
        return {
            kind: {"gold": row.gold, "system": row.system, **row.scores("", scale)}
            for kind, row in rows.items()
        }


class Tally:
    """Running counts over a corpus.

    `tops=False` leaves the virtual edges out. `lengths=True` adds a breakdown by edge length,
    for which indices must count from the start of the sentence.
    """

    def __init__(
        self, representation: str = "dm", tops: bool = True, lengths: bool = False
    ) -> None:
        self.is_core = core_test(representation)
        self.tops = tops
        self.sentences = self.labelled_matches = self.unlabelled_matches = 0
        self.words = self.gold_senses = self.sense_errors = 0
        self.labelled, self.unlabelled = Counts(), Counts()
        self.nonlocal_labelled, self.nonlocal_unlabelled = Counts(), Counts()
        self.predications, self.frames, self.senses = Counts(), Counts(), Counts()
        self.by_label = Breakdown()
        self.by_length = Breakdown() if lengths else None

    def add_edges(self, gold: set[Arc], system: set[Arc], ignored: Collection[int] = ()) -> None:
        """Count one sentence's edges, but for those whose dependent is in `ignored`."""
        if ignored or not self.tops:
            gold, system = self._scored(gold, ignored), self._scored(system, ignored)
        gold_pairs, system_pairs = _pairs(gold), _pairs(system)
        self.sentences += 1
        self.labelled_matches += gold == system
        self.unlabelled_matches += gold_pairs == system_pairs
        self.labelled.add(gold, system)
        self.unlabelled.add(gold_pairs, system_pairs)

        sides = (gold, system, gold & system)
        self.by_label.add(*([arc[2] for arc in arcs] for arcs in sides))
        if self.by_length:
            self.by_length.add(*([_length_bin(arc) for arc in arcs] for arcs in sides))

        shared = _words_with_several_heads(gold) | _words_with_several_heads(system)
        gold, system = ({arc for arc in arcs if arc[1] in shared} for arcs in (gold, system))
        self.nonlocal_labelled.add(gold, system)
        self.nonlocal_unlabelled.add(_pairs(gold), _pairs(system))

    def add_frames(self, gold: SemGraph, system: SemGraph, verbs: Collection[int]) -> None:
        """Count the verbs that have outgoing edges, by their core edges, their sense, and both."""
        gold_frames, system_frames = self._frames(gold, verbs), self._frames(system, verbs)
        sides = (gold_frames, system_frames)
        self.frames.add(*sides)
        self.predications.add(*({(verb, core) for verb, core, _ in side} for side in sides))
        self.senses.add(*({(verb, sense) for verb, _, sense in side} for side in sides))

    def add_senses(self, gold: Mapping[int, str], system: Mapping[int, str], length: int) -> None:
        """Count the senses of `length` words. Having no sense is a class like any other."""
        self.words += length
        self.gold_senses += len(gold)
        self.sense_errors += len({word for word, _ in gold.items() ^ system.items()})

    def scores(self, scale: float = 100.0) -> dict[str, Any]:
        """The scores, from 0 to `scale`. Those that the gold graphs do not allow are left out."""
        scores: dict[str, Any] = {
            **self.labelled.scores("L", scale),
            "LM": _share(self.labelled_matches, self.sentences, scale),
            **self.unlabelled.scores("U", scale),
            "UM": _share(self.unlabelled_matches, self.sentences, scale),
            "NLF": self.nonlocal_labelled.scores("", scale)["F"],
            "NUF": self.nonlocal_unlabelled.scores("", scale)["F"],
        }
        if self.predications.gold:
            scores.update(self.predications.scores("P", scale))
        if self.predications.gold and self.gold_senses:
            scores.update(self.frames.scores("F", scale), SF=self.senses.scores("", scale)["F"])
        if self.gold_senses:
            scores["sense_acc"] = _share(self.words - self.sense_errors, self.words, scale)
        labels = sorted(self.by_label.gold | self.by_label.system)
        scores["per_label"] = self.by_label.scores(labels, scale)
        if self.by_length:
            scores["per_length"] = self.by_length.scores(LENGTH_BINS, scale)
        scores["counts"] = {
            "sentences": self.sentences,
            "gold": self.labelled.gold,
            "system": self.labelled.system,
            "labelled": self.labelled.correct,
            "unlabelled": self.unlabelled.correct,
            "gold_predicates": self.predications.gold,
            "system_predicates": self.predications.system,
        }
        return scores

    def _scored(self, arcs: set[Arc], ignored: Collection[int]) -> set[Arc]:
        return {arc for arc in arcs if arc[1] not in ignored and (self.tops or arc[0] != ROOT)}

    def _frames(self, graph: SemGraph, verbs: Collection[int]) -> set[tuple[int, Any, str | None]]:
        cores: dict[int, list[tuple[int, str]]] = {}
        for edge in graph.edges:
            if edge.head in verbs:
                core = cores.setdefault(edge.head, [])
                if self.is_core(edge.label):
                    core.append((edge.dep, edge.label))
        return {(verb, tuple(core), graph.senses.get(verb)) for verb, core in cores.items()}


def _share(part: int, whole: int, scale: float) -> float:
    return scale * part / whole if whole else 0.0


def _pairs(arcs: set[Arc]) -> set[tuple[int, int]]:
    return {arc[:2] for arc in arcs}


def _words_with_several_heads(arcs: set[Arc]) -> set[int]:
    deps = sorted([arc[1] for arc in arcs])
    return {dep for dep, following in zip(deps, deps[1:]) if dep == following}


def _length_bin(arc: Arc) -> str:
    length = abs(arc[0] - arc[1])
    return "10-" if length >= 10 else "5-9" if length >= 5 else str(max(length, 1))
