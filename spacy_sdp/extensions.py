"""Ties the views of a graph to Docs and graphs, which cannot import them without a circle."""

from spacy.tokens import Doc, Span

from . import entities as _entities  # noqa: F401
from .display import render_html
from .doc import extensions as _graph_extensions  # noqa: F401
from .events import get_events
from .facts import get_facts
from .graph import SemGraph
from .query.frames import get_frames
from .roles import storage as _role_extensions  # noqa: F401

Doc.set_extension("sem_frames", getter=get_frames, force=True)
Doc.set_extension("sem_facts", getter=get_facts, force=True)
Doc.set_extension("sem_events", getter=get_events, force=True)
Span.set_extension("sem_facts", getter=get_facts, force=True)
SemGraph.html_renderer = render_html
