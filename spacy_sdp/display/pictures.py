"""`render`: from Docs, Spans, Sentences and graphs to SVG or HTML."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from spacy.tokens import Doc, Span

from ..doc.sentences import parsed_bounds
from ..errors import SdpError
from ..graph import SemGraph, Sentence
from ..query.export import GraphSource, words_and_graph
from ..query.links import Links
from . import svg
from .marks import Marks, mark

FORMATS = ("svg", "html")


class Picture(str):
    """SVG or HTML source, which a notebook shows as a picture."""

    def _repr_html_(self) -> str:
        return svg.scrolling(self) if self.startswith("<svg") else str(self)


def render(
    source: GraphSource | Iterable[GraphSource],
    *,
    gold: GraphSource | Iterable[GraphSource] | None = None,
    format: str = "svg",
    key: str = "main",
) -> Picture:
    """Draw each sentence with its arcs, tops and senses, as one SVG or as a whole HTML page.

    With `gold`, which has the same words, missing, extra and mislabelled edges are marked.
    `key` names the graph of `source`; that of `gold` is the main one.
    """
    if format not in FORMATS:
        raise SdpError(f"Cannot draw the format {format!r}. Known: {', '.join(FORMATS)}.")
    sources = _as_list(source)
    golds = [None] * len(sources) if gold is None else _as_list(gold)
    if len(golds) != len(sources):
        raise SdpError(f"There are {len(sources)} texts to draw, and {len(golds)} in gold.")
    sentences = (marks for pair in zip(sources, golds) for marks in mark_sentences(*pair, key))
    if format == "svg":
        return Picture(svg.to_svg(sentences, legend=gold is not None))
    return Picture("".join(svg.to_page(sentences, legend=gold is not None)))


def render_html(source: GraphSource) -> str:
    """HTML for a notebook's cell or a page of one's own."""
    return "".join(svg.to_html(mark_sentences(source), legend=False))


def _as_list(source: GraphSource | Iterable[GraphSource]) -> list[GraphSource]:
    is_many = isinstance(source, Iterable) and not isinstance(source, Doc | Span | str)
    return list(source) if is_many else [source]  # type: ignore[arg-type, list-item]


def mark_sentences(
    source: GraphSource, gold: GraphSource | None = None, key: str = "main"
) -> Iterator[Marks]:
    words, graph = words_and_graph(source, key)
    gold_graph = None
    if isinstance(gold, SemGraph):
        gold_graph = gold
        if isinstance(source, SemGraph) and not source.words:
            words = {i: str(i) for i in sorted({*words, *gold.nodes})}
    linked = {*graph.nodes, *(gold_graph.nodes if gold_graph else ())}
    shown = _without_blanks(words, linked)
    if gold is not None and gold_graph is None:
        gold_graph = _align(gold, shown)
    # A Span may be compared with the gold graph of its whole Doc.
    if not isinstance(source, Span) and (outside := linked - words.keys()):
        raise SdpError(f"The graph refers to word {min(outside)}, which the text does not have.")
    graphs = [graph] if gold_graph is None else [graph, gold_graph.renumber({i: i for i in shown})]
    rows = _rows(shown, _sentence_starts(source, words), graphs)
    title = source.id if isinstance(source, Sentence) else None
    gold_parts = [None] * len(rows) if gold_graph is None else _split(graphs[1], rows)
    for row, part, gold_part in zip(rows, _split(graph, rows), gold_parts):
        yield mark({i: words[i] for i in row}, part, gold_part, title)


def _without_blanks(words: dict[int, str], linked: set[int]) -> dict[int, str]:
    return {i: word for i, word in words.items() if not word.isspace() or i in linked}


def _align(gold: GraphSource, words: dict[int, str]) -> SemGraph:
    """Gold's graph on the indices of `words`."""
    gold_words, graph = words_and_graph(gold)
    gold_words = _without_blanks(gold_words, set(graph.nodes))
    for word, gold_word in zip([*words.values(), None], [*gold_words.values(), None]):
        if word != gold_word:
            found, wanted = ("no more words" if w is None else repr(w) for w in (word, gold_word))
            raise SdpError(f"Gold must have the same words, but has {wanted} for {found}.")
    return graph.renumber(dict(zip(gold_words, words)))


def _sentence_starts(source: GraphSource, words: dict[int, str]) -> set[int]:
    if isinstance(source, Doc):
        return {start for start, _ in parsed_bounds(source)}
    if isinstance(source, Span) and source.doc.has_annotation("SENT_START"):
        return {token.i for token in source if token.is_sent_start}
    if isinstance(source, Sentence):
        return set()
    return {i for before, i in pairwise(words) if words[before] in (".", "!", "?", "。")}


def _rows(words: dict[int, str], starts: set[int], graphs: list[SemGraph]) -> list[list[int]]:
    """The sentences' indices. Those with an edge between them share a row."""
    reach: dict[int, int] = {}
    for edge in (edge for graph in graphs for edge in graph.edges):
        left, right = sorted((edge.head, edge.dep))
        reach[left] = max(reach.get(left, 0), right)
    rows: list[list[int]] = []
    previous = furthest = -1
    for i in words:
        # A sentence may start at a whitespace token, which is not drawn.
        if not rows or (i > furthest and not starts.isdisjoint(range(previous + 1, i + 1))):
            rows.append([])
        rows[-1].append(i)
        previous, furthest = i, max(furthest, reach.get(i, 0))
    return rows


def _split(graph: SemGraph, rows: list[list[int]]) -> list[SemGraph]:
    tops = set(graph.tops)
    outgoing = Links(graph).outgoing
    return [
        SemGraph(
            [edge for i in row for edge in outgoing[i]],
            tops.intersection(row),
            {i: graph.senses[i] for i in row if i in graph.senses},
        )
        for row in rows
    ]
