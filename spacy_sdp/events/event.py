"""What users get: an event with its slots."""

from dataclasses import dataclass
from typing import Any

from ..display.text import visible
from ..facts import Argument, Fact
from .kinds import THING, kinds_of


@dataclass(repr=False)
class Event:
    """Something that a text says in the way of an example. See docs/events.md."""

    type: str
    fact: Fact
    score: float
    slots: dict[str, list[Argument]]

    def texts(self, resolve: bool = False) -> dict[str, list[str]]:
        """With `resolve`, names stand for pronouns, short forms and descriptions."""
        wording = self._name if resolve else lambda argument: argument.text
        return {slot: list(map(wording, arguments)) for slot, arguments in self.slots.items()}

    def _name(self, argument: Argument) -> str:
        entity = argument.entity
        if not (entity and entity.named) or kinds_of(argument) != (THING,):
            return argument.text
        text, name = argument.text, entity.name
        # "Dayton, Ohio" and "the non-Defaulting Party" say more than the name inside them.
        if name in text:
            return text if text.startswith(f"{name},") or f"-{name}" in text else name
        # Beside Ann, "the CEO" is her post.
        others = (each for slot in self.slots.values() for each in slot if each is not argument)
        is_post = argument.head.pos_ != "PRON" and any(each.entity == entity for each in others)
        return text if is_post else name

    def to_json(self, resolve: bool = False) -> dict[str, Any]:
        """Plain data. Token indices and character offsets count from the start of the Doc."""
        return {
            "type": self.type,
            "score": self.score,
            "texts": self.texts(resolve),
            "slots": {name: list(map(_with_values, each)) for name, each in self.slots.items()},
            "fact": self.fact.to_json(resolve),
        }

    def toDict(self) -> dict[str, Any]:  # noqa: N802
        """`to_json`, under the name by which `Doc.to_json` and srsly's JSON writers ask for it."""
        return self.to_json()

    def __repr__(self) -> str:
        slots = (f"{name}: {' | '.join(map(str, each))}" for name, each in self.slots.items())
        return visible(f"{self.type}({'; '.join(slots)})")


def _with_values(argument: Argument) -> dict[str, Any]:
    values = {"amount": argument.amount, "unit": argument.unit, "date": argument.date}
    return argument.to_json() | {key: each for key, each in values.items() if each is not None}
