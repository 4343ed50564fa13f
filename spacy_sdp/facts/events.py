"""Nouns that tell of an event: "Acme's purchase of the mill" says that Acme purchased it."""

from collections.abc import Iterator

from . import lexicon, record
from .embedding import ASSERTED, Status
from .inflection import inflected_set
from .kinds import NOUN, PREPOSITION
from .lexicon import word_set
from .modality import INTENDED, POSSIBLE, REPORTED
from .phrases import Extent, Phrases
from .predicates import Clause, Construction
from .record import Proposition
from .roles import Role, Roles
from .rules import note
from .status import Statuses
from .tree import NO_WORD


def _verbs(entries: str) -> dict[str, str]:
    """From "arrival/arrive", or from "visit" where noun and verb are alike."""
    return {entry.split("/")[0]: entry.split("/")[-1] for entry in entries.split()}


# Alone, the possessive names who does it: "her arrival".
_INTRANSITIVE = _verbs(
    "arrival/arrive departure/depart death/die resignation/resign retirement/retire collapse"
    " return escape withdrawal/withdraw recovery/recover emigration/emigrate graduation/graduate"
    " disappearance/disappear surrender intervention/intervene participation/participate"
)
# Alone, it names whom it is done to: "her arrest".
_PASSIVE = _verbs(
    "arrest appointment/appoint election/elect dismissal/dismiss expulsion/expel murder release"
    " assassination/assassinate execution/execute capture promotion/promote nomination/nominate"
    " conviction/convict imprisonment/imprison eviction/evict destruction/destroy removal/remove"
    " demolition/demolish publication/publish closure/close abolition/abolish defeat"
)
# They need both parts: "her discovery of radium".
_TRANSITIVE = _verbs(
    "purchase acquisition/acquire sale/sell takeover/acquire invasion/invade conquest/conquer"
    " discovery/discover invention/invent creation/create construction/construct launch use"
    " approval/approve rejection/reject adoption/adopt acceptance/accept refusal/refuse loss/lose"
    " cancellation/cancel termination/terminate violation/violate breach completion/complete"
    " introduction/introduce development/develop production/produce translation/translate"
    " investigation/investigate examination/examine inspection/inspect analysis/analyse"
    " announcement/announce annexation/annex occupation/occupy seizure/seize theft/steal"
    " donation/donate payment/pay delivery/deliver receipt/receive disclosure/disclose"
    " criticism/criticize endorsement/endorse recognition/recognize treatment/treat denial/deny"
    " establishment/establish founding/found signing/sign killing/kill handling/handle"
    " hiring/hire firing/fire bombing/bomb expansion/expand reduction/reduce suspension/suspend"
    " installation/install renovation/renovate restoration/restore replacement/replace"
    " abandonment/abandon betrayal/betray condemnation/condemn ratification/ratify rescue"
    " submission/submit transfer withdrawal/withdraw portrayal/portray adaptation/adapt"
)
EVENT_NOUNS = _TRANSITIVE | _PASSIVE | _INTRANSITIVE

# What a word before the noun, or the verb that has it for an argument, says of the event.
_QUALIFIERS = {
    **dict.fromkeys(
        word_set("planned proposed intended pending upcoming forthcoming impending"), INTENDED
    ),
    **dict.fromkeys(word_set("possible potential likely future expected any imminent"), POSSIBLE),
    **dict.fromkeys(word_set("alleged rumored rumoured reported supposed apparent"), REPORTED),
}
_FAILED = word_set("failed attempted aborted abortive cancelled canceled blocked botched")
_STOPPING = inflected_set(
    "block prevent cancel abandon stop halt veto foil avert avoid scrap fail fall"
)
_OPENING = inflected_set(
    "plan propose announce approve oppose expect await demand seek urge delay postpone consider"
    " fear predict order want request review challenge call require need deny pend"
)
_MARKERS = word_set("of by in on at from to for during after before")


def find_events(phrases: Phrases, statuses: Statuses) -> Iterator[Proposition]:
    tree = phrases.tree
    if EVENT_NOUNS.keys().isdisjoint(tree.words):
        return
    for noun in tree.order:
        is_event = tree.words[noun] in EVENT_NOUNS and tree.kinds[noun] == NOUN
        if is_event and (event := _event(phrases, noun)):
            event.status = _status(phrases, statuses, noun)
            note(tree, "event-noun", noun, noun)
            yield event


def _event(phrases: Phrases, noun: int) -> Proposition | None:
    word = phrases.tree.words[noun]
    parts = _parts(phrases, noun)
    owner, thing, agent = (parts.pop(name, None) for name in ("poss", "of", "by"))
    passive = False
    if thing and (owner or agent) and (word in _TRANSITIVE or word in _PASSIVE):
        subject, others = agent or owner, [thing]
    elif owner and agent and word not in _INTRANSITIVE:
        subject, others = agent, [owner]
    elif owner and phrases.tree.words[owner.head] == "your":
        return None
    elif owner and not thing and (word in _INTRANSITIVE or word in _PASSIVE):
        subject, others, passive = owner, [], word in _PASSIVE
    else:
        return None
    assert subject is not None
    subject.name, subject.marker = "ARG2" if passive else "ARG1", NO_WORD
    for role in others:
        # The verb needs no "of": a marker inside the phrase is not spelt again.
        role.name, role.marker = "ARG2", role.head
    extents: dict[int, Extent] = {}
    if owner is not None:
        start, end = phrases.of(owner.head, noun)
        extents[owner.head] = start, min(end, max(owner.head + 1, _mark(phrases, owner.head, noun)))
    roles = Roles(subject, [*others, *parts.values()], passive)
    clause = Clause(noun, Construction.VERB)
    return Proposition(record.EVENT, noun, clause, roles, ASSERTED, extents, EVENT_NOUNS[word])


def _mark(phrases: Phrases, owner: int, noun: int) -> int:
    return next((i for i in range(owner, noun) if phrases.tree.words[i] in ("'s", "'")), noun)


def _parts(phrases: Phrases, noun: int) -> dict[str, Role]:
    """The noun's owner, and its phrases by their prepositions."""
    tree, parts = phrases.tree, {}
    for head, _, label, score in tree.incoming[noun]:
        name, thing = tree.words[head], tree.targets[head].get("ARG2", NO_WORD)
        if label == "poss" and head < noun:
            if name not in lexicon.TIMES and name[0].isalpha():
                parts["poss"] = Role("poss", head, score)
        elif (
            label == "ARG1"
            and name in _MARKERS
            and noun < head < thing
            and head not in tree.auxiliaries
        ):
            parts[name] = Role(name, thing, score, head)
    for _, dep, label, score in tree.outgoing[noun]:
        if label in ("ARG1", "ARG2") and dep > noun and tree.words[phrases.of(dep)[0] - 1] == "of":
            parts["of"] = Role("of", dep, score)
    return parts


def _status(phrases: Phrases, statuses: Statuses, noun: int) -> Status:
    """It is taken for granted, unless the words around it say that it may not come about."""
    tree, words = phrases.tree, phrases.tree.words
    for i in range(max(phrases.of(noun)[0], noun - 4), noun):
        if words[i] in _FAILED:
            return Status(i, implied=True)
        if words[i] in _QUALIFIERS:
            return Status(NO_WORD, (_QUALIFIERS[words[i]], i))
    above = tree.parent[tree.first_conjunct[noun]]
    if tree.kinds[above] == PREPOSITION and words[above] in ("without", "pending"):
        return Status(NO_WORD, (POSSIBLE, above))
    while above != NO_WORD and above not in statuses:
        above = tree.parent[tree.first_conjunct[above]]
    if above == NO_WORD:
        return ASSERTED
    status = statuses[above]
    if words[above] in _STOPPING and not status.negated and status.cue is None:
        return Status(above, implied=True)
    is_future = any(words[i] == "will" for i in statuses.clauses[above].group)
    if is_future or words[above] in _STOPPING or words[above] in _OPENING:
        return Status(NO_WORD, (POSSIBLE, above))
    if status.cue is not None and status.cue[0] != REPORTED:
        return Status(NO_WORD, (POSSIBLE, status.cue[1]), status.context)
    return Status(NO_WORD, status.cue, status.context)
