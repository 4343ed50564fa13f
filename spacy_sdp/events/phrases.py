"""Arguments for words inside a noun phrase, where facts have none, and cuts to those of facts."""

from collections import defaultdict

from spacy.tokens import Doc, Token

from ..entities.entity import get_mention
from ..facts import Argument
from ..graph import Edge, SemGraph

_CONJUNCTS = ("_and_c", "conj", "_as+well+as_c")
_INSIDE_PHRASE = ("compound", "times", "of")
_MAX_PHRASE = 5
# Not `is_currency`, which a Doc lacks if it was loaded into a bare Vocab.
_CURRENCIES = "$€£¥₹"


class Edges:
    """A graph's edges by the token that they leave, and by the one that they reach."""

    def __init__(self, graph: SemGraph | None) -> None:
        self.outgoing: dict[int, list[Edge]] = defaultdict(list)
        self.incoming: dict[int, list[Edge]] = defaultdict(list)
        for edge in graph.edges if graph else ():
            self.outgoing[edge.head].append(edge)
            self.incoming[edge.dep].append(edge)

    def targets(self, i: int, *labels: str) -> list[int]:
        return [edge.dep for edge in self.outgoing[i] if edge.label in labels]


class Phrases:
    def __init__(self, doc: Doc, edges: Edges, known: dict[int, Argument]) -> None:
        self.doc, self._edges, self._known = doc, edges, known

    def at(self, i: int) -> Argument:
        """A fact's argument with this head, or else a mention, or else a compound."""
        if i in self._known:
            return self._known[i]
        token, mention = self.doc[i], get_mention(self.doc[i])
        # Any word of a name has the name's mention.
        if mention and not any(
            self.doc[j] in mention[1] for j in self._edges.targets(i, "compound")
        ):
            return Argument(token, mention[1])
        parts, is_sum = [i], token.text[-1] in f"{_CURRENCIES}%"
        for part in parts:
            edges = self._edges.incoming[part]
            near = {edge.head for edge in edges if is_sum or edge.label in _INSIDE_PHRASE}
            parts += {j for j in near if abs(j - i) < _MAX_PHRASE} - set(parts)
        return Argument(token, self.doc[min(parts) : max(parts) + 1])

    def conjuncts(self, first: int) -> list[Argument]:
        heads = [first]
        for i in heads:
            heads += {j for j in self._edges.targets(i, *_CONJUNCTS) if j > i} - set(heads)
        return list(map(self.at, heads))

    def end_of_name(self, i: int) -> int:
        """PropBank's head of a name is its first word, and the graph's its last."""
        while self.doc[i].pos_ == "PROPN":
            later = [j for j in self._edges.targets(i, "compound") if self.doc[j].pos_ == "PROPN"]
            if not later or later[0] < i:
                break
            i = later[0]
        return i


def marker(word: Token, argument: Argument) -> str:
    """The preposition between a word and its later argument, if there is one."""
    before = word.doc[argument.phrase.start - 1]
    is_between = argument.phrase.start - 1 > word.i
    return (
        before.text.lower() if is_between and before.pos_ == "ADP" and before.tag_ != "RP" else ""
    )


def mended(argument: Argument) -> Argument:
    """The graph may cut "$7.5bn" to "$", and has "Ohio" for the head of "Dayton, Ohio"."""
    head, phrase, doc = argument.head, argument.phrase, argument.head.doc
    if phrase[-1].text[-1] in _CURRENCIES and doc[phrase.end : phrase.end + 1].text[:1].isdigit():
        return Argument(head, doc[phrase.start : phrase.end + 1], argument.negated)
    comma = next((t.i for t in doc[phrase.start + 1 : head.i] if t.text == ","), None)
    # Not so in "Dayton, Ohio-based Acme".
    if comma and all(t.pos_ == "PROPN" or t.text == "," for t in doc[comma - 1 : head.i + 1]):
        return Argument(doc[comma - 1], phrase, argument.negated)
    return argument


def without(argument: Argument, others: list[Argument]) -> Argument:
    """ "The CEO" of "the CEO of Acme", where Acme has a slot of its own."""
    head, doc = argument.head, argument.head.doc
    start, end = argument.phrase.start, argument.phrase.end
    for other in (each.phrase for each in others if head not in each.phrase):
        if head.i < other.start < end:
            end = other.start - (doc[other.start - 1].pos_ == "ADP")
        elif start < other.end <= head.i:
            start = other.end + {"POS": 1, "HYPH": 2}.get(doc[other.end].tag_, 0)
    if (start, end) == (argument.phrase.start, argument.phrase.end) or not start <= head.i < end:
        return argument
    return Argument(head, doc[start:end], argument.negated)
