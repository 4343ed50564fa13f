"""Joins the halves of "not only ... but also", which a parser often leaves apart."""

from ..english import lexicon
from .kinds import ADJECTIVE, NOUN, PREPOSITION, UNLINKED, VERB, Words

_MAX_HALF = 20  # words


def join_not_only(words: Words, score: float) -> None:
    spelled = words.words
    for but in range(3, words.length - 2):
        if spelled[but] == "but" and spelled[but + 1] == "also":
            before = range(but - 2, max(but - _MAX_HALF, 0), -1)
            focused = (i for i in before if spelled[i] in lexicon.FOCUS)
            only = next((i for i in focused if spelled[i - 1] in lexicon.NOT), None)
            if only is not None and (pair := _halves(words, only, but)):
                _join(words, *pair, only, but, score)


def _halves(words: Words, only: int, but: int) -> tuple[int, int] | None:
    """The heads that a conjunction joins, or else two that have one subject, or else two nouns."""
    left = range(only + 1, but)
    right = range(but + 2, min(but + _MAX_HALF, words.length))
    for first in left:
        for _, second, label, _ in words.outgoing[first]:
            is_alike = (words.kinds[first] == VERB) == (words.kinds[second] == VERB)
            if label.startswith("_but") and second in right and is_alike:
                return first, second
    for first in left:
        if subjects := _subjects(words, first, only):
            shared = (i for i in right if not subjects.isdisjoint(_subjects(words, i, only)))
            return next(((first, second) for second in shared), None)
    one, other = _first_noun(words, left), _first_noun(words, right)
    return None if one is None or other is None else (one, other)


def _first_noun(words: Words, half: range) -> int | None:
    """The head of the noun phrase that the half begins with."""
    for i in half:
        modifies = any(dep > i for dep in words.targets[i].values() if dep in half)
        is_noun = words.kinds[i] == NOUN or (words.text.senses[i] or "").startswith(("n:", "n_"))
        if is_noun and {"compound", "poss"}.isdisjoint(words.targets[i]):
            return i
        if words.kinds[i] in (VERB, PREPOSITION) or not (modifies or words.words[i] in ("'s", "-")):
            break
    return None


def _subjects(words: Words, word: int, before: int) -> set[int]:
    if words.kinds[word] not in (VERB, ADJECTIVE, NOUN):
        return set()
    links = words.outgoing[word]
    found = {dep for _, dep, label, _ in links if label in ("ARG1", "ARG2") and dep < before}
    return {dep for dep in found if words.kinds[dep] == NOUN}


def _join(words: Words, first: int, second: int, only: int, but: int, score: float) -> None:
    # An "only" that something points at stands for its clause.
    for marker in (but, but + 1) if words.incoming[only] else (only, but, but + 1):
        words.cut(marker)
        words.kinds[marker] = UNLINKED
    for link in words.outgoing[first][:]:
        if link[1] > but and link[2].startswith("_but"):
            words.remove(link)
            score = link[3] if link[1] == second else score
    is_verb = (words.text.senses[second] or "").startswith("v") or "ARG2" in words.targets[second]
    if words.kinds[first] == ADJECTIVE and "ARG1" in words.targets[second] and not is_verb:
        words.kinds[second] = ADJECTIVE
    if words.kinds[first] == NOUN:
        words.kinds[second] = NOUN
        # The first conjunct stands for both.
        for link in words.incoming[second][:]:
            head, _, label, chance = link
            if head > second and label.startswith("ARG") and words.kinds[head] == VERB:
                words.remove(link)
                words.add(head, first, label, chance)
    if second not in words.targets[first].values():
        words.add(first, second, "_and_c", score)
