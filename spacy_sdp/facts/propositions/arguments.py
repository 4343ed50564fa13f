"""A role's words in one clause: the phrase of each conjunct, and the preposition before them."""

from dataclasses import dataclass

from ..english import lexicon
from ..syntax.kinds import ADJECTIVE, OTHER
from ..syntax.phrases import Extent, Phrases
from ..syntax.tree import NO_WORD, Tree
from .roles import Role

_MARKERS = lexicon.PREPOSITIONS | {"that", "whether", "if", "though"}
_BEFORE_MARKERS = lexicon.word_set("except rather than until unless as to")
_IN_MARKERS = _MARKERS | lexicon.word_set("and or not only / as")
_MAX_MARKER = 4
_ADVERBIALS = ("time", "place", "measure")
_OUTCOMES = ("harmless", "available")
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
    if start < first and predicate < start - 1 and tree.words[start] in _OUTCOMES:
        # The "harmless" of "defend and hold harmless the Buyer" goes with "hold" alone.
        extent = start, end = start + 1, end
    between = range(role.marker + 1, start) if NO_WORD < role.marker != predicate else range(0)
    if any(tree.words[i] not in _IN_MARKERS for i in between) and _are_loose(tree, between):
        # The parser has left out the "thirty" of "within thirty days".
        extent = start, end = between.start, end
    heads = conjuncts_of(tree, first, predicate)
    if len(heads) == 1:
        last = tree.conjuncts.get(role.marker, (NO_WORD,))[-1]
        thing = tree.targets[last].get("ARG2", NO_WORD)
        if end <= last < thing and tree.joined[last][1] == "_or_c":
            # "in court or by an arbitrator" is one choice.
            extent = start, end = start, phrases.of(thing, predicate)[1]
        if first in tree.conjuncts and tree.words[first + 1] == "&":
            extent = start, end = (
                start,
                max(end, phrases.of(tree.conjuncts[first][1], predicate)[1]),
            )
        return Filler(role, [(first, extent)], start, end)
    conjuncts = [(first, extent), *((head, phrases.of(head, predicate)) for head in heads[1:])]
    start -= tree.words[start - 1] in ("neither", "either", "both")
    return Filler(role, conjuncts, *phrases.join(first, start, max(end, conjuncts[-1][1][1])))


def _are_loose(tree: Tree, run: range) -> bool:
    is_plain = tree.words[run.start][0].isalnum() and "," not in tree.words[run.start : run.stop]
    return is_plain and not any(tree.placed[i] for i in run)


def _is_antecedent(tree: Tree, filler: Filler, predicate: int) -> bool:
    after = tree.words[filler.end + (tree.words[filler.end] == ",")]
    is_relative = after in ("where", "when") or tree.parent[predicate] == filler.role.head
    return filler.end < predicate and is_relative


def marker_of(phrases: Phrases, filler: Filler, predicate: int) -> str:
    """The preposition or subordinator that goes before the filler."""
    tree, role, start = phrases.tree, filler.role, filler.start
    marker = role.marker
    if marker == NO_WORD and role.name in _ADVERBIALS and _is_antecedent(tree, filler, predicate):
        # "the town where she lives"
        noun = tree.words[role.head]
        return "at" if noun in _POINTS else "on" if noun.endswith("day") else "in"
    if role.is_supplied and role.name in lexicon.PREPOSITIONS:
        return role.name
    if marker == NO_WORD:
        marker = start - 1 - (tree.words[start - 1] == '"')
        if marker <= predicate or not _is_spare(tree, marker, filler, predicate):
            return ""
    first, end = tree.first_word(marker), marker + 1
    if not tree.words[first][0].isalpha() or start <= first <= role.head:
        return ""
    while first - 1 != predicate and _opens_marker(tree, first - 1, marker, predicate):
        first -= 1
    # "except as", "pursuant to", "with or without"
    if end < start <= end + _MAX_MARKER and _IN_MARKERS.issuperset(tree.words[end:start]):
        end = start - (tree.words[start - 1] in ("both", "either", "and", "or"))
    return tree.text.quote(first, end)


def _is_spare(tree: Tree, word: int, filler: Filler, predicate: int) -> bool:
    """Whether a preposition before an argument marks it, though the role has no marker."""
    name, thing = tree.words[word], tree.targets[word].get("ARG2")
    if name not in _MARKERS or name == tree.words[filler.start]:
        return False
    if thing is not None:
        return filler.start <= thing < filler.end and word not in tree.auxiliaries
    is_own = tree.parent[word] == predicate
    is_stranded = name not in lexicon.PARTICLES if is_own else name in ("from", "by")
    return is_stranded or not tree.placed[word]


def _opens_marker(tree: Tree, word: int, marker: int, predicate: int) -> bool:
    """As in "shortly after", "even if", "except by" and "referred to as"."""
    if tree.words[word] in ("and", "or") and _MARKERS.issuperset(
        tree.words[word - 1 : word + 2 : 2]
    ):
        # "by or for"
        return word - 2 != predicate and not tree.placed[word - 1]
    if tree.words[word] in _BEFORE_MARKERS or tree.words[word + 1] in ("and", "or"):
        thing = tree.targets[word].get("ARG2", marker)
        return thing in (marker, tree.targets[marker].get("ARG2"))
    is_degree = tree.parent[word] == marker and tree.kinds[word] in (ADJECTIVE, OTHER)
    return is_degree and predicate not in tree.targets[word].values()
