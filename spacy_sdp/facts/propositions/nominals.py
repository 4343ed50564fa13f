"""Propositions inside noun phrases: appositions, titles and possessives."""

from collections.abc import Iterator

from ...layout.words import usual_case
from ..english import lexicon
from ..english.inflection import singular
from ..english.lexicon import MONTHS, TITLES
from ..syntax.clauses import Clause, Construction
from ..syntax.kinds import NOUN
from ..syntax.phrases import Extent, Phrases
from ..syntax.tree import NO_WORD
from . import record
from .events import verb_of
from .record import Proposition
from .roles import Role, Roles

# "the old films, especially Emma"
_SINGLING = lexicon.word_set("especially particularly notably particular mainly mostly")
_SEVERAL = lexicon.word_set("two three four five both several")
_SUFFIXES = lexicon.word_set("jr. sr. inc. ltd. co. corp. l.p. s.a. n.v. s.r.o.")


class NounPhrases:
    def __init__(self, phrases: Phrases) -> None:
        self.tree, self.phrases = phrases.tree, phrases

    def __iter__(self) -> Iterator[Proposition]:
        tree = self.tree
        for link in tree.text.links:
            head, dep, label, score = link
            if label not in ("poss", "appos", "compound") or tree.kinds[dep] != NOUN:
                continue
            if link not in tree.outgoing[head]:
                continue
            if label == "poss":
                yield from self._possession(head, dep, score)
            elif tree.kinds[head] != NOUN:
                continue
            elif label == "appos":
                yield from self._apposition(min(head, dep), max(head, dep), score)
            elif tree.words[head] in TITLES and head < dep and tree.text.is_name(dep):
                yield from self._title(head, dep, score)

    def _possession(self, owner: int, owned: int, score: float) -> Iterator[Proposition]:
        tree, words = self.tree, self.tree.words
        marks = (i for i in range(owner + 1, owned) if words[i] in ("'s", "'", "whose"))
        mark = owner if words[owner] in lexicon.OWNERS else next(marks, NO_WORD)
        is_time = words[owner] in lexicon.TIMES or words[owner][0].isdigit()
        if mark == NO_WORD or mark > owned or is_time or verb_of(tree, owned):
            return
        left = self.phrases.of(owner, owned)
        left = left[0], min(left[1], max(mark, owner + 1))
        start, end = self.phrases.of(owned)
        extents = {owner: left, owned: self.phrases.join(owned, max(start, mark + 1), end)}
        roles = Roles(Role("ARG1", owner, score), [Role("ARG2", owned, score)])
        tree.log.add("possessive", mark, mark)
        clause = Clause(mark, Construction.POSSESSION)
        yield Proposition(record.POSSESSIVE, mark, clause, roles, extents, "have")

    def _apposition(self, first: int, second: int, score: float) -> Iterator[Proposition]:
        tree = self.tree
        if self._is_no_identity(first, second):
            return
        is_named_last = tree.text.is_name(second) and (
            self._is_title(first) or not tree.text.is_name(first)
        )
        names = tree.conjuncts.get(second, (second,))
        is_plural = (
            tree.words[first] != singular(tree.words[first]) or tree.words[first] in _SEVERAL
        )
        if is_named_last and is_plural and len(names) > 1:
            # "the films Emma and Dune"
            whole = self.phrases.of(second, first)[0], self.phrases.of(names[-1], first)[1]
            yield self._identity(
                "apposition",
                second,
                first,
                self.phrases.join(second, *whole),
                self.phrases.of(first, second),
                score,
            )
        elif is_named_last and not self._is_title(second):
            extents = self.phrases.of(second, first), self.phrases.of(first, second)
            yield self._identity("apposition", second, first, *extents, score)
        else:
            for noun in tree.conjuncts.get(second, (second,)):
                extents = self._named(first, second), self.phrases.of(noun, first)
                yield self._identity("apposition", first, noun, *extents, score)

    def _is_no_identity(self, first: int, second: int) -> bool:
        """A figure or a date, an address such as "Paris, Texas", or a misread list."""
        tree, words = self.tree, self.tree.words
        if any(
            self._is_figure(i)
            or words[i] in lexicon.PRONOUNS
            or words[i].endswith(("self", "selves"))
            for i in (first, second)
        ):
            return True
        start = self.phrases.of(second, first)[0]
        if (
            words[second].endswith(".")
            and (not tree.text.is_name(second) or words[second] in _SUFFIXES)
            or words[start] == "no"
            or not _SINGLING.isdisjoint(words[max(start - 1, first) : start + 2])
            or words[first] in ("name", "tagline", "slogan")
            or words[start - 1] in (":", ";")
        ):
            return True
        is_term = '"' in words[start - 1 : second] and "(" in words[max(start - 2, 0) : second]
        if is_term and not tree.text.is_name(first):
            # A defined term stands for all the words before it, however many those are.
            return True
        if all(self._has_capital(i) and not self._is_title(i) for i in (first, second)):
            return words[start - 1] not in ("(", "or")
        is_bare = not tree.has_incoming(second, "BV") and not tree.text.is_name(second)
        is_like_first = not tree.text.is_name(first) and not self._is_title(second)
        return is_bare and is_like_first and words[start - 1] in (",", ";")

    def _has_capital(self, word: int) -> bool:
        text = self.tree.text
        return text.is_name(word) or (word > 0 and text.forms[word].istitle())

    def _is_figure(self, word: int) -> bool:
        words = self.tree.words
        if (
            not words[word][0].isalpha()
            or words[word] in MONTHS
            and self.tree.text.forms[word][0].isupper()
        ):
            return True
        return words[word - 1][-1:].isdigit() and not self.tree.has_incoming(word, "BV")

    def _named(self, first: int, second: int) -> Extent:
        """Both names in "Ann and Bo, the owners"."""
        start, end = self.phrases.of(first, second)
        last = self.tree.conjuncts.get(first, (first,))[-1]
        if first < last < second:
            return self.phrases.join(first, start, self.phrases.of(last, second)[1])
        return start, end

    def _title(self, title: int, name: int, score: float) -> Iterator[Proposition]:
        """As in "former president Ann Lee"."""
        tree = self.tree
        # "Chief Financial Officer" names nobody, nor does "Queen Anne Street" name a queen.
        words = tree.words[title + 1 : name + 1]
        is_plain = all(usual_case(word) == "word" for word in words)
        is_part = "compound" in tree.targets[name] and tree.text.forms[name + 1].istitle()
        if is_part or is_plain and (len(words) == 1 or words[-1] in TITLES):
            return
        if all(form[0].isupper() for form in tree.text.forms[title + 1 : name]):
            start = min(self.phrases.of(name)[0], self.phrases.of(title)[0], title)
            if not tree.has_incoming(name, "BV") or tree.text.forms[title].islower():
                extents = (title + 1, name + 1), self.phrases.join(title, start, title + 1)
                yield self._identity("title", name, title, *extents, score)

    def _identity(
        self, rule: str, subject: int, noun: int, left: Extent, right: Extent, score: float
    ) -> Proposition:
        self.tree.log.add(rule, noun, subject, noun)
        roles = Roles(Role("ARG1", subject, score), [Role("ARG2", noun, score)])
        clause = Clause(noun, Construction.APPOSITION)
        extents = {subject: left, noun: right}
        return Proposition(record.APPOSITION, noun, clause, roles, extents, "be")

    def _is_title(self, word: int) -> bool:
        return self.tree.words[word] in TITLES
