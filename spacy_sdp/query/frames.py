"""Predicates with their arguments as phrases: `doc._.sem_frames`."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from spacy.tokens import Doc, Span, Token

from ..doc.storage import get_graph, require_graph
from ..graph import Edge, SemGraph
from . import negation, roles
from .links import Links, reachable
from .phrases import Phrases
from .spelling import normal, spell_out, split_contraction

_CLOSING = {"(": ")", "[": "]", "“": "”", "‘": "’", "（": "）", "《": "》"}


@dataclass(frozen=True)
class Argument:
    """`negated` marks a denied argument: "no lease", "neither Ann nor Bo", "but not Bo"."""

    head: Token
    phrase: Span
    negated: bool = False

    @property
    def text(self) -> str:
        return " ".join(self.phrase.text.split())

    def to_json(self) -> dict[str, Any]:
        return {
            "head": self.head.i,
            "start": self.phrase.start,
            "end": self.phrase.end,
            "text": self.text,
            "negated": self.negated,
        }

    def __str__(self) -> str:
        return self.text + " [negated]" * self.negated


@dataclass(frozen=True)
class Frame:
    """A predicate. Each role has a list of arguments, one for each conjunct."""

    predicate: Token
    sense: str | None
    negated: bool
    arguments: dict[str, list[Argument]]
    modifiers: list[Argument]

    def to_json(self) -> dict[str, Any]:
        return {
            "predicate": self.predicate.i,
            "text": self.predicate.text,
            "sense": self.sense,
            "negated": self.negated,
            "arguments": {
                role: [argument.to_json() for argument in arguments]
                for role, arguments in self.arguments.items()
            },
            "modifiers": [modifier.to_json() for modifier in self.modifiers],
        }

    def __str__(self) -> str:
        parts = [
            f"{role}: " + " | ".join(map(str, arguments))
            for role, arguments in self.arguments.items()
        ]
        return f"{'NOT ' * self.negated}{spell_out(self.predicate.text)}({', '.join(parts)})"


def get_frames(doc: Doc | Span, key: str = "main") -> list[Frame]:
    """One frame for each word that has arguments or a verb's sense, in the order of the text."""
    graph = get_graph(doc, key)
    if graph is None:
        require_graph(doc.doc, key, "frames")
        return []
    return _FrameReader(doc.doc if isinstance(doc, Span) else doc, graph).frames()


class _Spellings:
    def __init__(self, doc: Doc) -> None:
        self.doc = doc

    def __getitem__(self, i: int) -> str:
        """The normal spelling of a word, or of the first part of a contraction."""
        if not 0 <= i < len(self.doc):
            return ""
        text = self.doc[i].text
        return normal((split_contraction(text) or (text,))[0])


class _FrameReader:
    def __init__(self, doc: Doc, graph: SemGraph) -> None:
        self.doc, self.graph, self.words = doc, graph, _Spellings(doc)
        self.links = Links(graph)
        self.phrases = Phrases(graph, self.links)
        # The word that each "not" or "never" applies to.
        self.negators = dict(filter(None, map(self._negation, graph.edges)))
        self.negated = reachable(self.negators.values(), self._shares_negation)
        for edge in graph.edges:
            if edge.label == "_nor_c":
                self.negated |= {edge.head, edge.dep}
        # A contraction in one token, such as "CAN'T", negates itself and is a predicate too.
        self.negators = {word: other for word, other in self.negators.items() if word != other}

    def frames(self) -> list[Frame]:
        edges: dict[int, list[Edge]] = {
            word: []
            for word, sense in self.graph.senses.items()
            # "It rains" has a frame without arguments, but "a bidding war" has none.
            if roles.is_verb_sense(sense)
            and not any(edge.label == "compound" for edge in self.links.outgoing[word])
        }
        for edge in filter(None, map(roles.as_role, self.graph.edges)):
            edges.setdefault(edge.head, []).append(edge)
        return [self._frame(word, edges[word]) for word in sorted(edges.keys() - self.negators)]

    def _frame(self, predicate: int, edges: list[Edge]) -> Frame:
        by_role: dict[str, dict[int, Argument]] = defaultdict(dict)
        for edge in sorted(edges, key=lambda edge: (edge.label, edge.dep)):
            for argument in self._arguments(predicate, edge.dep):
                by_role[edge.label].setdefault(argument.head.i, argument)
        heads = {e.head for e in self.links.incoming[predicate] if roles.may_modify(e.label)}
        heads -= {edge.dep for edge in edges}
        modifiers = [
            Argument(self.doc[word], self._phrase(word, set()))
            for word in sorted(self.phrases.children[predicate])
            if word in heads and word not in self.negators
        ]
        return Frame(
            self.doc[predicate],
            self.graph.senses.get(predicate),
            predicate in self.negated,
            {role: [found[i] for i in sorted(found)] for role, found in by_role.items()},
            modifiers,
        )

    def _arguments(self, predicate: int, first: int) -> list[Argument]:
        conjuncts = reachable([first], lambda word: (e.dep for e in self._coordinations(word)))
        conjuncts -= {predicate} - {first}
        own_branch = self.phrases.branch(first, predicate)
        # An edge to a first conjunct may mean it alone or all of them. A modifier is known to mean
        # all only if it follows them: "Ann and Bo, who left", but not "old men and women".
        meant = [first] if own_branch is not None and predicate < max(conjuncts) else conjuncts
        joins = [edge for word in conjuncts for edge in self._coordinations(word)]
        excluded = {edge.dep for edge in joins if roles.is_exclusion(edge.label)}
        if any(edge.label == "_nor_c" for edge in joins):
            excluded = conjuncts
        arguments = []
        for word in meant:
            phrase = self._phrase(word, {*conjuncts, self.phrases.branch(word, predicate)})
            # A negated clause hangs from its "not", but the verb is what it is about.
            head = self.negators.get(word, word)
            denied = word in excluded or self._is_negative(word)
            arguments.append(Argument(self.doc[head], phrase, denied))
        return arguments

    def _phrase(self, head: int, without: set[int | None]) -> Span:
        start, end = self.phrases.extent(head, without)
        while end - 1 > head and self.doc[end - 1].is_punct and self.doc[end - 1].text != "%":
            end -= 1
        while end < len(self.doc) and _closes(self.doc[end], self.doc[start:end]):
            end += 1
        return self.doc[start:end]

    def _coordinations(self, word: int) -> list[Edge]:
        return [edge for edge in self.links.outgoing[word] if roles.is_coordination(edge.label)]

    def _negation(self, edge: Edge) -> tuple[int, int] | None:
        """(negator, negated word), if the edge is a negation."""
        is_adverb = edge.label.endswith("ARG1") and self._denies(edge.head, edge.dep)
        if edge.label == "neg" or is_adverb:
            word, other = edge.head, edge.dep
        elif edge.label == "mNeg" or (
            edge.label in ("advmod", "RHEM") and self._denies(edge.dep, edge.head)
        ):
            word, other = edge.dep, edge.head
        else:
            return None
        return (word, other) if negation.negates(self.words, word, other) else None

    def _denies(self, adverb: int, word: int) -> bool:
        if self.words[adverb] in negation.NEAR_MISSES:
            # Not in "almost ten".
            sense = self.graph.senses.get(word)
            if not (roles.is_verb_sense(sense) or (sense or "").startswith("a")):
                return False
        return self.words[adverb] in negation.NOT or negation.is_denying_adverb(self.words, adverb)

    def _shares_negation(self, word: int) -> list[int]:
        """Signing is denied in "could not sign", and sending in "did not sign or send"."""
        shared = []
        if self.words[word] in roles.MODALS:
            shared += [edge.dep for edge in self.links.outgoing[word] if edge.label == "ARG1"]
        chain = reachable([word], lambda w: (edge.dep for edge in self._coordinations(w)))
        labels = {edge.label for w in chain for edge in self._coordinations(w)}
        if labels - {"conj"} in ({"_or_c"}, {"_nor_c"}):
            shared += chain
        return shared

    def _is_negative(self, word: int) -> bool:
        determiners = (edge.head for edge in self.links.incoming[word] if edge.label == "BV")
        if self.words[word] in negation.PRONOUNS | {"one"}:
            return negation.is_denying_pronoun(self.words, word)
        return any(negation.is_denying_determiner(self.words, other) for other in determiners)


def _closes(token: Token, phrase: Span) -> bool:
    """Whether the token ends a bracket or a quotation that the phrase leaves open."""
    if not token.is_punct:
        return False
    words = [word.text for word in phrase]
    if token.text == '"':
        return words.count('"') % 2 == 1
    return sum(_CLOSING.get(word) == token.text for word in words) > words.count(token.text)
