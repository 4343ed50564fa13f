"""A Doc as words with links to their arguments, alike for all the forms that say one thing.

Facts give the links of predicates, and the graph those inside a noun phrase.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from spacy.tokens import Doc, Token

from ..doc.storage import get_graph
from ..entities.entity import get_mention
from ..facts import Argument, Fact, get_facts
from ..graph import Edge, SemGraph
from .kinds import AMOUNT, DATE, THING, TIME, has_name, is_name, kinds_of

# The roles that facts lack: what a noun is said of, whose it is, and a number or sum before it.
IS, OF, MEASURE = "is", "of", "measure"
_IDENTITIES = ("noun", "apposition")
_WHEN = ("in", "on", "at", "during", "time", MEASURE, OF)
_CONJUNCTS = ("_and_c", "conj", "_as+well+as_c")
_INSIDE_PHRASE = ("compound", "mwe", "times", "of")
# A vice president is no president.
_RANKS = ("vice", "deputy", "assistant", "associate")
_DOER = re.compile(r"(\w{3,}?)[eo]r")


class Link(NamedTuple):
    """`role` is ARG1 to ARG4, a preposition or the like. `numbered` is PropBank's ARG0 to ARG5."""

    role: str
    arguments: list[Argument]
    kinds: tuple[str, ...]
    numbered: str = ""

    @property
    def is_core(self) -> bool:
        return self.role.startswith("ARG")


@dataclass
class Word:
    """`fact` says whether it holds. It is the word's own, or one that has it in an argument."""

    token: Token
    name: str
    roleset: str
    fact: Fact | None
    find_links: Callable[[], Iterator[Link]]

    @cached_property
    def links(self) -> list[Link]:
        return list(self.find_links())


class Meaning:
    def __init__(self, doc: Doc, roles_key: str) -> None:
        self.doc = doc
        roles = get_graph(doc, roles_key) or SemGraph()
        self._rolesets = roles.senses
        self._roles, _ = _by_end(roles)
        self._outgoing, self._incoming = _by_end(get_graph(doc) or SemGraph())
        self._facts: dict[int, list[Fact]] = defaultdict(list)
        self._identities: dict[int, list[tuple[Fact, list[Argument]]]] = defaultdict(list)
        self._holders: dict[int, tuple[Fact, Argument]] = {}
        # A possessive is taken for granted, so any other fact knows better whether a noun holds.
        for fact in sorted(get_facts(doc), key=lambda fact: fact.kind == "possessive"):
            self._index(fact)

    def _index(self, fact: Fact) -> None:
        for arguments in fact.roles.values():
            for argument in arguments:
                self._holders.setdefault(argument.head.i, (fact, argument))
        if fact.kind not in _IDENTITIES:
            self._facts[fact.predicate.i].append(fact)
            return
        sides = fact.roles.get("ARG1", []), fact.roles.get("ARG2", [])
        for one, other in (sides, sides[::-1]):
            for argument in one if other else ():
                self._identities[argument.head.i].append((fact, other))

    def triggers(self) -> Iterator[Word]:
        """The words that may tell of an event, in the order of the text."""
        return (word for token in self.doc for word in self.words_at(token) if word.fact)

    def words_at(self, token: Token) -> Iterator[Word]:
        """One for each of its facts, and for "founder" also the verb "found"."""
        roleset = self._rolesets.get(token.i, "")
        for fact in self._facts.get(token.i, ()):
            yield self._predicate(fact, roleset)
        for fact, others in self._identities.get(token.i, ()):
            noun = self._noun(token, roleset, fact, others)
            yield noun
            yield from _verbs_of(noun)
        if token.i in self._identities or (roleset and token.i in self._facts):
            return
        if token.tag_ == "VBN":
            yield self._participle(token, roleset)
        elif token.i in self._holders or token.tag_.startswith("NN"):
            # Only facts can tell whether a merger or a lawsuit has come about.
            is_sure = token.i in self._holders and not roleset
            yield self._noun(token, roleset, self._holders[token.i][0] if is_sure else None, [])

    def named(self, argument: Argument) -> Argument:
        """In "Orbit is a film directed by Ann", Orbit for the film."""
        if not is_name(argument) and argument.head.pos_ != "PRON":
            for fact, others in self._identities.get(argument.head.i, ()):
                if fact.asserted and len(others) == 1 and _is_nearer_to_name(others[0], argument):
                    return _first_name(others[0])
        return _first_name(argument)

    def phrase(self, token: Token) -> Argument:
        if token.i in self._holders:
            return self._holders[token.i][1]
        mention = get_mention(token)
        if mention and self._is_head(token, mention[1].start, mention[1].end):
            return Argument(token, mention[1])
        parts = [token.i]
        for i in parts:
            edges = [*self._incoming[i], *(e for e in self._outgoing[i] if e.label == "mwe")]
            is_sum = self.doc[i].is_currency or self.doc[i].text == "%"
            ends = (e.head + e.dep - i for e in edges if is_sum or e.label in _INSIDE_PHRASE)
            parts += {end for end in ends if abs(end - token.i) < 5} - set(parts)
        return Argument(token, self.doc[min(parts) : max(parts) + 1])

    def _is_head(self, token: Token, start: int, end: int) -> bool:
        """A word of a longer name is not."""
        return not any(
            edge.label == "compound" and start <= edge.dep < end for edge in self._outgoing[token.i]
        )

    def modifiers(self, token: Token) -> list[str]:
        """The plain nouns before a noun, as "chief" in "chief executive"."""
        words = (self.doc[e.head] for e in self._incoming[token.i] if e.label == "compound")
        return [word.lower_ for word in words if word.pos_ in ("NOUN", "ADJ")]

    def _predicate(self, fact: Fact, roleset: str) -> Word:
        token = fact.predicate
        name = "be" if fact.kind == "preposition" else fact.lemma.lower().removeprefix("co-")
        particles = fact.relation.partition(f"{token.text} ")[2] if fact.kind == "verb" else ""
        following = self.doc[token.i + 1 : token.i + 2]
        if not particles and following and following[0].tag_ == "RP":
            particles = following[0].lower_

        def links() -> Iterator[Link]:
            own = list(self._fact_links(fact))
            if fact.kind == "event":
                own += (link for link in self._noun_links(token) if THING not in link.kinds)
            yield from own
            yield from self._role_links(token, own)

        return Word(token, f"{name} {particles.lower()}".strip(), roleset, fact, links)

    def _noun(self, token: Token, roleset: str, fact: Fact | None, others: list[Argument]) -> Word:
        def links() -> Iterator[Link]:
            if fact and others:
                yield self._link(token, IS, others)
            yield from self._noun_links(token)
            if fact and others:
                yield from (link for link in self._fact_links(fact) if link.role not in _SIDES)

        before = [word.lower_ for word in self.doc[max(token.i - 2, 0) : token.i]]
        name = [*(word for word in before if word in _RANKS), (token.lemma_ or token.text).lower()]
        return Word(token, " ".join(name).removeprefix("co-"), roleset, fact, links)

    def _participle(self, token: Token, roleset: str) -> Word:
        """Before its noun, as in "Oslo-based Acme", it has no fact."""
        nouns = [e.dep for e in self._outgoing[token.i] if e.label == "ARG2" and e.dep > token.i]

        def links() -> Iterator[Link]:
            for noun in nouns:
                yield self._link(token, "ARG2", [self.phrase(self.doc[noun])])
            for edge in self._roles[token.i]:
                role = {"ARG0": "ARG1", "ARGM-LOC": "in"}.get(edge.label)
                if role and edge.dep < token.i and self.doc[edge.dep].pos_ == "PROPN":
                    yield self._link(token, role, [self.phrase(self.doc[edge.dep])])

        fact = next((self._holders[noun][0] for noun in nouns if noun in self._holders), None)
        return Word(token, token.lemma_.lower(), roleset, fact, links)

    def _fact_links(self, fact: Fact) -> Iterator[Link]:
        for role, arguments in fact.roles.items():
            # The graph does not tell "paid for" from "paid to".
            marker = self._marker(arguments[0]) if role.startswith("ARG") else ""
            is_plain = (role, marker) == ("ARG1", "by") or (fact.kind, marker) == ("event", OF)
            role = marker if marker and not is_plain else re.sub(r"_\d+$", "", role)
            is_time = fact.time is not None and fact.time.head == arguments[0].head
            if not self._are_alternatives(arguments) or not fact.asserted:
                yield self._link(fact.predicate, role, arguments, is_time)

    def _role_links(self, word: Token, known: list[Link]) -> Iterator[Link]:
        """What `sdp_roles` has found and the fact lacks."""
        for edge in self._roles[word.i]:
            if edge.label[-1].isdigit() or edge.label == "ARGM-TMP":
                arguments = self._conjuncts(self._head_of(edge.dep))
                link = self._link(word, self._marker(arguments[0]) or MEASURE, arguments)
                if edge.label == "ARGM-TMP":
                    if link.role == TIME and all(each.role != TIME for each in known):
                        yield link
                elif all(each.numbered != edge.label for each in known):
                    yield link._replace(role="", numbered=edge.label)

    def _head_of(self, i: int) -> int:
        """PropBank's head of a name is its first word, and the graph's its last."""
        while later := [e.dep for e in self._outgoing[i] if e.label == "compound" and e.dep > i]:
            if self.doc[i].pos_ != "PROPN" or self.doc[later[0]].pos_ != "PROPN":
                break
            i = later[0]
        return i

    def _noun_links(self, noun: Token) -> Iterator[Link]:
        for edge in self._outgoing[noun.i]:
            if edge.label.startswith("ARG") and edge.dep > noun.i:
                arguments = self._conjuncts(edge.dep)
                yield self._link(noun, self._marker(arguments[0]) or OF, arguments)
        for edge in self._incoming[noun.i]:
            word = self.doc[edge.head]
            objects = [each.dep for each in self._outgoing[word.i] if each.label == "ARG2"]
            if edge.label == "ARG1" and word.tag_ in ("IN", "TO") and objects:
                yield self._link(noun, word.lower_, self._conjuncts(objects[0]))
            elif edge.label in ("poss", "compound", "of") or word.like_num:
                link = self._link(noun, OF, self._conjuncts(word.i))
                if link.kinds[0] == AMOUNT:
                    yield link._replace(role=MEASURE)
                elif edge.label == "poss" or word.pos_ == "PROPN" or DATE in link.kinds:
                    yield link

    def _link(self, word: Token, role: str, arguments: list[Argument], time: bool = False) -> Link:
        kinds, phrase = kinds_of(arguments[0], time), arguments[0].phrase
        if DATE in kinds and role in _WHEN:
            return Link(TIME, arguments, kinds)
        inside = (e.label for e in self._roles[word.i] if phrase.start <= e.dep < phrase.end)
        return Link(role, arguments, kinds, next((e for e in inside if e[-1].isdigit()), ""))

    def _marker(self, argument: Argument) -> str:
        before = self.doc[max(argument.phrase.start - 1, 0) : argument.phrase.start]
        is_preposition = before and before[0].pos_ == "ADP" and before[0].tag_ != "RP"
        return before[0].lower_ if is_preposition else ""

    def _conjuncts(self, first: int) -> list[Argument]:
        heads = [first]
        for i in heads:
            heads += (e.dep for e in self._outgoing[i] if e.label in _CONJUNCTS and e.dep > i)
        return [self.phrase(self.doc[i]) for i in dict.fromkeys(heads)]

    def _are_alternatives(self, arguments: list[Argument]) -> bool:
        """Of "Zenith or Orbit", neither is asserted."""
        edges = (edge for each in arguments[:-1] for edge in self._outgoing[each.head.i])
        return any(edge.label == "_or_c" for edge in edges)


_SIDES = ("ARG1", "ARG2")


def _by_end(graph: SemGraph) -> tuple[dict[int, list[Edge]], dict[int, list[Edge]]]:
    outgoing, incoming = defaultdict(list), defaultdict(list)
    for edge in graph.edges:
        outgoing[edge.head].append(edge)
        incoming[edge.dep].append(edge)
    return outgoing, incoming


def _first_name(argument: Argument) -> Argument:
    """The graph has "Ohio" for the head of "Dayton, Ohio"."""
    before = argument.head.doc[argument.phrase.start : argument.head.i]
    comma = next((token.i for token in before[1:] if token.text == ","), None)
    if comma and is_name(argument) and before.doc[comma - 1].pos_ == "PROPN":
        return Argument(before.doc[comma - 1], argument.phrase, argument.negated)
    return argument


def _is_nearer_to_name(other: Argument, description: Argument) -> bool:
    is_subject = other.head.i < description.head.i
    return has_name(other) or (
        is_subject and (other.head.pos_ == "PRON" or other.text[0] != other.text[0].lower())
    )


def _verbs_of(noun: Word) -> Iterator[Word]:
    """Each verb that a noun for a doer may come from. Only a real one can meet an example's."""
    doer = _DOER.fullmatch(noun.name)
    if doer is None:
        return
    roles = {IS: "ARG1", OF: "ARG2"}

    def links() -> Iterator[Link]:
        return (link._replace(role=roles.get(link.role, link.role)) for link in noun.links)

    stem = doer[1]
    for name in (stem[:-1], stem) if stem[-1] == stem[-2] else (stem, f"{stem}e"):
        yield replace(noun, name=name, roleset="", find_links=links)
