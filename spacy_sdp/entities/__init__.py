"""Mentions, their types, and which of them are the same thing. See docs/entities.md."""

from . import extensions  # noqa: F401
from .entity import Entity

__all__ = ["Entity"]
