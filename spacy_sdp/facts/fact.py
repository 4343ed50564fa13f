"""What users get: facts and their arguments."""

from dataclasses import dataclass, field
from typing import Any

from spacy.tokens import Span, Token

from ..display.html_table import to_html_table
from ..display.text import visible
from ..query import frames
from ..query.spelling import spell_out


class Argument(frames.Argument):
    """One conjunct of a role. `negated` marks "no lease", "nobody" or "but not Bo"."""

    def __init__(self, head: Token, phrase: Span, negated: bool = False) -> None:
        # A frozen dataclass's own way takes twice as long.
        fields = self.__dict__
        fields["head"], fields["phrase"], fields["negated"] = head, phrase, negated

    def to_json(self) -> dict[str, Any]:
        offsets = {"start_char": self.phrase.start_char, "end_char": self.phrase.end_char}
        return {**super().to_json(), **offsets}

    def __repr__(self) -> str:
        return visible(str(self))


@dataclass(slots=True, repr=False)
class Fact:
    """An event, state or property that a sentence puts forward. See docs/facts.md."""

    predicate: Token
    relation: str
    roles: dict[str, list[Argument]]
    negated: bool
    modality: str | None
    modality_word: Token | None
    score: float
    sentence: Span
    _cells: tuple[str, ...] = field(default=())

    @property
    def asserted(self) -> bool:
        """Whether the sentence plainly says that it is so."""
        return not self.negated and self.modality is None

    def to_tuple(self) -> tuple[str, ...]:
        """(subject, relation, *rest), as Open IE gives them. The subject may be empty."""
        return self._cells

    def to_json(self) -> dict[str, Any]:
        """Plain data. Token indices and character offsets count from the start of the Doc."""
        word = self.modality_word
        return {
            "predicate": _token_to_json(self.predicate),
            "relation": self.relation,
            "roles": {
                role: [argument.to_json() for argument in arguments]
                for role, arguments in self.roles.items()
            },
            "negated": self.negated,
            "modality": self.modality,
            "modality_word": None if word is None else _token_to_json(word),
            "score": self.score,
            "tuple": list(self._cells),
            "sentence": {
                "start_char": self.sentence.start_char,
                "end_char": self.sentence.end_char,
            },
        }

    def __repr__(self) -> str:
        marks = ", ".join(filter(None, ["negated" * self.negated, _describe_modality(self)]))
        return visible(f"({'; '.join(self._cells)})" + (f" [{marks}]" if marks else ""))

    def _repr_html_(self) -> str:
        return Facts([self])._repr_html_()


class Facts(list[Fact]):
    """A list that a notebook shows as a table."""

    def __getitem__(self, key: Any) -> Any:
        found = super().__getitem__(key)
        return Facts(found) if isinstance(key, slice) else found

    def _repr_html_(self) -> str:
        header = ["Subject", "Relation", "Rest", "Negated", "Modality", "Score"]
        return to_html_table(header, map(_row, self))


def _row(fact: Fact) -> list[str]:
    subject, relation, *rest = fact.to_tuple()
    status = ["yes" * fact.negated, _describe_modality(fact)]
    return [subject, relation, "; ".join(rest), *status, f"{fact.score:.2f}"]


def _describe_modality(fact: Fact) -> str:
    word = fact.modality_word
    return "" if word is None else f"{fact.modality}: {spell_out(word.text)}"


def _token_to_json(token: Token) -> dict[str, Any]:
    start = token.idx
    return {"i": token.i, "text": token.text, "start_char": start, "end_char": start + len(token)}
