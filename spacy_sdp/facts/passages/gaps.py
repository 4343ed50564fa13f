"""What a list's lead-in leaves open: a verb after "shall not:", a noun after "denies:"."""

from enum import Enum, auto
from typing import NamedTuple

from ..english import lexicon
from ..english.inflection import is_participle
from ..english.lexicon import PARTIES, SPEECH_VERBS, word_set
from .text import Text

AUXILIARIES = lexicon.MODALS | lexicon.DO | word_set("need never please")
PASSED_OVER = lexicon.NOT | lexicon.ADVERBS | word_set("hereby further")
SUBORDINATORS = word_set("if unless when where whenever until that because provided whether")
_QUANTIFIERS = word_set("any all each one none either some both more")
_DOING = word_set("do doing engage engaging perform undertake take commit")
_AGREEING = word_set("agree warrant represent covenant acknowledge")
_TAKE_OBJECTS = word_set("be include exclude deny contain cover collect have lack")
NO_HEADS = lexicon.DETERMINERS | lexicon.COORDINATORS | lexicon.AUXILIARIES | lexicon.NOT
NO_VERBS = (
    (lexicon.DETERMINERS | lexicon.PRONOUNS | lexicon.PREPOSITIONS | lexicon.SUBORDINATORS)
    | {*lexicon.OWNERS, *lexicon.MODALS}
) - {"like"}


class Wanted(Enum):
    VERB = auto()  # shall not:
    NOUN = auto()  # denies:
    CLAUSE = auto()  # if:


class Gap(NamedTuple):
    """The item takes the place of the words from `start` to `end`, and depends on `word`."""

    wanted: Wanted
    word: int
    start: int
    end: int


def find_gaps(lead: Text) -> list[Gap]:
    """What the lead-in may be waiting for. The first that fits an item is taken."""
    words, end = lead.words, lead.length
    while end and words[end - 1] in (":", "-", ",", "..."):
        end -= 1
    if words[end - 1] == ")" and "(" in words[1:end]:
        # "will not (and will not let anyone else):"
        end = max(i for i in range(end) if words[i] == "(")
    if words[end - 2 : end] == ["as", "follows"]:
        end -= 2
        if lead.lemmas[end - 1] in _AGREEING:
            # The whole contract follows, with its headings.
            return []
    gaps = []
    if placeholder := _find_placeholder(lead, end):
        start, stop = placeholder
        doing = start - 1 - (words[start - 1] == "in")
        if words[doing] in _DOING and (word := _open_auxiliary(lead, doing)) is not None:
            gaps.append(Gap(Wanted.VERB, word, doing, lead.length))
        return [*gaps, Gap(Wanted.NOUN, start - 1, start, stop if stop < end else lead.length)]
    if not end:
        return []
    if (word := _open_auxiliary(lead, end)) is not None:
        gaps.append(Gap(Wanted.VERB, word, end, lead.length))
    last = words[end - 1]
    if last in SUBORDINATORS:
        gaps.append(Gap(Wanted.CLAUSE, end - 1, end, lead.length))
    ends_in_verb = is_verb(lead, end - 1) and end > 1 and last not in lexicon.AUXILIARIES
    if ends_in_verb and lead.lemmas[end - 1] in SPEECH_VERBS:
        gaps.append(Gap(Wanted.CLAUSE, end - 1, end, lead.length))
    elif (
        last in lexicon.PREPOSITIONS - {"above", "below"}
        or lead.lemmas[end - 1] in _TAKE_OBJECTS
        or ends_in_verb
        and _is_active(lead, end - 1)
    ):
        gaps.append(Gap(Wanted.NOUN, end - 1, end, lead.length))
    return gaps


def is_verb(text: Text, i: int) -> bool:
    return text.tags[i] == "VERB" or (text.senses[i] or "").startswith("v")


def _is_active(text: Text, verb: int) -> bool:
    before = text.words[max(0, verb - 3) : verb]
    is_passive = is_participle(text.words[verb]) and not lexicon.BE.isdisjoint(before)
    return not is_passive and any(head == verb > dep for head, dep, _, _ in text.links)


def _find_placeholder(lead: Text, end: int) -> tuple[int, int] | None:
    """The words of "any of the following acts"."""
    words = lead.words
    at = next((i for i in range(end - 1, 0, -1) if words[i - 1 : i + 1] == ["the", "following"]), 0)
    if not at or words[at + 1] in lexicon.TIMES:
        # "the following month" points at no list.
        return None
    start, stop = at - 1, at + 1
    if words[start - 1] == "of" and words[start - 2] in _QUANTIFIERS - {"none"}:
        start -= 2
        # "any one of", "one or more of"
        while start > 1 and words[start - 1] in _QUANTIFIERS | {"or"}:
            start -= 1
    while stop < end and words[stop].isalpha() and words[stop] not in NO_VERBS | NO_HEADS:
        if is_verb(lead, stop) and stop > at + 1:
            break
        stop += 1
    return start, stop


def _open_auxiliary(lead: Text, end: int) -> int | None:
    """The modal, "to" or subject before `end` that still has no verb."""
    words = lead.words
    for i in range(end - 1, -1, -1):
        after = i + 1
        while after < end and (words[after] in PASSED_OVER or words[after].endswith("ly")):
            after += 1
        if words[i] in AUXILIARIES or words[i] == "to" and words[i - 1] not in ("prior", "due"):
            # "shall not, without consent:" and "shall not at any time:"
            is_aside = words[after] == "," or words[after] in lexicon.PREPOSITIONS - {"to"}
            is_open = after == end or (words[after] == "be" and after + 1 == end)
            if is_open or is_aside and not any(map(AUXILIARIES.__contains__, words[after:end])):
                return i
            if words[i] != "to":
                break
    is_subject = words[end - 1] in lexicon.SUBJECT_PRONOUNS or lead.lemmas[end - 1] in PARTIES
    opens = not SUBORDINATORS.isdisjoint(words[max(0, end - 3) : end - 1])
    return end - 1 if is_subject and opens else None
