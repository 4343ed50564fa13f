"""Makes one word like "if" of "in the event that", which the parser reads as a place."""

from ...query.roles import is_coordination
from .kinds import ADJECTIVE, LIKELY, OTHER, PREPOSITION, VERB, Words

OPENERS = {"event": "in", "extent": "to"}


def join_openers(words: Words) -> None:
    spelled = words.words
    for noun in range(2, words.length):
        is_opener = spelled[noun - 2 : noun] == [OPENERS.get(spelled[noun]), "the"]
        if is_opener and spelled[noun + 1] not in ("of", ",") and (own := _clause(words, noun)):
            _join(words, noun, own, _main(words, noun, own))


def _clause(words: Words, noun: int) -> int | None:
    """The predicate after the noun, if it has a subject of its own."""
    if words.words[noun + 1].endswith(("ed", "ble", "ary")):
        # "to the extent permitted"
        return None
    pointed = [*words.targets[noun].values(), words.targets[noun - 2].get("ARG1", noun)]
    comma = next((i for i in range(noun, words.length) if words.words[i] == ","), words.length)
    verbs = (i for i in range(noun + 2, comma) if words.kinds[i] == VERB)
    candidates = (*(i for i in pointed if noun + 1 < i < comma), *verbs)
    return next((i for i in candidates if words.kinds[i] in (VERB, ADJECTIVE)), None)


def _main(words: Words, noun: int, own: int) -> int | None:
    """What the phrase modifies, or else the clause that the parser has joined to its own."""
    modified = words.targets[noun - 2].get("ARG1", own)
    if modified != own and words.words[modified][0].isalpha():
        return modified
    joined = (dep for label, dep in words.targets[own].items() if is_coordination(label))
    return next((i for i in joined if "," in words.words[own:i]), None)


def _join(words: Words, noun: int, own: int, main: int | None) -> None:
    links = [link for link in words.outgoing[own] if link[1] == main and is_coordination(link[2])]
    for word in range(noun - 2, noun + 1):
        links += words.incoming[word] + words.outgoing[word]
    for link in dict.fromkeys(links):
        words.remove(link)
    words.kinds[noun - 2 : noun + 1] = OTHER, OTHER, PREPOSITION
    words.add(noun, noun - 1, "mwe", LIKELY)
    words.add(noun - 1, noun - 2, "mwe", LIKELY)
    words.add(noun, own, "ARG2", LIKELY)
    if main is not None:
        words.add(noun, main, "ARG1", LIKELY)
        words.move_top(main, own, noun - 2)
