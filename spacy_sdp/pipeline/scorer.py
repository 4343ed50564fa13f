"""The shared tasks' scores for `spacy train` and `spacy evaluate`."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
from spacy.attrs import IS_SPACE, ORTH, SENT_START, TAG
from spacy.training import Example
from spacy.util import registry

from ..doc.storage import get_graph
from ..graph import SemGraph
from ..scoring import Arc, Tally, graph_arcs, guess_representation
from ..scoring.frames import is_verb

MEASURES = (
    *("LP", "LR", "LF", "LM", "UP", "UR", "UF", "UM", "NLF", "NUF"),
    *("PP", "PR", "PF", "FP", "FR", "FF", "SF", "sense_acc"),
)


@registry.scorers("spacy_sdp.GraphScorer.v1")
def make_graph_scorer(representation: str | None = None) -> Callable[..., dict[str, Any]]:
    return partial(score_graphs, representation=representation)


def score_graphs(
    examples: Iterable[Example],
    *,
    graph_key: str = "main",
    representation: str | None = None,
    **kwargs: Any,
) -> dict[str, Any]:
    """Compare the predicted graph `graph_key` with each reference's main graph.

    Scores are fractions, or None where the references do not allow them.
    """
    pairs = [(eg, gold) for eg in examples if (gold := get_graph(eg.reference)) is not None]
    if _are_roles(pairs, graph_key):
        pairs = []
    tally = Tally(representation or guess_representation(gold for _, gold in pairs))
    for example, gold in pairs:
        _count(tally, example, gold, get_graph(example.predicted, graph_key) or SemGraph())
    scores = tally.scores(scale=1.0) if pairs else {}
    per_label = {
        label: {"p": row["P"], "r": row["R"], "f": row["F"]}
        for label, row in scores.get("per_label", {}).items()
    }
    named = {f"sdp_{measure.lower()}": scores.get(measure) for measure in MEASURES}
    return {**named, "sdp_per_label": per_label or None}


def _are_roles(pairs: list[tuple[Example, SemGraph]], key: str) -> bool:
    """Whether the gold graphs are PropBank's, which have no tops, and the parser's are not."""
    if any(gold.tops for _, gold in pairs):
        return False
    has_rolesets = any("." in sense for _, gold in pairs for sense in gold.senses.values())
    found = (get_graph(example.predicted, key) for example, _ in pairs)
    return has_rolesets and any(graph and graph.tops for graph in found)


def align_to_reference(example: Example) -> tuple[dict[int, int], list[int]] | None:
    """A reference index for each predicted token, or None if the tokens are the same.

    A token that is not exactly one reference token gets an index past the reference's end, so
    nothing that it takes part in can match. The list gives, for each index old or new, the
    reference token at that place in the text.
    """
    predicted, reference = example.predicted, example.reference
    if np.array_equal(predicted.to_array(ORTH), reference.to_array(ORTH)):
        return None
    forward, backward = example.alignment.x2y, example.alignment.y2x
    targets = iter(forward.data.tolist())
    sources = backward.lengths.tolist()
    new_index, places, place = {}, list(range(len(reference))), 0
    for i, count in enumerate(forward.lengths.tolist()):
        covered = [next(targets) for _ in range(count)]
        place = covered[0] if covered else place
        if count == 1 and sources[place] == 1:
            new_index[i] = place
        else:
            new_index[i] = len(places)
            places.append(place)
    return new_index, places


def _count(tally: Tally, example: Example, gold: SemGraph, system: SemGraph) -> None:
    reference = example.reference
    if not len(reference):
        return
    columns = reference.to_array([TAG, SENT_START, IS_SPACE])
    words = len(reference) - int(columns[:, 2].sum())
    senses = system.senses
    if alignment := align_to_reference(example):
        new_index, places = alignment
        system, columns = system.renumber(new_index), columns[places]
        senses = {i: sense for i, sense in system.senses.items() if i < len(reference)}

    tags, strings = columns[:, 0].tolist(), reference.vocab.strings
    heads = {edge.head for graph in (gold, system) for edge in graph.edges}
    tally.add_frames(gold, system, {i for i in heads if is_verb(strings[tags[i]])})
    tally.add_senses(gold.senses, senses, words)

    starts = columns[: len(reference), 1] == 1
    starts[0] = False
    if not starts.any():
        tally.add_edges(graph_arcs(gold), graph_arcs(system))
        return
    numbers = starts.cumsum()
    sentence_of = (numbers[alignment[1]] if alignment else numbers).tolist()
    count = int(numbers[-1]) + 1
    for arcs in zip(*(_arcs_by_sentence(graph, sentence_of, count) for graph in (gold, system))):
        tally.add_edges(*arcs)


def _arcs_by_sentence(graph: SemGraph, sentence_of: list[int], count: int) -> list[set[Arc]]:
    groups: list[set[Arc]] = [set() for _ in range(count)]
    for arc in graph_arcs(graph):
        groups[sentence_of[arc[1]]].add(arc)
    return groups
