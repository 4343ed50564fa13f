"""What the transition parser and the labeler read of a Doc: words, tags and an outside graph."""

import warnings
from collections.abc import Iterable, Sequence

import numpy as np
from spacy.training import Example

from ..doc.segments import Segment
from ..doc.storage import get_graph, set_graph
from ..errors import SdpError
from ..graph import SemGraph
from ..transitions.context import Context
from .gold import split_graph


def read_context(segments: Sequence[Segment], outside_key: str | None = None) -> Context:
    """A word without a tag has its suffix in the tag's place."""
    columns = {
        key: doc.to_array(["LOWER", "TAG", "SUFFIX"])
        for key, doc in {id(segment.doc): segment.doc for segment in segments}.items()
    }
    words, tags, suffixes = np.concatenate([columns[id(s.doc)][s.indices] for s in segments]).T
    outside = None if outside_key is None else [_outside(s, outside_key) for s in segments]
    return Context(list(map(len, segments)), words, np.where(tags, tags, suffixes), outside)


def has_tags(segments: Iterable[Segment]) -> bool:
    return any(segment.doc[segment.indices[0]].tag for segment in segments)


def warn_without_tags(segments: Sequence[Segment], name: str) -> None:
    if not has_tags(segments):
        warnings.warn(
            f"'{name}' was trained with TAG, which the Doc lacks, so it works worse. "
            "Put a component that sets it first, or parse a file that has it.",
            stacklevel=2,
        )


def lend_outside_graphs(examples: Iterable[Example], key: str | None) -> None:
    """A corpus may bring the outside graphs for training, such as those of held-out models."""
    if key is None:
        return
    for example in examples:
        graph = get_graph(example.reference, key)
        if graph is None:
            continue
        if [t.text for t in example.reference] != [t.text for t in example.predicted]:
            raise SdpError(
                f"The corpus's graph '{key}' needs the corpus's tokens: set gold_tokens."
            )
        set_graph(example.predicted, graph, key)


def _outside(segment: Segment, key: str) -> SemGraph:
    graph = get_graph(segment.doc[segment.indices[0] : segment.indices[-1] + 1], key)
    if graph is None:
        raise SdpError(
            f"The Doc has no graph '{key}' to take outside features from. Put a component with "
            f"graph_key = '{key}' first. For training, list it in both frozen_components and "
            "annotating_components."
        )
    return split_graph(graph, [segment])[0]
