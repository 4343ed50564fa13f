"""Gold graphs on the tokens and sentences that a component sees."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice

from spacy.training import Example

from ..doc.segments import Segment, segment_doc
from ..doc.storage import get_graph
from ..doc.words import token_texts
from ..errors import SdpError
from ..graph import Edge, SemGraph
from .spacy_commands import plain_errors

# Gives the words that a model reads for a sentence.
Reader = Callable[[Segment], Segment]

NO_GRAPHS = (
    "None of the examples for '{name}' has a gold graph. Read the corpus with "
    "`spacy_sdp.Corpus.v1`, or set `example.reference._.sem_graph`. `spacy.Corpus.v1` drops the "
    "graphs when `max_length` or `gold_preproc` is set."
)


@dataclass(slots=True)
class Gold:
    """A sentence of the predicted Doc, with the gold graph and tags by position in it."""

    segment: Segment
    graph: SemGraph
    tags: list[str]


def gold_sentences(example: Example, max_length: int, read: Reader | None = None) -> list[Gold]:
    """Edges across sentences, or on words that the tokenizer does not find, are left out."""
    reference = example.reference
    graph = get_graph(reference)
    if graph is None:
        return []
    segments = segment_doc(example.predicted, max_length)
    if read:
        segments = list(map(read, segments))
    tags = [token.tag_ for token in reference]
    words = token_texts(reference)
    if len(segments) == 1 and _is_whole(segments[0], words):
        return [Gold(segments[0], graph, tags)]
    if words != token_texts(example.predicted):
        # A gold word in several tokens is represented by its last.
        aligned = example.alignment.y2x
        to_token = {i: int(aligned[i][-1]) for i in range(len(words)) if aligned.lengths[i]}
        graph = graph.renumber(to_token)
        tag_of_token = {token: tags[i] for i, token in to_token.items()}
        tags = [tag_of_token.get(i, "") for i in range(len(example.predicted))]
    return [
        Gold(segment, part, [tags[i] for i in segment.indices])
        for segment, part in zip(segments, split_graph(graph, segments))
    ]


def _is_whole(segment: Segment, words: list[str]) -> bool:
    return segment.indices == list(range(len(words))) and token_texts(segment.doc) == words


def all_gold_sentences(
    examples: Iterable[Example], max_length: int, name: str, read: Reader | None = None
) -> list[Gold]:
    golds = [gold for example in examples for gold in gold_sentences(example, max_length, read)]
    if not golds:
        with plain_errors():
            raise SdpError(NO_GRAPHS.format(name=name))
    return golds


def is_placeholder(examples: Iterable[Example]) -> bool:
    """Whether these are what `nlp.initialize()` makes up when it is given no examples."""
    first = list(islice(examples, 2))
    return [example.text.split() for example in first] == [["x", "y", "z"]] and (
        get_graph(first[0].reference) is None
    )


def split_graph(graph: SemGraph, segments: list[Segment]) -> list[SemGraph]:
    """The part of a Doc's graph inside each segment, by position in the segment."""
    place = {
        token: (number, i)
        for number, segment in enumerate(segments)
        for i, token in enumerate(segment.indices)
    }
    edges: list[list[Edge]] = [[] for _ in segments]
    tops: list[list[int]] = [[] for _ in segments]
    senses: list[dict[int, str]] = [{} for _ in segments]
    for edge in graph.edges:
        head, dep = place.get(edge.head), place.get(edge.dep)
        if head and dep and head[0] == dep[0]:
            edges[head[0]].append(Edge(head[1], dep[1], edge.label, edge.score))
    for number, i in (place[top] for top in graph.tops if top in place):
        tops[number].append(i)
    for token in graph.senses.keys() & place.keys():
        senses[place[token][0]][place[token][1]] = graph.senses[token]
    return [SemGraph(*parts) for parts in zip(edges, tops, senses)]


def edge_labels_of(examples: Iterable[Example]) -> set[str]:
    graphs = (get_graph(example.reference) for example in examples)
    return {edge.label for graph in graphs if graph for edge in graph.edges}


def warn_of_new_labels(name: str, found: Iterable[str], known: Iterable[str]) -> None:
    """For a component that gets its labels in `initialize`, once and for all."""
    if new := set(found).difference(known):
        warnings.warn(
            f"'{name}' cannot learn new labels such as '{min(new)}' by further training. Train it "
            "from scratch, with a `factory` in place of its `source`.",
            stacklevel=3,
        )
