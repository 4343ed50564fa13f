"""Scores two treebanks that hold the same sentences."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import Any

from ..errors import SdpError
from ..graph import SemGraph, Sentence
from .frames import SUBJECT_LABELS, guess_representation, is_verb
from .sharing import Sharing
from .tally import ROOT, Tally, graph_arcs


def score_sentences(
    gold: Iterable[Sentence],
    system: Iterable[Sentence],
    representation: str | None = None,
    punct: bool = True,
    *,
    tops: bool = True,
    names: tuple[str, str] = ("the gold data", "the system output"),
) -> dict[str, Any]:
    """Scores in percent. A sentence without a graph counts as having an empty one.

    `representation` says which edges are core, and is guessed from the gold labels if None.
    `punct=False` leaves out the edges to punctuation. `names` are for error messages.
    """
    pairs = list(zip_sentences([gold, system], names))
    representation = representation or guess_representation(g.graph for g, _ in pairs if g.graph)
    tally = Tally(representation, tops=tops, lengths=True)
    arguments, subjects = Sharing(), Sharing()
    for expected, found in pairs:
        gold_graph, system_graph = expected.graph or SemGraph(), found.graph or SemGraph()
        ignored = () if punct else {i for i, word in enumerate(expected.words) if is_punct(word)}
        verbs = {i for i, tag in enumerate(expected.tags or ()) if is_verb(tag)}
        sides = graph_arcs(gold_graph), graph_arcs(system_graph)
        tally.add_edges(*sides, ignored)
        edges = [
            {arc for arc in arcs if arc[0] != ROOT and arc[1] not in ignored} for arcs in sides
        ]
        arguments.add(*edges)
        subjects.add(
            *({a for a in arcs if a[0] in verbs and a[2] in SUBJECT_LABELS} for arcs in edges)
        )
        tally.add_frames(gold_graph, system_graph, verbs)
        tally.add_senses(gold_graph.senses, system_graph.senses, len(expected))
    scores = tally.scores()
    scores["per_sharing"] = arguments.scores(100.0)
    if subjects.gold:
        scores["per_subject_sharing"] = subjects.scores(100.0)
    return scores


def zip_sentences(
    treebanks: Sequence[Iterable[Sentence]], names: Sequence[str]
) -> Iterator[tuple[Sentence, ...]]:
    """Walk through treebanks together. They must have the same words, and each some graph."""
    graphless = set(range(len(treebanks)))
    number = 0
    for number, row in enumerate(zip_longest(*treebanks), 1):
        present = next(i for i, sentence in enumerate(row) if sentence is not None)
        for i, sentence in enumerate(row):
            if sentence is None:
                raise SdpError(
                    f"{names[i]} ends after {number - 1} sentences, but {names[present]} goes on "
                    f"with {_place(number, row[present])}: {_opening(row[present])}"
                )
            if sentence.words != row[0].words:
                raise SdpError(_first_difference(number, row[0], sentence, names[0], names[i]))
            if sentence.graph is not None:
                graphless.discard(i)
        yield row
    if graphless:
        lack = "words but no graphs" if number else "no sentences"
        raise SdpError(f"{names[min(graphless)]} has {lack}.")


def _first_difference(
    number: int, one: Sentence, other: Sentence, name: str, other_name: str
) -> str:
    words = enumerate(zip_longest(one.words, other.words), 1)
    position, pair = next((i, pair) for i, pair in words if pair[0] != pair[1])
    first, second = ("the end of the sentence" if word is None else repr(word) for word in pair)
    other_id = f" (id {other.id})" if other.id and other.id != one.id else ""
    return (
        f"The words differ in {_place(number, one)}, at word {position}: "
        f"{name} has {first}, and {other_name}{other_id} has {second}."
    )


def _place(number: int, sentence: Sentence) -> str:
    return f"sentence {number}" + (f" (id {sentence.id})" if sentence.id else "")


def _opening(sentence: Sentence) -> str:
    return repr(" ".join(sentence.words[:8]))


def is_punct(word: str) -> bool:
    return all(unicodedata.category(char).startswith("P") for char in word)
