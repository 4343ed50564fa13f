"""Which English words deny, and which only look as if they did. Frames and facts both ask here.

`words` are in their normal spelling, and give "" just outside the sentence.
"""

from typing import Protocol

from .roles import NEGATIVE_DETERMINERS, NEGATIVE_PRONOUNS


class Words(Protocol):
    def __getitem__(self, i: int, /) -> str: ...


NOT = frozenset({"not", "n't"})
# After "not" these say that there is more to it: "not only cheap but also fast".
FOCUS = frozenset({"only", "just", "merely", "simply", "solely"})
ADVERBS = frozenset({"never", "neither", "nor", "nowhere", "hardly", "scarcely", "noway"})
NEAR_MISSES = frozenset({"almost", "nearly"})
PRONOUNS = NEGATIVE_PRONOUNS | {"nowhere"}
DETERMINERS = NEGATIVE_DETERMINERS | {"zero"}
# "no fewer than ten" and "none other than Bo" deny nothing.
COMPARATIVES = frozenset({"more", "less", "fewer", "later", "earlier", "sooner", "other", "short"})

_PHRASES = {"no longer", "no more", "no way", "far from", "anything but", "nowhere near"}
# After "no".
_UNDERSTATEMENTS = {
    *(f"small {noun}" for noun in ("part", "measure", "degree", "amount", "feat", "task", "way")),
    *("uncertain terms", "mean feat"),
}
_DEGREES = ("always", "certainly", "entirely", "completely", "all")
_SUBJECTS = ("i", "you", "he", "she", "it", "we", "they")
_QUOTES = ('"', "'")


def is_emphasis(words: Words, i: int) -> bool:
    """Whether the word is the "not" of "not only"."""
    if words[i] not in NOT or words[i + 1] not in FOCUS:
        return False
    return words[i + 1] == "only" or words[i + 2] not in ("yet", "now")


def is_either_way(words: Words, i: int) -> bool:
    """Whether the word is the "not" of "may or may not"."""
    return i > 2 and words[i - 2] == "or" and words[i - 3] == words[i - 1]


def negates(words: Words, i: int, verb: int) -> bool:
    """Whether a negation does deny its verb: not in "Why not call?" or "He left, didn't he?"."""
    if is_emphasis(words, i) or words[i - 1] == "why":
        return False
    if i > verb + 1 and words[i + 1] in COMPARATIVES and words[i + 2] == "than":
        # "pay it not later than May"
        return False
    if i > 1 and (words[i - 2], words[i - 1]) == ("whether", "or") or is_either_way(words, i):
        return False
    return not (i > verb and words[i + 1] in _SUBJECTS and words[i - 2] == ",")


def is_denying_adverb(words: Words, i: int) -> bool:
    """As "never", "no longer", "hardly" and "almost", but not "Hardly had he left"."""
    if words[i] in NEAR_MISSES:
        return words[i + 1] not in _DEGREES
    if words[i] in ("hardly", "scarcely"):
        return words[i + 1] != "had"
    is_denying = words[i] in ADVERBS or f"{words[i - 1]} {words[i]}" in _PHRASES
    return is_denying and words[i + 1] != "than"


def is_denying_pronoun(words: Words, i: int) -> bool:
    """As "nobody" and "no one", but not "nothing but trouble", or "none" in quotation marks."""
    is_no_one = words[i] == "one" and (words[i - 1] == "no" or i > 1 and words[i - 2] == "no")
    if words[i] not in PRONOUNS and not is_no_one or words[i + 1] in ("but", "except"):
        return False
    if words[i + 1] in COMPARATIVES and words[i + 2] in ("than", "of"):
        return False
    closing = words[i + 1 + (words[i + 1] in (".", ","))]
    return not (words[i - 1] in _QUOTES and closing == words[i - 1])


def _is_understatement(words: Words, i: int) -> bool:
    return bool(words[i + 1]) and f"{words[i + 1]} {words[i + 2]}" in _UNDERSTATEMENTS


def is_denying_determiner(words: Words, i: int) -> bool:
    """As in "no lease", but not "no fewer than ten" or "a no-fault claim"."""
    if words[i] not in DETERMINERS or words[i + 1] == "-" or _is_understatement(words, i):
        return False
    return not (words[i + 1] in COMPARATIVES and words[i + 2] == "than")
