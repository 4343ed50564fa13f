"""What stands in quotation marks is reported. Its speaker may be in another sentence."""

from bisect import bisect_right
from collections.abc import Callable

from ..english.labels import REPORTED
from ..passages.frames import Frame
from ..passages.outline import Outline
from .clauses import Statuses
from .sources import speaker_near

# How many tokens may stand between two quotations that share a speaker.
_MAX_INTERRUPTION = 30
_MAX_BLANKS = 12


class Quotations:
    def __init__(
        self, outline: Outline, frames: dict[int, Frame], read: Callable[[int], Statuses]
    ) -> None:
        """`frames` has those that are known, by number. `read` takes a passage's position."""
        self.outline, self.frames, self.read = outline, frames, read

    def frame_at(self, token: int, subject: int | None) -> Frame | None:
        """For what is said inside quotation marks, and not only worded by them."""
        quotations = self.outline.quotations
        number = bisect_right(quotations, (token,)) - 1
        if number < 0 or token > quotations[number].end:
            return None
        start, end = quotations[number]
        return self._frame(number) if subject is None or start < subject < end else None

    def _frame(self, number: int) -> Frame:
        """A quotation with no speaker of its own goes on from the one just before it."""
        pending = []
        while number not in self.frames:
            frame = self._own_frame(number)
            if frame is None and self._goes_on(number):
                pending.append(number)
                number -= 1
            else:
                start = self.outline.quotations[number].start
                self.frames[number] = frame or Frame("quotation", REPORTED, start)
        self.frames.update(dict.fromkeys(pending, self.frames[number]))
        return self.frames[number]

    def _goes_on(self, number: int) -> bool:
        """Whether it opens a sentence, and only words such as "Ann said." lie before it."""
        outline = self.outline
        start = outline.quotations[number].start
        if not number or outline.sentence(start)[0] != start:
            return False
        gap = range(outline.quotations[number - 1].end, start)
        return 2 < len(gap) <= _MAX_INTERRUPTION and all("\n" not in outline.forms[i] for i in gap)

    def _own_frame(self, number: int) -> Frame | None:
        outline = self.outline
        quotation = start, end = outline.quotations[number]
        near = [(start, start), (end, end), (end + 1, end)]
        # "Ann said:" may be a sentence and a line of its own.
        before = start - 1
        while before > max(0, start - _MAX_BLANKS) and not outline.forms[before].strip():
            before -= 1
        if start and outline.forms[before] in (":", ","):
            near.insert(0, (before, start))
        elif (
            start and outline.sentence(start)[0] == start and not outline.forms[start - 1].isspace()
        ):
            # 'Ann said that it was safe. "Nobody was hurt."'
            near.append((start - 1, start))
        for token, mark in near:
            if token < len(outline.forms):
                statuses = self.read(outline.overlapping(token, token + 1)[0])
                if found := speaker_near(statuses, mark, quotation, is_next=token == end + 1):
                    return Frame("quotation", REPORTED, found[0], source=found[1])
        return None
