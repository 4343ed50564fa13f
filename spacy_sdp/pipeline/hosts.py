"""For a component that works with those before it: which pipeline it is in."""

from typing import Any

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc

from .spacy_commands import linking_pipeline


class Hosted:
    """A mixin that goes before `Pipe`.

    `add_pipe(source=...)` puts the same component into a second pipeline, and tells it nothing
    but its name there.
    """

    _hosts: tuple[Language, ...] = ()

    def join(self, nlp: Language) -> None:
        self._hosts = (*(each for each in self._hosts if each is not nlp), nlp)

    @property
    def name(self) -> str:
        return vars(Pipe)["name"].__get__(self)

    @name.setter
    def name(self, name: str) -> None:
        vars(Pipe)["name"].__set__(self, name)
        if nlp := linking_pipeline():
            self.join(nlp)

    def host(self, doc: Doc | None = None) -> Language:
        """The pipeline that made the Doc, or else the one that was changed last."""
        makers = [nlp for nlp in self._hosts if doc is not None and nlp.vocab is doc.vocab]
        return (makers or self._hosts)[-1]

    def earlier(self, doc: Doc | None = None) -> list[tuple[str, Any]]:
        """Disabled components count: spaCy disables the sourced ones while it initializes."""
        return self._around(doc)[0]

    def later(self) -> list[tuple[str, Any]]:
        return self._around(None)[1]

    def _around(self, doc: Doc | None) -> tuple[list[tuple[str, Any]], list[tuple[str, Any]]]:
        components = self.host(doc).components if self._hosts else []
        places = (i for i, (_, each) in enumerate(components) if each is self)
        place = next(places, len(components))
        return components[:place], components[place + 1 :]
