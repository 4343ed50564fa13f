"""Tells a contract or a policy from other text, in which "may" guesses and "will" foretells."""

from collections.abc import Sequence
from itertools import accumulate

from .duty_words import DEFINED, LEGAL, RULEBOOK
from .lexicon import DETERMINERS

_SURE, _WEAK = 3, 1
_ADDRESS = ("you", "your", "we", "our")
# So many tokens on each side of a sentence count, and they need a point in so many.
_NEAR, _TOKENS_A_POINT = 300, 18


class Register:
    def __init__(self, forms: Sequence[str]) -> None:
        self._words = words = [form.lower() for form in forms]
        points = (self._points(forms, i) for i in range(len(words)))
        self._before = [0, *accumulate(points)]

    def _points(self, forms: Sequence[str], i: int) -> int:
        word = self._words[i]
        if word in RULEBOOK:
            return _SURE
        if word in DEFINED and forms[i].istitle():
            before, after = forms[i - 1] if i else "", forms[i + 1] if i + 1 < len(forms) else ""
            is_first = not before[-1:].isalnum() and before != ","
            is_in_name = before.istitle() and before.lower() not in DETERMINERS
            # "Customer may", but not "Customers may".
            if not is_in_name and (not is_first or not word.endswith("s") and after.islower()):
                return _SURE
        return _WEAK * (word in LEGAL)

    def is_rulebook(self, start: int, end: int) -> bool:
        """For the sentence between these tokens."""
        before = self._before
        own = before[end] - before[start]
        if own >= _SURE or (own and any(word in _ADDRESS for word in self._words[start:end])):
            return True
        low, high = max(0, start - _NEAR), min(len(self._words), end + _NEAR)
        return before[high] - before[low] >= max(_SURE, (high - low) / _TOKENS_A_POINT)
