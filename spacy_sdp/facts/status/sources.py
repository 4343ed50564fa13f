"""Who says or believes a fact, and on what conditions it holds."""

from collections.abc import Iterator
from itertools import chain

from ..english import lexicon
from ..english.labels import CONDITIONAL, REPORTED
from ..english.lexicon import SPEECH_VERBS, word_set
from ..passages.frames import Phrase
from ..propositions.arguments import fill
from ..propositions.roles import Role
from ..syntax.kinds import NOUN
from ..syntax.phrases import Phrases
from ..syntax.tree import CORE, NO_WORD
from . import modality
from .clauses import Statuses
from .embedding import Status

# Their subject holds the view, though they leave the clause possible or intended.
_ATTITUDES = word_set("fear worry hope doubt guess imagine assume bet speculate sure afraid")
_HOLDERS = ("according to", "per")
# How many words may stand between a quotation's mark and its verb of saying.
_MAX_DISTANCE = 40
_TIME_CONDITIONS = lexicon.word_set("when whenever once where until upon")


def speaker_near(
    statuses: Statuses, mark: int, quotation: tuple[int, int], is_next: bool
) -> tuple[int, Phrase | None] | None:
    """The token of the verb of saying nearest to the token `mark`, and its subject.

    In the sentence after the quotation (`is_next`), only a verb with nothing else to say counts.
    """
    tree, tokens = statuses.tree, statuses.tree.text.tokens
    found: list[tuple[int, int, Role | None]] = []
    for word, roles in statuses.roles.items():
        if quotation[0] <= tokens[word] <= quotation[1]:
            continue
        holders = (role for role in roles.others if role.name in _HOLDERS)
        if holder := next((x for x in holders if not modality.is_manner(tree, x, word)), None):
            found.append((abs(tokens[holder.head] - mark), tree.first_word(holder.marker), holder))
        elif tree.lemmas[word] in SPEECH_VERBS:
            is_full = any(
                role.name in CORE and role.head > word and tree.is_clause(role.head)
                for role in roles.others
            )
            if not (is_next and (is_full or word > 6)):
                found.append((abs(tokens[word] - mark), word, _agent(statuses, word)))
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
    return tokens[word], None if role is None else phrase_of(statuses.phrases, role, word)


def phrase_of(phrases: Phrases, role: Role, predicate: int, marked: bool = False) -> Phrase:
    """All conjuncts of a role, and with `marked` its preposition or subordinator."""
    filler, tokens = fill(phrases, role, predicate), phrases.tree.text.tokens
    start, end = filler.start, filler.end
    if marked and role.marker != NO_WORD:
        first = modality.condition_word(phrases.tree, role.marker)
        start = min(start, phrases.tree.first_word(role.marker) if first == NO_WORD else first)
    low, high = phrases.tree.text.unbroken(role.head, start, end)
    text = None if (low, high) == (start, end) else phrases.tree.text.quote(start, end)
    return Phrase(tokens[role.head], tokens[low], tokens[high - 1] + 1, text)


def _agent(statuses: Statuses, word: int) -> Role | None:
    """Who says, in "Ann said", "was reported by Ann" and "Ann's claim"."""
    tree = statuses.tree
    if roles := statuses.roles.get(word):
        agents = (
            role for role in (roles.subject, *roles.others) if role and role.name in ("ARG1", "by")
        )
        return next((role for role in agents if tree.kinds[role.head] == NOUN), None)
    owners = (Role("ARG1", link[0], link[3]) for link in tree.incoming[word] if link[2] == "poss")
    return next(owners, None)


def source_of(statuses: Statuses, word: int, status: Status) -> Phrase | None:
    """The nearest who reports it: the police, in "Bo said that the police think she left"."""
    tree = statuses.tree
    for each in chain([status], map(statuses.__getitem__, _above(statuses, word))):
        if each.cue is None and each.context is None:
            break
        for kind, word in filter(None, (each.cue, each.context)):
            if kind != REPORTED and tree.lemmas[word] not in _ATTITUDES:
                continue
            if tree.words[word] == "according":
                holder = tree.targets[word + 1].get("ARG2", tree.targets[word].get("ARG2"))
                role = None if holder is None else Role("", holder, 1.0)
            else:
                role = _agent(statuses, word)
            if role is not None:
                return phrase_of(statuses.phrases, role, word)
    return None


def _above(statuses: Statuses, word: int) -> Iterator[int]:
    """The clauses above, from the nearest on."""
    return (above for above in statuses.tree.ancestors(word) if above in statuses.clauses)


def conditions_of(statuses: Statuses, word: int, status: Status) -> list[Phrase]:
    """Its own, those that it shares with a conjunct, and those of the verbs that govern it."""
    tree, own, found = statuses.tree, word, {}
    while word in statuses.clauses:
        first = tree.first_conjunct[word]
        for each in {word, first} & statuses.clauses.keys():
            for role in statuses.roles[each].others:
                is_shared = (
                    role.head < first
                    or role.head > word
                    and tree.joined.get(word, "  ")[1] != "_but_c"
                )
                if (each == word or is_shared) and _is_condition(statuses, role):
                    found[role.head] = phrase_of(statuses.phrases, role, each, marked=True)
        if not tree.is_complement(first):
            break
        word = tree.parent[first]
        if tree.kinds[word] == NOUN:
            # "has the right to enter"
            word = tree.parent[word]
    return [found[head] for head in sorted(found)] or _opening_condition(statuses, own, status)


def _opening_condition(statuses: Statuses, word: int, status: Status) -> list[Phrase]:
    """The words up to the comma, where the graph does not tie "Should you leave," to its clause."""
    tree = statuses.tree
    cue = status.context
    if (
        cue is None
        or cue != (CONDITIONAL, tree.first_word_of_sentence)
        or "," not in tree.words[cue[1] : word]
    ):
        return []
    comma = tree.words.index(",", cue[1])
    head = next((i for i in range(cue[1], comma) if i in statuses.clauses), cue[1])
    tokens = tree.text.tokens
    return [Phrase(tokens[head], tokens[cue[1]], tokens[comma])]


def _is_condition(statuses: Statuses, role: Role) -> bool:
    if role.marker == NO_WORD:
        return False
    if modality.restricts(statuses.tree, role) != NO_WORD:
        return True
    status = statuses.get(role.head)
    is_open = status is not None and status.cue is not None and status.cue[0] == CONDITIONAL
    return is_open and role.name in _TIME_CONDITIONS
