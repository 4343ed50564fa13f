"""What users get: an event with its slots."""

from dataclasses import dataclass
from typing import Any

from ..display.text import visible
from ..facts import Argument, Fact


@dataclass(repr=False)
class Event:
    """Something that a text says in the way of an example. See docs/events.md."""

    type: str
    fact: Fact
    score: float
    slots: dict[str, list[Argument]]

    def to_json(self) -> dict[str, Any]:
        """Plain data. Token indices and character offsets count from the start of the Doc."""
        slots = {name: list(map(_with_values, each)) for name, each in self.slots.items()}
        return {"type": self.type, "score": self.score, "slots": slots, "fact": self.fact.to_json()}

    def toDict(self) -> dict[str, Any]:  # noqa: N802
        """`to_json`, under the name by which `Doc.to_json` and srsly's JSON writers ask for it."""
        return self.to_json()

    def __repr__(self) -> str:
        slots = (f"{name}: {' | '.join(map(str, each))}" for name, each in self.slots.items())
        return visible(f"{self.type}({'; '.join(slots)})")


def _with_values(argument: Argument) -> dict[str, Any]:
    values = {"amount": argument.amount, "unit": argument.unit, "date": argument.date}
    data = argument.to_json() | {key: each for key, each in values.items() if each is not None}
    if entity := argument.entity:
        data["entity"] |= {"named": entity.named}
    return data
