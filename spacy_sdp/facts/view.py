"""Makes a Fact's fields from its proposition: Tokens, Spans and strings, each when it is read."""

from collections.abc import Callable
from functools import cached_property

from spacy.tokens import Span, Token

from . import record, scoring
from .arguments import Filler
from .circumstances import PLAIN_MARKERS, Labels, find_place, find_time, within_objects
from .cues import DENIED, Cues
from .doc_view import DocView
from .duties import Duties
from .fact import Argument, Triple
from .forms import base_of_verb, singular
from .modality import COMMAND, REPORTED
from .naming import Names
from .phrases import Extent
from .reading import Reading
from .record import Frame, Phrase, Proposition
from .relations import Relations
from .risks import Assessor, Risks
from .rules import RULES, Step
from .sources import conditions_of, phrase_of, source_of
from .tree import CORE, NO_WORD, Tree
from .triples import Triples
from .wording import Quote, Worded, Wording


class PassageView:
    """What the facts of one passage share, as verbs share a subject."""

    def __init__(self, whole: DocView, reading: Reading) -> None:
        self.whole, self.reading, self.tree = whole, reading, reading.tree
        self.tokens = reading.tree.text.tokens
        self._arguments: dict[tuple[int, Extent], Argument] = {}

    @cached_property
    def wording(self) -> Wording:
        reading = self.reading
        return Wording(reading.phrases, reading.statuses, Relations(self.tree, reading.clauses))

    @cached_property
    def assessor(self) -> Assessor:
        return Assessor(self.reading)

    @cached_property
    def cued(self) -> dict[int, str]:
        return Cues(self.reading).marked

    @cached_property
    def notes(self) -> dict[int, list[tuple]]:
        """The rules that fired, by the word that each is about."""
        notes: dict[int, list[tuple]] = {}
        for order, note in enumerate(self.tree.text._notes):
            notes.setdefault(note[1], []).append((order, note[0], *note[2:]))
        return notes

    @cached_property
    def positions(self) -> dict[int, int]:
        """The word of each token."""
        return dict(zip(self.tokens, range(len(self.tokens))))

    def argument(self, conjunct: tuple[int, Extent]) -> Argument:
        if conjunct not in self._arguments or not self.whole.holds(self._arguments[conjunct]):
            head, tokens = conjunct[0], self.tokens
            start, end = self.tree.text._unbroken(head, *conjunct[1])
            denial = self.reading.denials.of_argument(head)
            # The "no" of "No guest who complained left" is no part of who complained.
            is_cut = denial == start - 1 and self.tree.words[denial] == "no"
            negated = not is_cut if denial != NO_WORD else self.cued.get(head) == DENIED
            argument = self.whole.argument(
                tokens[head], tokens[start], tokens[end - 1] + 1, negated
            )
            self._arguments[conjunct] = argument
        return self._arguments[conjunct]


class FactView:
    """Has a method for each field of a Fact."""

    __slots__ = ("_worded", "passage", "proposition")

    def __init__(self, passage: PassageView, proposition: Proposition) -> None:
        self.passage, self.proposition = passage, proposition
        self._worded: Worded | None = None

    @property
    def worded(self) -> Worded:
        if self._worded is None:
            proposition, wording = self.proposition, self.passage.wording
            self._worded = wording.of(proposition)
            clause = proposition.clause
            is_bare = proposition.kind == record.VERB and not clause.finite and not clause.governors
            if proposition.heading or (is_bare and proposition.status.cue):
                self._worded = wording.as_duty(self._worded, proposition, self.deontic())
        return self._worded

    def predicate(self) -> Token:
        return self.passage.whole.token(self.passage.tokens[self.proposition.predicate])

    def sentence(self) -> Span:
        whole = self.passage.whole
        forms = whole.outline.forms
        start, end = whole.outline.sentence(self.passage.tokens[self.proposition.predicate])
        while not forms[start].strip():
            start += 1
        while not forms[end - 1].strip():
            end -= 1
        return whole.span(start, end)

    def kind(self) -> str:
        return self.proposition.kind

    def lemma(self) -> str:
        proposition, tree = self.proposition, self.passage.tree
        word, kind = proposition.predicate, proposition.kind
        if kind in (record.POSSESSIVE, record.EVENT):
            return proposition.verb
        token, spelled = self.predicate(), tree.words[word]
        is_verb = kind in (record.VERB, record.EXISTENCE)
        if (
            token.lemma
            and token.text == tree.text.forms[word]
            and is_verb == (token.pos_ in ("VERB", "AUX"))
        ):
            lemma = token.lemma_
        elif is_verb:
            lemma = base_of_verb(spelled)
        else:
            is_name = word and tree.text.forms[word][0].isupper()
            lemma = tree.text.forms[word] if is_name else singular(spelled)
        first = tree.first_word(word)
        return "".join(tree.words[first:word]) + lemma if tree.words[word - 1] == "-" else lemma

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
        return roles

    def negated(self) -> bool:
        heading = self.proposition.heading
        return self.proposition.status.denial != NO_WORD or bool(heading and heading.denied)

    def _cue(self) -> tuple[str | None, int]:
        """The modality, and the Doc's token that says so."""
        proposition = self.proposition
        cue, frame = proposition.status.cue, proposition.heading or proposition.quotation
        if frame and (cue is None or cue[0] == COMMAND and proposition.heading):
            return frame.modality, frame.token
        return (None, NO_WORD) if cue is None else (cue[0], self.passage.tokens[cue[1]])

    def modality(self) -> str | None:
        return self._cue()[0]

    def modality_word(self) -> Token | None:
        modality, token = self._cue()
        return None if modality is None else self.passage.whole.token(token)

    def duty(self) -> tuple[str, int] | None:
        passage = self.passage
        if self.proposition.extents is not None:
            return None
        is_rulebook = passage.whole.outline.is_rulebook(passage.tokens[self.proposition.predicate])
        return Duties(passage.reading.statuses, is_rulebook).of(self.proposition)

    def deontic(self) -> str | None:
        if heading := self.proposition.heading:
            return heading.deontic
        duty = self.duty()
        return duty and duty[0]

    def _elsewhere(self, phrase: Phrase | None) -> Argument | None:
        return phrase and self.passage.whole.phrase(phrase)

    def source(self) -> Argument | None:
        return self._elsewhere(source_of(self.passage.reading, self.proposition))

    def conditions(self) -> list[Argument]:
        found = conditions_of(self.passage.reading, self.proposition)
        return [self.passage.whole.phrase(phrase) for phrase in found]

    def role_edges(self) -> dict[int, tuple[str, float]] | None:
        """The predicate's PropBank roles by their words. None if it is no predicate there."""
        passage = self.passage
        edges = (passage.whole.role_edges or {}).get(passage.tokens[self.proposition.predicate])
        if not edges:
            return edges
        positions = passage.positions
        return {positions[token]: edge for token, edge in edges.items() if token in positions}

    def _circumstance(
        self, find: Callable[[Tree, list[Filler], Labels], Filler | None]
    ) -> Argument | None:
        labels = {word: label for word, (label, _) in (self.role_edges() or {}).items()}
        fillers, reading = self.worded.fillers, self.passage.reading
        inner = within_objects(reading.phrases, fillers, labels, self.proposition.clause.word)
        filler = find(reading.tree, fillers + inner, labels)
        if filler is None:
            return None
        role, passage = filler.role, self.passage
        is_plain = role.marker == NO_WORD or role.name in PLAIN_MARKERS
        if is_plain and len(filler.conjuncts) == 1:
            return passage.argument(filler.conjuncts[0])
        return self._elsewhere(
            phrase_of(passage.reading, role, self.proposition.clause.word, not is_plain)
        )

    def time(self) -> Argument | None:
        return self._circumstance(find_time)

    def place(self) -> Argument | None:
        return self._circumstance(find_place)

    def risks(self) -> Risks:
        passage, proposition = self.passage, self.proposition
        rules = [each[1] for each in passage.notes.get(proposition.clause.word, ())]
        roles = self.role_edges() if proposition.kind == record.VERB else None
        return passage.assessor.risks(proposition, self.worded, rules, roles)

    def score(self) -> float:
        proposition = self.proposition
        is_main = scoring.is_main(self.passage.tree, proposition, self.worded)
        # Who must do what is a main statement, though "is required" stands above it.
        is_main = is_main or (
            not proposition.clause.finite and bool(self.worded.subject and self.duty())
        )
        return scoring.score(self.risks(), self.passage.whole.role_edges is not None, is_main)

    def happened(self) -> float:
        learnt = self.passage.whole.happened(self.passage.tokens[self.proposition.predicate])
        return scoring.happened(self.standing(), learnt)

    def standing(self) -> str:
        """The row of `scoring`'s table for `happened`."""
        modality, clause = self.modality(), self.proposition.clause
        if self.negated():
            return "negated"
        if any(self.passage.tree.words[i] == "will" for i in (clause.leader or clause).group):
            return "future"
        if modality in (None, REPORTED):
            return modality or "asserted"
        return "listed" if self.passage.tree.text._item or self.proposition.heading else "open"

    def _names(self) -> Quote:
        """The noun that a copula or an apposition gives stays, or Ann would be Ann."""
        passage, proposition = self.passage, self.proposition
        is_identity = proposition.kind in (record.NOUN, record.APPOSITION, record.FRAGMENT)
        kept = {proposition.predicate} if is_identity else set()
        kept.update(each.role.head for each in self.worded.rest if each.role.name in ("as", "ARG3"))
        return Names(passage.whole.as_parsed(passage.tokens), passage.tree, kept).quote

    def cells(self, quote: Quote | None = None) -> tuple[str, ...]:
        wording = self.passage.wording
        return wording.cells(self.worded, self.proposition.clause.word, quote or wording.quote)

    def named_cells(self) -> tuple[str, ...]:
        cells = self.cells(self._names())
        return cells[0], self._agreeing(cells[0], cells[1]), *cells[2:]

    def _agreeing(self, subject: str, verb: str) -> str:
        """The "have" that was supplied for "my" does not fit the speaker's name."""
        is_mine = self.passage.tree.words[self.proposition.predicate] == "my"
        return "has" if is_mine and subject != "I" else verb

    def triples(self, quote: Quote | None = None) -> list[Triple]:
        passage = self.passage
        found = Triples(
            passage.wording, self.proposition, self.worded, quote or passage.wording.quote
        )
        return [
            Triple(
                subject.text,
                relation,
                thing.text,
                subject.conjunct and passage.argument(subject.conjunct),
                thing.conjunct and passage.argument(thing.conjunct),
            )
            for subject, relation, thing in found
        ]

    def named_triples(self) -> list[Triple]:
        triples = self.triples(self._names())
        return [each._replace(relation=self._agreeing(*each[:2])) for each in triples]

    def fired(self) -> list[tuple]:
        """The name and the words of each rule that fired for the predicate or a role."""
        notes, proposition = self.passage.notes, self.proposition
        own = {proposition.clause.word, proposition.predicate}
        found = [each for word in own for each in notes.get(word, ())]
        for role in (proposition.roles.subject, *proposition.roles.others):
            for word in {role.head, role.marker} - own - {NO_WORD} if role else ():
                found += [each for each in notes.get(word, ()) if RULES[each[1]].of_roles]
        return [each[1:] for each in sorted(found)]

    def steps(self) -> list[Step]:
        proposition, tree = self.proposition, self.passage.tree
        forms, fired = self.passage.whole.outline.forms, self.fired()
        if proposition.extents is None:
            fired.insert(0, (proposition.kind, proposition.predicate))
        if not proposition.heading and (duty := self.duty()):
            fired.append(("duty", duty[1]))
        named = [
            (name, " ".join(tree.text.forms[i] for i in sorted(set(words)) if i != NO_WORD))
            for name, *words in fired
        ]
        frames: list[Frame | None] = [proposition.heading, proposition.quotation]
        named += [(frame.rule, forms[frame.token]) for frame in frames if frame]
        return [Step(name, words, RULES[name].description) for name, words in dict.fromkeys(named)]


def _rank(filler: Filler) -> tuple[str, int]:
    """Core roles by number, and then the others in the order of the text."""
    name = filler.role.name
    return name if name in CORE else "other", filler.start
