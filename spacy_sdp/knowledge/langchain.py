"""The knowledge graph as LangChain's `GraphDocument`s."""

from collections.abc import Iterable
from typing import Any

from spacy.language import Language

from .stores import graphs_by_text

try:
    from langchain_community.graphs.graph_document import GraphDocument, Node, Relationship
    from langchain_core.documents import Document
except ImportError as error:
    raise ImportError('This module needs the extra: pip install ".[langchain]"') from error


def to_graph_documents(
    documents: Iterable[Document], nlp: Language | None = None, **options: Any
) -> list[GraphDocument]:
    """One for each of LangChain's `Document`s, with names joined across all of them.

    `nlp` is by default the bundled pipeline, and `options` are those of `build_graph`.
    """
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
