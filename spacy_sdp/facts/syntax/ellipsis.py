"""Conjuncts that leave out their verb: "Ann bought a car and Bo a bike"."""

from typing import NamedTuple

from ...query import negation
from ...query.roles import is_coordination
from ..english.lexicon import NOT, PREPOSITIONS, word_set
from .kinds import LIKELY, NOUN, PREPOSITION, VERB, Words

JOINTS = word_set("and but or while , ;")
_MARKERS = PREPOSITIONS - {"of"}
_DENIALS = NOT | negation.ADVERBS | negation.PRONOUNS | negation.DETERMINERS


class _Pair(NamedTuple):
    """An object and a phrase after it: "Zenith in 2004". `opener` is the verb or a joint."""

    opener: int
    thing: int
    marker: int
    value: int


def fill_gap(words: Words) -> None:
    """In "Ann bought a car and Bo a bike", the "and" stands for the verb."""
    spelled, kinds = words.words, words.kinds
    for joint in [i for i, word in enumerate(spelled[2 : words.length - 2], 2) if word in JOINTS]:
        targets = words.targets[joint]
        if "ARG1" not in targets and "ARG2" not in targets:
            continue
        verbs = (head for head, _, label, _ in words.incoming[joint] if is_coordination(label))
        verb = next((head for head in verbs if head < joint and kinds[head] == VERB), None)
        if verb is not None and all(
            dep > joint or label == "ARG1" for label, dep in targets.items()
        ):
            words.gaps[joint] = words.gaps.get(verb, verb)
            words.note(joint, joint)
            kinds[joint], spelled[joint] = VERB, spelled[verb]
            words.lemmas[joint] = words.lemmas[verb]
            words.text.forms[joint] = words.text.forms[verb]


def split_pairs(words: Words, verb: int) -> None:
    """In "bought Zenith in 2004 and Orbit in 2008", each date goes with its own object."""
    subject = words.targets[verb].get("ARG1", verb)
    first = _pair_after(words, verb) if subject < verb else None
    if not first or words.targets[first.marker].get("ARG1", verb) != verb:
        return
    if not _DENIALS.isdisjoint(words.words[:verb]):
        # A denial covers the pairs together.
        return
    pairs = [first]
    while words.words[pairs[-1].opener] != "and":
        joint = pairs[-1].value + 1
        while words.kinds[joint] == NOUN or words.words[joint][:1].isdigit():
            joint += 1
        joint += words.words[joint : joint + 2] == [",", "and"]
        pair = _pair_after(words, joint) if words.words[joint] in (",", "and") else None
        if not pair or not _is_parallel(words, first, pair):
            return
        pairs.append(pair)
    for previous, pair in zip(pairs, pairs[1:]):
        own = pair.opener, pair.marker
        for word in range(pair.opener, pair.value + 1):
            for link in dict.fromkeys(words.incoming[word] + words.outgoing[word]):
                left, right = sorted(link[:2])
                if left < pair.opener or left < pair.marker < right or word in own:
                    words.remove(link)
        words.kinds[pair.marker] = PREPOSITION
        label = "conj" if words.words[pair.opener] == "," else "_and_c"
        words.add(previous.opener, pair.opener, label, LIKELY)
        words.add(pair.opener, subject, "ARG1", LIKELY)
        words.add(pair.opener, pair.thing, "ARG2", LIKELY)
        words.add(pair.marker, pair.opener, "ARG1", LIKELY)
        words.add(pair.marker, pair.value, "ARG2", LIKELY)


def _pair_after(words: Words, opener: int) -> _Pair | None:
    marker = _end_of_phrase(words, opener + 1)
    if words.words[marker] not in _MARKERS:
        return None
    thing, value = _head(words, opener + 1, marker), _head(words, marker + 1, words.length)
    if thing is None or value is None or value >= _end_of_phrase(words, marker + 1):
        return None
    is_subject = any(
        head > value and words.kinds[head] == VERB for head, *_ in words.incoming[thing]
    )
    return None if is_subject else _Pair(opener, thing, marker, value)


def _end_of_phrase(words: Words, start: int) -> int:
    ends = (
        i
        for i in range(start, words.length)
        if words.words[i] in _MARKERS or words.words[i] in JOINTS or words.kinds[i] == VERB
    )
    return next(ends, words.length)


def _head(words: Words, start: int, end: int) -> int | None:
    for i in range(start, end):
        if words.kinds[i] == NOUN and {"compound", "poss", "times"}.isdisjoint(words.targets[i]):
            return i
    return None


def _is_parallel(words: Words, first: _Pair, later: _Pair) -> bool:
    """Not so in "opened plants in Oslo and Bergen in 2004"."""

    def shape(start: int, head: int) -> str:
        if any(word[:1].isdigit() for word in words.words[start + 1 : head + 2]):
            return "number"
        return "name" if words.text.forms[head][0].isupper() else "noun"

    things, values = (
        {shape(pair.opener, pair.thing) for pair in (first, later)},
        {shape(pair.marker, pair.value) for pair in (first, later)},
    )
    is_alike = len(things) == len(values) == 1 and things != values
    return is_alike and words.words[first.marker] == words.words[later.marker]
