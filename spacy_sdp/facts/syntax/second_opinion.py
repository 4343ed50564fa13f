"""Gives a verb the roles that `sdp_roles` is sure of, and that the graph lacks or doubts."""

from ...query.roles import is_coordination
from ..english import lexicon
from ..english.inflection import is_participle
from .kinds import ADJECTIVE, NOUN, PREPOSITION, UNLINKED, VERB, Words

# The least score of a role that is added.
_SURE = 0.6
_NO_ROLES = ("ARGM-MOD", "ARGM-NEG", "ARGM-DIS", "ARGM-LVB")


def follow_roles(words: Words, verb: int) -> None:
    for head, (label, score) in words.roles.get(verb, {}).items():
        if score < _SURE or label in _NO_ROLES or head in words.targets[verb].values():
            continue
        markers = (i for i, _, name, _ in words.incoming[head] if name == "ARG2" and i < head)
        marker = next((i for i in markers if words.kinds[i] == PREPOSITION), None)
        if marker is not None:
            _move_modifier(words, marker, verb, head, score)
        elif label[-1].isdigit():
            _add_argument(words, verb, head, label, score)
        elif words.kinds[head] in (ADJECTIVE, UNLINKED) and words.text.tags[head] == "ADV":
            _move_modifier(words, head, verb, head, score)
        elif words.kinds[head] == NOUN and label == "ARGM-TMP" and _is_free(words, head):
            words.add(head, verb, "loc", score)


def _move_modifier(words: Words, modifier: int, verb: int, head: int, score: float) -> None:
    link = next((each for each in words.outgoing[modifier] if each[2] in ("ARG1", "loc")), None)
    if modifier in words.targets[verb].values() or words.words[modifier] == "of":
        return
    if link is not None:
        is_agreed = link[1] == verb or head in words.roles.get(link[1], ())
        is_predicate = modifier in words.tops or words.kinds[link[1]] not in (NOUN, VERB, ADJECTIVE)
        if is_agreed or is_predicate or link[3] > score + 0.15 or _are_joined(words, link[1], verb):
            return
        words.remove(link)
    words.kinds[modifier] = words.kinds[modifier] or ADJECTIVE
    words.add(modifier, verb, "ARG1", score)


def _add_argument(words: Words, verb: int, head: int, label: str, score: float) -> None:
    targets = words.targets[verb]
    if words.kinds[head] != NOUN or words.words[head] in lexicon.RELATIVES:
        return
    is_passive = is_participle(words.words[verb]) and words.text.tags[verb] == "VERB"
    is_passive &= words.words[words.word_before(verb)] not in lexicon.HAVE
    if head < verb and label == "ARG0":
        name = "ARG1"
    elif head > verb and label != "ARG0" and _is_free(words, head):
        name = "ARG3" if "ARG2" in targets else "ARG2"
    elif head < verb and not any(dep < verb for dep in targets.values()):
        name = "ARG2" if is_passive else "ARG1"
    else:
        return
    if name not in targets:
        words.add(verb, head, name, score)


def _is_free(words: Words, noun: int) -> bool:
    """Whether no word before it has it for an argument or a conjunct, and it modifies none."""
    is_taken = any(
        name in ("ARG2", "ARG3") and head < noun or is_coordination(name)
        for head, _, name, _ in words.incoming[noun]
        if words.kinds[head] != ADJECTIVE
    )
    return not is_taken and {"compound", "poss", "appos", "loc"}.isdisjoint(words.targets[noun])


def _are_joined(words: Words, one: int, other: int) -> bool:
    links = words.outgoing[min(one, other)]
    return any(dep == max(one, other) and is_coordination(name) for _, dep, name, _ in links)
