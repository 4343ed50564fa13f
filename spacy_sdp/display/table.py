"""A sentence as a table for the terminal."""

from collections import defaultdict

from rich.cells import cell_len

from ..graph import SemGraph, Sentence
from .text import visible


def to_table(sentence: Sentence) -> str:
    """A row for each word, with the edges that leave it. Words count from 1, as in files."""
    graph = sentence.graph or SemGraph()
    edges = defaultdict(list)
    for edge in sorted(graph.edges, key=lambda edge: edge.label):
        edges[edge.head].append(f"{edge.label}: {sentence.words[edge.dep]} ({edge.dep + 1})")
    rows = [["#", "Word", "Top", "Sense", "Edges"]]
    for i, word in enumerate(sentence.words):
        top = "top" * (i in graph.tops)
        rows.append([str(i + 1), word, top, graph.senses.get(i, ""), ", ".join(edges[i])])
    if not graph.senses:
        rows = [[*row[:3], row[4]] for row in rows]
    rows = [[visible(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*rows)]
    lines = [
        "  ".join(
            cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths)
        ).rstrip()
        for row in rows
    ]
    title = [f"Sentence {visible(sentence.id)}"] if sentence.id else []
    return "\n".join([*title, *lines, "", ""])
