"""Makes chains of groups of mentions: which mention names each, and what type it has."""

from collections import defaultdict
from functools import partial

import numpy as np

from .found import Mentions
from .mention import NO_NAME, Chain, Mention, choose_naming
from .passage import COMPOUND
from .words import BREAKS, NOUN

# By the document and the first word: the group of each name of several words.
_Families = dict[tuple[int, str], set[int]]


def make_chains(
    mentions: Mentions, groups: list[list[int]], scores: list[float], tokens: np.ndarray
) -> list[Chain]:
    """`tokens` has the token of each row of the passage."""
    name_start = np.where(mentions.is_named, tokens[mentions.name_start], NO_NAME)
    columns = (tokens[mentions.head], tokens[mentions.start], tokens[mentions.end - 1] + 1)
    plain = list(map(Mention, *(column.tolist() for column in (*columns, name_start)), scores))
    is_noun = (mentions.kind == NOUN).tolist()
    best_types, titles = mentions.types.argmax(axis=1).tolist(), mentions.title.tolist()
    chains, families = [], _families(mentions, groups)
    for number, members in enumerate(groups):
        chain = [plain[i] for i in members]
        if len(members) == 1:
            naming, best = 0 if is_noun[members[0]] else None, best_types[members[0]]
        else:
            naming = choose_naming(chain, [is_noun[i] for i in members])
            naming = naming if naming is None else _as_phrase(mentions, members, naming)
            # The naming mention counts for more, as a short form shows less of the type.
            weighed = members + 2 * [members[naming or 0]]
            best = int(mentions.types[weighed].sum(axis=0).argmax())
            if naming is not None and mentions.labels[best] != "person":
                naming = _without_guess(mentions, members, naming, families, number)
        if naming is not None and titles[members[naming]]:
            # Without their titles, Mr Berg and Mrs Berg would have one name.
            name = chain[naming]
            if name.start < name.name_start == name.end - 1:
                title = tokens[mentions.name_start[members[naming]] - 1]
                chain[naming] = name._replace(name_start=int(title))
        chains.append(Chain(chain, naming, mentions.labels[best]))
    return chains


def _as_phrase(mentions: Mentions, members: list[int], naming: int) -> int:
    """Of mentions with that very name, the first that is no mere modifier, as in "Oslo trams"."""
    passage, name = mentions.passage, partial(_name, mentions)

    if not _is_whole(mentions, members[naming]):
        whole = [
            n for n, i in enumerate(members) if mentions.is_named[i] and _is_whole(mentions, i)
        ]
        naming = max(whole, key=lambda n: len(name(members[n])), default=naming)
    for number, i in enumerate(members[naming:], naming):
        is_phrase = passage.role[mentions.head[i]] != COMPOUND
        if is_phrase and mentions.is_named[i] and name(i) == name(members[naming]):
            return number
    return naming


def _name(mentions: Mentions, i: int) -> list[str]:
    return mentions.passage.words[mentions.first[i] : mentions.end[i]]


def _families(mentions: Mentions, groups: list[list[int]]) -> _Families:
    found: _Families = defaultdict(set)
    is_long = (mentions.is_named & (mentions.end - mentions.first > 1)).tolist()
    for number, members in enumerate(groups):
        for i in filter(is_long.__getitem__, members):
            found[_family(mentions, i)].add(number)
    return found


def _family(mentions: Mentions, i: int) -> tuple[int, str]:
    first = mentions.first[i]
    return mentions.passage.document[first], mentions.passage.words[first]


def _without_guess(
    mentions: Mentions, members: list[int], naming: int, families: _Families, group: int
) -> int:
    """Beside Sony Music, a bare "Sony" may not be Sony Corporation. So it names the group."""
    full = _name(mentions, members[naming])
    if not mentions.is_named[members[naming]] or len(full) == 1:
        return naming
    if families[_family(mentions, members[naming])] <= {group}:
        return naming
    bare = (
        n for n, i in enumerate(members) if mentions.is_named[i] and _name(mentions, i) == full[:1]
    )
    found = next(bare, None)
    return naming if found is None else _as_phrase(mentions, members, found)


def _is_whole(mentions: Mentions, i: int) -> bool:
    """Not 'Max" Weber', "Act of", "Berg's" or the end of "Jean-Paul Berg"."""
    name, first = _name(mentions, i), mentions.first[i]
    before = mentions.passage.words[max(first - 2, 0) : first]
    if before[1:] == ["-"] and before[0].istitle():
        return False
    text = "".join(name)
    is_paired = sum(map(text.count, '"“”')) % 2 == 0 and text.count("(") == text.count(")")
    is_doubled = len(name) == 2 and name[0] == name[1]
    return is_paired and not is_doubled and name[-1] not in BREAKS and name[-1] not in ("'s", "’s")
