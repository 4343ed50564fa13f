"""The forms of English verbs, without a tagger or a lemmatizer."""

from functools import lru_cache

from .lexicon import word_set

# Base, past and, where it differs, participle.
IRREGULAR = {
    forms[0]: forms[1:]
    for forms in (
        entry.split("/")
        for entry in word_set(
            "arise/arose/arisen awake/awoke/awoken bear/bore/born beat/beat/beaten be/was/been"
            " become/became/become begin/began/begun bend/bent bet/bet bid/bid bind/bound"
            " bite/bit/bitten bleed/bled blow/blew/blown break/broke/broken breed/bred"
            " bring/brought broadcast/broadcast build/built burn/burnt burst/burst buy/bought"
            " cast/cast catch/caught choose/chose/chosen cling/clung come/came/come cost/cost"
            " creep/crept cut/cut deal/dealt dig/dug do/did/done draw/drew/drawn dream/dreamt"
            " drink/drank/drunk drive/drove/driven eat/ate/eaten fall/fell/fallen feed/fed"
            " feel/felt fight/fought find/found flee/fled fling/flung fly/flew/flown"
            " forbid/forbade/forbidden forecast/forecast foresee/foresaw/foreseen"
            " forget/forgot/forgotten forgive/forgave/forgiven freeze/froze/frozen get/got/gotten"
            " give/gave/given go/went/gone grow/grew/grown hang/hung have/had hear/heard"
            " hide/hid/hidden hit/hit hold/held hurt/hurt keep/kept kneel/knelt know/knew/known"
            " lay/laid lead/led leap/leapt learn/learnt leave/left lend/lent let/let light/lit"
            " lose/lost make/made mean/meant meet/met mislead/misled mistake/mistook/mistaken"
            " overcome/overcame/overcome oversee/oversaw/overseen overtake/overtook/overtaken"
            " pay/paid prove/proved/proven put/put quit/quit read/read rebuild/rebuilt"
            " repay/repaid reset/reset rewrite/rewrote/rewritten ride/rode/ridden ring/rang/rung"
            " rise/rose/risen run/ran/run say/said see/saw/seen seek/sought sell/sold send/sent"
            " set/set shake/shook/shaken shed/shed shine/shone shoot/shot show/showed/shown"
            " shrink/shrank/shrunk shut/shut sing/sang/sung sink/sank/sunk sit/sat sleep/slept"
            " slide/slid speak/spoke/spoken speed/sped spend/spent spin/spun split/split"
            " spread/spread spring/sprang/sprung stand/stood steal/stole/stolen stick/stuck"
            " sting/stung strike/struck strive/strove/striven swear/swore/sworn sweep/swept"
            " swim/swam/swum swing/swung take/took/taken teach/taught tear/tore/torn tell/told"
            " think/thought throw/threw/thrown undergo/underwent/undergone understand/understood"
            " undertake/undertook/undertaken uphold/upheld upset/upset wake/woke/woken"
            " wear/wore/worn weep/wept win/won withdraw/withdrew/withdrawn withhold/withheld"
            " write/wrote/written"
        )
    )
}
_PAST = {forms[0] for forms in IRREGULAR.values()} | {"were"}
_PARTICIPLES = {forms[-1] for forms in IRREGULAR.values()}
_MORE_FORMS = {"be": ("am", "is", "are", "were"), "have": ("has",), "die": ("dying",)}
_BASES_IN_ED = word_set("need proceed succeed exceed heed seed weed embed shred")


@lru_cache(maxsize=1 << 14)
def is_past(verb: str) -> bool:
    return verb in _PAST or _is_regular_past(verb)


@lru_cache(maxsize=1 << 14)
def is_participle(verb: str) -> bool:
    """The past participle. "put" is one, and also a base and a past."""
    return verb in _PARTICIPLES or _is_regular_past(verb)


def is_gerund(verb: str) -> bool:
    return verb.endswith("ing") and verb not in IRREGULAR and verb != "ping"


@lru_cache(maxsize=1 << 14)
def is_base(verb: str) -> bool:
    if verb in IRREGULAR:
        return True
    third_person = verb.endswith("s") and not verb.endswith(("ss", "us"))
    inflected = third_person or is_gerund(verb) or is_past(verb) or is_participle(verb)
    return not inflected and verb not in ("am", "are")


def inflections(base: str) -> set[str]:
    """All forms of a verb or noun, and some that are no words and so do no harm."""
    stems = {base, base.removesuffix("e"), base + base[-1]}
    forms = {base, base + "s", base + "es", *IRREGULAR.get(base, ()), *_MORE_FORMS.get(base, ())}
    forms |= {stem + ending for stem in stems for ending in ("ed", "ing")}
    if base.endswith("y"):
        forms |= {base[:-1] + "ies", base[:-1] + "ied"}
    return forms


def inflected_set(bases: str) -> frozenset[str]:
    return frozenset(form for base in bases.split() for form in inflections(base))


def _is_regular_past(verb: str) -> bool:
    return verb.endswith("ed") and verb not in IRREGULAR and verb not in _BASES_IN_ED
