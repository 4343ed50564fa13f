"""From graphs to who did what: `doc._.sem_facts` and `span._.sem_status`."""

from . import extensions  # noqa: F401
from .extraction import get_facts
from .fact import Argument, Fact, Facts
from .search import find_facts, to_dataframe

__all__ = ["Argument", "Fact", "Facts", "find_facts", "get_facts", "to_dataframe"]
