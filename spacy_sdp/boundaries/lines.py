"""Tells the line breaks that a writer meant from those that only wrap a paragraph."""

import re
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass

from ..layout.edits import WRAP
from ..layout.markers import MARKER, is_next
from .breaks import running_odds, runs_on
from .gaps import Gap
from .lexicon import LEADING, SURE_OPENERS, TITLES
from .marks import HYPHENS, PAUSES, STOPS
from .stops import continues_past
from .weights import load_weights

_NEWLINES = f"\n\r\v\f\x85\u2028\u2029{WRAP}"
_LINE = re.compile(rf"\S(?:[^{_NEWLINES}]*\S)?")
_NEWLINE = re.compile(rf"[{_NEWLINES}](?:(?<=\r)\n)?")
_RULE = re.compile(r"[-=_*~#─━]{4,}$|[-=_*]{3}$")
_WIDE = re.compile("[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]")
_UNBREAKABLE = re.compile(r"[^\s\-\u2e80-\ua4cf\u0e00-\u0eff]{0,60}-?")
_NEGATION = re.compile(r"(?:\b(?:not|cannot|never)|n['’]t)$", re.IGNORECASE)
_OPEN_END = re.compile(r"(?:(?<!\S)(?:[Tt]he|an?|An|[Mm]y|[Oo]ur|[Yy]our|[Tt]heir)|\w['’]s)$")
_OPEN_START = re.compile(r"(?:to|of|than)(?!\S)")
_CLOSERS = "\"'”’»)]）」』"
# How many lines on each side show how a text is laid out.
_NEIGHBOURS = 4
# In log-odds. The models stay short of certainty, which is for the rules.
_CERTAIN = 8.0
_HOPELESS, _LIKELY, _STRAY, _SURE_STRAY = -5.5, -2, 1.5, 4.0


@dataclass(slots=True)
class Line:
    start: int
    end: int
    text: str
    indent: int
    width: int  # in columns, with the indent
    marker: re.Match[str] | None


def passages(text: str, is_english: bool) -> Iterator[tuple[int, int]]:
    """The stretches of text that no meant line break cuts, without the space around them."""
    if not _NEWLINE.search(text):
        if text.strip():
            yield len(text) - len(text.lstrip()), len(text.rstrip())
        return
    for lines in blocks(text):
        start = lines[0].start
        if len(lines) > 1:
            block = Block(text, lines, is_english)
            for number, line in enumerate(lines[:-1]):
                if block.ends_sentence(number):
                    yield start, line.end
                    start = lines[number + 1].start
        yield start, lines[-1].end


def blocks(text: str) -> Iterator[list[Line]]:
    """The lines between blank lines."""
    lines: list[Line] = []
    end = 0
    for match in _LINE.finditer(text):
        space, content = text[end : match.start()], match[0]
        *breaks, margin = ("", "") if space == "\n" else _NEWLINE.split(space)
        indent = len(margin.expandtabs())
        width = indent + len(content) + (0 if content.isascii() else len(_WIDE.findall(content)))
        line = Line(*match.span(), content, indent, width, MARKER.match(content))
        is_apart = len(breaks) > 1 or "\u2029" in space
        if lines and is_apart:
            yield lines
            lines = []
        lines.append(line)
        end = match.end()
    if lines:
        yield lines


class Block:
    """Lines with no blank one among them. Break `n` is the one after line `n`."""

    def __init__(self, text: str, lines: list[Line], is_english: bool) -> None:
        self.text, self.lines, self.is_english = text, lines, is_english
        widths = [line.width for line in lines]
        # A link that could not be broken sticks out of the margin.
        margins = [min(line.width, 20) if _is_one_word(line) else line.width for line in lines]
        self.limits = [
            max(margins[max(0, number - _NEIGHBOURS) : number + _NEIGHBOURS + 2])
            for number in range(len(lines) - 1)
        ]
        # Above 1 if the next word would not have fitted on the line.
        self.fills = [
            (width + 1 + _first_word_width(below)) / limit
            for width, below, limit in zip(widths, lines[1:], self.limits)
        ]
        self.is_full = [fill > 0.9 for fill in self.fills]
        self.stopped = [line.text.rstrip(_CLOSERS)[-1:] in STOPS for line in lines]
        self.odds = (
            [self._wording(number) for number in range(len(lines) - 1)] if is_english else []
        )

    def ends_sentence(self, number: int) -> bool:
        verdict = self.by_rule(number)
        if verdict is not None:
            return verdict
        if self.is_english:
            if _cuts_phrase(*self.lines[number : number + 2]):
                return False
            is_likely = load_weights().layout.score(self.features(number)) > 0
            is_cut = is_likely and not _cuts_negation(*self.lines[number : number + 2])
            return is_cut and not self._is_stray_break(number)
        return self._is_plainly_meant(number)

    def by_rule(self, number: int) -> bool | None:
        line, below = self.lines[number], self.lines[number + 1]
        if _breaks_word(line, below) or self.text[below.start - 1] == WRAP:
            return False
        if _stands_alone(line) or _stands_alone(below):
            return True
        if below.marker and below.marker["bullet"]:
            return True
        odds = self.odds[number] if self.is_english else 0
        if odds == -_CERTAIN and (self.fills[number] > 1 or _ends_in_title(line)):
            return False
        if below.marker and self._starts_item(number + 1):
            return True
        if below.marker and below.text[0] == "[" and self.stopped[number] and self.is_full[number]:
            return False  # a citation mark
        if odds < _HOPELESS and self.fills[number] > 1:
            return False
        if line.marker and below.indent > line.indent and not below.marker:
            return None if self.stopped[number] else False
        return True if odds == _CERTAIN else None

    def features(self, number: int) -> list[str]:
        """The wording of this break and of those near it, and how full their lines are."""
        line, below = self.lines[number], self.lines[number + 1]
        first, last = max(0, number - _NEIGHBOURS), number + _NEIGHBOURS + 1
        others = self.odds[first:number] + self.odds[number + 1 : last]
        others.sort()
        known, share = min(len(others), 3), 3 / max(1, len(others))
        likely = round(share * (len(others) - bisect(others, _LIKELY)))
        unlikely = round(share * bisect(others, -4))
        full = round(share * (sum(self.is_full[first:last]) - self.is_full[number]))
        # Many lines in a row that are all full to the last word are no accident.
        run = sum([fill > 1 for fill in self.fills[first:last]])
        run = min(run, 5) if run == len(others) + 1 else 0
        odds = round(self.odds[number])
        fill = bisect((0.5, 0.75, 0.9, 1.001), self.fills[number])
        size = bisect((18, 28, 40, 60, 85, 125), self.limits[number])
        stopped = self.stopped
        small = 2 * line.text[0].islower() + below.text[0].islower()
        if line.text.isupper() and below.text.isupper():
            small = 4  # so that the capital counts for nothing
        stops = 4 * stopped[number] + 2 * stopped[number + 1] + stopped[-1]
        markers = 2 * bool(line.marker) + bool(below.marker)
        return [
            f"odds {odds} fill {fill}",
            f"odds {odds // 2} size {size}",
            f"fill {fill} size {size} of {known}",
            f"fill {fill} full {full} of {known} stop {stopped[number]:d}",
            f"run {run} stops {stops // 4}{stopped[-1]:d} narrow {size < 3}",
            f"likely {likely} unlikely {unlikely} of {known}",
            f"odds {odds // 2} likely {likely} of {known}",
            f"small {small} stops {stops} of {known}",
            f"markers {markers} fill {fill} small {small}",
        ]

    def _is_stray_break(self, number: int) -> bool:
        """An edit or a second wrapping breaks prose anywhere, among lines that are no sentences."""
        line, below = self.lines[number], self.lines[number + 1]
        nearby = range(max(0, number - _NEIGHBOURS), min(len(self.odds), number + _NEIGHBOURS + 1))
        if self.stopped[number] or line.text[-1] == ":" or below.marker or not self.stopped[-1]:
            return False
        if any(self.odds[other] > _LIKELY for other in nearby if other != number):
            return self.odds[number] < 0 and running_odds(line.text, below.text) > _SURE_STRAY
        return runs_on(line.text, below.text, _STRAY)

    def _wording(self, number: int) -> float:
        line, below = self.lines[number], self.lines[number + 1]
        if self.stopped[number]:
            if continues_past(line.text, below.text):
                return -_CERTAIN
            if line.text[-1] in ".!?" and below.text[0].isupper() and line.text[-6:-1].isalpha():
                return _CERTAIN
        elif self._is_plainly_wrapped(number):
            return 1 - _CERTAIN
        odds = load_weights().wording.score(Gap(self.text, line.end, below.start).features())
        return max(1 - _CERTAIN, min(_CERTAIN - 1, odds))

    def _is_plainly_wrapped(self, number: int) -> bool:
        """Most breaks in wrapped prose need no model: a small letter follows, among full lines."""
        is_small = self.lines[number + 1].text[0].islower()
        if not (is_small and self.fills[number] > 1 and self.stopped[-1]):
            return False
        nearby = self.is_full[max(0, number - 2) : number + 3]
        # Short lines are often alike by chance.
        return all(nearby) and len(nearby) >= (2 if self.limits[number] >= 55 else 4)

    def _starts_item(self, number: int) -> bool:
        """Wrapping too can put a dash, or the "5." that ends a sentence, first on a line."""
        marker = self.lines[number].marker
        assert marker is not None
        if self.lines[number - 1].text[-1] in ":;" or self.fills[number - 1] < 0.75:
            return True
        above = self.lines[max(0, number - _NEIGHBOURS) : number]
        below = self.lines[number + 1 : number + 1 + _NEIGHBOURS]
        return any(line.marker and is_next(line.marker, marker) for line in above) or any(
            line.marker and is_next(marker, line.marker) for line in below
        )

    def _is_plainly_meant(self, number: int) -> bool:
        """Without a model of the language: a short line, or one among lines that are sentences."""
        line, below = self.lines[number], self.lines[number + 1]
        if below.text[0].islower() or line.text[-1] in PAUSES or self.stopped[number]:
            return False
        last = min(len(self.fills), number + _NEIGHBOURS + 1)
        nearby = self.stopped[max(0, number - _NEIGHBOURS) : last]
        return self.fills[number] < 0.7 or 3 * sum(nearby) > 2 * len(nearby)


def _breaks_word(line: Line, below: Line) -> bool:
    if line.text[-1] not in HYPHENS or not line.text[-2:-1].isalnum():
        return False
    starts_list = below.marker is not None and below.marker["label"] == "1"
    return below.text[0].isalnum() and not starts_list


def _cuts_negation(line: Line, below: Line) -> bool:
    """A wrong cut here would turn the next line into the opposite claim."""
    if not _NEGATION.search(line.text[-7:]):
        return False
    word = below.text.split(None, 1)[0]
    return (word.islower() or word.isupper()) and word.lower() not in SURE_OPENERS


def _cuts_phrase(line: Line, below: Line) -> bool:
    """However short the line is, no sentence ends in "the", and hardly any starts with "of"."""
    if not below.text[0].islower() or below.marker or not line.text[-1].isalnum():
        return False
    return bool(_OPEN_END.search(line.text[-8:]) or _OPEN_START.match(below.text))


def _ends_in_title(line: Line) -> bool:
    word = line.text.rsplit(None, 1)[-1].lower().strip("(.")
    return word in LEADING or (word in TITLES and word != "st")


def _stands_alone(line: Line) -> bool:
    """A Markdown heading, or a rule drawn with dashes."""
    return bool(line.marker and line.marker["heading"]) or _RULE.match(line.text) is not None


def _is_one_word(line: Line) -> bool:
    return " " not in line.text and line.text.isascii()


def _first_word_width(line: Line) -> int:
    word = _UNBREAKABLE.match(line.text)
    return max(2, word.end()) if word else 2
