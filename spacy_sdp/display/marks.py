"""What a picture shows of one sentence, and how it differs from gold."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from ..graph import SemGraph
from .text import visible

Status = Literal["plain", "missing", "extra", "mislabelled"]
Note = tuple[str, Status]


@dataclass
class Arc:
    """`head` is None for the arrow that marks a top."""

    head: int | None
    dep: int
    label: str
    status: Status


@dataclass
class Marks:
    words: list[str]
    arcs: list[Arc]
    # The lines under each word: its sense, and gold's where that differs.
    notes: list[list[Note]]
    title: str | None


def mark(words: dict[int, str], graph: SemGraph, gold: SemGraph | None, title: str | None) -> Marks:
    """`words` maps the graphs' indices to text, in the order in which they are drawn."""
    place = {index: i for i, index in enumerate(words)}
    graph = graph.renumber(place)
    gold = graph if gold is None else gold.renumber(place)
    found, wanted = _labels(graph), _labels(gold)
    arcs = [
        Arc(head, dep, visible(label), status)
        for head, dep in {**found, **wanted}
        for label, status in _compare(found[head, dep], wanted[head, dep])
    ]
    # Where only one side has senses, nothing was labelled, so nothing is wrong.
    gold_senses = gold.senses if graph.senses and gold.senses else graph.senses
    notes = [_sense_notes(graph.senses.get(i), gold_senses.get(i)) for i in place.values()]
    return Marks([visible(word) for word in words.values()], arcs, notes, title and visible(title))


def _labels(graph: SemGraph) -> dict[tuple[int | None, int], list[str]]:
    labels: dict[tuple[int | None, int], list[str]] = defaultdict(list)
    for edge in graph.edges:
        labels[edge.head, edge.dep].append(edge.label)
    for top in graph.tops:
        labels[None, top].append("top")
    return labels


def _compare(found: list[str], wanted: list[str]) -> list[Note]:
    extra = [label for label in found if label not in wanted]
    missing = [label for label in wanted if label not in found]
    notes: list[Note] = [(label, "plain") for label in found if label in wanted]
    notes += [(f"{wrong} (gold {right})", "mislabelled") for wrong, right in zip(extra, missing)]
    notes += [(f"+ {label}", "extra") for label in extra[len(missing) :]]
    notes += [(f"− {label}", "missing") for label in missing[len(extra) :]]
    return notes


def _sense_notes(found: str | None, wanted: str | None) -> list[Note]:
    if found and wanted and found != wanted:
        return [(visible(found), "mislabelled"), (f"(gold {visible(wanted)})", "mislabelled")]
    notes = _compare([found] if found else [], [wanted] if wanted else [])
    return [(visible(text), status) for text, status in notes]
