"""What an argument stands for at the end of an edge: a name, a value or a description."""

import re

from spacy.tokens import Token

from ..entities.mention import CLITICS
from ..entities.words import NOUN, POSSESSIVES, QUANTIFIERS, pronoun_kind, word_set
from ..facts import Argument
from ..facts.values import MONTH_NAMES
from .mentions import AMOUNT, DATE, NAME, OTHER, End, Mentions

_VAGUE = QUANTIFIERS | word_set("one some many most few more other others several both all")
_JOINT = re.compile(r"\b(?:and|or|nor)\b")
_NOUNS = ("NOUN", "PROPN", "NUM", "SYM")


def end_of(argument: Argument, text: str, mentions: Mentions) -> End | None:
    """`text` is the triple's wording. None for an adverb, adjective or clause."""
    head = _before_region(argument, mentions)
    if head.pos_ in ("VERB", "AUX") and not argument.entity or text.startswith("to "):
        return None
    # "Ann or Bo" comes with its first conjunct as the argument.
    if len(_JOINT.findall(text)) > len(_JOINT.findall(argument.text)):
        return End(OTHER, text, "phrase", f"{head.i} {text}")
    if date := argument.date:
        return End(DATE, _spelled(date), "time", date)
    if (amount := argument.amount) is not None:
        return End(AMOUNT, text, "amount", str(head.i), 1.0, amount, argument.unit)
    end, entity = mentions.referent(head), argument.entity
    if end and end.kind == NAME:
        return end
    is_pronoun = pronoun_kind(head.text) != NOUN or head.pos_ == "PRON"
    if (is_pronoun and not end) or text.lower() in _VAGUE:
        return End(OTHER, text, "phrase", str(head.i), 0.0)
    if not (end and entity):
        return phrase_of(argument, text, mentions) if head.pos_ in _NOUNS else None
    # "That year" and "two weeks later" are adverbs in all but form.
    is_adverb = entity.type == "time" and not (entity.named or re.search(r"\d", text))
    if is_adverb or not (is_pronoun or head.pos_ in (*_NOUNS, "")):
        return None
    is_naming = entity.span.start <= head.i < entity.span.end
    return end._replace(name=_owned(entity.span[0], text if is_naming else end.name, mentions))


def phrase_of(argument: Argument, text: str, mentions: Mentions) -> End:
    """A node of its own, as "a doctor" is in "Ann is a doctor"."""
    return End(OTHER, _owned(argument.phrase[0], text, mentions), "phrase", str(argument.head.i))


def _before_region(argument: Argument, mentions: Mentions) -> Token:
    """The graph takes Ohio for the head of "Dayton, Ohio"."""
    head = argument.head
    while (name := mentions.name_at(head.i)) and name.phrase.start - 2 >= argument.phrase.start:
        place = mentions.name_of(head.doc[name.phrase.start - 2])
        if not (place and place.key and mentions.name_at(name.phrase.start - 2)):
            break
        head = head.doc[name.phrase.start - 2]
    return head


def _owned(first: Token, text: str, mentions: Mentions) -> str:
    """Acme's plant, for "its plant" and "the company's plant"."""
    words = first.doc[first.i : first.i + 3]
    is_noun = len(words) == 3 and first.lower_ == "the" and words[2].text in CLITICS
    if not (is_noun or first.lower_ in POSSESSIVES):
        return text
    written, owner = words.text if is_noun else first.text, mentions.name_of(words[is_noun])
    return f"{owner.name}'s{text[len(written) :]}" if owner and text.startswith(written) else text


def _spelled(date: str) -> str:
    """One name for "early 2008" and "2008"."""
    year, month, day = [*map(int, date.split("-")), 0, 0][:3]
    return " ".join(
        [
            *[MONTH_NAMES.split()[month - 1].title()] * bool(month),
            *[f"{day},"] * bool(day),
            str(year),
        ]
    )
