"""What the facts of one passage share, as verbs share a subject."""

from functools import cached_property

from .doc_view import DocView
from .fact import Argument
from .reading import Reading
from .scoring.score import Scorer
from .status.standing import Judge, Quoted
from .syntax.phrases import Extent
from .wording.naming import Mentions


class PassageView:
    def __init__(self, whole: DocView, reading: Reading, quoted: Quoted | None) -> None:
        self.whole, self.reading, self.tree = whole, reading, reading.tree
        self.tokens = reading.tree.text.tokens
        self.judge = Judge(reading.statuses, reading.heading, quoted)
        self.mentions = Mentions(whole.mention_at, self.tree)
        self._arguments: dict[tuple[int, Extent], Argument] = {}

    @cached_property
    def scorer(self) -> Scorer:
        return Scorer(self.reading.statuses)

    def argument(self, conjunct: tuple[int, Extent]) -> Argument:
        if conjunct not in self._arguments or not self.whole.holds(self._arguments[conjunct]):
            head, tokens = conjunct[0], self.tokens
            start, end = self.tree.text.unbroken(head, *conjunct[1])
            negated = self.reading.statuses.is_absent(head, start)
            argument = self.whole.argument(
                tokens[head], tokens[start], tokens[end - 1] + 1, negated
            )
            self._arguments[conjunct] = argument
        return self._arguments[conjunct]
