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
from ..entities.entity import get_entity
from ..facts import Argument, Fact, get_facts
from .kinds import AMOUNT, DATE, THING, TIME, is_name, kinds_of, type_of
from .phrases import Edges, Phrases, marker, mended

# The roles of a noun: what it is said of, whose it is, and a number or sum before it.
IS, OF, MEASURE = "is", "of", "measure"
_SIDES = ("ARG1", "ARG2")
_WHEN = ("in", "on", "at", "during", TIME, MEASURE, OF)
# A vice president is no president.
_RANKS = ("vice", "deputy", "assistant", "associate")
_DOER = re.compile(r"(\w{3,})[eo]r")


class Link(NamedTuple):
    """`role` is ARG1 to ARG4, a preposition or the like. `numbered` is PropBank's ARG0 to ARG5."""

    role: str
    arguments: list[Argument]
    kinds: tuple[str, ...]
    numbered: str = ""


@dataclass
class Word:
    """`fact` says whether it holds. It is the word's own, or one that has it for an argument."""

    token: Token
    name: str
    roleset: str
    fact: Fact | None
    find_links: Callable[[], Iterator[Link]]

    @cached_property
    def links(self) -> list[Link]:
        return list(self.find_links())

    @property
    def negated(self) -> bool:
        return self.fact is not None and self.fact.negated


class Meaning:
    def __init__(self, doc: Doc, roles_key: str) -> None:
        roles = get_graph(doc, roles_key)
        self.doc, self._rolesets = doc, roles.senses if roles else {}
        self._roles, self._edges = Edges(roles), Edges(get_graph(doc))
        self._facts: dict[int, list[Fact]] = defaultdict(list)
        # For each side of a copula or an apposition, its fact and the other side.
        self._identities: dict[int, list[tuple[Fact, list[Argument]]]] = defaultdict(list)
        self._holders: dict[int, Fact] = {}
        arguments: dict[int, Argument] = {}
        # A possessive is taken for granted, so any other fact knows better whether a noun holds.
        for fact in sorted(get_facts(doc), key=lambda fact: fact.kind == "possessive"):
            for argument in (each for role in fact.roles.values() for each in role):
                self._holders.setdefault(argument.head.i, fact)
                arguments.setdefault(argument.head.i, argument)
            sides = [fact.roles.get(side, []) for side in _SIDES]
            if fact.kind not in ("noun", "apposition"):
                self._facts[fact.predicate.i].append(fact)
            elif all(sides):
                for argument, others in ((a, b) for one, b in (sides, sides[::-1]) for a in one):
                    self._identities[argument.head.i].append((fact, others))
        self.phrases = Phrases(doc, self._edges, arguments)

    def triggers(self) -> Iterator[Word]:
        """The words that may tell of an event, in the order of the text."""
        return (word for token in self.doc for word in self.words_at(token) if word.fact)

    def words_at(self, token: Token) -> Iterator[Word]:
        """One for each of its facts, and for "founder" also the verb "found"."""
        roleset, facts = self._rolesets.get(token.i, ""), self._facts.get(token.i, [])
        yield from (self._predicate(fact, roleset) for fact in facts)
        if token.pos_ == "PRON" or any(fact.kind != "preposition" for fact in facts):
            return
        if token.i in self._identities:
            for fact, others in self._identities[token.i]:
                # Of the two sides, only a description can tell of an event.
                if token == fact.predicate or (token.pos_ != "PROPN" and is_name(others[0])):
                    noun = self._noun(token, roleset, fact, others)
                    yield from (noun, *_verbs_of(noun))
        elif token.tag_ == "VBN":
            yield self._participle(token, roleset)
        elif token.i in self._holders or token.tag_.startswith("NN"):
            # Only a fact of its own can tell whether a merger or a lawsuit has come about.
            yield self._noun(token, roleset, None if roleset else self._holders.get(token.i), [])

    def named(self, argument: Argument) -> Argument:
        """In "Orbit is a film directed by Ann", Orbit for the film."""
        is_description = not is_name(argument) and argument.head.pos_ != "PRON"
        for fact, others in self._identities.get(argument.head.i, []) if is_description else ():
            is_nearer = fact.predicate == argument.head or is_name(others[0])
            if fact.asserted and len(others) == 1 and is_nearer:
                return mended(others[0])
        return argument

    def modifiers(self, token: Token) -> list[str]:
        """The plain words of a compound, as "chief" in "chief executive"."""
        words = (self.doc[e.head] for e in self._edges.incoming[token.i] if e.label == "compound")
        return [word.text.lower() for word in words if word.pos_ in ("NOUN", "ADJ")]

    def _predicate(self, fact: Fact, roleset: str) -> Word:
        token = fact.predicate
        name = "be" if fact.kind == "preposition" else fact.lemma.lower().removeprefix("co-")
        particles = fact.relation.partition(f"{token.text} ")[2].lower().split()
        particles += (t.text.lower() for t in self.doc[token.i + 1 : token.i + 2] if t.tag_ == "RP")

        def links() -> Iterator[Link]:
            own = list(self._fact_links(fact))
            if fact.kind == "event":
                own += (link for link in self._noun_links(token) if THING not in link.kinds)
            yield from (*own, *self._role_links(token, own), *self._unspoken_subject(fact))

        name = " ".join([name, *particles[:1]]) if fact.kind == "verb" else name
        return Word(token, name, roleset, fact, links)

    def _noun(self, token: Token, roleset: str, fact: Fact | None, others: list[Argument]) -> Word:
        def links() -> Iterator[Link]:
            # With PropBank's roles it would pass for its verb, though it has no such fact.
            yield from (link._replace(numbered="") for link in self._noun_links(token))
            if fact and others:
                yield self._link(token, IS, others)
                yield from (link for link in self._fact_links(fact) if link.role not in _SIDES)

        before = [word.text.lower() for word in self.doc[max(token.i - 2, 0) : token.i]]
        name = [*(word for word in before if word in _RANKS), (token.lemma_ or token.text).lower()]
        return Word(token, " ".join(name).removeprefix("co-"), roleset, fact, links)

    def _participle(self, token: Token, roleset: str) -> Word:
        """Before its noun, as in "Oslo-based Acme", it has no fact."""
        nouns = [i for i in self._edges.targets(token.i, "ARG2", "compound") if i > token.i]

        def links() -> Iterator[Link]:
            yield from (self._link(token, "ARG2", [self.phrases.at(i)]) for i in nouns)
            for edge in self._edges.incoming[token.i]:
                name = self.phrases.at(edge.head)
                is_place = type_of(name) == "place" or self._roles.targets(token.i, "ARGM-LOC")
                if edge.label == "compound" and is_name(name):
                    yield self._link(token, "in" if is_place else "ARG1", [name])

        fact = self._holders.get(nouns[0]) if nouns else None
        return Word(token, (token.lemma_ or token.text).lower(), roleset, fact, links)

    def _fact_links(self, fact: Fact) -> Iterator[Link]:
        for role, arguments in fact.roles.items():
            # The graph does not tell "paid for" from "paid to".
            word = marker(fact.predicate, arguments[0]) if role.startswith("ARG") else ""
            if fact.kind == "preposition" and role == "ARG2":
                word = self.doc[max(arguments[0].phrase.start - 1, 0)].text.lower()
            is_plain = (role, word) == ("ARG1", "by") or (fact.kind, word) == ("event", OF)
            role = word if word and not is_plain else re.sub(r"_\d+$", "", role)
            is_time = fact.time is not None and fact.time.head == arguments[0].head
            link = self._link(fact.predicate, role, arguments, is_time)
            # Of "Zenith or Orbit", neither is asserted, so they fit no slot.
            is_choice = any(self._edges.targets(each.head.i, "_or_c") for each in arguments[:-1])
            yield link._replace(kinds=()) if is_choice and fact.asserted else link

    def _unspoken_subject(self, fact: Fact) -> Iterator[Link]:
        """In "Born in Oslo, Ann moved to Paris", it is that of the clause that follows."""
        word, main = fact.predicate, self._holders.get(fact.predicate.i)
        is_passive = word.tag_ == "VBN" and "having" not in fact.relation.lower()
        if main and is_passive and "ARG2" not in fact.roles:
            sides = (main.roles[side] for side in _SIDES if side in main.roles)
            subjects = [each for each in sides if word.i < each[0].head.i < main.predicate.i]
            yield from (self._link(word, "ARG2", each) for each in subjects[:1])

    def _role_links(self, word: Token, known: list[Link]) -> Iterator[Link]:
        """What `sdp_roles` has found and the fact lacks."""
        for edge in self._roles.outgoing[word.i]:
            arguments = self.phrases.conjuncts(self.phrases.end_of_name(edge.dep))
            role = marker(word, arguments[0])
            if edge.label == "ARGM-TMP" and all(each.role != TIME for each in known):
                yield self._link(word, role or TIME, arguments, time=True)
            elif edge.label[-1].isdigit() and all(each.numbered != edge.label for each in known):
                yield self._link(word, role, arguments)._replace(numbered=edge.label)

    def _noun_links(self, noun: Token) -> Iterator[Link]:
        for i in self._edges.targets(noun.i, *_SIDES):
            arguments = self.phrases.conjuncts(i)
            if preposition := marker(noun, arguments[0]):
                yield self._link(noun, preposition, arguments)
        for edge in self._edges.incoming[noun.i]:
            word, objects = self.doc[edge.head], self._edges.targets(edge.head, "ARG2")
            if edge.label == "ARG1" and word.tag_ in ("IN", "TO") and objects:
                yield self._link(noun, word.text.lower(), self.phrases.conjuncts(objects[0]))
            elif edge.label in ("poss", "compound", "of") or word.tag_ == "CD":
                link = self._link(noun, OF, self.phrases.conjuncts(word.i))
                if link.kinds[0] == AMOUNT:
                    yield link._replace(role=MEASURE)
                elif edge.label == "poss" or DATE in link.kinds or _is_other_name(word, noun):
                    yield link

    def _link(self, word: Token, role: str, arguments: list[Argument], time: bool = False) -> Link:
        arguments = list(map(mended, arguments))
        kinds, phrase = kinds_of(arguments[0], time), arguments[0].phrase
        if DATE in kinds and role in _WHEN:
            return Link(TIME, arguments, kinds)
        inside = (e.label for e in self._roles.outgoing[word.i] if self.doc[e.dep] in phrase)
        return Link(role, arguments, kinds, next((e for e in inside if e[-1].isdigit()), ""))


def _is_other_name(word: Token, noun: Token) -> bool:
    """As "Acme" in "Acme founder", but not "Ann" in "Ann Berg"."""
    entity = get_entity(word)
    return word.pos_ == "PROPN" and (entity is None or entity != get_entity(noun))


def _verbs_of(noun: Word) -> Iterator[Word]:
    """Each verb that a noun for a doer may come from. Only a real one can meet an example's."""
    roles = {IS: "ARG1", OF: "ARG2"}

    def links() -> Iterator[Link]:
        return (link._replace(role=roles.get(link.role, link.role)) for link in noun.links)

    if doer := _DOER.fullmatch(noun.name):
        stem = doer[1]
        for name in stem, stem[:-1] if stem[-1] == stem[-2] else f"{stem}e":
            yield replace(noun, name=name, roleset="", find_links=links)
