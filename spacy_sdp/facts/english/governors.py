"""What a verb, adjective or noun implies about the clause that it governs.

The classes follow Karttunen's implicatives and the Kiparskys' factives: "managed to go" implies
going, "failed to go" denies it, and "knew that he went" takes it for granted.
"""

from enum import Enum, auto
from typing import NamedTuple

from .inflection import lemma_of
from .labels import COMMAND, CONDITIONAL, INTENDED, NECESSARY, POSSIBLE, QUESTION, REPORTED
from .lexicon import word_set


class Form(Enum):
    FINITE = auto()  # that she left
    INFINITIVE = auto()  # to leave
    GERUND = auto()  # leaving
    BARE = auto()  # made her leave, made her happy


class Effect(NamedTuple):
    denies: bool = False
    modality: str | None = None
    # Whether the clause holds even if its governor is only possible or asked about.
    presupposed: bool = False


class Rule(NamedTuple):
    affirmed: Effect
    denied: Effect


HOLDS, FAILS, GRANTED = Effect(), Effect(denies=True), Effect(presupposed=True)
OPEN = Effect(modality=POSSIBLE)


def _either_way(modality: str) -> Rule:
    return Rule(Effect(False, modality), Effect(False, modality))


def _passes_denial(modality: str) -> Rule:
    """ "I don't think he left" says that I think he did not."""
    return Rule(Effect(False, modality), Effect(True, modality))


def _reverses(modality: str) -> Rule:
    return Rule(Effect(True, modality), Effect(False, modality))


# "makes no promise that it works" reports nothing.
_REPORTS = Rule(Effect(False, REPORTED), OPEN)
FACTIVE = Rule(GRANTED, GRANTED)
IMPLICATIVE = Rule(HOLDS, FAILS)
_ANY = tuple(Form)
_NON_FINITE = (Form.INFINITIVE, Form.GERUND, Form.BARE)

# Later entries override earlier ones, and a form such as "supposed" overrides its lemma.
_CLASSES: list[tuple[Rule, tuple[Form, ...], str]] = [
    (
        _passes_denial(REPORTED),
        _ANY,
        "think believe suppose reckon expect consider deem belief evidence proof sign indication",
    ),
    (
        _REPORTS,
        _ANY,
        "say claim allege report rumor rumour accuse suspect estimate predict forecast project"
        " assert argue charge blame describe declare presume repute allegation accusation",
    ),
    (
        _passes_denial(POSSIBLE),
        _ANY,
        "seem appear look sound likely possible probable conceivable plausible chance possibility"
        " probability likelihood risk danger able capable ability capacity opportunity allow"
        " permit enable permission free entitle eligible afford way right authorize authorise",
    ),
    (
        _either_way(POSSIBLE),
        _ANY,
        "fear afraid worry guess imagine assume bet speculate hard easy difficult",
    ),
    (_passes_denial(POSSIBLE), (Form.FINITE,), "sure certain"),
    (_passes_denial(REPORTED), (Form.FINITE,), "feel"),
    (_reverses(POSSIBLE), _ANY, "doubtful unlikely improbable impossible inconceivable"),
    (Rule(Effect(True, POSSIBLE), HOLDS), _ANY, "doubt"),
    (
        _passes_denial(NECESSARY),
        _ANY,
        "need require oblige obligate necessary essential vital crucial imperative mandatory"
        " important advisable obligation requirement duty",
    ),
    (
        _passes_denial(NECESSARY),
        (Form.INFINITIVE,),
        "responsibility liable bound undertake covenant",
    ),
    (_passes_denial(POSSIBLE), (Form.INFINITIVE,), "option authority license licence discretion"),
    (_passes_denial(NECESSARY), (Form.INFINITIVE,), "supposed"),
    (
        _passes_denial(INTENDED),
        _ANY,
        "want wish hope plan intend aim try attempt seek desire intention willing ready eager"
        " propose prefer pray",
    ),
    (
        _passes_denial(INTENDED),
        _NON_FINITE,
        "mean decide agree promise offer threaten vow pledge prepare schedule about",
    ),
    (
        _passes_denial(INTENDED),
        (Form.GERUND,),
        "consider contemplate think dream talk discuss suggest recommend anticipate forward"
        " interested favor favour explore weigh envisage envision debate advocate fancy",
    ),
    (_reverses(INTENDED), _ANY, "reluctant unwilling loath oppose"),
    (
        _either_way(COMMAND),
        (Form.INFINITIVE, Form.GERUND),
        "ask tell order urge instruct advise beg request command encourage invite remind warn"
        " call direct",
    ),
    (_either_way(REPORTED), (Form.BARE,), "call name label term brand rate judge pronounce"),
    (
        _either_way(REPORTED),
        (Form.GERUND,),
        "sue arrest indict prosecute investigate detain question wanted trial suspicion lawsuit"
        " criticize criticise attack condemn cite",
    ),
    (Rule(HOLDS, OPEN), (Form.GERUND,), "convict sentence jail imprison fine punish praise"),
    (_either_way(COMMAND), (Form.FINITE,), "demand request ask order recommend urge"),
    (_reverses(COMMAND), _NON_FINITE, "forbid prohibit ban bar discourage illegal unlawful"),
    (_reverses(REPORTED), _ANY, "deny dispute refute denial"),
    (
        _either_way(CONDITIONAL),
        (Form.FINITE,),
        "provided providing assuming supposing condition event",
    ),
    (
        FACTIVE,
        (Form.FINITE,),
        "know realize realise regret forget remember notice discover learn recall resent aware"
        " unaware glad sorry happy sad surprise amaze shock please disappoint upset angry annoy"
        " proud grateful thankful lucky fortunate unfortunate odd strange shame pity secret fact"
        " mind care matter love hate like appreciate bother ignore recognize recognise understand",
    ),
    (FACTIVE, (Form.GERUND,), "regret resent apologize apologise thank sorry forgive forget"),
    (
        Rule(HOLDS, Effect(False, REPORTED)),
        (Form.FINITE,),
        "reveal prove show confirm demonstrate find see clear obvious evident ensure",
    ),
    (Rule(HOLDS, OPEN), (Form.FINITE,), "means result effect consequence point extent"),
    (FACTIVE, (Form.FINITE,), "reason"),
    (IMPLICATIVE, (Form.FINITE,), "true truth correct case happen turn"),
    (Rule(FAILS, HOLDS), (Form.FINITE,), "false untrue wrong lie myth"),
    (
        Rule(HOLDS, OPEN),
        _NON_FINITE,
        "force compel cause make help lead drive persuade convince see hear watch notice find"
        " catch leave render admit confess remember recall enjoy spend prove know glad happy"
        " pleased proud sorry surprised lucky fortunate",
    ),
    (
        IMPLICATIVE,
        _NON_FINITE,
        "manage succeed bother dare happen get begin start continue keep finish resume proceed end"
        " turn remain stay become grow come go tend let use serve complete",
    ),
    (IMPLICATIVE, (Form.INFINITIVE,), "remember choose opt care"),
    (Rule(FAILS, HOLDS), (Form.INFINITIVE,), "fail forget neglect omit failure hesitate"),
    (Rule(FAILS, HOLDS), _NON_FINITE, "cease avoid resist escape unable incapable inability"),
    (Rule(FAILS, HOLDS), (Form.GERUND,), "stop quit discontinue skip miss"),
    (Rule(FAILS, OPEN), (Form.GERUND,), "rule reject abandon cancel scrap forgo"),
    (
        Rule(FAILS, OPEN),
        _NON_FINITE,
        "refuse decline refusal prevent refrain abstain preclude deter dissuade block hinder",
    ),
    (Rule(FAILS, OPEN), _ANY, "pretend feign"),
    (_either_way(INTENDED), (Form.GERUND,), "postpone delay defer"),
    (_either_way(QUESTION), _ANY, "wonder inquire enquire"),
]
_RULES = {
    (word, form): rule
    for rule, forms, words in _CLASSES
    for word in word_set(words)
    for form in forms
}
_DEFAULTS = {
    Form.FINITE: _REPORTS,
    Form.INFINITIVE: _either_way(INTENDED),
    Form.GERUND: Rule(HOLDS, OPEN),
    Form.BARE: Rule(HOLDS, OPEN),
}
# "kept us from leaving", against "kept leaving".
_KEEP_FROM = word_set("keep stop save protect restrain prevent spare exempt")


def find_rule(word: str, form: Form, marker: str = "") -> Rule:
    """`marker` is the word before the governed clause."""
    if marker == "from" and lemma_of(word) in _KEEP_FROM:
        return Rule(FAILS, HOLDS)
    return _RULES.get((word, form)) or _RULES.get((lemma_of(word), form)) or _DEFAULTS[form]


def is_known(word: str, form: Form) -> bool:
    return (word, form) in _RULES or (lemma_of(word), form) in _RULES
