"""Citation marks and editors' notes, such as "[12]" and "[citation needed]"."""

import re
from collections.abc import Iterator

from .edits import Edit

NUMBERS = r"\d{1,3}(?:[,;–-] ?\d{1,3}){0,40}"
_NOTES = (
    r"(?:[a-z]{1,15} ){1,3}needed|(?:by |according to )?(?:who|whom|when|where|which|why|how)\?"
    r"|(?:note|nb|n) \d{1,3}|\^\w{1,20}|edit|update|dead link|failed verification"
)
# A letter counts only after punctuation, unlike those of "x[i]" and "walk[s]".
CITATION = re.compile(
    rf"\[(?:{NUMBERS}|(?i:{_NOTES})|(?<=[.,;:!?\"”\]]\[)[a-z](?=\](?![a-z])))\]"
    r"(?::\d{1,4}(?:[–-]\d{1,4})?)?"
)
_RUN = re.compile(rf"(?!\[0){CITATION.pattern}(?:(?:[,;–-] ?)?{CITATION.pattern})*")
# Here a mark is something that the sentence speaks of, a list's marker, or an index in code.
_NEEDS_MARK = re.compile(
    r"(?:(?i:\b(?:in|see|by|of|from|to|with|and)) +|(?:^|\n)\s*|\b[a-z]{1,2}|_\w+)\Z"
)
_ENDS_SENTENCE = re.compile(r"[.!?][\"”’)]{0,2}\Z")


def without_citations(text: str) -> Iterator[Edit]:
    for marks in _RUN.finditer(text) if "[" in text else ():
        start, end = marks.span()
        before, after = text[max(0, start - 30) : start], text[end : end + 1]
        if _NEEDS_MARK.search(before):
            continue
        if after.isalpha():
            yield start, end, "\n" if after.isupper() and _ENDS_SENTENCE.search(before) else " "
        else:
            yield start - before.endswith(" "), end, ""
