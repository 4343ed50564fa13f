"""A role's words in one clause: the phrase of each conjunct, and the preposition before them."""

from dataclasses import dataclass

from ..english import lexicon
from ..syntax.kinds import ADJECTIVE, OTHER
from ..syntax.phrases import Extent, Phrases
from ..syntax.tree import NO_WORD, Tree
from .roles import Role

_MARKERS = lexicon.PREPOSITIONS | {"that", "whether", "if"}
_POINTS = lexicon.word_set("time times moment point stage event")


@dataclass(slots=True)
class Filler:
    role: Role
    # Each head with its phrase.
    conjuncts: list[tuple[int, Extent]]
    # All conjuncts, and the words between them.
    start: int
    end: int


def conjuncts_of(tree: Tree, first: int, predicate: int) -> list[int]:
    """A modifier inside a list means only its own conjunct: "fried eggs and ham"."""
    heads = tree.conjuncts.get(first)
    if heads is None or (
        predicate < heads[-1] and (first < predicate or tree.parent[predicate] == first)
    ):
        return [first]
    # "Berg & Lind" is one name.
    return [head for head in heads if head == first or not _is_in_name(tree, head)]


def _is_in_name(tree: Tree, head: int) -> bool:
    previous = tree.joined[head][0]
    return tree.words[previous + 1] == "&" and tree.text.forms[previous][0].isupper()


def restates(tree: Tree, first: int, second: int) -> bool:
    """Whether ", or" gives the same amount in other units: "$5 million, or 12 cents a share"."""
    words = tree.words
    joint = next((i for i in range(second, first, -1) if words[i] == "or"), NO_WORD)

    def has_figure(part: list[str]) -> bool:
        return any(word[:1].isdigit() for word in part)

    before = words[max(first - 2, 0) : joint]
    return words[joint - 1] == "," and has_figure(before) and has_figure(words[joint : joint + 4])


def fill(phrases: Phrases, role: Role, predicate: int) -> Filler:
    tree, first = phrases.tree, role.head
    start, end = extent = phrases.of(first, predicate)
    heads = conjuncts_of(tree, first, predicate)
    if len(heads) == 1:
        if first in tree.conjuncts and tree.words[first + 1] == "&":
            extent = start, end = (
                start,
                max(end, phrases.of(tree.conjuncts[first][1], predicate)[1]),
            )
        return Filler(role, [(first, extent)], start, end)
    conjuncts = [(head, phrases.of(head, predicate)) for head in heads]
    start -= tree.words[start - 1] in ("neither", "either", "both")
    return Filler(role, conjuncts, *phrases.join(first, start, max(end, conjuncts[-1][1][1])))


def _is_antecedent(tree: Tree, filler: Filler, predicate: int) -> bool:
    after = tree.words[filler.end + (tree.words[filler.end] == ",")]
    return filler.end < predicate and after in ("where", "when")


def marker_of(phrases: Phrases, filler: Filler, predicate: int) -> str:
    """The preposition or subordinator that goes before the filler."""
    tree, marker, start = phrases.tree, filler.role.marker, filler.start
    if (
        marker == NO_WORD
        and filler.role.name in ("time", "place", "measure")
        and _is_antecedent(tree, filler, predicate)
    ):
        # "the town where she lives"
        noun = tree.words[filler.role.head]
        return "at" if noun in _POINTS else "on" if noun.endswith("day") else "in"
    if filler.role.is_supplied and filler.role.name in lexicon.PREPOSITIONS:
        return filler.role.name
    if marker == NO_WORD:
        before = start - 1 - (tree.words[start - 1] == '"')
        word = tree.words[before]
        is_stranded = tree.parent[before] == predicate and "ARG2" not in tree.targets[before]
        is_free = not tree.placed[before] or (is_stranded and word not in lexicon.PARTICLES)
        is_free = is_free or (word == "from" and "ARG2" not in tree.targets[before])
        is_marker = word in _MARKERS and is_free and word != tree.words[start]
        return tree.text.forms[before] if is_marker and before > predicate else ""
    first = tree.first_word(marker)
    if not tree.words[first][0].isalpha() or start <= first <= filler.role.head:
        return ""
    # "shortly after", "even if"
    while (
        tree.parent[first - 1] == marker
        and tree.kinds[first - 1] in (ADJECTIVE, OTHER)
        and predicate not in tree.targets[first - 1].values()
    ):
        first -= 1
    return tree.text.quote(first, marker + 1)
