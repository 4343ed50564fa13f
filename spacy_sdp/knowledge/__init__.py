"""The facts of many documents as one graph of people and things."""

from .documents import build_graph, write_graph
from .stores import make_extractor, to_graph_documents

__all__ = ["build_graph", "make_extractor", "to_graph_documents", "write_graph"]
