"""From a word to its base form and back, by rule. A lemma that a component has set is better."""

import re
from functools import lru_cache

from .inflection import IRREGULAR, is_base, is_gerund, is_past

_BASES = {
    form: base for base, forms in IRREGULAR.items() for form in forms if form not in IRREGULAR
}
_BASES |= dict.fromkeys(["am", "is", "are", "were", "being", "'s", "ai"], "be")
_BASES |= {
    "has": "have",
    "does": "do",
    "goes": "go",
    "dying": "die",
    "lying": "lie",
    "tying": "tie",
}
_SINGULARS = {"men": "man", "women": "woman", "children": "child", "people": "person"}
# Stems that lost an "e": "moved", "created", "ruled", "required", but not "treated" or "opened".
_SILENT_E = re.compile(
    r"([vcuz]|[^s]s|[^n]g|[ae]ng|[^aeiourlw]l|[^aeo]at|creat|iat|[^aeiou][aiou][kbdm]|[^aeiou]ud"
    r"|[^aeiou][aiu]r|uir|[^aeiou]in|[^aeiou][ou]t|uot|[^aeiou][aiu]l|[^aeiou][aiy]p|ed|uid|ast"
    r"|^(cit|invit|unit|excit|writ|hop|cop|stor|scor|bor|ignor|explor|restor|phon|postpon|clon"
    r"|complet|delet|compet|interfer|adher|tun|interven|conven|breath|bath|ow|welcom))$"
)
_NO_SILENT_E = re.compile(
    r"(focus|bias|eed|bed|ang(?<!chang)(?<!rang)|cast|last|trast|oast|pilot)$"
)
_STRESSED_LAST = re.compile(r"(^[^aeiou]*[aeiou][bdgmnprt]|mit|cur|[fp]e[rl]|trol)$")


@lru_cache(maxsize=1 << 14)
def base_of_verb(verb: str) -> str:
    if verb in _BASES or is_base(verb):
        return _BASES.get(verb, verb)
    if not is_gerund(verb) and not is_past(verb):
        return singular(verb)
    if verb.endswith(("ied", "eed")):
        return verb[:-1] if verb.endswith("eed") or len(verb) == 4 else verb[:-3] + "y"
    stem = verb.removesuffix("ing") if is_gerund(verb) else verb[:-2]
    if len(stem) > 3 and stem[-1] == stem[-2] and _STRESSED_LAST.search(stem[:-1]):
        return stem[:-1]
    return stem + "e" if _SILENT_E.search(stem) and not _NO_SILENT_E.search(stem) else stem or verb


def singular(noun: str) -> str:
    if noun.endswith("ies") and len(noun) > 4:
        return noun[:-3] + "y"
    if noun.endswith(("sses", "shes", "ches", "xes")):
        return noun[:-2]
    is_plural = len(noun) > 2 and noun.endswith("s") and not noun.endswith(("ss", "us", "is"))
    return noun[:-1] if is_plural else _SINGULARS.get(noun, noun)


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
