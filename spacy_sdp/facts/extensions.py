"""Registers `Span._.sem_status`."""

from spacy.tokens import Span

from .extraction import get_status

Span.set_extension("sem_status", getter=get_status, force=True)
