"""The events of each sentence, as plain data with their place in the input."""

from collections.abc import Iterable, Iterator

from ..facts import Fact
from .fact_finder import FactRow, ResolvingFinder
from .joining import Window
from .model import ModelSource


class EventRowFinder(ResolvingFinder):
    _additions = {"sdp_roles": False, "sdp_entities": False}

    def __init__(
        self,
        source: ModelSource,
        examples: dict[str, list[str]],
        resolve: bool = True,
        min_score: float = 0,
        asserted: bool = True,
        deontic: bool = False,
    ) -> None:
        super().__init__(source, min_score, asserted, deontic)
        self.resolve = resolve
        # The table has columns only for these examples.
        for name in self.nlp.component_names:
            if self.nlp.get_pipe_meta(name).factory == "sdp_events":
                self.nlp.remove_pipe(name)
        self.nlp.add_pipe("sdp_events", config={"examples": examples, "asserted": asserted})

    def _found(self, window: Window) -> Iterator[tuple[Fact, Iterable[FactRow]]]:
        for event in window.doc._.sem_events:
            if event.score >= self.min_score:
                row = event.to_json(self.resolve)
                yield event.fact, [row | {"predicate": row["fact"]["predicate"]}]
