"""Cuts a Doc into the passages that are read one by one: sentences, lead-ins and list items."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from spacy.attrs import IDX, LEMMA, ORTH, POS, SPACY
from spacy.parts_of_speech import NAMES
from spacy.tokens import Doc

from ...doc.layout import layout_of
from ...doc.storage import PlainGraph, get_plain_graph
from ...entities.entity import get_entity
from ...layout.lists import Item
from ...roles.storage import KEY
from .frames import Frame, of_heading
from .gaps import Wanted, find_gaps
from .register import Register
from .sentences import find_sentence_starts
from .text import Analyses, Text

# In tokens. Every item repeats its lead-in, so a longer one is cut at its start.
_MAX_LEAD = 80
_MAX_DEPTH = 4
_INFLECTED = ("VERB", "AUX", "ADJ")
_TAGS = {int(number): name for number, name in NAMES.items()}


@dataclass(slots=True)
class Passage:
    """A run of tokens. `lead` and `items` are positions in the outline's list of passages."""

    start: int
    end: int
    lead: int | None = None
    items: list[int] = field(default_factory=list)
    heading: Frame | None = None


class Outline:
    """All that the rules read of a Doc, as plain lists. It does not refer to the Doc."""

    def __init__(self, doc: Doc, graph: PlainGraph, key: str) -> None:
        self.graph, self.layout = graph, layout_of(doc, graph.words)
        self.typed_spaces, self.offsets = doc.to_array([SPACY, IDX]).T.tolist()
        self.forms = self.layout.forms(graph.words, is_bare=True)
        self.spaces = self.layout.spaces(self.typed_spaces)
        self._analyses = _analyses(doc)
        self.starts = find_sentence_starts(doc, graph, key)
        self.passages = [Passage(*each) for each in pairwise([*self.starts, len(doc)])]
        self.quotations = self.layout.quotations(self.forms, self.spaces)
        self._register = Register(self.forms)
        self._heads = [edge[0] for edge in graph.edges]
        if items := self.layout.items(self.starts):
            self._add_lists(items)
        self.firsts = [passage.start for passage in self.passages]

    def text(self, start: int, end: int) -> Text:
        graph, forms = self.graph, self.forms
        while end - start > 1 and forms[end - 1].isspace():
            end -= 1
        edges = graph.edges[bisect_left(self._heads, start) : bisect_left(self._heads, end)]
        edges = [edge for edge in edges if start <= edge[1] < end]
        tops = graph.tops[bisect_left(graph.tops, start) : bisect_left(graph.tops, end)]
        spaces = self.spaces[start:end]
        text = Text(start, forms[start:end], spaces, edges, tops, graph.senses, self._analyses)
        text.is_rulebook = self._register.is_rulebook(*self.sentence(start))
        return text

    def sentence(self, token: int) -> tuple[int, int]:
        """The bounds of the token's sentence."""
        after = bisect_right(self.starts, token)
        end = self.starts[after] if after < len(self.starts) else len(self.forms)
        return self.starts[after - 1], end

    def overlapping(self, start: int, end: int) -> range:
        """The positions of the passages that hold any of these tokens."""
        return range(max(bisect_right(self.firsts, start) - 1, 0), bisect_left(self.firsts, end))

    def _add_lists(self, items: Sequence[Item]) -> None:
        """Cuts only those lists whose lead-in says something about their items."""
        openings = [item.start for item in items]
        leads: dict[int, tuple[int, bool, Frame | None]] = {}
        kept: list[tuple[Item, int, bool, Frame | None]] = []
        for item in items:
            if item.lead_end not in leads:
                start = max(self.sentence(item.lead_end - 1)[0], item.lead_end - _MAX_LEAD)
                outer = bisect_left(openings, item.lead_end) - 1
                if outer >= 0 and items[outer].end >= item.lead_end - 1:
                    start = max(start, openings[outer])
                words = self.text(start, item.lead_end)
                gaps = [
                    gap for gap in find_gaps(words) if gap.wanted is Wanted.VERB or not item.inline
                ]
                leads[item.lead_end] = start, bool(gaps), None if item.inline else of_heading(words)
            start, has_gap, heading = leads[item.lead_end]
            if has_gap or heading:
                kept.append((item, start, has_gap, heading))
        cuts = {*self.starts, len(self.forms)}
        for item, start, _, _ in kept:
            cuts.update((start, item.lead_end, item.marker, item.start, item.end))
        self.passages = passages = [Passage(*each) for each in pairwise(sorted(cuts))]
        position = {passage.start: i for i, passage in enumerate(passages)}
        depths: dict[int, int] = {}
        for item, start, has_gap, heading in kept:
            lead, own = position[start], position[item.start]
            is_whole = passages[lead].end == item.lead_end and passages[own].lead is None
            if has_gap and is_whole and lead < own and depths.get(lead, 0) < _MAX_DEPTH:
                passages[own].lead, depths[own] = lead, depths.get(lead, 0) + 1
                passages[lead].items.append(own)
            passages[own].heading = heading or passages[lead].heading


def _analyses(doc: Doc) -> Analyses:
    graph, roles = get_plain_graph(doc, KEY), dict[int, list[tuple[int, str, float]]]()
    for head, dep, label, score in graph.edges if graph else ():
        roles.setdefault(head, []).append((dep, label, score))
    rolesets = graph.senses if graph else {}
    tags, lemmas = doc.to_array([POS, LEMMA]).T.tolist()
    spelled = {lemma: doc.vocab.strings[lemma].lower() for lemma in set(lemmas)}
    brackets = (doc.to_array(ORTH)[1:] == doc.vocab.strings["("]).nonzero()[0].tolist()
    named = ((i, get_entity(doc[i])) for i in brackets)
    persons = {i for i, each in named if each and each.type == "person" and " " in each.name}
    tags = list(map(_TAGS.__getitem__, tags))
    lemmas = [spelled[lemma] if tag in _INFLECTED else "" for tag, lemma in zip(tags, lemmas)]
    return Analyses(tags, lemmas, rolesets, roles, persons)
