"""Whether a sentence runs on from one line into another, by the whole of both lines."""

import re
from bisect import bisect

from ..layout.headings import is_title_case
from ..layout.words import usual_case
from .gaps import Gap, read_word
from .lexicon import OPENERS
from .marks import STOPS
from .stops import continues_past
from .weights import load_weights

# In characters, on each side.
_REACH, _LONGEST_TITLE = 200, 60
# In log-odds. A page may end anywhere, but a blank line is mostly meant.
_AT_PAGE, _AT_BLANK, _AFTER_QUALIFIER, _PER_CASUAL_SIGN = -2.5, 2.0, -1.0, 2.0
# Cut off from one of these, the rest of a sentence would pass for an assertion.
_QUALIFIES = re.compile(
    r"(?i)\b(?:if|unless|whether|not|no|never|n?either|nor|shall|may|might)\b|n['’]t\b"
    r"|\b(?:where|when|states|says|said)\b.|“[^”]*$"
)
_OPEN_END = re.compile(r" (?:the|an?|our|your|their|its|of|to|that|and|or)$")
_SENTENCE_END = re.compile(r"(?<=[a-z\d)]{3})[.!?][\"'”’)]*(?:\s+|$)")
_GREETING = re.compile(
    r"(?i:(?:dear|hi|hello|hey|good (?:morning|afternoon|evening))\b[^,]{0,40},"
    r"|(?:with |many )?(?:best |kind |warm )?(?:regards|wishes|thanks|best|cheers|sincerely),)"
    r"(?: [A-Z]\w+){0,2}"
)
_NAMES = re.compile(r"([A-Z][a-z]+)(?: (?:and )?[A-Z][a-z]+)?(?P<comma>,)?")
_APPOSITION = re.compile(r"(?:who|whose|which|an?|the|\d+)\b|[^,]{1,60},")
# Signs of quick typing, whose writers also leave out a paragraph's stop or capital.
_CASUAL = re.compile(
    r"[!?]{2}|(?<!\.)\.\.(?!\.)|\.{4}|[a-z]{4}[.!?] +[a-z]|[a-z],[a-z]|[a-z] [,!?]|[:;]-?[)D]"
    r"|(?<!\S)(?:i|u|im|ive|i'm|(?:do|did|does|ca|wo|is)nt|thats|pl[sz]|lol|btw)(?![^\s,])"
)
_VERB_TAGS = ("VBD", "VBZ", "VBP", "MD", "-ed", "VBN")
_CLOSERS = "\"'”’»)]*_"


def goes_on(above: str, below: str, is_page: bool, is_english: bool = True) -> bool:
    """Over a blank line or a page's end."""
    if above.rstrip(_CLOSERS)[-1:] in STOPS and not _may_go_past_stop(above, below):
        return False
    if above[0] == "#" or not (any(map(str.isalnum, above)) or above in '"“'):
        return False
    if not is_page and (_is_address(above, below) or _stands_over(above, below)):
        return False
    if not is_english:
        return is_page and below[0].islower()
    return runs_on(above, below, _AT_PAGE if is_page else _AT_BLANK)


def runs_on(above: str, below: str, least_odds: float) -> bool:
    """`least_odds` holds where neither the writer's care nor the cost of a wrong cut is known."""
    if least_odds > _AT_PAGE:
        opening = _SENTENCE_END.split(above[-2 * _REACH :])[-1]
        if casual := _casual_signs(above, below):
            least_odds += _PER_CASUAL_SIGN * casual
        elif opening.lstrip('"“(')[:1].isupper() and below.rstrip(_CLOSERS)[-1:] in STOPS:
            # Who opens with a capital and closes with a stop starts no paragraph in small letters.
            if (below[0].islower() and " " in opening) or _OPEN_END.search(opening[-6:]):
                least_odds = _AT_PAGE
            elif _QUALIFIES.search(opening):
                least_odds = _AFTER_QUALIFIER
    return running_odds(above, below) > least_odds


def _casual_signs(above: str, below: str) -> int:
    return min(2, len(_CASUAL.findall(f"{above[-_REACH:]} {below[:_REACH]}")))


def _is_address(above: str, below: str) -> bool:
    """As a letter's "Dear Ann," and "Ann and Bo," are, and its "Best regards, Bo"."""
    opening = _SENTENCE_END.split(above[-_REACH:])[-1]
    if _GREETING.fullmatch(opening):
        return True
    names = _NAMES.fullmatch(opening)
    if not names or usual_case(names[1]) == "word":
        return False
    return not _APPOSITION.match(below) if names["comma"] else opening != above and _opens(below)


def _opens(line: str) -> bool:
    return line[0].isupper() and read_word(line.split(None, 1)[0]).text in OPENERS


def _stands_over(above: str, below: str) -> bool:
    """As a title does, over a whole paragraph or over its own words."""
    if below[0].islower() or len(above) > _LONGEST_TITLE:
        return False
    if not (above[-1].isalnum() and is_title_case(above)):
        return False
    *words, last = above.split()
    is_long = len(words) > 3 and not above.isupper() and "," not in above
    is_paragraph = bool(_SENTENCE_END.split(below[: 5 * _REACH])[1:-1])
    return not last.islower() and (is_long or is_paragraph or last in below[:_REACH].split())


def _may_go_past_stop(above: str, below: str) -> bool:
    return above.rstrip(_CLOSERS) != "" and continues_past(above, below)


def running_odds(above: str, below: str) -> float:
    return load_weights().running.score(features(above, below))


def features(above: str, below: str) -> list[str]:
    above, below = above[-_REACH:], below[:_REACH]
    gap = Gap(f"{above} {below}", len(above), len(above) + 1)
    last, first = gap.before[-1], gap.after[0]
    *earlier, opening = _SENTENCE_END.split(above.rstrip(STOPS + _CLOSERS) or above)
    rest, *later = _SENTENCE_END.split(below)
    left, right = _outline(opening.split()), _outline(rest.split())
    is_stopped = bool(later) or below.rstrip(_CLOSERS)[-1:] in STOPS
    unclosed = opening.count("(") > opening.count(")") or opening.count('"') % 2 == 1
    start = f"{first.opening}{first.shape}"
    kind, second = f"{start} {usual_case(first.text)}", gap.after[:2][-1]
    stop = below[len(rest) :][:1] if later else ""
    # A line that is too long or short for wrapping ends where its writer stopped.
    size = bisect((35, 100, _REACH), len(below))
    opener = read_word(opening.split()[0] if opening else "")
    return [
        *gap.features(),
        f"casual {_casual_signs(above, below)} {first.shape} {opening[:1].islower():d}",
        f"stop {stop} {size} {is_stopped:d} {first.shape == 'x':d}",
        f"address {left[0]} {left[2]} {usual_case(opener.text)} {last.shape}{last.closing}",
        f"words {last.name}{last.closing}|{first.tag}",
        f"words {last.tag}{last.closing}|{first.name} {first.shape}",
        f"clauses {left[1] < '4':d}{last.tag[:2]}{last.closing}|{start} {first.tag} {right[1]}",
        f"left {left} {bool(earlier):d}|{start}",
        f"left {left}|{last.tag}{last.closing}",
        f"right {right} {is_stopped:d}|{start}",
        f"both {left[1:]}|{right[1:]} {is_stopped:d} {first.shape == 'x':d}",
        f"opener {opener.name} {left[0] < '2':d}",
        f"second {first.name} {first.shape} {right[1]}",
        f"small {opening[:1].islower():d}{rest[:1].islower():d} {is_stopped:d} {len(above) > 90:d}"
        f"{bool(earlier):d}{bool(later):d} {above.islower():d}{below.islower():d}",
        f"tags {last.tag}{last.closing} {first.tag} {first.shape} {left[1]}{right[1]}",
        f"kind {kind} {second.shape} {right[1]}",
        f"kind {kind} {second.tag} after {last.tag}",
        f"kind {kind} {second.shape[0]} left {left}",
        f"unclosed {unclosed:d} {start}",
        f"names {last.shape}{last.closing}|{start}{first.closing} {left[0] < '2':d} {right[1]}",
    ]


def _outline(words: list[str]) -> str:
    """A digit each for its length, where its first verb is, and its letter case."""
    tags = [read_word(word).tag for word in words[:20]]
    verb = next((i for i, tag in enumerate(tags) if tag.endswith(_VERB_TAGS)), None)
    line = " ".join(words)
    case = 0 if line[:1].islower() else 1 + is_title_case(line) + line.isupper()
    place = 4 if verb is None else bisect((1, 3, 6), verb)
    return f"{bisect((2, 3, 5, 9, 15), len(words))}{place}{case}"
