"""The edges and the top of a DM graph, from an MRS whose predications stand on words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..graph import Edge
from .mrs import Mrs, Predication


class Relation(NamedTuple):
    """A predicate that becomes an edge between two of its arguments, and no node."""

    label: str
    head: str = "ARG2"
    dep: str = "ARG1"
    stands_for: str = "ARG2"


_RELATIONS = {
    "compound": Relation("compound"),
    "appos": Relation("appos"),
    "poss": Relation("poss"),
    "measure": Relation("measure"),
    "parenthetical": Relation("parenthetical"),
    "loc_nonsp": Relation("loc"),
    "with_p": Relation("loc"),
    "mod": Relation("loc"),
    "of_p": Relation("of"),
    "temp_loc_x": Relation("temp"),
    "unspec_manner": Relation("manner"),
    "subord": Relation("subord"),
    "ne_x": Relation("discourse", stands_for="ARG1"),
    "discourse": Relation("discourse", "ARG1", "ARG2"),
    "addressee": Relation("discourse", "ARG1", "ARG2"),
    "times": Relation("times", "ARG2", "ARG3", "ARG3"),
    "plus": Relation("plus", "ARG2", "ARG3", "ARG3"),
    "plus_c": Relation("plus", "ARG1", "ARG2", "ARG1"),
    "num_seq": Relation("compound", "ARG1", "ARG2"),
    "fw_seq": Relation("compound", "ARG1", "ARG2"),
    "implicit_conj": Relation("conj", "ARG1", "ARG2", "ARG1"),
}

# Predicates without a word that stand for one of their arguments.
_TRANSPARENT = {
    "nominalization": "ARG1",
    "eventuality": "ARG1",
    "prpstn_to_prop": "ARG1",
    "unknown": "ARG",
}

# Roles whose edge has a label of its own.
_ROLE_LABELS: dict[str, dict[str, str]] = {
    "neg": {"ARG1": "neg"},
    "part_of": {"ARG1": "part"},
    "generic_entity": {"ARG1": "part"},
    "comp": {"ARG1": "comp", "ARG2": "than"},
    "more_comp": {"ARG1": "comp", "ARG2": "than"},
    "comp_equal": {"ARG1": "comp", "ARG2": "than"},
    "_more_x_comp": {"ARG1": "comp", "ARG2": "than"},
    "_less_x_comp": {"ARG1": "comp_less", "ARG2": "than"},
    "_so_x_comp": {"ARG1": "comp_so"},
    "_too_x_comp": {"ARG1": "comp_too"},
    "_enough_x_comp": {"ARG1": "comp_enough"},
    "interval_p_start": {"ARG2": "ARG1"},
}
_ROLES = ("ARG1", "ARG2", "ARG3", "ARG4")


class Dependencies:
    """Follows each argument to the word that stands for it."""

    def __init__(self, mrs: Mrs, words: dict[Predication, list[int]]) -> None:
        self.mrs = mrs
        self.words = words
        self._word_of: dict[Predication, int | None] = {}

    def top(self) -> int | None:
        word = self._find(self.mrs.top)
        return self._find(self.mrs.index) if word is None else word

    def edges(self) -> list[Edge]:
        found = [edge for node in self.mrs.predications for edge in self._edges_of(node)]
        return list(_simple_acyclic([*found, *self._multiword_edges()]))

    def _edges_of(self, node: Predication) -> Iterator[tuple[int | None, int | None, str]]:
        arguments = node.arguments
        if node.is_quantifier:
            if node in self.words:
                yield self.words[node][-1], self._find(node.variable), "BV"
        elif relation := self._relation(node):
            head, dep = arguments.get(relation.head), arguments.get(relation.dep)
            yield self._find(head), self._find(dep), relation.label
            if relation.dep == "ARG3":  # a complex number also counts something
                yield self._word(node), self._find(arguments.get("ARG1")), "ARG1"
        elif node.predicate == "dofm":
            yield self._find(arguments.get("ARG1")), self._word(node), "of"
        elif node in self.words or node.predicate in ("part_of", "generic_entity"):
            word = self.words[node][-1] if node in self.words else self._word(node)
            labels = _ROLE_LABELS.get(node.predicate, {})
            for role in _ROLES:
                if role in arguments:
                    yield word, self._argument(node, role), labels.get(role, role)

    def _multiword_edges(self) -> Iterator[tuple[int, int, str]]:
        for node, words in self.words.items():
            for left, right in zip(words, words[1:]):
                yield (
                    (left, right, "plus") if node.predicate == "fraction" else (right, left, "mwe")
                )

    def _relation(self, node: Predication) -> Relation | None:
        if node.pos == "c":
            # With one conjunct, as in "But it rained", the conjunction is a word like any other.
            both = all(self._find(node.arguments.get(role)) is not None for role in _ROLES[:2])
            return Relation(f"_{node.lemma}_c", "ARG1", "ARG2", "ARG1") if both else None
        if node.predicate == "temp_loc_x" and not node.arguments.get("ARG2", "").startswith("x"):
            return None
        return _RELATIONS.get(node.predicate)

    def _argument(self, node: Predication, role: str) -> int | None:
        variable = node.arguments[role]
        if role == "ARG1" and variable[0] in "iu" and variable not in self.mrs.by_variable:
            return self._modified_by_label(node)
        return self._find(variable)

    def _modified_by_label(self, node: Predication) -> int | None:
        """What a modifier without an argument modifies, to judge by the label that they share."""
        scope = self.mrs.scope(node.label)
        if node.pos == "p":  # "come up with"
            verbs = [other for other in scope if other.pos == "v"]
            return self._first_word(sorted(verbs, key=lambda verb: abs(verb.start - node.start)))
        quantifier = next((other for other in scope if other.is_quantifier), None)
        if node.sense != "deg" or quantifier is None:
            return None
        if quantifier in self.words:  # "nearly all"
            return self.words[quantifier][-1]
        for number in self.mrs.predications:  # "at least two hours"
            counts = number.arguments.get("ARG1") == quantifier.variable
            if counts and number.predicate in ("card", "times", "plus", "fraction"):
                return self._word(number)
        return self._find(quantifier.variable)

    def _find(self, variable: str | None) -> int | None:
        """The word that stands for a variable or a handle."""
        if variable is None:
            return None
        if variable.startswith("h"):
            return self._first_word(self._heads_first(self.mrs.scope(variable)))
        node = self.mrs.by_variable.get(variable)
        return None if node is None else self._word(node)

    def _first_word(self, nodes: Iterable[Predication]) -> int | None:
        return next((word for word in map(self._word, nodes) if word is not None), None)

    def _word(self, node: Predication) -> int | None:
        if node not in self._word_of:
            self._word_of[node] = None  # ends a search that comes back to this node
            self._word_of[node] = self._choose_word(node)
        return self._word_of[node]

    def _choose_word(self, node: Predication) -> int | None:
        arguments = node.arguments
        if relation := self._relation(node):
            found = (
                self._find(arguments.get(r))
                for r in (relation.stands_for, relation.head, relation.dep)
            )
            return next((word for word in found if word is not None), None)
        if node in self.words:
            return self.words[node][-1]
        if node.predicate in _TRANSPARENT:
            word = self._find(arguments.get(_TRANSPARENT[node.predicate]))
            if word is not None:
                return word
        if node.is_quantifier:
            return None
        return self._first_word(self._stand_ins(node))

    def _stand_ins(self, node: Predication) -> Iterator[Predication]:
        """What speaks for an unspoken head: "three" in "three left", "this" in "this works"."""
        scope = self.mrs.scope(node.label)
        modifiers = [other for other in scope if other.arguments.get("ARG1") == node.variable]
        quantifier = self.mrs.quantifiers.get(node.variable)
        inside = [
            other for other in modifiers if node.start <= other.start and other.end <= node.end
        ]
        yield from inside
        if quantifier is not None and quantifier in self.words:
            yield quantifier
        yield from modifiers

    def _heads_first(self, scope: list[Predication]) -> list[Predication]:
        """Order the predications of one label so that the head comes before what depends on it."""
        if len(scope) < 2:
            return scope
        variables = {node.variable for node in scope if not node.is_quantifier}
        conjunctions = [n for n in scope if n.pos == "c" or n.predicate == "implicit_conj"]
        embedded = {v for n in scope for role, v in n.arguments.items() if role != "ARG1"}
        embedded.update(n.arguments.get("ARG1", "") for n in conjunctions)

        def rank(node: Predication) -> tuple[bool, ...]:
            modifies = node.arguments.get("ARG1") in variables and node not in conjunctions
            return (
                node.variable != self.mrs.index,
                modifies,
                node.variable in embedded,
                not self.mrs.is_tensed(node),
                node.variable.startswith("x"),
                node.sense == "deg",
            )

        return sorted(scope, key=rank)


def _simple_acyclic(found: Iterable[tuple[int | None, int | None, str]]) -> Iterator[Edge]:
    """Keep the first edge between two words, unless it closes a cycle: DM graphs have none."""
    below: dict[int, set[int]] = defaultdict(set)
    for head, dep, label in found:
        if head is None or dep is None or dep in below[head]:
            continue
        reached, frontier = {dep}, [dep]
        while frontier:
            new = below[frontier.pop()] - reached
            reached |= new
            frontier += new
        if head not in reached:
            below[head].add(dep)
            yield Edge(head, dep, label)
