"""What an argument is: a date, another time, an amount or a thing."""

import re

from ..facts import Argument

DATE, TIME, AMOUNT, THING = "date", "time", "amount", "thing"

# A date that has no value, as it lacks a year or counts from another day.
_DAY_OR_YEAR = re.compile(
    r"\b(?:(?:1\d|20)\d\ds?|Jan|Feb|Mar(?:ch)?\b|Apr|May|Ju[nl]|Aug|Sep|Oct|Nov|Dec|[A-Z][a-z]+day"
    r"|(?i:yesterday|today|tomorrow|(?:last|next|this|that|same|following) (?:year|month|week|day)))"
)
_SUM = re.compile(r"[$€£¥₹%]|\b(?:percent|per cent|dollars|euros|[mb]illion)\b")


def kinds_of(argument: Argument, is_time: bool = False) -> tuple[str, ...]:
    """The likeliest comes first: "a 9% stake" is an amount, and a thing too."""
    head, entity = argument.head, argument.entity
    if argument.date:
        return (DATE,)
    is_noun = head.tag_.startswith("NN") and not _SUM.fullmatch(head.text)
    if argument.amount is not None:
        return (AMOUNT, THING) if is_noun else (AMOUNT,)
    # As "more than $5 million", which has no one value.
    if not is_noun and not head.tag_.startswith(("V", "PRP")) and _SUM.search(argument.text):
        return (AMOUNT,)
    if is_time or (entity and entity.type == "time"):
        return (DATE,) if _DAY_OR_YEAR.search(argument.text) else (TIME,)
    return (THING,)


def is_name(argument: Argument) -> bool:
    return argument.head.pos_ == "PROPN"


def has_name(argument: Argument) -> bool:
    """Whether it is a name, or is known to stand for one."""
    entity = argument.entity
    return is_name(argument) or bool(entity and entity.named)


def type_of(argument: Argument) -> str:
    entity = argument.entity
    return entity.type if entity else ""
