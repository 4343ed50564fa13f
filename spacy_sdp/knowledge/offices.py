"""Nouns that link two names: "the CEO of Acme", "its founder", "Acme chairman"."""

import re
from collections.abc import Iterator

from spacy.tokens import Token

from ..entities.mention import CLITICS
from ..entities.words import DETERMINERS, POSSESSIVES
from ..facts import Argument
from .ends import end_of
from .mentions import GUESS, End, Mentions
from .words import DOERS, OFFICES, RANKS, STAKES

# What may stand between "founder" and "of Acme".
_MORE_OFFICES = re.compile(r"(?:, [\w -]+?)*,? and (?!an? )[\w -]+? of ")
_REACH = 14


def office_of(head: Token) -> str:
    """The noun, with the words that make it another office."""
    before = " ".join(token.lower_ for token in head.doc[max(0, head.i - 4) : head.i])
    words = re.split(r"[,;(]|\b(?:and|of|the|an?|as|its)\b|['’]s", before)[-1].split()
    ranks = [each for i, each in enumerate(words) if each in RANKS or "chief" in words[:i]]
    noun = " ".join([*ranks, (head.lemma_ or head.text).lower()])
    return re.sub("chief executive(?: officer)?$", "ceo", noun.removeprefix("co-"))


def owners(office: Argument, mentions: Mentions) -> Iterator[tuple[End, Argument]]:
    """The names whose office it is."""
    head, doc = office.head, mentions.doc
    is_name = mentions.name_at(head.i) is not None and head.lower_ not in OFFICES
    if is_name or head.lower_ in STAKES or head.like_num:
        return
    after, following = head.i + 1, doc[head.i : head.i + _REACH]
    # "A painter and CEO of Acme" paints for no one.
    may_share = office.phrase[0].lower_ not in ("a", "an") or office_of(head) in DOERS
    if may_share and _MORE_OFFICES.match(following.text, len(head)):
        after = next((token.i for token in following if token.text == "of"), after)
    if name := name_after(after, ("of",), mentions):
        if end := end_of(name, name.text, mentions):
            yield end, name
        return
    before = doc[office.phrase.start : head.i]
    for token in reversed(before):
        if token.lower_ in POSSESSIVES or doc[token.i + 1].text in CLITICS:
            if end := mentions.name_of(token):
                yield end, mentions.name_at(token.i) or Argument(token, doc[token.i : token.i + 1])
            return
    known = DETERMINERS | RANKS | OFFICES
    words = [each.i for each in before if not each.is_lower and each.lower_ not in known]
    words = [i for i in words if doc[i].text[0].isalpha()]
    if words and words[-1] - words[0] == len(words) - 1:
        span = doc[words[0] : words[-1] + 1]
        yield End(GUESS, span.text, "organization"), Argument(span[-1], span)


def name_after(i: int, prepositions: tuple[str, ...], mentions: Mentions) -> Argument | None:
    """The name that is all of the phrase after such a preposition at `i`."""
    words = [token.lower_ for token in mentions.doc[i : i + 2]]
    if len(words) < 2 or words[0] not in prepositions:
        return None
    name = mentions.name_at(i + 1 + (words[1] == "the"))
    if name is None:
        return None
    following = mentions.doc[name.phrase.end : name.phrase.end + 1]
    goes_on = any(each.pos_ == "NOUN" or each.text in (*CLITICS, "-") for each in following)
    return None if goes_on else name
