"""A proposition's final status, with what its list and its quotation say."""

from collections.abc import Callable
from typing import NamedTuple

from ..english.labels import (
    COMMAND,
    CONDITIONAL,
    EXEMPTION,
    NECESSARY,
    PERMISSION,
    POSSIBLE,
    PROHIBITION,
    REPORTED,
)
from ..english.lexicon import TENSED_AUXILIARIES
from ..passages.frames import Frame, Phrase
from ..propositions import record
from ..propositions.record import Proposition
from ..syntax.tree import NO_WORD
from .clauses import Statuses
from .duties import Duties
from .embedding import Status
from .sources import conditions_of, source_of
from .verbless import of_verbless

# The frame of the quotation that holds a predicate's token, and that of its subject if it has one.
Quoted = Callable[[int, int | None], Frame | None]


class Standing(NamedTuple):
    # What the passage's own words say, by their indices.
    status: Status
    negated: bool
    modality: str | None
    # The Doc's token that says so.
    token: int
    deontic: str | None
    source: Phrase | None
    conditions: list[Phrase]
    # What a modality nearer to the verb hides: that it is reported or conditional too.
    hidden: list[str]
    heading: Frame | None
    quotation: Frame | None


class Judge:
    def __init__(self, statuses: Statuses, heading: Frame | None, quoted: Quoted | None) -> None:
        self.statuses, self.tree = statuses, statuses.tree
        self.heading, self.quoted, self.duties = heading, quoted, Duties(statuses)

    def standing(self, proposition: Proposition) -> Standing:
        statuses, tokens, word = self.statuses, self.tree.text.tokens, proposition.predicate
        status, subject = status_of(statuses, proposition), proposition.roles.subject
        heading = self.heading if self.heading and self._is_listed(proposition, status) else None
        quotation = self.quoted and self.quoted(
            tokens[word], tokens[subject.head] if subject else None
        )
        cue, frame = status.cue, heading or quotation
        modality: str | None
        if frame and (cue is None or cue[0] == COMMAND and heading):
            modality, token = frame.modality, frame.token
        else:
            modality, token = (cue[0], tokens[cue[1]]) if cue else (None, NO_WORD)
        duty = None if heading else self.duties.of(proposition)
        negated = status.negated or bool(heading and heading.denied)
        if duty and duty[1] != word and not proposition.clause.finite:
            # Its governor may have been found by the order of the words alone.
            negated = duty[0] in (PROHIBITION, EXEMPTION)
            if modality is None:
                modality, token = POSSIBLE if duty[0] == PERMISSION else NECESSARY, tokens[duty[1]]
        conditions = conditions_of(statuses, proposition.clause.word, status)
        if conditions and modality is None:
            modality, token = CONDITIONAL, conditions[0].start
        source = source_of(statuses, proposition.clause.word, status)
        outer = status.context and status.context[0]
        hidden = [
            kind
            for kind, holds in ((REPORTED, source or quotation), (CONDITIONAL, conditions))
            if (holds or outer == kind) and modality != kind
        ]
        return Standing(
            status,
            negated,
            modality,
            token,
            heading.deontic if heading else duty and duty[0],
            source or (quotation.source if quotation else None),
            conditions,
            hidden,
            heading,
            quotation,
        )

    def _is_listed(self, proposition: Proposition, status: Status) -> bool:
        """A heading such as "Prohibited uses:" covers what has no subject and no modal."""
        tree = self.tree
        first, text = tree.first_conjunct[proposition.clause.word], tree.text
        is_top = first == text.item_head if text.item else tree.parent[first] == NO_WORD
        is_top &= tree.words[proposition.clause.opener] not in TENSED_AUXILIARIES
        is_bare = proposition.roles.subject is None and not status.negated
        # Not "Good Standing", or "the Employee's committing fraud".
        before = proposition.clause.opener - 1
        is_noun = tree.words[before] == "'s" or tree.text.tags[before] == "ADJ"
        return proposition.kind == record.VERB and is_top and is_bare and not is_noun


def status_of(statuses: Statuses, proposition: Proposition) -> Status:
    word = proposition.clause.word
    if proposition.extents is not None:
        return of_verbless(statuses, proposition, statuses.tree.text.is_rulebook)
    if proposition.kind != record.NOUN:
        return statuses[word]
    whole = proposition.roles.named("ARG2")
    assert whole is not None
    is_clause = statuses.tree.is_clause(whole.head)
    return statuses.of_noun(word, whole.head if is_clause else proposition.predicate)
