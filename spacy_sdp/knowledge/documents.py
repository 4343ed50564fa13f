"""The knowledge graph of parsed Docs."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from spacy.tokens import Doc

from ..doc.storage import has_graph
from ..entities.storage import has_entities
from ..errors import SdpError
from ..facts import get_facts
from ..formats.files import PathLike
from .edges import Row, edge_rows
from .elements import Node, to_elements
from .writers import choose_format, write_elements

if TYPE_CHECKING:
    import networkx

Docs = Doc | Iterable[Doc | tuple[Doc, object]]


def build_graph(
    docs: Docs, *, min_score: float = 0.0, asserted: bool = False
) -> "networkx.MultiDiGraph":
    """The entities of Docs as nodes, and their facts' triples as edges.

    `docs` have been through `sdp_graph` and `sdp_entities`. Each may come in a pair with its name,
    as from `nlp.pipe(pairs, as_tuples=True)`, which its edges then have as `file`. Facts below
    `min_score` are left out, and with `asserted` those that are denied or open.
    """
    try:
        import networkx
    except ImportError as error:
        raise ImportError('build_graph needs the extra: pip install ".[networkx]"') from error
    graph = networkx.MultiDiGraph()
    for each in to_elements(_rows(docs, min_score, asserted)):
        if isinstance(each, Node):
            graph.add_node(each.id, name=each.name, type=each.type)
        else:
            # NetworkX's own writers refuse None.
            fields = {name: value for name, value in each.fields.items() if value is not None}
            graph.add_edge(each.source, each.target, **fields)
    return graph


def write_graph(
    docs: Docs,
    path: PathLike,
    format: str | None = None,
    *,
    min_score: float = 0.0,
    asserted: bool = False,
) -> None:
    """Write the graph of `build_graph` as the Docs come, without holding it or needing NetworkX.

    `format` is "graphml", "jsonl" or "csv", and by default follows the extension.
    """
    write_elements(to_elements(_rows(docs, min_score, asserted)), path, choose_format(path, format))


def _rows(docs: Docs, min_score: float, asserted: bool) -> Iterator[Row]:
    for number, entry in enumerate([docs] if isinstance(docs, Doc) else docs, 1):
        doc, name = entry if isinstance(entry, tuple) else (entry, "")
        if not isinstance(doc, Doc):
            raise SdpError(f"Expected Docs, as from nlp.pipe, but one is a {type(doc).__name__}.")
        if len(doc) and not (has_graph(doc) and has_entities(doc)):
            raise SdpError(f"Doc {name or number} has not been through sdp_graph and sdp_entities.")
        for fact in get_facts(doc):
            place = {
                "document": number,
                "doc": 0,
                "id": str(number),
                "file": str(name),
                "sentence": fact.sentence.text,
                "sentence_start_char": fact.sentence.start_char,
                "sentence_end_char": fact.sentence.end_char,
            }
            if fact.score >= min_score:
                yield from (row | place for row in edge_rows(fact, asserted))
