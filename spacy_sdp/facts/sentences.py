"""Finds the sentences that the parser saw, from the graph and the punctuation."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from spacy.attrs import SENT_START, SPACY
from spacy.tokens import Doc, Span

from ..doc.segments import MAX_LENGTH
from ..doc.storage import get_plain_graph
from .text import Text

_TERMINALS = ".!?。！？"
_CLOSERS = frozenset("\"')]”’»") | {"''"}


def read_sentences(source: Doc | Span, key: str) -> Iterator[Text]:
    """The sentences that overlap `source`, whole: a denial may stand outside a Span."""
    start, end = (source.start, source.end) if isinstance(source, Span) else (0, len(source))
    window = _widen(source) if isinstance(source, Span) else source
    graph = get_plain_graph(window, key) if start < end else None
    if graph is None or not graph.words:
        return
    first, forms = graph.start, graph.words
    # spaCy's stubs omit Span.to_array.
    spaces, starts = window.to_array([SPACY, SENT_START]).T.tolist()  # type: ignore[union-attr]
    if 1 not in starts[1:] and not any(map(_may_end, forms[:-1])):
        yield Text(first, forms, spaces, graph.edges, graph.tops, graph.senses)
        return
    heads = [edge[0] for edge in graph.edges]
    reach = [0] * len(forms)
    for head, dep, _, _ in graph.edges:
        left, right = (head, dep) if head < dep else (dep, head)
        if right - first > reach[left - first]:
            reach[left - first] = right - first
    cuts = _find_cuts(forms, spaces, starts, reach, {top - first for top in graph.tops})
    for left, right in pairwise([0, *cuts, len(forms)]):
        low, high = first + left, first + right
        if low < end and high > start:
            edges = graph.edges[bisect_left(heads, low) : bisect_left(heads, high)]
            tops = graph.tops[bisect_left(graph.tops, low) : bisect_left(graph.tops, high)]
            yield Text(low, forms[left:right], spaces[left:right], edges, tops, graph.senses)


def _is_line_break(form: str) -> bool:
    return form.isspace() and form.splitlines() != [form]


@lru_cache(maxsize=1 << 15)
def _may_end(form: str) -> bool:
    return not form.strip(_TERMINALS) or _is_line_break(form)


def _find_cuts(
    forms: list[str], spaces: list[int], starts: list[int], reach: list[int], tops: set[int]
) -> Iterator[int]:
    """No cut goes through an edge. `reach` has each word's furthest neighbour to the right."""
    furthest = 0
    ended = has_top = False
    for i, form in enumerate(forms):
        terminal = not form.strip(_TERMINALS)
        closes = ended and (terminal or (form in _CLOSERS and (spaces[i] or not spaces[i - 1])))
        if i > furthest and (starts[i] == 1 or (ended and not closes and not starts[i])):
            yield i
            has_top = False
        has_top = has_top or i in tops
        ended = bool(closes) or terminal or (has_top and _is_line_break(form))
        if reach[i] > furthest:
            furthest = reach[i]


def _widen(span: Span) -> Span:
    """Out to the Doc's sentence boundaries, or else past two full stops each way."""
    doc = span.doc
    ends = []
    for i, step, limit in ((span.start, -1, 0), (span.end, 1, len(doc))):
        stops = 0
        for _ in range(2 * MAX_LENGTH):
            if i == limit or i == len(doc) or doc[i].is_sent_start or stops > 2:
                break
            stops += not doc[i].text.strip(_TERMINALS) and doc[i].is_sent_start is None
            i += step
        ends.append(i)
    return doc[ends[0] : ends[1]]
