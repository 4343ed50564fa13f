"""A text as a reader takes it in, token by token. The tokens themselves stay as typed."""

import re
from bisect import bisect_left, bisect_right
from functools import cached_property
from itertools import accumulate

from .citations import without_citations
from .edits import Edit, apply, spread
from .headings import is_heading
from .lists import Item, find_items
from .markdown import without_markdown
from .pages import GoesOn, without_gaps
from .quotations import Quotation, find_quotations
from .replies import find_replies
from .tags import without_tags
from .words import whole_words, without_ligatures

# Most sentences have nothing to mend.
MAY_NEED_MENDING = re.compile(r"[\n\r\f<>&\[\ufb00-\ufb06]|f[fil] | ff|\*\*")
# In tokens.
_NEAR = 4


class Layout:
    """`pieces` are the tokens, each with any space after it.

    `lines` are those pieces without markup, quoting marks, page furniture and citation marks, and
    with `WRAP` where a sentence runs over a gap. `mended` also has whole words. A piece that is no
    running text is blank there, and so are the later parts of a word.
    """

    def __init__(self, pieces: list[str], goes_on: GoesOn) -> None:
        self.pieces = self.lines = pieces
        self._replies: list[Quotation] = []
        if not MAY_NEED_MENDING.search(text := "".join(pieces)):
            self.mended, self.changed, self.word_ends = pieces, frozenset(), {}
            return
        lines = spread(pieces, apply(pieces, without_tags(text)))
        lines = spread(lines, apply(lines, without_markdown("".join(lines))))
        edits, replies = find_replies("".join(lines), lambda a, b: goes_on(a, b, False))
        if replies:
            starts = [0, *accumulate(map(len, lines))]
            self._replies = [
                Quotation(bisect_right(starts, start) - 1, bisect_left(starts, end))
                for start, end in replies
            ]
        lines = apply(lines, edits)
        lines = apply(lines, without_gaps("".join(lines), goes_on))
        self.lines = spread(lines, apply(lines, without_citations("".join(lines))))

    @cached_property
    def mended(self) -> list[str]:
        return apply(*self._spelling)

    @cached_property
    def changed(self) -> frozenset[int]:
        """The tokens that are not read as typed."""
        if self.mended is self.pieces:
            return frozenset()
        return frozenset(i for i, (a, b) in enumerate(zip(self.pieces, self.mended)) if a != b)

    def forms(self, typed: list[str], is_bare: bool = False) -> list[str]:
        """The mended tokens. With `is_bare`, none has a stop after a word or a closing mark."""
        forms = list(typed) if self.changed else typed
        for i in self.changed:
            form = self.mended[i].rstrip() or self.mended[i].strip(" ")
            is_cut = is_bare and form != typed[i] and "." not in form[:-1]
            forms[i] = (form.strip(".,;:") or form) if is_cut else form
        return forms

    def spaces(self, typed: list[int]) -> list[int]:
        spaces = list(typed) if self.changed else typed
        for i in self.changed:
            spaces[i] = self.mended[i][-1:].isspace()
        return spaces

    @cached_property
    def word_ends(self) -> dict[int, int]:
        """For the first token of each word that was in parts, the last one."""
        spelt, joins = self._spelling
        starts = [0, *accumulate(map(len, spelt))] if joins else []
        return {
            bisect_right(starts, start) - 1: bisect_right(starts, end - 1) - 1
            for start, end, letters in joins
            if letters
        }

    def quotations(self, forms: list[str], spaces: list[int]) -> list[Quotation]:
        """The outermost ones, in order."""
        outermost: list[Quotation] = []
        replies = set(self._replies)
        for each in sorted([*self._replies, *find_quotations(forms, spaces)]):
            if not outermost or each.start > outermost[-1].end:
                outermost.append(each)
            elif each in replies:
                outermost[-1] = Quotation(outermost[-1].start, max(each.end, outermost[-1].end))
        return outermost

    def items(self, starts: list[int]) -> list[Item]:
        """Those of lists, given the sentences' first tokens. No list runs into a reply or out."""
        bounds = [bound for reply in self._replies for bound in reply]
        return [
            item
            for item in find_items(self.lines, starts)
            if bisect_right(bounds, item.lead_end - 1) == bisect_right(bounds, item.start)
        ]

    def is_heading(self, start: int, end: int) -> bool:
        """Whether the sentence of these tokens is one."""
        if self.lines[end - 1].rstrip()[-1:] == "." and self.lines[start][:1] != "#":
            return False
        whole = "".join(self.lines[start:end])
        if not (line := whole.strip()):
            return False
        before, _, after = whole.partition(line)
        before = "".join(self.lines[max(0, start - _NEAR) : start]) + before
        return is_heading(before, line, after + "".join(self.lines[end : end + _NEAR]))

    @cached_property
    def _spelling(self) -> tuple[list[str], list[Edit]]:
        spelt = apply(self.lines, without_ligatures("".join(self.lines)))
        return spelt, whole_words("".join(spelt))
