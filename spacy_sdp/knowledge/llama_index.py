"""The class behind `make_extractor`. Importing it imports LlamaIndex."""

from collections.abc import Callable, Sequence
from typing import Any

from llama_index.core.bridge.pydantic import Field
from llama_index.core.graph_stores.types import KG_NODES_KEY, KG_RELATIONS_KEY, EntityNode, Relation
from llama_index.core.schema import BaseNode, MetadataMode, TransformComponent


class GraphExtractor(TransformComponent):
    """`settings` tell it from other extractors in LlamaIndex's cache."""

    settings: str
    graphs_of: Callable[..., Any] = Field(exclude=True)

    def __call__(self, nodes: Sequence[BaseNode], **kwargs: Any) -> Sequence[BaseNode]:
        texts = [
            (each.get_content(MetadataMode.NONE), str(each.metadata.get("file_name", "")))
            for each in nodes
        ]
        for chunk, (items, edges) in zip(nodes, self.graphs_of(texts)):
            # A node's id is its name, without quotation marks.
            found = {
                e.name: EntityNode(name=e.name, label=e.label, properties=e.properties)
                for e in items
            }
            links = [
                Relation(label=label, source_id=found[a].id, target_id=found[b].id, properties=data)
                for _, label, data, (a, b) in edges
            ]
            chunk.metadata.setdefault(KG_NODES_KEY, []).extend(found.values())
            chunk.metadata.setdefault(KG_RELATIONS_KEY, []).extend(links)
        return nodes
