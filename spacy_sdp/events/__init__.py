"""Events of the user's own kinds, found from a few examples: `doc._.sem_events`."""

from . import component  # noqa: F401  Registers the factory.
from .event import Event
from .examples import read_examples
from .storage import get_events

__all__ = ["Event", "get_events", "read_examples"]
