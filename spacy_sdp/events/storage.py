"""A Doc keeps the patterns, and its events are found at each access, as its facts are."""

import json
from dataclasses import asdict, dataclass
from functools import lru_cache

from spacy.tokens import Doc

from ..doc.collector import collector_paused
from ..doc.storage import user_data
from ..errors import SdpError
from .event import Event
from .matching import find_events
from .meaning import Meaning
from .patterns import Node

_VERSION = 1
# As if it were the first token's, because `Doc.from_docs` drops a Doc's own values.
_SLOT = ("._.", "sem_event_patterns", 0, None)


@dataclass
class Search:
    """What one component looks for."""

    patterns: dict[str, list[Node]]
    asserted: bool
    roles_key: str

    def dumps(self) -> str:
        return json.dumps({"version": _VERSION, **asdict(self)})


@lru_cache(maxsize=32)
def load_search(stored: str) -> Search:
    data = json.loads(stored)
    if data["version"] > _VERSION:
        raise SdpError("The events of this Doc are from a newer release. Upgrade spacy-sdp.")
    patterns = {type: list(map(Node.from_data, each)) for type, each in data["patterns"].items()}
    return Search(patterns, data["asserted"], data["roles_key"])


def set_search(doc: Doc, component: str, stored: str) -> None:
    user_data(doc)[_SLOT] = user_data(doc).get(_SLOT, {}) | {component: stored}


def get_events(doc: Doc) -> list[Event] | None:
    """In the order of their facts. None if no component has looked for them."""
    # Slicing and joining Docs moves the entry.
    entries = (
        each
        for key, each in user_data(doc).items()
        if isinstance(key, tuple) and key[:2] == _SLOT[:2]
    )
    stored = dict.fromkeys(search for entry in entries for search in entry.values())
    events: list[Event] = []
    with collector_paused():
        for search in map(load_search, stored):
            events += find_events(Meaning(doc, search.roles_key), search.patterns, search.asserted)
    return (
        sorted(events, key=lambda event: (event.fact.predicate.i, event.type)) if stored else None
    )
