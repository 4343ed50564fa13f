"""Graphs on spaCy Docs: storage, extensions, and conversion from and to sentences."""
