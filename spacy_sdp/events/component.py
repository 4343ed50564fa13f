"""`sdp_events`: parses its examples with the components before it, and gives Docs the patterns."""

from itertools import groupby
from typing import Any

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc

from ..doc.storage import MAIN, has_graph, require_graph
from ..errors import ModelError
from ..pipeline.hosts import Hosted
from ..pipeline.spacy_commands import is_loading
from ..roles.storage import KEY
from .examples import Example, ExampleError, unmark_all
from .matching import find_events
from .meaning import Meaning
from .patterns import Node, make_patterns
from .storage import Search, load_search, set_search


@Language.factory(
    "sdp_events",
    assigns=["doc._.sem_events"],
    default_config={"examples": {}, "asserted": True, "roles_key": KEY},
)
def make_event_finder(
    nlp: Language, name: str, examples: dict[str, Any], asserted: bool, roles_key: str
) -> "EventFinder":
    return EventFinder(nlp, name, examples=examples, asserted=asserted, roles_key=roles_key)


class EventFinder(Hosted, Pipe):
    """It has no weights. Its examples are saved with the pipeline's config."""

    def __init__(
        self,
        nlp: Language,
        name: str = "sdp_events",
        *,
        examples: dict[str, list[str]],
        asserted: bool = True,
        roles_key: str = KEY,
    ) -> None:
        self.join(nlp)
        self.name, self.asserted, self.roles_key = name, asserted, roles_key
        self.examples = unmark_all(examples)
        self._made: tuple[list[int], str] | None = None
        # A bad example is refused at once, unless the parser is yet to get its weights.
        if not is_loading():
            self._search(None)

    @property
    def labels(self) -> tuple[str, ...]:
        """The types of events."""
        return tuple(sorted({example.type for example in self.examples}))

    def explain(self) -> dict[str, list[str]]:
        """For each type, the patterns that its examples gave."""
        patterns = load_search(self._search(None)).patterns
        return {type: list(dict.fromkeys(map(str, each))) for type, each in patterns.items()}

    def __call__(self, doc: Doc) -> Doc:
        require_graph(doc, MAIN, "events")
        set_search(doc, self.name, self._search(doc))
        return doc

    def _search(self, doc: Doc | None) -> str:
        """Made anew when the components before this one have changed."""
        nlp = self.host(doc)
        earlier = [each for name, each in self.earlier(doc) if name not in nlp.disabled]
        key, made = list(map(id, earlier)), self._made
        if made is None or made[0] != key:
            patterns = {}
            by_type = sorted(self.examples, key=lambda example: example.type)
            for type, examples in groupby(by_type, key=lambda example: example.type):
                parsed = [(each, self._parse(nlp, earlier, each)) for each in examples]
                patterns[type] = make_patterns(parsed, self.asserted)
                for example, meaning in parsed:
                    _check(example, meaning, patterns[type], self.asserted)
            made = self._made = key, Search(patterns, self.asserted, self.roles_key).dumps()
        return made[1]

    def _parse(self, nlp: Language, components: list[Any], example: Example) -> Meaning:
        doc = nlp.make_doc(example.text)
        for component in components:
            doc = component(doc)
        if not (has_graph(doc) and doc.has_annotation("POS")):
            raise ModelError(f"'{self.name}' needs sdp_graph and sdp_roles before it.")
        return Meaning(doc, self.roles_key)


def _check(example: Example, meaning: Meaning, patterns: list[Node], asserted: bool) -> None:
    """Patterns that do not find their own example would find nothing, and never say so."""
    events = find_events(meaning, {example.type: patterns}, asserted)
    if not any(example.slots.keys() <= event.slots.keys() for event in events):
        reason = "its slots are no distinct arguments of one statement. Write a simpler sentence."
        raise ExampleError(example.marked, reason)
