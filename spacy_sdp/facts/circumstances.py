"""When and where: picks `fact.time` and `fact.place` from a fact's roles."""

from collections.abc import Mapping

from . import lexicon
from .arguments import Filler, fill
from .inflection import inflected_set
from .kinds import NOUN, PREPOSITION
from .lexicon import word_set
from .phrases import Phrases
from .roles import Role
from .tree import CORE, NO_WORD, Tree
from .words import MONTHS, is_date, is_name

_TIMES = (
    lexicon.TIMES | MONTHS | word_set("noon midnight dawn dusk a.m. p.m. pm date period age era")
)
_NO_POINTS = word_set("again already always often sometimes still once twice times")
_OF_TIME = word_set("in on at from by for within around between throughout over as_of to")
_ONLY_OF_TIME = word_set("during after before since until till when while upon following prior_to")
_OF_PLACE = word_set(
    "in at on near inside outside across throughout around behind beside under above"
)
_PLACES = word_set(
    "city town village country region area street road house home room kitchen office building"
    " school university hospital store shop restaurant hotel park garden station airport premises"
    " church centre center square island river coast border court prison factory flat apartment"
)
# What follows their "in" is no place.
_TAKE_IN = inflected_set("share stake role part interest degree investment job post faith trust")
# With these the noun alone says it: "in 1994". With "before" or "near" it would mislead.
PLAIN_MARKERS = word_set("in on at")

# The PropBank labels of a predicate's roles, by their words.
Labels = Mapping[int, str]


def find_time(tree: Tree, fillers: list[Filler], labels: Labels) -> Filler | None:
    """A date comes before a vaguer time."""
    ranked = [(rank, each) for each in fillers if (rank := _time_rank(tree, each, labels))]
    return max(ranked, key=lambda each: each[0])[1] if ranked else None


def _time_rank(tree: Tree, filler: Filler, labels: Labels) -> int:
    name, word = filler.role.name, tree.words[filler.role.head]
    if name in CORE and labels.get(filler.role.head) != "ARGM-TMP" or word in _NO_POINTS:
        return 0
    is_dated = is_date(tree.text, filler.role.head)
    may_date = name in ("time", "measure") or name in _OF_TIME or name in _ONLY_OF_TIME
    if may_date and (is_dated or word in _TIMES):
        return 2 + is_dated + 2 * (name in PLAIN_MARKERS)
    return int(name in _ONLY_OF_TIME or name == "time" or _label(filler, labels) == "ARGM-TMP")


def _label(filler: Filler, labels: Labels) -> str | None:
    if filler.role.name in ("because", "if", "unless", "although", "purpose"):
        return None
    if label := labels.get(filler.role.head):
        return label
    inside = (label for i, label in labels.items() if filler.start <= i < filler.end)
    return next(inside, None) if filler.role.name in _OF_TIME | _OF_PLACE else None


def within_objects(
    phrases: Phrases, fillers: list[Filler], labels: Labels, word: int
) -> list[Filler]:
    """The times and places that the graph gives to an object: "opened a shop in Leeds"."""
    tree, found = phrases.tree, []
    for filler in fillers:
        noun = filler.role.head
        if filler.role.name not in CORE or noun < word:
            continue
        for marker in range(noun + 1, filler.end - 1):
            head = tree.targets[marker].get("ARG2", NO_WORD)
            if tree.kinds[marker] != PREPOSITION or head == NO_WORD:
                continue
            is_own = tree.parent[marker] == noun and tree.words[marker] in PLAIN_MARKERS
            is_own = (
                is_own and tree.words[noun] not in _TAKE_IN and tree.words[word] not in lexicon.BE
            )
            if is_own or labels.get(head) in ("ARGM-TMP", "ARGM-LOC"):
                found.append(fill(phrases, Role(tree.name(marker), head, 1.0, marker), word))
    return found


def find_place(tree: Tree, fillers: list[Filler], labels: Labels) -> Filler | None:
    for filler in fillers:
        role, label = filler.role, _label(filler, labels)
        marker = role.name if role.marker != NO_WORD else tree.words[filler.start - 1]
        if _time_rank(tree, filler, labels) or is_date(tree.text, role.head):
            continue
        if role.name == "place" or (label == "ARGM-LOC" and role.name != "ARG1"):
            return filler
        if marker in _OF_PLACE and tree.kinds[role.head] == NOUN and role.name != "ARG1":
            is_place = is_name(tree.text, role.head) and marker not in ("on", "under")
            if (is_place or tree.words[role.head] in _PLACES) and tree.words[
                role.head
            ] not in _TIMES:
                return filler
    return None
