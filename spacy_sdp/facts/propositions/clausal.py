"""The propositions of clauses."""

from collections.abc import Iterator

from ..english.inflection import singular
from ..english.lexicon import TITLES
from ..syntax import Syntax
from ..syntax.clauses import Clause, Construction
from ..syntax.kinds import NOUN, VERB
from ..syntax.tree import NO_WORD, Tree
from . import record
from .arguments import conjuncts_of
from .record import Proposition
from .roles import Roles


def find_in_clauses(syntax: Syntax, roles: dict[int, Roles]) -> Iterator[Proposition]:
    tree = syntax.tree
    for word, clause in syntax.clauses.items():
        if clause.construction is Construction.IDENTITY:
            for noun in _identities(tree, clause, roles[word]):
                yield Proposition(record.NOUN, noun, clause, roles[word])
            continue
        if clause.construction is Construction.PLACE:
            place = tree.targets[word]["ARG2"]
            kind, predicate = record.PREPOSITION, place if tree.kinds[place] == NOUN else word
        elif tree.kinds[word] != VERB:
            kind, predicate = record.ADJECTIVE, word
        else:
            is_existence = clause.construction is Construction.EXISTENCE
            kind = record.EXISTENCE if is_existence else record.VERB
            predicate = tree.gaps.get(word, word)
        yield Proposition(kind, predicate, clause, roles[word])


def is_one_list(tree: Tree, copula: int, first: int) -> bool:
    """In "The members are Ann and Bo", they are not Ann, and "it was 60% sand" is but a part."""
    heads = conjuncts_of(tree, first, copula)
    if len(heads) == 1 or tree.joined[heads[-1]][1] != "_and_c":
        return False
    nouns = [tree.words[head] for head in heads]
    counted = sum(any(tree.words[i][0].isdigit() for i in tree.children[head]) for head in heads)
    is_plural = tree.words[copula] in ("are", "were")
    has_one = any(x == singular(x) or tree.text.is_name(i) for i, x in zip(heads, nouns))
    return is_plural and has_one or counted > 1


def _identities(tree: Tree, clause: Clause, roles: Roles) -> list[int]:
    """Each noun of "is a doctor and a poet"."""
    whole = roles.named("ARG2")
    assert whole is not None
    if tree.is_clause(whole.head):
        # In "The trouble is that he left", "left" has a fact of its own.
        subject = NO_WORD if roles.subject is None else roles.subject.head
        return [subject if tree.kinds[subject] == NOUN else clause.word]
    first, *others = conjuncts_of(tree, whole.head, clause.word)
    if is_one_list(tree, clause.word, first):
        return [first]
    if others and tree.joined[others[-1]][1] == "conj":
        # With no "and", "was afebrile, pulse 55" goes on to other things.
        others = [i for i in others if tree.has_incoming(i, "BV") or tree.words[i] in TITLES]
    if others and not tree.text.is_name(first):
        # "is a member of the Court, and the Commonwealth"
        has_phrase = any(
            child > first and child not in tree.joined for child in tree.children[first]
        )
        others = [i for i in others if not (has_phrase and _is_thing(tree, i))]
    return [first, *others]


def _is_thing(tree: Tree, noun: int) -> bool:
    return tree.text.is_name(noun) and tree.words[noun] not in TITLES
