"""Nouns that tell of an event: "Acme's purchase of the mill" says that Acme purchased it."""

from collections.abc import Iterator

from ..english import lexicon
from ..english.inflection import may_be_verb
from ..english.lexicon import word_set
from ..syntax.clauses import Clause, Construction
from ..syntax.kinds import NOUN
from ..syntax.phrases import Extent, Phrases
from ..syntax.tree import NO_WORD, Tree
from . import record
from .record import Proposition
from .roles import Role, Roles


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

# A noun with another ending, such as "owner" or "product", names who acts or what comes of it.
_ENDINGS = ("ion", "ment", "al", "ing", "ance", "ence", "ure", "ery")
_MARKERS = word_set("of by in on at from to for during after before")


def find_events(phrases: Phrases) -> Iterator[Proposition]:
    tree = phrases.tree
    for noun in tree.order:
        is_known = tree.kinds[noun] == NOUN and (
            tree.words[noun] in EVENT_NOUNS or noun in tree.roles
        )
        if is_known and (event := _event(phrases, noun)):
            tree.log.add("event-noun", noun, noun)
            yield event


def verb_of(tree: Tree, noun: int) -> str | None:
    """From its roleset, if it has who acts and what on. The tables are for a Doc that has none."""
    word, roleset = tree.words[noun], tree.text.rolesets[noun] or ""
    if word in EVENT_NOUNS:
        return EVENT_NOUNS[word]
    verb, labels = (
        roleset.partition(".")[0],
        {label for label, _ in tree.roles.get(noun, {}).values()},
    )
    is_act = word.endswith(_ENDINGS) and verb != word and not tree.text.is_name(noun)
    return verb if is_act and {"ARG0", "ARG1"} <= labels and may_be_verb(verb) else None


def _event(phrases: Phrases, noun: int) -> Proposition | None:
    word, verb = phrases.tree.words[noun], verb_of(phrases.tree, noun)
    if verb is None:
        return None
    parts = _parts(phrases, noun)
    owner, thing, agent = (parts.pop(name, None) for name in ("poss", "of", "by"))
    passive = False
    if word not in EVENT_NOUNS:
        labels = {head: label for head, (label, _) in phrases.tree.roles[noun].items()}
        found = {labels.get(role.head): role for role in (owner, thing, agent) if role}
        if "ARG0" not in found or "ARG1" not in found:
            return None
        subject, others = found["ARG0"], [found["ARG1"]]
    elif thing and (owner or agent) and (word in _TRANSITIVE or word in _PASSIVE):
        subject, others = agent or owner, [thing]  # type: ignore[assignment]
    elif owner and agent and word not in _INTRANSITIVE:
        subject, others = agent, [owner]
    elif owner and phrases.tree.words[owner.head] == "your":
        return None
    elif owner and not thing and (word in _INTRANSITIVE or word in _PASSIVE):
        subject, others, passive = owner, [], word in _PASSIVE
    else:
        return None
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
    return Proposition(record.EVENT, noun, clause, roles, extents, verb)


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
