"""The status of a proposition that has no verb of its own."""

from ..english.labels import INTENDED, POSSIBLE, REPORTED
from ..english.lexicon import word_set
from ..propositions import record
from ..propositions.record import Proposition
from ..syntax.kinds import PREPOSITION
from ..syntax.tree import NO_WORD
from .clauses import Statuses
from .embedding import ASSERTED, Status

# What a word before an event's noun, or the verb that has it for an argument, says of the event.
_QUALIFIERS = {
    **dict.fromkeys(
        word_set("planned proposed intended pending upcoming forthcoming impending"), INTENDED
    ),
    **dict.fromkeys(word_set("possible potential likely future expected any imminent"), POSSIBLE),
    **dict.fromkeys(word_set("alleged rumored rumoured reported supposed apparent"), REPORTED),
}
_FAILED = word_set("failed attempted aborted abortive cancelled canceled blocked botched")
_STOPPING = word_set("block prevent cancel abandon stop halt veto foil avert avoid scrap fail fall")
_OPENING = word_set(
    "plan propose announce approve oppose expect await demand seek urge delay postpone consider"
    " fear predict order want request review challenge call require need deny pend"
)


def of_verbless(statuses: Statuses, proposition: Proposition, is_rulebook: bool) -> Status:
    subject, word = proposition.roles.subject, proposition.predicate
    assert subject is not None
    if proposition.kind == record.FRAGMENT:
        return Status(proposition.absence)
    if proposition.kind != record.EVENT:
        noun = subject.head if proposition.kind == record.POSSESSIVE else word
        return Status(statuses.denials.of_argument(noun))
    if statuses.tree.words[word].isdigit():
        return ASSERTED
    status = _of_event(statuses, word)
    # A contract speaks of "the Buyer's use of the Service", which may never come about.
    return Status(NO_WORD, (POSSIBLE, word)) if is_rulebook and status == ASSERTED else status


def _of_event(statuses: Statuses, noun: int) -> Status:
    """It is taken for granted, unless the words around it say that it may not come about."""
    tree, words, lemmas = statuses.tree, statuses.tree.words, statuses.tree.lemmas
    for i in range(max(statuses.phrases.of(noun)[0], noun - 4), noun):
        if words[i] in _FAILED or words[i] == "no":
            return Status(i, implied=True)
        if words[i] in _QUALIFIERS:
            return Status(NO_WORD, (_QUALIFIERS[words[i]], i))
    above = tree.parent[tree.first_conjunct[noun]]
    if tree.kinds[above] == PREPOSITION and words[above] in ("without", "pending"):
        return Status(NO_WORD, (POSSIBLE, above))
    while above != NO_WORD and above not in statuses:
        if lemmas[above] in _OPENING:
            return Status(NO_WORD, (POSSIBLE, above))
        above = tree.parent[tree.first_conjunct[above]]
    if above == NO_WORD:
        return ASSERTED
    status = statuses[above]
    if lemmas[above] in _STOPPING and not status.negated and status.cue is None:
        return Status(above, implied=True)
    is_future = any(words[i] == "will" for i in statuses.clauses[above].group)
    if is_future or lemmas[above] in _STOPPING or lemmas[above] in _OPENING:
        return Status(NO_WORD, (POSSIBLE, above))
    if status.cue is not None and status.cue[0] != REPORTED:
        return Status(NO_WORD, (POSSIBLE, status.cue[1]), status.context)
    return Status(NO_WORD, status.cue, status.context)
