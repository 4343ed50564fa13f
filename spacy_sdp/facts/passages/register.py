"""Tells a contract or a policy from other text, in which "may" guesses and "will" foretells."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

from ..english.duty_words import DEFINED, LEGAL, RULEBOOK
from ..english.inflection import lemma_of
from ..english.lexicon import DETERMINERS

_SURE, _WEAK = 3, 1
_ADDRESS = ("you", "your", "we", "our")
# So many tokens on each side of a sentence count, and they need a point in so many.
_NEAR, _TOKENS_A_POINT = 300, 28


@lru_cache(maxsize=1 << 15)
def _points(form: str) -> int:
    """Below 0 for a word that counts as much as any if it is a defined term."""
    word = form.lower()
    if word in RULEBOOK:
        return _SURE
    weak = _WEAK * (lemma_of(word) in LEGAL)
    return -1 - weak if form.istitle() and lemma_of(word) in DEFINED else weak


def _is_term(forms: Sequence[str], i: int) -> bool:
    before, after = forms[i - 1] if i else "", forms[i + 1] if i + 1 < len(forms) else ""
    is_first = not before[-1:].isalnum() and before != ","
    is_in_name = before.istitle() and before.lower() not in DETERMINERS
    # "Customer may", but not "Customers may".
    return not is_in_name and (not is_first or not forms[i].endswith("s") and after.islower())


class Register:
    def __init__(self, forms: Sequence[str]) -> None:
        points = (
            each if each >= 0 else _SURE if _is_term(forms, i) else -1 - each
            for i, each in enumerate(map(_points, forms))
        )
        self._forms, self._before = forms, [0, *accumulate(points)]

    def is_rulebook(self, start: int, end: int) -> bool:
        """For the sentence between these tokens."""
        before = self._before
        own = before[end] - before[start]
        if own >= _SURE or (
            own and any(form.lower() in _ADDRESS for form in self._forms[start:end])
        ):
            return True
        low, high = max(0, start - _NEAR), min(len(self._forms), end + _NEAR)
        return before[high] - before[low] >= max(_SURE, (high - low) / _TOKENS_A_POINT)
