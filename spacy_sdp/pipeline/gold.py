"""Gold graphs on the tokens and sentences that a component sees."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any
from weakref import WeakKeyDictionary

from spacy.attrs import ORTH, SENT_START, TAG
from spacy.tokens import Doc
from spacy.training import Example

from ..doc.reading import read_english
from ..doc.segments import Segment, segment_doc
from ..doc.storage import EXTENSION, get_graph, user_data
from ..doc.words import token_texts
from ..errors import SdpError
from ..graph import Edge, SemGraph
from .spacy_commands import plain_errors


@dataclass(frozen=True)
class Reader:
    """Gives the words that a model reads for a sentence."""

    normalise: bool = False
    reverse: bool = False

    def __call__(self, segment: Segment) -> Segment:
        return self.ordered(read_english(segment) if self.normalise else segment)

    def ordered(self, segment: Segment) -> Segment:
        if not self.reverse:
            return segment
        return Segment(segment.doc, segment.indices[::-1], segment.words[::-1])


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
    # Stands for the graph and its length, in the keys of what is computed from them.
    key: int = 0

    def __post_init__(self) -> None:
        graph = self.graph
        self.key = self.key or hash(
            (len(self.segment), tuple(graph.tops), *graph.edges, *graph.senses.items())
        )


# By the reference: its records, what else the result depends on, and the result. spaCy copies the
# other Doc of an Example for each update, so no Segment is kept.
_known: WeakKeyDictionary[Doc, tuple[Any, Any, list[tuple]]] = WeakKeyDictionary()


def gold_sentences(example: Example, max_length: int, read: Reader | None = None) -> list[Gold]:
    """Edges across sentences, or on words that the tokenizer does not find, are left out."""
    doc, reference = example.predicted, example.reference
    # Setting a graph replaces all its records.
    records = user_data(reference).get(("._.", EXTENSION, 0, None))
    tokens = doc.to_array([ORTH, SENT_START]).tobytes(), reference.to_array([ORTH, TAG]).tobytes()
    known = _known.get(reference)
    if known and known[0] is records and known[1] == (tokens, max_length, read):
        return [Gold(Segment(doc, indices, words), *rest) for indices, words, *rest in known[2]]
    golds = _align(example, max_length, read)
    if records is not None:
        kept = [(g.segment.indices, g.segment.words, g.graph, g.tags, g.key) for g in golds]
        _known[reference] = records, (tokens, max_length, read), kept
    return golds


def _align(example: Example, max_length: int, read: Reader | None) -> list[Gold]:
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
