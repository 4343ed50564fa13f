"""The semantic graph of a sentence or a document, and a treebank sentence that has one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from itertools import starmap
from operator import attrgetter, index, itemgetter
from typing import Any, ClassVar

from .errors import SdpError

JSON_VERSION = 1
# An edge's head, dependent, label and score.
Row = tuple[int, int, str, float]


@dataclass(frozen=True, order=True, slots=True)
class Edge:
    """A labelled edge between two token indices. Comparisons ignore `score`."""

    head: int
    dep: int
    label: str
    score: float = field(default=1.0, compare=False)

    def __init__(self, head: int, dep: int, label: str, score: float = 1.0) -> None:
        # A frozen dataclass's own way takes twice as long.
        _set_head(self, head)
        _set_dep(self, dep)
        _set_label(self, label)
        _set_score(self, score)


_set_head, _set_dep, _set_label, _set_score = (vars(Edge)[f.name].__set__ for f in fields(Edge))
_identity = attrgetter("head", "dep", "label")
_row_identity = itemgetter(0, 1, 2)
_identity_and_score = attrgetter("head", "dep", "label", "score")


def sorted_rows(rows: list[Row]) -> list[Row]:
    """Of edges that differ only in their score, the surer stays."""
    rows = sorted(rows)
    if len(set(map(_row_identity, rows))) == len(rows):
        return rows
    return list(dict(zip(map(_row_identity, rows), rows)).values())


class SemGraph:
    """Edges, tops and senses over token indices. Treat it as a value: `replace` makes a new one.

    It may have cycles, any number of tops, unattached words, and several labels on one pair of
    words. An edge that is given twice counts once, with its higher score.

    >>> SemGraph([(1, 0, "ARG1")], tops=[1], senses={1: "v:e-x"}).edges
    [Edge(head=1, dep=0, label='ARG1', score=1.0)]
    """

    __slots__ = ("_edges", "_rows", "tops", "senses", "words")
    _edges: list[Edge] | None
    _rows: list[Row]
    # Set when the package is imported, so that this module need not know how graphs are drawn.
    html_renderer: ClassVar[Callable[["SemGraph"], str]]

    def __init__(
        self,
        edges: Iterable[Edge | Sequence[Any]] = (),
        tops: Iterable[int] = (),
        senses: Mapping[int, str] | None = None,
    ) -> None:
        given = [edge if isinstance(edge, Edge) else Edge(*edge) for edge in edges]
        given.sort(key=_identity_and_score)
        # Of equal edges the last stays, in the place of the first.
        self.edges = list(dict(zip(map(_identity, given), given)).values())
        self.tops: list[int] = sorted({index(top) for top in tops})
        self.senses: dict[int, str] = dict(sorted(senses.items())) if senses else {}
        # Filled in for a graph that is read from a Doc, so that it can draw itself.
        self.words: dict[int, str] | None = None

    @classmethod
    def from_rows(cls, rows: list[Row], tops: list[int], senses: dict[int, str]) -> "SemGraph":
        """All three are sorted and free of repeats. `Edge` objects are made only if asked for."""
        graph = cls.__new__(cls)
        graph._edges, graph._rows, graph.words = None, rows, None
        graph.tops, graph.senses = tops, senses
        return graph

    def to_rows(self) -> list[Row]:
        return self._rows if self._edges is None else list(map(_identity_and_score, self._edges))

    @property
    def edges(self) -> list[Edge]:
        """Sorted by head, dependent and label."""
        if self._edges is None:
            self._edges = list(starmap(Edge, self._rows))
        return self._edges

    @edges.setter
    def edges(self, edges: list[Edge]) -> None:
        self._edges, self._rows = edges, []

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        """As every release has pickled it."""
        return None, {name: getattr(self, name) for name in ("edges", "tops", "senses", "words")}

    @property
    def nodes(self) -> list[int]:
        """The words that have an edge or a sense, or are a top."""
        ends = [end for edge in self.edges for end in (edge.head, edge.dep)]
        return sorted({*ends, *self.tops, *self.senses})

    def replace(
        self,
        *,
        edges: Iterable[Edge | Sequence[Any]] | None = None,
        tops: Iterable[int] | None = None,
        senses: Mapping[int, str] | None = None,
    ) -> "SemGraph":
        return SemGraph(
            self.edges if edges is None else edges,
            self.tops if tops is None else tops,
            self.senses if senses is None else senses,
        )

    def renumber(self, new_index: Mapping[int, int]) -> "SemGraph":
        """Move each word to its new index, and leave out the words that have none.

        An edge between two words that become one is left out too.
        """
        edges = [
            Edge(new_index[edge.head], new_index[edge.dep], edge.label, edge.score)
            for edge in self.edges
            if edge.head in new_index
            and edge.dep in new_index
            and (new_index[edge.head] != new_index[edge.dep] or edge.head == edge.dep)
        ]
        tops = [new_index[top] for top in self.tops if top in new_index]
        senses = {new_index[i]: sense for i, sense in self.senses.items() if i in new_index}
        return SemGraph(edges, tops, senses)

    def to_json(self) -> dict[str, Any]:
        """Plain data for `json.dumps`, which `from_json` reads back."""
        return {
            "version": JSON_VERSION,
            "edges": [
                {"head": int(e.head), "dep": int(e.dep), "label": e.label, "score": float(e.score)}
                for e in self.edges
            ],
            "tops": list(self.tops),
            "senses": {str(i): sense for i, sense in self.senses.items()},
        }

    # srsly's JSON writer looks for this name, which lets `Doc.to_json` take `sem_graph`.
    toDict = to_json

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "SemGraph":
        if data.get("version", JSON_VERSION) != JSON_VERSION:
            raise SdpError(
                f"The graph has JSON format {data['version']!r}, and this spacy-sdp reads "
                f"format {JSON_VERSION}. Upgrade spacy-sdp."
            )
        try:
            senses = {int(i): sense for i, sense in data.get("senses", {}).items()}
            return cls([Edge(**edge) for edge in data["edges"]], data.get("tops", ()), senses)
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise SdpError(f"Not the JSON form of a SemGraph: {error!r}") from error

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SemGraph):
            return NotImplemented
        return (self.edges, self.tops, self.senses) == (other.edges, other.tops, other.senses)

    def _repr_html_(self) -> str:
        return SemGraph.html_renderer(self)

    def __repr__(self) -> str:
        edges = [_identity(edge) for edge in self.edges]
        return f"SemGraph(edges={edges}, tops={self.tops}, senses={self.senses})"


@dataclass
class Sentence:
    """Words with their annotation. A column that the source lacks is None; a missing value is "".

    `graph` is None in a token-only file. `spaces[i]` says whether a space follows word `i`.
    `extras` holds what only one format can express, as plain JSON data under that format's
    name, so that writing the same format again loses nothing.
    """

    words: list[str]
    graph: SemGraph | None = None
    id: str | None = None
    lemmas: list[str] | None = None
    tags: list[str] | None = None
    spaces: list[bool] | None = None
    extras: dict[str, Any] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.words)
