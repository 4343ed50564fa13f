"""The facts of many documents as one graph of people and things."""

from .documents import build_graph, write_graph

__all__ = ["build_graph", "write_graph"]
