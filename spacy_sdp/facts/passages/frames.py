"""What a list's heading or a quotation says of the facts under it."""

from typing import NamedTuple

from ..english import duty_words, lexicon
from ..english.labels import EXEMPTION, NECESSARY, OBLIGATION, PERMISSION, POSSIBLE, PROHIBITION
from ..english.lexicon import word_set
from .text import Text

_HEADINGS = {
    **dict.fromkeys(word_set("prohibit prohibition forbid ban disallow unacceptable"), PROHIBITION),
    **dict.fromkeys(
        word_set("obligation responsibility duty responsible require must shall"), OBLIGATION
    ),
    **dict.fromkeys(word_set("right permit allow may entitle"), PERMISSION),
}
_DENIALS = word_set("not n't never no")
_BANNING = word_set("can will do agree shall must may should")
_NEAR = 4


class Phrase(NamedTuple):
    """An argument that may stand in another sentence, by the Doc's token indices."""

    head: int
    start: int
    end: int
    # Its words, if a list's lead-in holds some of them.
    text: str | None = None


class Frame(NamedTuple):
    rule: str
    modality: str
    # The Doc's token that says so.
    token: int
    denied: bool = False
    deontic: str | None = None
    source: Phrase | None = None


def of_heading(lead: Text) -> Frame | None:
    """For a line such as "Prohibited uses:"."""
    lemmas = lead.lemmas
    denials = [i for i, word in enumerate(lead.words) if word in _DENIALS]
    if bans := [i for i in denials if lemmas[i - 1] in _BANNING and lemmas[i + 1] != "be"]:
        return Frame("list-heading", NECESSARY, lead.tokens[bans[-1]], True, PROHIBITION)
    # Not the cue of "Except as permitted by law, the parties agree:".
    start = max((i for i, word in enumerate(lead.words[:-3]) if word == ","), default=0)
    cues = [i for i in range(start, lead.length) if lemmas[i] in _HEADINGS]
    if not cues:
        return None
    cue = next((i for i in cues if lemmas[i] not in lexicon.MODALS), cues[0])
    duty = _HEADINGS[lemmas[cue]]
    modality = POSSIBLE if duty == PERMISSION else NECESSARY
    if any(denial >= start for denial in denials):
        if all(abs(denial - cue) > _NEAR for denial in denials):
            return None
        duty = PROHIBITION if lemmas[cue] in lexicon.MODALS else duty_words.DENIED[duty]
    return Frame("list-heading", modality, lead.tokens[cue], duty in (PROHIBITION, EXEMPTION), duty)
