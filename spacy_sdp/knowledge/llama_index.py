"""The knowledge graph as an extractor for LlamaIndex's `PropertyGraphIndex`."""

from collections.abc import Sequence
from typing import Any

from spacy.language import Language

from .documents import bundled_pipeline
from .stores import graphs_by_text

try:
    from llama_index.core.graph_stores.types import (
        KG_NODES_KEY,
        KG_RELATIONS_KEY,
        EntityNode,
        Relation,
    )
    from llama_index.core.schema import BaseNode, MetadataMode, TransformComponent
except ImportError as error:
    raise ImportError('This module needs the extra: pip install ".[llama-index]"') from error


class GraphExtractor(TransformComponent):
    """`nlp` is by default the bundled pipeline, and `options` are those of `build_graph`."""

    options: dict[str, Any] = {}
    _nlp: Language

    def __init__(self, nlp: Language | None = None, **options: Any) -> None:
        super().__init__(options=options)
        self._nlp = nlp or bundled_pipeline()

    def __call__(self, nodes: Sequence[BaseNode], **kwargs: Any) -> Sequence[BaseNode]:
        texts = [
            (each.get_content(MetadataMode.NONE), str(each.metadata.get("file_name", "")))
            for each in nodes
        ]
        for chunk, (items, edges) in zip(nodes, graphs_by_text(texts, self._nlp, self.options)):
            # A node's id is its name, without quotation marks.
            found = {
                name: EntityNode(name=name, label=label, properties=fields)
                for name, label, fields, _ in items
            }
            links = [
                Relation(label=label, source_id=found[a].id, target_id=found[b].id, properties=data)
                for _, label, data, (a, b) in edges
            ]
            chunk.metadata.setdefault(KG_NODES_KEY, []).extend(found.values())
            chunk.metadata.setdefault(KG_RELATIONS_KEY, []).extend(links)
        return nodes
