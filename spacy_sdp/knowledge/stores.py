"""The graph for LangChain and LlamaIndex, whose stores merge nodes by name, also across calls."""

from collections.abc import Iterable, Sequence
from functools import partial
from hashlib import sha256
from typing import Any, NamedTuple

from spacy.language import Language

from .documents import bundled_pipeline, elements_of
from .edges import identifier
from .elements import Edge, Node


class Item(NamedTuple):
    """A node has a `name`, and an edge the names of its `ends`."""

    name: str
    label: str
    properties: dict[str, Any]
    ends: tuple[str, ...] = ()


def to_graph_documents(
    documents: Iterable[Any], nlp: Language | None = None, **options: Any
) -> list[Any]:
    """A `GraphDocument` for each of LangChain's `Document`s, with names joined across all.

    `nlp` is by default the bundled pipeline, and `options` are those of `build_graph`.
    """
    try:
        from langchain_community.graphs.graph_document import GraphDocument, Node, Relationship
    except ImportError as error:
        raise ImportError('This needs the extra: pip install ".[langchain]"') from error
    documents = list(documents)
    texts = [(each.page_content, str(each.metadata.get("source", ""))) for each in documents]
    results = []
    for document, (items, edges) in zip(documents, graphs_by_text(texts, nlp, options)):
        nodes = {e.name: Node(id=e.name, type=e.label, properties=e.properties) for e in items}
        links = [
            Relationship(source=nodes[source], target=nodes[target], type=label, properties=fields)
            for _, label, fields, (source, target) in edges
        ]
        results.append(GraphDocument(nodes=[*nodes.values()], relationships=links, source=document))
    return results


def make_extractor(nlp: Language | None = None, **options: Any) -> Any:
    """An extractor for LlamaIndex's `PropertyGraphIndex`.

    `nlp` is by default the bundled pipeline, and `options` are those of `build_graph`.
    """
    try:
        from .llama_index import GraphExtractor
    except ImportError as error:
        raise ImportError('This needs the extra: pip install ".[llama-index]"') from error
    nlp = nlp or bundled_pipeline()
    return GraphExtractor(
        settings=repr([nlp.config["components"], options]),
        graphs_of=partial(graphs_by_text, nlp=nlp, options=options),
    )


def graphs_by_text(
    texts: Sequence[tuple[str, str]], nlp: Language | None, options: dict[str, Any]
) -> list[tuple[list[Item], list[Item]]]:
    """The nodes and edges of each text, which comes with its name."""
    docs = (nlp or bundled_pipeline()).pipe(texts, as_tuples=True)
    # Numbers start again with each call, so what is not shared also gets a mark of this one.
    mark = sha256(repr(texts).encode()).hexdigest()[:8]
    graphs: list[tuple[dict[str, Item], list[Item]]] = [({}, []) for _ in texts]

    def node_item(node: Node) -> Item:
        name = node.title or f"{node.fields['name']} ({mark}-{node.id})"
        return Item(name, identifier(node.fields["type"]).capitalize(), _filled(node.fields))

    for edge in (each for each in elements_of(docs, **options) if isinstance(each, Edge)):
        nodes, edges = graphs[edge.document - 1]
        ends = node_item(edge.source), node_item(edge.target)
        nodes.update({each.name: each for each in ends})
        fields = _filled(edge.fields) | {"fact_id": f"{mark}-{edge.fields['fact_id']}"}
        edges.append(Item("", fields["edge_type"], fields, (ends[0].name, ends[1].name)))
    return [(list(nodes.values()), edges) for nodes, edges in graphs]


def _filled(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value not in (None, "")}
