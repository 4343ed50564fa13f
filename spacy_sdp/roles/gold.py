"""Gold analyses on the words that `sdp_roles` reads, and its scores."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from spacy.training import Example
from spacy.util import registry

from ..doc.segments import Segment
from ..doc.storage import get_graph
from ..doc.words import token_texts
from ..graph import SemGraph
from ..pipeline.gold import split_graph
from ..pipeline.scorer import align_to_reference
from .analysis import Analysis
from .measures import measure
from .storage import KEY, gold_roles, read_analysis


def gold_analyses(example: Example, segments: list[Segment], key: str) -> list[Analysis]:
    """One for each segment of the predicted Doc."""
    gold = read_analysis(example.reference, gold_roles(example.reference, key))
    words = token_texts(example.predicted)
    if words != gold.words:
        # A gold word in several tokens is represented by its last.
        aligned, sources = example.alignment.y2x, [-1] * len(words)
        for i in range(len(gold)):
            if aligned.lengths[i]:
                sources[int(aligned[i][-1])] = i
        gold = gold.moved(words, sources)
    graphs = [None] * len(segments) if gold.graph is None else split_graph(gold.graph, segments)
    columns = replace(gold, graph=None)
    return [
        replace(columns.moved(segment.words, segment.indices), graph=part)
        for segment, part in zip(segments, graphs)
    ]


@registry.scorers("spacy_sdp.RoleScores.v1")
def make_role_scorer() -> Callable[..., dict[str, Any]]:
    return _score


def _score(examples: Iterable[Example], *, graph_key: str = KEY, **kwargs: Any) -> dict[str, Any]:
    return measure(_gold_and_system(example, graph_key) for example in examples)


def _gold_and_system(example: Example, key: str) -> tuple[Analysis, Analysis]:
    gold = read_analysis(example.reference, gold_roles(example.reference, key))
    graph = get_graph(example.predicted, key) or SemGraph()
    system = read_analysis(example.predicted, graph)
    if alignment := align_to_reference(example):
        new_index, _ = alignment
        source = {place: i for i, place in new_index.items()}
        system = system.moved(gold.words, [source.get(i, -1) for i in range(len(gold))])
        # Edges on tokens that the reference lacks stay, and count as wrong.
        system.graph = graph.renumber(new_index)
    # The entities that a Doc has are another component's.
    return gold, replace(system, types=[])
