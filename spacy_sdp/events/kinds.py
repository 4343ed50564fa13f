"""What an argument is: a date, another time, an amount or a thing."""

import re

from ..facts import Argument

DATE, TIME, AMOUNT, THING = "date", "time", "amount", "thing"

# A date that has no value, as it lacks a year or counts from another day.
_DAY_OR_YEAR = re.compile(
    r"\b(?:(?:1\d|20)\d\ds?|Jan|Feb|Mar(?:ch)?\b|Apr|May|Ju[nl]|Aug|Sep|Oct|Nov|Dec|[A-Z][a-z]+day"
    r"|(?i:yesterday|today|tomorrow|(?:last|next|this|that|same|following) (?:year|month|week)))"
)
_SUM = re.compile(r"[$€£¥₹%]|\b(?:percent|per cent|dollars|euros|[mb]illion)\b")
_PART = re.compile(r"(?:%|cent) of ")


def kinds_of(argument: Argument, is_time: bool = False) -> tuple[str, ...]:
    """The likeliest comes first: "a 9% stake" and "9% of Acme" are amounts, and things too."""
    head, entity = argument.head, argument.entity
    if argument.date:
        return (DATE,)
    is_noun = head.tag_.startswith("NN") and not _SUM.fullmatch(head.text)
    # As "more than $5 million", which has no one value.
    is_bound = not is_noun and not head.tag_.startswith("V") and _SUM.search(argument.text)
    if argument.amount is not None or is_bound:
        return (AMOUNT, THING) if is_noun or _PART.search(argument.text) else (AMOUNT,)
    if is_time or (entity and entity.type == "time"):
        return (DATE,) if _DAY_OR_YEAR.search(argument.text) else (TIME,)
    return (THING,)


def is_name(argument: Argument) -> bool:
    head = argument.head
    # The tagger takes "Orbit" for a plain noun, above all where it opens a sentence.
    is_bare = len(argument.phrase) == 1 and head.tag_ == "NN" and head.text.istitle()
    return is_bare or head.pos_ == "PROPN"


def has_name(argument: Argument) -> bool:
    """Whether it is a name, or is known to stand for one."""
    entity = argument.entity
    return is_name(argument) or bool(entity and entity.named)


def type_of(argument: Argument) -> str:
    """Empty in doubt: an unknown name of one word is taken for a person's, whatever it is."""
    entity = argument.entity
    if entity is None or (entity.type == "person" and entity.named and " " not in entity.name):
        return ""
    return entity.type
