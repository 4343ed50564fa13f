"""Graphs for other tools: JSON and NetworkX."""

from typing import TYPE_CHECKING, Any

from spacy.tokens import Doc, Span

from ..doc.storage import get_graph
from ..errors import SdpError
from ..graph import SemGraph, Sentence

if TYPE_CHECKING:
    import networkx

GraphSource = Doc | Span | Sentence | SemGraph


def words_and_graph(source: GraphSource, key: str = "main") -> tuple[dict[int, str], SemGraph]:
    """The words by index, and the graph. A graph that knows no words has its indices for words."""
    if isinstance(source, Sentence):
        return dict(enumerate(source.words)), source.graph or SemGraph()
    if isinstance(source, SemGraph):
        return source.words or {i: str(i) for i in source.nodes}, source
    if not isinstance(source, Doc | Span):
        raise SdpError(f"Expected a Doc, Span, Sentence or SemGraph, not {type(source).__name__}.")
    graph = get_graph(source, key)
    if graph is None and len(source):
        raise SdpError(f"The text has no graph {key!r}. Run a parser such as sdp_graph first.")
    return {token.i: token.text for token in source}, graph or SemGraph()


def to_json(source: GraphSource, key: str = "main") -> dict[str, Any]:
    """`words`, and the fields of `SemGraph.to_json`, whose indices count into `words`."""
    words, graph = words_and_graph(source, key)
    data = graph.renumber({index: i for i, index in enumerate(words)}).to_json()
    return {"words": list(words.values()), **data}


def to_networkx(source: GraphSource, key: str = "main") -> "networkx.MultiDiGraph":
    """A node for each token index with `text`, `top` and any `sense`; edges keyed by label."""
    try:
        import networkx
    except ImportError as error:
        raise ImportError('to_networkx needs the extra: pip install ".[networkx]"') from error
    words, graph = words_and_graph(source, key)
    tops = set(graph.tops)
    result = networkx.MultiDiGraph()
    result.add_nodes_from((i, {"text": word, "top": i in tops}) for i, word in words.items())
    networkx.set_node_attributes(result, graph.senses, "sense")
    for edge in graph.edges:
        result.add_edge(edge.head, edge.dep, edge.label, label=edge.label, score=edge.score)
    return result
