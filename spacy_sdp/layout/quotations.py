"""What stands between quotation marks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

_DOUBLE_MARKS, _SINGLE_MARKS = frozenset([*'"“”„«»', "``", "''"]), frozenset("‘’'")


class Quotation(NamedTuple):
    """The tokens of its opening mark and of its closing mark, or of the paragraph's end."""

    start: int
    end: int


def find_quotations(forms: Sequence[str], spaces: Sequence[int]) -> list[Quotation]:
    return [*_pairs(forms, spaces, False), *_pairs(forms, spaces, True)]


def _pairs(forms: Sequence[str], spaces: Sequence[int], single: bool) -> Iterator[Quotation]:
    """A paragraph's end closes a quotation, unless the next paragraph goes on with it."""
    marks, opened = _SINGLE_MARKS if single else _DOUBLE_MARKS, -1
    if marks.isdisjoint(forms):
        return
    for i, form in enumerate(forms):
        if form in marks:
            if _opens(forms, spaces, i):
                # At a line's start, the mark only says that the quotation goes on.
                opened = opened if opened >= 0 and "\n" in forms[i - 1] else i
            elif opened >= 0 and not (single and _is_apostrophe(forms, i)):
                yield Quotation(opened, i)
                opened = -1
        elif opened >= 0 and form.count("\n") > 1 and not _goes_on(forms, spaces, i + 1, marks):
            if not single:
                yield Quotation(opened, i)
            opened = -1
    if opened >= 0 and not single:
        yield Quotation(opened, len(forms))


def _opens(forms: Sequence[str], spaces: Sequence[int], i: int) -> bool:
    if forms[i] not in ('"', "'"):
        return forms[i] in ("“", "„", "«", "‘", "``")
    is_after_gap = not i or spaces[i - 1] or forms[i - 1].isspace() or forms[i - 1] in "([:—–-"
    is_last = i + 1 == len(forms) or forms[i + 1].isspace()
    if is_after_gap and spaces[i] and not is_last:
        # Text that was tokenized has a blank on both sides of every mark.
        return not i or forms[i - 1] == ":" or (forms[i + 1][:1].isupper() and forms[i - 1] != ".")
    return bool(is_after_gap) and not is_last


def _is_apostrophe(forms: Sequence[str], i: int) -> bool:
    """As in "the workers' pay"."""
    return forms[i - 1].endswith("s") and i + 1 < len(forms) and forms[i + 1][:1].isalpha()


def _goes_on(
    forms: Sequence[str], spaces: Sequence[int], start: int, marks: frozenset[str]
) -> bool:
    """Whether this paragraph opens with a mark, as in newspapers, or its first mark closes."""
    for i in range(start, len(forms)):
        if forms[i] in marks:
            return i == start or not _opens(forms, spaces, i)
        if forms[i].count("\n") > 1:
            break
    return False
