"""Puts the rules together: from a Doc to its facts."""

from operator import attrgetter

from spacy.tokens import Doc, Span

from .arguments import Filler
from .confidence import confidence
from .denial import Denials
from .fact import Argument, Fact, Facts
from .nominals import Nominals
from .phrases import Extent, Phrases
from .predicates import find_clauses
from .relations import Relations
from .roles import find_roles
from .sentences import read_sentences
from .statements import Statement, Statements
from .status import Statuses
from .text import Text
from .tree import CORE, NO_WORD, Tree


def get_facts(source: Doc | Span, key: str = "main") -> Facts:
    """The facts of the graph named `key`, in the order of their predicates.

    A Span has the facts whose predicate is in it, each as its whole sentence gives it.
    """
    facts = Facts()
    for text in read_sentences(source, key):
        if text.links or text.tops:
            facts += _SentenceFacts(source.doc, text).facts()
    if isinstance(source, Span):
        return Facts(fact for fact in facts if source.start <= fact.predicate.i < source.end)
    return facts


class _SentenceFacts:
    def __init__(self, doc: Doc, text: Text) -> None:
        self.doc, self.tokens = doc, text.tokens
        self.tree = Tree(text)
        self.denials = Denials(self.tree)
        self.sentence = Span(doc, self.tokens[0], self.tokens[-1] + 1)
        # Facts share their arguments, as verbs share a subject.
        self._arguments: dict[tuple[int, Extent], Argument] = {}

    def facts(self) -> list[Fact]:
        tree, denials = self.tree, self.denials
        clauses = find_clauses(tree)
        phrases = Phrases(tree)
        statuses = Statuses(clauses, find_roles(tree, clauses), phrases, denials)
        relations = Relations(tree, clauses)
        statements = [
            *Statements(phrases, statuses, relations),
            *Nominals(tree, phrases, denials, relations),
        ]
        statements.sort(key=attrgetter("predicate"))
        return [self._fact(statement) for statement in statements]

    def _fact(self, statement: Statement) -> Fact:
        doc, tokens, cue = self.doc, self.tokens, statement.status.cue
        roles: dict[str, list[Argument]] = {}
        repeats: dict[str, int] = {}
        for filler in sorted(statement.fillers, key=_rank):
            name, conjuncts = filler.role.name, filler.conjuncts
            if name in roles:
                repeats[name] = repeats.get(name, 1) + 1
                name = f"{name}_{repeats[name]}"
            roles[name] = list(map(self._argument, conjuncts))
        return Fact(
            doc[tokens[statement.predicate]],
            statement.relation,
            roles,
            statement.status.denial != NO_WORD,
            None if cue is None else cue[0],
            None if cue is None else doc[tokens[cue[1]]],
            confidence(statement),
            self.sentence,
            statement.cells,
        )

    def _argument(self, conjunct: tuple[int, Extent]) -> Argument:
        if conjunct in self._arguments:
            return self._arguments[conjunct]
        head, (start, end) = conjunct
        phrase = Span(self.doc, self.tokens[start], self.tokens[end - 1] + 1)
        denial = self.denials.of_argument(head)
        # The "no" of "No guest who complained left" is no part of who complained.
        negated = denial != NO_WORD and not (
            denial == start - 1 and self.tree.words[denial] == "no"
        )
        argument = self._arguments[conjunct] = Argument(
            self.doc[self.tokens[head]], phrase, negated
        )
        return argument


def _rank(filler: Filler) -> tuple[str, int]:
    """Core roles by number, and then the others in the order of the text."""
    name = filler.role.name
    return name if name in CORE else "other", filler.start
