"""The sentences that the parser saw. An old Doc's are found from its graph and punctuation."""

from collections.abc import Iterator
from functools import lru_cache

from spacy.attrs import SENT_START, SPACY
from spacy.tokens import Doc

from ...doc.storage import PlainGraph, get_sentence_starts

_TERMINALS = ".!?。！？"
_CLOSERS = frozenset("\"')]”’»") | {"''"}


def find_sentence_starts(doc: Doc, graph: PlainGraph, key: str) -> list[int]:
    """`graph` is that of the whole Doc."""
    if stored := get_sentence_starts(doc, key):
        return stored
    spaces, starts = doc.to_array([SPACY, SENT_START]).T.tolist()
    forms = graph.words
    if 1 not in starts[1:] and not any(map(_may_end, forms[:-1])):
        return [0]
    reach = [0] * len(forms)
    for head, dep, _, _ in graph.edges:
        left, right = (head, dep) if head < dep else (dep, head)
        reach[left] = max(reach[left], right)
    return [0, *_find_cuts(forms, spaces, starts, reach, set(graph.tops))]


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
