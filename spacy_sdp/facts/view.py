"""Makes each of a Fact's fields from the stages' results, when it is first read."""

from collections.abc import Callable

from spacy.tokens import Span, Token

from .batch import Batch
from .fact import Argument, Triple
from .propositions import record
from .propositions.arguments import Filler
from .propositions.circumstances import PLAIN_MARKERS, Circumstances
from .rules import RULES, Step
from .scoring.happened import happened
from .status.sources import phrase_of
from .status.standing import Standing
from .syntax.tree import CORE, NO_WORD
from .wording.lemmas import lemma_of
from .wording.naming import Names
from .wording.triples import Triples
from .wording.tuples import Quote, Worded


class FactView:
    """Has a method for each field of a Fact."""

    __slots__ = ("_batch", "_number", "passage", "proposition")

    def __init__(self, batch: Batch, number: int) -> None:
        self._batch, self._number = batch, number
        self.passage, self.proposition = batch.items[number]

    @property
    def standing(self) -> Standing:
        return self._batch.standings[self._number]

    @property
    def worded(self) -> Worded:
        return self._batch.wordings[self._number]

    def predicate(self) -> Token:
        return self.passage.whole.token(self.passage.tokens[self.proposition.predicate])

    def sentence(self) -> Span:
        return self.passage.whole.sentence(self.passage.tokens[self.proposition.predicate])

    def kind(self) -> str:
        return self.proposition.kind

    def lemma(self) -> str:
        return lemma_of(self.passage.tree, self.proposition)

    def relation(self) -> str:
        return self.worded.relation

    def roles(self) -> dict[str, list[Argument]]:
        roles: dict[str, list[Argument]] = {}
        repeats: dict[str, int] = {}
        for filler in sorted(self.worded.fillers, key=_rank):
            name = filler.role.name
            if name in roles:
                repeats[name] = repeats.get(name, 1) + 1
                name = f"{name}_{repeats[name]}"
            roles[name] = list(map(self.passage.argument, filler.conjuncts))
        if (link := self.proposition.roles.link) != NO_WORD:
            roles["link"] = [self.passage.argument((link, (link, link + 1)))]
        return roles

    def negated(self) -> bool:
        return self.standing.negated

    def modality(self) -> str | None:
        return self.standing.modality

    def modality_word(self) -> Token | None:
        return self.passage.whole.token(self.standing.token) if self.standing.modality else None

    def deontic(self) -> str | None:
        return self.standing.deontic

    def source(self) -> Argument | None:
        return self.standing.source and self.passage.whole.phrase(self.standing.source)

    def conditions(self) -> list[Argument]:
        return list(map(self.passage.whole.phrase, self.standing.conditions))

    def time(self) -> Argument | None:
        return self._circumstance(Circumstances.time)

    def place(self) -> Argument | None:
        return self._circumstance(Circumstances.place)

    def _circumstance(self, find: Callable[[Circumstances], Filler | None]) -> Argument | None:
        passage, phrases = self.passage, self.passage.reading.syntax.phrases
        filler = find(Circumstances(phrases, self.proposition, self.worded.fillers))
        if filler is None:
            return None
        role, word = filler.role, self.proposition.clause.word
        is_plain = role.marker == NO_WORD or role.name in PLAIN_MARKERS
        if is_plain and len(filler.conjuncts) == 1:
            return passage.argument(filler.conjuncts[0])
        return passage.whole.phrase(phrase_of(phrases, role, word, not is_plain))

    def score(self) -> float:
        return self._batch.scores[self._number]

    def happened(self) -> float:
        learnt = self.passage.whole.happened(self.passage.tokens[self.proposition.predicate])
        return happened(self.passage.tree, self.proposition.clause, self.standing, learnt)

    def _names(self) -> Quote:
        return Names(self.passage.mentions, self.proposition, self.worded).quote

    def cells(self, quote: Quote | None = None) -> tuple[str, ...]:
        wording = self.passage.reading.wording
        return wording.cells(self.worded, self.proposition.clause.word, quote or wording.quote)

    def named_cells(self) -> tuple[str, ...]:
        cells = self.cells(self._names())
        return cells[0], self._agreeing(cells[0], cells[1]), *cells[2:]

    def _agreeing(self, subject: str, verb: str) -> str:
        """The "have" that was supplied for "my" does not fit the speaker's name."""
        is_mine = self.proposition.kind == record.POSSESSIVE and verb == "have"
        is_mine = is_mine and self.passage.tree.words[self.proposition.predicate] == "my"
        return "has" if is_mine and subject != "I" else verb

    def triples(self, resolve: bool = False, with_arguments: bool = True) -> list[Triple]:
        passage, wording = self.passage, self.passage.reading.wording
        quote = self._names() if resolve else wording.quote
        found = Triples(wording, self.proposition, self.worded, quote)
        return [
            Triple(
                subject.text,
                self._agreeing(subject.text, relation) if resolve else relation,
                thing.text,
                passage.argument(subject.conjunct) if with_arguments and subject.conjunct else None,
                passage.argument(thing.conjunct) if with_arguments and thing.conjunct else None,
                found.unsaid(self.standing, f"{subject.text} {relation} {thing.text}"),
            )
            for subject, relation, thing in found
        ]

    def named_triples(self) -> list[Triple]:
        return self.triples(resolve=True)

    def steps(self) -> list[Step]:
        proposition, standing, passage = self.proposition, self.standing, self.passage
        roles = filter(None, (proposition.roles.subject, *proposition.roles.others))
        fired = passage.reading.log.about(
            {proposition.clause.word, proposition.predicate},
            {word for role in roles for word in (role.head, role.marker)},
        )
        if proposition.extents is None:
            fired.insert(0, (proposition.kind, [proposition.predicate]))
        text = passage.tree.text
        if any(
            each.start <= text.item_head < each.end for each in self.worded.fillers if text.item
        ):
            fired.append(("list-item", [text.item_head]))
        if law := passage.scorer.laws.breach(proposition, standing, self.worded):
            fired.append((law, [proposition.predicate]))
        forms = passage.tree.text.forms
        named = [(name, " ".join(forms[i] for i in words)) for name, words in fired]
        for frame in filter(None, (standing.heading, standing.quotation)):
            named.append((frame.rule, passage.whole.outline.forms[frame.token]))
        return [Step(name, words, RULES[name].description) for name, words in dict.fromkeys(named)]


def _rank(filler: Filler) -> tuple[str, int]:
    """Core roles by number, and then the others in the order of the text."""
    name = filler.role.name
    return name if name in CORE else "other", filler.start
