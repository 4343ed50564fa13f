"""The forms of English words, for a Doc that has no tags or lemmas."""

import re
from functools import lru_cache

from ...layout.words import usual_case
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
            " bring/brought broadcast/broadcast sublet/sublet build/built"
            " burn/burnt burst/burst buy/bought"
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
_OTHER_PARTICIPLES = {"borne": "bear", "got": "get", "stricken": "strike", "sown": "sow"}
_PARTICIPLES = {*_OTHER_PARTICIPLES, *(forms[-1] for forms in IRREGULAR.values())}
_NO_GERUNDS = ("nothing", "anything", "something", "everything", "thing", "during")
_BASES_IN_ED = word_set("need proceed succeed exceed heed seed weed embed shred")
_BASES = {
    form: base for base, forms in IRREGULAR.items() for form in forms if form not in IRREGULAR
}
_BASES |= dict.fromkeys(["am", "is", "are", "were", "being", "'s", "ai"], "be")
_BASES |= _OTHER_PARTICIPLES | {
    "has": "have",
    "does": "do",
    "goes": "go",
    "dying": "die",
    "lying": "lie",
    "tying": "tie",
}
_SINGULARS = {"men": "man", "women": "woman", "children": "child", "people": "person"}
_SINGULARS |= {word: word for word in ("news", "series", "species", "means", "headquarters")}
# Stems that lost an "e": "moved", "created", "ruled", "required", but not "treated" or "opened".
_SILENT_E = re.compile(
    r"([vcuz]|[^s]s|[^n]g|[ae]ng|[^aeiourlw]l|[^aeo]at|creat|iat|[^aeiou][aiou][kbdm]|[^aeiou]ud"
    r"|[^aeiou][aiu]r|uir|[^aeiou]in|[^aeiou][ou]t|uot|[^aeiou][aiu]l|[^aeiou][aiy]p|ed|uid|ast"
    r"|^(cit|invit|unit|excit|writ|hop|cop|dup|stor|scor|bor|ignor|explor|restor|phon|postpon|clon"
    r"|complet|delet|compet|interfer|adher|tun|interven|conven|breath|bath|ow|welcom))$"
)
_NO_SILENT_E = re.compile(
    r"(focus|bias|eed|bed|ang(?<!chang)(?<!rang)|cast|last|trast|oast|pilot)$"
)
_STRESSED_LAST = re.compile(r"(^[^aeiou]*[aeiou][bdgmnprt]|mit|cur|[fp]e[rl]|trol)$")
_PREFIX = re.compile(r"(re|un|over|under|out|mis|pre|fore|with|up|sub|be)(?=...)")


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


def is_surely_past(verb: str) -> bool:
    """Not "put", which may be a present too."""
    return is_past(verb) and not is_base(verb)


def _is_regular_past(verb: str) -> bool:
    return verb.endswith("ed") and verb not in IRREGULAR and verb not in _BASES_IN_ED


@lru_cache(maxsize=1 << 15)
def lemma_of(word: str, given: str = "") -> str:
    """The base form, whatever the word's class. A tagger's lemma counts if it is a word."""
    if word in _BASES:
        return _BASES[word]
    if given and (given == word or _is_word(given)) and (given != word or is_base(word)):
        return given
    if (prefix := _PREFIX.match(word)) and word[prefix.end() :] in _BASES:
        whole = prefix[0] + _BASES[word[prefix.end() :]]
        if _is_word(whole):
            return whole
    if is_base(word) or not word.isalpha() or word in _NO_GERUNDS:
        return _SINGULARS.get(word, word)
    if not is_gerund(word) and not is_past(word):
        return singular(word)
    stem = word.removesuffix("ing") if is_gerund(word) else word[:-2]
    guesses = [
        _by_spelling(word, stem),
        stem,
        stem + "e",
        *[stem[:-1]] * (stem[-1:] == stem[-2:-1]),
    ]
    known = (guess for guess in guesses if len(guess) > 1 and _is_word(guess))
    return next(known, guesses[0] if len(stem) > 2 else word)


@lru_cache(maxsize=1 << 12)
def may_be_verb(word: str) -> bool:
    """Whether a word with no ending has a verb's other forms."""
    stems = (word, word.removesuffix("e"), word + word[-1])
    has_gerund = any(_is_word(stem + "ing") for stem in stems)
    return word in IRREGULAR or has_gerund and _is_word(past(word)) or word.endswith(("ize", "ify"))


def _is_word(word: str) -> bool:
    return len(word) > 1 and usual_case(word) == "word"


def _by_spelling(verb: str, stem: str) -> str:
    if verb.endswith(("ied", "eed")):
        return verb[:-1] if verb.endswith("eed") or len(verb) == 4 else verb[:-3] + "y"
    if len(stem) > 3 and stem[-1] == stem[-2] and _STRESSED_LAST.search(stem[:-1]):
        return stem[:-1]
    return stem + "e" if _SILENT_E.search(stem) and not _NO_SILENT_E.search(stem) else stem


def singular(noun: str) -> str:
    if noun in _SINGULARS:
        return _SINGULARS[noun]
    if noun.endswith("ies") and len(noun) > 4:
        return (
            noun[:-1] if _is_word(noun[:-1]) and not _is_word(noun[:-3] + "y") else noun[:-3] + "y"
        )
    if noun.endswith(("sses", "shes", "ches", "xes", "zzes", "oes")) and not _is_word(noun[:-1]):
        return noun[:-2]
    is_plural = len(noun) > 2 and noun.endswith("s") and not noun.endswith(("ss", "us", "is"))
    is_plural &= _is_word(noun[:-1]) or not _is_word(noun)
    return noun[:-1] if is_plural else noun


def past(base: str, participle: bool = False) -> str:
    if base in IRREGULAR:
        return IRREGULAR[base][-1 if participle else 0]
    if _ends_in_consonant_and_y(base):
        return base[:-1] + "ied"
    doubles = _STRESSED_LAST.search(base) and base not in ("offer", "suffer", "limit")
    return base + base[-1] + "ed" if doubles else base.removesuffix("e") + "ed"


def third_person(base: str) -> str:
    if _ends_in_consonant_and_y(base):
        return base[:-1] + "ies"
    return (
        "has"
        if base == "have"
        else base + ("es" if base.endswith(("s", "sh", "ch", "x", "o")) else "s")
    )


def _ends_in_consonant_and_y(word: str) -> bool:
    return word.endswith("y") and word[-2:-1] not in "aeiou"
