"""Who says or believes a fact, and on what conditions it holds."""

from collections.abc import Iterator

from . import lexicon, modality
from .arguments import fill
from .inflection import inflected_set
from .kinds import NOUN
from .modality import CONDITIONAL, REPORTED
from .reading import Reading
from .record import Phrase, Proposition
from .roles import Role
from .tree import CORE, NO_WORD
from .words import SPEECH_VERBS

# Their subject holds the view, though they leave the clause possible or intended.
_ATTITUDES = inflected_set("fear worry hope doubt guess imagine assume bet speculate sure afraid")
_HOLDERS = ("according to", "per")
# How many words may stand between a quotation's mark and its verb of saying.
_MAX_DISTANCE = 40
_TIME_CONDITIONS = lexicon.word_set("when whenever once where until upon")


def speaker_near(
    reading: Reading, mark: int, quotation: tuple[int, int], is_next: bool
) -> tuple[int, Phrase | None] | None:
    """The token of the verb of saying nearest to the token `mark`, and its subject.

    In the sentence after the quotation (`is_next`), only a verb with nothing else to say counts.
    """
    tree, tokens = reading.tree, reading.tree.text.tokens
    found: list[tuple[int, int, Role | None]] = []
    for word, roles in reading.roles.items():
        if quotation[0] <= tokens[word] <= quotation[1]:
            continue
        if holder := next((role for role in roles.others if role.name in _HOLDERS), None):
            found.append((abs(tokens[holder.head] - mark), tree.first_word(holder.marker), holder))
        elif tree.words[word] in SPEECH_VERBS:
            is_full = any(
                role.name in CORE and role.head > word and tree.is_clause(role.head)
                for role in roles.others
            )
            if not (is_next and (is_full or word > 6)):
                found.append((abs(tokens[word] - mark), word, _agent(reading, word)))
    for word in range(tree.length):
        is_outside = not quotation[0] <= tokens[word] <= quotation[1]
        if (
            is_outside
            and tree.name(word) in _HOLDERS[:1]
            and "ARG2" in tree.targets[word]
            and not is_next
        ):
            found.append(
                (
                    abs(tokens[word] - mark),
                    tree.first_word(word),
                    Role("", tree.targets[word]["ARG2"], 1.0),
                )
            )
    distance, word, role = min(found, key=lambda each: each[0], default=(_MAX_DISTANCE, 0, None))
    if distance >= _MAX_DISTANCE:
        return None
    if role is not None and quotation[0] <= tokens[role.head] <= quotation[1]:
        role = None
    return tokens[word], None if role is None else phrase_of(reading, role, word)


def phrase_of(reading: Reading, role: Role, predicate: int, marked: bool = False) -> Phrase:
    """All conjuncts of a role, and with `marked` its preposition or subordinator."""
    filler, tokens = fill(reading.phrases, role, predicate), reading.tree.text.tokens
    start, end = filler.start, filler.end
    if marked and role.marker != NO_WORD:
        first = modality.condition_word(reading.tree, role.marker)
        start = min(start, reading.tree.first_word(role.marker) if first == NO_WORD else first)
    low, high = reading.tree.text._unbroken(role.head, start, end)
    text = None if (low, high) == (start, end) else reading.tree.text.quote(start, end)
    return Phrase(tokens[role.head], tokens[low], tokens[high - 1] + 1, text)


def _agent(reading: Reading, word: int) -> Role | None:
    """Who says, in "Ann said", "was reported by Ann" and "Ann's claim"."""
    tree = reading.tree
    if roles := reading.roles.get(word):
        agents = (
            role for role in (roles.subject, *roles.others) if role and role.name in ("ARG1", "by")
        )
        return next((role for role in agents if tree.kinds[role.head] == NOUN), None)
    owners = (Role("ARG1", link[0], link[3]) for link in tree.incoming[word] if link[2] == "poss")
    return next(owners, None)


def source_of(reading: Reading, proposition: Proposition) -> Phrase | None:
    """The nearest who reports it: the police, in "Bo said that the police think she left"."""
    tree = reading.tree
    statuses = [proposition.status, *map(reading.statuses.get, _above(reading, proposition))]
    for status in statuses:
        if status is None or (status.cue is None and status.context is None):
            break
        for kind, word in filter(None, (status.cue, status.context)):
            if kind != REPORTED and tree.words[word] not in _ATTITUDES:
                continue
            if tree.words[word] == "according":
                holder = tree.targets[word + 1].get("ARG2", tree.targets[word].get("ARG2"))
                role = None if holder is None else Role("", holder, 1.0)
            else:
                role = _agent(reading, word)
            if role is not None:
                return phrase_of(reading, role, word)
    return proposition.quotation and proposition.quotation.source


def _above(reading: Reading, proposition: Proposition) -> Iterator[int]:
    """The clauses above, from the nearest on."""
    tree, word = reading.tree, proposition.clause.word
    while (word := tree.parent[tree.first_conjunct[word]]) != NO_WORD:
        if word in reading.clauses:
            yield word


def conditions_of(reading: Reading, proposition: Proposition) -> list[Phrase]:
    """Its own, those that it shares with a conjunct, and those of the verbs that govern it."""
    tree, word, found = reading.tree, proposition.clause.word, {}
    while word in reading.clauses:
        first = tree.first_conjunct[word]
        for each in {word, first} & reading.clauses.keys():
            for role in reading.roles[each].others:
                is_shared = (
                    role.head < first
                    or role.head > word
                    and tree.joined.get(word, "  ")[1] != "_but_c"
                )
                if (each == word or is_shared) and _is_condition(reading, role):
                    found[role.head] = phrase_of(reading, role, each, marked=True)
        tie = tree.tie[first]
        if tie is None or tie[1] != first or tie[2] not in CORE:
            break
        word = tree.parent[first]
        if tree.kinds[word] == NOUN:
            # "has the right to enter"
            word = tree.parent[word]
    return [found[head] for head in sorted(found)] or _opening_condition(reading, proposition)


def _opening_condition(reading: Reading, proposition: Proposition) -> list[Phrase]:
    """The words up to the comma, where the graph does not tie "Should you leave," to its clause."""
    tree, word = reading.tree, proposition.clause.word
    cue = proposition.status.context
    if (
        cue is None
        or cue != (CONDITIONAL, tree.first_word_of_sentence)
        or "," not in tree.words[cue[1] : word]
    ):
        return []
    comma = tree.words.index(",", cue[1])
    head = next((i for i in range(cue[1], comma) if i in reading.clauses), cue[1])
    tokens = tree.text.tokens
    return [Phrase(tokens[head], tokens[cue[1]], tokens[comma])]


def _is_condition(reading: Reading, role: Role) -> bool:
    if role.marker == NO_WORD:
        return False
    if modality.restricts(reading.tree, role) != NO_WORD:
        return True
    status = reading.statuses.get(role.head)
    is_open = status is not None and status.cue is not None and status.cue[0] == CONDITIONAL
    return is_open and role.name in _TIME_CONDITIONS
