"""Propositions with no verb at all: "No fever.", "Terrible battery life.", "Allergies: none"."""

from collections.abc import Iterator

from ...query.negation import is_denying_determiner
from ..english import lexicon
from ..english.lexicon import word_set
from ..syntax import Syntax
from ..syntax.clauses import Clause, Construction
from ..syntax.kinds import ADJECTIVE, NOUN, OTHER
from ..syntax.phrases import Extent
from ..syntax.tree import NO_WORD
from . import record
from .record import Proposition
from .roles import Role, Roles

_NOTHING = word_set("none no nil negative absent denied denies never nothing")
# Before a noun these say how it is, and not what kind it is, as "atrial" does.
_JUDGEMENTS = word_set(
    "good great excellent superb amazing awesome fantastic wonderful brilliant perfect lovely nice"
    " outstanding terrific fabulous incredible exceptional decent fine solid beautiful delicious"
    " tasty fresh friendly helpful polite courteous professional knowledgeable reliable honest fast"
    " quick prompt slow cheap expensive overpriced reasonable fair affordable clean dirty noisy"
    " quiet comfortable uncomfortable cozy cosy spacious bad terrible awful horrible poor dreadful"
    " lousy mediocre rude useless disappointing unprofessional unfriendly unreliable flimsy sturdy"
    " weak strong sharp bright crisp smooth easy bland stale cold pleasant impressive horrendous"
    " normal abnormal mild moderate severe stable regular irregular unremarkable minimal clear low"
    " high short long huge tiny small large limited attentive efficient convenient top-notch"
)
_DEGREES = word_set("very really extremely super incredibly quite pretty fairly too so truly")
_SEPARATORS = word_set(", ; : - . ) and but") | {""}
_MAX_LABEL = 6


class Fragments:
    def __init__(self, syntax: Syntax) -> None:
        self.tree, self.clauses, self.phrases = syntax

    def __iter__(self) -> Iterator[Proposition]:
        tree = self.tree
        if "no" in tree.words:
            yield from self._absences()
        if not self.clauses:
            yield from self._labelled() or self._judgements()

    def _absences(self) -> Iterator[Proposition]:
        """A phrase with "no" that is no clause's argument."""
        tree, words = self.tree, self.tree.words
        for no in range(tree.length - 1):
            noun = tree.targets[no].get("BV", NO_WORD)
            if words[no] != "no" or words[no - 1] not in _SEPARATORS or noun < no:
                continue
            if self._is_in_clause(noun) or not is_denying_determiner(words, no):
                continue
            heads = tree.conjuncts.get(tree.first_conjunct[noun], [noun])
            is_shared = heads[0] == noun and any(tree.joined[i][1] == "_or_c" for i in heads[1:])
            for head in heads:
                start, end = self.phrases.of(head)
                if head != noun and (head < noun or words[start] in lexicon.DETERMINERS):
                    if head > noun:
                        break
                elif tree.kinds[head] == NOUN and (head == noun or is_shared):
                    tree.log.add("absence", head, no, head)
                    roles = Roles(Role("ARG1", head, self._score(head)), [])
                    extents = {head: (max(start, no), end)}
                    yield self._proposition(head, roles, extents, no, Construction.EXISTENCE)

    def _is_in_clause(self, noun: int) -> bool:
        word = noun
        while word != NO_WORD and word not in self.clauses:
            word = self.tree.parent[word]
        return word != NO_WORD

    def _labelled(self) -> list[Proposition]:
        """As in "Owner: Dana Lee"."""
        tree, words = self.tree, self.tree.words
        marks = [
            i for i in range(1, min(tree.length - 1, _MAX_LABEL + 1)) if words[i] in (":", "-")
        ]
        mark = next((i for i in marks if words[i] == ":" or words[i + 1] in _NOTHING), NO_WORD)
        end = tree.length - (words[tree.length - 1] in lexicon.STOPS)
        if mark == NO_WORD or end <= mark + 1 or not words[mark - 1].isalpha():
            return []
        is_nothing = words[mark + 1] in _NOTHING and (end == mark + 2 or words[mark + 1] == "none")
        if not is_nothing and (words[mark + 1] == "no" or ":" in words[mark + 1 : end]):
            return []
        end = mark + 2 if is_nothing and ":" in words[mark + 1 : end] else end
        start = next(i for i in range(mark) if words[i][0].isalnum())
        if words[start][0].isdigit() and words[start + 1] == "-":
            # The heading "2011–present: …"
            return []
        label, value = self._top_of(start, mark), self._top_of(mark + 1, end)
        tree.log.add("label", value, mark)
        roles = Roles(Role("ARG1", label, 1.0), [Role("ARG2", value, self._score(value))])
        extents = {label: (start, mark), value: self.phrases.join(value, mark + 1, end)}
        return [self._proposition(value, roles, extents, mark + 1 if is_nothing else NO_WORD)]

    def _top_of(self, start: int, end: int) -> int:
        """The word that the others of a run depend on."""
        tree = self.tree
        heads = (
            i for i in range(start, end) if tree.placed[i] and not start <= tree.parent[i] < end
        )
        return next((i for i in heads if tree.kinds[i] != OTHER), end - 1)

    def _judgements(self) -> Iterator[Proposition]:
        """As in "Great food and very friendly staff"."""
        tree, words, forms = self.tree, self.tree.words, self.tree.text.forms
        if "?" in words or not lexicon.AUXILIARIES.isdisjoint(words):
            return
        for noun in self._listed():
            is_name = forms[noun].istitle() and words[tree.length - 1] not in (".", "!")
            if tree.kinds[noun] != NOUN or is_name or words[self.phrases.of(noun)[0]] == "no":
                continue
            adjectives = [
                each
                for child in tree.children[noun]
                for each in tree.conjuncts.get(child, (child,))
                if each < noun and tree.kinds[each] == ADJECTIVE and words[each] in _JUDGEMENTS
            ]
            if not adjectives or not lexicon.NOT.isdisjoint(words[:noun]):
                continue
            extent = self.phrases.join(noun, max(adjectives) + 1, self.phrases.of(noun)[1])
            for adjective in adjectives if words[extent[0]].isalnum() else ():
                tree.log.add("judgement", adjective, adjective, noun)
                score = self._score(adjective)
                roles = Roles(Role("ARG1", noun, score), [Role("ARG2", adjective, score)])
                start = adjective - (words[adjective - 1] in _DEGREES)
                extents = {noun: extent, adjective: (start, adjective + 1)}
                yield self._proposition(adjective, roles, extents)

    def _listed(self) -> list[int]:
        """The words that nothing governs, and those that only a comma or "and" ties to them."""
        tree = self.tree
        found = tree.children[NO_WORD][:]
        for word in found:
            ties = ((child, tree.tie[child]) for child in tree.children[word])
            found += [
                child for child, tie in ties if tie and (child in tree.joined or tie[2] == "appos")
            ]
        return found

    def _score(self, word: int) -> float:
        links = self.tree.incoming[word] + self.tree.outgoing[word]
        return max((link[3] for link in links), default=1.0)

    def _proposition(
        self,
        predicate: int,
        roles: Roles,
        extents: dict[int, Extent],
        absence: int = NO_WORD,
        construction: Construction = Construction.IDENTITY,
    ) -> Proposition:
        clause = Clause(predicate, construction)
        return Proposition(record.FRAGMENT, predicate, clause, roles, extents, "be", absence)
