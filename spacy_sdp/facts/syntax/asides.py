"""What stands in brackets changes nothing outside them."""

import re

from ...query.roles import is_coordination
from .kinds import MODAL, NEGATION, NOUN, UNLINKED, VERB, Words

_MARKER = re.compile(r"[a-z]|[ivx]+")
# So few words may modify what follows: "thirty (30) days", "(and only if)".
_SHORT = 3


def set_apart(words: Words) -> None:
    for opening, closing in words.asides.items():
        inside = range(opening + 1, closing)
        is_marker = len(inside) == 1 and _MARKER.fullmatch(words.words[opening + 1])
        if is_marker and (not opening or words.text.spaced[opening - 1].endswith(" ")):
            _drop_marker(words, opening + 1)
        elif opening and words.words[opening - 1] not in (".", ":", ";"):
            _cut_off(words, inside)


def _drop_marker(words: Words, marker: int) -> None:
    """The "(a)" of a list is no word, unless it is named, as in "under (a)"."""
    if not any(link[0] == marker - 2 and link[2] == "ARG2" for link in words.incoming[marker]):
        words.cut(marker)
        words.kinds[marker] = UNLINKED
        words.tops = [top for top in words.tops if top != marker]


def _cut_off(words: Words, inside: range) -> None:
    host = inside.start - 2
    host -= words.words[host] == '"'
    for word in inside:
        for link in words.outgoing[word][:]:
            is_operator = words.kinds[word] in (MODAL, NEGATION) and len(inside) > 1
            is_far = link[1] > inside.stop and len(inside) > _SHORT and words.kinds[word] != VERB
            is_joined = link[1] > inside.stop and is_coordination(link[2])
            if link[1] not in inside and (
                is_operator or is_joined or is_far and words.kinds[host] == NOUN
            ):
                words.remove(link)
                words.note(link[1], link[1])
                if is_operator and word in words.tops:
                    words.move_top(link[1], word)
        for link in words.incoming[word][:]:
            head, _, label, score = link
            if head in inside or is_coordination(label) or not label.startswith("ARG"):
                continue
            if head > inside.stop and words.kinds[host] == words.kinds[word] == NOUN:
                # The subject of "Carl Weiss (1920–1999) was".
                words.remove(link)
                words.add(head, host, label, score)
