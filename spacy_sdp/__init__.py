"""Semantic dependency parsing for spaCy. Importing it registers the Doc extensions."""

# First, so that Ctrl-C ends the command quietly while spaCy is imported.
from .cli import startup as _startup  # noqa: F401

# isort: split
from . import extensions as _extensions  # noqa: F401
from .display import render
from .entities import Entity
from .errors import FormatError, ModelError, SdpError
from .events import Event
from .facts import Fact, find_facts, to_dataframe
from .graph import Edge, SemGraph, Sentence
from .query.export import to_json, to_networkx
from .query.glossary import explain
from .query.matcher import SemGraphMatcher

__all__ = [
    "Edge",
    "Entity",
    "Event",
    "Fact",
    "FormatError",
    "ModelError",
    "SdpError",
    "SemGraph",
    "SemGraphMatcher",
    "Sentence",
    "explain",
    "find_facts",
    "render",
    "to_dataframe",
    "to_json",
    "to_networkx",
]
